//! An index of the sets known to be satisfiable. Each of their subsets is satisfiable too.

use bit_set::BitSet;

use super::macrostate::PositionId;
use crate::formula::NodeId;
use crate::id::IdVec;

pub struct Satisfiable {
    /// The index starts afresh at this size.
    capacity: usize,
    positions: Vec<PositionId>,
    /// For each formula, the entries of `positions` that hold it.
    holders: IdVec<NodeId, BitSet<u64>>,
}

impl Satisfiable {
    pub fn new(formulas: usize, capacity: usize) -> Self {
        Self {
            capacity,
            positions: Vec::new(),
            holders: IdVec::filled(formulas, BitSet::default()),
        }
    }

    pub fn insert(&mut self, position: PositionId, formulas: &[NodeId]) {
        if self.positions.len() == self.capacity {
            *self = Self::new(self.holders.len(), self.capacity);
        }
        for &formula in formulas {
            self.holders[formula].insert(self.positions.len());
        }
        self.positions.push(position);
    }

    /// A satisfiable position that holds all these formulas.
    pub fn superset(&self, formulas: &[NodeId]) -> Option<PositionId> {
        let rows: Vec<&[u64]> =
            formulas.iter().map(|&id| self.holders[id].get_ref().storage()).collect();
        let words = rows.iter().map(|row| row.len()).min()?;
        (0..words).rev().find_map(|word| {
            let common = rows.iter().try_fold(u64::MAX, |common, row| {
                Some(common & row[word]).filter(|&bits| bits != 0)
            })?;
            Some(self.positions[64 * word + common.trailing_zeros() as usize])
        })
    }
}
