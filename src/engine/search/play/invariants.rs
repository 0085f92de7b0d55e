//! What always holds of a search. Debug builds assert it.

use super::Search;
use crate::engine::search::positions::{PositionId, Status, Win};
use crate::game::Player;

/// So many won positions are compared with every core, which keeps the cost linear.
const COMPARED: usize = 16;

impl Search<'_> {
    /// Each position on the stack knows its place, and a search pauses only while it is undecided.
    pub(super) fn stack_is_in_order(&self) -> bool {
        let is_at =
            |(place, &open): (u32, &PositionId)| self.arena.status[open] == Status::Open(place);
        let is_decided =
            matches!(self.arena.status[self.root], Status::Won(_) | Status::Refuted(_));
        (0..).zip(&self.stack).all(is_at) && is_decided == self.path.is_empty()
    }

    /// Each member is undecided and has a move, and a play leaves them only where Builder has won.
    pub(super) fn is_closed(&self, members: &[PositionId]) -> bool {
        let (arena, mut sorted) = (&self.arena, members.to_vec());
        sorted.sort_unstable();
        members.iter().all(|&member| {
            let mut edges = arena.moves_of(member).flat_map(|id| arena.edges_of(id));
            arena.status[member] == Status::Dormant
                && arena.moves_of(member).next().is_some()
                && edges.all(|edge| {
                    self.is_won(edge.target) || sorted.binary_search(&edge.target).is_ok()
                })
        })
    }

    /// Builder's strategy never leaves the positions that he has won.
    pub(super) fn wins_rest_on_wins(&self) -> bool {
        self.arena.status.iter().all(|(position, status)| match *status {
            Status::Won(Win::Move(id)) => {
                self.arena.edges_of(id).iter().all(|edge| self.is_won(edge.target))
            }
            Status::Won(Win::Within(other)) => self.is_won(other),
            Status::Won(Win::Region(id)) => {
                let region = &self.regions[id];
                region.solution.winner(region.vertex(position)) == Player::Builder
            }
            Status::Dormant | Status::Open(_) | Status::Refuted(_) => true,
        })
    }

    /// No position that Builder has won holds a set of formulas that Prover has refuted.
    pub(super) fn winners_agree(&self) -> bool {
        let won = self.arena.status.ids().filter(|&position| self.is_won(position));
        won.take(COMPARED).all(|position| {
            let formulas = self.arena.states.formulas(position);
            let mut cores = self.mover.journal.cores.iter();
            cores.all(|(_, core)| core.iter().any(|id| formulas.binary_search(id).is_err()))
        })
    }

    fn is_won(&self, position: PositionId) -> bool {
        matches!(self.arena.status[position], Status::Won(_))
    }
}
