//! Deciding a question, and making its evidence.

use std::sync::Arc;

use mudecide::{EvidenceError, Outcome, Question, Solver, Verdict};
use pyo3::prelude::*;

use crate::errors::{bad_value, decided, internal, no_evidence, reason, rejected};
use crate::evidence::Certificate;
use crate::formula::Formula;
use crate::worker::{Limits, aside, solving};

pub const QUESTIONS: [(&str, Question); 4] = [
    ("sat", Question::Sat),
    ("valid", Question::Valid),
    ("entails", Question::Entails),
    ("equiv", Question::Equiv),
];

/// A question with its formulas. No game is kept, so each request for evidence solves it anew.
#[pyclass(frozen, module = "mudecide._native")]
#[derive(Clone)]
pub struct Problem(pub Arc<mudecide::Problem>);

/// The word of a verdict, and its evidence if that was made.
pub type Decision = (String, Option<Certificate>);

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, question: &str, formulas: Vec<Py<Formula>>) -> PyResult<Self> {
        let named = QUESTIONS.iter().find(|(name, _)| *name == question);
        let &(_, question) = named.ok_or_else(|| bad_value("there is no such question"))?;
        let formulas: Vec<_> = formulas.iter().map(|it| it.get().entry().formula()).collect();
        let problem = py.detach(|| mudecide::Problem::new(question, &formulas));
        Ok(Self(Arc::new(problem.map_err(bad_value)?)))
    }

    fn decide(&self, py: Python<'_>, limits: Limits, verify: bool) -> PyResult<Decision> {
        let problem = self.clone();
        solving(py, limits, move |solver| {
            let outcome = problem.solve(&solver)?;
            problem.decision(outcome.verdict(), || outcome.certificate(), verify)
        })
    }

    fn proof(&self, py: Python<'_>, limits: Limits) -> PyResult<Certificate> {
        let problem = self.clone();
        solving(py, limits, move |solver| {
            let outcome = problem.solve(&solver)?;
            problem.confirmed(outcome.proof().map_err(no_evidence)?, outcome.verdict())
        })
    }

    /// The smallest model, or the smallest that was found with the reason why the search ended.
    fn smallest_model(
        &self,
        py: Python<'_>,
        limits: Limits,
    ) -> PyResult<(Certificate, Option<String>)> {
        let problem = self.clone();
        solving(py, limits, move |solver| {
            let outcome = problem.solve(&solver)?;
            let smallest = outcome.smallest_model().map_err(no_evidence)?;
            let limit = smallest.limit.map(reason);
            Ok((problem.confirmed(smallest.into(), outcome.verdict())?, limit))
        })
    }

    /// The word of the verdict that the certificate shows, and its claim as a sentence.
    fn check(&self, py: Python<'_>, certificate: &Certificate) -> PyResult<(String, String)> {
        let (problem, certificate) = (self.0.clone(), certificate.evidence.clone());
        let claim = aside(py, move || certificate.check(&problem).map_err(rejected))?;
        Ok((claim.verdict().to_string(), claim.to_string()))
    }
}

impl Problem {
    fn solve(&self, solver: &Solver) -> PyResult<Outcome> {
        let outcome = solver.solve(&self.0);
        decided(outcome.verdict(), outcome.internal_error()).map(|_| outcome)
    }

    /// A model is always made. A refutation is made only to be checked.
    pub fn decision(
        &self,
        verdict: Verdict,
        evidence: impl FnOnce() -> Result<mudecide::Certificate, EvidenceError>,
        verify: bool,
    ) -> PyResult<Decision> {
        let evidence = || evidence().map_err(no_evidence);
        let certificate = match verdict {
            _ if verify => Some(self.confirmed(evidence()?, verdict)?),
            Verdict::Satisfiable | Verdict::Invalid => Some(Certificate::about(self, evidence()?)),
            _ => None,
        };
        Ok((verdict.to_string(), certificate))
    }

    /// The solver's own evidence, once the checker has accepted it for the solver's verdict.
    fn confirmed(
        &self,
        evidence: mudecide::Certificate,
        verdict: Verdict,
    ) -> PyResult<Certificate> {
        let fault = match evidence.check(&self.0) {
            Ok(claim) if claim.verdict() == verdict => {
                return Ok(Certificate::about(self, evidence));
            }
            Ok(claim) => format!("its evidence shows that {claim}"),
            Err(rejection) => rejection.to_string(),
        };
        Err(internal(format!("the answer {verdict} is rejected, by a bug in mudecide: {fault}")))
    }
}
