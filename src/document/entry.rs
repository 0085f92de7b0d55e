//! What was read from a source: formulas, what is expected of them, and warnings.

use std::sync::Arc;

use super::conjuncts::Conjuncts;
use super::expectation::Expectation;
use crate::formula::{Formula, Question};
use crate::syntax::{Fault, Logic, MAX_WARNINGS, Parse, ParseError, Source, Span, Warning};
use crate::translate::{instantiate, translate};

/// The formulas of a [`Source`]. There is at least one.
#[derive(Clone, Debug)]
pub struct Document {
    source: Source,
    logic: Logic,
    entries: Vec<Entry>,
    warnings: Vec<Warning>,
}

/// One formula of a [`Document`].
#[derive(Clone, Debug)]
pub struct Entry {
    formula: Formula,
    expectation: Option<Expectation>,
    line: usize,
    number: Option<usize>,
    span: Span,
}

impl Document {
    pub(super) fn new(source: Source, logic: Logic) -> Self {
        Self { source, logic, entries: Vec::new(), warnings: Vec::new() }
    }

    pub(super) fn push(
        &mut self,
        parse: Parse,
        expectation: Option<Expectation>,
        line: usize,
        number: Option<usize>,
    ) -> Result<(), Fault> {
        let Parse { tree, warnings, span, .. } = instantiate(parse)?;
        warnings.into_iter().for_each(|warning| self.warn(warning));
        let formula = translate(&Arc::new(tree))?;
        self.entries.push(Entry { formula, expectation, line, number, span });
        Ok(())
    }

    pub(super) fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Warning::new(&self.source, warning));
        }
    }

    /// The language in which the text was read.
    pub fn logic(&self) -> Logic {
        self.logic
    }

    /// The formulas, in the order of the text.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The formulas, without a copy.
    pub fn into_entries(self) -> Vec<Entry> {
        self.entries
    }

    /// What may not mean what its author meant. Only the first twenty are kept.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The formula, if there is only one.
    pub fn into_formula(self) -> Result<Formula, ParseError> {
        let (count, last) = (self.entries.len(), self.entries.last().map(|entry| entry.span));
        <[Entry; 1]>::try_from(self.entries).map(|[entry]| entry.formula).map_err(|_| {
            let message = format!("expected one formula, found {count}");
            let hint = "`mudecide batch` decides each formula of a file";
            ParseError::new(&self.source, Fault::new(last.unwrap_or_default(), message, hint))
        })
    }
}

impl Entry {
    /// The formula, translated into the μ-calculus.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The formula, without a copy.
    pub fn into_formula(self) -> Formula {
        self.formula
    }

    /// The line, from one, on which the formula or its first definition starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The number that an LWB file gives the formula.
    pub fn number(&self) -> Option<usize> {
        self.number
    }

    /// The question that an `# expect:` comment or an LWB header asks.
    pub fn question(&self) -> Option<Question> {
        self.expectation.map(|expectation| expectation.question)
    }

    /// The expected answer to [`Self::question`]: `true` for satisfiable or valid.
    pub fn expected(&self) -> Option<bool> {
        self.expectation?.answer
    }

    /// The top-level conjuncts.
    pub fn conjuncts(&self) -> Conjuncts {
        Conjuncts::of(&self.formula)
    }
}
