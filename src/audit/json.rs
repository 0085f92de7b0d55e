//! An audit as one JSON object.

use serde::Serialize;
use serde_json::Value;

use super::{Audit, Example, Finding};
use crate::certificate::Certificate;
use crate::formula::Question;
use crate::limits::Limit;

#[derive(Serialize)]
struct AuditObject<'a> {
    question: &'static str,
    answer: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'static str>,
    verified: bool,
    requirements: usize,
    findings: Vec<FindingObject<'a>>,
    unexamined: Vec<Requirement<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    examples: Option<Vec<ExampleObject<'a>>>,
}

#[derive(Serialize)]
struct Requirement<'a> {
    line: usize,
    name: Option<&'a str>,
    text: &'a str,
}

#[derive(Serialize)]
struct FindingObject<'a> {
    kind: String,
    #[serde(flatten)]
    requirement: Requirement<'a>,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<Part<'a>>,
    causes: Vec<Requirement<'a>>,
    minimal: bool,
}

#[derive(Serialize)]
struct Part<'a> {
    line: usize,
    column: usize,
    text: &'a str,
}

#[derive(Serialize)]
struct ExampleObject<'a> {
    #[serde(flatten)]
    requirement: Requirement<'a>,
    model: Option<Value>,
}

impl Audit {
    /// The object that `mudecide audit --json` prints, on one line.
    #[must_use]
    pub fn to_json(&self) -> String {
        let examples = || self.examples().iter().map(|one| self.example_object(one)).collect();
        let object = AuditObject {
            question: "audit",
            answer: self.verdict().to_string(),
            limit: match self.limit() {
                Some(Limit::Time) => Some("time"),
                Some(Limit::Memory) => Some("memory"),
                _ => None,
            },
            verified: self.options.verify,
            requirements: self.requirements.parts().len(),
            findings: self.findings().iter().map(|one| self.finding_object(one)).collect(),
            unexamined: self.unexamined().into_iter().map(|at| self.requirement(at)).collect(),
            examples: self.options.examples.then(examples),
        };
        serde_json::to_string(&object).expect("the keys of every map are strings")
    }

    fn requirement(&self, index: usize) -> Requirement<'_> {
        let conjunct = &self.requirements.parts()[index];
        Requirement { line: conjunct.line(), name: conjunct.name(), text: conjunct.text() }
    }

    fn finding_object<'a>(&'a self, finding: &'a Finding) -> FindingObject<'a> {
        FindingObject {
            kind: finding.kind().to_string(),
            requirement: self.requirement(finding.requirement()),
            message: finding.message(),
            part: finding.part().map(|text| {
                let marked = finding.marked();
                Part { line: marked.line(), column: marked.column(), text }
            }),
            causes: finding.causes().iter().map(|&cause| self.requirement(cause)).collect(),
            minimal: finding.is_minimal(),
        }
    }

    fn example_object(&self, Example { requirement, model }: &Example) -> ExampleObject<'_> {
        let file =
            model.clone().map(|model| Certificate::from_model(model, Question::Sat).to_json());
        let model = file.and_then(|file| serde_json::from_str(&file).ok());
        ExampleObject { requirement: self.requirement(*requirement), model }
    }
}
