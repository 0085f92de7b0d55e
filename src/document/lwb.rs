//! The frame of an LWB benchmark file: a header, `begin`, numbered formulas, `end`.

use super::entry::Document;
use super::expectation::Expectation;
use crate::formula::Question;
use crate::syntax::tree::System;
use crate::syntax::{Fault, Kind, Logic, Source, Span, Token};
use crate::syntax::{after_lwb_header, parse, suggest_logic, token_at};

const LAYOUT: &str = "an LWB file has a header such as `benchmark formulas k_dum_p.txt`, \
                      then `begin`, lines such as `1: box p0 -> p0`, and `end`";

pub(super) fn read(source: &Source, document: &mut Document) -> Result<(), Fault> {
    let text = source.text();
    let Some(name) = after_lwb_header(text) else {
        let fault = Fault::new(token_at(text, 0).span, "the LWB header is missing", LAYOUT);
        return Err(suggest_logic(fault, source, Span::new(0, text.len()), Logic::Lwb, None));
    };
    let name = rest_of_line(text, name.span.start());
    let (system, expectation) = header(text, name)?;
    let begin = token_at(text, name.end());
    if !is_word(text, begin, "begin") {
        return Err(Fault::new(begin.span, "expected `begin`", LAYOUT));
    }
    let (mut position, mut counted, mut line) = (begin.span.end(), 0, 1);
    loop {
        let label = token_at(text, position);
        if is_word(text, label, "end") && !document.entries().is_empty() {
            return nothing_after(text, label);
        }
        let (number, colon) = number(text, label)?;
        let span = extent(text, colon.span.end());
        let mut reading = parse(source, span, Logic::Lwb)?;
        reading.tree.system = system;
        line += text[counted..label.span.start()].matches('\n').count();
        document.push(reading, Some(expectation), line, Some(number))?;
        (counted, position) = (label.span.start(), span.end());
    }
}

/// The name in the header gives the system, and whether the formulas are provable: `s4_grz_p.txt`.
fn header(text: &str, name: Span) -> Result<(System, Expectation), Fault> {
    let lower = name.of(text).to_ascii_lowercase();
    let stem = lower.split(|c: char| c == '.' || c.is_whitespace()).next().unwrap_or_default();
    let system = match stem.split('_').next() {
        Some("k") => System::K,
        Some("kt") => System::Kt,
        Some("s4") => System::S4,
        _ => {
            let hint = "the name must start with `k_`, `kt_` or `s4_`";
            return Err(Fault::new(
                name,
                "the header does not say which modal logic is meant",
                hint,
            ));
        }
    };
    let answer = match stem.rsplit('_').next() {
        Some("p") => Some(true),
        Some("n") => Some(false),
        _ => None,
    };
    Ok((system, Expectation { question: Question::Valid, answer, span: name }))
}

/// The number of a formula, and the colon after it.
fn number(text: &str, label: Token) -> Result<(usize, Token), Fault> {
    let colon = token_at(text, label.span.end());
    match label.span.of(text).parse() {
        Ok(number) if colon.kind == Kind::Colon => Ok((number, colon)),
        _ if label.kind == Kind::End => {
            Err(Fault::new(label.span, "the file stops before `end`", "it may have been cut short"))
        }
        _ => Err(Fault::new(label.span, "expected a numbered formula", LAYOUT)),
    }
}

/// A formula runs up to the next line that starts with a number or with `end`.
fn extent(text: &str, start: usize) -> Span {
    let mut end = rest_of_line(text, start).end();
    loop {
        let next = token_at(text, end);
        let numbered = token_at(text, next.span.end()).kind == Kind::Colon;
        if numbered || next.kind == Kind::End || is_word(text, next, "end") {
            return Span::new(start, end);
        }
        end = rest_of_line(text, next.span.start()).end();
    }
}

fn nothing_after(text: &str, end: Token) -> Result<(), Fault> {
    let mut next = token_at(text, end.span.end());
    if next.kind == Kind::Semicolon {
        next = token_at(text, next.span.end());
    }
    match next.kind {
        Kind::End => Ok(()),
        _ => Err(Fault::new(next.span, "there is text after `end`", LAYOUT)),
    }
}

fn rest_of_line(text: &str, start: usize) -> Span {
    Span::new(start, text[start..].find('\n').map_or(text.len(), |length| start + length))
}

fn is_word(text: &str, token: Token, word: &str) -> bool {
    token.span.of(text).eq_ignore_ascii_case(word)
}
