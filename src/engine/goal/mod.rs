//! The goal's closure, prepared for solving.

mod witnesses;
mod zones;

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

pub(crate) use zones::{ZoneId, Zones};

use super::stats::Tally;
use super::techniques::Tuning;
use crate::certificate::Model;
use crate::certificate::model::{State, StateId};
use crate::formula::{Action, ActionSetId, Closure, Fixpoint, Node, NodeId};
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit};

/// The modal depth of a formula. It is [`Height::MAX`] if the formula leads to a cycle.
pub type Height = u32;

/// A trace that passes a modality, and arrives at a part of its body without leaving a zone.
#[derive(Clone, Copy, Debug)]
pub struct Arrival {
    pub zone: ZoneId,
    pub part: NodeId,
    /// On the way it unfolds a fixpoint of the zone's priority.
    pub accepting: bool,
}

pub struct Goal<'a> {
    pub closure: &'a Closure,
    pub tuning: Tuning,
    pub tally: Tally,
    pub zones: Zones,
    pub witnesses: IdVec<ActionSetId, Vec<Action>>,
    pub heights: IdVec<NodeId, Height>,
    /// Formulas that are plainly true.
    trivial: FixedBitSet,
    /// Conjunctions and disjunctions that are merged into the only formula above them.
    merged: FixedBitSet,
    /// A guess at how much a formula asks of later states.
    costs: IdVec<NodeId, u32>,
    /// For a fixpoint whose body is a fixpoint, the last of that chain. Else the formula itself.
    chain_ends: IdVec<NodeId, NodeId>,
    parts: IdVec<NodeId, OnceCell<Box<[NodeId]>>>,
    arrivals: IdVec<NodeId, OnceCell<Box<[Arrival]>>>,
    /// The parts of the bodies of all boxes.
    boxed: OnceCell<FixedBitSet>,
}

impl<'a> Goal<'a> {
    pub fn new(closure: &'a Closure, tuning: Tuning, budget: &Budget) -> Result<Self, Limit> {
        let size = closure.nodes.len();
        let mut goal = Self {
            closure,
            tuning,
            tally: Tally::default(),
            zones: Zones::of(closure, budget)?,
            witnesses: witnesses::witnesses(closure),
            heights: IdVec::filled(size, Height::MAX),
            trivial: FixedBitSet::with_capacity(size),
            merged: FixedBitSet::with_capacity(size),
            costs: IdVec::filled(size, tuning.variable_cost as u32),
            chain_ends: closure.nodes.ids().collect(),
            parts: IdVec::filled(size, OnceCell::new()),
            arrivals: IdVec::filled(size, OnceCell::new()),
            boxed: OnceCell::new(),
        };
        let mut uses = IdVec::filled(size, 0_u32);
        closure.nodes.values().flat_map(|node| node.operands()).for_each(|id| uses[id] += 1);
        // Subformulas come first. A variable still has the initial values when it is read.
        for (id, &node) in closure.nodes.iter() {
            let below = node.operands().map(|operand| goal.heights[operand]).max();
            goal.heights[id] = below.unwrap_or(0).saturating_add(node.is_modal().into());
            goal.trivial.set(id.index(), goal.turns_out_trivial(node));
            goal.costs[id] = if goal.is_trivial(id) { 0 } else { goal.cost(node) };
            if let Node::Fix { body, .. } = node
                && closure.splits(id)
            {
                goal.chain_ends[id] = goal.chain_ends[body];
            }
            for operand in node.operands() {
                let alike = matches!(
                    (node, closure.nodes[operand]),
                    (Node::And(..), Node::And(..)) | (Node::Or(..), Node::Or(..))
                );
                if alike && uses[operand] == 1 && goal.zones.around(operand).next().is_none() {
                    goal.merged.insert(operand.index());
                }
            }
        }
        Ok(goal)
    }

    fn turns_out_trivial(&self, node: Node) -> bool {
        match node {
            Node::True => true,
            Node::And(a, b) => self.is_trivial(a) && self.is_trivial(b),
            Node::Or(a, b) => self.is_trivial(a) || self.is_trivial(b),
            Node::Box(_, body) | Node::Fix { body, .. } => self.is_trivial(body),
            Node::False | Node::Literal { .. } | Node::Diamond(..) => false,
        }
    }

