//! A worker process: tasks come as lines of JSON on standard input, and rows leave likewise.

use std::io;
use std::sync::mpsc;
use std::time::Instant;

use mudecide::{Entry, Problem, Question};
use serde::{Deserialize, Serialize};

use super::expectation;
use super::row::{Answer, Key, Row};
use super::task::Task;
use crate::cli::attempt::{Attempt, Findings};
use crate::cli::options::{Limits, Solving, question_name};
use crate::cli::watch::{Watch, resident_memory};
use crate::cli::{Failure, Status, input, output};

/// A worker that has grown by this many bytes ends, and another takes its place. That is faster
/// than freeing a large game, and the next formula has its memory limit to itself.
const WORN: u64 = 16 << 20;

/// The first line that a worker gets.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Settings {
    pub question: Option<Asked>,
    pub solving: Solving,
    pub limits: Limits,
    pub stats: bool,
}

/// The questions about one formula.
#[derive(clap::ValueEnum, Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Asked {
    Sat,
    Valid,
}

/// What a worker sends for each task. After the last reply it ends.
#[derive(Debug, Serialize, Deserialize)]
pub struct Reply {
    pub row: Row,
    pub last: bool,
}

impl Asked {
    pub fn question(self) -> Question {
        match self {
            Self::Sat => Question::Sat,
            Self::Valid => Question::Valid,
        }
    }
}

/// Answers tasks until the input ends.
pub fn serve() -> Result<Status, Failure> {
    let (sender, lines) = mpsc::channel();
    // The input ends when `batch` does, even by SIGKILL. So no worker outlives it.
    std::thread::spawn(move || {
        let _ = io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line));
        Status::Yes.exit()
    });
    let unreadable = |error| Failure::new(format!("this command is for `batch` alone: {error}"));
    let Ok(first) = lines.recv() else { return Ok(Status::Yes) };
    let settings: Settings = serde_json::from_str(&first).map_err(unreadable)?;
    let room = settings.limits.memory.map_or(WORN, |allowed| WORN.min(allowed / 8));
    let worn_at = resident_memory() + room;
    for line in lines {
        let task = serde_json::from_str(&line).map_err(unreadable)?;
        drop(line);
        if settings.answer(task, worn_at)? {
            break;
        }
    }
    Ok(Status::Yes)
}

impl Settings {
    /// The row of a formula of which nothing is known yet.
    pub fn blank_row(self, key: Key) -> Row {
        Row {
            key,
            question: self.question.map(|asked| question_name(asked.question()).to_owned()),
            timeout: self.limits.timeout.map(|timeout| timeout.as_secs_f64()),
            ..Row::default()
        }
    }

    /// Gives a row that was left unread the expectation of its task.
    pub fn with_expectation(&self, row: Row, task: &Task) -> Row {
        match expectation::of(task) {
            Ok(Some(entry)) => {
                let question = self.question_of(&entry);
                let expected = input::expected(&entry, question).map(Answer::from);
                let question = Some(question_name(question).to_owned());
                Row { question, expected, unread: false, ..row }
            }
            Ok(None) => Row { unread: false, ..row },
            Err(expectation::Gone) => row,
        }
    }

    fn question_of(&self, entry: &Entry) -> Question {
        self.question.map(Asked::question).or(entry.question()).unwrap_or(Question::Sat)
    }

    /// Replies to one task, and tells whether the reply was the last.
    fn answer(self, task: Task, worn_at: u64) -> Result<bool, Failure> {
        let (started, key) = (Instant::now(), task.key.clone());
        let abandon = move |findings: Findings, limit| {
            let row = self.row(key, findings.late(limit), started);
            Status::of(reply(row, true).map(|()| Status::Yes))
        };
        let watch = Watch::start(self.limits, false, Findings::default(), abandon);
        let mut posed = None;
        let attempt = self
            .pose(&task, &watch)
            .and_then(|problem| Attempt::new(posed.insert(problem), self.solving, &watch));
        let findings = match (watch.finish(), watch.reached()) {
            (findings, Some(limit)) => findings.late(limit),
            (findings, None) => findings,
        };
        let mut row = self.row(task.key, findings, started);
        if let Err(failure) = &attempt {
            row = row.failed(failure);
        }
        let last = resident_memory() > worn_at;
        reply(row, last)?;
        if let (false, Ok(attempt)) = (last, attempt) {
            attempt.free();
        }
        Ok(last)
    }

    fn pose(self, task: &Task, watch: &Watch<Findings>) -> Result<Problem, Failure> {
        let started = Instant::now();
        let document = task.read()?;
        let entry =
            document.entries().first().ok_or_else(|| Failure::new("there is no formula"))?;
        let question = self.question_of(entry);
        watch.update(|findings| {
            findings.question = Some(question);
            findings.expected = input::expected(entry, question);
            findings.warnings.extend(document.warnings().iter().map(ToString::to_string));
            findings.measures.time("reading", started);
        });
        Problem::new(question, &[entry.formula()]).map_err(Failure::new)
    }

    fn row(self, key: Key, findings: Findings, started: Instant) -> Row {
        let blank = self.blank_row(key);
        Row {
            question: findings
                .question
                .map(|asked| question_name(asked).to_owned())
                .or(blank.question),
            answer: Answer::from(findings.verdict()),
            expected: findings.expected.map(Answer::from),
            unread: findings.question.is_none(),
            seconds: started.elapsed().as_micros() as f64 / 1e6,
            verified: findings.verified,
            message: findings.why_unknown(),
            warnings: findings.warnings,
            stats: self.stats.then_some(findings.measures),
            ..blank
        }
    }
}

fn reply(row: Row, last: bool) -> Result<(), Failure> {
    output::print(output::json_line(&Reply { row, last })).map(drop)
}
