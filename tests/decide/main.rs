//! The solver gives right answers, and the checker accepts the evidence for each.

mod equations;
mod formulas;
mod known;
mod lemmas;
mod properties;
mod scale;
mod semantics;
mod traps;

use mudecide::{Formula, Logic, Problem, Solver};

fn problem(text: &str, logic: Logic) -> Problem {
    Problem::sat(&Formula::parse(text, logic).unwrap_or_else(|error| panic!("{error}")))
}

/// The solver's answer, unless it reaches a limit. The checker must accept the evidence.
fn checked_answer(solver: &Solver, problem: &Problem) -> Option<bool> {
    let outcome = solver.solve(problem);
    let answer = outcome.verdict().answer()?;
    let certificate = outcome.certificate().ok()?;
    certificate.check(problem).unwrap_or_else(|rejection| panic!("{rejection}"));
    assert_eq!(certificate.model().is_some(), answer);
    Some(answer)
}

fn satisfiable(text: &str) -> bool {
    checked_answer(&Solver::new(), &problem(text, Logic::Mu)).expect("there is no limit")
}
