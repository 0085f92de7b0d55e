//! The file of a compact refutation.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::table::Table;
use super::{QuestionName, REFUTATION, VERSION};
use crate::certificate::refutation::{ColourId, Fact, Inference, Refutation};
use crate::certificate::{Certificate, Evidence};
use crate::formula::{Action, ActionSetId, Closure, Priority, Question};
use crate::id::IdVec;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RefutationFile<'a> {
    format: Cow<'a, str>,
    version: u64,
    #[serde(with = "QuestionName")]
    question: Question,
    #[serde(with = "Table")]
    table: Closure,
    witnesses: Vec<(ActionSetId, Vec<Action>)>,
    colours: IdVec<ColourId, Priority>,
    facts: Cow<'a, [Fact]>,
    steps: Cow<'a, [Inference]>,
}

impl<'a> RefutationFile<'a> {
    pub fn of(refutation: &'a Refutation, question: Question) -> Self {
        Self {
            format: REFUTATION.into(),
            version: VERSION,
            question,
            table: refutation.closure.clone(),
            witnesses: refutation.witnesses.clone(),
            colours: refutation.colours.clone(),
            facts: Cow::Borrowed(&refutation.facts),
            steps: Cow::Borrowed(&refutation.steps),
        }
    }

    pub fn certificate(self) -> Certificate {
        let Self { question, table: closure, witnesses, colours, facts, steps, .. } = self;
        let (facts, steps) = (facts.into_owned(), steps.into_owned());
        let refutation = Refutation { closure, witnesses, colours, facts, steps };
        Certificate { question, evidence: Evidence::Refutation(refutation) }
    }
}
