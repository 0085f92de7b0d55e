//! Rows as CSV and as JUnit XML.

use std::path::{Path, PathBuf};

use super::row::{Answer, Row};
use crate::cli::{Failure, output};

/// The files to write once all rows are known.
#[derive(clap::Args, Debug)]
pub struct Exports {
    /// Write the rows as CSV (`-` is standard output)
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    csv: Option<PathBuf>,
    /// Write the rows as JUnit XML, for a CI server (`-` is standard output)
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    junit: Option<PathBuf>,
}

impl Exports {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.csv, &self.junit].into_iter().filter_map(Option::as_deref)
    }

    pub fn takes_stdout(&self) -> bool {
        self.paths().any(output::is_dash)
    }

    pub fn write(&self, rows: &[Row]) -> Result<(), Failure> {
        if let Some(path) = &self.csv {
            output::write(path, csv(rows).map_err(|error| Failure::file("write", path, error))?)?;
        }
        self.junit.as_ref().map_or(Ok(()), |path| output::write(path, junit(rows)))
    }
}

fn csv(rows: &[Row]) -> csv::Result<Vec<u8>> {
    fn cell(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let mut table = csv::Writer::from_writer(Vec::new());
    let head = ["file", "index", "question", "answer", "expected", "seconds", "verified", "remark"];
    table.write_record(head)?;
    for row in rows {
        table.write_record([
            as_text(&row.key.file),
            cell(row.key.index),
            cell(row.question.as_deref().map(as_text)),
            row.answer.to_string(),
            cell(row.expected),
            format!("{:.6}", row.seconds),
            cell(row.verified),
            cell(row.remark().as_deref().map(as_text)),
        ])?;
    }
    table.into_inner().map_err(|error| error.into_error().into())
}

/// A spreadsheet may part cells at any of these, where it does not take the file to have commas.
const SEPARATORS: [char; 4] = [';', '\t', '\r', '\n'];

/// Puts an apostrophe before what a spreadsheet would take for a formula, a number or a date, in
/// each of the cells that it may make of the name.
fn as_text(name: &str) -> String {
    let mut text = String::from(if name.starts_with(['\t', '\r']) { "'" } else { "" });
    for part in name.split_inclusive(SEPARATORS) {
        let cell = part.trim_end_matches(SEPARATORS);
        let cell = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let numeric = cell.chars().all(|c| c.is_ascii_digit() || " .,:/-+%eE".contains(c))
            && cell.contains(|c: char| c.is_ascii_digit());
        if numeric || cell.starts_with(['=', '+', '-', '@']) {
            text.push('\'');
        }
        text += part;
    }
    text
}

/// A wrong answer or an undecided expectation is a failure; any other `UNKNOWN` is skipped.
fn junit(rows: &[Row]) -> String {
    let element = |row: &Row| match row.answer {
        Answer::Error => Some("error"),
        _ if row.is_wrong() || row.is_undecided() => Some("failure"),
        Answer::Unknown => Some("skipped"),
        _ => None,
    };
    let count = |name| rows.iter().filter(|row| element(row) == Some(name)).count();
    let totals = format!(
        r#"name="mudecide" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3}""#,
        rows.len(),
        count("failure"),
        count("error"),
        count("skipped"),
        rows.iter().fold(0.0, |sum, row| sum + row.seconds),
    );
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites>\n  <testsuite {totals}>\n");
    for row in rows {
        let (name, time) = (escape(&row.key.to_string()), row.seconds);
        xml += &format!(r#"    <testcase classname="mudecide" name="{name}" time="{time:.6}""#);
        xml += &match element(row) {
            None => "/>\n".to_owned(),
            Some(tag) => format!(
                ">\n      <{tag} message=\"{}: {}\">{}</{tag}>\n    </testcase>\n",
                row.answer,
                escape(&row.remark().unwrap_or_default()),
                escape(row.message.as_deref().unwrap_or_default()),
            ),
        };
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// Text for an XML element or attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' | '\t' => escaped.push(c),
            // XML cannot hold these at all.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(c),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_in_a_spreadsheet() {
        for name in ["=1+1.mu", "@a", "-a", "+a", " =a", "\ta", "007", "1e5", "3/4", "2024-01-02"] {
            assert_eq!(as_text(name), format!("'{name}"));
        }
        for name in ["a.mu", "001.mu", "e", "a=b", "a;b"] {
            assert_eq!(as_text(name), name);
        }
        assert_eq!(as_text("a;=1+1"), "a;'=1+1");
        assert_eq!(as_text("a\t@b;007; \"-c\n+d"), "a\t'@b;'007;' \"-c\n'+d");
    }
}
