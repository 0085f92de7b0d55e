//! Action formulas with data, as sets of labels and of patterns.
//!
//! A quantifier has its cases. In one with an unknown, the quantifier is moved down to the labels,
//! where `exists n: Pos. put(n)` is the pattern `put(?1:Pos)` without the unknown's exceptions.

use super::cases::each_case;
use super::instance::Instance;
use super::sets::{Join, Movable, Set, SetId};
use super::stop::{Found, Located, Stop};
use super::values::{UnknownId, Value, ValueId};
use crate::id::IdVec;
use crate::limits::deeper;
use crate::syntax::mcrl2::SymbolId;
use crate::syntax::tree::{Action, ActionForm, Actions, ActionsId, Quantifier};
use crate::syntax::{Fault, quote};

impl Instance<'_> {
    /// The set of an action formula, in the new tree.
    pub(super) fn actions(&mut self, actions: ActionsId) -> Result<ActionsId, Located> {
        let set = self.set(actions)?;
        self.emit(set).map_err(|stop| (stop, self.everywhere()))
    }

    /// The set that an action formula stands for, under the present values of the variables.
    pub(super) fn set(&mut self, actions: ActionsId) -> Result<SetId, Located> {
        self.sets.0 = IdVec::default();
        Ok(self.part(actions)?.0)
    }

    fn part(&mut self, actions: ActionsId) -> Result<(SetId, Movable), Located> {
        self.spend(1)?;
        let (source, forms) = (self.source, self.forms);
        let (set, movable) = match &source.actions[actions] {
            &Actions::Constant(all) => (Set::Constant(all), Movable::new()),
            &Actions::Not(a) => {
                let (set, mut movable) = deeper(|| self.part(a))?;
                movable.values_mut().flatten().for_each(|own| *own = own.dual());
                let constant = self.sets.constant(set).map(|all| Set::Constant(!all));
                (constant.unwrap_or(Set::Not(set)), movable)
            }
            node @ (Actions::And(parts) | Actions::Or(parts)) => {
                let mut join = Join::new(matches!(node, Actions::Or(_)));
                for &part in parts {
                    let operand = deeper(|| self.part(part));
                    if !join.add(&self.sets, operand) {
                        break;
                    }
                }
                return join.finish(&mut self.sets);
            }
            Actions::Label(_) => unreachable!("each label of an mCRL2 formula is a form"),
            &Actions::Data(form) => match &forms.actions[form] {
                ActionForm::Val(condition) => {
                    (Set::Constant(self.truth(condition)?), Movable::new())
                }
                ActionForm::Label(actions) => self.label(actions)?,
                ActionForm::Quantified(quantifier, variables, body) => {
                    let span = forms.data.variables[variables[0]].span;
                    let mut join = Join::new(*quantifier == Quantifier::Some);
                    let visit = |own: &mut Self, unknowns: &[UnknownId]| {
                        let case = deeper(|| own.part(*body)).and_then(|(set, mut movable)| {
                            let mut moves = |unknown| {
                                movable.remove(unknown).is_none_or(|own| own == Some(*quantifier))
                            };
                            match unknowns.iter().find(|unknown| !moves(unknown)) {
                                Some(&stuck) => Err((own.evaluator.depends_on(stuck), span)),
                                None => Ok((set, movable)),
                            }
                        });
                        Ok(join.add(&own.sets, case))
                    };
                    each_case(self, variables, visit).map_err(|stop| (stop, span))?;
                    return join.finish(&mut self.sets);
                }
            },
        };
        Ok((self.sets.0.push(set), movable))
    }

    fn label(&mut self, actions: &[Action]) -> Result<(Set, Movable), Located> {
        let (mut names, mut lists) = (Vec::new(), Vec::new());
        for action in actions {
            let arguments = self.arguments(&action.arguments)?;
            let at_action = |stop| (stop, action.span);
            self.check_arguments(action, &arguments).map_err(at_action)?;
            names.push(action.name);
            lists.push(self.evaluator.add(Value::List(arguments)).map_err(at_action)?);
        }
        let unknowns = self.evaluator.values.unknowns_in(&lists);
        let mut sorted = names.clone();
        sorted.sort_unstable();
        // Otherwise a label could match a pattern in two ways.
        if let (Some(&unknown), true) = (unknowns.first(), sorted.windows(2).any(|w| w[0] == w[1]))
        {
            return Err((self.evaluator.depends_on(unknown), actions[0].span));
        }
        let movable = unknowns.into_iter().map(|unknown| (unknown, Some(Quantifier::Some)));
        Ok((Set::Label(names, lists), movable.collect()))
    }

    /// Warns of arguments that fit no declaration, and stops at a pattern that may fit two.
    fn check_arguments(&mut self, action: &Action, arguments: &[ValueId]) -> Found<()> {
        let own = &mut self.evaluator;
        let declared = own.data.actions.get(&action.name).into_iter().flatten();
        let mut declared: Vec<_> =
            declared.filter(|sorts| sorts.len() == arguments.len()).collect();
        declared.dedup();
        let unknowns = own.values.unknowns_in(arguments);
        if declared.len() > 1 && unknowns.iter().any(|&u| own.values.unknowns[u].sort.is_some()) {
            return Err(Stop::Ambiguous(action.name));
        }
        let mut fits = |sorts: &&Vec<_>| {
            sorts.iter().zip(arguments).all(|(&sort, &a)| own.inhabits(a, sort).unwrap_or(true))
        };
        if unknowns.is_empty() && !declared.is_empty() && !declared.iter().any(&mut fits) {
            let sorts: Vec<_> = declared[0].iter().map(|&sort| own.data.sort_name(sort)).collect();
            let name = quote(&own.data.symbols[action.name]);
            let message = format!("the action {name} is not declared for such arguments");
            let hint = format!("it is declared for {}", quote(&sorts.join(" # ")));
            self.warn(Fault::new(action.span, message, hint));
        }
        let content = self.evaluator.values.content(arguments);
        let uses = self.wild.entry(action.name).or_default();
        uses.0 |= content.unknown.is_some();
        let undeclared = content.opaque.filter(|name| !self.forms.data.functions.contains(name));
        uses.1 = uses.1.or(undeclared.map(|name| (name, action.span)));
        Ok(())
    }

    /// Adds a set to the tree. A label that is a pattern still stands for all that match it.
    fn emit(&mut self, set: SetId) -> Found<ActionsId> {
        self.evaluator.spend(1)?;
        let actions = match self.sets.0[set].clone() {
            Set::Constant(all) => Actions::Constant(all),
            Set::Not(a) => Actions::Not(deeper(|| self.emit(a))?),
            Set::Join(is_union, parts) => {
                let parts =
                    parts.into_iter().map(|a| deeper(|| self.emit(a))).collect::<Found<_>>()?;
                if is_union { Actions::Or(parts) } else { Actions::And(parts) }
            }
            Set::Label(names, lists) => {
                let label = self.emit_label(&names, &lists)?;
                let mut excepted = Vec::new();
                for unknown in self.evaluator.values.unknowns_in(&lists) {
                    for exception in self.evaluator.exceptions(unknown)? {
                        let lists = self.evaluator.substituted(&lists, unknown, exception)?;
                        excepted.push(self.emit_label(&names, &lists)?);
                    }
                }
                if excepted.is_empty() {
                    return Ok(label);
                }
                let excepted = self.tree.actions.push(Actions::Or(excepted));
                Actions::And(vec![label, self.tree.actions.push(Actions::Not(excepted))])
            }
        };
        Ok(self.tree.actions.push(actions))
    }

    fn emit_label(&mut self, names: &[SymbolId], lists: &[ValueId]) -> Found<ActionsId> {
        let own = &mut self.evaluator;
        let mut actions: Vec<_> =
            names.iter().map(|&name| &own.data.symbols[name]).zip(lists).collect();
        actions.sort_by_key(|&(name, _)| format!("{name}("));
        let (mut unknowns, mut texts) = (Vec::new(), Vec::new());
        for (name, &list) in actions {
            let (mut text, arguments) = (name.clone(), own.values[list].parts().to_vec());
            if !arguments.is_empty() {
                own.spell_all(&arguments, "()", &mut unknowns, &mut text)?;
            }
            texts.push(text);
        }
        texts.sort_unstable();
        let label = if texts.is_empty() { "tau".to_owned() } else { texts.join("|") };
        let label = self.tree.actions.push(Actions::Label(self.tree.labels.intern(label)));
        self.patterns.extend((!unknowns.is_empty()).then_some(label));
        Ok(label)
    }
}
