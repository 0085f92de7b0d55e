//! `# expect:` comments.

use crate::formula::Question;
use crate::syntax::{Fault, Span};

/// A question, with its answer if the file gives it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Expectation {
    pub question: Question,
    pub answer: Option<bool>,
    /// The comment or header that says so.
    pub span: Span,
}

impl Expectation {
    const KEYWORD: &str = "expect";

    /// The one expectation in the comments of a formula.
    pub fn among(text: &str, gaps: &[Span]) -> Result<Option<Self>, Fault> {
        let mut found = None;
        for expectation in gaps.iter().flat_map(|&gap| Self::all_in(text, gap)) {
            let expectation = expectation?;
            let first: Self = *found.get_or_insert(expectation);
            if (first.question, first.answer) != (expectation.question, expectation.answer) {
                let message = "two `expect:` comments give different answers";
                return Err(Fault::new(expectation.span, message, "keep one of them"));
            }
        }
        Ok(found)
    }

    /// The expectations in a stretch of blanks and comments.
    pub fn all_in(text: &str, gap: Span) -> impl Iterator<Item = Result<Self, Fault>> {
        gap.lines(text).filter_map(|line| {
            let comment = line.of(text).trim_start_matches(|c: char| !c.is_alphanumeric());
            let (keyword, rest) = comment.split_once(':')?;
            let span = Span::new(line.end() - comment.len(), line.end());
            keyword
                .trim_end()
                .eq_ignore_ascii_case(Self::KEYWORD)
                .then(|| Self::named(rest, span))?
        })
    }

    /// A single unknown word is a slip. A sentence is an ordinary comment.
    fn named(rest: &str, span: Span) -> Option<Result<Self, Fault>> {
        let mut words = rest.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let (question, answer) = match words.next()?.to_ascii_lowercase().as_str() {
            "satisfiable" | "sat" => (Question::Sat, true),
            "unsatisfiable" | "unsat" => (Question::Sat, false),
            "valid" => (Question::Valid, true),
            "invalid" => (Question::Valid, false),
            _ if words.next().is_some() => return None,
            _ => {
                let hint = "write `satisfiable`, `unsatisfiable`, `valid` or `invalid`";
                return Some(Err(Fault::new(span, "this is not an answer to expect", hint)));
            }
        };
        Some(Ok(Self { question, answer: Some(answer), span }))
    }
}
