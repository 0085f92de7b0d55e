//! Where a move leads: the formulas after each diamond, and the traces that get there.
//!
//! A whole modal step is one letter for the tracking automaton. This file is Move and Resolve for
//! that letter. Reduce is the rule that a trace which leaves a zone is not followed any further.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::choice::Move;
use crate::automata::Leaf;
use crate::certificate::refutation::{ColourId, Fact};
use crate::engine::goal::{Goal, ZoneId};
use crate::engine::search::learned::Step;
use crate::formula::{Action, ActionId, Node, NodeId};
use crate::id::Id;

/// A formula of a position, with its place in the tree of one of its zones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Annotated {
    pub zone: ZoneId,
    pub node: NodeId,
    pub leaf: Leaf,
}

/// The best trace within a zone from a position to a formula of a successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Trail {
    pub zone: ZoneId,
    pub node: NodeId,
    pub from: Leaf,
    /// The bit that Append gives it.
    pub accepting: bool,
    /// It passes the diamond, not a box.
    by_diamond: bool,
    /// The bit is owed to the stretch that [`Trail::fact`] speaks of.
    fact_accepts: bool,
}

impl Trail {
    pub fn colour(&self, goal: &Goal) -> ColourId {
        goal.zones.colour(self.zone, self.from)
    }

    /// What must hold of a move for this trace to exist.
    pub fn fact(&self, goal: &Goal, Step { diamond, action }: Step) -> Fact {
        let (colour, accepting) = (self.colour(goal), self.fact_accepts);
        match self.by_diamond {
            true => Fact::Reaches { colour, node: diamond, accepting },
            false => Fact::Carries { colour, action, part: self.node, accepting },
        }
    }
}

/// A trace that has come to a modality.
#[derive(Clone, Copy)]
struct Departure {
    modality: NodeId,
    zone: ZoneId,
    from: Leaf,
    accepting: bool,
}

/// Something for each of some boxes, to be looked up by action.
struct ByAction<T> {
    /// For the boxes of just one action, sorted by it.
    single: Vec<(ActionId, T)>,
    others: Vec<(NodeId, T)>,
}

impl<T: Copy> ByAction<T> {
    fn new(goal: &Goal, boxes: impl Iterator<Item = (NodeId, T)>) -> Self {
        let (mut single, mut others) = (Vec::new(), Vec::new());
        for (id, value) in boxes {
            let Node::Box(set, _) = goal.node(id) else { continue };
            let set = &goal.closure.action_sets[set];
            match set.listed[..] {
                [action] if !set.complement => single.push((action, value)),
                _ => others.push((id, value)),
            }
        }
        single.sort_by_key(|&(action, _)| action);
        Self { single, others }
    }

    fn get(&self, goal: &Goal, action: Action) -> impl Iterator<Item = T> {
        let start = self.single.partition_point(|&(own, _)| Action::Named(own) < action);
        let end = self.single.partition_point(|&(own, _)| Action::Named(own) <= action);
        goal.tally.spend(end - start + self.others.len());
        let others = self.others.iter().filter(move |&&(id, _)| goal.box_has(id, action));
        self.single[start..end].iter().map(|entry| entry.1).chain(others.map(|entry| entry.1))
    }
}

pub struct Successors {
    boxes: ByAction<NodeId>,
    by_boxes: ByAction<Departure>,
    /// Sorted by the diamond.
    by_diamonds: Vec<Departure>,
    /// The parts that the boxes give after the action that was last asked for.
    boxed: Option<(Action, Vec<NodeId>)>,
}

