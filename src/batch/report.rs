//! `mudecide report`: merging result files and comparing runs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::cactus::{self, Curve};
use super::census::Census;
use super::export::Exports;
use super::journal;
use super::row::{Answer, Key, Row};
use super::summary::Summary;
use crate::cli::options::seconds;
use crate::cli::output::{self, columns, count};
use crate::cli::{Failure, Status};

/// The arguments of `report`.
#[derive(clap::Args, Debug)]
pub struct Report {
    /// Result files of `batch`. Each file is a run, and so is each folder of `.jsonl` files
    #[arg(required = true, value_name = "RESULTS")]
    results: Vec<PathBuf>,
    /// Take all files as parts of one run, such as its shards
    #[arg(long)]
    merge: bool,
    /// Judge every run by this time limit [default: the one in its rows]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<std::time::Duration>,
    /// Draw a cactus plot as SVG
    #[arg(long, visible_alias = "svg", value_name = "PATH", help_heading = "Output")]
    plot: Option<PathBuf>,
    /// Write the rows, merged into one result file
    #[arg(short, long, value_name = "PATH", help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    exports: Exports,
}

/// Rows in the order of their keys, one for each formula.
struct Run {
    label: String,
    rows: Vec<Row>,
}

/// Every decided answer to each formula, with the file that gave it.
type Claims = BTreeMap<Key, Vec<(Answer, String)>>;

impl Report {
    pub fn run(self) -> Result<Status, Failure> {
        let outputs =
            || self.exports.paths().chain(self.output.as_deref()).chain(self.plot.as_deref());
        output::prepare(outputs(), &self.results.iter().map(PathBuf::as_path).collect::<Vec<_>>())?;
        let (mut claims, mut census) = (Claims::new(), Census::default());
        let mut runs = Vec::new();
        for path in &self.results {
            runs.push(Run::merged(self.label(path), self.read(path, &mut claims, &mut census)?));
        }
        census.gaps().iter().for_each(|gap| output::tell(format_args!("warning: {gap}")));
        let all = Run::merged("merged".to_owned(), runs.iter().flat_map(|run| run.rows.clone()));
        self.exports.write(&all.rows)?;
        if let Some(path) = &self.output {
            output::write(path, all.rows.iter().map(Row::json_line).collect::<String>())?;
        }
        if self.merge {
            runs = vec![all];
        }
        if let Some(path) = &self.plot {
            output::write(path, cactus::plot(runs.iter().map(Run::curve).collect()))?;
        }

        let mut faults = disagreements(&claims);
        for run in &runs {
            faults.extend(run.rows.iter().filter(|row| row.is_wrong()).map(|row| {
                let remark = row.remark().unwrap_or_default();
                format!("{}: {} in {} is {remark}\n", row.key, row.answer, run.label)
            }));
        }
        let mut text = totals(&runs);
        if let [first, others @ ..] = &runs[..]
            && !others.is_empty()
        {
            text += &format!("\n{}", comparison(first, others));
        }
        text += &match &faults[..] {
            [] => "\nNo disagreements.\n".to_owned(),
            _ => format!("\n{}:\n{}", count(faults.len(), "disagreement"), faults.concat()),
        };
        match outputs().any(output::is_dash) {
            true => output::tell(text),
            false => drop(output::print(text)?),
        }
        Ok(Status::answer(faults.is_empty()))
    }

    /// The stem of the path, or the path itself where two runs have the same stem.
    fn label(&self, path: &Path) -> String {
        let namesakes = self.results.iter().filter(|other| other.file_stem() == path.file_stem());
        match path.file_stem() {
            Some(stem) if namesakes.count() == 1 => stem.display().to_string(),
            _ => path.with_extension("").display().to_string(),
        }
    }

    /// The rows of one run, under the time limit of the report.
    fn read(
        &self,
        path: &Path,
        claims: &mut Claims,
        census: &mut Census,
    ) -> Result<Vec<Row>, Failure> {
        let mut rows = Vec::new();
        for file in files(path)? {
            let found = journal::read(&file)?;
            // Files that hold one shard each belong together, even where each counts as a run.
            let shard = found.first().and_then(|row| row.shard);
            let is_shard = shard.is_some() && found.iter().all(|row| row.shard == shard);
            let pooled = self.merge && shard.is_some() || is_shard && file == path;
            let label = if shard.is_some() { path } else { &file }.display().to_string();
            census.add((!pooled).then_some(&label), &found);
            for mut row in found {
                if row.answer.is_decided() {
                    let claim = (row.answer, file.display().to_string());
                    claims.entry(row.key.clone()).or_default().push(claim);
                }
                if let Some(timeout) = self.timeout.map(|timeout| timeout.as_secs_f64()) {
                    row.timeout = Some(timeout);
                    if row.is_solved() && row.seconds > timeout {
                        row.answer = Answer::Unknown;
                    }
                }
                rows.push(row);
            }
        }
        Ok(rows)
    }
}

