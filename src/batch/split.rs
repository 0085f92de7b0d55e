//! Cutting a file with many formulas into texts that workers read one by one.

use mudecide::{Dialect, Source};

use super::expectation;
use super::task::Piece;
use crate::cli::lwb;

/// A piece for each line that is not blank or a comment, with its line number.
///
/// The lines are not parsed here, so that one that is broken or huge costs its own row only.
pub fn lines(source: &Source, dialect: Option<Dialect>) -> Vec<(usize, Piece)> {
    let (mut pieces, mut head, mut in_comment) = (Vec::new(), String::new(), false);
    for (number, line) in (1..).zip(source.text().lines()) {
        let opens_in_comment = in_comment;
        match formula_in(line, dialect, &mut in_comment) {
            Some(rest) => {
                let body = if opens_in_comment { rest } else { line }.to_owned();
                pieces.push((number, Piece { head: head.clone(), line: number, body }));
            }
            None if !matches!(expectation::in_comment(line), Ok(None)) => {
                head = format!("# {line}\n")
            }
            None => {}
        }
    }
    if in_comment {
        // The reader is to say that a comment is not closed, rather than formulas go missing.
        let line = source.text().lines().count();
        pieces.push((line, Piece { head: String::new(), line, body: "/*".to_owned() }));
    }
    pieces
}

/// What is left of a line after the comments that open it.
fn formula_in<'a>(
    mut line: &'a str,
    dialect: Option<Dialect>,
    in_comment: &mut bool,
) -> Option<&'a str> {
    loop {
        if *in_comment {
            line = line.split_once("*/")?.1;
        }
        line = line.trim_start();
        *in_comment = line.starts_with("/*");
        if !*in_comment {
            let blank = match (line.as_bytes(), dialect) {
                ([b'#', name, ..], Some(Dialect::MlSolver)) if name.is_ascii_alphanumeric() => {
                    !line.contains(":=")
                }
                ([] | [b'#' | b'%', ..] | [b'/', b'/', ..], _) => true,
                ([b'-', b'-', ..], Some(Dialect::Smv)) => true,
                _ => false,
            };
            return (!blank).then_some(line);
        }
        line = &line[2..];
    }
}

/// An LWB file of its own for each formula, with its number.
pub fn lwb(source: &Source) -> Vec<(usize, Piece)> {
    let (head, formulas) = lwb::cut(source.text());
    let piece = |formula: lwb::Numbered| {
        (formula.number, Piece { head: head.to_owned(), line: formula.line, body: formula.body() })
    };
    formulas.into_iter().map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_cut_as_the_library_reads_them() {
        let text = "p\n% expect: valid\n# note\n/* a\n b */ q\n\nr // expect: invalid\n/**/ s\n";
        let source = Source::new("many", text);
        let digest = |source: &Source| -> Vec<_> {
            let entries = source.read_lines(None).unwrap().into_entries().into_iter();
            entries
                .map(|entry| (entry.line(), entry.expected(), entry.formula().to_string()))
                .collect()
        };
        let pieces =
            lines(&source, None).into_iter().map(|(_, piece)| Source::new("", piece.text(true)));
        assert_eq!(pieces.flat_map(|piece| digest(&piece)).collect::<Vec<_>>(), digest(&source));
    }
}
