//! An automaton in HOA, as the formula "it accepts the word".

use super::entry::Document;
use crate::automata::Alternating;
use crate::syntax::{Fault, Parse, Source, Span, token_at};
use crate::translate::acceptance;

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Fault> {
    let text = source.text();
    let automaton = Alternating::from_hoa(text).map_err(|error| {
        let width = text[error.offset..].chars().next().map_or(0, char::len_utf8);
        let hint = "this is read as one automaton in the Hanoi Omega-Automata format, version 1";
        Fault::new(Span::new(error.offset, error.offset + width), error.message(), hint)
    })?;
    let start = token_at(text, 0).span.start();
    let first_line = text[start..].lines().next().unwrap_or_default();
    let span = Span::new(start, start + first_line.len());
    let tree = acceptance(&automaton, source, span);
    let parse = Parse { tree, span, start, warnings: Vec::new(), gaps: Vec::new() };
    document.push(parse, None, source.line_of(start), None)
}