impl Successors {
    /// `annotated` is sorted.
    pub fn new(goal: &Goal, annotated: &[Annotated], chosen: &Move) -> Self {
        debug_assert!(annotated.is_sorted());
        let (mut by_boxes, mut by_diamonds) = (Vec::new(), Vec::new());
        let mut best = FxHashMap::default();
        let mut pending = Vec::new();
        for members in annotated.chunk_by(|a, b| a.zone == b.zone) {
            let zone = members[0].zone;
            // Formulas outside the focus of a weak zone wait until the focus is empty.
            let followed = members
                .iter()
                .filter(|member| member.leaf.index() > 0 || !goal.zones[zone].is_weak());
            pending.extend(followed.map(|member| (member.leaf, false, member.node)));
            pending.sort_unstable();
            while let Some((from, accepting, id)) = pending.pop() {
                if goal.is_trivial(id)
                    || best.get(&id).is_some_and(|&known| known >= (from, accepting))
                {
                    continue;
                }
                best.insert(id, (from, accepting));
                let onwards =
                    chosen.follow(goal, id).filter(|&next| goal.zones.contains(zone, next));
                pending
                    .extend(onwards.map(|next| (from, accepting || goal.accepts(zone, id), next)));
            }
            goal.tally.spend(best.len());
            for (modality, (from, accepting)) in best.drain() {
                let departure = Departure { modality, zone, from, accepting };
                match goal.node(modality) {
                    Node::Box(..) => by_boxes.push((modality, departure)),
                    Node::Diamond(..) => by_diamonds.push(departure),
                    _ => {}
                }
            }
        }
        by_diamonds.sort_unstable_by_key(|departure| departure.modality);
        let boxes = ByAction::new(goal, chosen.boxes.iter().map(|&id| (id, id)));
        Self {
            boxes,
            by_boxes: ByAction::new(goal, by_boxes.into_iter()),
            by_diamonds,
            boxed: None,
        }
    }

    /// The steps that Prover can take. A diamond that asks for nothing but a successor is left out
    /// where another has the same action.
    pub fn steps(goal: &Goal, chosen: &Move) -> Vec<Step> {
        let mut steps: Vec<_> =
            chosen.diamonds.iter().map(|&(diamond, action)| Step { diamond, action }).collect();
        let is_bare =
            |step: &Step| goal.node(step.diamond).operands().all(|body| goal.is_trivial(body));
        steps.sort_unstable_by_key(|step| (step.action, is_bare(step), step.diamond));
        steps.dedup_by(|later, earlier| later.action == earlier.action && is_bare(later));
        steps
    }

    /// The formulas after a step, sorted.
    pub fn formulas(&mut self, goal: &Goal, Step { diamond, action }: Step) -> Vec<NodeId> {
        self.boxed.take_if(|(known, _)| *known != action);
        let (_, boxed) = self.boxed.get_or_insert_with(|| {
            let boxes = self.boxes.get(goal, action);
            let mut parts: Vec<_> = boxes.flat_map(|id| goal.parts_after(id)).copied().collect();
            parts.sort_unstable();
            parts.dedup();
            (action, parts)
        });
        let mut formulas = [boxed, goal.parts_after(diamond)].concat();
        goal.tally.spend(formulas.len());
        formulas.sort();
        formulas.dedup();
        formulas
    }

    /// The traces through a step, sorted by zone and formula. Resolve keeps the greatest for each.
    pub fn trails(&self, goal: &Goal, Step { diamond, action }: Step) -> Vec<Trail> {
        let first = self.by_diamonds.partition_point(|departure| departure.modality < diamond);
        let by_diamond =
            self.by_diamonds[first..].iter().take_while(|departure| departure.modality == diamond);
        let departures = by_diamond.copied().chain(self.by_boxes.get(goal, action));
        let mut trails = Vec::new();
        for Departure { modality, zone, from, accepting } in departures {
            let by_diamond = modality == diamond;
            trails.extend(goal.arrivals(modality, zone).map(|arrival| {
                let idle = goal.zones[zone].is_idle(arrival.part);
                let accepts = accepting || arrival.accepting;
                let fact_accepts = idle && accepts && !(by_diamond && arrival.accepting);
                Trail {
                    zone,
                    node: arrival.part,
                    from,
                    accepting: accepts || !idle,
                    by_diamond,
                    fact_accepts,
                }
            }));
        }
        goal.tally.spend(trails.len());
        trails.sort_unstable_by_key(|trail| {
            (
                trail.zone,
                trail.node,
                Reverse((trail.from, trail.accepting)),
                trail.by_diamond,
                trail.fact_accepts,
            )
        });
        trails.dedup_by_key(|trail| (trail.zone, trail.node));
        trails
    }
}
