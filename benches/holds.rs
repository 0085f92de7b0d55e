//! Times `mudecide holds` on generated systems, from reading the file to the answer.
//!
//! `cargo bench --bench holds [-- STATES…]`. Each system has five transitions for each state.

#[path = "solve/process.rs"]
mod process;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use fastrand::Rng;

const LABELS: [&str; 5] = ["tick", "request(d1, 3)", "tau", "grant", "reset"];

/// The target of one of a state's transitions, among so many states.
type Target = fn(&mut Rng, usize, usize, usize) -> usize;

/// In each, `tick` leads through all states.
const SYSTEMS: [(&str, Target); 3] = [
    // One component, and no locality for the cache.
    (
        "random",
        |rng, from, label, states| {
            if label == 0 { (from + 1) % states } else { rng.usize(..states) }
        },
    ),
    // Neighbours have near numbers, as after a breadth-first search.
    ("band", |rng, from, label, states| {
        (from + if label == 0 { 1 } else { rng.usize(..1000) }) % states
    }),
    // As many components as states, which takes iteration of fixpoints quadratic time.
    (
        "chain",
        |_, from, label, states| if label % 3 == 0 { (from + 1).min(states - 1) } else { from },
    ),
];

const FORMULAS: [(&str, &str, &str); 5] = [
    ("no deadlock", "mcf", "[true*]<true>true"),
    ("response", "mcf", "[true*.request(d1,3)]<true*.grant>true"),
    ("fairness", "mcf", "[true*] nu X. mu Y. (<grant>X || <!grant>Y)"),
    (
        "unfairness",
        "mcf",
        "[true*] nu X. mu Y. nu Z. ([grant]X && [request(d1,3)]Y && [!(grant || request(d1,3))]Z)",
    ),
    ("LTL", "ltl", "G F tick -> G (reset -> F grant)"),
];

const LIMITS: process::Limits = process::Limits {
    time: Duration::from_secs(120),
    memory: 8 << 30,
    interval: Duration::from_millis(2),
};

fn generate(path: &Path, states: usize, target: Target) -> io::Result<()> {
    let (mut file, mut rng) = (BufWriter::new(File::create(path)?), Rng::with_seed(0));
    writeln!(file, "des (0,{},{states})", LABELS.len() * states)?;
    for from in 0..states {
        for (place, label) in LABELS.iter().enumerate() {
            writeln!(file, "({from},\"{label}\",{})", target(&mut rng, from, place, states))?;
        }
    }
    file.flush()
}

fn main() -> io::Result<()> {
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let sizes: Result<Vec<std::num::NonZero<usize>>, _> =
        arguments.map(|size| size.parse()).collect();
    let mut sizes = Vec::from_iter(sizes.map_err(io::Error::other)?.into_iter().map(usize::from));
    if sizes.is_empty() {
        sizes = vec![100_000, 1_000_000];
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("system.aut");
    println!("| System | States | Formula | Answer | Seconds | MB |\n|---|--:|---|---|--:|--:|");
    for (system, target) in SYSTEMS {
        for &states in &sizes {
            generate(&path, states, target)?;
            for (name, logic, formula) in FORMULAS {
                let mut command = Command::new(env!("CARGO_BIN_EXE_mudecide"));
                command.arg("holds").arg(&path).args(["--logic", logic, "-e", formula]);
                let result = process::run(command, LIMITS)?
                    .filter(|run| matches!(run.status, Some(0 | 1)))
                    .map_or("UNKNOWN | |".to_owned(), |run| {
                        let (seconds, megabytes) = (run.time.as_secs_f64(), run.memory >> 20);
                        format!("{} | {seconds:.2} | {megabytes}", run.output.trim())
                    });
                println!("| {system} | {states} | {name} | {result} |");
            }
        }
    }
    Ok(())
}
