//! Damaged compact refutations, and forged ones for satisfiable formulas.

use serde_json::json;

use super::*;

fn refutation(formulas: Value, facts: Value, steps: Value) -> Value {
    json!({
        "format": "mudecide-refutation", "version": 1, "question": "sat",
        "table": {
            "propositions": ["p"], "actions": ["a"], "action_sets": [{"except": []}, {"only": [0]}],
            "variables": ["X"], "root": list(&formulas).len() - 1, "formulas": formulas,
        },
        "witnesses": [[0, [null]]], "colours": [0], "facts": facts, "steps": steps,
    })
}

fn mu(body: usize) -> Value {
    json!({"mu": {"variable": 0, "priority": 0, "body": body}})
}

fn nu(body: usize) -> Value {
    json!({"nu": {"variable": 0, "priority": 1, "body": body}})
}

const LEMMA: &str = "/steps/0/induction/lemmas/0";

/// The refutation of μX.◇X.
fn descent() -> Value {
    let reaches =
        |node, accepting| json!({"reaches": {"colour": 0, "node": node, "accepting": accepting}});
    let answer = json!({
        "facts": [3, 5], "lemma": 0, "case": 0, "descents": [{"to": 0, "from": 0, "accepting": true}],
    });
    refutation(
        json!([{"diamond": [0, 1]}, mu(0)]),
        json!([{"takes": {"diamond": 0, "action": null}}, reaches(1, false), reaches(0, false), {"guard": 0}]),
        json!([{"induction": {"steps": [], "lemmas": [{
            "guard": 6, "threads": [[0, [0]]], "cases": [{"formulas": [1], "painted": [[0, 1]]}],
            "answers": [answer],
        }]}}]),
    )
}

#[test]
fn a_refutation_written_by_hand_is_accepted() {
    assert!(judge(&descent(), &formula("mu X. <>X")).is_ok());
}

#[test]
fn a_missing_answer_is_rejected() {
    let file = with(&descent(), &format!("{LEMMA}/answers"), json!([]));
    assert_rejected(&file, "mu X. <>X", "step 0: lemma 0: case 0: unit propagation does not");
    assert_rejected(
        &with(&json(REFUTATION), "/steps", json!([])),
        ALTERNATION,
        "after the last step",
    );
}

#[test]
fn a_greatest_fixpoint_cannot_be_refuted_by_descent() {
    let forged = with(&descent(), "/table/formulas/1", nu(0));
    let rejected = |place: &str, value, reason| {
        assert_rejected(&with(&forged, &format!("{LEMMA}/{place}"), value), "nu X. <>X", reason);
    };
    rejected("answers/0/descents/0/accepting", json!(true), "no accepting path");
    rejected("answers/0/descents/0/accepting", json!(false), "lemmas 0: no thread");
    rejected("answers/0/descents", json!([]), "lemmas 0: no thread");
    rejected("cases/0/painted", json!([]), "paints nothing with colour 0");
    rejected("threads/0/1", json!([]), "one or more colours");
    assert_rejected(&with(&forged, "/colours/0", json!(1)), "nu X. <>X", "is odd");
    assert_rejected(
        &with(&forged, "/colours/0", json!(2)),
        "nu X. <>X",
        "case 0: unit propagation",
    );
}

#[test]
fn an_answer_must_lead_to_its_case() {
    let rejected = |place: &str, value, reason| {
        assert_rejected(&with(&descent(), &format!("{LEMMA}/{place}"), value), "mu X. <>X", reason);
    };
    rejected("cases/0/formulas", json!([0, 1]), "do not provide formula 0");
    rejected("cases/0/formulas", json!([]), "which it lacks");
    rejected("answers/0/facts", json!([3]), "no safe path");
    rejected("answers/0/facts", json!([5]), "exactly one");
    rejected("answers/0/facts", json!([3, 4]), "not about the transition");
    rejected("answers/0/facts", json!([3, -5]), "asserts no fact");
}

#[test]
fn a_guard_must_be_fresh() {
    let mut twice = descent();
    twice["steps"].as_array_mut().unwrap().extend_from_within(..);
    assert_rejected(&twice, "mu X. <>X", "step 1: lemma 0: another lemma has its guard");
    for literal in [-6, 2, 4] {
        let file = with(&descent(), &format!("{LEMMA}/guard"), json!(literal));
        assert_rejected(&file, "mu X. <>X", "is no guard");
    }
}

#[test]
fn a_cycle_must_be_local_and_dominated_by_a_least_fixpoint() {
    let cycle = |formulas, cycle| refutation(formulas, json!([]), json!([{"cycle": cycle}]));
    assert!(judge(&cycle(json!([mu(0)]), json!([0])), &formula("mu X. X")).is_ok());
    assert_rejected(&cycle(json!([nu(0)]), json!([0])), "nu X. X", "even least priority");
    assert_rejected(&cycle(json!([mu(0)]), json!([])), "mu X. X", "even least priority");
    let boxed = json!([{"box": [0, 1]}, mu(0)]);
    assert_rejected(&cycle(boxed.clone(), json!([1, 0])), "mu X. []X", "passes a modality");
    assert_rejected(&cycle(boxed, json!([1])), "mu X. []X", "is no operand");
    let choice = json!([{"atom": 0}, {"or": [0, 2]}, mu(1)]);
    assert_rejected(&cycle(choice, json!([2, 1])), "mu X. p | X", "is not declared");
}

