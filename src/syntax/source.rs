//! A named text, and the ways to read it.

use std::sync::Arc;

use super::diagnostic::{Fault, Span};
use super::expectation::Expectation;
use super::lexer::{Kind, token_at};
use super::parser::{self, Dialect};
use super::{Document, Logic, ParseError, encoding, lwb};

/// The text of a file, with the name that messages call it by. Clones share the text.
///
/// ```
/// use mudecide::{Question, Source};
///
/// let document = Source::new("safety.ctl", "# expect: valid\nAG p -> p").read(None)?;
/// assert_eq!(document.entries()[0].question(), Some(Question::Valid));
/// # Ok::<(), mudecide::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source(Arc<Named>);

#[derive(Debug)]
struct Named {
    name: String,
    text: String,
}

impl Source {
    /// The longest text that is read, in bytes of UTF-8.
    pub const MAX_BYTES: usize = 128 << 20;

    /// How deeply brackets and operators may be nested.
    pub const MAX_DEPTH: usize = 1_000_000;

    /// A source for text that is already decoded.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(Arc::new(Named { name: name.into(), text: encoding::tidy(text.into()) }))
    }

    /// A source for the bytes of a file in UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// Bytes of another encoding are ignored in comments. Elsewhere, reading reports them.
    pub fn decode(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        Self::new(name, encoding::decode(bytes.as_ref()))
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The decoded text. Its lines end with `\n`.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The language if none is given: by the name's extension or an LWB header, else [`Logic::Mu`].
    pub fn logic(&self) -> Logic {
        let by_header = || lwb::has_header(self.text()).then_some(Logic::Lwb);
        Logic::from_path(self.name()).or_else(by_header).unwrap_or(Logic::Mu)
    }

    /// Reads the one formula of the text, or the numbered formulas of an LWB file.
    pub fn read(&self, logic: Option<Logic>) -> Result<Document, ParseError> {
        self.document(logic, |document, logic| {
            let whole = Span::new(0, self.text().len());
            let reading = parser::read(self.text(), whole, Dialect::Plain(logic))?;
            let start = token_at(self.text(), 0).span.start();
            document.push(reading, self.line_of(start), None);
            Ok(())
        })
    }

    /// Reads one formula from each line that is not blank or a comment.
    ///
    /// An `# expect:` comment after a formula is about that formula. On a line of its own it is
    /// about the formulas below it.
    pub fn read_lines(&self, logic: Option<Logic>) -> Result<Document, ParseError> {
        self.document(logic, |document, logic| {
            let text = self.text();
            let (mut position, mut line, mut standing) = (0, 1, None);
            loop {
                let first = token_at(text, position);
                let gap = Span::new(position, first.span.start());
                if first.kind == Kind::End && position > 0 {
                    return Ok(());
                }
                standing = Expectation::all_in(text, gap).last().transpose()?.or(standing);
                line += gap.of(text).matches('\n').count();
                position = text[gap.end()..].find('\n').map_or(text.len(), |at| gap.end() + at);
                let span = Span::new(gap.end(), position);
                let mut reading = parser::read(text, span, Dialect::Plain(logic))?;
                reading.expectation = reading.expectation.or(standing);
                document.push(reading, line, None);
            }
        })
    }

    fn document(
        &self,
        logic: Option<Logic>,
        fill: impl FnOnce(&mut Document, Logic) -> Result<(), Fault>,
    ) -> Result<Document, ParseError> {
        let logic = logic.unwrap_or_else(|| self.logic());
        let mut document = Document::new(self.clone(), logic);
        let filled = if self.text().len() > Self::MAX_BYTES {
            let message = format!("the input is longer than {} MiB", Self::MAX_BYTES >> 20);
            Err(Fault::new(Span::new(0, 0), message, "name repeated parts with `let`"))
        } else if logic == Logic::Lwb {
            lwb::read(self.text(), &mut document)
        } else {
            fill(&mut document, logic)
        };
        filled.map(|()| document).map_err(|fault| ParseError::new(self, fault))
    }

    /// The number, from one, of the line that holds a byte.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        1 + self.text().as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }
}
