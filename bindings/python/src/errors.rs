//! The library's errors as the exceptions of `mudecide/_errors.py`.

use std::fmt::Display;

use mudecide::{EvidenceError, Limit, Verdict};
use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, PyResult, import_exception};

import_exception!(mudecide._errors, InternalError);
import_exception!(mudecide._errors, NoEvidenceError);
import_exception!(mudecide._errors, ParseError);
import_exception!(mudecide._errors, RejectedError);
import_exception!(mudecide._errors, UnknownError);

pub fn bad_value(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn bad_text(error: mudecide::ParseError) -> PyErr {
    let (message, hint) = (error.message().to_owned(), error.hint().to_owned());
    ParseError::new_err((error.to_string(), message, hint, error.line(), error.column()))
}

pub fn rejected(error: impl Display) -> PyErr {
    RejectedError::new_err(error.to_string())
}

pub fn internal(error: impl Display) -> PyErr {
    InternalError::new_err(error.to_string())
}

/// Nobody waits for work that Ctrl-C has cancelled, so any that reports it has met its deadline.
pub fn reason(limit: Limit) -> String {
    if limit == Limit::Cancelled { Limit::Time } else { limit }.to_string()
}

pub fn unknown(limit: Limit) -> PyErr {
    match limit {
        Limit::InternalError => internal(limit),
        _ => UnknownError::new_err(reason(limit)),
    }
}

pub fn no_evidence(error: EvidenceError) -> PyErr {
    match error {
        EvidenceError::Limit(limit) => unknown(limit),
        EvidenceError::Internal(bug) => internal(bug),
        _ => NoEvidenceError::new_err(error.to_string()),
    }
}

/// The verdict, unless it is unknown.
pub fn decided(verdict: Verdict, bug: Option<mudecide::InternalError>) -> PyResult<Verdict> {
    match (verdict, bug) {
        (_, Some(bug)) => Err(internal(bug)),
        (Verdict::Unknown(limit), None) => Err(unknown(limit)),
        _ => Ok(verdict),
    }
}
