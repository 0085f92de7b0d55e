//! Model checking.

use std::sync::Arc;

use mudecide::{AldebaranError, Source};
use pyo3::prelude::*;

use crate::errors::{ParseError, bad_value, rejected, unknown};
use crate::evidence::{Certificate, format_named};
use crate::formula::Formula;
use crate::worker::{Limits, aside, solving};

#[pyclass(frozen, module = "mudecide._native")]
pub struct TransitionSystem(Arc<mudecide::TransitionSystem>);

#[pymethods]
impl TransitionSystem {
    /// Reads Aldebaran, or a model in JSON, which opens with a brace.
    #[new]
    fn new(py: Python<'_>, name: String, content: Vec<u8>) -> PyResult<Self> {
        aside(py, move || {
            let head = Source::decode("", &content[..content.len().min(1 << 16)]);
            if head.text().trim_start().starts_with('{') {
                let json = Source::decode("", content);
                let evidence = mudecide::Certificate::from_json(json.text()).map_err(rejected)?;
                return Ok(Self(Arc::new(Certificate::from(evidence).model()?.into())));
            }
            match mudecide::TransitionSystem::from_aldebaran(&content[..]) {
                Ok(system) => Ok(Self(Arc::new(system))),
                Err(AldebaranError::Malformed { line, message, .. }) => Err(ParseError::new_err((
                    format!("{name}:{line}: {message}"),
                    message,
                    "",
                    line,
                    1,
                ))),
                Err(error) => Err(bad_value(error)),
            }
        })
    }

    #[getter]
    fn state_count(&self) -> usize {
        self.0.state_count()
    }

    #[getter]
    fn transition_count(&self) -> usize {
        self.0.transition_count()
    }

    /// The counterexample, unless the formula holds, and the warnings.
    fn refute(
        &self,
        py: Python<'_>,
        formula: &Formula,
        limits: Limits,
    ) -> PyResult<(Option<Counterexample>, Vec<String>)> {
        let (system, formula) = (self.0.clone(), formula.clone());
        solving(py, limits, move |solver| {
            let evaluation = solver.holds(&system, formula.entry().formula());
            let counterexample = evaluation.counterexample().map_err(unknown)?;
            let warnings = evaluation.warnings().iter().map(ToString::to_string);
            Ok((counterexample.map(Counterexample), warnings.collect()))
        })
    }
}

#[pyclass(frozen, module = "mudecide._native")]
pub struct Counterexample(mudecide::Counterexample);

#[pymethods]
impl Counterexample {
    #[getter]
    fn is_run(&self) -> bool {
        self.0.is_run()
    }

    #[getter]
    fn loop_start(&self) -> Option<usize> {
        self.0.loop_start()
    }

    fn transitions(&self) -> Vec<(u64, Option<&str>, u64)> {
        self.0.transitions().collect()
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        format_named(format).map(|format| py.detach(|| self.0.render(format)))
    }

    fn to_svg(&self) -> Option<String> {
        self.0.to_svg()
    }

    fn to_aldebaran(&self) -> String {
        self.0.model().to_aldebaran()
    }
}