    fn cost(&self, node: Node) -> u32 {
        let (cost, tuning) = (|id| self.costs[id], &self.tuning);
        match node {
            Node::True | Node::Literal { .. } => 0,
            Node::False => u32::MAX,
            Node::And(a, b) => cost(a).saturating_add(cost(b)),
            Node::Or(a, b) => cost(a).min(cost(b)),
            Node::Box(_, body) => (cost(body).min(tuning.box_body_cost as u32) / 2)
                .saturating_add(tuning.box_cost as u32),
            Node::Diamond(_, body) => cost(body).saturating_add(tuning.diamond_cost as u32),
            Node::Fix { kind, body, .. } => cost(body).saturating_add(if kind == Fixpoint::Mu {
                tuning.eventuality_cost as u32
            } else {
                0
            }),
        }
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.closure.nodes[id]
    }

    pub fn is_trivial(&self, id: NodeId) -> bool {
        self.trivial.contains(id.index())
    }

    pub fn is_merged(&self, id: NodeId) -> bool {
        self.merged.contains(id.index())
    }

    pub fn height_of(&self, formulas: &[NodeId]) -> Height {
        formulas.iter().map(|&id| self.heights[id]).max().unwrap_or(0)
    }

    /// Is `id` a box that has this action?
    pub fn box_has(&self, id: NodeId, action: Action) -> bool {
        matches!(self.node(id), Node::Box(set, _) if self.closure.action_sets[set].contains(action))
    }

    /// The operands of a formula and of those merged into it.
    pub fn merged_operands(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending: Vec<_> = self.node(id).operands().rev().collect();
        std::iter::from_fn(move || {
            while let Some(merged) = pending.pop_if(|operand| self.is_merged(*operand)) {
                pending.extend(self.node(merged).operands().rev());
            }
            pending.pop()
        })
    }

    /// Those of them that matter. For a disjunction the best come first: those that leave zones,
    /// which fulfils eventualities, and among these the cheapest.
    pub fn operands(&self, id: NodeId) -> Vec<NodeId> {
        // A disjunction keeps a trivial operand: as a variable, that did not make it trivial too.
        let is_or = matches!(self.node(id), Node::Or(..));
        let mut operands: Vec<_> =
            self.merged_operands(id).filter(|&id| is_or || !self.is_trivial(id)).collect();
        if is_or {
            let premature = self.premature(&operands);
            operands.sort_by_key(|operand| {
                (premature.contains(operand), self.zones.shared(id, *operand), self.costs[*operand])
            });
        }
        operands
    }

    /// The operands that ask more of the next state than waiting does, as G p does in F G p.
    /// If Builder takes them only in their turn, one core covers every order of taking them.
    fn premature(&self, operands: &[NodeId]) -> Vec<NodeId> {
        let waits = operands.iter().filter(|&&id| matches!(self.node(id), Node::Box(..)));
        let stronger = waits.flat_map(|&wait| match *self.parts_after(wait) {
            [part] => self.stronger(part),
            _ => Vec::new(),
        });
        stronger
            .filter(|&id| self.node(id).priority().is_some_and(|priority| priority % 2 == 1))
            .collect()
    }

    /// The formulas by which a position holds this one, sorted.
    pub fn parts(&self, formula: NodeId) -> &[NodeId] {
        self.parts[formula].get_or_init(|| {
            let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
            let mut pending = vec![formula];
            while let Some(id) = pending.pop().map(|id| self.chain_ends[id]) {
                if !self.closure.splits(id) {
                    parts.extend((!self.is_trivial(id)).then_some(id));
                } else if seen.insert(id) {
                    pending.extend(self.node(id).operands());
                }
            }
            self.tally.spend(parts.len() + seen.len());
            parts.sort_unstable();
            parts.dedup();
            parts.into()
        })
    }

    /// The parts of the body of a diamond or a box.
    pub fn parts_after(&self, modality: NodeId) -> &[NodeId] {
        self.node(modality).operands().next().map_or(&[], |body| self.parts(body))
    }

