//! Solving a problem, and what comes of it.

use std::time::Duration;

use crate::certificate::hidden::Hidden;
use crate::certificate::{Certificate, Evidence, Model};
use crate::engine::{Decision, Engine, EvidenceError, Halt, InternalError, Stats, Tuning};
use crate::formula::{Closure, Formula, Frame, Problem, Question};
use crate::limits::{Budget, Control, Instant, Limit};
use crate::verdict::Verdict;

/// The options for solving. A solver holds no other state, so threads can share one.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    pub(crate) engine: Engine,
    timeout: Option<Duration>,
    memory: Option<u64>,
    threads: usize,
    pub(crate) tuning: Tuning,
    control: Control,
}

impl Solver {
    /// The most threads that [`Solver::threads`] puts to use.
    pub const MAX_THREADS: usize = crate::engine::MAX_THREADS;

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

    /// Runs this many methods side by side, at most [`Solver::MAX_THREADS`], and takes the first
    /// answer. With more than one, the evidence may differ from run to run.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets techniques and thresholds, for experiments. The defaults suit all other uses.
    #[must_use]
    pub fn tuning(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    /// Puts the work under a handle, by which another thread can cancel it.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Decides a problem.
    pub fn solve(&self, problem: &Problem) -> Outcome {
        self.solve_within(problem, &self.budget())
    }

    pub(crate) fn solve_within(&self, problem: &Problem, budget: &Budget) -> Outcome {
        self.outcome(problem, |closure, stats| {
            self.engine.decide(closure, self.tuning, self.threads, budget, stats)
        })
    }

    /// The outcome of a problem whose closure is decided in this way.
    pub(crate) fn outcome(
        &self,
        problem: &Problem,
        decide: impl FnOnce(&Closure, &mut Stats) -> Result<Decision, Halt>,
    ) -> Outcome {
        let mut stats = Stats::default();
        let start = Instant::now();
        let closure = Closure::of(&problem.goal);
        stats.counts.push(("closure", closure.nodes.len() as u64));
        stats.times.push(("closure", start.elapsed()));

        let start = Instant::now();
        let decision = decide(&closure, &mut stats);
        stats.times.push(("solving", start.elapsed()));
        Outcome {
            question: problem.question,
            linear: problem.goal.frame == Frame::Linear,
            hidden: Hidden::of(problem),
            recalling: problem.goal.recalls_for_ever().then(|| problem.goal.clone()),
            solver: self.clone(),
            closure,
            decision,
            stats,
        }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.memory, self.control.clone())
    }
}

/// A verdict, with the winning strategy from which its evidence is made on request.
#[derive(Debug)]
pub struct Outcome {
    question: Question,
    linear: bool,
    hidden: Hidden,
    /// The goal, if its smallest model need not be the smallest word.
    recalling: Option<Formula>,
    pub(crate) solver: Solver,
    pub(crate) closure: Closure,
    decision: Result<Decision, Halt>,
    stats: Stats,
}

type Improvement = fn(&Decision, &mut Model, &Closure, Tuning, &Budget) -> Result<(), Halt>;

impl Outcome {
    /// The answer.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(self.question, self.decision().map(Decision::satisfiable).map_err(Halt::limit))
    }

    /// The bug that the solver has met, if that is why the verdict is unknown.
    #[must_use]
    pub fn internal_error(&self) -> Option<InternalError> {
        self.decision().err()?.internal_error()
    }

    /// Sizes and times of the run.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// A model of a satisfiable formula or a countermodel of an invalid one. It is reduced by
    /// bisimulation, and replaced by a smaller one if that is found quickly.
    pub fn model(&self) -> Result<Model, EvidenceError> {
        Ok(self.improved_model(Decision::shrink, &self.solver.budget())?.model)
    }

    /// A model or countermodel with the fewest states possible. At a limit it is the smallest found.
    pub fn smallest_model(&self) -> Result<Smallest, EvidenceError> {
        let budget = self.solver.budget();
        let minimize: Improvement =
            |_, model, closure, tuning, budget| Decision::minimize(model, closure, tuning, budget);
        let mut smallest = self.improved_model(minimize, &budget)?;
        if let Some(goal) = self.recalling.as_ref().filter(|_| smallest.limit.is_none()) {
            match self.shorter_word(goal, smallest.model.state_count(), &budget) {
                Ok(word) => smallest.model = word.unwrap_or(smallest.model),
                Err(EvidenceError::Limit(limit)) => smallest.limit = Some(limit),
                Err(error) => return Err(error),
            }
        }
        Ok(smallest)
    }

    /// The shortest lasso of fewer than `size` positions that satisfies the goal, whatever its hidden
    /// atoms need.
    fn shorter_word(
        &self,
        goal: &Formula,
        size: usize,
        budget: &Budget,
    ) -> Result<Option<Model>, EvidenceError> {
        for fewer in 1..size {
            let goal = goal.on_a_lasso_of(fewer);
            let problem = Problem { question: self.question, goal, trees: Vec::new() };
            let outcome = self.solver.solve_within(&problem, budget);
            if outcome.decision()?.satisfiable() {
                return Ok(Some(outcome.improved_model(|_, _, _, _, _| Ok(()), budget)?.model));
            }
        }
        Ok(None)
    }

    fn improved_model(
        &self,
        improve: Improvement,
        budget: &Budget,
    ) -> Result<Smallest, EvidenceError> {
        let decision = self.decision()?;
        let model = decision.model(&self.closure, budget)?;
        let mut model = Model { linear: self.linear, ..model }.reduced();
        let limit = match improve(decision, &mut model, &self.closure, self.solver.tuning, budget) {
            Ok(()) => None,
            Err(Halt::Limit(limit)) => Some(limit),
            Err(Halt::Fault(fault)) => return Err(fault.into()),
        };
        Ok(Smallest { model: self.hidden.removed_from(model), limit, question: self.question })
    }

    /// The rule-by-rule BT proof of a valid formula, or of the negation of an unsatisfiable one.
    pub fn proof(&self) -> Result<Certificate, EvidenceError> {
        Ok(self.proof_with_stats()?.0)
    }

    /// The same, with what it cost. [`Stats::decided_by`] names the method whose proof was shortest.
    pub fn proof_with_stats(&self) -> Result<(Certificate, Stats), EvidenceError> {
        let (solver, mut stats) = (&self.solver, Stats::default());
        let proof =
            self.decision()?.proof(&self.closure, solver.tuning, &solver.budget(), &mut stats)?;
        Ok((Certificate { question: self.question, evidence: Evidence::Proof(proof) }, stats))
    }

    /// The cheapest evidence for either answer: the model, or the compact refutation.
    /// The rules engine gives its BT proof in place of a refutation.
    pub fn certificate(&self) -> Result<Certificate, EvidenceError> {
        let evidence = match self.decision()? {
            decision if decision.satisfiable() => Evidence::Model(self.model()?),
            decision => {
                decision.refutation(&self.closure, self.solver.tuning, &self.solver.budget())?
            }
        };
        Ok(Certificate { question: self.question, evidence })
    }

    pub(crate) fn decision(&self) -> Result<&Decision, Halt> {
        self.decision.as_ref().map_err(|&halt| halt)
    }
}

/// The result of [`Outcome::smallest_model`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Smallest {
    /// The smallest model that was found.
    pub model: Model,
    /// The limit that ended the search. Without one, no model has fewer states.
    pub limit: Option<Limit>,
    question: Question,
}

impl From<Smallest> for Certificate {
    fn from(Smallest { model, question, .. }: Smallest) -> Self {
        Self { question, evidence: Evidence::Model(model) }
    }
}
