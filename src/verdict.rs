//! The answers that the solver gives and the checker confirms.

use crate::formula::Question;
use crate::limits::Limit;

/// The answer to a [`Question`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The formula has a model.
    Satisfiable,
    /// The formula has no model.
    Unsatisfiable,
    /// The formula, entailment or equivalence holds everywhere.
    Valid,
    /// It has a countermodel.
    Invalid,
    /// A limit was reached first.
    Unknown(Limit),
}

impl Verdict {
    /// The answer to a question whose goal has a model, or has none.
    pub(crate) fn of(question: Question, has_model: Result<bool, Limit>) -> Self {
        match (has_model, question) {
            (Err(limit), _) => Self::Unknown(limit),
            (Ok(true), Question::Sat) => Self::Satisfiable,
            (Ok(false), Question::Sat) => Self::Unsatisfiable,
            (Ok(true), _) => Self::Invalid,
            (Ok(false), _) => Self::Valid,
        }
    }

    /// Yes or no, if the question was decided.
    pub fn answer(self) -> Option<bool> {
        match self {
            Self::Satisfiable | Self::Valid => Some(true),
            Self::Unsatisfiable | Self::Invalid => Some(false),
            Self::Unknown(_) => None,
        }
    }
}

/// The word that the command prints, such as `SATISFIABLE`.
impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Satisfiable => "SATISFIABLE",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Valid => "VALID",
            Self::Invalid => "INVALID",
            Self::Unknown(_) => "UNKNOWN",
        })
    }
}
