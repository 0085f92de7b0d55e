//! The rules engine, BT proofs from both engines, and how evidence is shown.

#[path = "../decide/formulas.rs"]
mod formulas;
mod known;
mod random;
mod rendering;
mod scale;
mod unguarded;

use mudecide::{Certificate, Engine, Format, Formula, Logic, Problem, Solver, System};

const FORMATS: [Format; 4] = [Format::Text, Format::Latex, Format::Dot, Format::Html];

fn parse(text: &str, logic: Logic) -> Formula {
    Formula::parse(text, logic).unwrap_or_else(|error| panic!("{error}"))
}

fn problem(text: &str) -> Problem {
    Problem::sat(&parse(text, Logic::Mu))
}

/// The model or the BT proof of a formula, which the checker must accept.
fn evidence(engine: Engine, text: &str, logic: Logic) -> Certificate {
    let problem = Problem::sat(&parse(text, logic));
    let outcome = Solver::new().engine(engine).solve(&problem);
    let evidence = match outcome.verdict().answer() {
        Some(true) => outcome.certificate(),
        _ => outcome.proof(),
    };
    let evidence = evidence.unwrap_or_else(|error| panic!("{engine:?} on {text:.400}: {error}"));
    evidence.check(&problem).unwrap_or_else(|fault| panic!("{engine:?} on {text:.400}: {fault}"));
    evidence
}

/// The checked BT proof that the search gives for an unsatisfiable formula.
fn proof(text: &str) -> Certificate {
    let proof = evidence(Engine::Search, text, Logic::Mu);
    assert!(proof.model().is_none(), "{text:.400} has a model");
    proof
}

/// The number of steps of a proof.
fn steps(proof: &Certificate) -> usize {
    let text = proof.render(Format::Text, System::Bt);
    text.split(' ').nth(3).and_then(|count| count.parse().ok()).expect("the title has the number")
}
