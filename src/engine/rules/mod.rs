//! The rules engine: the rules of BT, literally. It is slow, and the oracle for the search engine.

pub(super) mod calculus;
mod extract;
mod strategy;
mod sweep;
mod tableau;

use super::annotate::annotate;
use super::nw::NwProof;
use super::{Halt, ProofFailure};
use crate::certificate::{Model, Proof};
use crate::formula::Closure;
use crate::game::Player;
use crate::id::IdVec;
use crate::limits::{Budget, Limit};
pub(crate) use extract::prove;
use tableau::Tableau;

/// Decides whether the root of the closure is satisfiable.
pub(crate) fn solve(closure: &Closure, budget: &Budget) -> Result<Decision, Halt> {
    Tableau::solve(closure, &[closure.root], &mut |_| Ok(true), budget, |_| Ok(())).map(Decision)
}

/// An answer, with the strategies behind it. Its methods take the closure that was solved.
#[derive(Debug)]
pub(crate) struct Decision(Tableau);

impl Decision {
    pub fn satisfiable(&self) -> bool {
        self.0.solution.winner(self.0.root) == Player::Builder
    }

    /// The size of the game.
    pub fn counts(&self) -> Vec<(&'static str, u64)> {
        let moves = self.0.moves.values().map(|moves| moves.next.len() as u64).sum();
        let positions = self.0.positions.len() as u64;
        vec![("positions", positions), ("moves", moves), ("pairs", self.0.pairs as u64)]
    }

    /// A model, not reduced. The goal must be satisfiable.
    pub fn model(&self, closure: &Closure, budget: &Budget) -> Result<Model, Limit> {
        self.0.model(closure, budget)
    }

    /// A BT proof of the negation of the goal, which must be unsatisfiable.
    pub fn proof(
        &self,
        closure: &Closure,
        max_steps: usize,
        budget: &Budget,
    ) -> Result<Proof, ProofFailure> {
        let mut steps = IdVec::default();
        let root = self.0.append_proof(closure, &mut steps);
        annotate(closure, &NwProof { root, steps }, max_steps, budget)
    }
}
