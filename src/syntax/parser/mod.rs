//! The parser: recursive descent, with precedence climbing over the binary operators.

mod advice;
mod block;
mod bounds;
mod ctl;
mod declared;
mod equations;
mod grouping;
mod infix;
mod label;
mod lookahead;
mod lookalike;
mod macros;
mod mcf;
mod names;
mod operand;
mod pltl;
mod precedence;
mod program;
mod scope;
mod state;
mod temporal;
mod variables;

pub(crate) use advice::suggest_logic;

use super::diagnostic::Fault;
use super::dialect::Dialect;
use super::logic::Logic;
use super::source::Source;
use super::span::Span;
use super::tree::Tree;
use state::Parser;

/// A tree, and what else its text holds.
pub(crate) struct Parse {
    pub tree: Tree,
    pub span: Span,
    /// Where the first token starts.
    pub start: usize,
    pub warnings: Vec<Fault>,
    /// The gaps between tokens that are long enough for an `# expect:` comment.
    pub gaps: Vec<Span>,
}

/// Reads the definitions and the formula that fill `span`.
///
/// A text that opens with a whole definition of MLSolver's is in that dialect.
pub(crate) fn parse(source: &Source, span: Span, logic: Logic) -> Result<Parse, Fault> {
    if logic == Logic::Mcf {
        return parse_mcf(source, span);
    }
    let mut parser = Parser::new(source, span, logic, source.dialect().or(Some(Dialect::MlSolver)));
    let mut as_macros = None;
    if source.dialect().is_none() && parser.opens_with_macro() {
        match parser.whole() {
            Ok(()) => return Ok(finish(parser, span)),
            Err(fault) if parser.tree.definitions.len() > 0 => {
                return Err(parser.with_advice(fault, span));
            }
            Err(fault) => as_macros = Some(parser.with_advice(fault, span)),
        }
    }
    parser = Parser::new(source, span, logic, source.dialect());
    parser.whole().map_err(|fault| as_macros.unwrap_or_else(|| parser.with_advice(fault, span)))?;
    Ok(finish(parser, span))
}

/// The text is read again if a quantifier has ended before the last use of its variable.
fn parse_mcf(source: &Source, span: Span) -> Result<Parse, Fault> {
    let mut parser = Parser::new(source, span, Logic::Mcf, None);
    let mut read = parser.whole();
    if let Some(binding) = parser.mcf.binding.widened(&parser.mcf.forms.data) {
        parser = Parser::new(source, span, Logic::Mcf, None);
        parser.mcf.binding = binding;
        read = parser.whole();
    }
    read.map_err(|fault| parser.with_advice(fault, span))?;
    parser.finish_mcf()?;
    Ok(finish(parser, span))
}

fn finish(mut parser: Parser, span: Span) -> Parse {
    parser.warn_of_lookalikes();
    parser.warnings.sort_by_key(|warning| warning.span().start());
    let start = parser.first.span.start();
    Parse { tree: parser.tree, span, start, warnings: parser.warnings, gaps: parser.gaps }
}
