//! The module `mudecide._native`. The package beside it gives it the shape that users see.

mod audit;
mod errors;
mod evidence;
mod formula;
mod holds;
mod incremental;
mod problem;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        audit::audit,
        evidence::Certificate,
        formula::Formula,
        holds::{Counterexample, TransitionSystem},
        incremental::{Assumption, Incremental},
        problem::Problem,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
