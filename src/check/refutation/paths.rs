//! Paths in the table of formulas: the parts of a formula, and which formulas are idle.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::cycles::components;
use crate::formula::{Closure, Node, NodeId, Priority};

/// What a path is for an even priority k, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Path {
    Unsafe,
    Safe,
    Accepting,
}

impl Path {
    /// This path, continued from `node` to an operand.
    pub fn through(self, node: Node, k: Priority) -> Self {
        match node.priority() {
            Some(priority) if priority < k => Self::Unsafe,
            Some(priority) if priority == k && self == Self::Safe => Self::Accepting,
            _ => self,
        }
    }
}

/// The parts of a formula, each with the best path to it.
pub type Parts = FxHashMap<NodeId, Path>;

/// Works out each answer once.
pub struct Paths<'a> {
    table: &'a Closure,
    parts: RefCell<FxHashMap<(NodeId, Priority), Rc<Parts>>>,
    idle: RefCell<FxHashMap<Priority, FxHashSet<NodeId>>>,
}

impl<'a> Paths<'a> {
    pub fn new(table: &'a Closure) -> Self {
        Self { table, parts: RefCell::default(), idle: RefCell::default() }
    }

    pub fn parts(&self, formula: NodeId, k: Priority) -> Rc<Parts> {
        let mut known = self.parts.borrow_mut();
        known.entry((formula, k)).or_insert_with(|| Rc::new(self.split(formula, k))).clone()
    }

    fn split(&self, formula: NodeId, k: Priority) -> Parts {
        let mut best = Parts::default();
        let mut pending = vec![(formula, Path::Safe)];
        while let Some((id, path)) = pending.pop() {
            if best.get(&id) < Some(&path) {
                best.insert(id, path);
                let node = self.table.nodes[id];
                let operands = node.operands().filter(|_| self.splits(id));
                pending.extend(operands.map(|operand| (operand, path.through(node, k))));
            }
        }
        best.retain(|&id, _| !self.splits(id));
        best
    }

    fn splits(&self, id: NodeId) -> bool {
        match self.table.nodes[id] {
            Node::And(..) => true,
            Node::Fix { body, .. } => body < id && self.table.nodes[body].priority().is_some(),
            _ => false,
        }
    }

    /// Does the formula lie on a cycle that has only priorities above k?
    pub fn is_idle(&self, formula: NodeId, k: Priority) -> bool {
        let nodes = &self.table.nodes;
        let find = || {
            let above = |&id: &NodeId| nodes[id].priority().is_none_or(|priority| priority > k);
            let within: Vec<_> = nodes.ids().filter(above).collect();
            components(&within, |id| nodes[id].operands()).into_iter().flatten().collect()
        };
        self.idle.borrow_mut().entry(k).or_insert_with(find).contains(&formula)
    }
}
