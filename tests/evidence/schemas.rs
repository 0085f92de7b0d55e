//! The steps that use schemas: written by hand, damaged, and forged for satisfiable formulas.

use mudecide::{ReadError, Solver};
use serde_json::json;

use super::*;

fn table(propositions: &[&str], formulas: Value) -> Value {
    json!({
        "propositions": propositions, "actions": ["a"], "variables": ["X"],
        "action_sets": [{"except": []}, {"only": [0]}],
        "root": list(&formulas).len() - 1, "formulas": formulas,
    })
}

fn refutation(table: Value, facts: Value, schemas: Value, steps: Value) -> Value {
    json!({
        "format": "mudecide-refutation", "version": 2, "question": "sat", "table": table,
        "witnesses": [], "colours": [], "facts": facts, "schemas": schemas, "steps": steps,
    })
}

fn fixpoint(priority: u32, body: usize) -> Value {
    let kind = if priority.is_multiple_of(2) { "mu" } else { "nu" };
    json!({kind: {"variable": 0, "priority": priority, "body": body}})
}

const DESCENT: &str = "(nu X. []X) & mu X. <>X";
const SCHEMA: &str = "/schemas/0/table/formulas";

/// Refutes νX.□X ∧ σX.◇X, which is right if σ is μ. The schema is □(m ∧ ⊤) ∧ ◇(¬m ∧ ⊤).
fn simulation(priority: u32) -> Value {
    let schema = json!({
        "table": table(&["m"], json!([
            {"constant": true}, {"atom": 0}, {"not": 0}, {"and": [1, 0]}, {"and": [2, 0]},
            {"box": [0, 3]}, {"diamond": [0, 4]}, fixpoint(1, 5), fixpoint(1, 6), {"and": [7, 8]},
        ])),
        "witnesses": [[0, [null]]], "colours": [],
        "facts": [{"takes": {"diamond": 6, "action": null}}, {"next": {"action": null, "part": 1}}],
        "steps": [{"answer": [11, 12]}],
    });
    let formulas = json!([
        {"box": [0, 1]}, fixpoint(1, 0), {"diamond": [0, 3]}, fixpoint(priority, 2), {"and": [1, 3]},
    ]);
    let steps =
        json!([{"simulation": {"serial": null, "pairs": [{"formulas": [1, 3], "schema": 0}]}}]);
    refutation(table(&[], formulas), json!([]), json!([schema]), steps)
}

#[test]
fn a_simulation_needs_a_least_fixpoint_on_each_cycle() {
    assert_eq!(judge(&simulation(0), &formula(DESCENT)).err(), None);
    assert_rejected(&simulation(1), &DESCENT.replace("mu", "nu"), "neither side has an even");
}

#[test]
fn a_schema_must_be_refuted() {
    let file = with(&simulation(0), "/schemas/0/steps", json!([]));
    assert_rejected(&file, DESCENT, "schema 0: after the last step");
    let file = with(&simulation(0), "/schemas/0/table/actions", json!(["b"]));
    assert_rejected(&file, DESCENT, "schema 0: it has other actions");
    let file = with(&simulation(0), "/steps/0/simulation/pairs/0/schema", json!(1));
    assert_rejected(&file, DESCENT, "there is no schema 1");
}

#[test]
fn a_schema_must_be_a_finite_unfolding_of_its_pair() {
    let rejected = |place: &str, value, text: &str, reason| {
        assert_rejected(&with(&simulation(0), place, value), text, reason);
    };
    let pair = "/steps/0/simulation/pairs/0/formulas";
    rejected(pair, json!([3, 1]), DESCENT, "does not match");
    rejected(pair, json!([0, 3]), DESCENT, "does not match");
    let narrow = DESCENT.replace("[]", "[a]");
    rejected("/table/formulas/0", json!({"box": [1, 1]}), &narrow, "does not match");
    rejected(&format!("{SCHEMA}/3"), json!({"and": [1, 7]}), DESCENT, "has a variable");
}

