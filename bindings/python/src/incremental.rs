//! Many questions about the same formulas.

use std::sync::Arc;

use mudecide::Solver;
use pyo3::prelude::*;

use crate::errors::{bad_value, decided, reason, unknown};
use crate::formula::Formula;
use crate::problem::{Decision, Problem};
use crate::worker::{Limits, Worker};

/// The solver stays on one thread, since it would lose its game on another.
#[pyclass(frozen, module = "mudecide._native")]
pub struct Incremental(Worker<mudecide::Incremental>);

#[pyclass(frozen, eq, hash, from_py_object, module = "mudecide._native")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Assumption(mudecide::Assumption);

#[pymethods]
impl Assumption {
    fn __invert__(&self) -> Self {
        Self(!self.0)
    }
}

#[pymethods]
impl Incremental {
    #[new]
    fn new() -> PyResult<Self> {
        Worker::new(Solver::new().incremental()).map(Self)
    }

    fn add(&self, py: Python<'_>, formula: &Formula) -> PyResult<Assumption> {
        let formula = formula.clone();
        self.0.run(py, Limits::default(), move |solver, _| {
            solver.add(formula.entry().formula()).map(Assumption).map_err(bad_value)
        })
    }

    /// Each conjunct, with its name or else its text.
    fn add_conjuncts(
        &self,
        py: Python<'_>,
        formula: &Formula,
    ) -> PyResult<Vec<(Assumption, String)>> {
        let formula = formula.clone();
        self.0.run(py, Limits::default(), move |solver, _| {
            let conjuncts = formula.entry().conjuncts();
            let added = solver.add_conjuncts(&conjuncts).map_err(bad_value)?;
            let names =
                conjuncts.parts().iter().map(|it| it.name().unwrap_or(it.text()).to_owned());
            Ok(added.into_iter().map(Assumption).zip(names).collect())
        })
    }

    /// The problem that the evidence is for, the decision, and the core.
    fn ask(
        &self,
        py: Python<'_>,
        premises: Vec<Assumption>,
        conclusion: Option<Assumption>,
        limits: Limits,
        verify: bool,
    ) -> PyResult<(Problem, Decision, Vec<Assumption>)> {
        self.0.run(py, limits, move |solver, options| {
            solver.set_solver(options);
            let premises = own(solver, &premises)?;
            let answer = match own(solver, conclusion.as_slice())?[..] {
                [conclusion] => solver.entails(&premises, conclusion),
                _ => solver.sat(&premises),
            };
            let verdict = decided(answer.verdict(), answer.internal_error())?;
            let problem = Problem(Arc::new(answer.problem()));
            let decision = problem.decision(verdict, || answer.outcome().certificate(), verify)?;
            Ok((problem, decision, answer.core().iter().copied().map(Assumption).collect()))
        })
    }

    /// The places of the members of a conflict, and the limit that may have kept it from being minimal.
    fn conflict(
        &self,
        py: Python<'_>,
        assumptions: Vec<Assumption>,
        limits: Limits,
    ) -> PyResult<Option<(Vec<usize>, Option<String>)>> {
        self.0.run(py, limits, move |solver, options| {
            solver.set_solver(options);
            let conflict = solver.conflict(&own(solver, &assumptions)?).map_err(unknown)?;
            Ok(conflict.map(|it| (it.members().to_vec(), it.limit().map(reason))))
        })
    }
}

fn own(
    solver: &mudecide::Incremental,
    given: &[Assumption],
) -> PyResult<Vec<mudecide::Assumption>> {
    let own = given.iter().map(|&Assumption(it)| solver.has(it).then_some(it));
    own.collect::<Option<_>>().ok_or_else(|| bad_value("an assumption is of another solver"))
}
