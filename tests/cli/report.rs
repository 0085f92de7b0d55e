//! `report`: merging, comparing and plotting.

use crate::batch::answers;
use crate::shell::Shell;

fn results(rows: &[(&str, &str, f64)]) -> String {
    let line = |&(file, answer, seconds): &(&str, &str, f64)| {
        format!(
            "{{\"file\":{file:?},\"answer\":{answer:?},\"seconds\":{seconds},\"timeout\":10}}\n"
        )
    };
    rows.iter().map(line).collect()
}

/// The words of the first line that opens with `label`.
fn line<'a>(text: &'a str, label: &str) -> Vec<&'a str> {
    text.lines().find(|line| line.starts_with(label)).unwrap().split_whitespace().collect()
}

#[test]
fn runs_are_compared_and_plotted() {
    let shell = Shell::new();
    shell.write("old.jsonl", results(&[("a", "VALID", 4.0), ("b", "UNKNOWN", 10.0)]));
    shell.write("n&w.jsonl", results(&[("a", "VALID", 1.0), ("b", "INVALID", 2.0)]));
    let ran = shell.run("report old.jsonl n&w.jsonl --plot cactus.svg");
    let (totals, comparison) = ran.exits(0).out.split_once("\n\n").unwrap();
    assert_eq!(line(totals, "old"), ["old", "2", "1", "1", "0", "0", "24.00", "s"]);
    assert_eq!(line(comparison, "n&w"), ["n&w", "1", "1", "0", "4.00x"]);
    let plot = shell.read("cactus.svg");
    assert!(plot.matches("<polyline").count() == 2 && plot.contains("n&amp;w (2)"));
    assert_eq!(line(&shell.run("report old.jsonl --timeout 3").out, "old")[6], "12.00");
}

#[test]
fn a_disagreement_is_flagged() {
    let shell = Shell::new();
    shell.write("one.jsonl", results(&[("a", "VALID", 1.0), ("b", "VALID", 1.0)]));
    shell.write("two.jsonl", results(&[("a", "INVALID", 1.0), ("b", "SATISFIABLE", 1.0)]));
    for line in ["report one.jsonl two.jsonl", "report --merge one.jsonl two.jsonl"] {
        shell
            .run(line)
            .exits(1)
            .prints("1 disagreement:\na: VALID in one.jsonl, INVALID in two.jsonl");
    }
}

#[test]
fn a_folder_of_shards_is_one_run() {
    let shell = Shell::new();
    std::fs::create_dir(shell.path("shards")).unwrap();
    for shard in 1..=2 {
        shell.run(&format!("batch examples --shard {shard}/2 -o shards/{shard}.jsonl")).exits(0);
    }
    shell.run("report shards -o all.jsonl").exits(0).prints("No disagreements");
    assert_eq!(answers(&shell.read("all.jsonl")), answers(&shell.run("batch examples --json").out));
}

#[test]
fn result_files_may_be_saved_by_other_programs() {
    let shell = Shell::new();
    let text = results(&[("μ", "VALID", 1.0), ("b", "VALID", 1.0)]).replace('\n', "\r\n");
    let wide: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    shell.write("wide.jsonl", wide).run("report wide.jsonl -o clean.jsonl").exits(0);
    assert_eq!(answers(&shell.read("clean.jsonl"))["μ"], "VALID");
    shell.run("report examples/lift.mu").refuses("examples/lift.mu:1");
    shell.write("empty.jsonl", "").run("report empty.jsonl").exits(0).tells("no rows");
    shell.run("report missing.jsonl").refuses("cannot read");
}

#[test]
fn a_missing_or_unfinished_shard_is_named() {
    let shell = Shell::new();
    shell.write("many", "p\n".repeat(10)).write("shards/2.jsonl", "");
    let run = |shard| {
        shell.run(&format!("batch --lines many --shard {shard}/3 -o shards/{shard}.jsonl --resume"))
    };
    run(1).exits(0);
    run(3).exits(0);
    shell.write("shards/1.jsonl", shell.read("shards/1.jsonl").split_once('\n').unwrap().1);
    for files in
        ["shards", "shards/1.jsonl shards/3.jsonl", "--merge shards/1.jsonl shards/3.jsonl"]
    {
        let ran = shell.run(&format!("report {files}"));
        ran.exits(0).tells("shard 1/3 is unfinished: it has 3 of 4").tells("shard 2/3 is missing");
        assert!(!ran.err.contains("3/3"), "{ran:?}");
    }
    run(1).exits(0);
    run(2).exits(0);
    assert_eq!(shell.run("report shards -o all.jsonl").err, "");
    assert_eq!(shell.run("report all.jsonl").err, "");

    let whole = shell.run("batch --lines many --json").out;
    shell.write("cut.jsonl", whole.split_once('\n').unwrap().1);
    shell.run("report cut.jsonl").tells("cut.jsonl: the run is unfinished: it has 9 of 10");
}
