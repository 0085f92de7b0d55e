//! The options of the benchmark.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use clap::Parser;
use mudecide::Tuning;

use crate::process::Limits;

/// Times mudecide, and other solvers on the same formulas, and prints a summary in Markdown.
///
/// The exit status is 1 if mudecide gives a wrong answer or has its evidence rejected.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench solve --")]
pub struct Options {
    /// Only the formulas whose names contain one of these
    pub filter: Vec<String>,
    /// Take the formulas from DIR/index.tsv (columns: set, file, question, expected, peer)
    #[arg(long, value_name = "DIR")]
    pub corpus: Option<PathBuf>,
    /// Only these sets: of the corpus, or else of families, frontier, ctlstar and growth
    #[arg(long, value_delimiter = ',')]
    pub set: Vec<String>,
    /// Time for one run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// Resident memory for one run (watched on Linux only)
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = bytes)]
    pub memory: u64,
    /// Runs at a time
    #[arg(long, default_value = "1")]
    pub jobs: NonZeroUsize,
    /// After this many misses in a family, a solver is not tried on the larger sizes
    #[arg(long, default_value = "1")]
    pub misses: NonZeroUsize,
    /// Makes other members of the random families
    #[arg(long, default_value = "1")]
    pub seed: u64,
    /// Time this build of mudecide
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_mudecide"), value_parser = program)]
    pub mudecide: PathBuf,
    /// Settings of the table of techniques, passed on to mudecide's --set
    #[arg(long, value_name = "NAME=VALUE,...")]
    pub tuning: Option<Tuning>,
    /// Passed on to mudecide
    #[arg(long)]
    pub threads: Option<NonZeroUsize>,
    /// Run MLSolver where it is the peer, with the better of two game solvers for each formula
    #[arg(long, value_name = "PATH", value_parser = program)]
    pub mlsolver: Option<PathBuf>,
    /// Run CEGARBox++ where it is the peer
    #[arg(long, value_name = "PATH", value_parser = program)]
    pub cegarbox: Option<PathBuf>,
    /// Run Aalta where it is the peer
    #[arg(long, value_name = "PATH", value_parser = program)]
    pub aalta: Option<PathBuf>,
    /// Run each solved formula again with its names changed and its conjuncts reordered
    #[arg(long, value_name = "SEED")]
    pub shuffle: Option<u64>,
    /// Also time writing and checking a certificate for each solved formula
    #[arg(long)]
    pub evidence: bool,
    /// Time BT proofs in place of answers, and compare their length with the rules engine's
    #[arg(long)]
    pub proofs: bool,
    /// Write summary.md there, and for `mudecide report` the rows as SET/SOLVER.jsonl
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Cargo passes this. Without it, as under `cargo test`, each family has only its least size.
    #[arg(long, hide = true)]
    pub bench: bool,
}

impl Options {
    pub fn selects(&self, set: &str, name: &str) -> bool {
        (self.set.is_empty() || self.set.iter().any(|wanted| wanted == set))
            && (self.filter.is_empty() || self.filter.iter().any(|part| name.contains(part)))
    }

    /// A command of mudecide. One that asks a question gets the options for solving.
    pub fn command(&self, name: &str) -> Command {
        let mut command = Command::new(&self.mudecide);
        command.arg(name);
        if matches!(name, "sat" | "valid") {
            command.args(self.threads.map(|threads| format!("--threads={threads}")));
            command.args(self.tuning.map(|tuning| format!("--set={tuning}")));
        }
        command
    }

    pub fn limits(&self, time: Duration) -> Limits {
        Limits { time, memory: self.memory, interval: Duration::from_millis(20) }
    }
}

fn seconds(text: &str) -> Result<Duration, Box<dyn std::error::Error + Send + Sync>> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn bytes(text: &str) -> Result<u64, parse_size::Error> {
    parse_size::Config::new().with_binary().parse_size(text)
}

/// A wrong path must show before the run, not when its set comes up.
fn program(path: &str) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}
