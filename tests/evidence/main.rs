//! Evidence and its checker, through the public API and the JSON files.

mod controls;
mod files;
mod models;
mod mutations;
mod proofs;
mod refutations;
mod rejections;
mod schemas;

use mudecide::{Certificate, Claim, Formula, Problem, Rejection};
use serde_json::Value;

const MODEL_FORMULA: &str = include_str!("../../fixtures/evidence/model.mu");
const MODEL: &str = include_str!("../../fixtures/evidence/model.json");
const ALTERNATION: &str = include_str!("../../fixtures/evidence/alternation.mu");
const PROOF: &str = include_str!("../../fixtures/evidence/proof.json");
const TREE: &str = include_str!("../../fixtures/evidence/tree.json");
const CONTROL: &str = include_str!("../../fixtures/evidence/control.json");
const REFUTATION: &str = include_str!("../../fixtures/evidence/refutation.json");
const CUTS_FORMULA: &str = include_str!("../../fixtures/evidence/cuts.mu");
const CUTS: &str = include_str!("../../fixtures/evidence/cuts.json");
const SIMULATION_FORMULA: &str = include_str!("../../fixtures/evidence/simulation.mu");
const SIMULATION: &str = include_str!("../../fixtures/evidence/simulation.json");
const TRANSFER_FORMULA: &str = include_str!("../../fixtures/evidence/transfer.mu");
const TRANSFER: &str = include_str!("../../fixtures/evidence/transfer.json");

fn formula(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Reads a file and checks it against a formula, for the question that the file names.
fn judge(file: &Value, formula: &Formula) -> Result<Claim, String> {
    let certificate = Certificate::from_json(&file.to_string()).map_err(|e| e.to_string())?;
    let problem = Problem::new(certificate.question(), &[formula]).map_err(|e| e.to_string())?;
    certificate.check(&problem).map_err(|rejection| rejection.to_string())
}

/// Why a well-formed file is not accepted.
#[track_caller]
fn rejection(file: &Value, text: &str) -> Rejection {
    let certificate = Certificate::from_json(&file.to_string()).unwrap();
    let problem = Problem::new(certificate.question(), &[&formula(text)]).unwrap();
    certificate.check(&problem).unwrap_err()
}

#[track_caller]
fn assert_rejected(file: &Value, text: &str, reason: &str) {
    let rejection = judge(file, &formula(text)).expect_err("the file is accepted");
    assert!(rejection.contains(reason), "expected {reason:?} in {rejection:?}");
}

/// A copy of a file with the value at a JSON pointer replaced.
#[track_caller]
fn with(file: &Value, pointer: &str, value: Value) -> Value {
    let mut file = file.clone();
    *file.pointer_mut(pointer).expect("the file has this place") = value;
    file
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The pointer and the value of everything inside a JSON value.
fn places(value: &Value) -> Vec<(String, &Value)> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items.iter().zip(0..).map(|(v, n)| (format!("/{n}"), v)).collect(),
        Value::Object(fields) => fields.iter().map(|(key, v)| (format!("/{key}"), v)).collect(),
        _ => Vec::new(),
    };
    let mut all = children.clone();
    for (prefix, child) in children {
        all.extend(places(child).into_iter().map(|(rest, v)| (format!("{prefix}{rest}"), v)));
    }
    all
}
