//! The two engines, and reading evidence off their strategies.

mod annotate;
mod nw;
mod rules;
mod search;
mod stats;

pub use stats::Stats;

use crate::certificate::{Evidence, Model, Proof};
use crate::formula::Closure;
use crate::limits::{Budget, Limit};

/// The most steps that a BT proof may have.
const MAX_PROOF_STEPS: usize = 1_000_000;

/// Which procedure decides a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Builds the game on the fly, one modal step at a time, with moves from a SAT solver.
    #[default]
    Search,
    /// Plays the rules of BT one by one. It is slow, and serves as a reference.
    Rules,
}

impl Engine {
    /// Decides whether the root of a closure is satisfiable.
    pub(crate) fn decide(
        self,
        closure: &Closure,
        threads: usize,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, Limit> {
        match self {
            Self::Search => search::race(closure, threads, budget, stats).map(Decision::Search),
            Self::Rules => {
                let decision = rules::solve(closure, budget)?;
                stats.counts.extend(decision.counts());
                Ok(Decision::Rules(Box::new(decision)))
            }
        }
    }
}

/// The winning strategy that an engine found. Its methods take the closure that was solved.
#[derive(Debug)]
pub(crate) enum Decision {
    Search(search::Decision),
    Rules(Box<rules::Decision>),
}

impl Decision {
    pub fn satisfiable(&self) -> bool {
        match self {
            Self::Search(decision) => matches!(decision, search::Decision::Builder(_)),
            Self::Rules(decision) => decision.satisfiable(),
        }
    }

    pub fn model(&self, closure: &Closure, budget: &Budget) -> Result<Model, EvidenceError> {
        Ok(match self {
            Self::Search(search::Decision::Builder(strategy)) => strategy.model(closure, budget)?,
            Self::Rules(decision) if decision.satisfiable() => decision.model(closure, budget)?,
            _ => return Err(EvidenceError::Absent),
        })
    }

    pub fn proof(&self, closure: &Closure, budget: &Budget) -> Result<Proof, EvidenceError> {
        let proof = match self {
            Self::Rules(decision) if !decision.satisfiable() => {
                decision.proof(closure, MAX_PROOF_STEPS, budget)
            }
            Self::Search(search::Decision::Prover(journal)) => {
                let refutation = journal.cut_free_refutation(closure, budget)?;
                search::with_oracle(closure, budget, |is_unsat| {
                    rules::prove(&refutation, MAX_PROOF_STEPS, budget, is_unsat)
                })?
            }
            _ => return Err(EvidenceError::Absent),
        };
        proof.map_err(|failure| match failure {
            ProofFailure::Limit(limit) => EvidenceError::Limit(limit),
            ProofFailure::TooLarge => EvidenceError::ProofTooLarge { steps: MAX_PROOF_STEPS },
        })
    }

    /// The cheapest evidence that the goal is unsatisfiable.
    pub fn refutation(
        &self,
        closure: &Closure,
        budget: &Budget,
    ) -> Result<Evidence, EvidenceError> {
        match self {
            Self::Search(search::Decision::Prover(journal)) => {
                Ok(Evidence::Refutation(journal.refutation(closure, budget)?))
            }
            _ => self.proof(closure, budget).map(Evidence::Proof),
        }
    }
}

/// Why an [`Outcome`](crate::Outcome) gives no evidence of the kind asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvidenceError {
    /// The verdict has no such evidence: a valid formula has no countermodel, for instance.
    #[error("this answer has no such evidence")]
    Absent,
    /// A limit was reached, in solving or in making the evidence.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// The BT proof would be too large. [`Outcome::certificate`](crate::Outcome::certificate) still gives a compact refutation.
    #[error("the BT proof would have more than {steps} steps")]
    ProofTooLarge {
        /// The most steps that a proof may have.
        steps: usize,
    },
}

/// Why no BT proof was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProofFailure {
    Limit(Limit),
    /// It would have more steps than allowed.
    TooLarge,
}

impl From<Limit> for ProofFailure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
