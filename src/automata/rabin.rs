//! The deterministic Rabin automaton that the construction yields.

use std::collections::BTreeSet;

use super::automaton::{Automaton, StateId};
use super::letters::{Alphabet, Letters, Spelling};
use super::macrostate::{Forest, Macrostate, Positions, Tag};
use super::{Colour, Leaf, Name};
use crate::id::{IdVec, Interner, id};

id! {
    /// A state of a [`Rabin`] automaton. The first is the initial one.
    MacrostateId
}

/// A deterministic Rabin automaton whose states are the macrostates of the construction.
///
/// A letter on which every run of the input dies has no edge.
#[derive(Clone, Debug)]
pub struct Rabin {
    pub(super) name: Option<String>,
    pub(super) propositions: Vec<String>,
    state_names: IdVec<StateId, String>,
    alphabet: Alphabet,
    pub(super) positions: Positions,
    pub(super) forest: Forest,
    pub(super) macrostates: Interner<MacrostateId, Macrostate>,
    pub(super) edges: IdVec<MacrostateId, Vec<(MacrostateId, Letters)>>,
    /// The index of a position and a tag there. A tag that is never green needs no pair.
    pub(super) pairs: Vec<(usize, Tag)>,
}

impl Rabin {
    pub(super) fn new(
        input: &Automaton,
        alphabet: Alphabet,
        positions: Positions,
        forest: Forest,
        macrostates: Interner<MacrostateId, Macrostate>,
        edges: IdVec<MacrostateId, Vec<(MacrostateId, Letters)>>,
    ) -> Self {
        let mut pairs = BTreeSet::new();
        for (_, macrostate) in macrostates.iter() {
            for (position, &tree) in macrostate.trees.iter().enumerate() {
                let green = forest.trees[tree].nodes.iter().filter(|n| n.colour == Colour::Green);
                pairs.extend(green.map(|node| (position, node.tag)));
            }
        }
        Self {
            name: input.name.clone(),
            propositions: input.propositions.clone(),
            state_names: input.states.values().map(|state| state.name.clone()).collect(),
            alphabet,
            positions,
            forest,
            macrostates,
            edges,
            pairs: pairs.into_iter().collect(),
        }
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.macrostates.len()
    }

    /// The number of Rabin pairs.
    pub fn pairs(&self) -> usize {
        self.pairs.len()
    }

    /// The colour that `macrostate` shows to each pair. What is not in play is red.
    pub(super) fn colours(&self, macrostate: &Macrostate) -> Vec<Colour> {
        let mut colours = vec![Colour::Red; self.pairs.len()];
        for (position, &tree) in macrostate.trees.iter().enumerate() {
            for node in &self.forest.trees[tree].nodes {
                if let Ok(pair) = self.pairs.binary_search(&(position, node.tag)) {
                    colours[pair] = node.colour;
                }
            }
        }
        colours
    }

    /// Formulas for the letters on all edges, with `names` for the propositions.
    pub(super) fn spelling(&self, names: &[String]) -> Spelling {
        self.alphabet.spell(self.edges.values().flatten().map(|&(_, letters)| letters), names)
    }

    /// The names of the input states that sit on `leaf` in the tree of `position`.
    pub(super) fn states_on(&self, macrostate: &Macrostate, position: usize, leaf: Leaf) -> String {
        let there = macrostate.annotated().filter(|(_, leaves)| leaves[position] == leaf);
        there.map(|(state, _)| self.state_names[state].as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The binary string in digits.
    pub(super) fn digits(&self, name: Name) -> String {
        self.forest.names.bits(name).into_iter().map(|bit| if bit { '1' } else { '0' }).collect()
    }
}

/// A string literal, as both HOA and DOT write it.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