#[test]
fn a_schema_takes_steps_only_where_dead_ends_are_forbidden() {
    let text = "(nu X. []X) & (mu X. []X) & nu X. <>true & []X";
    let formulas = json!([
        {"box": [0, 1]}, fixpoint(1, 0), {"box": [0, 3]}, fixpoint(0, 2), {"and": [1, 3]},
        {"constant": true}, {"diamond": [0, 5]}, {"box": [0, 9]}, {"and": [6, 7]}, fixpoint(1, 8),
        {"and": [4, 9]},
    ]);
    let schema = json!({
        "table": table(&["m"], json!([
            {"constant": true}, {"atom": 0}, {"not": 0}, {"and": [1, 0]}, {"and": [2, 0]},
            {"box": [0, 3]}, {"box": [0, 4]}, {"diamond": [0, 0]}, {"and": [7, 6]},
            fixpoint(1, 5), fixpoint(1, 8), {"and": [9, 10]},
        ])),
        "witnesses": [[0, [null]]], "colours": [],
        "facts": [
            {"takes": {"diamond": 7, "action": null}},
            {"next": {"action": null, "part": 1}}, {"next": {"action": null, "part": 2}},
        ],
        "steps": [{"answer": [13, 14, 15]}],
    });
    let steps =
        json!([{"simulation": {"serial": 9, "pairs": [{"formulas": [1, 3], "schema": 0}]}}]);
    let file = refutation(table(&[], formulas), json!([]), json!([schema]), steps);
    assert_eq!(judge(&file, &formula(text)).err(), None);

    let rejected = |place: &str, value, text: &str, reason| {
        assert_rejected(&with(&file, place, value), text, reason);
    };
    rejected("/steps/0/simulation/serial", json!(null), text, "a step that may not exist");
    rejected("/steps/0/simulation/serial", json!(1), text, "does not forbid dead ends");
    rejected(&format!("{SCHEMA}/7"), json!({"diamond": [0, 1]}), text, "a step that may not exist");
    let narrow = text.replace("true & []", "true & [a]");
    rejected("/table/formulas/7", json!({"box": [1, 9]}), &narrow, "does not forbid dead ends");
    let optional = text.replace(") & nu", ") | nu");
    rejected("/table/formulas/10", json!({"or": [4, 9]}), &optional, "after the last step");
}

/// A simulation of these two formulas, with a schema that unit propagation refutes.
fn propositional(formulas: Value, pair: [usize; 2], schema: Value) -> Value {
    let schema = json!({
        "table": table(&["m"], schema), "witnesses": [], "colours": [], "facts": [], "steps": [],
    });
    let steps =
        json!([{"simulation": {"serial": null, "pairs": [{"formulas": pair, "schema": 0}]}}]);
    refutation(table(&["p"], formulas), json!([]), json!([schema]), steps)
}

#[test]
fn marks_must_not_make_a_contradiction_of_their_own() {
    let text = "(nu X. X) & !p";
    let forged = |root: Value| {
        let schema = json!([
            {"constant": true}, {"atom": 0}, {"not": 0}, {"and": [1, 0]}, {"and": [2, 3]},
            {"and": [4, 0]}, root,
        ]);
        propositional(json!([fixpoint(1, 0), {"not": 0}, {"and": [0, 1]}]), [0, 1], schema)
    };
    assert_rejected(&forged(json!({"and": [4, 0]})), text, "both signs on one side");
    assert_rejected(&forged(json!({"and": [3, 2]})), text, "mark 0 is a proposition too");
    assert_rejected(&forged(json!({"and": [5, 0]})), text, "has no mark");
    assert_rejected(&forged(json!({"or": [4, 4]})), text, "no conjunction");
}

#[test]
fn marks_must_lead_to_a_pair_after_some_progress() {
    let text = "(nu X. X) & nu X. p & X";
    let formulas =
        json!([fixpoint(1, 0), {"atom": 0}, {"and": [1, 3]}, fixpoint(1, 2), {"and": [0, 3]}]);
    let schema = json!([
        {"constant": true}, {"atom": 0}, {"not": 0}, {"and": [1, 0]}, {"and": [2, 0]},
        {"and": [0, 4]}, {"and": [3, 4]},
    ]);
    let file = propositional(formulas, [0, 3], schema);
    assert_rejected(&file, text, "neither side has an even");
    let file = with(&file, &format!("{SCHEMA}/6"), json!({"and": [3, 5]}));
    let file = with(&file, "/steps/0/simulation/pairs/0/formulas", json!([0, 2]));
    assert_rejected(&file, text, "formulas 0 and 3, which are no pair");
}

