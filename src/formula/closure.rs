//! The closure of a formula as a graph, with its dependence order and priorities.

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Action, ActionId, ActionSet, ActionSetId, AtomId, Fixpoint, Formula, TermId, VarId};
use crate::id::{Id, IdVec, id};

id! {
    /// A formula of the closure.
    NodeId
}

/// The priority of a fixpoint. A smaller one dominates a larger one.
///
/// Even priorities are Prover's: the μ of a formula to be satisfied, which is the ν of the
/// negation that he proves.
pub(crate) type Priority = u32;

/// A formula in negation normal form. An operand with a smaller id is a subformula. Any other
/// operand is an occurrence of a variable, and points to its binder: unfolding follows an edge.
///
/// The fixpoints of a system of equations refer to each other freely. So a fixpoint may be reached
/// only by its variable, and a sweep down from the root need not meet every formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    True,
    False,
    Literal { atom: AtomId, positive: bool },
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Diamond(ActionSetId, NodeId),
    Box(ActionSetId, NodeId),
    Fix { kind: Fixpoint, variable: VarId, priority: Priority, body: NodeId },
}

impl Node {
    /// The formulas that a trace can go to from this one.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = NodeId> {
        let operands = match self {
            Self::True | Self::False | Self::Literal { .. } => [None, None],
            Self::And(a, b) | Self::Or(a, b) => [Some(a), Some(b)],
            Self::Diamond(_, a) | Self::Box(_, a) | Self::Fix { body: a, .. } => [Some(a), None],
        };
        operands.into_iter().flatten()
    }

    pub fn is_modal(self) -> bool {
        matches!(self, Self::Diamond(..) | Self::Box(..))
    }

    pub fn priority(self) -> Option<Priority> {
        match self {
            Self::Fix { priority, .. } => Some(priority),
            _ => None,
        }
    }

    /// The negation, given that the operands are negated too.
    pub fn dual(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            Self::Literal { atom, positive } => Self::Literal { atom, positive: !positive },
            Self::And(a, b) => Self::Or(a, b),
            Self::Or(a, b) => Self::And(a, b),
            Self::Diamond(set, a) => Self::Box(set, a),
            Self::Box(set, a) => Self::Diamond(set, a),
            Self::Fix { kind, variable, priority, body } => {
                Self::Fix { kind: kind.dual(), variable, priority, body }
            }
        }
    }
}

/// The Fischer-Ladner closure of a formula. It is also the tracking automaton: its paths are the
/// traces, and a trace is Prover's if the least priority that it meets for ever is even.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Closure {
    pub nodes: IdVec<NodeId, Node>,
    pub root: NodeId,
    pub atoms: IdVec<AtomId, String>,
    pub actions: IdVec<ActionId, String>,
    pub action_sets: IdVec<ActionSetId, ActionSet>,
    pub variables: IdVec<VarId, String>,
    /// The normal form is known to have no equations: each variable occurs only inside its fixpoint.
    pub is_nested: bool,
}

/// A file does not keep what is known of a closure, so that makes no difference.
impl PartialEq for Closure {
    fn eq(&self, other: &Self) -> bool {
        let Self { nodes, root, atoms, actions, action_sets, variables, is_nested: _ } = self;
        (nodes, root, atoms) == (&other.nodes, &other.root, &other.atoms)
            && (actions, action_sets) == (&other.actions, &other.action_sets)
            && *variables == other.variables
    }
}

impl Closure {
    /// The closure of the negation normal form of `formula`, in which "next" is a box.
    pub fn of(formula: &Formula) -> Self {
        Self::with_parts(formula, &[]).0
    }

    /// The same closure with some closed terms of the formula's store added, and their nodes.
    pub fn with_parts(formula: &Formula, parts: &[TermId]) -> (Self, Vec<NodeId>) {
        let (mut closure, equations, parts) = super::normal_form::normal_form(formula, parts);
        closure.assign_priorities(&equations);
        (closure, parts)
    }

    /// The closure of the negation, under the same ids and priorities.
    pub fn dual(&self) -> Self {
        Self { nodes: self.nodes.values().map(|node| node.dual()).collect(), ..self.clone() }
    }

    /// Is this formula taken apart into its *parts*, which a position holds in its place?
    ///
    /// Splitting conjunctions gives sharper cores. Passing a chain of fixpoints moves priorities
    /// from positions onto edges, so that the variables of νX.μY.φ all lead to one position.
    pub fn splits(&self, id: NodeId) -> bool {
        match self.nodes[id] {
            Node::And(..) => true,
            Node::Fix { body, .. } => body < id && self.nodes[body].priority().is_some(),
            _ => false,
        }
    }

