//! A move of Builder's.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::engine::goal::Goal;
use crate::formula::{Action, AtomId, Node, NodeId};

/// A choice of one operand at each disjunction that it reaches, with no clash of literals.
#[derive(Clone, Debug, Default)]
pub struct Move {
    /// The propositions that must be true, sorted.
    pub atoms: Vec<AtomId>,
    /// The formulas that it reaches, other than literals.
    pub formulas: Vec<NodeId>,
    pub diamonds: Vec<(NodeId, Action)>,
    pub boxes: Vec<NodeId>,
    /// The choices that stay within a zone, sorted.
    pub(super) picks: Vec<(NodeId, NodeId)>,
    /// The fixpoints reached that might lie on a cycle without a modality.
    pub(super) unguarded: Vec<NodeId>,
}

impl Move {
    /// Where a trace can go from a formula within this state. It may leave out exits from zones.
    pub fn follow(&self, goal: &Goal, id: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        let pair = match goal.node(id) {
            Node::And(a, b) => [Some(a), Some(b)],
            Node::Fix { body, .. } => [Some(body), None],
            Node::Or(..) => {
                let at = self.picks.binary_search_by_key(&id, |&(or, _)| or);
                [at.ok().map(|at| self.picks[at].1), None]
            }
            _ => [None, None],
        };
        pair.into_iter().flatten()
    }

    /// A shortest cycle that passes no modality and that `fixpoint` dominates, starting there.
    pub(super) fn cycle_through(&self, goal: &Goal, fixpoint: NodeId) -> Option<Vec<NodeId>> {
        let zone = goal.zones.around(fixpoint).next()?;
        let mut came_from = FxHashMap::default();
        let mut pending = VecDeque::from([fixpoint]);
        while let Some(id) = pending.pop_front() {
            for next in self.follow(goal, id).filter(|&next| goal.zones.contains(zone, next)) {
                if next == fixpoint {
                    let back = std::iter::successors(Some(id), |id| came_from.get(id).copied());
                    let mut cycle: Vec<_> = back.collect();
                    cycle.reverse();
                    return Some(cycle);
                }
                came_from.entry(next).or_insert_with(|| {
                    pending.push_back(next);
                    id
                });
            }
        }
        None
    }
}
