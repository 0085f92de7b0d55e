//! The file of a compact refutation.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::table::Table;
use super::{QuestionName, REFUTATION, VERSION, WITH_SCHEMAS};
use crate::certificate::refutation::{ColourId, Fact, Inference, Refutation};
use crate::certificate::rejection::{Checked, require};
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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    schemas: Vec<Schema<'a>>,
    steps: Cow<'a, [Inference]>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Schema<'a> {
    #[serde(with = "Table")]
    table: Closure,
    witnesses: Vec<(ActionSetId, Vec<Action>)>,
    colours: IdVec<ColourId, Priority>,
    facts: Cow<'a, [Fact]>,
    steps: Cow<'a, [Inference]>,
}

impl<'a> Schema<'a> {
    fn of(refutation: &'a Refutation) -> Self {
        Self {
            table: refutation.closure.clone(),
            witnesses: refutation.witnesses.clone(),
            colours: refutation.colours.clone(),
            facts: Cow::Borrowed(&refutation.facts),
            steps: Cow::Borrowed(&refutation.steps),
        }
    }

    fn refutation(self) -> Refutation {
        let Self { table: closure, witnesses, colours, facts, steps } = self;
        let (facts, steps) = (facts.into_owned(), steps.into_owned());
        Refutation { closure, witnesses, colours, facts, schemas: Vec::new(), steps }
    }
}

/// The first version of the format that can hold a refutation, so that older releases read all they can.
fn version(refutation: &Refutation) -> u64 {
    let renames = refutation.facts.iter().any(|fact| matches!(fact, Fact::Renamed { .. }));
    let simulates =
        refutation.steps.iter().any(|step| matches!(step, Inference::Simulation { .. }));
    if renames || simulates || !refutation.schemas.is_empty() { WITH_SCHEMAS } else { VERSION }
}

impl<'a> RefutationFile<'a> {
    pub fn of(refutation: &'a Refutation, question: Question) -> Self {
        let Schema { table, witnesses, colours, facts, steps } = Schema::of(refutation);
        let schemas = refutation.schemas.iter().map(Schema::of).collect();
        let (format, version) = (REFUTATION.into(), version(refutation));
        Self { format, version, question, table, witnesses, colours, facts, schemas, steps }
    }

    pub fn certificate(self) -> Checked<Certificate> {
        let Self { question, table, witnesses, colours, facts, schemas, steps, .. } = self;
        let refutation = Refutation {
            schemas: schemas.into_iter().map(Schema::refutation).collect(),
            ..Schema { table, witnesses, colours, facts, steps }.refutation()
        };
        let needed = version(&refutation);
        require!(
            self.version >= needed,
            "schemas and the steps that use them need version {needed}"
        );
        Ok(Certificate { question, evidence: Evidence::Refutation(refutation) })
    }
}
