//! `mudecide holds`: is a formula true in a given system?

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::time::Instant;

use mudecide::{
    AldebaranError, Certificate, Counterexample, Limit, Question, Solver, Source, TransitionSystem,
};
use serde_json::json;

use super::files;
use super::input::Operands;
use super::options::Limits;
use super::stats::Measures;
use super::watch::Watch;
use super::{Failure, Status, output};

/// Only this many warnings are printed. The JSON object has all.
const MOST_WARNINGS: usize = 20;

/// The arguments of `holds`.
#[derive(clap::Args, Debug)]
pub struct Holds {
    /// The system, as Aldebaran (.aut) or as a model in JSON; `-` for standard input
    #[arg(value_name = "MODEL")]
    system: PathBuf,
    #[command(flatten)]
    operands: Operands,
    /// Explain a failure: by a shortest path, a lasso, or the part of the system that refutes the formula
    #[arg(long, help_heading = "Evidence")]
    show: bool,
    /// Write that explanation: as a model in JSON, or as the extension .aut, .dot, .tex or .html says
    #[arg(long, visible_alias = "model", value_name = "PATH", help_heading = "Evidence")]
    counterexample: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Print sizes, and the time of each phase, to standard error (or into the JSON object)
    #[arg(long, help_heading = "Output")]
    stats: bool,
}

/// What is known so far. It can be printed at any moment.
#[derive(Default)]
struct Report {
    answer: Option<bool>,
    limit: Option<Limit>,
    warnings: Vec<String>,
    /// A counterexample is asked for, and has not been given.
    is_owing: bool,
    /// The counterexample as text, or as JSON.
    shown: Option<String>,
    measures: Measures,
}

impl Holds {
    pub fn run(self) -> Result<Status, Failure> {
        let mut inputs = self.operands.files();
        inputs.push(&self.system);
        files::stdin_once(inputs.iter().copied())?;
        self.operands.number(1, "holds")?;
        output::prepare(self.counterexample.as_deref(), &inputs)?;
        let (json, stats) = (self.json, self.stats);
        let report =
            Report { is_owing: self.show || self.counterexample.is_some(), ..Report::default() };
        let watch = Watch::start(self.limits, true, report, move |report: Report, limit| {
            Status::of(Report { limit: Some(limit), ..report }.print(json, stats))
        });
        let worked = self.work(&watch);
        let report = watch.finish();
        match worked?.map_err(|limit| watch.cause(limit)) {
            Err(Limit::InternalError) => {
                Err(Failure::bug("internal error: no counterexample was found".to_owned()))
            }
            ended => Report { limit: ended.err(), ..report }.print(json, stats),
        }
    }

    fn work(&self, watch: &Watch<Report>) -> Result<Result<(), Limit>, Failure> {
        let started = Instant::now();
        let inputs = ManuallyDrop::new(self.operands.read(|warning| watch.tell(warning))?);
        let system = ManuallyDrop::new(read_system(&self.system)?);
        watch.update(|report| {
            report.measures.count("states", system.state_count());
            report.measures.count("transitions", system.transition_count());
            report.measures.time("reading", started);
        });

        watch.phase("evaluating");
        let (started, solver) = (Instant::now(), Solver::new().control(watch.control()));
        let evaluation = ManuallyDrop::new(solver.holds(&system, inputs[0].entry.formula()));
        watch.update(|report| {
            report.answer = evaluation.answer().ok();
            report.warnings = evaluation.warnings().iter().map(ToString::to_string).collect();
            report.measures.count("positions", evaluation.positions());
            report.measures.time("solving", started);
        });
        if !self.show && self.counterexample.is_none() {
            return Ok(evaluation.answer().map(drop));
        }

        watch.phase("explaining");
        let started = Instant::now();
        match evaluation.counterexample() {
            Ok(Some(counterexample)) => self.deliver(&counterexample, watch)?,
            other => return Ok(other.map(drop)),
        }
        watch.update(|report| report.measures.time("evidence", started));
        Ok(Ok(()))
    }

    fn deliver(
        &self,
        counterexample: &Counterexample,
        watch: &Watch<Report>,
    ) -> Result<(), Failure> {
        let to_stdout = self.counterexample.as_deref().is_some_and(output::is_dash);
        if let Some(path) = self.counterexample.as_ref().filter(|_| !to_stdout) {
            watch.write(path, &output::terminated(by_extension(counterexample, path)))?;
        }
        let shown = (self.show || to_stdout).then(|| match (self.json, self.show) {
            (true, _) => as_json(counterexample),
            (false, true) => counterexample.to_string(),
            (false, false) => by_extension(counterexample, Path::new("-")),
        });
        watch.update(|report| (report.shown, report.is_owing) = (shown, false));
        Ok(())
    }
}

