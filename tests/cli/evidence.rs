//! Writing evidence, checking it and showing it.

use crate::shell::Shell;

#[test]
fn whatever_is_written_is_accepted() {
    let shell = Shell::new();
    for (question, operands, options) in [
        ("sat", "examples/request.mu", &["--model", "--certificate"][..]),
        ("sat", "examples/mutex.ctl", &["--model"]),
        ("sat", "examples/lift.mu", &["--proof", "--certificate"]),
        ("valid", "examples/fairness.ltl", &["--model"]),
        ("valid", "examples/induction.mu", &["--proof", "--proof-form tree --proof"]),
        ("entails", "-e [a*]p -e [a][a]p", &["--proof", "--certificate"]),
        ("equiv", "-e [a*]p -e [a][a]p", &["--model"]),
    ] {
        for option in options {
            let ran = shell.run(&format!("{question} {operands} --verify {option} out.json"));
            assert_eq!(ran.err, "");
            shell.run(&format!("check out.json {operands}")).answers("ACCEPTED", 0);
            let checked = shell.run(&format!("check --json out.json {operands}")).json();
            assert_eq!(checked["verdict"], ran.out.trim());
            std::fs::remove_file(shell.path("out.json")).unwrap();
        }
    }
}

#[test]
fn wrong_and_damaged_evidence_is_rejected() {
    let shell = Shell::new();
    shell.run("valid examples/induction.mu --proof proof.json").exits(0);
    shell.run("sat -e p --model model.json").exits(0);
    let proof = shell.read("proof.json");
    shell.write("torn.json", &proof.as_bytes()[..proof.len() / 2]).write("noise.json", [0xff, 0]);

    shell.run("check model.json -e !p").answers("REJECTED", 1);
    for file in ["proof.json", "torn.json", "noise.json"] {
        let ran = shell.run(&format!("check {file} examples/request.mu"));
        assert!(ran.answers("REJECTED", 1).out.lines().count() > 1);
    }
    shell.run("show torn.json").refuses("torn.json");
    shell.run("check missing.json -e p").refuses("missing.json");
    shell.run("check model.json -e p -e q").refuses("1 formula");
    shell.pipe(&proof, "check - examples/induction.mu").answers("ACCEPTED", 0);
}

#[test]
fn the_extension_chooses_the_format() {
    let shell = Shell::new();
    for (file, mark) in [("m.dot", "digraph"), ("m.AUT", "des ("), ("m.html", "<html")] {
        shell.run(&format!("sat examples/request.mu --model {file}")).exits(0);
        assert!(shell.read(file).contains(mark) && shell.read(file).contains("grant"), "{file}");
    }
    shell.run("valid examples/induction.mu --proof p.aut").refuses("models");
}

#[test]
fn show_renders_every_kind_of_evidence() {
    let shell = Shell::new();
    shell.run("valid examples/induction.mu --proof p.json --certificate c.json").exits(0);
    shell.run("sat examples/request.mu --model m.json").exits(0);
    for file in ["p.json", "c.json", "m.json"] {
        for (format, mark) in [("latex", "\\begin"), ("dot", "digraph"), ("html", "<html")] {
            shell.run(&format!("show {file} --format {format}")).exits(0).prints(mark);
        }
    }
    assert_ne!(shell.run("show p.json").out, shell.run("show p.json --system nw").out);
    shell.run("show p.json -o p.tex").exits(0);
    assert!(shell.read("p.tex").contains("ebproof"));
    let shown = shell.run("valid examples/induction.mu --show").out;
    assert_eq!(shown, format!("VALID\n{}", shell.run("show p.json").out));
}

#[test]
fn evidence_that_the_answer_lacks_is_explained() {
    let shell = Shell::new();
    shell.run("valid -e 'p | !p' --model m.json").answers("VALID", 0).tells("no model");
    shell.run("valid -e p --proof p.json").answers("INVALID", 1).tells("no proof");
    assert!(!shell.path("m.json").exists() && !shell.path("p.json").exists());
}

