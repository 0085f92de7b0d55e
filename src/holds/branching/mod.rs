//! Branching time: the evaluation game of a formula on a system, as far as it can be reached.
//!
//! A player is named by the truth value that he argues for: `true` verifies, and `false` refutes.

mod explain;
mod parity;
mod rules;

use super::positions::Positions;
use super::runs::start;
use super::structure::Structure;
use crate::formula::{Closure, NodeId};
use crate::limits::{Budget, Limit};
use parity::{Game, Solution};
use rules::{Move, Rules};

/// A solved evaluation game.
#[derive(Debug)]
pub(super) struct Branching {
    rules: Rules,
    positions: Positions<NodeId>,
    solution: Solution,
}

impl Branching {
    pub fn solve(structure: &Structure, closure: Closure, budget: &Budget) -> Result<Self, Limit> {
        let mut positions = Positions::new(structure.system.state_count());
        positions.intern(structure.system.initial, closure.root);
        let rules = Rules::new(closure);
        let (mut game, mut moves) = (Game::default(), Vec::new());
        while let Some((state, node)) = positions.after(game.len(), budget)? {
            let owner = rules.owner(node);
            rules.moves(structure, state, node, &mut moves);
            let mut wins = moves.iter().filter(|step| step.truth == Some(owner)).peekable();
            let has_won = wins.peek().is_some();
            // A refutation that takes a step may not be the shortest, so the others are still wanted.
            if has_won && (owner || wins.any(|step| step.via.is_none())) {
                moves.clear();
            }
            let open = moves.iter().filter(|step| step.truth.is_none());
            let targets = open.map(|&Move { state, node, .. }| positions.intern(state, node));
            game.add(owner, rules.priority(node), has_won, targets);
        }
        Ok(Self { rules, positions, solution: game.solve(budget)? })
    }

    pub fn holds(&self) -> bool {
        self.solution.winners[start()] == Some(true)
    }

    pub fn positions(&self) -> usize {
        self.positions.pairs.len()
    }
}
