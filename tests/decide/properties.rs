//! Seeded property tests. `MUDECIDE_CASES` sets the number of cases, and `MUDECIDE_SEED` the seed.

use std::time::Duration;

use mudecide::{Engine, EvidenceError, Logic, Solver};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::formulas::{LABELS, Mu, formula};
use crate::semantics::structure;
use crate::{checked_answer, problem, satisfiable};

pub fn config() -> Config {
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse::<u32>().ok());
    Config {
        cases: setting("MUDECIDE_CASES").unwrap_or(500),
        rng_seed: RngSeed::Fixed(setting("MUDECIDE_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        ..Config::default()
    }
}

/// "φ and not a slight mutation of φ", which is much harder than a pair of unrelated formulas.
fn near_miss(depth: u32) -> impl Strategy<Value = String> {
    let formulas = prop_oneof![formula(depth, 1), formula(depth, LABELS.len())];
    (formulas, any::<Index>(), any::<bool>()).prop_map(|(formula, at, swap)| {
        let other = formula.mutated(at.index(formula.size()));
        if swap { format!("{other:?} & !{formula:?}") } else { format!("{formula:?} & !{other:?}") }
    })
}

/// A conjunction of temporal requirements, in which eventualities get in each other's way.
fn requirements(operators: &'static [&'static str]) -> impl Strategy<Value = String> {
    let literal =
        prop::sample::select(&["p", "!p", "q", "!q", "r", "!r", "s", "!s"]).prop_map(String::from);
    let requirement = literal.prop_recursive(4, 12, 2, move |inner| {
        (prop::sample::select(operators), inner.clone(), inner)
            .prop_map(|(operator, a, b)| operator.replace('a', &a).replace('b', &b))
    });
    prop::collection::vec(requirement, 2..9).prop_map(|all| all.join(" & "))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_engines_agree(text in near_miss(3)) {
        let problem = problem(&text, Logic::Mu);
        let rules = Solver::new().engine(Engine::Rules).timeout(Duration::from_secs(1));
        // The rules engine is exponentially slower, and is excused from the rare large game.
        if let Some(answer) = checked_answer(&rules, &problem) {
            prop_assert_eq!(checked_answer(&Solver::new(), &problem), Some(answer));
        }
    }

    #[test]
    fn every_answer_has_evidence(text in near_miss(5)) {
        prop_assert!(checked_answer(&Solver::new(), &problem(&text, Logic::Mu)).is_some());
    }

    #[test]
    fn a_race_of_all_tactics_has_evidence(text in near_miss(5)) {
        prop_assert!(checked_answer(&Solver::new().threads(4), &problem(&text, Logic::Mu)).is_some());
    }

    #[test]
    fn unsatisfiable_formulas_have_proofs(text in near_miss(3)) {
        let problem = problem(&text, Logic::Mu);
        let outcome = Solver::new().solve(&problem);
        match outcome.proof() {
            Ok(proof) => prop_assert!(proof.check(&problem).is_ok(), "{:?}", proof.check(&problem)),
            Err(EvidenceError::ProofTooLarge { .. }) => {}
            Err(_) => prop_assert_eq!(outcome.verdict().answer(), Some(true)),
        }
    }

    #[test]
    fn linear_requirements_have_evidence(
        text in requirements(&["G (a | b)", "G (a | X b)", "F a", "G F a", "F G a", "(a U b)", "(a R b)", "X a", "(a & b)", "(a | b)"])
    ) {
        prop_assert!(checked_answer(&Solver::new(), &problem(&text, Logic::Ltl)).is_some());
    }

    #[test]
    fn branching_requirements_have_evidence(
        text in requirements(&["AG (a | b)", "AG (a | AX b)", "AF a", "AG EF a", "AF AG a", "EG a", "A(a U b)", "E(a U b)", "EX a", "(a & b)"])
    ) {
        prop_assert!(checked_answer(&Solver::new(), &problem(&text, Logic::Ctl)).is_some());
    }

    #[test]
    fn what_is_true_in_a_structure_is_satisfiable(
        formulas in prop::collection::vec(formula(4, LABELS.len()), 1..5),
        structure in structure(),
    ) {
        let as_true = |formula: &Mu| match structure.evaluate(formula, &[]) & 1 {
            1 => format!("{formula:?}"),
            _ => format!("!{formula:?}"),
        };
        prop_assert!(satisfiable(&formulas.iter().map(as_true).collect::<Vec<_>>().join(" & ")));
    }

    #[test]
    fn fixpoint_laws_are_valid(body in formula(3, 1), other in formula(2, 1), law in 0..6_usize) {
        let at = |x: &str, y: &str| body.text(&[x, y]);
        let (f, g) = (at("X", "Y"), other.text(&[]));
        let least = format!("(mu X. {})", at("X", "X"));
        let law = match law {
            0 => format!("{least} <-> {}", at(&least, &least)),
            1 => format!("{least} -> nu X. {}", at("X", "X")),
            2 => format!("(mu X. mu Y. {f}) <-> {least}"),
            3 => format!("(nu X. nu Y. {f}) <-> (nu Y. nu X. {f})"),
            4 => format!("(mu X. nu Y. {f}) -> (nu Y. mu X. {f})"),
            _ => format!("[true*]({} -> {g}) -> {least} -> {g}", at(&g, &g)),
        };
        prop_assert!(!satisfiable(&format!("!({law})")), "{law}");
    }
}
