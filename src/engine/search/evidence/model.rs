//! The model that Builder's strategy describes. A state is a position with his memory there.

use crate::certificate::Model;
use crate::certificate::model::{State, StateId};
use crate::engine::halt::Halt;
use crate::engine::search::positions::{Arena, PositionId, Regions, Status, Win};
use crate::formula::Closure;
use crate::game::Memory;
use crate::id::{Id, IdVec, Interner};
use crate::limits::Budget;

/// The game as far as it was built, in which Builder wins the root.
#[derive(Debug)]
pub struct Strategy {
    pub root: PositionId,
    pub arena: Arena,
    pub regions: Regions,
}

impl Strategy {
    pub fn model(&self, closure: &Closure, budget: &Budget) -> Result<Model, Halt> {
        Self::model_from(self.root, &self.arena, &self.regions, closure, budget)
    }

    /// The same from any position that Builder wins, in a game that goes on.
    pub fn model_from(
        root: PositionId,
        arena: &Arena,
        regions: &Regions,
        closure: &Closure,
        budget: &Budget,
    ) -> Result<Model, Halt> {
        let stand_in = |position| match arena.status[position] {
            Status::Won(Win::Within(larger)) => larger,
            _ => position,
        };
        let mut known: Interner<StateId, (PositionId, Memory)> = Interner::default();
        let initial = known.intern((stand_in(root), Memory::default()));
        let mut states = IdVec::default();
        while states.len() < known.len() {
            budget.check()?;
            let (position, memory) = known[StateId::new(states.len())].clone();
            let played = match arena.status[position] {
                Status::Won(Win::Move(id)) => Some((id, Vec::new())),
                Status::Won(Win::Region(region)) => regions[region].play(arena, position, memory),
                _ => None,
            };
            let (id, memories) = played
                .ok_or(Halt::fault("Builder's strategy leaves the positions that he wins"))?;
            let memories = memories.into_iter().chain(std::iter::repeat_with(Memory::default));
            let transitions = (arena.edges_of(id).iter().zip(memories))
                .map(|(edge, memory)| {
                    (edge.step.action, known.intern((stand_in(edge.target), memory)))
                })
                .collect();
            states.push(State { atoms: arena.atoms_of(id), transitions });
        }
        Ok(Model {
            atoms: closure.atoms.clone(),
            actions: closure.actions.clone(),
            states,
            initial,
            linear: false,
            finite: false,
        })
    }
}
