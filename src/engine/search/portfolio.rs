//! Several searches side by side. The first to finish stops the others.

use std::thread;

use super::{Decision, Tactics, solve};
use crate::engine::Stats;
use crate::formula::Closure;
use crate::limits::{Budget, Control, Limit};

/// Decides whether the root of a closure is satisfiable. The statistics are those of the winner.
pub fn race(
    closure: &Closure,
    threads: usize,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Decision, Limit> {
    if threads <= 1 {
        return solve(closure, Tactics::DEFAULT, budget, stats);
    }
    let finish = Control::new();
    let run = |tactics, budget: Budget| {
        let mut stats = Stats::default();
        let decision = solve(closure, tactics, &budget, &mut stats);
        finish.cancel();
        (decision, stats)
    };
    let (decision, own) = thread::scope(|scope| {
        let start = |&tactics: &Tactics| {
            let budget = budget.also_under(finish.clone());
            // Where no thread can be had, the race has fewer runners.
            thread::Builder::new().spawn_scoped(scope, move || run(tactics, budget)).ok()
        };
        let others: Vec<_> =
            Tactics::PORTFOLIO.iter().take(threads).skip(1).filter_map(start).collect();
        let first = run(Tactics::DEFAULT, budget.also_under(finish.clone()));
        let merit = |(decision, _): &(Result<_, _>, _)| match decision {
            Ok(_) => 2,
            Err(Limit::Cancelled) => 0,
            Err(_) => 1,
        };
        let results = others.into_iter().filter_map(|other| other.join().ok());
        results.fold(first, |best, next| if merit(&next) > merit(&best) { next } else { best })
    });
    stats.counts.extend(own.counts);
    stats.times.extend(own.times);
    decision
}
