//! Errors and warnings, and their rendering with a marked source line.

use std::fmt;

use codespan_reporting::diagnostic::{Diagnostic, Label, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, Config};

use super::source::Source;
use super::span::Span;

/// How many warnings are kept for one file.
pub(crate) const MAX_WARNINGS: usize = 20;

/// What is wrong at a place. It is boxed, to keep the frames of the recursive parser small.
#[derive(Debug)]
pub(crate) struct Fault(Box<Remark>);

#[derive(Debug)]
struct Remark {
    span: Span,
    message: String,
    hint: String,
}

impl Fault {
    #[cold]
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self(Box::new(Remark { span, message: message.into(), hint: hint.into() }))
    }

    pub fn with_hint(mut self, hint: String) -> Self {
        self.0.hint = hint;
        self
    }

    pub fn span(&self) -> Span {
        self.0.span
    }
}

/// A piece of the input as a message quotes it.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).map(printable).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// A piece of the input on one line, without its middle if it is long.
pub(super) fn brief(text: &str) -> String {
    const END: usize = 20;
    let shown = |part: &str| {
        part.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "\u{fffd}")
    };
    match (text.char_indices().nth(END), text.char_indices().nth_back(END - 1)) {
        (Some((head, _)), Some((tail, _))) if head + END / 2 < tail => {
            format!("{} … {}", shown(&text[..head]), shown(&text[tail..]))
        }
        _ => shown(text),
    }
}

/// Control characters in a file must not reach the terminal.
pub(crate) fn printable(c: char) -> char {
    match c {
        '\t' | '\n' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// A fault with as much of its line as is shown. It does not keep the source alive.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Report {
    file: String,
    line: usize,
    column: usize,
    length: usize,
    message: String,
    hint: String,
    excerpt: String,
    marked: std::ops::Range<usize>,
}

impl Report {
    /// How many characters are shown before the mark, in it, and after it.
    const WINDOW: usize = 50;

    fn new(source: &Source, fault: Fault) -> Box<Self> {
        let Remark { span, message, hint } = *fault.0;
        let (before, rest) = source.text().split_at(span.start());
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default();
        let (marked, after) = rest.split_at(rest.len().min(span.end() - span.start()));

        let length = marked.chars().count();
        let width = before.chars().count();
        let hidden = width.saturating_sub(Self::WINDOW);
        let mut excerpt = String::from(if hidden > 0 { "…" } else { "" });
        excerpt.extend(before.chars().skip(hidden).map(printable));
        let start = excerpt.len();
        let mut marked = marked.chars();
        excerpt.extend(marked.by_ref().take(Self::WINDOW).map(printable));
        let end = excerpt.len();
        let mut after = marked.chain(after.chars());
        excerpt.extend(after.by_ref().take(Self::WINDOW).map(printable));
        excerpt.extend(after.next().map(|_| '…'));

        let (file, line) = (source.name().to_owned(), source.line_of(span.start()));
        let (column, marked) = (width + 1, start..end);
        Box::new(Self { file, line, column, length, message, hint, excerpt, marked })
    }

    fn render(&self, severity: Severity, out: &mut fmt::Formatter) -> fmt::Result {
        let diagnostic = Diagnostic::new(severity)
            .with_message(&self.message)
            .with_label(Label::primary((), self.marked.clone()))
            .with_note(format!("hint: {}", self.hint));
        self.emit(&diagnostic, out)
    }

    fn emit(&self, diagnostic: &Diagnostic<()>, out: &mut fmt::Formatter) -> fmt::Result {
        let text = term::emit_into_string(&Config::default(), self, diagnostic);
        out.write_str(text.as_deref().map_or(&self.message, str::trim_end))
    }
}

/// A message about a place in a text that was read without a fault.
pub(crate) struct Marked(Box<Report>);

impl Marked {
    pub fn new(source: &Source, span: Span, message: String) -> Self {
        Self(Report::new(source, Fault::new(span, message, "")))
    }

    pub fn line(&self) -> usize {
        self.0.line
    }

    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Is all of this text in the excerpt?
    pub fn shows(&self, text: &str) -> bool {
        self.0.excerpt.contains(text)
    }

    /// As an error or a warning with a `code`, a `label` beside the mark, and notes below it.
    pub fn render(
        &self,
        is_error: bool,
        code: &str,
        label: &str,
        notes: Vec<String>,
        out: &mut fmt::Formatter,
    ) -> fmt::Result {
        let diagnostic =
            Diagnostic::new(if is_error { Severity::Error } else { Severity::Warning })
                .with_code(code)
                .with_message(&self.0.message)
                .with_label(Label::primary((), self.0.marked.clone()).with_message(label))
                .with_notes(notes);
        self.0.emit(&diagnostic, out)
    }
}

/// The renderer sees a file of one line, the excerpt, which has the numbers of the real place.
impl<'a> Files<'a> for Report {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.file)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.excerpt)
    }

    fn line_index(&self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_range(&self, (): (), _: usize) -> Result<std::ops::Range<usize>, files::Error> {
        Ok(0..self.excerpt.len())
    }

    fn line_number(&self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(self.line)
    }

    fn column_number(&self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }
}

macro_rules! report {
    ($(#[$doc:meta])* $name:ident, $severity:ident) => {
        $(#[$doc])*
        ///
        /// It displays on several lines: message, place, marked source line and hint.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name(Box<Report>);

        impl $name {
            pub(crate) fn new(source: &Source, fault: Fault) -> Self {
                Self(Report::new(source, fault))
            }

            /// What is wrong, in one line.
            pub fn message(&self) -> &str {
                &self.0.message
            }

            /// What may mend it.
            pub fn hint(&self) -> &str {
                &self.0.hint
            }

            /// The line, from one.
            pub fn line(&self) -> usize {
                self.0.line
            }

            /// The column, from one, in characters.
            pub fn column(&self) -> usize {
                self.0.column
            }

            /// How many characters are marked, from that column on and within the line.
            #[must_use]
            pub fn length(&self) -> usize {
                self.0.length
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                self.0.render(Severity::$severity, out)
            }
        }
    };
}

report! {
    /// Why a text is not a formula.
    ParseError, Error
}
report! {
    /// A place where a formula may not mean what its author meant.
    Warning, Warning
}

impl std::error::Error for ParseError {}
