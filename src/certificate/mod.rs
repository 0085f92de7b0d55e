//! Evidence as data: models, BT proofs and compact refutations, and their files.

mod bisimulation;
mod control;
pub(crate) mod counterexample;
mod file;
pub(crate) mod hidden;
pub(crate) mod model;
pub(crate) mod proof;
pub(crate) mod refutation;
pub(crate) mod rejection;
mod tree;
mod well_formed;

pub use counterexample::Counterexample;
pub use file::ReadError;
pub use model::Model;
pub(crate) use proof::Proof;
pub(crate) use refutation::Refutation;
pub use rejection::{Place, Rejection, RejectionKind};
pub use tree::UnfoldError;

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

impl Certificate {
    /// Offers a model as evidence: a model for [`Question::Sat`], a countermodel for the others.
    pub fn from_model(model: Model, question: Question) -> Self {
        Self { question, evidence: Evidence::Model(model) }
    }

    /// The question that the evidence answers.
    pub fn question(&self) -> Question {
        self.question
    }

    /// The model or countermodel, if that is what the evidence is.
    pub fn model(&self) -> Option<&Model> {
        match &self.evidence {
            Evidence::Model(model) => Some(model),
            Evidence::Proof(_) | Evidence::Refutation(_) => None,
        }
    }
}
