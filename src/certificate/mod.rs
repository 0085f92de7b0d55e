//! Evidence as data: models, BT proofs and compact refutations, their files and their renderings.

pub(crate) mod model;
pub(crate) mod proof;
pub(crate) mod refutation;
mod render;

pub use model::Model;
pub(crate) use proof::Proof;
pub(crate) use refutation::Refutation;
pub use render::*;

use crate::formula::Question;

/// Evidence for the answer to a [`Question`], which can be checked without the solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub(crate) question: Question,
    pub(crate) evidence: Evidence,
}

/// A model shows that the goal of the problem is satisfiable. The other two show that it is not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Model(Model),
    Proof(Proof),
    Refutation(Refutation),
}