fn by_extension(counterexample: &Counterexample, path: &Path) -> String {
    match super::show::format_of(path) {
        Some(format) => counterexample.render(format),
        None if output::extension(path) == "aut" => counterexample.model().to_aldebaran(),
        None => Certificate::from_model(counterexample.model().clone(), Question::Valid).to_json(),
    }
}

fn as_json(counterexample: &Counterexample) -> String {
    #[derive(serde::Serialize)]
    struct Json<'a> {
        kind: &'static str,
        initial: Option<u64>,
        transitions: Vec<(u64, Option<&'a str>, u64)>,
        #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
        loop_start: Option<usize>,
    }
    let loop_start = counterexample.loop_start();
    let run = if loop_start.is_some() { "lasso" } else { "path" };
    output::json_line(&Json {
        kind: if counterexample.is_run() { run } else { "part" },
        initial: counterexample.states().next(),
        transitions: counterexample.transitions().collect(),
        loop_start,
    })
}

/// The first character tells the format: JSON opens with a brace.
fn read_system(path: &Path) -> Result<TransitionSystem, Failure> {
    let unreadable = |error: io::Error| Failure::file("read", path, error);
    let file: Box<dyn Read> = match output::is_dash(path) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(unreadable)?),
    };
    let mut reader = BufReader::with_capacity(1 << 16, file);
    let head = Source::decode("", reader.fill_buf().map_err(unreadable)?);
    if head.text().trim_start().starts_with('{') {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).map_err(unreadable)?;
        let refuse = |reason: &str| Failure::file("read", path, reason);
        let certificate = files::certificate(&bytes).map_err(|reason| refuse(&reason))?;
        drop(bytes);
        return Ok(certificate.model().ok_or_else(|| refuse("it is a proof, not a model"))?.into());
    }
    TransitionSystem::from_aldebaran(reader).map_err(|error| match error {
        AldebaranError::Malformed { line, message, .. } => {
            let failure = Failure::new(format!("{}:{line}: {message}", files::name(path)));
            match output::extension(path).as_str() {
                "lts" => failure.hint("mCRL2's `ltsconvert` writes an .lts file as .aut"),
                "bcg" => failure.hint("CADP's `bcg_io` writes a .bcg file as .aut"),
                _ if mudecide::Logic::from_path(path).is_some() => {
                    failure.hint("the system comes first, and then the formula")
                }
                _ => failure,
            }
        }
        error => Failure::file("read", path, error),
    })
}

impl Report {
    fn print(self, json: bool, stats: bool) -> Result<Status, Failure> {
        let word = self.answer.map_or("UNKNOWN", |holds| if holds { "HOLDS" } else { "FAILS" });
        let note = match (self.answer, self.limit) {
            (None, limit) => limit.map(|limit| limit.to_string()),
            _ if !self.is_owing => None,
            (Some(true), _) => Some("no counterexample: the formula holds".to_owned()),
            (Some(false), limit) => limit.map(|limit| format!("no counterexample: {limit}")),
        };
        for warning in self.warnings.iter().take(MOST_WARNINGS) {
            output::tell(format_args!("warning: {warning}"));
        }
        if let Some(more @ 1..) = self.warnings.len().checked_sub(MOST_WARNINGS) {
            output::tell(format_args!("warning: and {more} more"));
        }
        output::print_with(|out| {
            if !json {
                return write!(out, "{word}\n{}", self.shown.as_deref().unwrap_or_default());
            }
            write!(out, r#"{{"question":"holds","answer":"{word}""#)?;
            let limit = self.limit.filter(|_| self.answer.is_none());
            let fields = [
                (
                    "limit",
                    limit
                        .map(|limit| json!(if limit == Limit::Memory { "memory" } else { "time" })),
                ),
                ("warnings", Some(json!(self.warnings))),
                ("notes", note.as_ref().map(|note| json!([note]))),
                ("stats", stats.then(|| json!(self.measures))),
            ];
            for (name, value) in fields {
                value.map_or(Ok(()), |value| write!(out, r#","{name}":{value}"#))?;
            }
            if let Some(shown) = &self.shown {
                write!(out, r#","counterexample":{}"#, shown.trim_end())?;
            }
            writeln!(out, "}}")
        })?;
        note.iter().for_each(|note| output::tell(format_args!("note: {note}")));
        if stats && !json {
            output::tell(&self.measures);
        }
        Ok(self.answer.map_or(Status::Unknown, Status::answer))
    }
}
