//! Damaged BT proofs, and the tree form.

use mudecide::UnfoldError;
use serde_json::json;

use super::*;

/// A proof in which each step is a sequent, a rule and the premises.
fn proof(formulas: Value, annotations: Value, steps: Value) -> Value {
    let step = |step: &Value| json!({"sequent": step[0], "rule": step[1], "premises": step[2]});
    json!({
        "format": "mudecide-proof", "version": 1, "question": "valid", "form": "graph",
        "table": {
            "propositions": ["p"], "actions": ["a"], "action_sets": [{"except": []}, {"only": [0]}],
            "variables": ["X"], "root": list(&formulas).len() - 1, "formulas": formulas,
        },
        "annotations": annotations, "steps": Vec::from_iter(list(&steps).iter().map(step)),
    })
}

fn box_rule(principal: usize) -> Value {
    json!({"box": {"principal": principal, "actions": [[null, 0]]}})
}

fn compress(string: &str, bit: &str) -> Value {
    json!({"compress": {"priority": 0, "string": string, "bit": bit}})
}

/// The proof of νX.□X.
fn always() -> Value {
    proof(
        json!([{"box": [0, 1]}, {"nu": {"variable": 0, "priority": 0, "body": 0}}]),
        json!([[""], ["1"], ["11"]]),
        json!([
            [[[1, 0]], {"nu": 1}, [1]],
            [[[0, 1]], box_rule(0), [2]],
            [[[1, 1]], {"nu": 1}, [3]],
            [[[0, 2]], compress("1", "1"), [1]],
        ]),
    )
}

/// The numbers of the steps that apply a rule.
fn steps_with(file: &Value, rule: &str) -> Vec<usize> {
    let steps = list(&file["steps"]);
    let found: Vec<_> =
        (0..steps.len()).filter(|&n| steps[n]["rule"].get(rule).is_some()).collect();
    assert!(!found.is_empty(), "no step applies {rule}");
    found
}

#[test]
fn a_proof_written_by_hand_is_accepted() {
    assert!(judge(&always(), &formula("nu X. []X")).is_ok());
}

/// A derivation of μX.□X.
pub fn stalling() -> Value {
    proof(
        json!([{"box": [0, 1]}, {"mu": {"variable": 0, "priority": 1, "body": 0}}]),
        json!([[]]),
        json!([[[[1, 0]], {"mu": 1}, [1]], [[[0, 0]], box_rule(0), [0]]]),
    )
}

#[test]
fn a_locally_correct_cycle_without_progress_is_rejected() {
    assert_rejected(&stalling(), "mu X. []X", "steps 0, 1: no pair");
}

#[test]
fn a_stalling_cycle_inside_a_progressing_component_is_rejected() {
    let file = proof(
        json!([
            {"and": [2, 1]},
            {"mu": {"variable": 0, "priority": 1, "body": 0}},
            {"nu": {"variable": 0, "priority": 0, "body": 1}},
        ]),
        json!([[""], ["1"], ["11"]]),
        json!([
            [[[2, 0]], {"nu": 2}, [1]],
            [[[1, 1]], {"mu": 1}, [2]],
            [[[0, 1]], {"and": 0}, [3, 1]],
            [[[2, 1]], {"nu": 2}, [4]],
            [[[1, 2]], compress("1", "1"), [1]],
        ]),
    );
    assert_rejected(&file, "nu X. mu Y. X & Y", "steps 1, 2: no pair");
}

#[test]
fn every_changed_annotation_is_rejected() {
    let (file, formula) = (json(PROOF), formula(ALTERNATION));
    let count = list(&file["annotations"]).len() as u64;
    for (pointer, value) in places(&file) {
        let changed = match (&pointer.split('/').collect::<Vec<_>>()[1..], value) {
            (["annotations", _, _], Value::String(bits)) => json!(format!("{bits}1")),
            (["steps", _, "sequent", "0", "1"], _) => json!((value.as_u64().unwrap() + 1) % count),
            _ => continue,
        };
        assert!(judge(&with(&file, &pointer, changed), &formula).is_err(), "{pointer}");
    }
}

