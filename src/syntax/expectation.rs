//! `# expect:` comments.

use super::diagnostic::{Fault, Span};
use crate::formula::Question;

/// A question, with its answer if the file gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Expectation {
    pub question: Question,
    pub answer: Option<bool>,
}

impl Expectation {
    pub const KEYWORD: &str = "expect";

    /// The expectations in a stretch of blanks and comments.
    pub fn all_in(text: &str, gap: Span) -> impl Iterator<Item = Result<Self, Fault>> {
        gap.lines(text).filter_map(|line| {
            let comment = line.of(text).trim_start_matches(|c: char| !c.is_alphanumeric());
            let (keyword, rest) = comment.split_once(':')?;
            let span = Span::new(line.end() - comment.len(), line.end());
            keyword.trim_end().eq_ignore_ascii_case(Self::KEYWORD).then(|| Self::named(rest, span))
        })
    }

    fn named(rest: &str, span: Span) -> Result<Self, Fault> {
        let word = rest.trim_start().split(|c: char| !c.is_alphanumeric()).next();
        let (question, answer) = match word.unwrap_or_default().to_ascii_lowercase().as_str() {
            "satisfiable" | "sat" => (Question::Sat, true),
            "unsatisfiable" | "unsat" => (Question::Sat, false),
            "valid" => (Question::Valid, true),
            "invalid" => (Question::Valid, false),
            _ => {
                let hint = "write `satisfiable`, `unsatisfiable`, `valid` or `invalid`";
                return Err(Fault::new(span, "this is not an answer that can be expected", hint));
            }
        };
        Ok(Self { question, answer: Some(answer) })
    }
}
