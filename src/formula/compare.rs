//! Equality and hashing of formulas, in time linear in their graphs.
//!
//! A variable goes by the height of its binder: the most binders that are nested in it. Binders
//! around a place differ in height, and a part has the same heights wherever it stands.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use super::{ActionSetId, AtomId, Formula, Term, TermId, VarId};
use crate::id::{Id, IdVec, Interner};

/// A term with its names spelled out, and with numbers for its operands that ignore sharing.
#[derive(PartialEq, Eq, Hash)]
struct Key<'a> {
    /// The operator, with heights for variables and zero for all other ids.
    operator: Term,
    /// It has the variable of an equation. A system is closed, so no other system hides that.
    is_solved: bool,
    name: Option<&'a str>,
    /// The number of its set of actions.
    actions: Option<u64>,
    operands: [u64; 2],
}

/// What gets a number.
#[derive(PartialEq, Eq, Hash)]
enum Part<'a> {
    Term(Key<'a>),
    Actions { complement: bool, listed: Vec<&'a str> },
}

impl Formula {
    /// The number of the root, where `number` gives equal parts equal numbers.
    fn numbered<'a>(&'a self, mut number: impl FnMut(Part<'a>) -> u64) -> u64 {
        let terms = &self.terms;
        let sets = terms.action_sets.iter().map(|(_, set)| {
            let mut listed: Vec<_> = set.listed.iter().map(|&id| &terms.actions[id][..]).collect();
            listed.sort_unstable();
            number(Part::Actions { complement: set.complement, listed })
        });
        let sets: IdVec<ActionSetId, u64> = sets.collect();
        let binders = self.binders();
        let mut numbers: IdVec<TermId, u64> = IdVec::default();
        for (_, &term) in terms.table.iter() {
            let operator = term.map(|_| TermId::new(0), |x| VarId::new(binders[x].0));
            let mut key =
                Key { operator, is_solved: false, name: None, actions: None, operands: [0; 2] };
            match &mut key.operator {
                Term::Atom(atom) => {
                    key.name = Some(&terms.atoms[std::mem::replace(atom, AtomId::new(0))])
                }
                Term::Diamond(set, _) | Term::Box(set, _) => {
                    key.actions = Some(sets[std::mem::replace(set, ActionSetId::new(0))]);
                }
                _ => key.is_solved = matches!(term, Term::Var(x) if binders[x].1),
            }
            key.operands.iter_mut().zip(term.operands()).for_each(|(to, id)| *to = numbers[id]);
            numbers.push(number(Part::Term(key)));
        }
        numbers[self.root]
    }

    /// For each variable, the height of its binder and whether that is an equation.
    fn binders(&self) -> IdVec<VarId, (usize, bool)> {
        let mut binders = IdVec::filled(self.terms.variables.len(), (0, false));
        let mut heights: IdVec<TermId, usize> = IdVec::default();
        for (_, &term) in self.terms.table.iter() {
            let mut height = term.operands().map(|operand| heights[operand]).max().unwrap_or(0);
            if let Term::Fix(_, variable, _) | Term::Equation { variable, .. } = term {
                height += 1;
                binders[variable] = (height, matches!(term, Term::Equation { .. }));
            }
            heights.push(height);
        }
        binders
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        let kind = |formula: &Self| (formula.frame, formula.terms.constraints.is_empty());
        let (left, right) = (self.explicit(), other.explicit());
        let mut parts = Interner::<TermId, Part>::default();
        let mut number = |part| parts.intern(part).index() as u64;
        kind(self) == kind(other) && left.numbered(&mut number) == right.numbered(&mut number)
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.frame, self.explicit().numbered(|part| FxBuildHasher.hash_one(part))).hash(state);
    }
}