    /// If the formula is σX. ⟨A⟩φ ∧ □X, which forbids dead ends wherever a path leads, the set A.
    pub fn serial_step(&self, formula: NodeId) -> Option<ActionSetId> {
        let Node::Fix { body, .. } = self.nodes[formula] else { return None };
        let Node::And(step, onwards) = self.nodes[body] else { return None };
        match (self.nodes[step], self.nodes[onwards]) {
            (Node::Diamond(some, _), Node::Box(all, again)) => {
                (again == formula && self.action_sets[all] == ActionSet::ALL).then_some(some)
            }
            _ => None,
        }
    }

    /// The actions of a set.
    pub fn members(&self, set: ActionSetId) -> Vec<Action> {
        let set = &self.action_sets[set];
        if !set.complement {
            return set.listed.iter().copied().map(Action::Named).collect();
        }
        let all = std::iter::once(Action::Unnamed).chain(self.actions.ids().map(Action::Named));
        all.filter(|&action| set.contains(action)).collect()
    }

    /// The strongly connected parts of the subgraph on `within` (sorted) that hold a cycle, each sorted.
    pub fn cycles_within(&self, within: &[NodeId]) -> Vec<Vec<NodeId>> {
        let mut graph = DiGraph::<(), ()>::with_capacity(within.len(), 2 * within.len());
        for _ in within {
            graph.add_node(());
        }
        for (from, &id) in within.iter().enumerate() {
            for to in self.nodes[id].operands().filter_map(|to| within.binary_search(&to).ok()) {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
            }
        }
        let mut parts = kosaraju_scc(&graph);
        parts.retain(|part| part.len() > 1 || graph.contains_edge(part[0], part[0]));
        let sorted = |mut part: Vec<NodeIndex>| {
            part.sort_unstable();
            part.iter().map(|index| within[index.index()]).collect()
        };
        parts.into_iter().map(sorted).collect()
    }

    /// The strongly connected components that hold a cycle. Every infinite trace ends up in one.
    pub fn components(&self) -> Vec<Vec<NodeId>> {
        let loops = |(id, node): (NodeId, &Node)| node.operands().any(|operand| operand >= id);
        if !self.nodes.iter().any(loops) {
            return Vec::new();
        }
        self.cycles_within(&self.nodes.ids().collect::<Vec<_>>())
    }

    /// The strongly connected parts in which a trace can stay without passing a modality.
    pub fn unguarded_cycles(&self) -> Vec<Vec<NodeId>> {
        let local: Vec<_> = self.nodes.ids().filter(|&id| !self.nodes[id].is_modal()).collect();
        self.cycles_within(&local)
    }

    /// The longest chain of fixpoints of alternating kind in which each depends on the one before.
    pub fn alternation_depth(&self) -> usize {
        let mut depth = 0;
        let mut pending: Vec<_> =
            self.components().into_iter().map(|part| (part, 0, None)).collect();
        while let Some((mut part, outer_depth, outer_parity)) = pending.pop() {
            let least = part.iter().filter_map(|&id| self.nodes[id].priority()).min();
            let parity = least.map(|priority| priority % 2);
            let here = outer_depth + usize::from(parity != outer_parity);
            depth = depth.max(here);
            part.retain(|&id| self.nodes[id].priority() != least);
            pending.extend(self.cycles_within(&part).into_iter().map(|part| (part, here, parity)));
        }
        depth
    }

    /// Gives each fixpoint the least priority of its parity that respects the dependence order:
    /// it is no smaller than that of any fixpoint around it in its component whose variable occurs.
    /// Around each of the `equations` are the earlier ones, which have greater ids.
    fn assign_priorities(&mut self, equations: &FixedBitSet) {
        let components = self.components();
        let mut component = IdVec::filled(self.nodes.len(), None);
        let mut of_last_equation = vec![0; components.len()];
        for (index, part) in components.iter().enumerate() {
            part.iter().for_each(|&id| component[id] = Some(index));
        }
        let mut binds = IdVec::filled(self.nodes.len(), false);
        for (id, node) in self.nodes.iter() {
            node.operands()
                .filter(|&operand| operand >= id)
                .for_each(|binder| binds[binder] = true);
        }
        let mut floor: IdVec<NodeId, Priority> = IdVec::filled(self.nodes.len(), 0);
        for id in self.nodes.ids().rev() {
            if let Node::Fix { kind, priority, .. } = &mut self.nodes[id] {
                let parity = Priority::from(*kind == Fixpoint::Nu);
                let system = component[id].filter(|_| equations.contains(id.index()));
                let least = system.map_or(floor[id], |part| floor[id].max(of_last_equation[part]));
                *priority = least + (least + parity) % 2;
                if let Some(part) = system {
                    of_last_equation[part] = *priority;
                }
                if binds[id] || system.is_some() {
                    floor[id] = *priority;
                }
            }
            for operand in self.nodes[id].operands() {
                if operand.index() < id.index() && component[operand] == component[id] {
                    floor[operand] = floor[operand].max(floor[id]);
                }
            }
        }
    }
}
