//! The incremental solver: many questions about subsets of the same formulas.
//!
//! A question goes to the first of these that answers it:
//!
//! | Source | It answers if |
//! |---|---|
//! | the known cores | one of them is among the assumptions |
//! | the known models | all assumptions are true in one of them |
//! | the shared game | it needs no more than its allowance of work |
//! | a run of its own | no limit is reached; this has every technique of [`Solver::solve`] |

mod answer;
mod conflict;
mod evaluate;
mod known;
mod minimal;
mod store;

use std::fmt;
use std::sync::Arc;

use fragile::Sticky;

pub use answer::Answer;
pub use conflict::Conflict;
pub(crate) use minimal::Shrunk;
pub use store::Assumption;

use self::known::Known;
use self::store::{Graph, Store};
use crate::certificate::Model;
use crate::document::Conjuncts;
use crate::engine::{Engine, Halt, Ruling, SharedGame, Stats, Work};
use crate::formula::{Closure, Formula, Problem, ProblemError, Question, TermId};
use crate::limits::Budget;
use crate::solver::{Outcome, Solver};

/// A solver that holds formulas, answers questions about any of them, and keeps what it learns.
///
/// ```
/// use mudecide::{Solver, Verdict};
///
/// let mut solver = Solver::new().incremental();
/// let safe = solver.add(&"[true*]!crash".parse()?)?;
/// let live = solver.add(&"<true*>done".parse()?)?;
/// let risky = solver.add(&"<go>crash".parse()?)?;
///
/// assert_eq!(solver.sat(&[safe, live]).verdict(), Verdict::Satisfiable);
/// let answer = solver.entails(&[safe, live], !risky);
/// assert_eq!((answer.verdict(), answer.core()), (Verdict::Valid, &[safe][..]));
/// answer.outcome().certificate()?.check(&answer.problem())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The time limit holds for each question, and the solver can be used again after any limit.
///
/// Cores and models are kept throughout. The game, with its positions and clauses, is kept until a
/// formula is added, a limit is reached, or a question comes from another thread. So it pays to add
/// the formulas first.
///
/// # Panics
///
/// A question panics if it has an assumption of another solver; see [`Incremental::has`].
pub struct Incremental {
    solver: Solver,
    /// Limits that hold for all questions together, in place of the solver's for each.
    overall: Option<Budget>,
    store: Store,
    known: Known,
    /// Made when it is first needed after a formula was added.
    graph: Option<Graph>,
    /// varisat cannot leave the thread that made it.
    game: Option<Sticky<SharedGame>>,
    /// The work that the shared game may do beyond its turns. Runs of their own earn it that.
    credit: Work,
    counts: Counts,
}

/// What is found of a set of assumptions.
#[derive(Clone, Debug)]
enum Fate {
    Model(Arc<Model>),
    /// These have no common model. They are sorted.
    Core(Vec<Assumption>),
}

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    questions: u64,
    known_cores: u64,
    known_models: u64,
    shared_game: u64,
    own_runs: u64,
    rotations: u64,
}

impl Solver {
    /// An incremental solver with these options, and without formulas.
    #[must_use]
    pub fn incremental(&self) -> Incremental {
        Incremental {
            solver: self.clone(),
            overall: None,
            store: Store::new(),
            known: Known::default(),
            graph: None,
            game: None,
            credit: 0,
            counts: Counts::default(),
        }
    }
}

impl Incremental {
    /// Adds a formula. It counts only for the questions that assume it, or its negation.
    ///
    /// All formulas are read over the same structures. So once a CTL formula is added there are no
    /// dead ends, and a declaration of a variable holds for every question.
    ///
    /// # Errors
    ///
    /// If it cannot be combined with the formulas before it. The solver is then unchanged.
    pub fn add(&mut self, formula: &Formula) -> Result<Assumption, ProblemError> {
        self.admit(formula)?;
        Ok(self.store.add(formula))
    }

    /// Adds each conjunct as a formula of its own, in time linear in their text.
    ///
    /// # Errors
    ///
    /// As for [`Incremental::add`].
    pub fn add_conjuncts(
        &mut self,
        conjuncts: &Conjuncts,
    ) -> Result<Vec<Assumption>, ProblemError> {
        self.admit(conjuncts.whole())?;
        Ok(self.store.add_conjuncts(conjuncts))
    }

