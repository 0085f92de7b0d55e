//! The commands on one problem, and what all commands share.

mod answer;
pub mod attempt;
pub mod audit;
pub mod check;
mod core;
pub mod decide;
pub mod determinize;
pub mod files;
pub mod holds;
pub mod info;
pub mod input;
pub mod lwb;
pub mod notation;
pub mod options;
pub mod output;
pub mod show;
pub mod stats;
mod wanted;
pub mod watch;

use std::fmt;
use std::path::Path;

/// How the process ends. The first three follow `cmp` and `grep`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Unknown = 3,
    InternalError = 4,
    CompetitionSatisfiable = 10,
    CompetitionUnsatisfiable = 20,
    Interrupted = 130,
}

impl Status {
    pub fn answer(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }

    /// The status of a command that has run, after telling of its failure if it failed.
    pub fn of(result: Result<Self, Failure>) -> Self {
        result.unwrap_or_else(|failure| {
            output::tell(&failure);
            failure.status
        })
    }

    pub fn exit(self) -> ! {
        std::process::exit(self as i32)
    }
}

/// Why a command has no result.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    /// The whole text for standard error.
    text: String,
}

impl Failure {
    /// Bad input or usage.
    pub fn new(message: impl fmt::Display) -> Self {
        Self { status: Status::BadInput, text: format!("error: {message}") }
    }

    /// A file that cannot be read or written, as `verb` says.
    pub fn file(verb: &str, path: &Path, reason: impl fmt::Display) -> Self {
        let reason = reason.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::new(format!("cannot {verb} {}: {reason}", path.display()))
    }

    /// Evidence that the solver made and the checker refused.
    pub fn unsound(reason: impl fmt::Display) -> Self {
        Self::bug(format!("internal error: the solver's evidence fails the check: {reason}"))
    }

    fn bug(text: String) -> Self {
        Self { status: Status::InternalError, text }
            .hint("this is a bug in mudecide; please report it with the formula")
    }

    pub fn is_internal(&self) -> bool {
        self.status == Status::InternalError
    }

    /// The text without the word that opens it.
    pub fn message(&self) -> &str {
        self.text.strip_prefix("error: ").unwrap_or(&self.text).trim_end()
    }

    pub fn hint(self, hint: impl fmt::Display) -> Self {
        Self { text: format!("{}\nhint: {hint}", self.text.trim_end()), ..self }
    }
}

impl From<mudecide::ParseError> for Failure {
    fn from(error: mudecide::ParseError) -> Self {
        Self { status: Status::BadInput, text: error.to_string() }
    }
}

impl From<mudecide::InternalError> for Failure {
    fn from(error: mudecide::InternalError) -> Self {
        Self::bug(error.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
