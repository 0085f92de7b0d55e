//! `mudecide determinize`: the binary-tree construction on its own.

use std::path::PathBuf;

use mudecide::automata::{Automaton, Determinizer, Pairs, Rabin};
use mudecide::{Limit, Source};

use super::options::{Limits, one_of};
use super::watch::{Watch, produce};
use super::{Failure, Status, files, output};

type Writer = fn(&Rabin) -> String;
const FORMATS: &[(&str, Writer)] = &[("hoa", Rabin::to_hoa), ("dot", Rabin::to_dot)];
const PAIRS: &[(&str, Pairs)] = &[("labels", Pairs::Labels), ("strings", Pairs::Strings)];

/// The arguments of `determinize`.
#[derive(clap::Args, Debug)]
pub struct Determinize {
    /// Nondeterministic Büchi or parity automata in HOA, or `-` for standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// HOA, or a Graphviz picture with each state as its coloured trees
    #[arg(long, default_value = "hoa", value_parser = one_of(FORMATS))]
    format: Writer,
    /// One Rabin pair for each label (linearly many) or for each binary string (fewer states)
    #[arg(long, default_value = "labels", value_parser = one_of(PAIRS))]
    pairs: Pairs,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "PATH", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Determinize {
    pub fn run(self) -> Result<Status, Failure> {
        output::prepare([self.output.as_path()], &[&self.file])?;
        produce(self.limits, "automaton", &self.output, |watch| {
            self.determinize(Source::decode("", files::read(&self.file)?).text(), watch)
        })
    }

    fn determinize(
        &self,
        text: &str,
        watch: &Watch<bool>,
    ) -> Result<Result<String, Limit>, Failure> {
        let automata = Automaton::all_from_hoa(text)
            .map_err(|error| Failure::new(format!("{}, {error}", files::name(&self.file))))?;
        watch.phase("determinizing");
        let determinizer = Determinizer::new().pairs(self.pairs).control(watch.control());
        let written = automata.iter().map(|automaton| {
            let rabin = determinizer.determinize(automaton).map_err(|limit| watch.cause(limit))?;
            log::info!("{} states, {} Rabin pairs", rabin.states(), rabin.pairs());
            Ok(output::terminated((self.format)(&rabin)))
        });
        Ok(written.collect())
    }
}
