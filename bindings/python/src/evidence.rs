//! Reading, writing and showing evidence.

use std::path::PathBuf;
use std::sync::Arc;

use mudecide::{Format, Model, Source, System};
use pyo3::prelude::*;

use crate::errors::{bad_value, rejected};
use crate::problem::{Problem, QUESTIONS};
use crate::worker::aside;

/// A model, a proof or a refutation.
#[pyclass(frozen, module = "mudecide._native")]
#[derive(Clone)]
pub struct Certificate {
    pub evidence: Arc<mudecide::Certificate>,
    /// In whose words it is shown.
    problem: Option<Problem>,
}

/// The true propositions and the transitions.
type State<'a> = (Vec<&'a str>, Vec<(Option<&'a str>, usize)>);

impl From<mudecide::Certificate> for Certificate {
    fn from(certificate: mudecide::Certificate) -> Self {
        Self { evidence: Arc::new(certificate), problem: None }
    }
}

#[pymethods]
impl Certificate {
    #[new]
    fn new(py: Python<'_>, json: &[u8]) -> PyResult<Self> {
        let json = Source::decode("", json);
        aside(py, move || {
            Ok(mudecide::Certificate::from_json(json.text()).map_err(rejected)?.into())
        })
    }

    #[getter]
    fn question(&self) -> Option<&'static str> {
        QUESTIONS.iter().find(|entry| entry.1 == self.evidence.question()).map(|entry| entry.0)
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| self.evidence.to_json())
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        Ok(py.detach(|| self.evidence.save(path))?)
    }

    fn render(&self, py: Python<'_>, format: &str, system: &str) -> PyResult<String> {
        let format = format_named(format)?;
        let system = match system {
            "bt" => System::Bt,
            "nw" => System::Nw,
            _ => Err(bad_value(format!("`{system}` is no proof system: use bt or nw")))?,
        };
        let Self { evidence, problem } = self.clone();
        aside(py, move || {
            Ok(match problem {
                Some(problem) => evidence.render_for(&problem.0, format, system),
                None => evidence.render(format, system),
            })
        })
    }

    #[getter]
    fn is_model(&self) -> bool {
        self.evidence.model().is_some()
    }

    #[getter]
    fn is_word(&self) -> bool {
        self.evidence.model().is_some_and(|model| model.is_linear() || model.is_finite_word())
    }

    fn initial(&self) -> PyResult<usize> {
        Ok(self.model()?.initial())
    }

    fn states(&self) -> PyResult<Vec<State<'_>>> {
        let model = self.model()?;
        let state = |at| (model.propositions(at).collect(), model.transitions(at).collect());
        Ok((0..model.state_count()).map(state).collect())
    }

    fn to_svg(&self) -> PyResult<Option<String>> {
        Ok(self.model()?.to_svg())
    }

    fn to_aldebaran(&self) -> PyResult<String> {
        Ok(self.model()?.to_aldebaran())
    }
}

impl Certificate {
    pub fn about(problem: &Problem, evidence: mudecide::Certificate) -> Self {
        Self { problem: Some(problem.clone()), ..evidence.into() }
    }

    pub fn model(&self) -> PyResult<&Model> {
        self.evidence.model().ok_or_else(|| bad_value("this evidence is not a model"))
    }
}

pub fn format_named(format: &str) -> PyResult<Format> {
    Ok(match format {
        "text" => Format::Text,
        "latex" => Format::Latex,
        "dot" => Format::Dot,
        "html" => Format::Html,
        _ => Err(bad_value(format!("`{format}` is no format: use text, latex, dot or html")))?,
    })
}
