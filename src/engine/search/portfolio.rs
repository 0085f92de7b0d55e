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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::{Certificate, Evidence};
    use crate::engine::Decision::Search;
    use crate::formula::{Problem, Question};

    /// On small formulas the first runner wins nearly every race, so each is tested alone.
    #[test]
    fn every_runner_is_right_and_has_evidence() {
        let tables = [
            include_str!("../../../fixtures/random/unguarded.tsv"),
            include_str!("../../../fixtures/random/pdl.tsv"),
        ];
        let budget = Budget::unlimited();
        for (expected, text) in tables.concat().lines().filter_map(|line| line.split_once('\t')) {
            let problem = Problem::sat(&text.parse().unwrap());
            let closure = Closure::of(&problem.goal);
            for tactics in Tactics::PORTFOLIO {
                let decision =
                    Search(solve(&closure, tactics, &budget, &mut Stats::default()).unwrap());
                let evidence = match expected {
                    "SATISFIABLE" => decision.model(&closure, &budget).map(Evidence::Model),
                    _ => decision.refutation(&closure, &budget),
                };
                let certificate =
                    Certificate { question: Question::Sat, evidence: evidence.unwrap() };
                assert!(certificate.check(&problem).is_ok(), "{tactics:?} on {text}");
            }
        }
    }
}
