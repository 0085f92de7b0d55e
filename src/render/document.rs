//! Documents of headings, paragraphs and tables, in text, LaTeX or HTML.
//!
//! What is put into a document is already in its format.

use super::{Format, join};

/// In text, a cell longer than this does not widen its column.
const WIDEST_COLUMN: usize = 48;

pub(super) struct Document {
    format: Format,
    text: String,
}

impl Document {
    pub fn new(format: Format, title: &str) -> Self {
        let text = match format {
            Format::Latex => format!("{}\\section*{{{title}}}\n", include_str!("preamble.tex")),
            Format::Html => format!(
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
                 <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
                 <title>{title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n",
                include_str!("page.css")
            ),
            Format::Text | Format::Dot => format!("{title}\n"),
        };
        Self { format, text }
    }

    pub fn finish(self) -> String {
        self.text
            + match self.format {
                Format::Latex => "\n\\end{document}\n",
                Format::Html => "</html>\n",
                Format::Text | Format::Dot => "",
            }
    }

    /// Appends a line as it is.
    pub fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    pub fn heading(&mut self, heading: &str) {
        self.line(&match self.format {
            Format::Latex => format!("\n\\subsection*{{{heading}}}"),
            Format::Html => format!("<h2>{heading}</h2>"),
            Format::Text | Format::Dot => format!("\n{heading}"),
        });
    }

    pub fn paragraph(&mut self, text: &str) {
        self.line(&match self.format {
            Format::Latex => format!("\n{text}"),
            Format::Html => format!("<p>{text}</p>"),
            Format::Text | Format::Dot => text.to_owned(),
        });
    }

    /// The columns with the indices `wide` are those whose lines may have to break.
    pub fn table<const N: usize>(
        &mut self,
        header: [&str; N],
        wide: &[usize],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let header = header.map(str::to_owned);
        match self.format {
            Format::Latex => {
                let breaking = if wide.len() > 1 { "W{0.42}" } else { "W{0.6}" };
                let column = |index| if wide.contains(&index) { breaking } else { "l" }.to_owned();
                self.line(&format!(
                    "\n\\begin{{longtable}}[l]{{{}}}",
                    join((0..N).map(column), "")
                ));
                self.line(&format!(r"{} \\ \hline", header.join(" & ")));
                // The braces keep `\\` from reading a `[` at the start of the next row.
                rows.into_iter().for_each(|row| self.line(&format!(r"{{}}{} \\", row.join(" & "))));
                self.line(r"\end{longtable}");
            }
            Format::Html => {
                self.line(&format!("<table>\n<tr><th>{}", header.join("<th>")));
                rows.into_iter()
                    .for_each(|row| self.line(&format!("<tr><td>{}", row.join("<td>"))));
                self.line("</table>");
            }
            Format::Text | Format::Dot => {
                self.columns(&Vec::from_iter([header].into_iter().chain(rows)))
            }
        }
    }

    fn columns<const N: usize>(&mut self, rows: &[[String; N]]) {
        let widths: [usize; N] = std::array::from_fn(|column| {
            let widths = rows.iter().map(|row| row[column].chars().count());
            widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
        });
        for row in rows {
            let cells = row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}"));
            self.line(String::from_iter(cells).trim_end());
        }
    }
}
