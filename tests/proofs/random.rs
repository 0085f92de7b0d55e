//! Seeded random formulas. `MUDECIDE_CASES` sets the number of cases, and `MUDECIDE_SEED` the seed.

use mudecide::{Engine, Format, Logic, System};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::formulas::{LABELS, formula};
use crate::{evidence, problem};

fn config() -> Config {
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse::<u32>().ok());
    Config {
        cases: setting("MUDECIDE_CASES").unwrap_or(2000),
        rng_seed: RngSeed::Fixed(setting("MUDECIDE_SEED").unwrap_or(2).into()),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_proof_checks_as_a_graph_as_a_tree_and_with_a_control_and_each_cycle_shows_its_pair(
        formula in prop_oneof![formula(4, 1), formula(4, LABELS.len())],
        at in any::<Index>(),
    ) {
        let text = format!("{formula:?} & !{:?}", formula.mutated(at.index(formula.size())));
        let graph = evidence(Engine::Search, &text, Logic::Mu);
        if graph.model().is_none() {
            let page = graph.render(Format::Html, System::Bt);
            prop_assert_eq!(page.matches("back to step").count(), page.matches("cycle: (").count());
        }
        if graph.model().is_none() && crate::steps(&graph) < 100 {
            let tree = graph.unfolded().unwrap();
            prop_assert!(tree.check(&problem(&text)).is_ok());
            prop_assert!(!tree.render(Format::Html, System::Bt).contains("as at step"));
            let controlled = graph.with_control().unwrap();
            prop_assert!(controlled.check(&problem(&text)).is_ok());
            // The tree under the controls meets the paper's condition.
            prop_assert!(controlled.unfolded().unwrap().check(&problem(&text)).is_ok());
        }
    }
}
