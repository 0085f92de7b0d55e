//! `sat`, `valid`, `entails` and `equiv`: answers, exit statuses and bad input.

use crate::shell::Shell;

pub const LWB: &str = "benchmark formulas k_small_p.txt\nbegin\n\
                       1: (box p0) -> (box(p0 v p1))\n2: (box p0) -> p0\nend\n";

#[test]
fn the_first_line_and_the_status_give_the_answer() {
    let shell = Shell::new();
    for engine in ["search", "rules"] {
        let ask = |line: &str| shell.run(&format!("{line} --engine {engine} --verify"));
        ask("sat -e 'nu X. <a>X'").answers("SATISFIABLE", 0);
        ask("sat -e 'mu X. <a>X'").answers("UNSATISFIABLE", 1);
        ask("valid examples/induction.mu").answers("VALID", 0);
        ask("valid -e '[a]p -> <a>p'").answers("INVALID", 1);
        ask("entails -e [a*]p -e [a]p").answers("VALID", 0);
        ask("equiv -e [a*]p -e [a]p").answers("INVALID", 1);
    }
}

#[test]
fn the_smallest_model_is_given_on_request() {
    let two_or_five = "'(p & G (p <-> X !p)) | (q & X !q & XX !q & XXX !q & XXXX !q & G F q)'";
    let ran = Shell::new().run(&format!("sat --logic ltl -e {two_or_five} --smallest --show"));
    ran.answers("SATISFIABLE", 0).prints("Model with 2 states");
}

#[test]
fn techniques_are_set_by_name_and_the_statistics_say_which_decided() {
    let shell = Shell::new();
    let method = |options: &str| {
        let ran = shell.run(&format!("sat -e '<a>p' --json --stats {options}"));
        ran.exits(0).json()["stats"]["decided_by"].clone()
    };
    assert_eq!(method(""), "small models");
    assert_eq!(method("--set small_models=0,planning=0"), "game");
    shell.run("sat -e p --set planing=0").refuses("planning=1: Builder plans");
    shell.run("sat -e p --threads 5").answers("SATISFIABLE", 0).tells("uses 4 threads");
}

#[test]
fn files_and_expressions_keep_their_order() {
    let shell = Shell::new();
    shell.write("strong.mu", "p & q");
    shell.run("entails strong.mu -e p").answers("VALID", 0);
    shell.run("entails -e p strong.mu").answers("INVALID", 1);
    shell.pipe("p", "entails strong.mu -").answers("VALID", 0);
}

#[test]
fn the_language_comes_from_the_option_or_a_file_name() {
    let shell = Shell::new();
    shell.write("always.LTL", "G p").write("always.txt", "G p");
    shell.run("valid --logic ltl -e 'G p -> F p'").answers("VALID", 0);
    shell.run("entails always.LTL -e 'X X p'").answers("VALID", 0);
    shell.run("sat --logic ltl always.txt").answers("SATISFIABLE", 0);
    shell.run("sat always.txt").refuses("--logic");
    shell.run("entails always.LTL examples/mutex.ctl").refuses("linear-time");
}

#[test]
fn an_index_picks_one_formula_of_an_lwb_file() {
    let shell = Shell::new();
    shell.write("k.txt", LWB);
    shell.run("valid k.txt --index 1").answers("VALID", 0);
    shell.run("valid k.txt --index 2").answers("INVALID", 1).tells("expects VALID");
    shell.run("valid k.txt").refuses("--index");
    shell.run("valid k.txt --index 3").refuses("no formula 3");
    shell.run("valid -e p --index 1").refuses("--index");
}

#[test]
fn competitions_get_their_line_and_status() {
    let shell = Shell::new();
    shell.run("sat --competition -e p").answers("s SATISFIABLE", 10);
    shell.run("sat --competition -e 'p & !p'").answers("s UNSATISFIABLE", 20);
    let shown = shell.run("sat --competition --show -e p");
    assert!(shown.out.lines().skip(1).all(|line| line.starts_with("c ")), "{shown:?}");
}

#[test]
fn only_results_go_to_standard_output() {
    let shell = Shell::new();
    let ran = shell.run("sat -vv --stats examples/request.mu");
    assert_eq!(ran.tells("closure").tells("] solving").out, "SATISFIABLE\n");
    assert_eq!(shell.run("sat examples/request.mu").err, "");

    let result = shell.run("valid --json --stats --verify --show examples/fairness.ltl").json();
    assert_eq!((&result["answer"], &result["verified"]), (&"INVALID".into(), &true.into()));
    assert!(result["stats"]["counts"]["closure"].is_u64() && result["evidence"].is_object());
}

#[test]
fn the_same_input_gives_the_same_output() {
    let shell = Shell::new();
    let run = || shell.run("sat --json --show examples/mutex.ctl").out;
    assert_eq!(run(), run());
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let shell = Shell::new();
    shell.write("open.mu", "p &\n  (q | r").write("empty.mu", "");
    shell.run("sat open.mu").refuses("open.mu:2:").tells("(q | r");
    shell.run("sat empty.mu").refuses("empty.mu");
    shell.run("sat -e 'mu X. !X'").refuses("mu X. !X");
    shell.run("sat missing.mu").refuses("cannot read missing.mu");
    shell.run("sat 'p & q'").refuses("-e");
    shell.run("sat examples").refuses("batch");
}

#[test]
fn bad_usage_is_refused() {
    let shell = Shell::new();
    shell.run("sat").refuses("FILE");
    shell.run("sat -e p -e q").refuses("1 formula");
    shell.run("equiv -e p").refuses("2 formulas");
    shell.run("entails - -").refuses("standard input");
    for option in ["--timeout 0", "--timeout nan", "--memory 12", "--threads 0", "--logic pctl"] {
        shell.run(&format!("sat -e p {option}")).refuses("invalid value");
    }
}

#[test]
fn deep_nesting_works_in_every_phase() {
    let shell = Shell::new();
    shell.write("deep.mu", format!("{}p{}", "<a>(".repeat(100_000), ")".repeat(100_000)));
    shell.run("sat deep.mu --certificate deep.json").answers("SATISFIABLE", 0);
    shell.run("info deep.mu").exits(0);
}

#[test]
fn a_core_names_the_conjuncts_that_conflict() {
    let shell = Shell::new();
    shell.write("wishes.mu", "let safe = [a*]p;\nlet idle = <b>q;\nsafe\n& idle\n& <a><a>!p\n& r");
    let ran = shell.run("sat --core --verify wishes.mu");
    ran.answers("UNSATISFIABLE", 1).prints("2 of 4").prints("safe").prints("<a><a>!p");
    assert!(!ran.out.contains("idle"));

    let core = &shell.run("sat --core --json wishes.mu").json()["core"];
    assert_eq!((&core["minimal"], &core["conjuncts"][0]["name"]), (&true.into(), &"safe".into()));
    assert_eq!(core["conjuncts"][1]["line"], 5);
    shell.run("sat --core examples/request.mu").answers("SATISFIABLE", 0).tells("no core");
}
