//! Limits end every phase.

use crate::shell::{Ran, Shell, counter, pigeons};

#[test]
fn time_runs_out_within_one_sat_call() {
    let shell = Shell::new();
    shell.write("hard.mu", pigeons());
    shell.run("sat hard.mu --timeout 0.2").answers("UNKNOWN", 3).tells("time limit");
    shell.run("sat hard.mu --timeout 0.1 --competition").answers("s UNKNOWN", 0);
    let ran = shell.run("sat hard.mu --timeout 0.1 --json --engine rules --certificate c.json");
    assert_eq!(ran.exits(3).json()["limit"], "time");
    assert!(!shell.path("c.json").exists());
}

#[test]
fn memory_runs_out() {
    let shell = Shell::new();
    shell.write("counter.mu", counter());
    let ran = shell.run("sat counter.mu --memory 16M --json");
    assert_eq!(ran.exits(3).json()["limit"], "memory");
}

#[test]
fn time_runs_out_while_waiting_for_input() {
    let shell = Shell::new();
    for line in ["sat -", "check - -e p", "determinize -", "show -", "info -"] {
        let mut child = shell.spawn(&format!("{line} --timeout 0.05"));
        let _held_open = child.stdin.take();
        Ran::of(child).exits(3);
    }
}

#[test]
fn a_core_that_is_cut_short_says_so() {
    let shell = Shell::new();
    shell.write("easy.mu", format!("let hard = <a>({}) & q;\nhard & !q & r", pigeons()));
    let ran = shell.run("sat easy.mu --core --timeout 2");
    ran.answers("UNSATISFIABLE", 1).tells("time limit");
}

#[test]
fn show_and_info_run_out_of_memory() {
    let shell = Shell::new();
    let states = r#"{"true":["p"],"next":[0]},"#.repeat(400_000);
    shell.write(
        "m.json",
        format!(r#"{{"format":"mudecide-model","version":1,"states":[{states}{{}}]}}"#),
    );
    shell.write("f.mu", (0..400_000).map(|n| format!("<>p{n} & ")).collect::<String>() + "true");
    for line in ["show m.json -o m.html", "info f.mu"] {
        assert_eq!(
            shell.run(&format!("{line} --memory 24M")).exits(3).tells("memory limit").out,
            ""
        );
    }
    assert!(!shell.path("m.html").exists());
}

#[cfg(unix)]
#[test]
fn time_runs_out_while_a_pipe_waits() {
    let shell = Shell::new();
    shell.script("mkfifo pipe.mu").exits(0);
    shell.run("sat -e p --model pipe.mu --timeout 1").answers("SATISFIABLE", 0).tells("no model");
    assert_eq!(shell.run("batch pipe.mu --timeout 0.1 --json").exits(3).json()["unread"], true);
}