#[test]
fn a_dropped_premise_is_rejected() {
    let file = json(PROOF);
    let n = steps_with(&file, "and")[0];
    let (pointer, first) = (format!("/steps/{n}/premises"), &file["steps"][n]["premises"][0]);
    let reason = format!("step {n}: its rule has 2 premise(s), not 1");
    assert_rejected(&with(&file, &pointer, json!([first])), ALTERNATION, &reason);
    let reason = format!("step {n}: its premise, step {first}, ");
    assert_rejected(&with(&file, &pointer, json!([first, first])), ALTERNATION, &reason);
}

#[test]
fn rules_must_come_in_their_order() {
    let file = json(PROOF);
    for (rule, reason) in [("resolve", "Resolve"), ("compress", "Compress")] {
        let n = steps_with(&file, rule)[0];
        let other = json!({"or": file["steps"][n]["sequent"][0][0]});
        let file = with(&file, &format!("/steps/{n}/rule"), other);
        assert_rejected(&file, ALTERNATION, &format!("step {n}: {reason} must come first"));
    }
}

#[test]
fn compress_has_side_conditions() {
    for (string, bit) in [("", "1"), ("1", "0"), ("101", "1")] {
        let file = with(&always(), "/steps/3/rule", compress(string, bit));
        assert_rejected(&file, "nu X. []X", "step 3: the side condition");
    }
}

#[test]
fn the_box_rule_must_serve_every_action() {
    let file = proof(
        json!([{"atom": 0}, {"not": 0}, {"box": [0, 0]}, {"diamond": [1, 1]}, {"or": [2, 3]}]),
        json!([[]]),
        json!([
            [[[4, 0]], {"or": 4}, [1]],
            [[[2, 0], [3, 0]], box_rule(2), [2]],
            [[[0, 0], [1, 0]], {"ax1": 0}, []],
        ]),
    );
    assert_rejected(&file, "[]p | <a>!p", "step 1: its premise, step 2, must not have formula 1");
    let only_a = with(&file, "/steps/1/rule/box/actions", json!([[0]]));
    assert_rejected(&only_a, "[]p | <a>!p", "step 1: R□ must list");
    let valid = with(&only_a, "/table/formulas/2/box/0", json!(1));
    assert!(judge(&valid, &formula("[a]p | <a>!p")).is_ok());
}

#[test]
fn a_proof_must_start_from_the_formula() {
    let file = with(&always(), "/steps/0/sequent", json!([[1, 1]]));
    assert_rejected(&file, "nu X. []X", "step 0: its sequent must be the root");
}

#[test]
fn the_graph_unfolds_to_the_tree() {
    let [graph, tree, model] =
        [PROOF, TREE, MODEL].map(|file| Certificate::from_json(file).unwrap());
    assert_eq!(graph.unfolded().unwrap(), tree);
    assert_eq!(tree.unfolded().unwrap(), tree);
    assert_eq!(model.unfolded(), Err(UnfoldError::NotAProof));
}

#[test]
fn a_companion_is_never_a_compress_step() {
    let mut file = always();
    let steps = file["steps"].as_array_mut().unwrap();
    steps.extend_from_within(1..3);
    (steps[3]["premises"], steps[4]["premises"], steps[5]["premises"]) =
        (json!([4]), json!([5]), json!([3]));
    let tree = Certificate::from_json(&file.to_string()).unwrap().unfolded().unwrap();
    let tree = json(&tree.to_json());
    assert!(judge(&tree, &formula("nu X. []X")).is_ok());
    assert_eq!((&tree["form"], &tree["steps"][4]["discharge"]), (&json!("tree"), &json!(0)));
}

#[test]
fn every_wrong_companion_is_rejected() {
    let (file, formula) = (json(TREE), formula(ALTERNATION));
    let mut leaves = places(&file);
    leaves.retain(|(pointer, _)| pointer.ends_with("/discharged"));
    assert!(leaves.iter().any(|leaf| leaf.1 != leaves[0].1));
    for (pointer, token) in leaves.iter().take(8) {
        for other in (0..8).map(Value::from).filter(|other| other != *token) {
            let rejection = judge(&with(&file, pointer, other), &formula).unwrap_err();
            assert!(rejection.starts_with("step "), "{rejection}");
        }
    }
}

#[test]
fn a_tree_shares_no_steps_and_a_graph_has_no_tokens() {
    assert_rejected(&with(&json(PROOF), "/form", json!("tree")), ALTERNATION, "in a tree");
    assert_rejected(&with(&json(TREE), "/form", json!("graph")), ALTERNATION, "only the tree form");
}
