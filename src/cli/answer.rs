//! Printing the answer to one question, and choosing the exit status.

use std::io::{self, Write};

use mudecide::{Limit, Question, Verdict};
use serde::Serialize;

use super::attempt::{Findings, Shown};
use super::options::question_name;
use super::output::{json_line, print_with, tell};
use super::{Failure, Status};

/// The form of the answer.
#[derive(clap::Args, Clone, Copy, Debug)]
#[command(about = None, long_about = None)]
pub struct Style {
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Answer as in SAT competitions: an `s` line, and status 10 (a model or countermodel
    /// exists), 20 (none does) or 0
    #[arg(long, conflicts_with = "json", help_heading = "Output")]
    competition: bool,
    /// Print sizes, and the time of each phase, to standard error (or into the JSON object)
    #[arg(long, help_heading = "Output")]
    stats: bool,
}

#[derive(Serialize)]
struct Json<'a> {
    question: &'static str,
    answer: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'static str>,
    verified: bool,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

impl Style {
    pub fn is_json(self) -> bool {
        self.json
    }

    pub fn answer(self, question: Question, findings: &Findings) -> Result<Status, Failure> {
        let verdict = findings.verdict();
        // What is shown may be most of the memory that is allowed, so it is never copied.
        let mut lines = findings.shown.iter().flat_map(|shown| match shown {
            Shown::Text(text) => text.split_terminator('\n'),
            Shown::Field(..) => "".split_terminator('\n'),
        });
        let mut status = verdict.answer().map_or(Status::Unknown, Status::answer);
        print_with(|out| {
            if self.json {
                self.json(question, findings, out)
            } else if self.competition {
                let word;
                (word, status) = competition(verdict);
                writeln!(out, "s {word}")?;
                lines.try_for_each(|line| writeln!(out, "c {line}"))
            } else {
                writeln!(out, "{verdict}")?;
                lines.try_for_each(|line| writeln!(out, "{line}"))
            }
        })?;

        if let Some(reason) = findings.why_unknown() {
            tell(format_args!("note: {reason}"));
        } else if let Some(expected) = findings.expected.filter(|&expected| expected != verdict) {
            tell(format_args!("warning: the input expects {expected}"));
        }
        findings.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        if self.stats && !self.json {
            tell(&findings.measures);
        }
        Ok(status)
    }

    fn json(self, question: Question, findings: &Findings, out: &mut dyn Write) -> io::Result<()> {
        let head = json_line(&Json {
            question: question_name(question),
            answer: findings.verdict().to_string(),
            limit: match findings.verdict() {
                Verdict::Unknown(Limit::Time) => Some("time"),
                Verdict::Unknown(Limit::Memory) => Some("memory"),
                _ => None,
            },
            verified: findings.verified == Some(true),
            notes: &findings.notes,
        });
        out.write_all(head.trim_end().trim_end_matches('}').as_bytes())?;
        for shown in &findings.shown {
            if let Shown::Field(name, value) = shown {
                write!(out, ",\"{name}\":{value}")?;
            }
        }
        if self.stats {
            write!(out, ",\"stats\":{}", json_line(&findings.measures).trim_end())?;
        }
        writeln!(out, "}}")
    }
}

/// A question of validity is answered for the negation, as a SAT solver would be asked it.
fn competition(verdict: Verdict) -> (&'static str, Status) {
    match verdict {
        Verdict::Satisfiable | Verdict::Invalid => ("SATISFIABLE", Status::CompetitionSatisfiable),
        Verdict::Unsatisfiable | Verdict::Valid => {
            ("UNSATISFIABLE", Status::CompetitionUnsatisfiable)
        }
        Verdict::Unknown(_) => ("UNKNOWN", Status::Yes),
    }
}
