//! The two engines, and reading evidence off their strategies.

mod bt;
mod goal;
mod halt;
mod lemmas;
mod proof;
mod rules;
mod sat;
mod schedule;
mod search;
mod shared;
mod shrink;
mod small;
mod stats;
mod techniques;
mod tuning;

pub(crate) use halt::Halt;
pub use halt::InternalError;
pub(crate) use schedule::MAX_THREADS;
pub(crate) use shared::{Ruling, SharedGame};
pub use stats::Stats;
pub(crate) use stats::Work;
pub use techniques::Tuning;
pub use tuning::{Setting, TuningError};

use self::bt::allowance::{Allowance, ProofFailure};
use self::schedule::Found;
use self::search::Winner;
use crate::certificate::{Evidence, Model, Proof};
use crate::formula::Closure;
use crate::limits::{Budget, Limit};

/// Which procedure decides a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Builds the game on the fly, one modal step at a time, with moves from a SAT solver.
    /// It takes turns with a search for small models.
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
        tuning: Tuning,
        threads: usize,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, Halt> {
        match self {
            Self::Search => {
                schedule::race(closure, tuning, threads, budget, stats).map(Decision::Search)
            }
            Self::Rules => {
                let decision = rules::solve(closure, &tuning, budget)?;
                stats.counts.extend(decision.counts());
                stats.decided_by = Some("rules");
                Ok(Decision::Rules(Box::new(decision)))
            }
        }
    }
}

/// The winning strategy that an engine found. Its methods take the closure that was solved.
#[derive(Debug)]
pub(crate) enum Decision {
    Search(Found),
    Rules(Box<rules::Decision>),
}

impl Decision {
    pub fn satisfiable(&self) -> bool {
        match self {
            Self::Search(found) => {
                matches!(found, Found::Game(Winner::Builder(_), _) | Found::SmallModel(_))
            }
            Self::Rules(decision) => decision.satisfiable(),
        }
    }

    /// A model, not reduced.
    pub fn model(&self, closure: &Closure, budget: &Budget) -> Result<Model, EvidenceError> {
        Ok(match self {
            Self::Search(Found::SmallModel(model)) => model.clone(),
            Self::Search(Found::Game(Winner::Builder(strategy), _)) => {
                strategy.model(closure, budget)?
            }
            Self::Rules(decision) if decision.satisfiable() => decision.model(closure, budget)?,
            _ => return Err(EvidenceError::Absent),
        })
    }

    /// Replaces a model by a smaller one, for about as much work as went into the game. After a
    /// halt it is the smallest that was found.
    pub fn shrink(
        &self,
        model: &mut Model,
        closure: &Closure,
        tuning: Tuning,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let work = match self {
            Self::Search(Found::Game(_, work)) if tuning.small_models => {
                work.saturating_add(tuning.shrinking)
            }
            _ => 0,
        };
        shrink::shrink(model, closure, tuning, work, budget)
    }

    /// Replaces a model by one with the fewest states. After a halt it is the smallest that was found.
    pub fn minimize(
        model: &mut Model,
        closure: &Closure,
        tuning: Tuning,
        budget: &Budget,
    ) -> Result<(), Halt> {
        shrink::shrink(model, closure, tuning, Work::MAX, budget)
    }

    pub fn proof(
        &self,
        closure: &Closure,
        tuning: Tuning,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Proof, EvidenceError> {
        let proof = match self {
            Self::Rules(decision) if !decision.satisfiable() => {
                stats.decided_by = Some("rules");
                match decision.proof(closure, &mut Allowance::unlimited(budget, &tuning)) {
                    Err(ProofFailure::Halt(halt)) => return Err(halt.into()),
                    proof => proof.ok(),
                }
            }
            Self::Search(Found::Game(Winner::Prover(journal), _)) => {
                proof::shortest(closure, Some(journal), &tuning, budget, stats)?
            }
            Self::Search(Found::Lemmas(_)) => {
                proof::shortest(closure, None, &tuning, budget, stats)?
            }
            _ => return Err(EvidenceError::Absent),
        };
        let proof =
            proof.ok_or(EvidenceError::ProofTooLarge { steps: tuning.proof_steps as usize })?;
        stats.counts.push(("proof_steps", proof.steps.len() as u64));
        Ok(proof)
    }

    /// The cheapest evidence that the goal is unsatisfiable.
    pub fn refutation(
        &self,
        closure: &Closure,
        tuning: Tuning,
        budget: &Budget,
    ) -> Result<Evidence, EvidenceError> {
        match self {
            Self::Search(Found::Game(Winner::Prover(journal), _)) => {
                Ok(Evidence::Refutation(journal.refutation(closure, budget)?))
            }
            Self::Search(Found::Lemmas(argument)) => {
                Ok(Evidence::Refutation(argument.refutation(closure, budget)?))
            }
            _ => self.proof(closure, tuning, budget, &mut Stats::default()).map(Evidence::Proof),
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
    /// No BT proof was found within the bounds on its size and on the search for it. [`Outcome::certificate`](crate::Outcome::certificate) still gives a compact refutation.
    #[error("the search for a BT proof of at most {steps} steps was given up")]
    ProofTooLarge {
        /// The most steps that a proof may have.
        steps: usize,
    },
    /// The solver has met a bug of its own. Its verdict is then not to be trusted.
    #[error(transparent)]
    Internal(#[from] InternalError),
}

impl Halt {
    /// Why there is no model or refutation, though the verdict has one.
    pub fn of_evidence(error: EvidenceError) -> Self {
        match error {
            EvidenceError::Limit(limit) => limit.into(),
            EvidenceError::Internal(fault) => Self::Fault(fault),
            _ => Self::fault("a verdict lacks its evidence"),
        }
    }
}

impl From<Halt> for EvidenceError {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Limit(limit) => limit.into(),
            Halt::Fault(fault) => fault.into(),
        }
    }
}
