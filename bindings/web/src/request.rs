//! What the page asks, and reading its texts.

use mudecide::{AldebaranError, Conjuncts, Formula, TransitionSystem};
use mudecide::{Dialect, Entry, Logic, Problem, Question, Solver, Source};
use serde::Deserialize;
use wasm_bindgen::JsError;

use crate::news::{News, Remark};

#[derive(Deserialize)]
pub struct Request {
    question: Ask,
    logic: String,
    dialect: String,
    conjoin: bool,
    megabytes: u64,
    formula: String,
    second: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Ask {
    Sat,
    Valid,
    Entails,
    Equiv,
    Audit,
    Holds,
}

/// A request that has been read.
pub enum Task {
    Decide(Problem),
    Audit(Conjuncts),
    Holds(TransitionSystem, Formula),
}

/// Errors and warnings have the same methods, but share no trait.
macro_rules! remark {
    ($severity:literal, $report:expr) => {
        Remark {
            severity: $severity,
            line: $report.line(),
            column: $report.column(),
            length: $report.length(),
            message: $report.message().to_owned(),
            hint: $report.hint().to_owned(),
        }
    };
}

impl Request {
    pub fn solver(&self) -> Solver {
        Solver::new().memory(self.megabytes.saturating_mul(1 << 20))
    }

    /// Tells the remarks on each text. There is a task unless one of them is an error.
    pub fn read(&self) -> Result<Option<Task>, JsError> {
        let mut remarks = [Vec::new(), Vec::new()];
        let first = self.entry(&self.formula, &mut remarks[0])?;
        let mut second = || self.entry(&self.second, &mut remarks[1]);
        let task = match self.question {
            Ask::Sat => decide(Question::Sat, [first]),
            Ask::Valid => decide(Question::Valid, [first]),
            Ask::Entails => decide(Question::Entails, [first, second()?]),
            Ask::Equiv => decide(Question::Equiv, [first, second()?]),
            Ask::Audit => Ok(first.map(|entry| Task::Audit(entry.conjuncts()))),
            Ask::Holds => {
                let both = system(&self.second, &mut remarks[1])?.zip(first);
                Ok(both.map(|(system, entry)| Task::Holds(system, entry.into_formula())))
            }
        };
        News::Remarks { remarks: &remarks }.tell();
        task
    }

    fn entry(&self, text: &str, remarks: &mut Vec<Remark>) -> Result<Option<Entry>, JsError> {
        let logic: Logic = self.logic.parse()?;
        let dialect = Some(&self.dialect).filter(|name| !name.is_empty());
        let dialect = dialect.map(|name| name.parse::<Dialect>()).transpose()?;
        let source = Source::new("formula", text).with_dialect(dialect).conjoined(self.conjoin);
        Ok(match source.read(Some(logic)) {
            Ok(document) => {
                remarks.extend(document.warnings().iter().map(|it| remark!("warning", it)));
                document.into_entries().pop()
            }
            Err(error) => {
                remarks.push(remark!("error", error));
                None
            }
        })
    }
}

fn decide<const N: usize>(
    question: Question,
    entries: [Option<Entry>; N],
) -> Result<Option<Task>, JsError> {
    let formulas: Option<Vec<_>> =
        entries.iter().map(|it| it.as_ref().map(Entry::formula)).collect();
    Ok(formulas.map(|formulas| Problem::new(question, &formulas)).transpose()?.map(Task::Decide))
}

fn system(text: &str, remarks: &mut Vec<Remark>) -> Result<Option<TransitionSystem>, JsError> {
    match TransitionSystem::from_aldebaran(text.as_bytes()) {
        Err(AldebaranError::Malformed { line, message, .. }) => {
            let hint = "a system is `des (0, 1, 2)` (initial state, transitions, states), \
                        and then a line such as `(0, label, 1)` for each transition"
                .to_owned();
            let length = text.len();
            remarks.push(Remark { severity: "error", line, column: 1, length, message, hint });
            Ok(None)
        }
        read => Ok(Some(read?)),
    }
}
