//! Reading a file: its formulas are parsed, translated, and kept with what is expected of them.

mod conjuncts;
mod entry;
mod expectation;
mod hoa;
mod lwb;
mod read;

pub(crate) use conjuncts::Replacement;
pub use conjuncts::{Conjunct, Conjuncts};
pub use entry::{Document, Entry};

use crate::formula::Formula;
use crate::syntax::{Logic, ParseError, Source};

impl Formula {
    /// Reads one formula of a logic. [`Source`] also gives warnings, and names a file in errors.
    ///
    /// ```
    /// use mudecide::{Formula, Logic};
    ///
    /// let formula = Formula::parse("F p", Logic::Ltl)?;
    /// assert_eq!(formula.to_string(), "mu X. p | ()X");
    /// # Ok::<(), mudecide::ParseError>(())
    /// ```
    pub fn parse(text: &str, logic: Logic) -> Result<Self, ParseError> {
        Source::new("<formula>", text).read(Some(logic))?.into_formula()
    }
}

/// Reads the `.mu` language.
impl std::str::FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text, Logic::Mu)
    }
}
