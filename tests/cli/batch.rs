//! `batch`: what it reads, what it asks, what it prints and how it ends.

use std::collections::BTreeMap;

use crate::questions::LWB;
use crate::shell::{Shell, counter, pigeons, rows};

/// The answer for each `file` or `file:index` in lines of JSON, each of which must be new.
pub fn answers(text: &str) -> BTreeMap<String, String> {
    let mut answers = BTreeMap::new();
    for row in rows(text) {
        let index = row.get("index").map(|index| format!(":{index}")).unwrap_or_default();
        let key = format!("{}{index}", row["file"].as_str().unwrap());
        assert!(row["seconds"].is_f64());
        assert_eq!(answers.insert(key, row["answer"].as_str().unwrap().to_owned()), None, "{row}");
    }
    answers
}

#[test]
fn the_examples_get_the_answers_that_they_expect() {
    let shell = Shell::new();
    let ran = shell.run("batch examples --verify");
    assert_eq!(
        ran.exits(0).prints(" solved, 0 unknown, 0 wrong, 0 errors").prints("PAR-2").err,
        ""
    );
    let ran = shell.run("batch examples --verify --json --stats");
    for row in rows(&ran.tells("PAR-2").out) {
        // An automaton has no place for an expectation.
        let is_automaton = row["file"] == "examples/response.hoa";
        assert!(is_automaton || row["answer"] == row["expected"], "{row}");
        assert_eq!(row["verified"], true, "{row}");
        assert!(row["stats"]["seconds"]["check"].is_f64());
    }
}

#[test]
fn folders_lists_and_files_with_many_formulas_are_read() {
    let shell = Shell::new();
    shell.write("set/deep/a.CTL", "AX false").write("set/k.txt", LWB).write("set/notes.txt", "Hi!");
    shell
        .write("set/.hidden/b.mu", "p")
        .write("more/b c.mu", "p")
        .write("many", "p\n\n# no\nfalse");
    shell
        .write("more/all.list", "\u{feff}# Twice.\r\n b c.mu \r\n\r\n\"./b c.mu\"\r\nall.list\r\n");
    let ran = shell.run("batch --json set more/all.list ./set/k.txt");
    let expected = [
        ("more/b c.mu", "SATISFIABLE"),
        ("set/deep/a.CTL", "UNSATISFIABLE"),
        ("set/k.txt:1", "VALID"),
        ("set/k.txt:2", "INVALID"),
    ];
    assert_eq!(answers(&ran.out), expected.map(|(key, answer)| (key.into(), answer.into())).into());

    let lines = answers(&shell.run("batch --json --lines many").exits(0).out);
    assert_eq!(
        (lines.len(), &*lines["many:1"], &*lines["many:4"]),
        (2, "SATISFIABLE", "UNSATISFIABLE")
    );
    assert_eq!(answers(&shell.pipe("more/b c.mu\n", "batch --json --list -").out).len(), 1);
    shell.pipe("G p\nF p\n", "batch --lines --logic ltl -").exits(0).prints("2 solved");
}

#[test]
fn the_option_overrides_the_question_of_a_file() {
    let shell = Shell::new();
    let row = shell.run("batch --json --question sat examples/induction.mu").exits(0).json();
    assert!(row["answer"] == "SATISFIABLE" && row["expected"] == "SATISFIABLE");
    let row = shell.run("batch --json --question valid examples/request.mu").exits(0).json();
    assert!(row["answer"] == "INVALID" && row.get("expected").is_none());
}

#[test]
fn the_status_tells_the_worst_that_happened() {
    let shell = Shell::new();
    shell.write("wrong.mu", "# expect: valid\np").write("broken.mu", "p &");
    shell
        .write("open.mu", pigeons())
        .write("due.mu", format!("# expect: unsatisfiable\n{}", pigeons()));
    let run = |files: &str| shell.run(&format!("batch --timeout 0.3 {files}"));
    run("open.mu").exits(0).prints("1 unknown").prints("PAR-2: 0.60 s");
    run("due.mu").exits(3);
    run("due.mu broken.mu missing.mu").exits(2).prints("2 errors").tells("broken.mu:1:");
    run("broken.mu wrong.mu").exits(1).prints("WRONG, expected VALID");
    std::fs::create_dir(shell.path("nothing")).unwrap();
    run("nothing").exits(2).prints("no formula");
}

