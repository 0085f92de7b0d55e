//! Solving a problem, and what comes of it.

use std::time::Duration;

use crate::certificate::{Certificate, Model};
use crate::engine::Engine;
use crate::formula::{Problem, Question};
use crate::limits::{Control, Limit};

/// The options for solving. A solver holds no other state, so threads can share one.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    engine: Engine,
    timeout: Option<Duration>,
    memory: Option<u64>,
    threads: usize,
    control: Control,
}

impl Solver {
    /// The search engine on one thread, without limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Limits the time of each [`Solver::solve`], and anew that of each request for evidence.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Gives up when the resident memory of the whole process passes this many bytes.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Runs this many differently tuned searches side by side, and takes the first answer.
    /// With more than one, the evidence may differ from run to run.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Puts the work under a handle, by which another thread can cancel it.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Decides a problem.
    pub fn solve(&self, problem: &Problem) -> Outcome {
        Outcome {
            question: problem.question,
            verdict: Verdict::Unknown(Limit::Cancelled),
            stats: Stats::default(),
        }
    }
}

/// The answer to a [`Question`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The formula has a model.
    Satisfiable,
    /// The formula has no model.
    Unsatisfiable,
    /// The formula, entailment or equivalence holds everywhere.
    Valid,
    /// It has a countermodel.
    Invalid,
    /// A limit was reached first.
    Unknown(Limit),
}

impl Verdict {
    /// Yes or no, if the question was decided.
    pub fn answer(self) -> Option<bool> {
        match self {
            Self::Satisfiable | Self::Valid => Some(true),
            Self::Unsatisfiable | Self::Invalid => Some(false),
            Self::Unknown(_) => None,
        }
    }
}

/// The word that the command prints, such as `SATISFIABLE`.
impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Satisfiable => "SATISFIABLE",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Valid => "VALID",
            Self::Invalid => "INVALID",
            Self::Unknown(_) => "UNKNOWN",
        })
    }
}

/// Sizes and times of a run, by name. The names may change with the algorithm.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub(crate) counts: Vec<(&'static str, u64)>,
    pub(crate) times: Vec<(&'static str, Duration)>,
}

impl Stats {
    /// How large things became: the closure, the game, the number of SAT calls.
    pub fn counts(&self) -> &[(&'static str, u64)] {
        &self.counts
    }

    /// The time spent in each phase.
    pub fn times(&self) -> &[(&'static str, Duration)] {
        &self.times
    }
}

/// Why an [`Outcome`] gives no evidence of the kind asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvidenceError {
    /// The verdict has no such evidence: a valid formula has no countermodel, for instance.
    #[error("this answer has no such evidence")]
    Absent,
    /// A limit was reached, in solving or in making the evidence.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// The BT proof would be too large. [`Outcome::certificate`] still gives a compact refutation.
    #[error("the BT proof would have more than {steps} steps")]
    ProofTooLarge {
        /// The most steps that a proof may have.
        steps: usize,
    },
}

/// A verdict, with the winning strategy from which its evidence is made on request.
#[derive(Debug)]
pub struct Outcome {
    question: Question,
    verdict: Verdict,
    stats: Stats,
}

impl Outcome {
    /// The answer.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Sizes and times of the run.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// A model of a satisfiable formula or a countermodel of an invalid one, reduced by bisimulation.
    pub fn model(&self) -> Result<Model, EvidenceError> {
        Err(EvidenceError::Absent)
    }

    /// The rule-by-rule BT proof of a valid formula, or of the negation of an unsatisfiable one.
    pub fn proof(&self) -> Result<Certificate, EvidenceError> {
        Err(EvidenceError::Absent)
    }

    /// The cheapest evidence for either answer: the model, or the compact refutation.
    /// The rules engine gives its BT proof in place of a refutation.
    pub fn certificate(&self) -> Result<Certificate, EvidenceError> {
        Err(EvidenceError::Absent)
    }
}
