//! Standard output, standard error and files.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use mudecide::Destination;

use super::Failure;

/// Whether a path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Writes to standard output. Gives `false` if the reader has gone, which is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<bool, Failure> {
    print_with(|out| out.write_all(text.as_ref()))
}

/// As [`print`], for text that is too large to be put together first.
pub fn print_with(text: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool, Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match text(&mut out).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::new(format!("cannot write to standard output: {error}"))),
    }
}

/// Writes lines to standard error. If that fails there is nobody left to tell.
pub fn tell(message: impl Display) {
    let _ = io::stderr().write_all(terminated(message.to_string()).as_bytes());
}

/// The text, ending in a line break.
pub fn terminated(mut text: String) -> String {
    if !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

/// A value as one line of JSON.
pub fn json_line(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("the keys of every map are strings") + "\n"
}

/// A number with its noun, as in `1 formula` and `2 formulas`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Lines up rows of cells, the first column to the left and the others to the right.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let mut text = String::new();
    for row in rows {
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            text +=
                &if column == 0 { format!("{cell:width$}") } else { format!("  {cell:>width$}") };
        }
        text.push('\n');
    }
    text
}

/// The extension of a path in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses, before any long work, paths that cannot be written, or not without loss.
pub fn prepare<'a>(
    paths: impl IntoIterator<Item = &'a Path>,
    inputs: &[&Path],
) -> Result<(), Failure> {
    let mut taken = Vec::new();
    for path in paths.into_iter().filter(|path| !is_dash(path)) {
        let refuse = |reason| Err(Failure::file("write", path, reason));
        if path.is_dir() {
            return refuse("it is a folder");
        }
        let Some(folder) = folder_of(path).canonicalize().ok().filter(|folder| folder.is_dir())
        else {
            return refuse("its folder does not exist");
        };
        let name = path.file_name().unwrap_or_default();
        let target = path.canonicalize().unwrap_or_else(|_| folder.join(name));
        let is_target = |input: &&Path| input.canonicalize().is_ok_and(|input| input == target);
        if target.is_file() && inputs.iter().any(is_target) {
            return refuse("it is also an input");
        }
        if taken.contains(&target) && Destination::new(path).is_plain() {
            return refuse("two options write to it");
        }
        taken.push(target);
    }
    Ok(())
}

/// Writes a plain file whole or not at all, and anything else in place. `-` is standard output.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<(), Failure> {
    if is_dash(path) {
        return print(text).map(drop);
    }
    let saved = Destination::new(path).save(|file| file.write_all(text.as_ref()));
    saved.map_err(|error| Failure::file("write", path, error))
}

/// The folder that a file is in.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// JSON without the blanks between its tokens.
pub fn compact(mut json: String) -> String {
    let (mut quoted, mut escaped) = (false, false);
    json.retain(|c| {
        quoted ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        quoted || !c.is_ascii_whitespace()
    });
    json
}
