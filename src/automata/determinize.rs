//! The exploration of all reachable macrostates: Move and Resolve, on sets of letters at a time.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

use super::automaton::{Automaton, StateId};
use super::letters::{Alphabet, Letters};
use super::macrostate::{Forest, Grown, Macrostate, Pairs, Positions};
use super::rabin::{MacrostateId, Rabin};
use crate::id::{Id, IdVec, Interner};
use crate::limits::{Budget, Control, Limit};

/// The options of the binary-tree construction.
#[derive(Clone, Debug, Default)]
pub struct Determinizer {
    pairs: Pairs,
    timeout: Option<Duration>,
    memory: Option<u64>,
    control: Control,
}

impl Determinizer {
    /// A linear number of Rabin pairs, and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses what the Rabin pairs stand for.
    #[must_use]
    pub fn pairs(self, pairs: Pairs) -> Self {
        Self { pairs, ..self }
    }

    /// Gives up on an automaton after this long.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Gives up when the process holds more than this many bytes.
    #[must_use]
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Lets another thread cancel the work, or watch it: each macrostate counts as a position.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// A deterministic Rabin automaton that accepts the same words as `automaton`.
    ///
    /// # Errors
    ///
    /// Only when a limit is reached.
    pub fn determinize(&self, automaton: &Automaton) -> Result<Rabin, Limit> {
        let budget = Budget::new(self.timeout, self.memory, self.control.clone());
        let mut explorer = Explorer::new(automaton, self.pairs, budget);
        let mut edges = IdVec::default();
        while edges.len() < explorer.macrostates.len() {
            explorer.budget.check()?;
            explorer.budget.count_position();
            edges.push(explorer.successors(MacrostateId::new(edges.len()))?);
        }
        let Explorer { alphabet, positions, forest, macrostates, .. } = explorer;
        Ok(Rabin::new(automaton, alphabet, positions, forest, macrostates, edges))
    }
}

struct Explorer {
    /// For each state its edges: letters, target and priority.
    edges: IdVec<StateId, Vec<(Letters, StateId, usize)>>,
    alphabet: Alphabet,
    positions: Positions,
    forest: Forest,
    macrostates: Interner<MacrostateId, Macrostate>,
    budget: Budget,
}

/// The letters on which a state can be reached with an annotation. The states are in increasing
/// order, and for each the greatest annotation comes first.
type Moves = Vec<((StateId, Reverse<Grown>), Letters)>;

impl Explorer {
    fn new(automaton: &Automaton, pairs: Pairs, budget: Budget) -> Self {
        let mut alphabet = Alphabet::new(automaton.propositions.len() as u16);
        let edges = automaton.states.values().map(|state| {
            let edges = state.edges.iter();
            edges.map(|edge| (alphabet.add(&edge.letters), edge.target, edge.priority)).collect()
        });
        let edges = edges.collect();
        let positions = Positions::of(automaton);
        let mut forest = Forest::new(pairs);
        let mut macrostates = Interner::default();
        macrostates.intern(Macrostate::initial(&automaton.initial, &positions, &mut forest));
        Self { edges, alphabet, positions, forest, macrostates, budget }
    }

    /// Move, Reduce and Append.
    fn moves(&mut self, from: &Macrostate) -> Result<Moves, Limit> {
        let mut moves = BTreeMap::new();
        for (state, leaves) in from.annotated() {
            for &(letters, target, priority) in &self.edges[state] {
                self.budget.check()?;
                moves
                    .entry((target, Reverse(self.positions.grow(leaves, priority))))
                    .and_modify(|known| *known = self.alphabet.union(*known, letters))
                    .or_insert(letters);
            }
        }
        Ok(moves.into_iter().collect())
    }

    /// Resolve and Compress. The alphabet is split only where that changes which annotation a state
    /// keeps, so the work follows the number of successors and not the number of letters.
    fn successors(&mut self, from: MacrostateId) -> Result<Vec<(MacrostateId, Letters)>, Limit> {
        let from = self.macrostates[from].clone();
        let moves = self.moves(&from)?;
        let mut successors = BTreeMap::new();
        let mut resolved: Vec<(StateId, &Grown)> = Vec::new();
        // Each entry is a set of letters, the next move to try, and how much of `resolved` holds.
        let mut pending = vec![(Letters::ALL, 0, 0)];
        while let Some((mut letters, first, holds)) = pending.pop() {
            resolved.truncate(holds);
            for (at, ((state, Reverse(grown)), enabled)) in moves.iter().enumerate().skip(first) {
                if resolved.last().is_some_and(|(last, _)| last == state) {
                    continue;
                }
                self.budget.check()?;
                let (inside, outside) = self.alphabet.split(letters, *enabled);
                if inside != Letters::NONE {
                    if outside != Letters::NONE {
                        pending.push((outside, at + 1, resolved.len()));
                    }
                    letters = inside;
                    resolved.push((*state, grown));
                }
            }
            if !resolved.is_empty() {
                let successor = from.compress(&resolved, &self.positions, &mut self.forest);
                successors
                    .entry(self.macrostates.intern(successor))
                    .and_modify(|known| *known = self.alphabet.union(*known, letters))
                    .or_insert(letters);
            }
        }
        Ok(successors.into_iter().collect())
    }
}
