//! Result files: one JSON row a line, appended as each formula finishes.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use mudecide::Destination;

use super::row::Row;
use crate::cli::output::{self, tell};
use crate::cli::{Failure, files};

/// A result file that is being written.
pub struct Journal {
    path: PathBuf,
    file: Box<dyn Write + Send>,
}

impl Journal {
    /// Starts an empty file.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        let file = Destination::new(path).open();
        let file = file.map_err(|error| Failure::file("write", path, error))?;
        Ok(Self { path: path.to_owned(), file })
    }

    /// Goes on with a file, if there is one. `judge` is given its rows, and says of each whether it
    /// stands. The others move to the file [`Self::stale`].
    pub fn resume(
        path: &Path,
        judge: impl FnOnce(Vec<Row>) -> Result<Vec<bool>, Failure>,
    ) -> Result<Self, Failure> {
        if !Destination::new(path).is_plain() {
            return Err(Failure::file("resume", path, "it is not a plain file"));
        }
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| Failure::file("read", path, error))?,
        };
        let text = files::json_text(&bytes);
        let (rows, whole) = parse(path, text.as_bytes())?;
        warn_if_torn(path, whole < text.len());
        let (mut kept, mut stale) = (String::new(), String::new());
        let lines = text[..whole].split('\n').filter(|line| !line.trim_ascii().is_empty());
        for (line, stands) in lines.zip(judge(rows)?) {
            if stands { &mut kept } else { &mut stale }.extend([line, "\n"]);
        }
        if !stale.is_empty() {
            Self::appending(&Self::stale(path))?.add(&stale)?;
        }
        // This also drops a torn line, and brings the old rows into UTF-8 like the new ones.
        if bytes != kept.as_bytes() {
            output::write(path, kept)?;
        }
        Self::appending(path)
    }

    /// Where the rows go that a resumed run replaces, since they may have cost much time.
    pub fn stale(path: &Path) -> PathBuf {
        let mut name = path.as_os_str().to_owned();
        name.push(".stale");
        name.into()
    }

    fn appending(path: &Path) -> Result<Self, Failure> {
        let file = File::options().create(true).append(true).open(path);
        let file = file.map_err(|error| Failure::file("write", path, error))?;
        Ok(Self { path: path.to_owned(), file: Box::new(file) })
    }

    /// Adds a row in one write, so that a kill can tear at most the last line.
    pub fn append(&mut self, row: &Row) -> Result<(), Failure> {
        self.add(&row.json_line())
    }

    fn add(&mut self, lines: &str) -> Result<(), Failure> {
        let written = self.file.write_all(lines.as_bytes());
        written.map_err(|error| Failure::file("write", &self.path, error))
    }
}

/// The rows of a result file, which an editor or a shell may have saved in its own way.
pub fn read(path: &Path) -> Result<Vec<Row>, Failure> {
    let bytes = files::read(path)?;
    let text = files::json_text(&bytes);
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
