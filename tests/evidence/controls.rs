//! Proofs with a control, whole and damaged.

use mudecide::{Place, RejectionKind};
use serde_json::json;

use super::*;

fn controlled() -> Value {
    json(CONTROL)
}

#[test]
fn the_graph_and_the_tree_get_a_control_that_is_accepted() {
    let problem = Problem::valid(&formula(ALTERNATION));
    let [graph, tree] = [PROOF, TREE].map(|file| Certificate::from_json(file).unwrap());
    assert!(graph.with_control().unwrap().check(&problem).is_ok());
    assert!(tree.with_control().unwrap().check(&problem).is_ok());
}

#[test]
fn a_control_in_another_order_or_without_a_pair_is_rejected() {
    let (file, mut damaged) = (controlled(), 0);
    for (n, step) in list(&file["steps"]).iter().enumerate().take(80) {
        let [first, second, rest @ ..] = list(&step["control"]) else { continue };
        let changes = [vec![second, first], vec![second], vec![first, first, second]];
        for front in changes {
            let control = Vec::from_iter(front.into_iter().chain(rest));
            let file = with(&file, &format!("/steps/{n}/control"), json!(control));
            assert_eq!(rejection(&file, ALTERNATION).kind(), RejectionKind::Control, "step {n}");
            damaged += 1;
        }
    }
    assert!(damaged > 10);
}

/// In νX.μY.(X ∧ Y) the cycle through X is sound, and that through Y is not.
#[test]
fn each_leaf_needs_progress_on_its_own_path() {
    let (pair, leaf) = (json!([[0, "1"]]), json!({"discharged": 0}));
    let file = json!({
        "format": "mudecide-control-proof", "version": 1, "question": "valid", "form": "tree",
        "table": {
            "propositions": [], "actions": [], "action_sets": [], "variables": ["X"], "root": 2,
            "formulas": [
                {"and": [2, 1]},
                {"mu": {"variable": 0, "priority": 1, "body": 0}},
                {"nu": {"variable": 0, "priority": 0, "body": 1}},
            ],
        },
        "annotations": [[""], ["1"], ["11"]],
        "steps": [
            {"control": [], "sequent": [[2, 0]], "rule": {"nu": 2}, "premises": [1]},
            {"control": pair, "discharge": 0, "sequent": [[1, 1]], "rule": {"mu": 1}, "premises": [2]},
            {"control": pair, "sequent": [[0, 1]], "rule": {"and": 0}, "premises": [3, leaf]},
            {"control": pair, "sequent": [[2, 1]], "rule": {"nu": 2}, "premises": [4]},
            {"control": [[0, "1"], [0, "11"]], "sequent": [[1, 2]], "premises": [leaf],
             "rule": {"compress": {"priority": 0, "string": "1", "bit": "1"}}},
        ],
    });
    let rejection = rejection(&file, "nu X. mu Y. X & Y");
    assert_eq!(
        (rejection.kind(), rejection.places()),
        (RejectionKind::Cycle, &[Place::Step(2)][..])
    );
}

#[test]
fn only_this_format_has_controls() {
    let plain = with(&controlled(), "/format", json!("mudecide-proof"));
    assert_rejected(&plain, ALTERNATION, "step 0: the steps have a control just in");
    let bare = with(&json(TREE), "/format", json!("mudecide-control-proof"));
    assert_rejected(&bare, ALTERNATION, "step 0: the steps have a control just in");
    assert_rejected(&with(&controlled(), "/form", json!("graph")), ALTERNATION, "must be a tree");
}