#[test]
fn a_witness_must_not_bring_boxes_of_its_own() {
    let text = "<>p & [a]!p";
    let file = refutation(
        json!([{"atom": 0}, {"not": 0}, {"diamond": [0, 0]}, {"box": [1, 1]}, {"and": [2, 3]}]),
        json!([{"takes": {"diamond": 2, "action": 0}}, {"next": {"action": 0, "part": 1}}]),
        json!([{"answer": [6, 7]}]),
    );
    assert_rejected(&file, text, "after the last step");
    assert_rejected(&with(&file, "/witnesses/0/1", json!([0])), text, "without a witness");
    assert_rejected(
        &with(&file, "/facts/0/takes/action", json!(null)),
        text,
        "not about the transition",
    );
}

/// Refutes ◇¬p ∧ □p by weakening □p to "next φ". The table has φ, formula 3, from □φ.
fn weakening(weaker: Value) -> Value {
    refutation(
        json!([
            {"atom": 0}, {"not": 0}, {"constant": false}, weaker, {"diamond": [0, 1]},
            {"box": [0, 0]}, {"and": [4, 5]}, {"box": [0, 3]}, {"or": [7, 1]}, {"and": [6, 8]},
        ]),
        json!([
            {"takes": {"diamond": 4, "action": null}}, {"next": {"action": null, "part": 0}},
            {"next": {"action": null, "part": 3}}, {"next": {"action": 0, "part": 3}},
        ]),
        json!([{"weaken": {"from": 12, "to": 13}}, {"answer": [11, 13]}]),
    )
}

#[test]
fn a_weakening_must_lead_from_a_disjunct_to_its_disjunction() {
    let (text, file) = ("<>!p & []p & ([](p | false) | !p)", weakening(json!({"or": [0, 2]})));
    let written = Certificate::from_json(&file.to_string()).unwrap().to_json();
    assert_eq!(json(&written)["steps"], file["steps"]);
    assert_eq!(judge(&file, &formula(text)).err(), None);

    let rejected = |from, to, reason| {
        let step = json!({"from": from, "to": to});
        assert_rejected(&with(&file, "/steps/0/weaken", step), text, reason);
    };
    rejected(13, 12, "step 0: formula 3 does not plainly imply 0");
    rejected(12, 14, "different actions");
    rejected(11, 13, "needs two facts");
    rejected(-12, 13, "needs two facts");
    rejected(12, 15, "no variable 15");
    let conjunction = weakening(json!({"and": [0, 2]}));
    assert_rejected(&conjunction, &text.replace("p | false", "p & false"), "not plainly imply");
}

/// Refutes νX.□X ∧ σX.◇X by a clash, which is right if σ is μ.
fn clashes(second: Value) -> Value {
    refutation(
        json!([{"box": [0, 1]}, nu(0), {"diamond": [0, 3]}, second, {"and": [1, 3]}]),
        json!([]),
        json!([{"clashes": [
            {"formulas": [1, 3], "by": {"left": [1]}},
            {"formulas": [0, 3], "by": {"right": [2]}},
            {"formulas": [0, 2], "by": {"step": 0}},
        ]}]),
    )
}

#[test]
fn a_clash_needs_its_reasons_and_a_least_fixpoint_on_each_cycle() {
    let (text, file) = ("(nu X. []X) & mu X. <>X", clashes(mu(2)));
    assert_eq!(judge(&file, &formula(text)).err(), None);
    assert_rejected(&clashes(nu(2)), &text.replace("mu", "nu"), "neither side has an even");

    let rejected = |pair: usize, by, reason| {
        assert_rejected(&with(&file, &format!("/steps/0/clashes/{pair}/by"), by), text, reason);
    };
    rejected(0, json!("axiom"), "pair 0: its reason does not apply");
    rejected(0, json!({"left": []}), "pair 0: its reason does not apply");
    rejected(1, json!({"left": [2]}), "pair 1: its reason does not apply");
    rejected(2, json!({"step": 1}), "pair 2: its reason does not apply");
    rejected(2, json!({"step": 3}), "out of range");

    let narrow = with(&file, "/table/formulas/0", json!({"box": [1, 1]}));
    assert_rejected(&narrow, &text.replace("[]", "[a]"), "pair 2: its reason does not apply");
}

#[test]
fn a_clause_must_follow_from_those_before() {
    let steps = |steps| refutation(json!([{"atom": 0}]), json!([]), steps);
    assert_rejected(&steps(json!([{"derive": [-1]}])), "p", "step 0: the clause does not follow");
    assert_rejected(
        &steps(json!([{"derive": [1, -1]}, {"derive": []}])),
        "p",
        "step 1: the clause",
    );
    assert_rejected(&steps(json!([{"derive": [0]}])), "p", "there is no variable 0");
    assert_rejected(&steps(json!([{"forget": 0}])), "p", "has not been derived");
}

#[test]
fn a_long_induction_is_accepted() {
    let size = 20_000;
    let mut file = descent();
    let first = file.pointer(LEMMA).unwrap().clone();
    let lemma =
        |n| with(&with(&first, "/guard", json!(6 + n)), "/answers/0/lemma", json!((n + 1) % size));
    let induction = &mut file["steps"][0]["induction"];
    induction["lemmas"] = (0..size).map(lemma).collect();
    let steps = |n| [json!({"derive": [-2, -4, -6 - n]}), json!({"forget": n / 2})];
    induction["steps"] = (0..size).flat_map(steps).collect();
    file["facts"].as_array_mut().unwrap().extend((1..size).map(|n| json!({"guard": n})));
    assert!(judge(&file, &formula("mu X. <>X")).is_ok());
}
