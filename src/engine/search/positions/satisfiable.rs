//! An index of the states that Builder has won, by what is true in them.
//!
//! He reuses such a state for any position whose formulas are all true there.

use bit_set::BitSet;
use rustc_hash::FxHashMap;

use super::arena::MoveId;
use super::macrostate::{Macrostates, PositionId};
use crate::engine::goal::Goal;
use crate::formula::{AtomId, Node, NodeId};
use crate::id::IdVec;

/// A set of entries of the index.
type Row = BitSet<u64>;

/// All that a move makes true.
#[derive(Debug, Default)]
pub struct Truths {
    /// Every other proposition is false.
    pub atoms: Vec<AtomId>,
    /// Those that are no literals.
    pub formulas: Vec<NodeId>,
}

pub struct Satisfiable<'a> {
    goal: &'a Goal<'a>,
    /// It has found a state since it last started afresh.
    was_useful: bool,
    /// The wins that it leaves out before it fills again.
    rest: u64,
    positions: Vec<PositionId>,
    holders: IdVec<NodeId, Row>,
    /// The formulas that have holders.
    held: Vec<NodeId>,
    /// The entries whose propositions are known, and those in which each is true.
    valued: Row,
    true_in: FxHashMap<AtomId, Row>,
    /// Of recent moves that may yet win.
    pending: FxHashMap<MoveId, Truths>,
}

impl<'a> Satisfiable<'a> {
    pub fn new(goal: &'a Goal<'a>) -> Self {
        Self {
            goal,
            was_useful: false,
            rest: 0,
            positions: Vec::new(),
            holders: IdVec::filled(goal.closure.nodes.len(), Row::default()),
            held: Vec::new(),
            valued: Row::default(),
            true_in: FxHashMap::default(),
            pending: FxHashMap::default(),
        }
    }

    /// Keeps what a move makes true, in case it wins.
    pub fn expect(&mut self, id: MoveId, truths: Truths) {
        if self.rest > 0 {
            return;
        } else if self.pending.len() as u64 >= self.goal.tuning.reuse_capacity {
            self.pending.clear();
        }
        self.pending.insert(id, truths);
    }

    /// Adds a position that is won, perhaps by one move.
    pub fn insert(&mut self, states: &Macrostates, position: PositionId, by: Option<MoveId>) {
        if self.positions.len() as u64 >= self.goal.tuning.subsumption_capacity {
            self.start_afresh();
        }
        if self.rest > 0 {
            self.rest -= 1;
            return;
        }
        let entry = self.positions.len();
        self.positions.push(position);
        let (atoms, formulas) = match by.and_then(|id| self.pending.remove(&id)) {
            Some(Truths { atoms, formulas }) => (Some(atoms), formulas),
            None => (None, states.formulas(position)),
        };
        for formula in formulas {
            if self.holders[formula].get_ref().is_empty() {
                self.held.push(formula);
            }
            add(&mut self.holders[formula], entry);
        }
        if let Some(atoms) = atoms {
            add(&mut self.valued, entry);
            atoms.into_iter().for_each(|atom| add(self.true_in.entry(atom).or_default(), entry));
        }
    }

    fn start_afresh(&mut self) {
        if !std::mem::take(&mut self.was_useful) {
            self.rest = self.goal.tuning.subsumption_rest;
        }
        self.positions.clear();
        self.held.drain(..).for_each(|formula| self.holders[formula] = Row::default());
        self.valued = Row::default();
        self.true_in.clear();
    }

    /// A position that is won, and whose state makes all formulas of this one true.
    pub fn state_for(&mut self, states: &Macrostates, position: PositionId) -> Option<PositionId> {
        self.positions.first()?;
        let formulas = states.formulas(position);
        // The formula that ruled out one word of entries is likely to rule out the next.
        let mut culprit = 0;
        let width = u64::BITS as usize;
        let words = if formulas.is_empty() { 0 } else { self.positions.len().div_ceil(width) };
        let entry = (0..words).rev().find_map(|word| {
            let mut common = u64::MAX;
            for at in (culprit..formulas.len()).chain(0..culprit) {
                common &= self.entries_with(formulas[at], word);
                if common == 0 {
                    culprit = at;
                    return None;
                }
            }
            Some(width * word + common.trailing_zeros() as usize)
        })?;
        self.was_useful = true;
        Some(self.positions[entry])
    }

    /// One word of the set of entries in which a formula is true.
    fn entries_with(&self, formula: NodeId, word: usize) -> u64 {
        let bits = |row: &Row| row.get_ref().storage().get(word).copied().unwrap_or(0);
        bits(&self.holders[formula])
            | match self.goal.node(formula) {
                Node::Literal { atom, positive } => {
                    let true_in = self.true_in.get(&atom).map_or(0, bits);
                    if positive { true_in } else { bits(&self.valued) & !true_in }
                }
                _ => 0,
            }
    }
}

/// Left to itself, a row grows by one entry at a time.
fn add(row: &mut Row, entry: usize) {
    if row.get_ref().len() <= entry {
        row.get_mut().grow(entry + u64::BITS as usize, false);
    }
    row.insert(entry);
}
