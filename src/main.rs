//! The `mudecide` command: its subcommands, its log, and its own manual.

mod batch;
mod cli;

use std::path::PathBuf;

use clap::{CommandFactory, Parser};
use log::LevelFilter;
use mudecide::Question;

use cli::decide::{Decide, Sat};
use cli::{Failure, Status, output};

const EPILOGUE: &str = "\
Examples:
  mudecide sat -e 'nu X. <a>X & <b>p' --show      Is there a model? Print it
  mudecide valid --logic ltl -e 'G p -> F p'      Does it always hold?
  mudecide entails spec.ctl property.ctl          Does the one imply the other?
  mudecide sat --core requirements.mu             Which requirements conflict?
  mudecide holds system.aut safety.mcf --show     Is it true there? If not, why?
  mudecide audit requirements.ltl                 Are the requirements any good?
  mudecide batch --timeout 10 formulas/           Run a folder

Exit status: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached, 4 internal error.";

/// Decides satisfiability and validity in the modal μ-calculus, PDL, CTL and LTL,
/// with checkable proofs and models
#[derive(Parser, Debug)]
#[command(name = "mudecide", version, after_help = EPILOGUE)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Log to standard error; repeat for more detail
    #[arg(short, long, global = true, action = clap::ArgAction::Count, display_order = 100)]
    verbose: u8,
}

#[derive(clap::Subcommand, Debug)]
enum Command {
    /// Is the formula true in some state of some model?
    #[command(override_usage = "mudecide sat [OPTIONS] <FILE | -e FORMULA>")]
    Sat(Sat),
    /// Is the formula true in every state of every model?
    #[command(override_usage = "mudecide valid [OPTIONS] <FILE | -e FORMULA>")]
    Valid(Decide),
    /// Is the second formula true wherever the first is?
    #[command(
        override_usage = "mudecide entails [OPTIONS] <FILE | -e FORMULA> <FILE | -e FORMULA>"
    )]
    Entails(Decide),
    /// Are the two formulas true in the same states?
    #[command(override_usage = "mudecide equiv [OPTIONS] <FILE | -e FORMULA> <FILE | -e FORMULA>")]
    Equiv(Decide),
    /// Is the formula true in the initial state of a system?
    #[command(override_usage = "mudecide holds [OPTIONS] <MODEL> <FILE | -e FORMULA>")]
    Holds(cli::holds::Holds),
    /// Find requirements that conflict, say nothing, follow from others, or have idle parts
    #[command(override_usage = "mudecide audit [OPTIONS] <FILE | -e FORMULA>")]
    Audit(cli::audit::Arguments),
    /// Check a model, proof or certificate against its formula, without the solver
    #[command(override_usage = "mudecide check [OPTIONS] <CERTIFICATE> <FILE | -e FORMULA>...")]
    Check(cli::check::Check),
    /// Render a model, proof or certificate as text, LaTeX, DOT or HTML
    Show(cli::show::Show),
    /// Print a formula's size and shape, and the μ-calculus formula that it stands for
    #[command(override_usage = "mudecide info [OPTIONS] <FILE | -e FORMULA>")]
    Info(cli::info::Info),
    /// Decide many formulas side by side, and compare the answers with those expected
    Batch(batch::Batch),
    /// Merge and compare the results of batch runs, and draw a cactus plot
    Report(batch::report::Report),
    /// Turn a Büchi or parity automaton into a deterministic Rabin automaton
    Determinize(cli::determinize::Determinize),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page, or write one for each command
    Man {
        /// Write all pages into this folder
        folder: Option<PathBuf>,
    },
    /// Solve the formulas that `batch` sends on standard input
    #[command(hide = true)]
    Worker,
}

fn main() {
    let Arguments { command, verbose } = Arguments::parse();
    start_log(verbose);
    Status::of(command.run()).exit()
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Self::Sat(sat) => sat.run(),
            Self::Valid(decide) => decide.run(Question::Valid),
            Self::Entails(decide) => decide.run(Question::Entails),
            Self::Equiv(decide) => decide.run(Question::Equiv),
            Self::Holds(holds) => holds.run(),
            Self::Audit(audit) => audit.run(),
            Self::Check(check) => check.run(),
            Self::Show(show) => show.run(),
            Self::Info(info) => info.run(),
            Self::Batch(batch) => batch.run(),
            Self::Report(report) => report.run(),
            Self::Determinize(determinize) => determinize.run(),
            Self::Completions { shell } => completions(shell).map(|()| Status::Yes),
            Self::Man { folder } => man(folder).map(|()| Status::Yes),
            Self::Worker => batch::worker::serve(),
        }
    }
}

/// Only this crate logs: varisat would write lines for each of thousands of calls.
fn start_log(verbose: u8) {
    let level = match verbose {
        0 => return,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    let started = std::time::Instant::now();
    env_logger::Builder::new()
        .filter_module("mudecide", level)
        .format(move |out, record| {
            use std::io::Write;
            writeln!(out, "[{:8.3} s] {}", started.elapsed().as_secs_f64(), record.args())
        })
        .init();
}

/// The definition of the command as users see it.
fn public_command() -> clap::Command {
    let all = Arguments::command();
    let public = all.get_subcommands().filter(|command| !command.is_hide_set());
    clap::Command::new("mudecide")
        .version(env!("CARGO_PKG_VERSION"))
        .args(all.get_arguments())
        .subcommands(public.cloned())
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut public_command(), "mudecide", &mut script);
    output::print(script).map(drop)
}

fn man(folder: Option<PathBuf>) -> Result<(), Failure> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let write = |command: &clap::Command, folder: Option<&PathBuf>| {
        let page = clap_mangen::Man::new(command.clone())
            .source(concat!("mudecide ", env!("CARGO_PKG_VERSION")));
        let path = folder.map_or("-".into(), |folder| folder.join(page.get_filename()));
        let mut text = Vec::new();
        page.render(&mut text).map_err(|error| Failure::file("write", &path, error))?;
        output::write(&path, text)
    };
    if let Some(folder) = &folder {
        std::fs::create_dir_all(folder).map_err(|error| Failure::file("write", folder, error))?;
        let mut public = command.get_subcommands().filter(|command| !command.is_hide_set());
        public.try_for_each(|command| write(command, Some(folder)))?;
    }
    write(&command, folder.as_ref())
}

#[test]
fn the_arguments_are_well_defined() {
    Arguments::command().debug_assert();
}
