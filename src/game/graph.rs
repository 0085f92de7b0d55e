//! Strongly connected components of parts of a graph.

use super::Vertex;
use crate::id::IdVec;
use crate::rows::Rows;

/// The neighbours of every vertex.
pub(super) type Adjacency = Rows<Vertex, Vertex>;

/// Strongly connected components, each after all that it leads to.
#[derive(Default)]
pub(crate) struct Components {
    vertices: Vec<Vertex>,
    ranges: Vec<std::ops::Range<usize>>,
}

impl Components {
    pub fn iter(&self) -> impl Iterator<Item = &[Vertex]> {
        self.ranges.iter().map(|range| &self.vertices[range.clone()])
    }
}

/// Does this strongly connected component hold a cycle?
pub(crate) fn is_cyclic<'a>(
    component: &[Vertex],
    successors: impl Fn(Vertex) -> &'a [Vertex],
) -> bool {
    component.len() > 1 || successors(component[0]).contains(&component[0])
}

/// Gabow's path-based search. Its tables are reused, so a call costs only as much as it visits.
pub(crate) struct ComponentFinder {
    /// `UNSEEN`, `CLOSED`, or the length of `open` just after the vertex was put there.
    states: IdVec<Vertex, u32>,
    open: Vec<Vertex>,
    /// The states of the vertices of `open` at which a component may begin.
    borders: Vec<u32>,
    /// The path from the root, with the number of successors tried at each vertex.
    path: Vec<(Vertex, usize)>,
}

impl ComponentFinder {
    const UNSEEN: u32 = 0;
    const CLOSED: u32 = u32::MAX;

    pub fn new(vertices: usize) -> Self {
        let states = IdVec::filled(vertices, Self::UNSEEN);
        Self { states, open: Vec::new(), borders: Vec::new(), path: Vec::new() }
    }

    /// The components of what can be reached from `roots` through vertices that are `inside`.
    pub fn find<'a>(
        &mut self,
        roots: impl IntoIterator<Item = Vertex>,
        successors: impl Fn(Vertex) -> &'a [Vertex],
        inside: impl Fn(Vertex) -> bool,
    ) -> Components {
        let mut found = Components::default();
        for root in roots {
            self.meet(root);
            while let Some((vertex, tried)) = self.path.last_mut() {
                let vertex = *vertex;
                match successors(vertex).get(*tried) {
                    Some(&next) => {
                        *tried += 1;
                        if inside(next) {
                            self.meet(next);
                        }
                    }
                    None => self.leave(vertex, &mut found),
                }
            }
        }
        found.vertices.iter().for_each(|&vertex| self.states[vertex] = Self::UNSEEN);
        found
    }

    fn meet(&mut self, vertex: Vertex) {
        let state = self.states[vertex];
        if state == Self::UNSEEN {
            self.open.push(vertex);
            self.states[vertex] = self.open.len() as u32;
            self.borders.push(self.states[vertex]);
            self.path.push((vertex, 0));
        } else {
            while self.borders.pop_if(|border| *border > state).is_some() {}
        }
    }

    fn leave(&mut self, vertex: Vertex, found: &mut Components) {
        self.path.pop();
        if let Some(border) = self.borders.pop_if(|border| *border == self.states[vertex]) {
            let start = found.vertices.len();
            for member in self.open.drain(border as usize - 1..) {
                self.states[member] = Self::CLOSED;
                found.vertices.push(member);
            }
            found.ranges.push(start..found.vertices.len());
        }
    }
}
