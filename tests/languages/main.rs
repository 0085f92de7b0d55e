//! The input languages: what they mean, how they fail, and how formulas are printed and built.

mod building;
mod depth;
mod documents;
mod equations;
mod grammar;
mod messages;
mod printing;
mod saved;
mod semantics;

use mudecide::{Formula, Logic, Problem, Question, Solver};
use proptest::test_runner::{Config, RngSeed};

#[track_caller]
fn parse(text: &str, logic: Logic) -> Formula {
    Formula::parse(text, logic).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn answer(question: Question, formulas: &[&Formula]) -> bool {
    let problem = Problem::new(question, formulas).unwrap();
    Solver::new().solve(&problem).verdict().answer().unwrap()
}

/// Seeded. `PROPTEST_CASES` asks for a longer run.
fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
