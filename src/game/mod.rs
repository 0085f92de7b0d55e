//! Rabin games and their solver. This module knows no formulas.
//!
//! Prover wins an infinite play if some pair is preserved from some point on and green infinitely
//! often. A player who cannot move loses.

mod argument;
pub(crate) mod graph;
mod solution;
mod solver;
#[cfg(test)]
mod tests;

pub(crate) use argument::Argument;
pub(crate) use solution::{Memory, Solution};

use crate::id::{IdVec, id};

id! {
    /// A vertex of a [`Game`]. They count up from zero.
    Vertex
}
id! {
    /// A Rabin pair. The numbers in use may be sparse.
    Pair
}
id! {
    /// A list of [`Mark`]s, which vertices may share.
    MarksId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Player {
    Builder,
    Prover,
}

/// Says that a vertex preserves a pair, and whether it is green for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Mark {
    pub pair: Pair,
    pub green: bool,
}

/// A game graph with a Rabin condition on its vertices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Game {
    vertices: IdVec<Vertex, (Player, Option<MarksId>)>,
    edges: Vec<(Vertex, Vertex)>,
    /// Each is sorted, and names a pair at most once.
    marks: IdVec<MarksId, Vec<Mark>>,
}

impl Game {
    /// The marks may come in any order.
    pub fn add_marks(&mut self, mut marks: Vec<Mark>) -> MarksId {
        marks.sort_unstable_by_key(|mark| (mark.pair, !mark.green));
        marks.dedup_by_key(|mark| mark.pair);
        self.marks.push(marks)
    }

    /// A vertex with marks preserves exactly the pairs listed, and is red for all others. A vertex
    /// without preserves every pair, and is green for none.
    pub fn add_vertex(&mut self, owner: Player, marks: Option<MarksId>) -> Vertex {
        self.vertices.push((owner, marks))
    }

    pub fn add_edge(&mut self, from: Vertex, to: Vertex) {
        self.edges.push((from, to));
    }

    fn owner(&self, vertex: Vertex) -> Player {
        self.vertices[vertex].0
    }

    fn marks(&self, vertex: Vertex) -> Option<&[Mark]> {
        self.vertices[vertex].1.map(|marks| &self.marks[marks][..])
    }

    fn preserves(&self, vertex: Vertex, pair: Pair) -> bool {
        self.marks(vertex)
            .is_none_or(|marks| marks.binary_search_by_key(&pair, |mark| mark.pair).is_ok())
    }

    fn green_pairs(&self, vertex: Vertex) -> impl Iterator<Item = Pair> {
        let marks = self.marks(vertex).unwrap_or_default();
        marks.iter().filter(|mark| mark.green).map(|mark| mark.pair)
    }

    /// The green marks on `vertices`, sorted by pair.
    fn greens(&self, vertices: &[Vertex]) -> Vec<(Pair, Vertex)> {
        let at = |&vertex: &Vertex| self.green_pairs(vertex).map(move |pair| (pair, vertex));
        let mut greens: Vec<_> = vertices.iter().flat_map(at).collect();
        greens.sort_unstable();
        greens
    }

    fn preserved_on(&self, vertices: &[Vertex], pair: Pair) -> bool {
        vertices.iter().all(|&vertex| self.preserves(vertex, pair))
    }
}