fn files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let listed =
        path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = listed.map_err(|error| Failure::file("read", path, error))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "jsonl"));
    files.sort();
    if files.is_empty() {
        return Err(Failure::file("read", path, "the folder has no .jsonl files"));
    }
    Ok(files)
}

impl Run {
    /// Of several rows for a formula, a wrong one counts, else a decided one, else the last.
    fn merged(label: String, rows: impl IntoIterator<Item = Row>) -> Self {
        let weight = |row: &Row| (row.is_wrong(), row.answer.is_decided());
        let mut kept: BTreeMap<Key, Row> = BTreeMap::new();
        for row in rows {
            if kept.get(&row.key).is_none_or(|old| weight(old) <= weight(&row)) {
                kept.insert(row.key.clone(), row);
            }
        }
        Self { label, rows: kept.into_values().collect() }
    }

    fn row(&self, key: &Key) -> Option<&Row> {
        self.rows.binary_search_by(|row| row.key.cmp(key)).ok().map(|place| &self.rows[place])
    }

    fn curve(&self) -> Curve<'_> {
        let solved = self.rows.iter().filter(|row| row.is_solved());
        Curve { label: &self.label, seconds: solved.map(|row| row.seconds).collect() }
    }
}

fn totals(runs: &[Run]) -> String {
    let head = ["run", "formulas", "solved", "unknown", "wrong", "errors", "PAR-2"];
    let mut table = vec![head.map(str::to_owned).to_vec()];
    for run in runs {
        let summary = Summary::of(&run.rows);
        let Summary { formulas, solved, unknown, wrong, errors, .. } = summary;
        let counts = [formulas, solved, unknown, wrong, errors].map(|count| count.to_string());
        table.push([run.label.clone()].into_iter().chain(counts).chain([summary.par2()]).collect());
    }
    columns(&table)
}

/// Each run against the first, on the formulas that both tried.
fn comparison(first: &Run, others: &[Run]) -> String {
    /// Below a millisecond, times are mostly noise.
    const RESOLUTION: f64 = 1e-3;
    let head = [&format!("against {}", first.label), "both solve", "gained", "lost", "speed-up"];
    let mut table = vec![head.map(str::to_owned).to_vec()];
    for run in others {
        let (mut both, mut gained, mut lost, mut logarithms) = (0_u32, 0, 0, 0.0);
        for (old, new) in run.rows.iter().filter_map(|row| Some((first.row(&row.key)?, row))) {
            match (old.is_solved(), new.is_solved()) {
                (true, true) => {
                    both += 1;
                    logarithms += (old.seconds.max(RESOLUTION) / new.seconds.max(RESOLUTION)).ln();
                }
                (false, true) => gained += 1,
                (true, false) => lost += 1,
                (false, false) => {}
            }
        }
        let speed_up = match (logarithms / f64::from(both)).exp() {
            _ if both == 0 => "n/a".to_owned(),
            mean if mean < 0.1 => format!("{mean:.4}x"),
            mean => format!("{mean:.2}x"),
        };
        let counts = [both, gained, lost].map(|count| count.to_string());
        table.push([run.label.clone()].into_iter().chain(counts).chain([speed_up]).collect());
    }
    columns(&table)
}

fn disagreements(claims: &Claims) -> Vec<String> {
    let clash = |claims: &[(Answer, String)]| {
        claims.iter().any(|(one, _)| claims.iter().any(|(other, _)| one.contradicts(*other)))
    };
    let line = |(key, claims): (&Key, &Vec<(Answer, String)>)| {
        let claims = claims.iter().map(|(answer, file)| format!("{answer} in {file}"));
        format!("{key}: {}\n", claims.collect::<Vec<_>>().join(", "))
    };
    claims.iter().filter(|(_, claims)| clash(claims)).map(line).collect()
}
