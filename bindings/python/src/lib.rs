//! The module `mudecide._native`. The package beside it gives it the shape that users see.

mod errors;
mod evidence;
mod formula;
mod problem;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{evidence::Certificate, formula::Formula, problem::Problem};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
