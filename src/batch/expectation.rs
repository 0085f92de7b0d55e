//! What a text expects, found without reading its formula. A row whose limit fell while it was
//! being read gets its expectation from here.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use mudecide::{Entry, Logic, ParseError, Source};

use super::task::{Origin, Task};

/// A file is searched in blocks of this many bytes, so its size does not matter.
const BLOCK: u64 = 1 << 16;
/// So many bytes hold a comment as far as its answer. Blocks overlap by as much.
const COMMENT: usize = 256;
const KEYWORD: &str = "expect";

/// The text cannot be had again, as from a pipe.
pub struct Gone;

/// A formula of no interest with the expectation of the task, if that has one.
pub fn of(task: &Task) -> Result<Option<Entry>, Gone> {
    match &task.origin {
        Origin::Text(piece) if task.logic == Logic::Lwb.name() => {
            Ok(first_entry(format!("{}1: true\nend", piece.head), Logic::Lwb).ok().flatten())
        }
        Origin::Text(piece) => Ok(last_in(&piece.text(false))),
        Origin::File(path) if Path::new(path).is_file() => in_file(path.as_ref()).map_err(|_| Gone),
        Origin::File(_) => Err(Gone),
    }
}

/// What the reader finds in a comment. A misspelt expectation is an error.
pub fn in_comment(comment: &str) -> Result<Option<Entry>, ParseError> {
    first_entry(format!("# {comment}\ntrue"), Logic::Mu)
}

fn first_entry(text: String, logic: Logic) -> Result<Option<Entry>, ParseError> {
    let entries = Source::new("", text).read(Some(logic))?.into_entries();
    Ok(entries.into_iter().find(|entry| entry.question().is_some()))
}

fn in_file(path: &Path) -> std::io::Result<Option<Entry>> {
    let (file, mut block) = (File::open(path)?, Vec::new());
    while (&file).take(BLOCK).read_to_end(&mut block)? > 0 {
        if let found @ Some(_) = last_in(Source::decode("", &block).text()) {
            return Ok(found);
        }
        block.drain(..block.len().saturating_sub(COMMENT));
    }
    Ok(None)
}

fn last_in(text: &str) -> Option<Entry> {
    text.to_ascii_lowercase().rmatch_indices(KEYWORD).find_map(|(at, _)| {
        let (before, after) = text.split_at(at);
        let mut opening = before.chars().rev().take_while(|c| !c.is_alphanumeric());
        let comment: String = after.chars().take(COMMENT).take_while(|&c| c != '\n').collect();
        opening.any(|c| "#%/\n".contains(c)).then(|| in_comment(&comment).ok())??
    })
}
