//! `info`, `determinize`, `completions` and `man`.

use crate::shell::{Shell, repository};

#[test]
fn info_gives_a_formula_that_means_the_same() {
    let shell = Shell::new();
    let formula = "'nu X. mu Y. (p & <a>X) | <a>Y'";
    let ran = shell.run(&format!("info -e {formula}"));
    ran.exits(0).prints("alternation depth: 2").prints("guarded: yes");
    let facts = shell.run(&format!("info --json -e {formula}")).json();
    shell.pipe(facts["formula"].as_str().unwrap(), &format!("equiv - -e {formula}")).exits(0);
    shell.run("info -e 'mu X. p | X'").prints("guarded: no");
    shell.run("info examples/mutex.ctl").prints("logic: ctl");
}

#[test]
fn determinize_writes_a_rabin_automaton() {
    let shell = Shell::new();
    let figure =
        std::fs::read_to_string(repository().join("fixtures/automata/figure.hoa")).unwrap();
    shell.write("figure.hoa", &figure);
    shell.run("determinize figure.hoa").exits(0).prints("acc-name: Rabin").prints("deterministic");
    shell.run("determinize figure.hoa --format dot --pairs strings").exits(0).prints("digraph");
    assert_eq!(shell.pipe(&figure.repeat(2), "determinize -").out.matches("--END--").count(), 2);
    let saved = format!("\u{feff}{}", figure.replace('\n', "\r\n"));
    shell.write("saved.hoa", Vec::from_iter(saved.encode_utf16().flat_map(u16::to_le_bytes)));
    let clean = shell.run("determinize figure.hoa").out;
    assert_eq!(shell.run("determinize saved.hoa").exits(0).out, clean);
    shell.pipe("HOA: v1\nStates: x", "determinize -").refuses("line 2");
    for empty in ["", "/* none */\n", "HOA: v1 States: --ABORT--"] {
        assert_eq!(shell.pipe(empty, "determinize -").exits(0).out, "");
    }
}

#[test]
fn completions_and_man_pages_cover_the_public_commands() {
    let shell = Shell::new();
    for name in ["bash", "zsh", "fish"] {
        let ran = shell.run(&format!("completions {name}"));
        assert!(!ran.exits(0).prints("determinize").prints("proof-form").out.contains("worker"));
    }
    shell.run("man").exits(0).prints(".TH mudecide 1");
    shell.run("man pages").exits(0);
    assert!(shell.read("pages/mudecide-batch.1").contains("resume"));
    assert!(!shell.path("pages/mudecide-worker.1").exists());
}
