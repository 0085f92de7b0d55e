//! Text to formula and back: one reader per language, and diagnostics.
//!
//! A [`Source`] is decoded text. The lexer and the parser serve all languages, and translate each
//! operator into the μ-calculus as they meet it. The result is a [`Document`].

mod conjuncts;
mod diagnostic;
mod document;
mod encoding;
mod expectation;
mod lexer;
mod logic;
mod lwb;
mod parser;
mod print;
mod source;

pub use conjuncts::{Conjunct, Conjuncts};
pub use diagnostic::{ParseError, Warning};
pub use document::{Document, Entry};
pub use logic::{Logic, UnknownLogic};
pub use source::Source;

use crate::formula::Formula;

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
