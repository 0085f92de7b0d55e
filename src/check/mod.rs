//! The trusted checker. It shares no code with the engines or the game solver.
//!
//! Besides this module, an accepted certificate rests on the reader of the formula, on
//! [`Problem`]'s reduction of a question to one goal, and on the tests of `well_formed`.

mod cycles;
mod formula;
mod model;
mod proof;
mod refutation;
mod semantics;

use std::fmt;

use crate::certificate::rejection::{Checked, Rejection, RejectionKind, blame};
use crate::certificate::{Certificate, Evidence};
use crate::formula::{Problem, Question};
use crate::verdict::Verdict;

/// What an accepted [`Certificate`] shows. It prints as a sentence without a full stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    question: Question,
    by: Ground,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ground {
    Model,
    ProofGraph,
    ProofTree,
    ProofWithControl,
    Refutation,
}

impl Certificate {
    /// Verifies, without the solver, that this is evidence for an answer to `problem`.
    pub fn check(&self, problem: &Problem) -> Result<Claim, Rejection> {
        let (answered, asked) = (self.question, problem.question);
        if answered != asked {
            let reason = format!("the evidence is for the question {answered:?}, not {asked:?}");
            return Err(Rejection::new(reason).of(RejectionKind::Question));
        }
        blame(RejectionKind::Malformed, self.well_formed())?;
        Ok(Claim { question: self.question, by: self.ground(problem)? })
    }

    fn ground(&self, problem: &Problem) -> Checked<Ground> {
        match &self.evidence {
            Evidence::Model(model) => {
                let checked = semantics::completed(model, problem)
                    .and_then(|completed| model::check(&completed, problem))
                    .and_then(|()| semantics::check(model, problem));
                blame(RejectionKind::Structure, checked).map(|()| Ground::Model)
            }
            Evidence::Proof(proof) => proof::check(proof, &problem.goal),
            Evidence::Refutation(refutation) => {
                let checked = refutation::check(refutation, &problem.goal);
                blame(RejectionKind::Inference, checked).map(|()| Ground::Refutation)
            }
        }
    }
}

impl Claim {
    /// The answer that has been shown. It is never [`Verdict::Unknown`].
    pub fn verdict(&self) -> Verdict {
        match (self.question, self.by) {
            (Question::Sat, Ground::Model) => Verdict::Satisfiable,
            (Question::Sat, _) => Verdict::Unsatisfiable,
            (_, Ground::Model) => Verdict::Invalid,
            (_, _) => Verdict::Valid,
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let answer = match (self.question, self.by == Ground::Model) {
            (Question::Sat, true) => "the formula is satisfiable",
            (Question::Sat, false) => "the formula is unsatisfiable",
            (Question::Valid, true) => "the formula is not valid",
            (Question::Valid, false) => "the formula is valid",
            (Question::Entails, true) => "the first formula does not entail the second",
            (Question::Entails, false) => "the first formula entails the second",
            (Question::Equiv, true) => "the formulas are not equivalent",
            (Question::Equiv, false) => "the formulas are equivalent",
        };
        let ground = match self.by {
            Ground::Model if self.question == Question::Sat => "a model",
            Ground::Model => "a countermodel",
            Ground::ProofGraph => "a BT proof",
            Ground::ProofTree => "a BT proof in tree form",
            Ground::ProofWithControl => "a BT proof with a control",
            Ground::Refutation => "a compact refutation",
        };
        write!(f, "{answer}, by {ground}")
    }
}
