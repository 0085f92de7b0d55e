//! Result files: one JSON row a line, appended as each formula finishes.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::row::Row;
use crate::cli::output::{self, tell};
use crate::cli::{Failure, input};

/// A result file that is being written.
pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// Starts an empty file.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        let file = File::create(path).map_err(|error| Failure::file("write", path, error))?;
        Ok(Self { path: path.to_owned(), file })
    }

    /// Goes on with a file, if there is one, and gives the rows that it has.
    pub fn resume(path: &Path) -> Result<(Self, Vec<Row>), Failure> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| Failure::file("read", path, error))?,
        };
        let text = input::json_text(&bytes);
        let (rows, whole) = parse(path, text.as_bytes())?;
        warn_if_torn(path, whole < text.len());
        let kept = &text.as_bytes()[..whole];
        // New rows are in UTF-8, so the old ones must be too.
        if !bytes.starts_with(kept) {
            output::write(path, kept)?;
        }
        let reopen = || {
            let mut file = File::options().create(true).append(true).open(path)?;
            file.set_len(whole as u64)?;
            if kept.last().is_some_and(|&byte| byte != b'\n') {
                file.write_all(b"\n")?;
            }
            Ok(file)
        };
        let file = reopen().map_err(|error: std::io::Error| Failure::file("write", path, error))?;
        Ok((Self { path: path.to_owned(), file }, rows))
    }

    /// Adds a row in one write, so that a kill can tear at most the last line.
    pub fn append(&mut self, row: &Row) -> Result<(), Failure> {
        let written = self.file.write_all(row.json_line().as_bytes());
        written.map_err(|error| Failure::file("write", &self.path, error))
    }
}

/// The rows of a result file, which an editor or a shell may have saved in its own way.
pub fn read(path: &Path) -> Result<Vec<Row>, Failure> {
    let bytes = input::read(path)?;
    let text = input::json_text(&bytes);
    let (rows, whole) = parse(path, text.as_bytes())?;
    warn_if_torn(path, whole < text.len());
    if rows.is_empty() {
        tell(format_args!("warning: {} has no rows", path.display()));
    }
    Ok(rows)
}

fn warn_if_torn(path: &Path, torn: bool) {
    if torn {
        tell(format_args!("warning: {}: dropping an unfinished last line", path.display()));
    }
}

/// The rows, and the length of the part before a torn last line.
fn parse(path: &Path, bytes: &[u8]) -> Result<(Vec<Row>, usize), Failure> {
    let (mut rows, mut whole) = (Vec::new(), 0);
    for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
        let place = || format!("{}:{number}", path.display());
        match serde_json::from_slice::<Row>(line) {
            Ok(row) if row.seconds >= 0.0 => rows.push(row),
            Ok(_) => return Err(Failure::new(format!("{}: `seconds` is negative", place()))),
            Err(_) if line.trim_ascii().is_empty() => {}
            Err(error) if error.is_eof() && line.starts_with(b"{") && !line.ends_with(b"\n") => {
                break;
            }
            Err(error) => {
                let reason = error.to_string();
                let reason = reason.split(" at line ").next().unwrap_or_default();
                return Err(Failure::new(format!("{}: not a result row: {reason}", place())).hint(
                    "a result file is what `batch --output` writes, one JSON object a line",
                ));
            }
        }
        whole += line.len();
    }
    Ok((rows, whole))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_may_be_torn_anywhere() {
        let first = "{\"file\":\"a\",\"answer\":\"VALID\",\"seconds\":1}\n";
        let second = r#"{"file":"μ\"\u0001","answer":"VALID","seconds":1.5e-3,"verified":true}"#;
        for cut in 0..second.len() {
            let bytes = [first.as_bytes(), &second.as_bytes()[..cut]].concat();
            let (rows, whole) = parse(Path::new("results"), &bytes).unwrap();
            assert_eq!((rows.len(), whole), (1, first.len()), "cut at {cut}");
        }
    }

    #[test]
    fn other_files_are_not_mistaken_for_torn_results() {
        assert!(parse(Path::new("spec.mu"), b"p & q").is_err());
        assert!(parse(Path::new("other.json"), b"{\"name\":1}").is_err());
    }
}