#[test]
fn no_file_is_overwritten_by_mistake() {
    let shell = Shell::new();
    shell.write("spec.mu", "p");
    shell.run("sat spec.mu --model ./spec.mu").refuses("also an input");
    shell.run("sat spec.mu --model nowhere/m.json").refuses("does not exist");
    shell.run("sat spec.mu --model examples").refuses("folder");
    shell.run("sat spec.mu --proof e.json --certificate e.json").refuses("two options");
    assert_eq!(shell.read("spec.mu"), "p");
}

#[test]
fn check_can_insist_on_an_answer() {
    let shell = Shell::new();
    shell.run("valid -e p --certificate c.json").exits(1);
    shell.run("check c.json -e p --expect invalid").answers("ACCEPTED", 0);
    for other in ["valid", "satisfiable", "unsatisfiable"] {
        let ran = shell.run(&format!("check c.json -e p --expect {other}"));
        ran.answers("REJECTED", 1).prints("was expected").prints("not valid, by a countermodel");
    }
    shell.run("check c.json -e true --expect invalid").answers("REJECTED", 1);
}

#[test]
fn labels_of_a_model_are_read_as_those_of_a_formula() {
    let shell = Shell::new();
    let next = r#"[["send(d1, 3)",0],["b|a",0],["go on",0],["x(1,2)",0]]"#;
    shell.write(
        "m.json",
        format!(r#"{{"format":"mudecide-model","version":1,"states":[{{"next":{next}}}]}}"#),
    );
    let check = |formula: String| shell.run(&format!("check m.json --logic mcf -e '{formula}'"));
    for label in ["send(d1, 3)", "send(d1,3)", "b|a", "a|b", "\"go on\"", "\"x(1, 2)\""] {
        check(format!("[true*.{label}]false")).answers("REJECTED", 1);
        check(format!("<{label}>true")).answers("ACCEPTED", 0);
    }
    check("[a + b + goon + send(d1)]false".into()).answers("ACCEPTED", 0);
    // Two spellings in quotes are two actions, also in the models that the solver makes.
    shell.run("sat --verify -e '<\"b|a\">true & [\"a|b\"]false'").answers("SATISFIABLE", 0);
}

#[test]
fn evidence_in_the_json_answer_is_that_of_the_file() {
    let shell = Shell::new();
    let ran = shell.run(r#"sat -e '<"a \" \\">"b c"' --json --show --stats --model m.json"#);
    let file: serde_json::Value = serde_json::from_str(&shell.read("m.json")).unwrap();
    assert_eq!((ran.out.lines().count(), &ran.json()["evidence"]), (1, &file));
}

#[cfg(unix)]
#[test]
fn what_is_no_plain_file_is_written_in_place() {
    let shell = Shell::new();
    for (line, added) in [
        ("sat -e p --model /dev/stdout >> log", &["mudecide-model", "SATISFIABLE"][..]),
        ("sat -e p --model /dev/stderr 2>> log", &["mudecide-model"]),
        ("sat -e p --model /dev/fd/3 3>> log", &["mudecide-model"]),
        ("batch examples -o /dev/stdout --csv /dev/stdout >> log", &["\"answer\"", "file,index"]),
    ] {
        shell.write("log", "earlier\n").script(&format!("\"$mudecide\" {line}")).exits(0);
        let log = shell.read("log");
        assert!(
            log.starts_with("earlier\n") && added.iter().all(|part| log.contains(part)),
            "{log}"
        );
    }
    shell.script("\"$mudecide\" sat -e p --model /dev/stdout > log").exits(0);
    assert_eq!(shell.read("log"), shell.run("sat -e p --model /dev/stdout").out);

    shell.script("ln -s new.json link.json && \"$mudecide\" sat -e p --model link.json").exits(0);
    assert!(shell.path("link.json").is_symlink() && shell.read("new.json").contains("states"));
}