    fn admit(&mut self, formula: &Formula) -> Result<(), ProblemError> {
        if self.store.read_beside(formula)? {
            self.known.forget_models();
        }
        (self.graph, self.game) = (None, None);
        Ok(())
    }

    /// Is this an assumption of this solver?
    #[must_use]
    pub fn has(&self, assumption: Assumption) -> bool {
        self.store.has(assumption)
    }

    /// Changes the options and limits for later questions. A [`Control`](crate::Control) that was
    /// cancelled stays so, and is replaced in this way.
    pub fn set_solver(&mut self, solver: Solver) {
        if solver.tuning != self.solver.tuning {
            self.game = None;
        }
        self.solver = solver;
    }

    /// Do the assumptions have a common model?
    #[must_use]
    pub fn sat(&mut self, assumptions: &[Assumption]) -> Answer {
        self.answer(assumptions, None)
    }

    /// Is the conclusion true wherever all premises are? Without premises: is it valid?
    #[must_use]
    pub fn entails(&mut self, premises: &[Assumption], conclusion: Assumption) -> Answer {
        self.answer(premises, Some(conclusion))
    }

    /// How many questions were asked, and how they were answered. The names may change.
    #[must_use]
    pub fn stats(&self) -> Stats {
        let Counts { questions, known_cores, known_models, shared_game, own_runs, rotations } =
            self.counts;
        let counts = vec![
            ("questions", questions),
            ("by_known_cores", known_cores),
            ("by_known_models", known_models),
            ("by_shared_game", shared_game),
            ("by_own_runs", own_runs),
            ("rotations", rotations),
        ];
        Stats { counts, ..Stats::default() }
    }

    /// Puts all later questions together under these limits.
    pub(crate) fn bound(&mut self, overall: Budget) {
        self.overall = Some(overall);
    }

    /// The formulas that are there now, for [`Self::rewind`].
    pub(crate) fn mark(&self) -> Store {
        self.store.clone()
    }

    /// Forgets the formulas that were added since a mark, and keeps what is known of the others.
    /// They must not have changed the structures. The known models may have atoms that are gone,
    /// so no [`Answer`] may be asked for afterwards.
    pub(crate) fn rewind(&mut self, mark: Store) {
        self.known.forget_from(2 * mark.len());
        (self.store, self.graph, self.game) = (mark, None, None);
    }

    /// Adds the formula which says that two assumptions agree.
    pub(crate) fn equivalence(&mut self, first: Assumption, second: Assumption) -> Assumption {
        (self.graph, self.game) = (None, None);
        self.store.add_equivalence(first, second)
    }

    pub(crate) fn has_model(&mut self, assumptions: &[Assumption]) -> Result<bool, Halt> {
        Ok(matches!(self.decide(assumptions)?, Fate::Model(_)))
    }

    /// The question whether the assumptions have a model, as a problem of its own.
    pub(crate) fn problem(&self, assumptions: &[Assumption]) -> Problem {
        self.store.problem(Question::Sat, assumptions, None).0
    }

    pub(crate) fn budget(&self) -> Budget {
        self.overall.clone().unwrap_or_else(|| self.solver.budget())
    }

    /// The solver, with the time that is left for a question.
    pub(crate) fn solver(&self) -> Solver {
        match self.overall.as_ref().and_then(Budget::remaining) {
            Some(remaining) => self.solver.clone().timeout(remaining),
            None => self.solver.clone(),
        }
    }

    fn answer(&mut self, premises: &[Assumption], conclusion: Option<Assumption>) -> Answer {
        let denied = conclusion.map(|conclusion| !conclusion);
        let fate = self.decide(&[premises, denied.as_slice()].concat());
        let rests_on = |premise: &Assumption| match &fate {
            Ok(Fate::Core(core)) => core.binary_search(premise).is_ok(),
            _ => true,
        };
        let premises = premises.iter().copied().filter(rests_on).collect();
        Answer::new(self.store.clone(), self.solver(), premises, conclusion, fate)
    }