#[test]
fn a_broken_line_or_a_blown_limit_costs_one_row() {
    let shell = Shell::new();
    shell.write("many", format!("p\n(p\n{}\nq\n", counter()));
    let ran = shell.run("batch --json --lines many --jobs 1 --memory 16M");
    let words: Vec<_> =
        answers(&ran.exits(2).tells("many:2:").prints("memory").out).into_values().collect();
    assert_eq!(words, ["SATISFIABLE", "ERROR", "UNKNOWN", "SATISFIABLE"]);
}

#[test]
fn shards_divide_the_formulas() {
    let shell = Shell::new();
    shell.write("many", "p\n".repeat(1000));
    let shard = |shard| shell.run(&format!("batch --json --lines many --shard {shard}"));
    let all: String = ["1/3", "2/3", "3/3"].map(|part| shard(part).out).concat();
    assert_eq!(answers(&all).len(), 1000);
    for part in ["0/3", "4/3", "1/0", "3"] {
        shard(part).refuses("invalid value");
    }
}

#[test]
fn resuming_mends_a_torn_file() {
    let shell = Shell::new();
    shell.write("many", "p\n".repeat(10));
    shell.run("batch --lines many -o run.jsonl --resume").exits(0);
    let whole = shell.read("run.jsonl");
    shell.write("run.jsonl", &whole[..whole.match_indices('\n').nth(3).unwrap().0 + 9]);
    let ran = shell.run("batch --lines ./many -o run.jsonl --resume --json");
    assert_eq!(rows(&ran.exits(0).tells("10 solved").out).len(), 6);
    assert_eq!(answers(&shell.read("run.jsonl")), answers(&whole));

    shell
        .run("batch --lines many -o run.jsonl --resume --question valid")
        .refuses("another question");
    shell.run("batch --lines many -o examples/lift.mu --resume").refuses("not a result row");
    shell.run("batch --lines many -o many").refuses("also an input");
}

#[test]
fn resuming_goes_on_with_a_file_that_an_editor_saved() {
    let shell = Shell::new();
    shell.write("many", "p\n".repeat(4));
    shell.run("batch --lines many --shard 1/2 -o run.jsonl").exits(0);
    let saved = format!("\u{feff}{}", shell.read("run.jsonl").replace('\n', "\r\n"));
    let wide = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [wide, saved.into_bytes()] {
        let ran =
            shell.write("run.jsonl", bytes).run("batch --lines many -o run.jsonl --resume --json");
        assert_eq!(
            (rows(&ran.exits(0).out).len(), answers(&shell.read("run.jsonl")).len()),
            (2, 4)
        );
    }
}

