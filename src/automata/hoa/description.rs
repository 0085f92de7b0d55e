//! An automaton as its text describes it, with any acceptance condition.

use super::expression::{BooleanId, Booleans};
use crate::automata::automaton::StateId;
use crate::id::IdVec;

/// The number of an acceptance set.
pub(super) type Set = usize;

/// `Inf(set)` or `Fin(set)`, or the same of the complement, `!set`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recurrence {
    pub infinitely: bool,
    pub set: Set,
    pub complement: bool,
}

pub(super) struct Description {
    pub name: Option<String>,
    pub propositions: Vec<String>,
    /// Their atoms are the numbers of propositions.
    pub labels: Booleans<usize>,
    /// One expression. Its root is the last node.
    pub acceptance: Booleans<Recurrence>,
    /// A run starts in all states of one of these.
    pub initial: Vec<Vec<StateId>>,
    pub states: IdVec<StateId, State>,
    /// The byte of the first `&` between states, which makes the automaton alternating.
    pub alternation: Option<usize>,
}

#[derive(Default)]
pub(super) struct State {
    /// Its number in the text.
    pub number: usize,
    pub name: Option<String>,
    /// They count for each of its edges.
    pub marks: Vec<Set>,
    pub edges: Vec<Edge>,
}

pub(super) struct Edge {
    pub label: BooleanId,
    /// A run goes on in all of them. There is at least one.
    pub targets: Vec<StateId>,
    pub marks: Vec<Set>,
}