    fn decide(&mut self, assumptions: &[Assumption]) -> Result<Fate, Halt> {
        assert!(assumptions.iter().all(|&a| self.has(a)), "an assumption is of another solver");
        let mut assumptions = assumptions.to_vec();
        assumptions.sort_unstable();
        assumptions.dedup();
        let budget = self.budget();
        budget.check()?;
        self.counts.questions += 1;
        if let Some(core) = self.known.core_within(&assumptions) {
            self.counts.known_cores += 1;
            return Ok(Fate::Core(core.to_vec()));
        }
        let tuning = self.solver.tuning;
        let graph = self.graph.get_or_insert_with(|| self.store.graph());
        if let Some(model) = self.known.model_of(&assumptions, graph, &tuning) {
            self.counts.known_models += 1;
            return Ok(Fate::Model(model));
        }
        let ruling = match self.ask_the_game(&assumptions, &budget)? {
            Some(ruling) => ruling,
            None => self.run_alone(&assumptions, &budget)?,
        };
        Ok(match ruling {
            Ruling::Model(model) => {
                let model = Arc::new(model.reduced());
                self.known.add_model(&model, &assumptions, &tuning);
                Fate::Model(model)
            }
            Ruling::Core(places) => {
                let core: Vec<_> = places.into_iter().map(|place| assumptions[place]).collect();
                self.known.add_core(&core);
                Fate::Core(core)
            }
        })
    }

    fn ask_the_game(
        &mut self,
        assumptions: &[Assumption],
        budget: &Budget,
    ) -> Result<Option<Ruling>, Halt> {
        let tuning = self.solver.tuning;
        if !tuning.shared_game || self.solver.engine != Engine::Search {
            return Ok(None);
        }
        let graph = self.graph.get_or_insert_with(|| self.store.graph());
        let mut game = match self.game.take().and_then(|game| game.try_into_inner().ok()) {
            Some(game) => game,
            None => SharedGame::new(graph.closure.clone(), tuning, budget)?,
        };
        let (goals, suspects) = graph.nodes(assumptions);
        let turn = tuning.shared_turn.saturating_mul(graph.closure.nodes.len() as Work);
        let start = game.work();
        let ruling = game.ask(&goals, &suspects, turn.saturating_add(self.credit), budget)?;
        match ruling {
            Some(_) => self.counts.shared_game += 1,
            None => self.credit = self.credit.saturating_sub(game.work() - start),
        }
        self.game = Some(Sticky::new(game));
        Ok(ruling)
    }

    fn run_alone(&mut self, assumptions: &[Assumption], budget: &Budget) -> Result<Ruling, Halt> {
        let (problem, suspects) = self.store.problem(Question::Sat, assumptions, None);
        let outcome = self.solver.solve_within(&problem, budget);
        let (decision, closure) = (outcome.decision()?, &outcome.closure);
        self.counts.own_runs += 1;
        let earned = (outcome.stats().work() / 100).saturating_mul(self.solver.tuning.shared_share);
        self.credit = self.credit.saturating_add(earned);
        if decision.satisfiable() {
            return Ok(Ruling::Model(decision.model(closure, budget).map_err(Halt::of_evidence)?));
        }
        let core = outcome.core(&problem, &suspects, budget);
        Ok(Ruling::Core(core.unwrap_or_else(|| (0..assumptions.len()).collect())))
    }
}

impl Outcome {
    /// If this outcome has refuted the goal of `problem`: the places of those of its conjuncts
    /// `suspects` on which the refutation rests, if the engine tells.
    pub(crate) fn core(
        &self,
        problem: &Problem,
        suspects: &[TermId],
        budget: &Budget,
    ) -> Option<Vec<usize>> {
        let (closure, suspects) = Closure::with_parts(&problem.goal, suspects);
        self.decision().ok().filter(|_| closure == self.closure)?.core(&closure, &suspects, budget)
    }
}

impl fmt::Debug for Incremental {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Incremental")
            .field("solver", &self.solver)
            .field("formulas", &self.store.len())
            .field("counts", &self.counts)
            .finish_non_exhaustive()
    }
}
