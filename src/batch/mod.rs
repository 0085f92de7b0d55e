//! `mudecide batch`: many formulas side by side, one row for each.

mod cactus;
mod census;
mod expectation;
mod export;
mod fingerprint;
mod gather;
mod journal;
mod pool;
pub mod report;
mod resume;
mod row;
mod shard;
mod split;
mod summary;
mod task;
pub mod worker;

use std::num::NonZero;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::options::{Limits, Solving};
use crate::cli::{Failure, Status, output};
use export::Exports;
use gather::{Gathered, Job, Selection};
use journal::Journal;
use pool::Pool;
use row::Row;
use shard::Shard;
use summary::Summary;
use worker::{Asked, Settings};

/// The arguments of `batch`.
#[derive(clap::Args, Debug)]
pub struct Batch {
    #[command(flatten)]
    selection: Selection,
    /// Ask this of every formula [default: what its `# expect:` comment or LWB header asks, else sat]
    #[arg(long, value_enum, help_heading = "Input")]
    question: Option<Asked>,
    /// Solve this many formulas at a time [default: the number of cores]
    #[arg(short, long, value_name = "N", help_heading = "Solving")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    limits: Limits,
    /// Print one JSON object for each formula, and the summary to standard error
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Add sizes and the time of each phase to the JSON rows
    #[arg(long, help_heading = "Output")]
    stats: bool,
    /// Write each row to this result file, as a line of JSON, as soon as it is known
    #[arg(short, long, value_name = "PATH", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Keep the rows of the result file whose formula and options are the same, and solve the rest
    #[arg(long, requires = "output", help_heading = "Output")]
    resume: bool,
    #[command(flatten)]
    exports: Exports,
}

impl Batch {
    pub fn run(self) -> Result<Status, Failure> {
        let settings = Settings {
            question: self.question,
            solving: self.solving,
            limits: self.limits,
            stats: self.stats,
        };
        self.solving.warn_of_idle_threads();
        let Gathered { mut jobs, total: in_all_shards, inputs } = self.selection.gather()?;
        let inputs: Vec<&Path> = inputs.iter().map(PathBuf::as_path).collect();
        output::prepare(self.exports.paths().chain(self.output.as_deref()), &inputs)?;
        let (journal, kept) = self.open_journal(&mut jobs, &settings)?;
        let total = kept.len() + jobs.len();
        let mut rows = Rows::new(&self, journal, kept, total, in_all_shards);

        let mut tasks = Vec::new();
        for job in jobs {
            match job {
                Job::Solve(task) => tasks.push(task),
                Job::Unreadable(key, failure) => {
                    let fingerprint = Some(fingerprint::UNREADABLE.to_owned());
                    rows.add(Row { fingerprint, ..settings.blank_row(key) }.failed(&failure))?;
                }
            }
        }
        let mut pool = Pool::new(tasks, settings, self.workers())?;
        while rows.is_wanted()
            && let Some(row) = pool.next()?
        {
            rows.add(row)?;
        }
        drop(pool);
        self.conclude(rows.finish(), total)
    }

    fn workers(&self) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        self.jobs.map_or((cores / usize::from(self.solving.threads)).max(1), NonZero::get)
    }

    /// Opens the result file, and takes from `jobs` those whose rows it has already.
    fn open_journal(
        &self,
        jobs: &mut Vec<Job>,
        settings: &Settings,
    ) -> Result<(Option<Journal>, Vec<Row>), Failure> {
        let Some(path) = &self.output else { return Ok((None, Vec::new())) };
        if output::is_dash(path) {
            return Err(Failure::new("--output needs a file").hint("--json prints the same rows"));
        }
        if !self.resume {
            return Ok((Some(Journal::create(path)?), Vec::new()));
        }
        resume::resume(path, jobs, settings).map(|(journal, rows)| (Some(journal), rows))
    }

    fn conclude(&self, mut rows: Vec<Row>, total: usize) -> Result<Status, Failure> {
        let summary = Summary::of(&rows);
        if self.json || self.exports.takes_stdout() {
            output::tell(&summary);
        } else {
            output::print(format!("\n{summary}\n"))?;
        }
        if rows.len() < total {
            let advice = if self.output.is_some() { "; add --resume to go on" } else { "" };
            output::tell(format_args!("note: stopped after {} of {total}{advice}", rows.len()));
            return Ok(Status::Interrupted);
        }
        rows.sort_by(|one, other| one.key.cmp(&other.key));
        self.exports.write(&rows)?;
        Ok(summary.status())
    }
}

/// The rows so far, and everywhere that a new one goes.
struct Rows {
    rows: Vec<Row>,
    journal: Option<Journal>,
    /// How a row is printed, as long as standard output is free and somebody reads it.
    line: Option<fn(&Row) -> String>,
    exported: bool,
    shard: Option<Shard>,
    in_all_shards: usize,
    bar: ProgressBar,
}

impl Rows {
    fn new(
        batch: &Batch,
        journal: Option<Journal>,
        rows: Vec<Row>,
        total: usize,
        in_all_shards: usize,
    ) -> Self {
        let line = if batch.json { Row::json_line } else { Row::table_line };
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}  {elapsed}");
        let bar = ProgressBar::new(total as u64)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_position(rows.len() as u64);
        if !bar.is_hidden() {
            bar.enable_steady_tick(std::time::Duration::from_millis(250));
        }
        let line = (!batch.exports.takes_stdout()).then_some(line);
        let (exported, shard) = (batch.exports.paths().next().is_some(), batch.selection.shard);
        Self { rows, journal, line, exported, shard, in_all_shards, bar }
    }

    fn is_wanted(&self) -> bool {
        self.line.is_some() || self.journal.is_some() || self.exported
    }

    fn add(&mut self, row: Row) -> Result<(), Failure> {
        let row = Row { shard: self.shard, total: Some(self.in_all_shards), ..row };
        self.journal.as_mut().map_or(Ok(()), |journal| journal.append(&row))?;
        self.bar.inc(1);
        let heard = self.bar.suspend(|| {
            row.warnings.iter().for_each(output::tell);
            // The row has room for one line only, and a reader's message shows the source below it.
            row.message.iter().filter(|message| message.contains('\n')).for_each(|message| {
                output::tell(format_args!("error: {message}"));
            });
            self.line.map_or(Ok(false), |line| output::print(line(&row)))
        })?;
        self.line = self.line.filter(|_| heard);
        self.rows.push(row);
        Ok(())
    }

    fn finish(self) -> Vec<Row> {
        self.bar.finish_and_clear();
        self.rows
    }
}
