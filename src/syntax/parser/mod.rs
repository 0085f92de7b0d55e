//! The parser: recursive descent, with precedence climbing over the binary operators.

mod advice;
mod block;
mod infix;
mod label;
mod lookahead;
mod lookalike;
mod operand;
mod pltl;
mod program;
mod scope;
mod state;
mod temporal;

pub(crate) use advice::suggest_logic;

use super::diagnostic::Fault;
use super::logic::Logic;
use super::source::Source;
use super::span::Span;
use super::tree::Tree;
use state::Parser;

/// A tree, and what else its text holds.
pub(crate) struct Parse {
    pub tree: Tree,
    pub span: Span,
    pub warnings: Vec<Fault>,
    /// The gaps between tokens that are long enough for an `# expect:` comment.
    pub gaps: Vec<Span>,
}

/// Reads the definitions and the formula that fill `span`.
pub(crate) fn parse(source: &Source, span: Span, logic: Logic) -> Result<Parse, Fault> {
    let mut parser = Parser::new(source, span, logic);
    parser.whole().map_err(|fault| parser.with_advice(fault, span))?;
    parser.warn_of_lookalikes();
    parser.warnings.sort_by_key(|warning| warning.span().start());
    Ok(Parse { tree: parser.tree, span, warnings: parser.warnings, gaps: parser.gaps })
}
