//! What an audit says of particular specifications.

use mudecide::{Audit, AuditOptions, AuditVerdict, Conjuncts, Control, Finding, Limit};
use mudecide::{Solver, Source};

fn requirements(name: &str, text: &str) -> Conjuncts {
    Source::new(name, text).read(None).unwrap_or_else(|error| panic!("{error}")).entries()[0]
        .conjuncts()
}

fn audit(name: &str, text: &str) -> Audit {
    let options = AuditOptions::new().verify(true);
    let audit = Solver::new().audit_with(&requirements(name, text), options, |_| ());
    assert_eq!(audit.limit(), None, "{text}: {:?}", audit.internal_error());
    audit
}

#[track_caller]
fn says(name: &str, text: &str, messages: &[&str]) {
    assert_eq!(Vec::from_iter(audit(name, text).findings().iter().map(Finding::message)), messages);
}

#[test]
fn each_sentence_fits_its_place() {
    let never = "the trigger `req` never happens, so `F ack` makes no difference";
    says("a.ltl", "G (req -> F ack) & G !ack", &[never]);
    says("a.ltlf", "G (req -> F ack) & G !ack", &[never]);
    says(
        "a.ltl",
        "(req -> F ack) & G !ack",
        &[&never.replace("never happens", "is false at the start")],
    );
    says("a.ctl", "AG (req -> AF ack) & AG !ack", &[&never.replace("F ack", "AF ack")]);
    says("a.ltl", "G (req -> O ack) & G !ack", &[&never.replace("F ack", "O ack")]);
    says("a.ltl", "G (req -> F[1:3] ack) & G !ack", &[&never.replace("F ack", "F[1:3] ack")]);
    says(
        "a.mcf",
        "[true*.req](<true*.ack>true) && [true*.ack]false",
        &["the steps of `[true*.req]` never happen, so `<true*.ack>true` makes no difference"],
    );
    says("a.ltl", "G (p | q) & G !q", &["the alternative `q` is never needed"]);
    says(
        "a.ltl",
        "G (p & q -> r) & G q",
        &["the condition `q` makes no difference: the requirement holds without it"],
    );
    says(
        "a.ltl",
        "G (req -> F ack) & G req",
        &["the trigger `req` is always true, so it makes no difference"],
    );
    // The trigger may well happen here.
    let same = "makes no difference: `false` in its place would mean the same";
    says("a.ltl", "F (req -> ack) & G !ack", &[&format!("`ack` {same}")]);
    says("a.ltl", "G (alarm <-> smoke | heat) & G !heat", &[&format!("`heat` {same}")]);
    says(
        "a.ltl",
        "G p & F G q & G F !q",
        &["this requirement cannot hold together with another one"],
    );
    says("a.ltl", "let a = G p; let b = X p; a & b", &["`b` follows from `a`"]);
    says(
        "a.mu",
        "(mu X. <a>X) & [a]true",
        &["this requirement can never hold", "this requirement is always true, so it says nothing"],
    );
}

#[test]
fn sound_specifications_are_clean() {
    for (name, text) in [
        ("a.ltl", "G (req -> F ack) & (!ack W req) & G !(ack & err) & G (err -> X !req)"),
        ("a.ltl", "G (req1 | !req2 -> F ack) & G F req1"),
        ("a.ltl", "var s: {idle, busy}; s = idle & G (s = busy -> F s = idle)"),
        ("a.mcf", "[true*]<true>true && [true*.a.(!b)*.c]false"),
        ("a.ltmu", "nu X. p & ()()X"),
    ] {
        let audit = audit(name, text);
        assert_eq!((audit.verdict(), &*audit.to_string()), (AuditVerdict::Clean, ""));
    }
}

