//! The result for one formula, as it is printed and stored.

use std::fmt;

use mudecide::Verdict;
use serde::{Deserialize, Serialize};

use super::shard::Shard;
use crate::cli::Failure;
use crate::cli::stats::Measures;

/// Names a formula: its file, and its number or line if the file has several.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key {
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<usize>,
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A line break in a name must not start a row of its own.
        f.write_str(&self.file.replace(char::is_control, "\u{fffd}"))?;
        self.index.map_or(Ok(()), |index| write!(f, ":{index}"))
    }
}

/// A verdict, or the failure to get one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    Valid,
    Invalid,
    #[default]
    Unknown,
    Error,
}

impl Answer {
    pub fn is_decided(self) -> bool {
        !matches!(self, Self::Unknown | Self::Error)
    }

    /// Whether no formula can have both answers.
    pub fn contradicts(self, other: Self) -> bool {
        use Answer::{Invalid, Satisfiable, Unsatisfiable, Valid};
        let clash = |pair| matches!(pair, (Satisfiable | Valid, Unsatisfiable) | (Valid, Invalid));
        clash((self, other)) || clash((other, self))
    }
}

impl From<Verdict> for Answer {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Satisfiable => Self::Satisfiable,
            Verdict::Unsatisfiable => Self::Unsatisfiable,
            Verdict::Valid => Self::Valid,
            Verdict::Invalid => Self::Invalid,
            Verdict::Unknown(_) => Self::Unknown,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}

/// One line of a result file. Only `file`, `answer` and `seconds` must be there.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    #[serde(flatten)]
    pub key: Key,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<String>,
    pub answer: Answer,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Answer>,
    /// A limit fell before it was known what the formula expects.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unread: bool,
    /// The error is a fault of the solver, not of the input.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub internal: bool,
    pub seconds: f64,
    /// The time limit in seconds, from which PAR-2 is reckoned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeout: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
    /// Why there is no answer, or no check of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Measures>,
    /// Stands for the text of the formula and the options of the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// The number of formulas of the run, in all its shards.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total: Option<usize>,
}

impl Row {
    pub fn failed(self, failure: &Failure) -> Self {
        let message = Some(failure.message().to_owned());
        Self {
            answer: Answer::Error,
            unread: false,
            internal: failure.is_internal(),
            message,
            ..self
        }
    }

    pub fn is_wrong(&self) -> bool {
        self.expected.is_some_and(|expected| expected.contradicts(self.answer))
    }

    pub fn is_solved(&self) -> bool {
        self.answer.is_decided() && !self.is_wrong()
    }

    pub fn is_undecided(&self) -> bool {
        (self.expected.is_some() || self.unread) && self.answer == Answer::Unknown
    }

    /// What is amiss, on one line.
    pub fn remark(&self) -> Option<String> {
        match self.expected {
            Some(expected) if self.is_wrong() => Some(format!("WRONG, expected {expected}")),
            _ => self.message.as_ref()?.lines().next().map(str::to_owned),
        }
    }

    pub fn json_line(&self) -> String {
        crate::cli::output::json_line(self)
    }

    pub fn table_line(&self) -> String {
        let remark = self.remark().map(|remark| format!("  ({remark})")).unwrap_or_default();
        format!("{:<13} {:>9.3} s  {}{remark}\n", self.answer, self.seconds, self.key)
    }
}
