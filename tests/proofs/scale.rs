//! Deep proofs, and those that are too large. Nothing here is timed.

use mudecide::{Engine, EvidenceError, Logic, Solver, System};

use crate::{FORMATS, evidence, problem, proof, steps};

const DEPTH: usize = 100_000;

fn assert_shown(text: &str) {
    let evidence = evidence(Engine::Search, text, Logic::Mu);
    for format in FORMATS {
        // A line or two for each step or state, and no formula spelled out in each.
        let length = evidence.render(format, System::Bt).len();
        assert!((DEPTH..1000 * DEPTH).contains(&length), "{format:?} has {length} bytes");
    }
}

#[test]
fn deep_modalities() {
    assert_shown(&format!("{}[]false & mu X. []X", "<>".repeat(DEPTH)));
    assert_shown(&format!("{}p & {}!p", "<>".repeat(DEPTH), "[]".repeat(DEPTH)));
    assert_shown(&format!("mu X. {}X", "<>".repeat(DEPTH)));
}

#[test]
fn deep_branching() {
    assert_shown(&format!("!p & {}p{}", "(p | ".repeat(DEPTH), ")".repeat(DEPTH)));
}

#[test]
fn a_deep_unguarded_cycle() {
    let text = format!("mu X. {}X{}", "(p & ".repeat(DEPTH), ")".repeat(DEPTH));
    assert!(steps(&proof(&text)) > DEPTH);
}

#[test]
fn the_rules_engine_goes_deep_too() {
    let diamonds = "<>".repeat(DEPTH);
    assert!(evidence(Engine::Rules, &format!("{diamonds}p"), Logic::Mu).model().is_some());
    assert!(evidence(Engine::Rules, &format!("mu X. {diamonds}X"), Logic::Mu).model().is_none());
}

fn assert_only_a_refutation(text: &str) {
    let problem = problem(text);
    let outcome = Solver::new().solve(&problem);
    assert!(matches!(outcome.proof(), Err(EvidenceError::ProofTooLarge { .. })));
    outcome.certificate().unwrap().check(&problem).unwrap();
}

/// Without cut, each proposition of a parity doubles the number of sequents.
#[test]
fn too_many_steps() {
    let mut names = Vec::from_iter((0..24).map(|n| format!("p{n}")));
    let forwards = names.join(" <-> ");
    names.reverse();
    assert_only_a_refutation(&format!("({forwards}) & !({})", names.join(" <-> ")));
}

/// Without weakening, each conjunct stays in all later sequents.
#[test]
fn too_many_formulas_in_the_sequents() {
    let conjuncts = Vec::from_iter((0..11_000).map(|n| format!("p{n}")));
    assert_only_a_refutation(&format!("{} & !p0", conjuncts.join(" & ")));
}
