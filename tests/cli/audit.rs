//! `mudecide audit`.

use serde_json::json;

use crate::shell::{Shell, pigeons};

#[test]
fn a_clean_file_gets_one_word() {
    let ran = Shell::new().run("audit --verify --logic ltl -e 'G (req -> F ack) & G F req'");
    assert_eq!((&*ran.exits(0).out, &*ran.err), ("CLEAN\n", ""));
}

#[test]
fn findings_come_as_json() {
    let lines = "G (req -> F ack)\nG !ack\np | !p\n";
    let ran =
        Shell::new().pipe(lines, "audit - --conjoin --logic ltl --json --verify --show --stats");
    let audit = ran.exits(1).json();
    assert_eq!((&audit["answer"], &audit["verified"]), (&json!("FINDINGS"), &json!(true)));
    let [valid, vacuous] = &audit["findings"].as_array().unwrap()[..] else { panic!("{audit}") };
    assert_eq!((&valid["kind"], &valid["line"]), (&json!("valid"), &json!(3)));
    assert_eq!(vacuous["part"], json!({"line": 1, "column": 11, "text": "F ack"}));
    assert_eq!(vacuous["causes"], json!([{"line": 2, "name": null, "text": "G !ack"}]));
    assert!(audit["examples"][0]["model"].is_null() && audit["examples"][1]["model"].is_object());
    assert!(audit["stats"]["counts"]["questions"].as_u64() > Some(0));
}

#[test]
fn at_a_limit_the_rest_is_named() {
    let shell = Shell::new();
    shell.write("hard.mu", format!("let hard = {};\nhard & r", pigeons()));
    shell.write("both.mu", format!("let hard = {};\nhard &\n(q | !q)", pigeons()));
    let ran = shell.run("audit hard.mu --timeout 1");
    ran.answers("UNKNOWN", 3).tells("the audit is not complete: the time limit was reached");

    // A busy machine may need longer to get as far as the easy finding.
    let mut runs = [1, 4, 16, 64]
        .into_iter()
        .map(|time| shell.run(&format!("audit both.mu --json --timeout {time}")));
    let audit = runs.find(|ran| ran.status != Some(3)).unwrap().exits(1).json();
    assert_eq!((&audit["limit"], &audit["findings"][0]["line"]), (&json!("time"), &json!(3)));
    assert_eq!(audit["unexamined"][0]["name"], "hard");
}

#[test]
fn bad_input_is_refused() {
    let shell = Shell::new();
    shell.run("audit").refuses("`audit` takes 1 formula, not 0");
    shell.run("audit -e 'p &'").refuses("error");
}