#[test]
fn exports_keep_names_as_text() {
    let shell = Shell::new();
    shell.write("=1,2.mu", "p").write("a&b.mu", "# expect: valid\np").write("c.mu", "(");
    let ran = shell.run("batch =1,2.mu a&b.mu c.mu --csv - --junit junit.xml");
    let table: Vec<_> =
        csv::Reader::from_reader(ran.out.as_bytes()).into_records().flatten().collect();
    assert_eq!((table.len(), &table[0][0], &table[1][3]), (3, "'=1,2.mu", "INVALID"));
    let junit = shell.read("junit.xml");
    assert!(junit.contains(r#"tests="3" failures="1" errors="1""#) && junit.contains("a&amp;b.mu"));
}

/// A formula that takes far longer than a millisecond to read.
fn long_formula() -> String {
    (0..300_000).map(|n| format!("p{n} &\n")).collect::<String>() + "true"
}

#[test]
fn a_limit_while_reading_keeps_the_expectation() {
    let (shell, long) = (Shell::new(), long_formula());
    let one_line = long.replace('\n', " ");
    shell.write("first.mu", format!("# expect: satisfiable\n{long}")).write("none.mu", &long);
    shell.write("last.txt", format!("{long} /* EXPECT: invalid */"));
    shell.write("lines", format!("% expect: valid\n{one_line}"));
    shell.write("lwb", format!("benchmark formulas k_a_n.txt\nbegin\n1: {one_line}\nend"));
    for (input, expected) in [
        ("first.mu", "SATISFIABLE"),
        ("last.txt", "INVALID"),
        ("--lines lines", "VALID"),
        ("lwb", "INVALID"),
    ] {
        let row = shell.run(&format!("batch --json --timeout 0.001 {input}")).exits(3).json();
        assert!(row["answer"] == "UNKNOWN" && row["expected"] == expected, "{row}");
    }
    shell.run("batch --timeout 0.001 none.mu").exits(0).prints("1 unknown");
}

#[test]
fn a_broken_formula_of_an_lwb_file_costs_one_row() {
    let shell = Shell::new();
    let formulas = "1: box p0 -> box p0\n2: (p0 &\nx: p0\n4: dia p0 -> dia p0\n";
    shell.write("k.txt", format!("benchmark formulas k_a_p.txt\nbegin\n{formulas}end\n"));
    let ran = shell.run("batch --json k.txt");
    let words = Vec::from_iter(answers(&ran.exits(2).tells("k.txt:4:").out).into_values());
    assert_eq!(words, ["VALID", "ERROR", "ERROR", "VALID"]);
    shell.run("valid k.txt --index 4").answers("VALID", 0);
    shell.run("valid k.txt --index 2").refuses("k.txt:4:");
}

#[test]
fn resuming_solves_again_what_has_changed() {
    let shell = Shell::new();
    shell.write("a.mu", "p").write("b.mu", "q").write("many", "p\nq\n");
    let solved = |options: &str| {
        let ran =
            shell.run(&format!("batch a.mu b.mu c.mu -o run.jsonl --resume --json {options}"));
        Vec::from_iter(answers(&ran.out).into_keys())
    };
    assert_eq!(solved("").len(), 3);
    shell.write("b.mu", "false").write("c.mu", "r");
    assert_eq!(solved(""), ["b.mu", "c.mu"]);
    assert_eq!(answers(&shell.read("run.jsonl"))["b.mu"], "UNSATISFIABLE");
    assert_eq!(answers(&shell.read("run.jsonl.stale"))["b.mu"], "SATISFIABLE");
    assert_eq!(solved("--jobs 1").len(), 0);
    for options in [
        "--verify",
        "--timeout 50",
        "--memory 1G",
        "--engine rules",
        "--logic ctl",
        "--set planning=0",
    ] {
        assert_eq!((solved(options).len(), solved(options).len()), (3, 0), "{options}");
    }

    shell.run("batch --lines many -o lines.jsonl").exits(0);
    let ran = shell.write("many", "p\nfalse\n").run("batch --lines many -o lines.jsonl --resume");
    ran.exits(0).tells("1 formula again").tells("after 1 row");
}

#[test]
fn stored_result_files_resume() {
    let shell = Shell::new();
    shell.write("a.mu", "p\n").write("b.mu", "false\n").write("c.mu", "q\n");
    for stored in [
        include_str!("../../fixtures/results/plain.jsonl"),
        include_str!("../../fixtures/results/fingerprints.jsonl"),
    ] {
        for (options, solved) in [("--timeout 10", 1), ("--timeout 20", 3)] {
            let line = format!("batch a.mu b.mu c.mu -o run.jsonl --resume --json {options}");
            let ran = shell.write("run.jsonl", stored).run(&line);
            assert_eq!(rows(&ran.exits(0).out).len(), solved, "{stored}");
            assert_eq!(answers(&shell.read("run.jsonl")).len(), 3);
        }
    }
}
