//! The order in which Prover tries the diamonds of a move.
//!
//! The search is depth first, so a diamond that leads on and on could hide one that fails at once.
//! Prover therefore prefers the diamonds that he has taken least often since they last refuted a
//! move, and among those the one that did so most recently.

use std::cmp::Reverse;

use crate::engine::search::learned::Step;
use crate::formula::NodeId;
use crate::id::IdVec;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    taken_since: Reverse<u64>,
    last_refutation: u64,
}

pub struct Ranking {
    ranks: IdVec<NodeId, Rank>,
    refutations: u64,
}

impl Ranking {
    pub fn new(closure_size: usize) -> Self {
        Self { ranks: IdVec::filled(closure_size, Rank::default()), refutations: 0 }
    }

    /// Puts the most promising step last.
    pub fn sort(&self, steps: &mut [Step]) {
        steps.sort_by_key(|step| self.ranks[step.diamond]);
    }

    pub fn note_taken(&mut self, step: Step) {
        self.ranks[step.diamond].taken_since.0 += 1;
    }

    pub fn note_refutation(&mut self, step: Step) {
        self.refutations += 1;
        self.ranks[step.diamond] =
            Rank { taken_since: Reverse(0), last_refutation: self.refutations };
    }
}
