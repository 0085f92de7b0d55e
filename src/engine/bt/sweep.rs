//! The order in which Prover expands formulas within one state.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::calculus::is_expandable;
use crate::formula::{Closure, NodeId};
use crate::id::{Id, IdVec};

/// The place of each formula in a reverse postorder of the closure without its modal edges. So a
/// formula comes after all that lead to it within a state, except along an unguarded cycle.
pub fn sweep_order(closure: &Closure) -> IdVec<NodeId, usize> {
    let size = closure.nodes.len();
    let mut graph = DiGraph::<(), ()>::with_capacity(size, 2 * size);
    let indices: IdVec<NodeId, NodeIndex> = (0..size).map(|_| graph.add_node(())).collect();
    for (id, node) in closure.nodes.iter().filter(|(_, node)| is_expandable(**node)) {
        node.operands().for_each(|operand| _ = graph.add_edge(indices[id], indices[operand], ()));
    }
    let mut places = IdVec::filled(size, 0);
    let mut left = size;
    let mut search = DfsPostOrder::empty(&graph);
    for start in graph.node_indices().rev() {
        search.move_to(start);
        while let Some(finished) = search.next(&graph) {
            left -= 1;
            places[NodeId::new(finished.index())] = left;
        }
    }
    places
}
