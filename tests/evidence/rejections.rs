//! A rejection has a kind and a place.

use mudecide::{Logic, Place, RejectionKind};
use serde_json::json;

use super::*;

#[track_caller]
fn assert_fault(file: &Value, text: &str, kind: RejectionKind, places: &[Place]) {
    let rejection = rejection(file, text);
    assert_eq!((rejection.kind(), rejection.places()), (kind, places), "{rejection}");
    let prefix = String::from_iter(places.iter().map(|place| format!("{place}: ")));
    assert_eq!(rejection.to_string(), prefix + rejection.reason());
}

#[test]
fn of_models() {
    assert_fault(&json(MODEL), "false", RejectionKind::Truth, &[Place::State(0)]);
    let model = Certificate::from_json(MODEL).unwrap();
    let word = Problem::sat(&Formula::parse("true", Logic::Ltl).unwrap());
    let rejection = model.check(&word).unwrap_err();
    assert_eq!(rejection.kind(), RejectionKind::Structure);
    assert_eq!(rejection.places(), [Place::State(0)]);
    let other = model.check(&Problem::valid(&formula("false"))).unwrap_err();
    assert_eq!((other.kind(), other.places()), (RejectionKind::Question, &[][..]));
}

#[test]
fn of_proofs() {
    let file = json(PROOF);
    assert_fault(&file, "true", RejectionKind::Formula, &[]);
    let start = with(&file, "/steps/0/sequent/0/0", json!(0));
    assert_fault(&start, ALTERNATION, RejectionKind::Conclusion, &[Place::Step(0)]);
    let rule = with(&file, "/steps/0/premises/0", json!(0));
    assert_fault(&rule, ALTERNATION, RejectionKind::Inference, &[Place::Step(0)]);
    let cycle = [Place::Steps(vec![0, 1])];
    assert_fault(&proofs::stalling(), "mu X. []X", RejectionKind::Cycle, &cycle);
}

#[test]
fn of_refutations() {
    let file = json(REFUTATION);
    assert_fault(&with(&file, "/steps", json!([])), ALTERNATION, RejectionKind::Conclusion, &[]);
    let n = list(&file["steps"]).iter().position(|step| step.get("induction").is_some()).unwrap();
    let guard = with(&file, &format!("/steps/{n}/induction/lemmas/0/guard"), json!(1));
    let places = [Place::Step(n), Place::Lemma(0)];
    assert_fault(&guard, ALTERNATION, RejectionKind::Inference, &places);
}
