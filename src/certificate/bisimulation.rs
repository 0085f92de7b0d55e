//! The quotient of a model by bisimilarity.
//!
//! Blocks are split by the signatures of their states. As in Hopcroft's algorithm the largest piece
//! keeps the name of the block, so a state is renamed only logarithmically often, and only the
//! predecessors of renamed states are looked at again.

use super::model::{Model, State, StateId};
use crate::formula::{Action, AtomId};
use crate::id::{Id, IdVec, Interner, id};

id! {
    /// A set of states that have not been told apart.
    BlockId
}

/// The propositions of a state, and the blocks that it leads to.
type Signature<'a> = (&'a [AtomId], Vec<(Action, BlockId)>);

impl Model {
    /// The smallest bisimilar model, with its states numbered breadth first.
    pub(crate) fn reduced(&self) -> Self {
        let partition = Partition::coarsest(self);
        let mut kept: Interner<StateId, BlockId> = Interner::default();
        let initial = kept.intern(partition.block[self.initial]);
        let mut states = IdVec::default();
        while states.len() < kept.len() {
            let member = partition.members[kept[StateId::new(states.len())]][0];
            let State { atoms, transitions } = &self.states[member];
            let mut transitions: Vec<_> = (transitions.iter())
                .map(|&(action, target)| (action, kept.intern(partition.block[target])))
                .collect();
            transitions.sort_unstable();
            transitions.dedup();
            states.push(State { atoms: atoms.clone(), transitions });
        }
        let (atoms, actions) = (self.atoms.clone(), self.actions.clone());
        Self { atoms, actions, states, initial, linear: self.linear, finite: self.finite }
    }
}

struct Partition {
    block: IdVec<StateId, BlockId>,
    /// No block is empty.
    members: IdVec<BlockId, Vec<StateId>>,
    /// Where a state stands among the members of its block.
    place: IdVec<StateId, usize>,
}

impl Partition {
    fn coarsest(model: &Model) -> Self {
        let mut predecessors = IdVec::filled(model.states.len(), Vec::new());
        for (id, state) in model.states.iter() {
            state.transitions.iter().for_each(|&(_, target)| predecessors[target].push(id));
        }
        let mut stale: Vec<_> = model.states.ids().collect();
        let mut partition = Self {
            block: IdVec::filled(stale.len(), BlockId::new(0)),
            members: vec![stale.clone()].into(),
            place: (0..stale.len()).collect(),
        };
        while !stale.is_empty() {
            let renamed = partition.refine(model, &stale);
            stale = renamed.iter().flat_map(|&state| &predecessors[state]).copied().collect();
            stale.sort_unstable();
            stale.dedup();
        }
        partition
    }

    /// Splits blocks by the new signatures of the stale states. Returns the states that are renamed.
    fn refine(&mut self, model: &Model, stale: &[StateId]) -> Vec<StateId> {
        let signed = |&id: &StateId| (self.block[id], self.signature(&model.states[id]), id);
        let mut signed: Vec<_> = stale.iter().map(signed).collect();
        signed.sort_unstable();
        let mut renamed = Vec::new();
        for of_block in signed.chunk_by(|a, b| a.0 == b.0) {
            let pieces = of_block.chunk_by(|a, b| a.1 == b.1);
            let pieces = pieces.map(|piece| piece.iter().map(|entry| entry.2).collect());
            self.split(of_block[0].0, pieces.collect(), &mut renamed);
        }
        renamed
    }

    fn signature<'a>(&self, state: &'a State) -> Signature<'a> {
        let mut steps: Vec<_> =
            state.transitions.iter().map(|&(action, to)| (action, self.block[to])).collect();
        steps.sort_unstable();
        steps.dedup();
        (&state.atoms, steps)
    }

    /// Splits `pieces` off a block. What remains of the block is one more piece.
    fn split(&mut self, block: BlockId, mut pieces: Vec<Vec<StateId>>, renamed: &mut Vec<StateId>) {
        for &state in pieces.iter().flatten() {
            let place = self.place[state];
            self.members[block].swap_remove(place);
            if let Some(&moved) = self.members[block].get(place) {
                self.place[moved] = place;
            }
        }
        let largest = pieces.iter_mut().max_by_key(|piece| piece.len());
        if let Some(largest) = largest.filter(|piece| piece.len() > self.members[block].len()) {
            std::mem::swap(largest, &mut self.members[block]);
            self.enrol(block);
        }
        for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
            renamed.extend(&piece);
            let block = self.members.push(piece);
            self.enrol(block);
        }
    }

    fn enrol(&mut self, block: BlockId) {
        for (place, &state) in self.members[block].iter().enumerate() {
            (self.block[state], self.place[state]) = (block, place);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn model(states: impl Iterator<Item = (bool, Vec<usize>)>) -> Model {
        let state = |(marked, next): (bool, Vec<usize>)| State {
            atoms: Vec::from_iter(marked.then_some(AtomId::new(0))),
            transitions: next.into_iter().map(|to| (Action::Unnamed, StateId::new(to))).collect(),
        };
        let (atoms, states) = (vec!["p".to_owned()].into(), states.map(state).collect());
        Model {
            atoms,
            actions: IdVec::default(),
            states,
            initial: StateId::new(0),
            linear: false,
            finite: false,
        }
    }

    /// The greatest bisimulation, by its definition.
    fn bisimilar(a: &Model, b: &Model) -> Vec<(StateId, StateId)> {
        let mut pairs: Vec<_> =
            a.states.ids().flat_map(|s| b.states.ids().map(move |t| (s, t))).collect();
        loop {
            let old = pairs.clone();
            pairs.retain(|&(s, t)| {
                let (from_s, from_t) = (&a.states[s].transitions, &b.states[t].transitions);
                a.states[s].atoms == b.states[t].atoms
                    && from_s.iter().all(|u| from_t.iter().any(|v| old.contains(&(u.1, v.1))))
                    && from_t.iter().all(|v| from_s.iter().any(|u| old.contains(&(u.1, v.1))))
            });
            if pairs == old {
                return pairs;
            }
        }
    }

    #[test]
    fn the_quotient_is_bisimilar_and_minimal() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let size = rng.usize(1..12);
            let state =
                |_| (rng.u8(..4) == 0, (0..rng.u8(..4)).map(|_| rng.usize(..size)).collect());
            let model = model((0..size).map(state));
            let reduced = model.reduced();
            assert!(bisimilar(&model, &reduced).contains(&(model.initial, reduced.initial)));
            assert!(bisimilar(&reduced, &reduced).iter().all(|(s, t)| s == t), "{model:?}");
        }
    }

    #[test]
    fn a_ring_that_repeats_itself_is_halved() {
        let half = 200_000;
        let ring = model((0..2 * half).map(|n| (n % half == 0, vec![(n + 1) % (2 * half)])));
        assert_eq!(ring.reduced().state_count(), half);
    }
}
