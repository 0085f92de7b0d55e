//! The Hanoi Omega-Automata format, version 1.

mod acceptance;
mod alternating;
mod description;
mod diagrams;
mod expression;
mod read;
mod tokens;
mod write;

pub(crate) use alternating::{Alternating, NodeId};
pub(crate) use expression::{Boolean, BooleanId};

/// Why a text is not a Büchi or parity automaton in HOA.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
pub struct HoaError {
    pub(crate) offset: usize,
    line: usize,
    column: usize,
    message: String,
}

impl HoaError {
    /// An error at the byte `offset` of `text`.
    fn new(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = text[..offset].trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let lines = before.split(['\n', '\r']);
        let column = lines.clone().next_back().map_or(0, |line| line.chars().count()) + 1;
        Self { offset, line: lines.count(), column, message: message.into() }
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}
