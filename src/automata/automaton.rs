//! Nondeterministic parity automata, of which Büchi automata are a special case.

use biodivine_lib_bdd::Bdd;

use crate::id::{IdVec, id};

id! {
    /// A state of an [`Automaton`].
    StateId
}

/// A nondeterministic Büchi or parity automaton on infinite words.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(super) name: Option<String>,
    /// A letter is a valuation of these.
    pub(super) propositions: Vec<String>,
    pub(super) initial: Vec<StateId>,
    pub(super) states: IdVec<StateId, State>,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    /// The name in the input, or else the number there.
    pub name: String,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub letters: Bdd,
    pub target: StateId,
    /// A run accepts if the least priority that it meets infinitely often is even.
    pub priority: usize,
}

impl Automaton {
    /// Renumbers the priorities so that they start at 0 or 1 and leave no gap. Each even priority
    /// costs a tree in every macrostate.
    pub(super) fn compact_priorities(&mut self) {
        let mut used: Vec<usize> = self.priorities().collect();
        used.sort_unstable();
        used.dedup();
        let mut last = 0;
        let renumber = |old: &usize| {
            last += usize::from(last % 2 != old % 2);
            last
        };
        let new: Vec<usize> = used.iter().map(renumber).collect();
        for state in self.states.ids() {
            for edge in &mut self.states[state].edges {
                edge.priority = new[used.partition_point(|&old| old < edge.priority)];
            }
        }
    }

    pub(super) fn priorities(&self) -> impl Iterator<Item = usize> {
        self.states.values().flat_map(|state| &state.edges).map(|edge| edge.priority)
    }
}
