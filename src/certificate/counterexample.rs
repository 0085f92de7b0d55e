//! The part of a system that refutes a formula.

use super::model::{Model, State, StateId};
use crate::formula::Action;
use crate::id::IdVec;

/// Why a formula fails in a system: a path, a lasso, or else a part of the system.
///
/// Its states keep the numbers that they have in the system. It prints as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub(crate) model: Model,
    /// The system's number for each state.
    pub(crate) numbers: IdVec<StateId, u64>,
    /// Whether each state is a deadlock of the system, and not merely where the counterexample ends.
    pub(crate) deadlocks: IdVec<StateId, bool>,
    pub(crate) walk: Option<Walk>,
}

/// The steps of a path or a lasso from the initial state. It may pass a state more than once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Walk {
    pub steps: Vec<(Action, StateId)>,
    pub loop_start: Option<usize>,
}

impl Counterexample {
    /// Whether it is one run of the system: a path or a lasso.
    #[must_use]
    pub fn is_run(&self) -> bool {
        self.walk.is_some()
    }

    /// For a lasso, how many of its [`transitions`](Self::transitions) come before the loop.
    #[must_use]
    pub fn loop_start(&self) -> Option<usize> {
        self.walk.as_ref()?.loop_start
    }

    /// The system's number for each state of [`Counterexample::model`]. The first is the initial one.
    pub fn states(&self) -> impl Iterator<Item = u64> {
        self.numbers.values().copied()
    }

    /// The source, label and target of each transition; for a run, in the order in which it takes them.
    pub fn transitions(&self) -> impl Iterator<Item = (u64, Option<&str>, u64)> {
        self.steps().into_iter().map(|(from, action, to)| {
            let name =
                if let Action::Named(id) = action { Some(&*self.model.actions[id]) } else { None };
            (self.numbers[from], name, self.numbers[to])
        })
    }

    /// Its states and transitions as a system of their own, in which the formula fails too.
    /// The states are numbered anew, from zero.
    #[must_use]
    pub fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn steps(&self) -> Vec<(StateId, Action, StateId)> {
        let Some(Walk { steps, .. }) = &self.walk else {
            let states = self.model.states.iter();
            let from = |(from, state): (StateId, &State)| {
                Vec::from_iter(state.transitions.iter().map(|&(action, to)| (from, action, to)))
            };
            return states.flat_map(from).collect();
        };
        let sources = std::iter::once(self.model.initial).chain(steps.iter().map(|step| step.1));
        sources.zip(steps).map(|(from, &(action, to))| (from, action, to)).collect()
    }
}
