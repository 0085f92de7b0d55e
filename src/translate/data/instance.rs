//! The state of an instantiation, which its state formulas and its action formulas share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluator::Evaluator;
use super::sets::Sets;
use super::stop::{Located, MOST_STEPS, STEPS_PER_BYTE, Stop};
use super::values::ValueId;
use crate::formula::Patterns;
use crate::id::{Id, IdVec};
use crate::syntax::mcrl2::{Expression, SymbolId};
use crate::syntax::tree::{Actions, ActionsId, Forms, LabelId, Tree};
use crate::syntax::{Fault, MAX_WARNINGS, Span, quote};

pub(super) struct Instance<'a> {
    pub source: &'a Tree,
    pub forms: &'a Forms,
    pub evaluator: Evaluator<'a>,
    /// What is being built.
    pub tree: Tree,
    pub sets: Sets,
    /// The labels in it that stand for all that match them.
    pub patterns: Vec<ActionsId>,
    /// For each action, whether it has a pattern, and an undeclared name among its arguments.
    pub wild: FxHashMap<SymbolId, (bool, Option<(SymbolId, Span)>)>,
    warnings: Vec<Fault>,
    warned: FxHashSet<Span>,
}

impl<'a> AsMut<Evaluator<'a>> for Instance<'a> {
    fn as_mut(&mut self) -> &mut Evaluator<'a> {
        &mut self.evaluator
    }
}

impl<'a> Instance<'a> {
    pub fn new(source: &'a Tree, forms: &'a Forms) -> Self {
        let steps = MOST_STEPS + STEPS_PER_BYTE * source.source.text().len();
        Self {
            source,
            forms,
            evaluator: Evaluator::new(&forms.data, steps),
            tree: Tree::new(source.source.clone(), source.logic),
            sets: Sets::default(),
            patterns: Vec::new(),
            wild: FxHashMap::default(),
            warnings: Vec::new(),
            warned: FxHashSet::default(),
        }
    }

    /// Where a stop lies that belongs to no part.
    pub fn everywhere(&self) -> Span {
        self.source.spans[self.source.root]
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Located> {
        self.evaluator.spend(steps).map_err(|stop| (stop, self.everywhere()))
    }

    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < MAX_WARNINGS && self.warned.insert(warning.span()) {
            self.warnings.push(warning);
        }
    }

    pub fn truth(&mut self, condition: &Expression) -> Result<bool, Located> {
        self.evaluator.truth(condition.root).map_err(|stop| (stop, condition.span))
    }

    pub fn arguments<'e>(
        &mut self,
        arguments: impl IntoIterator<Item = &'e Expression>,
    ) -> Result<Vec<ValueId>, Located> {
        let value = |a: &Expression| self.evaluator.value(a.root).map_err(|stop| (stop, a.span));
        arguments.into_iter().map(value).collect()
    }

    /// Replaces each pattern by the classes of labels that it holds.
    pub fn classify(&mut self) -> Result<(), Located> {
        if self.patterns.is_empty() {
            return Ok(());
        }
        let everywhere = self.everywhere();
        let mut spend = |steps| self.evaluator.spend(steps).map_err(|stop| (stop, everywhere));
        let (labels, actions) = (&mut self.tree.labels, &mut self.tree.actions);
        let classes = Patterns::close(labels, &mut spend)?;
        let mut members: IdVec<LabelId, _> = IdVec::filled(labels.len(), None);
        for &id in &self.patterns {
            if let Actions::Label(label) = actions[id] {
                let (all, count) = *members[label].get_or_insert_with(|| {
                    let within = classes.instances(labels, &labels[label]);
                    let all: Vec<_> = within.map(|own| actions.push(Actions::Label(own))).collect();
                    let count = all.len();
                    (actions.push(Actions::Or(all)), count)
                });
                spend(count)?;
                actions[id] = Actions::Or(vec![all]);
            }
        }
        Ok(())
    }

    /// The fault that a stop is. At the limit, the variable with the most values is blamed.
    pub fn fault(&mut self, (stop, span): Located) -> Fault {
        let data = &self.forms.data;
        let stop = if self.evaluator.spend(0).is_err() { Stop::Exhausted } else { stop };
        let counts = self.evaluator.counts.iter().filter(|&(_, &count)| count > 1);
        let most = counts.max_by_key(|&(_, count)| count).map(|(variable, _)| variable);
        let (stop, variable) = match stop {
            Stop::Exhausted => (most.map_or(stop, Stop::TooMany), most),
            Stop::Infinite(x) | Stop::Unlisted(x) | Stop::UndeclaredSort(x, _) => (stop, Some(x)),
            _ => (stop, None),
        };
        // A variable of the specification has its place in another text.
        let own = variable.filter(|&x| x.index() >= self.forms.foreign_variables);
        stop.told(data, own.map_or(span, |x| data.variables[x].span))
    }

    pub fn finish(mut self) -> (Tree, Vec<Fault>) {
        let mut doubts: Vec<_> =
            self.wild.values().filter_map(|&(wild, name)| name.filter(|_| wild)).collect();
        doubts.sort_unstable_by_key(|(_, span)| span.start());
        for (name, span) in doubts {
            let name = quote(&self.forms.data.symbols[name]);
            let message = format!("{name} is not declared, so it is taken to be no number");
            self.warn(Fault::new(span, message, "give its specification with `--spec FILE.mcrl2`"));
        }
        (self.tree, self.warnings)
    }
}
