//! `holds`, and the Aldebaran files that it reads and writes.

use serde_json::json;

use crate::shell::Shell;

const MACHINE: &str = "des (5,4,9)\n(5,coin,7)\n(7,\"<tea>\",5)\n(7,kick,8)\n(8,kick,8)\n";

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("m.aut", MACHINE);
    shell
}

#[test]
fn the_answer_is_the_first_line_and_the_status() {
    let shell = shell();
    shell.run("holds m.aut -e '[true*]<true>true'").answers("HOLDS", 0);
    shell.run("holds m.aut --logic ltl -e 'G F coin'").answers("FAILS", 1);
    shell.pipe(MACHINE, "holds - -e '<coin>true'").answers("HOLDS", 0);
    shell.pipe("[coin]false", "holds m.aut -").answers("FAILS", 1);
    shell
        .run("holds m.aut -e '[true*.kik]false'")
        .answers("HOLDS", 0)
        .tells("did you mean `kick`?");
    shell.run("sat examples/mutex.ctl --model m.json").exits(0);
    shell.run("holds m.json examples/mutex.ctl").answers("HOLDS", 0);
}

#[test]
fn a_counterexample_is_shown_and_written() {
    let (shell, fair) = (shell(), "-e '[true*] mu X. [!coin]X'");
    let ran = shell.run(&format!("holds m.aut {fair} --show"));
    ran.answers("FAILS", 1)
        .prints("A path of 2 steps to a loop of 1 step")
        .prints("3 (loop)  kick    s₈");
    let transitions = json!([[5, "coin", 7], [7, "kick", 8], [8, "kick", 8]]);
    assert_eq!(
        shell.run(&format!("holds m.aut {fair} --show --json --stats")).exits(1).json()["counterexample"],
        json!({ "kind": "lasso", "initial": 5, "transitions": transitions, "loop": 2 })
    );
    for file in ["c.aut", "c.json"] {
        shell.run(&format!("holds m.aut {fair} --counterexample {file}")).exits(1);
        shell.run(&format!("holds {file} {fair}")).answers("FAILS", 1);
    }
    shell.run(&format!("check c.json {fair} --expect invalid")).answers("ACCEPTED", 0);
    for (file, text) in [("c.dot", "s₇"), ("c.html", "&#60;tea&#62;")] {
        shell.run(&format!("holds m.aut -e '[coin.!kick]false' --counterexample {file}")).exits(1);
        assert!(shell.read(file).contains(text), "{file}");
    }
    shell.run("holds m.aut -e true --counterexample none.aut").exits(0).tells("no counterexample");
    assert!(!shell.path("none.aut").exists());
}

#[test]
fn bad_input_is_refused() {
    let shell = shell();
    shell
        .write("short.aut", &MACHINE[..23])
        .run("holds short.aut -e true")
        .refuses("short.aut:1: the header");
    shell.run("holds examples/lift.mu -e true").refuses("the system comes first");
    shell.run("holds m.aut").refuses("takes 1 formula");
    shell.run("holds - -").refuses("only once");
    shell.run("holds m.aut -e false --counterexample m.aut").refuses("also an input");
    shell.run("valid -e true --proof p.json").exits(0);
    shell.run("holds p.json -e true").refuses("not a model");
}

#[test]
fn a_limit_gives_unknown() {
    let shell = Shell::new();
    let mut waiting = shell.spawn("holds - -e true --timeout 0.1 --json");
    let _open = waiting.stdin.take();
    let answer = crate::shell::Ran::of(waiting).exits(3).json();
    assert!(answer["answer"] == "UNKNOWN" && answer["limit"] == "time", "{answer}");
}

#[test]
fn an_exported_model_keeps_its_formula_true() {
    let shell = Shell::new();
    shell.run("sat -e 'p & []false' --model m.aut").exits(0).tells("m.aut.mcf");
    assert_eq!(shell.read("m.aut.mcf"), "(<holds(p)>true && [!(holds(p))]false)\n");
    shell.run("holds m.aut -e 'p & []false'").answers("HOLDS", 0);
    shell.run("holds m.aut m.aut.mcf").answers("HOLDS", 0);
    assert_eq!(shell.run("sat -e '<a>true' --model plain.aut").err, "");
    assert!(!shell.path("plain.aut.mcf").exists());
}
