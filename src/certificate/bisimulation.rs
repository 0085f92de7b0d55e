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
        Self { atoms, actions, states, initial, linear: self.linear }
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
