//! Reading a formula.

use std::sync::Arc;

use mudecide::{Dialect, Document, Logic, Source};
use pyo3::prelude::*;

use crate::errors::{bad_text, bad_value};
use crate::worker::aside;

/// A document of exactly one formula.
#[pyclass(frozen, module = "mudecide._native")]
#[derive(Clone)]
pub struct Formula {
    source: Source,
    document: Arc<Document>,
}

#[pymethods]
impl Formula {
    #[new]
    fn new(
        py: Python<'_>,
        name: &str,
        content: &[u8],
        logic: Option<&str>,
        dialect: Option<&str>,
        conjoin: bool,
    ) -> PyResult<Self> {
        let logic = logic.map(str::parse::<Logic>).transpose().map_err(bad_value)?;
        let dialect = dialect.map(str::parse::<Dialect>).transpose().map_err(bad_value)?;
        let source = Source::decode(name, content).with_dialect(dialect).conjoined(conjoin);
        aside(py, move || {
            let document = source.read(logic).map_err(bad_text)?;
            if document.entries().len() != 1 {
                document.clone().into_formula().map_err(bad_text)?;
            }
            Ok(Self { source, document: Arc::new(document) })
        })
    }

    #[getter]
    fn text(&self) -> &str {
        self.source.text()
    }

    #[getter]
    fn logic(&self) -> &'static str {
        self.document.logic().name()
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.document.warnings().iter().map(ToString::to_string).collect()
    }
}

impl Formula {
    pub fn entry(&self) -> &mudecide::Entry {
        &self.document.entries()[0]
    }
}
