//! Finite labelled transition systems.

use crate::formula::{Action, ActionId, AtomId};
use crate::id::{Id, IdVec, id};

id! {
    /// A state of a [`Model`].
    StateId
}

/// A finite labelled transition system with an initial state. States are numbered from zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub(crate) atoms: IdVec<AtomId, String>,
    pub(crate) actions: IdVec<ActionId, String>,
    pub(crate) states: IdVec<StateId, State>,
    pub(crate) initial: StateId,
    /// The model stands for an infinite word: each state has exactly one successor.
    pub(crate) linear: bool,
    /// The model stands for a finite word: its states form a path, whose last has no successor.
    pub(crate) finite: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    /// The propositions that are true here, in increasing order.
    pub atoms: Vec<AtomId>,
    pub transitions: Vec<(Action, StateId)>,
}

impl Model {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The state in which the formula is evaluated.
    pub fn initial(&self) -> usize {
        self.initial.index()
    }

    /// Whether the model stands for an infinite word, so that each state has exactly one successor.
    pub fn is_linear(&self) -> bool {
        self.linear
    }

    /// Whether the model stands for a finite word, which ends in the state without a successor.
    #[must_use]
    pub fn is_finite_word(&self) -> bool {
        self.finite
    }

    /// The propositions that are true in a state. There are none if there is no such state.
    pub fn propositions(&self, state: usize) -> impl Iterator<Item = &str> {
        let atoms = self.states.values().nth(state).into_iter().flat_map(|state| &state.atoms);
        atoms.map(|&atom| self.atoms[atom].as_str())
    }

    /// The action and the target of each transition from a state. `None` stands for an action that
    /// the formula does not name.
    pub fn transitions(&self, state: usize) -> impl Iterator<Item = (Option<&str>, usize)> {
        let all = self.states.values().nth(state).into_iter().flat_map(|state| &state.transitions);
        all.map(|&(action, target)| match action {
            Action::Unnamed => (None, target.index()),
            Action::Named(id) => (Some(self.actions[id].as_str()), target.index()),
        })
    }
}