const CHAIN: &str = "<>p & [](!p | q) & []!q";

/// Refutes `CHAIN`: ◇p travels to q, and is contradicted there. The solver refutes the schemas.
fn transfer() -> Value {
    let refuted = |text: &str| {
        json(&Solver::new().solve(&Problem::sat(&formula(text))).certificate().unwrap().to_json())
    };
    let schema = |text| {
        let mut file = refuted(text);
        file.as_object_mut()
            .unwrap()
            .retain(|key, _| !["format", "version", "question"].contains(&&**key));
        file
    };
    let mut table = table(
        &["p", "q"],
        json!([
            {"atom": 0}, {"not": 0}, {"atom": 1}, {"not": 1}, {"or": [1, 2]},
            {"diamond": [0, 0]}, {"box": [0, 4]}, {"box": [0, 3]}, {"and": [5, 6]}, {"and": [8, 7]},
        ]),
    );
    (table["actions"], table["action_sets"]) = (json!([]), json!([{"except": []}]));
    refutation(
        table,
        json!([{"renamed": {"formula": 5, "from": 0, "to": 1}}]),
        json!([schema("<>x & ([](!x | y) & []!y)"), schema("<>x & []!x")]),
        json!([
            {"instance": {"schema": 0, "literals": [6, 7, -11]}},
            {"instance": {"schema": 1, "literals": [11, 8]}},
        ]),
    )
}

#[test]
fn an_instance_must_match_its_schema_under_one_substitution() {
    assert_eq!(judge(&transfer(), &formula(CHAIN)).err(), None);
    let rejected = |step: usize, literals, reason| {
        let file = with(&transfer(), &format!("/steps/{step}/instance/literals"), literals);
        assert_rejected(&file, CHAIN, reason);
    };
    rejected(1, json!([6, 8]), "step 1: literal 1: formula");
    rejected(1, json!([11, -11, 8]), "step 1: literal 1: the schema has no further conjunct");
    rejected(1, json!([11]), "step 1: literal 0: formula");
    rejected(1, json!([]), "needs a literal");
    rejected(0, json!([6, 7, 11]), "step 0: literal 2: formula");
    rejected(0, json!([6, 7, -6]), "step 0: literal 2: formula");
    assert_rejected(&with(&transfer(), "/facts/0", json!({"guard": 0})), CHAIN, "about no formula");
}

#[test]
fn the_negation_of_a_fixpoint_has_the_next_priority() {
    let forged = |priority| {
        let schema = json!({
            "table": table(&[], json!([fixpoint(priority, 0)])), "witnesses": [], "colours": [],
            "facts": [], "steps": [{"cycle": [0]}],
        });
        move |literal: i32| {
            let steps = json!([{"instance": {"schema": 0, "literals": [literal]}}]);
            refutation(table(&[], json!([fixpoint(1, 0)])), json!([]), json!([schema]), steps)
        }
    };
    assert_rejected(&forged(0)(1), "nu X. X", "does not match");
    assert_rejected(&forged(1)(1), "nu X. X", "schema 0: step 0");
    assert_rejected(&forged(0)(-1), "nu X. X", "does not match");
}

#[test]
fn only_files_with_schemas_have_version_two() {
    for file in [simulation(0), transfer()] {
        let written = Certificate::from_json(&file.to_string()).unwrap().to_json();
        assert_eq!(json(&written), file);
        let [earlier, later] = [1, 3].map(|version| {
            Certificate::from_json(&with(&file, "/version", json!(version)).to_string())
        });
        assert!(matches!(earlier, Err(ReadError::Malformed(_))));
        assert_eq!(later, Err(ReadError::Version(3)));
    }
    let plain = Solver::new().solve(&Problem::sat(&formula(DESCENT))).certificate().unwrap();
    assert_eq!(json(&plain.to_json())["version"], 1);
}
