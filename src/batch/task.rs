//! One formula of a batch, as it is handed to a worker.

use std::ffi::OsString;

use mudecide::{Document, Logic, Source};
use serde::{Deserialize, Serialize};

use super::row::Key;
use crate::cli::notation::Notation;
use crate::cli::{Failure, files};

#[derive(Debug, Serialize, Deserialize)]
pub struct Task {
    pub key: Key,
    pub logic: String,
    pub notation: Notation,
    pub origin: Origin,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Origin {
    File(OsString),
    Text(Piece),
}

impl Task {
    pub fn read(&self) -> Result<Document, Failure> {
        let logic: Logic = self.logic.parse().map_err(Failure::new)?;
        let piece = match &self.origin {
            Origin::File(path) => {
                return Ok(self.notation.apply(files::source(path.as_ref())?).read(Some(logic))?);
            }
            Origin::Text(piece) => piece,
        };
        let read = |placed| {
            let source = self.notation.apply(Source::new(&self.key.file, piece.text(placed)));
            match self.key.index {
                Some(_) => source.read_lines(Some(logic)),
                None => source.read(Some(logic)),
            }
        };
        let quiet = read(false).ok().filter(|document| document.warnings().is_empty());
        Ok(quiet.map_or_else(|| read(true), Ok)?)
    }
}

/// A text with one formula, and where it stood.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Piece {
    /// What the file says further up about this formula: an LWB header, or an expectation.
    pub head: String,
    /// The line on which the body starts.
    pub line: usize,
    pub body: String,
}

impl Piece {
    pub fn whole(source: &Source) -> Self {
        Self { head: String::new(), line: 1, body: source.text().to_owned() }
    }

    /// The text, with the body on its true line if `placed`. That takes time, and only messages
    /// need it.
    pub fn text(&self, placed: bool) -> String {
        let gap = if placed {
            (self.line - 1).saturating_sub(self.head.matches('\n').count())
        } else {
            0
        };
        [self.head.as_str(), &"\n".repeat(gap), &self.body].concat()
    }
}
