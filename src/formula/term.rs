//! Terms: the syntax graph that every reader builds, with equal parts shared.

use super::{ActionId, ActionSet, ActionSetId, Formula, Origin};
use crate::id::{IdVec, Interner, id};

id! {
    /// An interned [`Term`]. A term's operands have smaller ids than the term.
    TermId
}
id! {
    /// A proposition.
    AtomId
}
id! {
    /// A fixpoint variable. Each binder has its own, so shadowing needs no further care.
    VarId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fixpoint {
    Mu,
    Nu,
}

impl Fixpoint {
    pub fn dual(self) -> Self {
        match self {
            Self::Mu => Self::Nu,
            Self::Nu => Self::Mu,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    True,
    False,
    Atom(AtomId),
    Var(VarId),
    Not(TermId),
    And(TermId, TermId),
    Or(TermId, TermId),
    Diamond(ActionSetId, TermId),
    Box(ActionSetId, TermId),
    /// The self-dual "next" of linear time. It occurs only under [`super::Frame::Linear`].
    Next(TermId),
    Fix(Fixpoint, VarId, TermId),
}

/// A store of terms and of the names in them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    pub table: Interner<TermId, Term>,
    pub atoms: Interner<AtomId, String>,
    pub actions: Interner<ActionId, String>,
    pub action_sets: Interner<ActionSetId, ActionSet>,
    /// The names of variables are for display only, and may repeat.
    pub variables: IdVec<VarId, String>,
    /// The texts that were read into this store, or into those that it imported.
    pub origins: Vec<Origin>,
}

impl Terms {
    pub fn add(&mut self, term: Term) -> TermId {
        self.table.intern(term)
    }

    pub fn not(&mut self, operand: TermId) -> TermId {
        self.add(Term::Not(operand))
    }

    pub fn implies(&mut self, left: TermId, right: TermId) -> TermId {
        let not_left = self.not(left);
        self.add(Term::Or(not_left, right))
    }

    pub fn iff(&mut self, left: TermId, right: TermId) -> TermId {
        let (forth, back) = (self.implies(left, right), self.implies(right, left));
        self.add(Term::And(forth, back))
    }

    /// A fixpoint over a fresh variable. `body` receives the term for that variable.
    pub fn fix(
        &mut self,
        kind: Fixpoint,
        name: &str,
        body: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let variable = self.variables.push(name.to_owned());
        let occurrence = self.add(Term::Var(variable));
        let body = body(self, occurrence);
        self.add(Term::Fix(kind, variable, body))
    }

    /// Copies a formula into this store. Propositions and actions of the same name become one.
    pub fn import(&mut self, formula: &Formula) -> TermId {
        let from = &formula.terms;
        let atoms: IdVec<AtomId, _> =
            from.atoms.iter().map(|(_, name)| self.atoms.intern(name.clone())).collect();
        let actions: IdVec<ActionId, _> =
            from.actions.iter().map(|(_, name)| self.actions.intern(name.clone())).collect();
        let variables: IdVec<VarId, _> =
            from.variables.values().map(|name| self.variables.push(name.clone())).collect();
        let mut sets: IdVec<ActionSetId, _> = IdVec::default();
        for (_, set) in from.action_sets.iter() {
            let mut listed: Vec<_> = set.listed.iter().map(|&action| actions[action]).collect();
            listed.sort();
            sets.push(self.action_sets.intern(ActionSet { complement: set.complement, listed }));
        }
        let mut copy: IdVec<TermId, TermId> = IdVec::default();
        for (_, &term) in from.table.iter() {
            let term = match term {
                Term::True | Term::False => term,
                Term::Atom(atom) => Term::Atom(atoms[atom]),
                Term::Var(variable) => Term::Var(variables[variable]),
                Term::Not(a) => Term::Not(copy[a]),
                Term::And(a, b) => Term::And(copy[a], copy[b]),
                Term::Or(a, b) => Term::Or(copy[a], copy[b]),
                Term::Diamond(set, a) => Term::Diamond(sets[set], copy[a]),
                Term::Box(set, a) => Term::Box(sets[set], copy[a]),
                Term::Next(a) => Term::Next(copy[a]),
                Term::Fix(kind, variable, a) => Term::Fix(kind, variables[variable], copy[a]),
            };
            copy.push(self.add(term));
        }
        self.origins.extend(from.origins.iter().map(|origin| origin.copied(&copy)));
        copy[formula.root]
    }
}
