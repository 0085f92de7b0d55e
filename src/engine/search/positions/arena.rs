//! The part of the game that has been built.

use std::ops::Range;

use super::macrostate::{Macrostate, Macrostates, PositionId};
use super::packing::{PackedTable, Packer};
use crate::engine::goal::{Goal, ZoneId};
use crate::engine::search::builder::{Successors, Trail};
use crate::engine::search::learned::{CoreId, Step};
use crate::formula::{AtomId, NodeId};
use crate::game::Mark;
use crate::id::{Id, IdVec, Interner, id};

id! {
    /// A [`PlayedMove`].
    MoveId
}
id! {
    /// An interned [`Label`].
    LabelId
}
id! {
    /// An interned set of true propositions.
    ValuationId
}
id! {
    /// A part of the game that Builder wins with memory.
    RegionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Undecided, and not being explored. It may have moves from an earlier visit.
    Dormant,
    /// Undecided, at this place on the stack of the depth-first search.
    Open(u32),
    Won(Win),
    Refuted(CoreId),
}

/// How Builder wins a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Win {
    Move(MoveId),
    /// Its formulas are true in the state of this position, which he wins.
    Within(PositionId),
    Region(RegionId),
}

/// What happens to the annotations along an edge.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub marks: Vec<Mark>,
    /// The traces that come from a leaf other than the minimal one.
    pub trails: Vec<Trail>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub step: Step,
    pub target: PositionId,
    pub label: LabelId,
}

/// A move as the game holds it.
#[derive(Debug)]
pub struct PlayedMove {
    valuation: ValuationId,
    edges: Range<u32>,
    /// The weak zone whose focus it tries to empty.
    pub serves: ZoneId,
    /// The next older move of the same position.
    pub older: Option<MoveId>,
}

#[derive(Debug)]
pub struct Arena {
    pub states: Macrostates,
    pub status: IdVec<PositionId, Status>,
    newest: IdVec<PositionId, Option<MoveId>>,
    pub moves: IdVec<MoveId, PlayedMove>,
    pub labels: Interner<LabelId, Label>,
    edges: Vec<Edge>,
    valuations: PackedTable<ValuationId>,
}

impl Arena {
    pub fn new(goal: &Goal) -> Self {
        Self {
            states: Macrostates::new(goal),
            status: IdVec::default(),
            newest: IdVec::default(),
            moves: IdVec::default(),
            labels: Interner::default(),
            edges: Vec::new(),
            valuations: PackedTable::default(),
        }
    }

    /// The position at which a play for these formulas starts.
    pub fn start(&mut self, goal: &Goal, formulas: &[NodeId]) -> PositionId {
        let position = self.states.initial(goal, formulas);
        self.admit(position);
        position
    }

    fn admit(&mut self, position: PositionId) {
        if position.index() == self.status.len() {
            self.status.push(Status::Dormant);
            self.newest.push(None);
        }
    }

    /// The edge that a step takes. Its target is added if it is new.
    pub fn edge(
        &mut self,
        goal: &Goal,
        from: &Macrostate,
        successors: &mut Successors,
        step: Step,
    ) -> Edge {
        let mut trails = successors.trails(goal, step);
        let (target, marks) =
            self.states.after(goal, from, successors.formulas(goal, step), &trails);
        self.admit(target);
        trails.retain(|trail| trail.from.index() > 0);
        Edge { step, target, label: self.labels.intern(Label { marks, trails }) }
    }

    pub fn add_move(
        &mut self,
        position: PositionId,
        atoms: &[AtomId],
        edges: &[Edge],
        serves: ZoneId,
    ) -> MoveId {
        let mut packer = Packer::default();
        packer.set(atoms);
        let start = self.edges.len() as u32;
        self.edges.extend_from_slice(edges);
        let id = self.moves.push(PlayedMove {
            valuation: self.valuations.intern(packer),
            edges: start..self.edges.len() as u32,
            serves,
            older: self.newest[position],
        });
        self.newest[position] = Some(id);
        id
    }

    pub fn remove_move(&mut self, position: PositionId, id: MoveId) {
        let older = self.moves[id].older;
        let newer = self.moves_of(position).find(|&other| self.moves[other].older == Some(id));
        match newer {
            Some(newer) => self.moves[newer].older = older,
            None => self.newest[position] = older,
        }
    }

    pub fn forget_undecided_moves(&mut self) {
        for (position, _) in self.status.iter().filter(|&(_, &status)| status == Status::Dormant) {
            self.newest[position] = None;
        }
    }

    /// The moves of a position, the newest first.
    pub fn moves_of(&self, position: PositionId) -> impl Iterator<Item = MoveId> {
        std::iter::successors(self.newest[position], |&id| self.moves[id].older)
    }

    pub fn edges_of(&self, id: MoveId) -> &[Edge] {
        let Range { start, end } = self.moves[id].edges;
        &self.edges[start as usize..end as usize]
    }

    pub fn atoms_of(&self, id: MoveId) -> Vec<AtomId> {
        self.valuations.read(self.moves[id].valuation).set()
    }
}
