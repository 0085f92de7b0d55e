//! Auditing requirements.

use mudecide::AuditOptions;
use pyo3::prelude::*;

use crate::errors::{internal, reason};
use crate::formula::Formula;
use crate::worker::{Limits, solving};

/// The audit as JSON and as text, the text of each finding, and the limit that ended it.
type Report = (String, String, Vec<String>, Option<String>);

#[pyfunction]
pub fn audit(
    py: Python<'_>,
    formula: &Formula,
    limits: Limits,
    verify: bool,
    examples: bool,
) -> PyResult<Report> {
    let (formula, options) =
        (formula.clone(), AuditOptions::new().verify(verify).examples(examples));
    solving(py, limits, move |solver| {
        let audit = solver.audit_with(&formula.entry().conjuncts(), options, |_| {});
        if let Some(bug) = audit.internal_error() {
            return Err(internal(bug));
        }
        let findings = audit.findings().iter().map(ToString::to_string).collect();
        Ok((audit.to_json(), audit.to_string(), findings, audit.limit().map(reason)))
    })
}
