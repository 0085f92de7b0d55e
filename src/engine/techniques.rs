//! The one table of techniques and thresholds. None of them changes an answer.

use super::tuning::settings;

settings! {
    // Builder's moves
    /// Guess a move by unit propagation before calling varisat.
    guessing: bool = true;
    /// Builder tries to fulfil all eventualities at once, by wishes that varisat may refuse.
    eager: bool = true;
    /// After this many wishes have been refused, a query gives up the rest.
    refusals: u64 = 2, 1..;
    /// After this many queries with temporary clauses, varisat starts afresh to be rid of them.
    temporary_guards: u64 = 64, 1..;
    /// Builder plans how to empty the focus of a weak zone, in place of trying moves blindly.
    planning: bool = true;
    /// The queries that the first attempt at a plan may spend. Each attempt that runs out doubles this.
    planning_allowance: u64 = 256, 1..;
    /// After such an attempt the planner rests for its allowance divided by this.
    planning_rest: u64 = 4, 1..;
    /// A position is won if it has no formula beyond those of a position that is won.
    subsumption: bool = true;
    /// The index of won positions starts afresh at this size, which bounds the time of a look-up.
    subsumption_capacity: u64 = 16384, 1..;
    /// What Builder counts for a box when he prefers the cheapest operand of a disjunction.
    box_cost: u64 = 2, 0..;
    /// The most that the body of a box counts. It is halved, since there may be no successor.
    box_body_cost: u64 = 64, 0..;
    /// What he counts for a diamond.
    diamond_cost: u64 = 16, 0..;
    /// What he counts for a least fixpoint.
    eventuality_cost: u64 = 8, 0..;
    /// What he counts for a variable.
    variable_cost: u64 = 8, 0..;

    // Prover's answers
    /// Prover prefers the diamonds that he has taken least often since they refuted a move.
    ranking: bool = true;
    /// An answer also applies where a stronger formula stands in for one that it needs. This is a cut.
    weakening: bool = true;
    /// Pairs of formulas that exclude each other are found in a game of their own. This is a cut.
    clashes: bool = true;
    /// That game grows by this many pairs for each query of the search.
    clash_pace: u64 = 16, 1..;
    /// It is given up at this many pairs.
    clash_capacity: u64 = 524288, 1..;

    // Small models
    /// Ask varisat for a model of 1, 2, 3… states, in turns with the game.
    small_models: bool = true;
    /// The game's first turn, in units of work for each formula of the closure. Later turns double.
    first_turn: u64 = 64, 0..;
    /// The work that small models get in each turn, as a percentage of the game's.
    small_share: u64 = 25, 0..;
    /// They get as much as the game, until that has done this work for each formula of the closure.
    small_grant: u64 = 4096, 0..;
    /// The work that may go into replacing the game's model by a smaller one, beyond the game's own.
    shrinking: u64 = 200000, 0..;

    // varisat
    /// Conflicts between two reductions of its learned clauses. Its own default suits larger problems.
    sat_reduce_interval: u64 = 1000, 1..;
    /// Conflicts between two restarts, times the Luby sequence.
    sat_restart_interval: u64 = 2048, 1..;
    /// The activity of a variable decays by this many thousandths with each conflict.
    sat_decay: u64 = 10, 1..=500;
    /// The units of work that it counts for each variable and each literal that it is given.
    sat_literal_work: u64 = 4, 1..;
    /// The units of work that it counts for each byte of its proof.
    sat_proof_work: u64 = 4, 1..;
}

impl Tuning {
    /// For a search whose result becomes a BT proof, which has no cut.
    pub(crate) fn cut_free(self) -> Self {
        Self { weakening: false, clashes: false, ..self }
    }
}
