//! The benchmark: whole runs of the `mudecide` command, alone or beside other solvers.
//!
//! `cargo bench` runs families that it generates; `cargo bench --bench solve -- --help` lists the
//! options for an outside corpus and for peers.

mod counter;
mod families;
mod instance;
mod measure;
mod peer;
mod process;
mod shuffle;
mod summary;
mod tokens;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;
use std::{fs, io};

use clap::Parser;

/// Times mudecide, and other solvers on the same formulas, and prints a summary in Markdown.
///
/// The exit status is 1 if mudecide gives a wrong answer or has its evidence rejected.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench solve --")]
struct Options {
    /// Only the formulas whose names contain one of these
    filter: Vec<String>,
    /// Take the formulas from DIR/index.tsv (columns: set, file, question, expected, peer)
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Only these sets of the corpus
    #[arg(long, value_delimiter = ',')]
    set: Vec<String>,
    /// Time for one run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Resident memory for one run (watched on Linux only)
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = bytes)]
    memory: u64,
    /// Runs at a time
    #[arg(long, default_value = "1")]
    jobs: NonZeroUsize,
    /// Passed on to mudecide
    #[arg(long)]
    threads: Option<NonZeroUsize>,
    /// Run MLSolver where it is the peer, with the better of two game solvers for each formula
    #[arg(long, value_name = "PATH", value_parser = program)]
    mlsolver: Option<PathBuf>,
    /// Run CEGARBox where it is the peer
    #[arg(long, value_name = "PATH", value_parser = program)]
    cegarbox: Option<PathBuf>,
    /// Run Aalta where it is the peer
    #[arg(long, value_name = "PATH", value_parser = program)]
    aalta: Option<PathBuf>,
    /// Run each solved formula again with its names changed and its conjuncts reordered
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
    /// Also time writing and checking a certificate for each solved formula
    #[arg(long)]
    evidence: bool,
    /// Write summary.md there, and for `mudecide report` the rows as SET/SOLVER.jsonl
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Cargo passes this. Without it, as under `cargo test`, each family has only its least size.
    #[arg(long, hide = true)]
    bench: bool,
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

fn main() -> ExitCode {
    match benchmark(&Options::parse()) {
        Ok(sound) => ExitCode::from(u8::from(!sound)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Says whether mudecide was never wrong.
fn benchmark(options: &Options) -> io::Result<bool> {
    let scratch = tempfile::tempdir()?;
    let mut instances = match &options.corpus {
        Some(corpus) => instance::read_index(corpus)?,
        None => families::generate(scratch.path(), if options.bench { usize::MAX } else { 1 })?,
    };
    instances.retain(|instance| {
        (options.set.is_empty() || options.set.contains(&instance.set))
            && (options.filter.is_empty()
                || options.filter.iter().any(|part| instance.name.contains(part)))
    });
    if instances.is_empty() {
        return Err(io::Error::other("no formula matches the sets and names given"));
    }
    let rows = measure::all(&instances, options)?;
    let summary = summary::of(&rows, options) + &counter::cost_per_position(&rows, options)?;
    print!("{summary}");
    if let Some(out) = &options.out {
        fs::write(out.join("summary.md"), summary)?;
    }
    Ok(!rows.iter().any(measure::Row::is_unsound))
}
