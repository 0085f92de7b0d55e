//! Formulas, the questions asked about them, and their closure in negation normal form.

mod action;
mod build;
mod closure;
mod compare;
mod constraints;
mod equations;
mod label;
mod lasso;
mod memories;
mod normal_form;
mod origin;
mod pattern;
mod print;
mod problem;
mod term;
mod walk;

pub(crate) use action::{Action, ActionId, ActionSet, ActionSetId};
pub(crate) use closure::{Closure, Node, NodeId, Priority};
pub(crate) use constraints::{Constraints, Memory};
pub use equations::{Equation, EquationError};
pub(crate) use label::Labels;
pub(crate) use origin::Origin;
pub(crate) use pattern::{Patterns, is_pattern, wildcard};
pub use problem::{Problem, ProblemError, Question};
pub use term::Fixpoint;
pub(crate) use term::{AtomId, Term, TermId, Terms, VarId};
pub use walk::{Actions, Operator, Subformula, Variable};

/// The structures over which a formula is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Frame {
    /// All labelled transition systems.
    Any,
    /// Those in which every state has a successor.
    Serial,
    /// Infinite words: every state has exactly one successor.
    Linear,
    /// Finite words, each as the start of an infinite one. No goal has this frame.
    Finite,
}

/// A closed formula of the modal μ-calculus, with the kind of structure that it speaks of.
///
/// Two formulas are equal if they speak of the same structures and are the same tree of operators,
/// whatever their variables are called and whichever parts they share.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) terms: Terms,
    /// A closed term. Each variable occurs under an even number of negations below its binder.
    pub(crate) root: TermId,
    pub(crate) frame: Frame,
}
