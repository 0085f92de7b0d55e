//! Text to a syntax tree with spans, and diagnostics. It knows no fixpoint encodings.
//!
//! A [`Source`] is decoded text. One lexer and one parser serve all languages.

mod diagnostic;
mod dialect;
pub(crate) mod encoding;
mod format;
mod lexer;
mod logic;
pub(crate) mod mcrl2;
mod parser;
mod source;
mod span;
pub(crate) mod tree;
mod words;

pub(crate) use diagnostic::{Fault, MAX_WARNINGS, Marked, printable, quote};
pub use diagnostic::{ParseError, Warning};
pub use dialect::{Dialect, UnknownDialect};
pub(crate) use format::{after_lwb_header, has_lwb_header, hoa_header};
pub(crate) use lexer::{Kind, Token, token_at, token_in};
pub use logic::{Logic, UnknownLogic};
pub use mcrl2::Specification;
pub(crate) use parser::{Parse, parse, suggest_logic};
pub use source::Source;
pub(crate) use span::Span;
pub(crate) use words::is_keyword;
