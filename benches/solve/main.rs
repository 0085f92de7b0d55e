//! The benchmark: whole runs of the `mudecide` command, alone or beside other solvers.
//!
//! `cargo bench` runs families that it generates; `cargo bench --bench solve -- --help` lists the
//! options for an outside corpus and for peers.

mod counter;
mod families;
mod growth;
mod instance;
mod measure;
mod options;
mod peer;
mod process;
mod proofs;
mod shuffle;
mod summary;
mod tokens;

use std::process::ExitCode;
use std::{fs, io};

use clap::Parser;

use crate::options::Options;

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
        None => families::generate(scratch.path(), options)?,
    };
    instances.retain(|instance| options.selects(&instance.set, &instance.name));
    if options.proofs {
        let (summary, is_sound) = proofs::by_family(&instances, scratch.path(), options)?;
        return publish(&summary, options).map(|()| is_sound);
    }
    let rows = measure::all(&instances, options)?;
    let summary = [
        summary::of(&rows, options),
        counter::cost_per_position(&rows, options)?,
        growth::factors(scratch.path(), options)?,
    ]
    .concat();
    publish(&summary, options)?;
    Ok(!rows.iter().any(measure::Row::is_unsound))
}

fn publish(summary: &str, options: &Options) -> io::Result<()> {
    if summary.is_empty() {
        return Err(io::Error::other("no formula matches the sets and names given"));
    }
    print!("{summary}");
    if let Some(out) = &options.out {
        fs::create_dir_all(out)?;
        fs::write(out.join("summary.md"), summary)?;
    }
    Ok(())
}
