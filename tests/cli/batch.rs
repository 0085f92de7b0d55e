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
        assert!(row["answer"] == row["expected"] && row["verified"] == true, "{row}");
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
