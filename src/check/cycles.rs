//! Conditions on the cycles of a graph.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The strongly connected components that hold a cycle, in the subgraph on `vertices`.
/// `vertices` and each component are in increasing order.
pub fn components<V: Copy + Ord, I: IntoIterator<Item = V>>(
    vertices: &[V],
    successors: impl Fn(V) -> I,
) -> Vec<Vec<V>> {
    let mut graph = DiGraph::<(), (), usize>::with_capacity(vertices.len(), vertices.len());
    for _ in vertices {
        graph.add_node(());
    }
    for (from, &vertex) in vertices.iter().enumerate() {
        for to in successors(vertex).into_iter().filter_map(|to| vertices.binary_search(&to).ok()) {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    let cyclic = |part: &Vec<_>| part.len() > 1 || graph.contains_edge(part[0], part[0]);
    let sorted = |mut part: Vec<NodeIndex<usize>>| {
        part.sort_unstable();
        part.iter().map(|index| vertices[index.index()]).collect()
    };
    kosaraju_scc(&graph).into_iter().filter(cyclic).map(sorted).collect()
}

/// Finds a strongly connected subgraph on which nothing is both preserved and progresses.
///
/// `stalled` is given a component, and returns its vertices except those at which something
/// progresses that the whole component preserves. A subgraph with one of those meets the condition,
/// since it preserves all that the component does. So only the rest need be searched.
pub fn without_progress<V: Copy + Ord, I: IntoIterator<Item = V>>(
    vertices: &[V],
    successors: impl Fn(V) -> I,
    stalled: impl Fn(&[V]) -> Vec<V>,
) -> Option<Vec<V>> {
    let mut pending = components(vertices, &successors);
    while let Some(component) = pending.pop() {
        let rest = stalled(&component);
        if rest.len() == component.len() {
            return Some(component);
        }
        pending.extend(components(&rest, &successors));
    }
    None
}