    /// The nearest formulas that a box hands on, and that imply `id` through disjunctions and
    /// fixpoints alone, as G p implies F G p. Without fixpoints this does not pay.
    pub fn stronger(&self, id: NodeId) -> Vec<NodeId> {
        if !self.tuning.weakening || self.heights[id] < Height::MAX {
            return Vec::new();
        }
        let boxed = self.boxed.get_or_init(|| {
            let boxes =
                self.closure.nodes.ids().filter(|&id| matches!(self.node(id), Node::Box(..)));
            boxes.flat_map(|id| self.parts_after(id)).map(|part| part.index()).collect()
        });
        let (mut stronger, mut seen, mut pending) =
            (Vec::new(), FxHashSet::from_iter([id]), vec![id]);
        while let Some(weaker) = pending.pop() {
            let node @ (Node::Or(..) | Node::Fix { .. }) = self.node(weaker) else { continue };
            for operand in node.operands().filter(|&operand| seen.insert(operand)) {
                if boxed.contains(operand.index()) { &mut stronger } else { &mut pending }
                    .push(operand);
            }
        }
        stronger
    }

    /// Where traces arrive that pass a diamond or a box within `zone`.
    pub fn arrivals(&self, modality: NodeId, zone: ZoneId) -> impl Iterator<Item = Arrival> {
        let all = self.arrivals[modality].get_or_init(|| {
            let (mut arrivals, mut seen) = (Vec::new(), FxHashSet::default());
            let starts = self.zones.around(modality).map(|zone| (zone, modality, false));
            let mut pending: Vec<_> = starts.collect();
            while let Some((zone, from, accepting)) = pending.pop() {
                let accepting = accepting || self.accepts(zone, from);
                for part in self.node(from).operands().filter(|&to| self.zones.contains(zone, to)) {
                    if self.is_trivial(part) || !seen.insert((zone, part, accepting)) {
                        continue;
                    } else if self.closure.splits(part) {
                        pending.push((zone, part, accepting));
                    } else {
                        arrivals.push(Arrival { zone, part, accepting });
                    }
                }
            }
            arrivals.into()
        });
        all.iter().copied().filter(move |arrival| arrival.zone == zone)
    }

    /// Is there a diamond that leads to a cycle?
    pub fn branches(&self) -> bool {
        let is_diamond = |id: NodeId| matches!(self.node(id), Node::Diamond(..));
        self.closure.nodes.ids().any(|id| is_diamond(id) && self.heights[id] == Height::MAX)
    }

    /// The pairs from which a game on pairs may gain: the operands of each conjunction outside all
    /// cycles, if both lead to cycles. The outermost come last.
    pub fn opposed_conjuncts(&self) -> Vec<[NodeId; 2]> {
        if self.zones.len() == 0 {
            return Vec::new();
        }
        let cyclic: FixedBitSet =
            self.closure.components().concat().into_iter().map(NodeId::index).collect();
        let conjuncts = |(id, &node): (NodeId, &Node)| match node {
            Node::And(a, b) if !cyclic.contains(id.index()) => Some([a, b]),
            _ => None,
        };
        let recurs = |pair: &[NodeId; 2]| pair.iter().all(|&id| self.heights[id] == Height::MAX);
        self.closure.nodes.iter().filter_map(conjuncts).filter(recurs).collect()
    }

    /// Is a clash of these formulas worth a clause? varisat finds the clashes of Boolean
    /// combinations itself, and the search those without cycles.
    pub fn is_worth_a_clause(&self, formulas: [NodeId; 2]) -> bool {
        let nodes = formulas.map(|id| self.node(id));
        formulas.iter().all(|&id| self.heights[id] == Height::MAX)
            && (nodes.iter().all(|node| node.is_modal())
                || nodes.iter().all(|node| node.priority().is_some()))
    }

    /// These states as a model over the goal's atoms and actions.
    pub fn model(&self, states: IdVec<StateId, State>, initial: StateId) -> Model {
        let Closure { atoms, actions, .. } = self.closure;
        Model {
            atoms: atoms.clone(),
            actions: actions.clone(),
            states,
            initial,
            linear: false,
            finite: false,
        }
    }

    /// Is unfolding this formula an accepting step that the zone must take note of?
    pub fn accepts(&self, zone: ZoneId, id: NodeId) -> bool {
        let zone = &self.zones[zone];
        !zone.is_weak() && self.node(id).priority() == Some(zone.priority)
    }
}
