//! The winning regions of a game, Prover's positional strategy and Builder's strategy with memory.

use super::graph::Adjacency;
use super::{Player, Vertex};
use crate::id::{IdVec, id};

id! {
    /// A strongly connected subgame that Builder wins by taking turns among several [`Duty`]s.
    RotaId
}

/// Who wins a vertex of some subgame, and how.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub winner: Player,
    /// The winner's move, if the vertex is his and no duty asks for another.
    pub choice: Option<Vertex>,
    pub rota: Option<RotaId>,
}

/// How Builder keeps Prover from winning by some pair: he reaches a vertex that is not listed, which
/// *serves* the duty, or else wins for good in a subgame. Sorted by vertex. There is no plan where
/// the duty can wait, because it has a plan at all its green vertices.
pub(super) type Duty = Vec<(Vertex, Option<Plan>)>;

/// What Builder remembers of a play: for each of the nested rotas, the order in which its duties
/// are due. Any value will do to start with, at any vertex that he wins.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Memory {
    /// The initial order is written as the empty queue, and left out at the end.
    queues: Vec<Vec<usize>>,
}

/// A solved [`Game`](super::Game).
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub(super) successors: Adjacency,
    pub(super) plans: IdVec<Vertex, Plan>,
    pub(super) rotas: IdVec<RotaId, Vec<Duty>>,
    pub(super) work: usize,
}

impl Solution {
    /// The sizes of all subgames that were looked at, in sum.
    pub fn work(&self) -> usize {
        self.work
    }

    pub fn winner(&self, vertex: Vertex) -> Player {
        self.plans[vertex].winner
    }

    /// Prover's winning move, if he owns and wins the vertex.
    pub fn prover_move(&self, vertex: Vertex) -> Option<Vertex> {
        self.plans[vertex].choice.filter(|_| self.winner(vertex) == Player::Prover)
    }

    /// Call this at every vertex of a play in turn. It updates the memory, and gives Builder's
    /// winning move if he owns and wins the vertex.
    pub fn builder_step(&self, vertex: Vertex, memory: &mut Memory) -> Option<Vertex> {
        let queues = &mut memory.queues;
        let mut plan = self.plans[vertex];
        let mut depth = 0;
        while let Some(rota) = plan.rota.take() {
            if queues.len() == depth {
                queues.push(Vec::new());
            }
            plan = most_urgent(&self.rotas[rota], &mut queues[depth], vertex).unwrap_or(plan);
            depth += 1;
        }
        queues.truncate(depth);
        while queues.pop_if(|queue| queue.is_empty()).is_some() {}
        plan.choice.filter(|_| plan.winner == Player::Builder)
    }
}

/// The plan of the first duty in the queue that has one. Duties before it that the vertex serves go
/// to the back. So those that are served only finitely often end up in front, where they have their
/// way: this is an index appearance record, and a plain round robin if no duty can wait.
fn most_urgent(duties: &[Duty], queue: &mut Vec<usize>, vertex: Vertex) -> Option<Plan> {
    if queue.len() != duties.len() {
        *queue = (0..duties.len()).collect();
    }
    let mut plan = None;
    let served = |&mut index: &mut usize| {
        let duty = &duties[index];
        plan.is_none()
            && duty
                .binary_search_by_key(&vertex, |entry| entry.0)
                .map(|place| plan = duty[place].1)
                .is_err()
    };
    let served: Vec<_> = queue.extract_if(.., served).collect();
    queue.extend(served);
    if queue.is_sorted() {
        queue.clear();
    }
    plan
}