#[test]
fn consequences_are_left_out_and_independent_findings_are_not() {
    let reported =
        |text| Vec::from_iter(audit("a.ltl", text).findings().iter().map(Finding::requirement));
    assert_eq!(reported("G (a -> F b) & G (b -> F c) & G (c -> F d) & G !d"), [2]);
    assert_eq!(reported("G (a -> F c) & G (b -> F c) & G !c"), [0, 1]);
    assert_eq!(reported("G (a | c | b) & G (!a & !b)"), [0, 0]);
    assert_eq!(reported("G (a | a)"), [0]);
    assert_eq!(reported("G a & F !a & G b & X !b & G c & c"), [0, 2, 5]);
}

#[test]
fn a_name_is_looked_into_only_where_it_has_one_use() {
    let busy = "let busy = read | write; G !write & G (busy -> X lock)";
    says("a.ltl", busy, &[]);
    let idle = "let busy = read | write; G !write & G F busy";
    says("a.ltl", idle, &["the alternative `write` is never needed"]);
    says("a.ltl", &format!("{idle} & G (lock -> busy)"), &[]);
    // Changing `a` for its own sake must not change `b`.
    says("a.ltl", "let a = p U q; let b = G (r | X !a); a & b", &[]);
}

#[test]
fn a_finding_shows_its_requirement_and_no_control_character() {
    let text = "let quiet = G !ack;\nlet answer = G (req # \u{1b}[2J\n  -> F ack);\nanswer & quiet";
    let expected = "\
warning[vacuous]: the trigger `req` never happens, so `F ack` makes no difference
  ┌─ a.ltl:3:6
  │
3 │   -> F ack);
  │      ^^^^^ in `answer`
  │
  = in line 2: answer = G (req # \u{fffd}[2J -> F ack)
  = because of line 1: quiet = G !ack
";
    assert_eq!(audit("a.ltl", text).to_string(), expected);
}

#[test]
fn an_example_has_the_trigger_happen() {
    let all = requirements("a.ltl", "G (req -> X ack) & G (err -> F halt) & G !halt & p & !p");
    let audit = Solver::new().audit_with(&all, AuditOptions::new().examples(true), |_| ());
    let [request, error, _] = audit.examples() else { panic!("{audit}") };
    let model = request.model.as_ref().unwrap();
    assert!((0..model.state_count()).any(|state| model.propositions(state).any(|p| p == "req")));
    assert_eq!((error.requirement, &error.model), (1, &None));
}

#[test]
fn at_any_limit_what_was_found_stands_and_the_rest_is_named() {
    let all = requirements("a.ltl", "G (req -> F ack) & G !ack & (p | !p) & X !ack & q & !q & F r");
    let mut steps = 0;
    let whole = Solver::new().audit_with(&all, AuditOptions::new(), |_| steps += 1);
    assert_eq!(whole.findings().len(), 4);
    let mut seen = Vec::new();
    for allowed in 0..steps {
        let (control, mut step) = (Control::new(), 0..);
        let cancel = |_: &Audit| {
            if step.next() == Some(allowed) {
                control.cancel();
            }
        };
        let audit =
            Solver::new().control(control.clone()).audit_with(&all, AuditOptions::new(), cancel);
        let reported =
            |audit: &Audit, at| audit.findings().iter().any(|one| one.requirement() == at);
        for at in 0..all.parts().len() {
            assert!(reported(&whole, at) || !reported(&audit, at));
            assert!(
                !reported(&whole, at) || reported(&audit, at) || audit.unexamined().contains(&at)
            );
        }
        assert_eq!(audit.to_string().contains("Not examined"), !audit.unexamined().is_empty());
        assert!(audit.unexamined().is_empty() || audit.limit() == Some(Limit::Cancelled));
        seen.push(audit.verdict());
    }
    seen.dedup();
    assert_eq!(seen, [AuditVerdict::Unknown(Limit::Cancelled), AuditVerdict::Findings]);
}

#[test]
fn a_deep_requirement_needs_no_deep_stack() {
    let text = format!("{}p & q", "!!".repeat(100_000));
    assert_eq!(Solver::new().audit(&requirements("a.mu", &text)).verdict(), AuditVerdict::Clean);
}
