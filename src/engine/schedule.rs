//! Which method works when: the game, small models and lemmas in turns, and on several threads.
//!
//! Turns are measured in work and not in time, so a run on one thread repeats exactly.

use std::thread;

use super::goal::Goal;
use super::halt::Halt;
use super::lemmas::{Argument, Lemmas};
use super::search::{Search, Winner};
use super::small::SmallModels;
use super::stats::{Stats, Work};
use super::techniques::Tuning;
use crate::certificate::Model;
use crate::formula::Closure;
use crate::limits::{Budget, Control, Limit};

/// There are this many different runners, so more threads would have nothing to do.
pub const MAX_THREADS: usize = 4;

/// Turns shorter than this, some tenths of a second, are not logged.
const QUIET_WORK: Work = 1 << 24;

/// The method that succeeded, with what it found.
#[derive(Debug)]
pub enum Found {
    /// The game was decided after this much work.
    Game(Winner, Work),
    SmallModel(Model),
    Lemmas(Box<Argument>),
}

/// Decides whether the root of a closure is satisfiable, on this thread.
pub fn solve(
    closure: &Closure,
    tuning: Tuning,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Found, Halt> {
    let goal = Goal::new(closure, tuning, budget)?;
    log::info!("the closure has {} formulas and {} zones", closure.nodes.len(), goal.zones.len());
    let mut search = Search::new(&goal, budget);
    search.begin(&[closure.root]);
    let ended = take_turns(&goal, &mut search, budget);
    search.report(stats);
    goal.tally.report(stats);
    let (method, found) = match ended? {
        Some(found @ Found::Lemmas(_)) => ("lemmas", found),
        Some(found) => ("small models", found),
        None => ("game", Found::Game(search.winner()?, goal.tally.work())),
    };
    stats.decided_by = Some(method);
    Ok(found)
}

/// Goes on until the game is decided or another method has an answer.
fn take_turns<'a>(
    goal: &'a Goal<'a>,
    search: &mut Search<'a>,
    budget: &'a Budget,
) -> Result<Option<Found>, Halt> {
    let (tuning, size) = (&goal.tuning, goal.closure.nodes.len() as Work);
    let mut small = tuning.small_models.then(|| SmallModels::new(goal, budget));
    let mut lemmas = Lemmas::new(goal, budget);
    if let Some(small) = &mut small
        && let Some(model) = small.search(2, tuning.one_state_work.saturating_mul(size))?
    {
        return Ok(Some(Found::SmallModel(model)));
    }
    let mut turn = tuning.first_turn.saturating_mul(size).max(1);
    while !search.advance(turn)? {
        if let Some(argument) = lemmas.take_turn(search, turn)? {
            return Ok(Some(Found::Lemmas(Box::new(argument))));
        }
        if let Some(small) = &mut small
            && let Some(model) = small.take_turn(turn)?
        {
            return Ok(Some(Found::SmallModel(model)));
        }
        if turn >= QUIET_WORK {
            let fewest = small.as_ref().map_or(1, SmallModels::fewest);
            log::info!("{}; a model needs at least {fewest} states", search.progress());
        }
        turn = turn.saturating_mul(2);
    }
    Ok(None)
}

/// The methods that run side by side, in the order in which they best complement each other.
fn runners(tuning: Tuning) -> [Tuning; MAX_THREADS] {
    let game = Tuning { small_models: false, simulations: false, transfers: false, ..tuning };
    [
        tuning,
        Tuning { planning: false, ..game },
        Tuning { planning: false, small_share: 400, lasso_share: 400, ..tuning },
        Tuning { eager: false, ..game.cut_free() },
    ]
}

/// Runs several methods side by side. The first to finish stops the others, and gives the statistics.
pub fn race(
    closure: &Closure,
    tuning: Tuning,
    threads: usize,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Found, Halt> {
    if threads <= 1 {
        return solve(closure, tuning, budget, stats);
    }
    let finish = Control::new();
    let run = |tuning, budget: Budget| {
        let mut stats = Stats::default();
        let found = solve(closure, tuning, &budget, &mut stats);
        finish.cancel();
        (found, stats)
    };
    let [first, others @ ..] = runners(tuning);
    let (found, own) = thread::scope(|scope| {
        let start = |&tuning: &Tuning| {
            let budget = budget.also_under(finish.clone());
            // Where no thread can be had, the race has fewer runners.
            thread::Builder::new().spawn_scoped(scope, move || run(tuning, budget)).ok()
        };
        let others: Vec<_> = others.iter().take(threads - 1).filter_map(start).collect();
        let first = run(first, budget.also_under(finish.clone()));
        // A fault is reported even if another runner has an answer, since they share their code.
        let merit = |(found, _): &(Result<_, _>, _)| match found {
            Err(Halt::Fault(_)) => 3,
            Ok(_) => 2,
            Err(Halt::Limit(Limit::Cancelled)) => 0,
            Err(Halt::Limit(_)) => 1,
        };
        let crashed = |_| (Err(Halt::fault("a thread has panicked")), Stats::default());
        let results = others.into_iter().map(|other| other.join().unwrap_or_else(crashed));
        results.fold(first, |best, next| if merit(&next) > merit(&best) { next } else { best })
    });
    stats.counts.extend(own.counts);
    stats.times.extend(own.times);
    stats.decided_by = own.decided_by;
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Solver};

    /// On small formulas the first runner wins nearly every race, so each is tested alone.
    #[test]
    fn every_runner_is_right_and_has_evidence() {
        let tables = [
            include_str!("../../fixtures/random/unguarded.tsv"),
            include_str!("../../fixtures/random/pdl.tsv"),
        ];
        for (expected, text) in tables.concat().lines().filter_map(|line| line.split_once('\t')) {
            let problem = Problem::sat(&text.parse().unwrap());
            for tuning in runners(Tuning::default()) {
                let outcome = Solver::new().tuning(tuning).solve(&problem);
                let claim = outcome.certificate().unwrap().check(&problem).unwrap();
                assert_eq!(claim.verdict().to_string(), expected, "{tuning} on {text}");
            }
        }
    }
}
