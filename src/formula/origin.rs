//! The text that terms came from.

use std::sync::Arc;

use super::{Formula, TermId};
use crate::id::IdVec;
use crate::syntax::tree::{ExprId, Tree};

/// A syntax tree that was translated into a store of terms.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub tree: Arc<Tree>,
    /// The term of each node. A path formula of a branching-time logic has none.
    pub nodes: Arc<IdVec<ExprId, Option<TermId>>>,
}

impl Origin {
    /// The same origin, for a store that has this copy of each term.
    pub fn copied(&self, copy: &IdVec<TermId, TermId>) -> Self {
        let nodes = self.nodes.values().map(|node| node.map(|term| copy[term])).collect();
        Self { tree: self.tree.clone(), nodes: Arc::new(nodes) }
    }
}

impl Formula {
    /// The tree of the formula, if it is just as it was read.
    pub(crate) fn tree(&self) -> Option<&Arc<Tree>> {
        let [Origin { tree, nodes }] = &self.terms.origins[..] else { return None };
        (nodes[tree.root] == Some(self.root)).then_some(tree)
    }
}
