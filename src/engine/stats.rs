//! What a run cost, and how often each technique fired.

use std::cell::Cell;
use std::time::Duration;

use crate::limits::Instant;

/// Sizes and times of a run, by name. The names may change with the algorithm.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub(crate) counts: Vec<(&'static str, u64)>,
    pub(crate) times: Vec<(&'static str, Duration)>,
    pub(crate) decided_by: Option<&'static str>,
}

impl Stats {
    /// How large things became, and how often each technique fired.
    pub fn counts(&self) -> &[(&'static str, u64)] {
        &self.counts
    }

    /// The time spent in each phase.
    pub fn times(&self) -> &[(&'static str, Duration)] {
        &self.times
    }

    /// The method that found the answer, such as `game` or `small models`.
    #[must_use]
    pub fn decided_by(&self) -> Option<&'static str> {
        self.decided_by
    }

    /// The work of the run, if its engine counts that.
    pub(crate) fn work(&self) -> Work {
        self.counts.iter().find(|&&(name, _)| name == "work").map_or(0, |&(_, work)| work)
    }
}

macro_rules! counters {
    ($($(#[$doc:meta])* $counter:ident = $name:literal,)*) => {
        /// Something that a technique does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Counter {
            $($(#[$doc])* $counter,)*
        }

        const NAMES: &[&str] = &[$($name,)*];
    };
}

counters! {
    /// Requests for a move. Those that propagation cannot settle go to varisat.
    Queries = "queries",
    SatCalls = "sat_calls",
    /// Rabin games solved.
    Games = "games",
    GuessedMoves = "guessed_moves",
    PropagationCores = "propagation_cores",
    ForgottenClauses = "forgotten_clauses",
    SatMoves = "sat_moves",
    /// Cores that varisat named, and that a second call confirmed.
    SatCores = "sat_cores",
    /// Cores that varisat named, and that have a model.
    FalseCores = "false_cores",
    /// Calls that took more than one buffer of proof.
    HardSatCalls = "hard_sat_calls",
    SatRestarts = "fresh_solvers",
    RefusedWishes = "refused_wishes",
    UnguardedCycles = "unguarded_cycles",
    Answers = "answers",
    Weakenings = "weakenings",
    Subsumed = "subsumed",
    Plans = "plans",
    AbandonedPlans = "abandoned_plans",
    /// Cubes that only a search could raise.
    DeepPushes = "deep_pushes",
    PlannerInductions = "planner_inductions",
    Inductions = "inductions",
    /// Moves that Prover's provisional strategy had no answer to.
    Escapes = "escapes",
    /// Parts of the game that Builder wins with a choice of moves.
    Regions = "regions",
    Clashes = "clashes",
    /// Games on schemas that were started, and those that Prover won.
    SchemasTried = "schemas_tried",
    SchemasRefuted = "schemas_refuted",
    /// Properties that a schema carried to another proposition.
    Transfers = "transfers",
    /// Pairs of formulas that a simulation showed to exclude each other.
    SimulatedPairs = "simulated_pairs",
    /// Times that the game on pairs started again, with more fixpoints unfolded.
    DeeperUnfoldings = "deeper_unfoldings",
    /// Sizes of small models that were tried, shown to be too small, and given up.
    SizesTried = "sizes_tried",
    SizesRefuted = "sizes_refuted",
    SizesAbandoned = "sizes_abandoned",
    /// Goals that were folded into a circuit for one state.
    OneStateCircuits = "one_state_circuits",
    /// Cycles of least fixpoints that were forbidden in small models: at once, and when seen.
    EvidentCycles = "evident_cycles",
    BlockedCycles = "blocked_cycles",
    SmallModels = "small_models",
}

/// An amount of computation. It stands in for time, so that runs repeat: a unit is about one
/// formula or literal handled, and takes some tens of nanoseconds.
pub(crate) type Work = u64;

/// A phase whose time is reported.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Varisat,
    Games,
    SmallModels,
}

const PHASES: [&str; 3] = ["varisat", "games", "small_models"];

/// The counters of one run on one thread. Whoever sees the goal can count.
#[derive(Debug)]
pub(crate) struct Tally {
    counts: [Cell<u64>; NAMES.len()],
    times: [Cell<Duration>; PHASES.len()],
    work: Cell<Work>,
}

impl Default for Tally {
    fn default() -> Self {
        let counts = std::array::from_fn(|_| Cell::new(0));
        Self { counts, times: Default::default(), work: Cell::new(0) }
    }
}

impl Tally {
    pub fn count(&self, counter: Counter) {
        self.add(counter, 1);
    }

    pub fn add(&self, counter: Counter, times: usize) {
        self.counts[counter as usize].set(self.get(counter) + times as u64);
    }

    pub fn get(&self, counter: Counter) -> u64 {
        self.counts[counter as usize].get()
    }

    /// Notes that this many items were handled.
    pub fn spend(&self, items: usize) {
        self.spend_work(items as Work);
    }

    pub fn spend_work(&self, work: Work) {
        self.work.set(self.work().saturating_add(work));
    }

    pub fn work(&self) -> Work {
        self.work.get()
    }

    pub fn timed<R>(&self, phase: Phase, run: impl FnOnce() -> R) -> R {
        let (start, time) = (Instant::now(), &self.times[phase as usize]);
        let result = run();
        time.set(time.get() + start.elapsed());
        result
    }

    pub fn report(&self, stats: &mut Stats) {
        stats.counts.extend(NAMES.iter().copied().zip(self.counts.iter().map(Cell::get)));
        stats.counts.push(("work", self.work()));
        stats.times.extend(PHASES.into_iter().zip(self.times.iter().map(Cell::get)));
    }
}
