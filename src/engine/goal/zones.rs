//! Zones: the parts of the closure in which a trace can win for Prover.
//!
//! A trace that Prover wins with least priority k ends up in one strongly connected part of the
//! closure without the fixpoints of smaller priority. That part is a zone. It plays the role of the
//! paper's Büchi automaton A_k, and has a binary tree of its own. Formulas outside all zones need
//! no annotation.

use fixedbitset::FixedBitSet;

use crate::automata::Leaf;
use crate::certificate::refutation::ColourId;
use crate::formula::{Closure, NodeId, Priority};
use crate::id::{Id, IdVec, id};
use crate::limits::{Budget, Limit};

id! {
    /// A zone. Zones are nested or disjoint, and are numbered in preorder.
    ZoneId
}

#[derive(Debug)]
pub struct Zone {
    pub priority: Priority,
    /// The formulas on a cycle that avoids the fixpoints of this priority, sorted. A trace that
    /// visits other formulas for ever must unfold these fixpoints for ever.
    idle: Vec<NodeId>,
    parent: Option<ZoneId>,
    /// The zones inside this one come before this index.
    end: usize,
    first_colour: usize,
}

impl Zone {
    /// In a weak zone every trace that stays is Prover's, so one set, the focus, replaces the tree.
    pub fn is_weak(&self) -> bool {
        self.idle.is_empty()
    }

    pub fn is_idle(&self, node: NodeId) -> bool {
        self.idle.binary_search(&node).is_ok()
    }
}

#[derive(Debug)]
pub struct Zones {
    zones: IdVec<ZoneId, Zone>,
    innermost: IdVec<NodeId, Option<ZoneId>>,
    colours: IdVec<ColourId, ZoneId>,
    /// The fixpoints that dominate a cycle in their zone that passes no modality.
    unguarded: FixedBitSet,
}

impl Zones {
    pub fn of(closure: &Closure, budget: &Budget) -> Result<Self, Limit> {
        let mut this = Self {
            zones: IdVec::default(),
            innermost: IdVec::filled(closure.nodes.len(), None),
            colours: IdVec::default(),
            unguarded: FixedBitSet::with_capacity(closure.nodes.len()),
        };
        let priority = |id: NodeId| closure.nodes[id].priority();
        let mut pending: Vec<_> =
            closure.components().into_iter().map(|part| (part, None)).collect();
        while let Some((part, mut parent)) = pending.pop() {
            budget.check()?;
            let least = part.iter().filter_map(|&id| priority(id)).min();
            let rest: Vec<_> = part.iter().copied().filter(|&id| priority(id) != least).collect();
            let inner = closure.cycles_within(&rest);
            if let Some(least) = least.filter(|least| least % 2 == 0) {
                parent = Some(this.add(closure, &part, least, inner.concat(), parent));
            }
            pending.extend(inner.into_iter().map(|part| (part, parent)));
        }
        for zone in this.zones.ids().rev() {
            if let Some(parent) = this.zones[zone].parent {
                this.zones[parent].end = this.zones[parent].end.max(this.zones[zone].end);
            }
        }
        Ok(this)
    }

    fn add(
        &mut self,
        closure: &Closure,
        members: &[NodeId],
        priority: Priority,
        mut idle: Vec<NodeId>,
        parent: Option<ZoneId>,
    ) -> ZoneId {
        idle.sort_unstable();
        let leaves = if idle.is_empty() { 1 } else { members.len() };
        let (end, first_colour) = (self.zones.len() + 1, self.colours.len());
        let zone = self.zones.push(Zone { priority, idle, parent, end, first_colour });
        for _ in 0..leaves {
            self.colours.push(zone);
        }
        members.iter().for_each(|&id| self.innermost[id] = Some(zone));
        let local: Vec<_> =
            members.iter().copied().filter(|&id| !closure.nodes[id].is_modal()).collect();
        for id in closure.cycles_within(&local).into_iter().flatten() {
            if closure.nodes[id].priority() == Some(priority) {
                self.unguarded.insert(id.index());
            }
        }
        zone
    }

    pub fn len(&self) -> usize {
        self.zones.len()
    }

    /// The zones that hold a formula, from the inside out.
    pub fn around(&self, node: NodeId) -> impl Iterator<Item = ZoneId> {
        std::iter::successors(self.innermost[node], |&zone| self.zones[zone].parent)
    }

    pub fn contains(&self, zone: ZoneId, node: NodeId) -> bool {
        self.innermost[node]
            .is_some_and(|inner| zone <= inner && inner.index() < self.zones[zone].end)
    }

    /// How many zones hold both formulas.
    pub fn shared(&self, a: NodeId, b: NodeId) -> usize {
        self.around(a).filter(|&zone| self.contains(zone, b)).count()
    }

    pub fn is_unguarded(&self, fixpoint: NodeId) -> bool {
        self.unguarded.contains(fixpoint.index())
    }

    /// The colour of a leaf of the zone's tree, other than the minimal one.
    pub fn colour(&self, zone: ZoneId, leaf: Leaf) -> ColourId {
        ColourId::new(self.zones[zone].first_colour + leaf.index() - 1)
    }

    pub fn zone_of(&self, colour: ColourId) -> ZoneId {
        self.colours[colour]
    }

    pub fn colour_priorities(&self) -> IdVec<ColourId, Priority> {
        self.colours.values().map(|&zone| self.zones[zone].priority).collect()
    }
}

impl std::ops::Index<ZoneId> for Zones {
    type Output = Zone;

    fn index(&self, zone: ZoneId) -> &Zone {
        &self.zones[zone]
    }
}
