//! `--resume`: which rows of a result file still stand.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::fingerprint;
use super::gather::Job;
use super::journal::Journal;
use super::row::Row;
use super::worker::Settings;
use crate::cli::Failure;
use crate::cli::options::question_name;
use crate::cli::output::{count, tell};

/// Opens the result file, and takes from `jobs` those whose rows stand. Gives these rows.
pub fn resume(
    path: &Path,
    jobs: &mut Vec<Job>,
    settings: &Settings,
) -> Result<(Journal, Vec<Row>), Failure> {
    let (mut kept, mut done) = (Vec::new(), HashSet::new());
    let (mut strangers, mut stale) = (0, 0);
    let by_key: HashMap<_, _> = jobs.iter().map(|job| (job.key(), job)).collect();
    let mut judge = |row: Row| {
        let Some(job) = by_key.get(&row.key).filter(|_| !done.contains(&row.key)) else {
            strangers += 1;
            return Ok(true);
        };
        same_question(&row, settings, path)?;
        if !stands(&row, job, settings) {
            stale += 1;
            return Ok(false);
        }
        done.insert(row.key.clone());
        kept.push(row);
        Ok(true)
    };
    let journal = Journal::resume(path, |rows| rows.into_iter().map(&mut judge).collect())?;
    jobs.retain(|job| !done.contains(job.key()));

    if strangers > 0 {
        let strangers = count(strangers, "row");
        tell(format_args!("warning: {} has {strangers} of another run", path.display()));
    }
    if stale > 0 {
        tell(format_args!(
            "note: solving {} again, since the input or the options have changed; \
             the old results are in {}",
            count(stale, "formula"),
            Journal::stale(path).display()
        ));
    }
    if !kept.is_empty() {
        tell(format_args!("note: resuming after {}", count(kept.len(), "row")));
    }
    Ok((journal, kept))
}

fn same_question(row: &Row, settings: &Settings, path: &Path) -> Result<(), Failure> {
    let asked = settings.question.map(|asked| question_name(asked.question()));
    if asked.zip(row.question.as_deref()).is_some_and(|(asked, answered)| asked != answered) {
        let message = format!("{} answers another question about {}", path.display(), row.key);
        return Err(Failure::new(message).hint("give this run a result file of its own"));
    }
    Ok(())
}

/// A row without a fingerprint stands unless what it records shows that its run was another.
fn stands(row: &Row, job: &Job, settings: &Settings) -> bool {
    match (row.fingerprint.as_deref(), job) {
        (Some(fingerprint::UNREADABLE), _) | (Some(_), Job::Unreadable(..)) => false,
        (Some(old), Job::Solve(task)) => old == fingerprint::of(task, settings),
        (None, _) => {
            let timeout = settings.limits.timeout.map(|timeout| timeout.as_secs_f64());
            let unverified = row.answer.is_decided() && row.verified != Some(true);
            row.timeout.is_none_or(|old| Some(old) == timeout)
                && !(settings.solving.verify && unverified)
        }
    }
}
