//! Runs the `console` blocks of the README and of `docs/`.
//!
//! A line that starts with `$ ` is a shell command, and the lines after it are what it prints. In
//! those, `...` stands for any text within a line, and a line of only `...` for any lines. Each page
//! runs in its own copy of `examples/` and `fixtures/`.
#![cfg(all(unix, feature = "cli"))]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The commands of a page, each with the lines that it should print.
fn transcripts(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut transcripts: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => transcripts.push((command, Vec::new())),
                None => transcripts.last_mut().expect("a block starts with a command").1.push(line),
            }
        }
    }
    transcripts
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((head, tail)) = pattern.split_once("...") else { return pattern == line };
    line.strip_prefix(head).is_some_and(|rest| {
        (0..=rest.len()).any(|at| rest.get(at..).is_some_and(|rest| line_matches(tail, rest)))
    })
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        (["...", rest @ ..], _) => (0..=lines.len()).any(|at| lines_match(rest, &lines[at..])),
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            line_matches(pattern.trim_end(), line.trim_end()) && lines_match(patterns, lines)
        }
        _ => patterns.is_empty() && lines.iter().all(|line| line.is_empty()),
    }
}

/// What a command prints, on both streams.
fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_mudecide")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1\n{command}")).env("PATH", path).current_dir(folder);
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
fn the_commands_in_the_manual_print_what_it_says() {
    let root = Path::new(ROOT);
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let (mut commands, mut failures) = (0, Vec::new());
    for path in pages.chain([root.join("README.md")]) {
        let scratch = tempfile::tempdir().unwrap();
        let mut copy = Command::new("cp");
        copy.arg("-R").args([root.join("examples"), root.join("fixtures")]).arg(scratch.path());
        assert!(copy.status().unwrap().success());
        for (command, expected) in transcripts(&fs::read_to_string(&path).unwrap()) {
            let printed = run(command, scratch.path());
            commands += 1;
            if !lines_match(&expected, &printed.lines().collect::<Vec<_>>()) {
                failures.push(format!("{}: $ {command}\n{printed}", path.display()));
            }
        }
    }
    assert!(commands > 0 && failures.is_empty(), "{}", failures.join("\n"));
}
