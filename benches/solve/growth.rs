//! Easy input should cost linear time: each shape is timed at one size, and at ten times that.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use crate::families::text::{all, any};
use crate::options::Options;
use crate::process;
use crate::summary::table;

/// The least time of this many runs counts. A run of a second or more is not repeated.
const RUNS: usize = 5;

/// The name, the command with its options, the extension, the smaller size, and the input.
type Shape = (&'static str, &'static str, &'static str, usize, fn(usize) -> String);

const SHAPES: &[Shape] = &[
    ("persistences", "sat", "ltl", 300, |n| each(n, |i| format!("F G p{i}"))),
    ("ring", "sat", "ltl", 300, ring),
    ("diamonds", "sat --verify", "mu", 2000, diamonds),
    ("actions", "sat", "mu", 2000, actions),
    ("binders", "sat", "mu", 500, binders),
    ("diamonds", "sat --show", "mu", 2000, diamonds),
    ("actions", "check", "mu", 2000, actions),
    ("ring", "check", "ltl", 300, ring),
    ("ring", "show", "ltl", 300, ring),
    ("dead-ends", "check", "mu", 2000, dead_ends),
    ("dead-ends", "show", "mu", 2000, dead_ends),
    ("depth", "sat --verify", "mu", 2000, |n| "<a>".repeat(n) + "p"),
    ("finite-depth", "sat", "mu", 2000, |n| "<>".repeat(n) + "[]false & mu X. []X"),
    ("cycle", "determinize", "hoa", 2000, cycle),
];

fn each(n: usize, conjunct: impl Fn(usize) -> String) -> String {
    all((0..=n).map(conjunct))
}

fn ring(n: usize) -> String {
    format!("p0 & {}", each(n, |i| format!("G (p{i} -> X p{})", (i + 1) % (n + 1))))
}

fn diamonds(n: usize) -> String {
    each(n, |i| format!("<a>p{i}"))
}

fn actions(n: usize) -> String {
    each(n, |i| format!("<a{i}>p & [a{i}]q"))
}

fn binders(n: usize) -> String {
    (0..=n).map(|i| format!("nu X{i}. ")).chain([each(n, |i| format!("<>X{i}"))]).collect()
}

/// Each of many diamonds is refuted by its own box.
fn dead_ends(n: usize) -> String {
    any((0..=n).map(|i| format!("<a>(p{i} & q) & [a]!p{i}")))
}

/// A Büchi automaton that is one long cycle.
fn cycle(n: usize) -> String {
    let state = |i| {
        format!("State: {i}{} [0] {} [!0] {i}\n", if i == 0 { " {0}" } else { "" }, (i + 1) % n)
    };
    let body: String = (0..n).map(state).collect();
    format!(
        "HOA: v1 States: {n} Start: 0 AP: 1 \"p\" Acceptance: 1 Inf(0) --BODY--\n{body}--END--\n"
    )
}

pub fn factors(folder: &Path, options: &Options) -> io::Result<String> {
    let mut lines = Vec::new();
    for shape @ &(name, words, _, size, _) in SHAPES {
        if options.corpus.is_some() || !options.selects("growth", name) {
            continue;
        }
        let size = if options.bench { size } else { 2 };
        let (small, large) =
            (seconds(shape, size, folder, options)?, seconds(shape, 10 * size, folder, options)?);
        let shown = |value: Option<f64>, digits| {
            value.map_or("–".to_owned(), |value| format!("{value:.digits$}"))
        };
        let factor = small.zip(large).map(|(small, large)| large / small);
        lines.push(vec![
            format!("`{name}`"),
            format!("`{words}`"),
            size.to_string(),
            shown(small, 3),
            shown(large, 3),
            shown(factor, 1),
        ]);
    }
    let table = table(&["Shape", "Command", "n", "Seconds at n", "At 10 n", "Factor"], lines);
    Ok(if table.is_empty() { table } else { format!("## Growth on easy input\n\n{table}") })
}

/// Gives nothing if a limit is reached.
fn seconds(
    shape: &Shape,
    size: usize,
    folder: &Path,
    options: &Options,
) -> io::Result<Option<f64>> {
    let &(name, words, extension, _, input) = shape;
    let (file, evidence) =
        (folder.join(name).with_extension(extension), folder.join("evidence.json"));
    fs::write(&file, input(size))?;
    let run = |command: Command| match process::run(command, options.limits(options.timeout))? {
        // The status is 1 for the answer no, and greater for an error.
        Some(run) if !matches!(run.status, Some(0 | 1)) || run.output.starts_with("REJECTED") => {
            Err(io::Error::other(format!("`{words}` fails on {name}: {:.200}", run.output)))
        }
        run => Ok(run.map(|run| run.time.as_secs_f64())),
    };
    let (command, flags) = words.split_once(' ').unwrap_or((words, ""));
    let reads_evidence = matches!(command, "check" | "show");
    if reads_evidence {
        let mut write = options.command("sat");
        write.arg(&file).arg("--certificate").arg(&evidence);
        if run(write)?.is_none() {
            return Ok(None);
        }
    }
    let mut least = f64::INFINITY;
    for _ in 0..RUNS {
        let mut timed = options.command(command);
        timed.args(flags.split_whitespace()).args(reads_evidence.then_some(&evidence));
        timed.args((command != "show").then_some(&file));
        let Some(time) = run(timed)? else { return Ok(None) };
        least = least.min(time);
        if least >= 1.0 {
            break;
        }
    }
    Ok(Some(least))
}
