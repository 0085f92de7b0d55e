//! Reading files and standard input: as bytes, as text, or as evidence.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mudecide::{Certificate, Source};

use super::Failure;
use super::output::is_dash;

/// A text in any encoding that the library knows.
pub fn source(path: &Path) -> Result<Source, Failure> {
    // UTF-16 can take twice the room. Past that the library refuses, so an endless file ends too.
    Ok(Source::decode(name(path), read_up_to(path, 2 * Source::MAX_BYTES as u64 + 8)?))
}

/// The evidence in a file, or why it is none.
pub fn certificate(bytes: &[u8]) -> Result<Certificate, String> {
    Certificate::from_json(&json_text(bytes)).map_err(|error| error.to_string())
}

/// JSON as it was written, or as an editor or a shell has saved it since.
pub fn json_text(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if text.starts_with('{') && !bytes.contains(&0) && !bytes.contains(&b'\r') => {
            text.into()
        }
        _ => Source::decode("", bytes).text().to_owned().into(),
    }
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    read_up_to(path, u64::MAX)
}

pub fn read_up_to(path: &Path, most: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = match is_dash(path) {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| Failure::file("read", path, error))
}

/// What messages call an input.
pub fn name(path: &Path) -> String {
    if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub fn stdin_once<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
    match paths.into_iter().filter(|path| is_dash(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::new("standard input can be read only once")),
    }
}
