//! Formulas, the questions asked about them, and their closure in negation normal form.

mod action;
mod build;
mod closure;
mod normal_form;
mod origin;
mod problem;
mod term;

pub(crate) use action::{Action, ActionId, ActionSet, ActionSetId};
pub(crate) use closure::{Closure, Node, NodeId, Priority};
pub(crate) use origin::Origin;
pub use problem::{Problem, ProblemError, Question};
pub(crate) use term::{AtomId, Fixpoint, Term, TermId, Terms, VarId};

/// The structures over which a formula is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// All labelled transition systems.
    Any,
    /// Those in which every state has a successor.
    Serial,
    /// Infinite words: every state has exactly one successor.
    Linear,
}

/// A closed formula of the modal μ-calculus, with the kind of structure that it speaks of.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) terms: Terms,
    /// A closed term. Each variable occurs under an even number of negations below its binder.
    pub(crate) root: TermId,
    pub(crate) frame: Frame,
}
