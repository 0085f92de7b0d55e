//! The random formulas with known answers in `fixtures/random/`.

use std::path::Path;

use mudecide::{Engine, Logic};

use crate::evidence;

const SETS: [(&str, Logic); 6] = [
    ("guarded", Logic::Mu),
    ("unguarded", Logic::Mu),
    ("labelled", Logic::Mu),
    ("pdl", Logic::Mu),
    ("ctl", Logic::Ctl),
    ("ltmu", Logic::Ltmu),
];

fn assert_answers(engine: Engine, longest: usize) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/random");
    for (name, logic) in SETS {
        let table = std::fs::read_to_string(folder.join(format!("{name}.tsv"))).unwrap();
        let rows = table.lines().map(|row| row.split_once('\t').unwrap());
        for (answer, text) in rows.filter(|row| row.1.len() <= longest) {
            let has_model = evidence(engine, text, logic).model().is_some();
            assert_eq!(has_model, answer == "SATISFIABLE", "{text}");
        }
    }
}

#[test]
fn the_search_gives_a_proof_of_each_unsatisfiable_formula() {
    assert_answers(Engine::Search, usize::MAX);
}

#[test]
fn the_rules_engine_decides_the_shorter_formulas() {
    assert_answers(Engine::Rules, 130);
}
