//! The one table of techniques and thresholds. None of them changes an answer.

use super::tuning::settings;

settings! {
    // Builder's moves
    /// Guess a move by unit propagation before calling varisat.
    guessing: bool = true;
    /// A guess is given up when its failed attempts have assigned each variable this many times.
    guess_effort: u64 = 2, 0..;
    /// Propagation forgets the learned clauses that are idle, if they crowd its watch lists.
    forgetting: bool = true;
    /// They do if it visits this many clauses for each value that it assigns.
    crowding: u64 = 8, 0..;
    /// That is reviewed whenever this many clauses have been learned.
    review_interval: u64 = 2048, 1..;
    /// Each time that it forgets, the interval grows by this.
    review_growth: u64 = 16, 1..;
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
    /// After an attempt that runs out, the planner rests for its allowance divided by this.
    planning_rest: u64 = 4, 1..;
    /// It rests as long again for each so many cubes, since they make its queries dearer.
    planning_cubes: u64 = 256, 1..;
    /// Once an attempt has run out, the planner searches for reasons to raise a cube.
    deep_pushing: bool = true;
    /// After this many plans for a zone with no refutation between them, the planner tires.
    planning_patience: u64 = 64, 0..;
    /// It then rests after each plan, for this many requests for each query that the plan took.
    planning_fatigue: u64 = 4, 0..;
    /// A position is won if it has no formula beyond those of a position that is won.
    subsumption: bool = true;
    /// The index of won positions starts afresh at this size, which bounds the time of a look-up.
    subsumption_capacity: u64 = 16384, 1..;
    /// If it was of no use until then, it leaves out this many wins.
    subsumption_rest: u64 = 131072, 0..;
    /// A position is also won if its formulas are true after the move that wins another position.
    reuse: bool = true;
    /// For that, what is true is kept of this many moves that are not yet decided.
    reuse_capacity: u64 = 256, 1..;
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

    // Lemmas
    /// Two formulas are shown to exclude each other by a game on their fixpoints. This is a cut.
    simulations: bool = true;
    /// It is tried if neither formula is more than this many times as large as the other.
    simulation_imbalance: u64 = 8, 1..;
    /// The most fixpoints within each other that a move of that game unfolds.
    unfolding_depth: u64 = 3, 1..=8;
    /// The most formulas in such an unfolding, and the most pairs that a move leads to.
    unfolding_capacity: u64 = 16384, 1..;
    /// Lemmas carry a conjunct from one proposition to the next. This is a cut.
    transfers: bool = true;
    /// The most formulas in the closure of the conjuncts from which such a lemma follows.
    transfer_size: u64 = 512, 1..;
    /// The work that the game does before lemmas are looked for.
    lemma_delay: u64 = 200000, 0..;
    /// The work that each kind of lemma then gets at once.
    lemma_advance: u64 = 40000, 0..;
    /// The further work that each gets, as a percentage of the game's.
    lemma_share: u64 = 2, 0..;
    /// A percentage that is added to that at first.
    lemma_grant_share: u64 = 16, 0..;
    /// The most work that the added percentage amounts to.
    lemma_grant: u64 = 1000000, 0..;
    /// Simulations earn this many times the work that went into the schemas that they have refuted.
    simulation_reward: u64 = 16, 0..;
    /// The most that they earn, as a percentage of the game's work.
    simulation_reward_share: u64 = 200, 0..;
    /// The units of work that setting up the game on a schema counts for each of its formulas.
    schema_work: u64 = 32, 0..;

    // Small models
    /// Ask varisat for a model of 1, 2, 3… states, in turns with the game.
    small_models: bool = true;
    /// For one state, fold the fixpoints away, which leaves no cycles to forbid.
    one_state: bool = true;
    /// Before the game starts, one state gets this much work for each formula of the closure.
    one_state_work: u64 = 64, 0..;
    /// The game's first turn, in units of work for each formula of the closure. Later turns double.
    first_turn: u64 = 64, 0..;
    /// The work that small models get in each turn, as a percentage of the game's.
    small_share: u64 = 16, 0..;
    /// The same in linear time, where the clauses are far fewer.
    lasso_share: u64 = 50, 0..;
    /// Once a model needs more states than this, their share falls in proportion.
    small_size: u64 = 5, 1..;
    /// Up to this size, the simplest cycles of least fixpoints are forbidden before they are seen.
    evident_cycles: u64 = 16, 0..;
    /// They get as much as the game, until that has done this work for each formula of the closure.
    small_grant: u64 = 256, 0..;
    /// The most that this amounts to in one turn.
    small_grant_limit: u64 = 1500000, 0..;
    /// The work that may go into replacing the game's model by a smaller one, beyond the game's own.
    shrinking: u64 = 200000, 0..;

    // BT proofs
    /// The most steps that a proof may have.
    proof_steps: u64 = 1000000, 1..;
    /// The most formulas and strings that its sequents may have together.
    proof_formulas: u64 = 50000000, 1..;
    /// The most work that extraction may do. If it fails, its rivals get a last turn.
    proof_work: u64 = 600000000, 1..;
    /// The work that a step of a proof counts for, beside its formulas.
    proof_step_work: u64 = 32, 1..=65536;
    /// The work that a position in the search for a proof counts for, beside its formulas.
    proof_position_work: u64 = 128, 1..=65536;
    /// Extraction makes a proof by following the refutation.
    extraction: bool = true;
    /// It tries several styles on a sample of the proof, and goes on in the best.
    auditions: bool = true;
    /// A style may unfold an eventuality only just before it splits its body.
    late_unfolding: bool = true;
    /// The premises of R□ that the first sample proves. Later samples grow like the turns.
    first_sample: u64 = 4, 1..;
    /// Once a style has won, no further sample is tried with more work than this.
    audition_grant: u64 = 1100000, 0..;
    /// One of its rivals looks for a proof that follows only two traces.
    couples: bool = true;
    /// The other rival is the rules engine.
    rules_race: bool = true;
    /// The work that extraction does before its rivals have their first turn.
    first_proof_turn: u64 = 65536, 1..;
    /// Its work grows by this factor from each of their turns to the next.
    proof_turn_growth: u64 = 4, 2..=1024;
    /// The work of a rival in a turn, as a percentage of all that extraction has done.
    rival_share: u64 = 5, 0..=1000;
    /// A rival gets as much as extraction, up to this.
    rival_grant: u64 = 4000000, 0..;
    /// Or up to this, if the formula is unguarded. Extraction is at its worst there.
    unguarded_rival_grant: u64 = 20000000, 0..;
    /// To find a shorter proof, a rival gets this work for each step of the best one, up to that grant.
    rival_work_per_step: u64 = 4096, 0..;

    // Many questions about the same formulas
    /// The questions of an incremental solver share one game.
    shared_game: bool = true;
    /// The work that it gets for a question, for each formula of the closure.
    shared_turn: u64 = 64, 0..;
    /// It may also waste this percentage of the work of the runs that had to take over from it.
    shared_share: u64 = 25, 0..;
    /// The models that an incremental solver keeps, to try them on later questions.
    kept_models: u64 = 32, 0..;
    /// The work that may go into evaluating one formula in one of them.
    evaluation_work: u64 = 100000, 0..;
    /// The work that may go into changing one model, so that it shows more members of a conflict to be needed.
    rotation_work: u64 = 100000, 0..;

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
    /// It counts them once more for each so many variables, since a conflict then takes longer.
    sat_large: u64 = 8192, 1..;
}

impl Tuning {
    /// For a search whose result becomes a BT proof, which has no cut.
    pub(crate) fn cut_free(self) -> Self {
        Self { weakening: false, clashes: false, simulations: false, transfers: false, ..self }
    }
}
