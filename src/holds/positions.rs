//! Numbers for the pairs of a state and something else, in the order in which they are met.

use rustc_hash::FxHashMap;

use crate::certificate::model::StateId;
use crate::game::Vertex;
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit};

/// A column becomes an array when it has met one state in this many.
const DENSE: usize = 16;
/// The limits are checked once for this many positions.
const STRIDE: usize = 1 << 10;
/// What stands in an array for a state that has not been met.
const UNMET: usize = u32::MAX as usize;

#[derive(Debug)]
pub(super) struct Positions<C> {
    pub pairs: IdVec<Vertex, (StateId, C)>,
    columns: Vec<Column>,
    states: usize,
}

/// The vertices that pair the states with one thing.
#[derive(Clone, Debug)]
enum Column {
    Sparse(FxHashMap<StateId, Vertex>),
    Dense(IdVec<StateId, Vertex>),
}

impl<C: Id> Positions<C> {
    pub fn new(states: usize) -> Self {
        Self { pairs: IdVec::default(), columns: Vec::new(), states }
    }

    pub fn find(&self, state: StateId, column: C) -> Option<Vertex> {
        match self.columns.get(column.index())? {
            Column::Sparse(vertices) => vertices.get(&state).copied(),
            Column::Dense(vertices) => {
                Some(vertices[state]).filter(|vertex| vertex.index() != UNMET)
            }
        }
    }

    pub fn intern(&mut self, state: StateId, column: C) -> Vertex {
        self.find(state, column).unwrap_or_else(|| self.add(state, column))
    }

    fn add(&mut self, state: StateId, column: C) -> Vertex {
        let vertex = self.pairs.push((state, column));
        if self.columns.len() <= column.index() {
            self.columns.resize(column.index() + 1, Column::Sparse(FxHashMap::default()));
        }
        match &mut self.columns[column.index()] {
            Column::Dense(vertices) => vertices[state] = vertex,
            Column::Sparse(vertices) if vertices.len() * DENSE < self.states => {
                vertices.insert(state, vertex);
            }
            Column::Sparse(vertices) => {
                let mut dense = IdVec::filled(self.states, Vertex::new(UNMET));
                vertices
                    .drain()
                    .chain([(state, vertex)])
                    .for_each(|(at, vertex)| dense[at] = vertex);
                self.columns[column.index()] = Column::Dense(dense);
            }
        }
        vertex
    }

    /// The position that comes after the first `done`, unless that is all of them.
    pub fn after(&self, done: usize, budget: &Budget) -> Result<Option<(StateId, C)>, Limit> {
        if done.is_multiple_of(STRIDE) {
            budget.check()?;
        }
        if self.pairs.len() > UNMET / 2 {
            return Err(Limit::Memory);
        }
        Ok((done < self.pairs.len()).then(|| self.pairs[Vertex::new(done)]))
    }
}
