//! Terms: the syntax graph that every reader builds, with equal parts shared.

use super::{ActionId, ActionSet, ActionSetId, Constraints, Formula, Origin};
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

/// The two kinds of fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixpoint {
    /// The least.
    Mu,
    /// The greatest.
    Nu,
}

impl Fixpoint {
    pub(crate) fn dual(self) -> Self {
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
    /// The self-dual "next" of linear time. It occurs only in formulas about words.
    Next(TermId),
    Fix(Fixpoint, VarId, TermId),
    /// One equation of a system, and the rest: the later equations, and then the formula that the
    /// system stands for. See [`Terms::system`].
    Equation {
        kind: Fixpoint,
        variable: VarId,
        value: TermId,
        rest: TermId,
    },
}

impl Term {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = TermId> {
        let operands = match self {
            Self::True | Self::False | Self::Atom(_) | Self::Var(_) => [None, None],
            Self::Not(a) | Self::Next(a) | Self::Fix(_, _, a) => [Some(a), None],
            Self::Diamond(_, a) | Self::Box(_, a) => [Some(a), None],
            Self::And(a, b) | Self::Or(a, b) => [Some(a), Some(b)],
            Self::Equation { value, rest, .. } => [Some(value), Some(rest)],
        };
        operands.into_iter().flatten()
    }

    /// The same operator over other operands, and with another variable if it has one.
    pub fn map(self, of: impl Fn(TermId) -> TermId, renamed: impl Fn(VarId) -> VarId) -> Self {
        match self {
            Self::True | Self::False | Self::Atom(_) => self,
            Self::Var(variable) => Self::Var(renamed(variable)),
            Self::Not(a) => Self::Not(of(a)),
            Self::And(a, b) => Self::And(of(a), of(b)),
            Self::Or(a, b) => Self::Or(of(a), of(b)),
            Self::Diamond(set, a) => Self::Diamond(set, of(a)),
            Self::Box(set, a) => Self::Box(set, of(a)),
            Self::Next(a) => Self::Next(of(a)),
            Self::Fix(kind, variable, a) => Self::Fix(kind, renamed(variable), of(a)),
            Self::Equation { kind, variable, value, rest } => Self::Equation {
                kind,
                variable: renamed(variable),
                value: of(value),
                rest: of(rest),
            },
        }
    }
}

/// A store of terms and of the names in them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    pub table: Interner<TermId, Term>,
    pub atoms: Interner<AtomId, String>,
    pub actions: Interner<ActionId, String>,
    /// Whether some action is a pattern, and so stands for a class.
    pub has_patterns: bool,
    pub action_sets: Interner<ActionSetId, ActionSet>,
    /// The names of variables are for display only, and may repeat.
    pub variables: IdVec<VarId, String>,
    /// The texts that were read into this store, or into those that it imported.
    pub origins: Vec<Origin>,
    pub constraints: Constraints,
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
        let (variable, occurrence) = self.variable(name);
        let body = body(self, occurrence);
        self.add(Term::Fix(kind, variable, body))
    }

    /// A fresh variable, and the term for it.
    pub fn variable(&mut self, name: impl Into<String>) -> (VarId, TermId) {
        let variable = self.variables.push(name.into());
        (variable, self.add(Term::Var(variable)))
    }

    /// `formula`, where each variable solves its equation. An earlier equation is further out.
    ///
    /// The variables are in scope in all the values, where they must be positive, and in `formula`,
    /// where they need not be. A system is closed: it uses no variable of a binder around it.
    pub fn system(&mut self, equations: &[(Fixpoint, VarId, TermId)], formula: TermId) -> TermId {
        equations.iter().rev().fold(formula, |rest, &(kind, variable, value)| {
            self.add(Term::Equation { kind, variable, value, rest })
        })
    }

    /// Copies a formula into this store. Propositions and actions of the same name become one.
    pub fn import(&mut self, formula: &Formula) -> TermId {
        self.import_all(&formula.terms)[formula.root]
    }

    /// The same for all terms of a store. Gives the copy of each.
    pub fn import_all(&mut self, from: &Self) -> IdVec<TermId, TermId> {
        let atoms = self.import_atoms(from);
        let actions = self.import_actions(from);
        let variables: IdVec<VarId, _> =
            from.variables.values().map(|name| self.variables.push(name.clone())).collect();
        let mut sets: IdVec<ActionSetId, _> = IdVec::default();
        for (_, set) in from.action_sets.iter() {
            sets.push(self.action_sets.intern(set.mapped(|own| actions[own].iter().copied())));
        }
        let mut copy: IdVec<TermId, TermId> = IdVec::default();
        for (_, &term) in from.table.iter() {
            let term = match term.map(|operand| copy[operand], |variable| variables[variable]) {
                Term::Atom(atom) => Term::Atom(atoms[atom]),
                Term::Diamond(set, a) => Term::Diamond(sets[set], a),
                Term::Box(set, a) => Term::Box(sets[set], a),
                term => term,
            };
            copy.push(self.add(term));
        }
        self.origins.extend(from.origins.iter().map(|origin| origin.copied(&copy)));
        self.constraints.import(&from.constraints, &copy);
        copy
    }
}
