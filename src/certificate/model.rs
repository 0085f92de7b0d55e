//! Finite labelled transition systems.

use crate::formula::{Action, ActionId, AtomId};
use crate::id::{IdVec, id};

id! {
    /// A state of a [`Model`].
    StateId
}

/// A finite labelled transition system with an initial state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub(crate) atoms: IdVec<AtomId, String>,
    pub(crate) actions: IdVec<ActionId, String>,
    pub(crate) states: IdVec<StateId, State>,
    pub(crate) initial: StateId,
    /// The model stands for an infinite word: each state has exactly one successor.
    pub(crate) linear: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    /// The propositions that are true here, in increasing order.
    pub atoms: Vec<AtomId>,
    pub transitions: Vec<(Action, StateId)>,
}
