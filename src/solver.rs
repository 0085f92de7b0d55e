//! Solving a problem, and what comes of it.

use std::time::{Duration, Instant};

use crate::certificate::{Certificate, Evidence, Model};
use crate::engine::{Decision, Engine, EvidenceError, Stats};
use crate::formula::{Closure, Frame, Problem, Question};
use crate::limits::{Budget, Control, Limit};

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
        let budget = self.budget();
        let mut stats = Stats::default();
        let start = Instant::now();
        let closure = Closure::of(&problem.goal);
        stats.counts.push(("closure", closure.nodes.len() as u64));
        stats.times.push(("closure", start.elapsed()));

        let start = Instant::now();
        let decision = self.engine.decide(&closure, self.threads, &budget, &mut stats);
        stats.times.push(("solving", start.elapsed()));
        Outcome {
            question: problem.question,
            linear: problem.goal.frame == Frame::Linear,
            solver: self.clone(),
            closure,
            decision,
            stats,
        }
    }

    fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.memory, self.control.clone())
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

/// A verdict, with the winning strategy from which its evidence is made on request.
#[derive(Debug)]
pub struct Outcome {
    question: Question,
    linear: bool,
    solver: Solver,
    closure: Closure,
    decision: Result<Decision, Limit>,
    stats: Stats,
}

impl Outcome {
    /// The answer.
    pub fn verdict(&self) -> Verdict {
        match (self.decision.as_ref().map(Decision::satisfiable), self.question) {
            (Err(&limit), _) => Verdict::Unknown(limit),
            (Ok(true), Question::Sat) => Verdict::Satisfiable,
            (Ok(false), Question::Sat) => Verdict::Unsatisfiable,
            (Ok(true), _) => Verdict::Invalid,
            (Ok(false), _) => Verdict::Valid,
        }
    }

    /// Sizes and times of the run.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// A model of a satisfiable formula or a countermodel of an invalid one, reduced by bisimulation.
    pub fn model(&self) -> Result<Model, EvidenceError> {
        let model = self.decision()?.model(&self.closure, &self.solver.budget())?;
        Ok(Model { linear: self.linear, ..model }.reduced())
    }

    /// The rule-by-rule BT proof of a valid formula, or of the negation of an unsatisfiable one.
    pub fn proof(&self) -> Result<Certificate, EvidenceError> {
        let proof = self.decision()?.proof(&self.closure, &self.solver.budget())?;
        Ok(Certificate { question: self.question, evidence: Evidence::Proof(proof) })
    }

    /// The cheapest evidence for either answer: the model, or the compact refutation.
    /// The rules engine gives its BT proof in place of a refutation.
    pub fn certificate(&self) -> Result<Certificate, EvidenceError> {
        let evidence = match self.decision()? {
            decision if decision.satisfiable() => Evidence::Model(self.model()?),
            decision => decision.refutation(&self.closure, &self.solver.budget())?,
        };
        Ok(Certificate { question: self.question, evidence })
    }

    fn decision(&self) -> Result<&Decision, Limit> {
        self.decision.as_ref().map_err(|&limit| limit)
    }
}
