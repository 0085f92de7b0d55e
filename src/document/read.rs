//! The ways to read a source.

use super::entry::Document;
use super::expectation::Expectation;
use super::{hoa, lwb};
use crate::syntax::{
    Fault, Kind, Logic, ParseError, Source, Span, has_lwb_header, hoa_header, parse, token_in,
};

impl Source {
    /// The language if none is given: by the name's extension, or by a header of LWB or HOA, else
    /// [`Logic::Mu`].
    pub fn logic(&self) -> Logic {
        let lwb = || has_lwb_header(self.text()).then_some(Logic::Lwb);
        let hoa = || hoa_header(self.text()).map(|_| Logic::Hoa);
        Logic::from_path(self.name()).or_else(lwb).or_else(hoa).unwrap_or(Logic::Mu)
    }

    /// Reads the one formula of the text, or the numbered formulas of an LWB file.
    ///
    /// An automaton in HOA may stand where LTL or the linear-time μ-calculus is asked for.
    pub fn read(&self, logic: Option<Logic>) -> Result<Document, ParseError> {
        self.document(logic, |document, logic| {
            let whole = Span::new(0, self.text().len());
            let reading = parse(self, whole, logic)?;
            let start = reading.start;
            let expectation = Expectation::among(self.text(), &reading.gaps)?;
            document.push(reading, expectation, self.line_of(start), None)
        })
    }

    /// Reads one formula from each line that is not blank or a comment.
    ///
    /// An `# expect:` comment after a formula is about that formula. On a line of its own it is
    /// about the formulas below it.
    pub fn read_lines(&self, logic: Option<Logic>) -> Result<Document, ParseError> {
        self.document(logic, |document, logic| {
            let text = self.text();
            let (mut position, mut line, mut standing) = (0, 1, None);
            loop {
                let first = token_in(self.dialect(), text, position);
                let gap = Span::new(position, first.span.start());
                if first.kind == Kind::End && position > 0 {
                    return Ok(());
                }
                standing = Expectation::all_in(text, gap).last().transpose()?.or(standing);
                line += gap.of(text).matches('\n').count();
                position = text[gap.end()..].find('\n').map_or(text.len(), |at| gap.end() + at);
                let span = Span::new(gap.end(), position);
                let reading = parse(self, span, logic)?;
                let expectation = Expectation::among(text, &reading.gaps)?.or(standing);
                document.push(reading, expectation, line, None)?;
            }
        })
    }

    fn document(
        &self,
        logic: Option<Logic>,
        fill: impl FnOnce(&mut Document, Logic) -> Result<(), Fault>,
    ) -> Result<Document, ParseError> {
        let logic = match logic.unwrap_or_else(|| self.logic()) {
            Logic::Ltl | Logic::Ltmu if hoa_header(self.text()).is_some() => Logic::Hoa,
            logic => logic,
        };
        let mut document = Document::new(self.clone(), logic);
        if logic == Logic::Ltl && Logic::from_path(self.name()) == Some(Logic::Ltlf) {
            let message = "this is read over infinite words, though `.ltlf` stands for finite ones";
            let hint = "the answers may differ; for finite words, use `--logic ltlf`";
            document.warn(Fault::new(token_in(None, self.text(), 0).span, message, hint));
        }
        let filled = if self.text().len() > Self::MAX_BYTES {
            let message = format!("the input is longer than {} MiB", Self::MAX_BYTES >> 20);
            Err(Fault::new(Span::new(0, 0), message, "name repeated parts with `let`"))
        } else if logic == Logic::Lwb {
            lwb::read(self, &mut document)
        } else if logic == Logic::Hoa {
            hoa::read(self, &mut document)
        } else {
            fill(&mut document, logic)
        };
        filled.map(|()| document).map_err(|fault| ParseError::new(self, fault))
    }
}
