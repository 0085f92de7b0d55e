//! The rules engine: the rules of BT, literally. It is slow, and the reference for the search engine.

mod strategy;
mod tableau;

use super::bt::allowance::{Allowance, ProofFailure};
use super::bt::annotate::annotate;
use super::bt::nw::NwProof;
use super::halt::Halt;
use super::techniques::Tuning;
use crate::certificate::{Model, Proof};
use crate::formula::Closure;
use crate::game::Player;
use crate::id::IdVec;
use crate::limits::{Budget, Limit};
pub(super) use tableau::{Oracle, Tableau};

/// Decides whether the root of the closure is satisfiable.
pub(crate) fn solve(closure: &Closure, tuning: &Tuning, budget: &Budget) -> Result<Decision, Halt> {
    decide(closure, &mut Allowance::unlimited(budget, tuning)).map_err(|failure| match failure {
        ProofFailure::Halt(halt) => halt,
        _ => Halt::fault("an unlimited allowance has run out"),
    })
}

/// A BT proof of the negation of the root, which must be unsatisfiable.
pub(super) fn prove(closure: &Closure, allowance: &mut Allowance) -> Result<Proof, ProofFailure> {
    decide(closure, allowance)?.proof(closure, allowance)
}

fn decide(closure: &Closure, allowance: &mut Allowance) -> Result<Decision, ProofFailure> {
    Tableau::solve(closure, &[closure.root], &mut |_| Ok(true), allowance).map(Decision)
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
        allowance: &mut Allowance,
    ) -> Result<Proof, ProofFailure> {
        let mut steps = IdVec::default();
        let root = self.0.append_proof(closure, &mut steps)?;
        annotate(closure, &NwProof { root, steps }, allowance)
    }
}
