//! A view of a formula by which a program can walk it.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{ActionSetId, Fixpoint, Formula, Term, TermId, Terms, VarId};

impl Formula {
    /// The whole formula, from which all its parts are reached. A formula of another logic is seen
    /// as its translation into the μ-calculus.
    ///
    /// ```
    /// use std::collections::HashSet;
    /// use mudecide::{Formula, Operator};
    ///
    /// let formula: Formula = "mu X. goal | <a>X | <b>X".parse()?;
    /// let (mut pending, mut seen, mut actions) = (vec![formula.root()], HashSet::new(), vec![]);
    /// while let Some(part) = pending.pop() {
    ///     if let Operator::Diamond(set, _) = part.operator() {
    ///         actions.extend(set.listed());
    ///     }
    ///     pending.extend(part.operands().filter(|&operand| seen.insert(operand)));
    /// }
    /// assert_eq!(actions, ["b", "a"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn root(&self) -> Subformula<'_> {
        Subformula(Handle { terms: &self.terms, id: self.root })
    }
}

/// An entry of one formula's tables. Handles are equal if they are the very same entry.
#[derive(Clone, Copy)]
struct Handle<'a, I> {
    terms: &'a Terms,
    id: I,
}

impl<I: PartialEq> PartialEq for Handle<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.terms, other.terms) && self.id == other.id
    }
}

impl<I: Eq> Eq for Handle<'_, I> {}

impl<I: Hash> Hash for Handle<'_, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<I: fmt::Debug> fmt::Debug for Handle<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id.fmt(f)
    }
}

/// A part of a [`Formula`]. Two are equal if they are one shared part of one formula.
///
/// Parts are shared, so the tree can be exponentially larger than the formula, and it can be very
/// deep. A walk should keep its own stack, and remember the parts that it has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subformula<'a>(Handle<'a, TermId>);

/// A bound variable. Each binder has its own, even if two have the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable<'a>(Handle<'a, VarId>);

/// The actions of a modality: those listed, or all but those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Actions<'a>(Handle<'a, ActionSetId>);

/// The outermost operator of a [`Subformula`], with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator<'a> {
    /// `true` or `false`.
    Constant(bool),
    /// A proposition, by its name.
    Proposition(&'a str),
    /// An occurrence of a variable.
    Variable(Variable<'a>),
    /// `!φ`.
    Not(Subformula<'a>),
    /// `φ & ψ`.
    And(Subformula<'a>, Subformula<'a>),
    /// `φ | ψ`.
    Or(Subformula<'a>, Subformula<'a>),
    /// `<A>φ`.
    Diamond(Actions<'a>, Subformula<'a>),
    /// `[A]φ`.
    Box(Actions<'a>, Subformula<'a>),
    /// `()φ`, in a formula about words.
    Next(Subformula<'a>),
    /// `mu X. φ` or `nu X. φ`.
    Fixpoint(Fixpoint, Variable<'a>, Subformula<'a>),
    /// `mu X = value; rest` or `nu X = value; rest`.
    Equation {
        /// Which solution is meant.
        kind: Fixpoint,
        /// The variable, which may occur anywhere in the system.
        variable: Variable<'a>,
        /// The right-hand side.
        value: Subformula<'a>,
        /// The next equation, or the formula that the system stands for.
        rest: Subformula<'a>,
    },
}

impl<'a> Subformula<'a> {
    /// The outermost operator.
    #[must_use]
    pub fn operator(self) -> Operator<'a> {
        let terms = self.0.terms;
        let part = |id| Self(Handle { terms, id });
        let variable = |id| Variable(Handle { terms, id });
        let actions = |id| Actions(Handle { terms, id });
        match terms.table[self.0.id] {
            Term::True => Operator::Constant(true),
            Term::False => Operator::Constant(false),
            Term::Atom(atom) => Operator::Proposition(&terms.atoms[atom]),
            Term::Var(x) => Operator::Variable(variable(x)),
            Term::Not(a) => Operator::Not(part(a)),
            Term::And(a, b) => Operator::And(part(a), part(b)),
            Term::Or(a, b) => Operator::Or(part(a), part(b)),
            Term::Diamond(set, a) => Operator::Diamond(actions(set), part(a)),
            Term::Box(set, a) => Operator::Box(actions(set), part(a)),
            Term::Next(a) => Operator::Next(part(a)),
            Term::Fix(kind, x, a) => Operator::Fixpoint(kind, variable(x), part(a)),
            Term::Equation { kind, variable: x, value, rest } => Operator::Equation {
                kind,
                variable: variable(x),
                value: part(value),
                rest: part(rest),
            },
        }
    }

    /// The operands, from left to right.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Self> {
        let Handle { terms, id } = self.0;
        terms.table[id].operands().map(move |id| Self(Handle { terms, id }))
    }
}

impl<'a> Variable<'a> {
    /// Its name, which another variable or a proposition may have too.
    #[must_use]
    pub fn name(self) -> &'a str {
        &self.0.terms.variables[self.0.id]
    }
}

impl<'a> Actions<'a> {
    /// Does the set hold all actions but those listed?
    #[must_use]
    pub fn is_complement(self) -> bool {
        self.0.terms.action_sets[self.0.id].complement
    }

    /// The names of the listed actions.
    pub fn listed(self) -> impl Iterator<Item = &'a str> {
        let Handle { terms, id } = self.0;
        terms.action_sets[id].listed.iter().map(|&action| &terms.actions[action][..])
    }
}
