//! Positions as macrostates: formulas with a binary tree for each zone, bit-packed and interned.

use std::ops::Range;

use super::packing::{PackedTable, Packer};
use crate::automata::{Colour, Leaf, Name, Names, Tree};
use crate::engine::goal::{Goal, ZoneId};
use crate::engine::search::builder::{Annotated, Focused, Trail};
use crate::formula::NodeId;
use crate::game::{Mark, Pair};
use crate::id::{Id, IdVec, Interner, id};

id! {
    /// An interned [`Macrostate`].
    PositionId
}
id! {
    /// An interned [`Tree`].
    TreeId
}

/// The trees are treetops: the minimal leaf is always there, and holds the formulas that are not yet
/// followed, if any. The tree of a weak zone is always {0, 1}, and leaf 1 is its focus.
pub struct Macrostate {
    /// Sorted.
    pub formulas: Vec<NodeId>,
    /// Each formula once for each zone that holds it, sorted.
    pub annotated: Vec<Annotated>,
    /// For the zones in `annotated` that are not weak, in order.
    trees: Vec<(ZoneId, TreeId)>,
}

impl Macrostate {
    /// The state in which all formulas are at leaf 1 of the tree {0, 1}.
    fn fresh(goal: &Goal, formulas: Vec<NodeId>) -> Self {
        let zones = |&node: &NodeId| {
            goal.zones.around(node).map(move |zone| Annotated { zone, node, leaf: Leaf::new(1) })
        };
        let mut annotated: Vec<_> = formulas.iter().flat_map(zones).collect();
        annotated.sort_unstable();
        goal.tally.spend(formulas.len() + annotated.len());
        let present = annotated.chunk_by(|a, b| a.zone == b.zone).map(|members| members[0].zone);
        let trees = present
            .filter(|&zone| !goal.zones[zone].is_weak())
            .map(|zone| (zone, TreeId::new(0)))
            .collect();
        Self { formulas, annotated, trees }
    }

    fn tree(&self, zone: ZoneId) -> TreeId {
        let at = self.trees.binary_search_by_key(&zone, |&(zone, _)| zone);
        at.map_or(TreeId::new(0), |at| self.trees[at].1)
    }

    /// The formulas of one zone.
    pub fn members(&self, zone: ZoneId) -> &[Annotated] {
        let start = self.annotated.partition_point(|member| member.zone < zone);
        let end = self.annotated.partition_point(|member| member.zone <= zone);
        &self.annotated[start..end]
    }

    /// The formulas, with the focus of a weak zone.
    pub fn focused(&self, zone: ZoneId) -> Focused {
        let focus = self.members(zone).iter().filter(|member| member.leaf.index() > 0);
        Focused {
            formulas: self.formulas.clone(),
            focus: focus.map(|member| member.node).collect(),
        }
    }
}

/// All macrostates met so far, with the trees and the Rabin pairs in them.
#[derive(Debug)]
pub struct Macrostates {
    packed: PackedTable<PositionId>,
    /// The first is {0, 1}.
    trees: Interner<TreeId, Tree>,
    /// The strings of each tree in preorder, with the leaves below them.
    tree_nodes: IdVec<TreeId, Vec<(Name, Range<usize>)>>,
    names: Names,
    /// The first pairs are the string 1 of each zone.
    pairs: Interner<Pair, (ZoneId, Name)>,
}

impl Macrostates {
    pub fn new(goal: &Goal) -> Self {
        let mut this = Self {
            packed: PackedTable::default(),
            trees: Interner::default(),
            tree_nodes: IdVec::default(),
            names: Names::default(),
            pairs: Interner::default(),
        };
        this.intern_tree(Tree::single().step(&[(Leaf::new(0), false), (Leaf::new(0), true)]).tree);
        let one = this.names.child(this.names.root(), true);
        for zone in 0..goal.zones.len() {
            this.pairs.intern((ZoneId::new(zone), one));
        }
        this
    }

    fn intern_tree(&mut self, tree: Tree) -> TreeId {
        let id = self.trees.intern(tree);
        if id.index() == self.tree_nodes.len() {
            let nodes = self.trees[id].nodes(&mut self.names).into_iter();
            self.tree_nodes.push(nodes.map(|node| (node.name, node.leaves)).collect());
        }
        id
    }

    pub fn initial(&mut self, goal: &Goal, formulas: &[NodeId]) -> PositionId {
        let mut parts: Vec<_> = formulas.iter().flat_map(|&id| goal.parts(id)).copied().collect();
        parts.sort_unstable();
        parts.dedup();
        self.intern(&Macrostate::fresh(goal, parts))
    }

    /// Append and Compress: the macrostate that these trails lead to, and the pairs they preserve.
    ///
    /// A zone in which no followed trace survives starts afresh, and follows all its formulas at
    /// once. That loses no trace, and saves the positions in which nothing is followed yet.
    pub fn after(
        &mut self,
        goal: &Goal,
        from: &Macrostate,
        formulas: Vec<NodeId>,
        trails: &[Trail],
    ) -> (PositionId, Vec<Mark>) {
        let mut state = Macrostate::fresh(goal, formulas);
        let mut marks = Vec::new();
        let unfollowed = (Leaf::new(0), false);
        for trails in trails.chunk_by(|a, b| a.zone == b.zone) {
            let zone = trails[0].zone;
            if trails.iter().all(|trail| trail.from.index() == 0) {
                continue;
            }
            let mut grown: Vec<_> = trails
                .iter()
                .map(|trail| (trail.from, trail.accepting))
                .chain([unfollowed])
                .collect();
            grown.sort_unstable();
            grown.dedup();
            let start = state.annotated.partition_point(|member| member.zone < zone);
            for member in
                state.annotated[start..].iter_mut().take_while(|member| member.zone == zone)
            {
                let trail = trails.binary_search_by_key(&member.node, |trail| trail.node);
                let origin = trail.map_or(unfollowed, |at| (trails[at].from, trails[at].accepting));
                member.leaf = Leaf::new(grown.partition_point(|&other| other < origin));
            }
            let Ok(slot) = state.trees.binary_search_by_key(&zone, |&(zone, _)| zone) else {
                marks.push(Mark { pair: Pair::new(zone.index()), green: true });
                continue;
            };
            let step = self.trees[from.tree(zone)].step(&grown);
            let tree = self.intern_tree(step.tree);
            state.trees[slot].1 = tree;
            for ((name, leaves), colour) in self.tree_nodes[tree].iter().zip(step.colours) {
                if colour != Colour::Red && leaves.start > 0 {
                    marks.push(Mark {
                        pair: self.pairs.intern((zone, *name)),
                        green: colour == Colour::Green,
                    });
                }
            }
        }
        (self.intern(&state), marks)
    }

    fn intern(&mut self, state: &Macrostate) -> PositionId {
        debug_assert!(state.formulas.is_sorted_by(|a, b| a < b) && state.annotated.is_sorted());
        let mut packer = Packer::default();
        packer.set(&state.formulas);
        // Leaf 1 is the most common, and gets the shortest code.
        state.annotated.iter().for_each(|member| packer.number(member.leaf.index() ^ 1));
        state.trees.iter().for_each(|(_, tree)| packer.number(tree.index()));
        self.packed.intern(packer)
    }

    pub fn formulas(&self, position: PositionId) -> Vec<NodeId> {
        self.packed.read(position).set()
    }

    pub fn unpack(&self, goal: &Goal, position: PositionId) -> Macrostate {
        let mut packed = self.packed.read(position);
        let mut state = Macrostate::fresh(goal, packed.set());
        state.annotated.iter_mut().for_each(|member| member.leaf = Leaf::new(packed.number() ^ 1));
        state.trees.iter_mut().for_each(|(_, tree)| *tree = TreeId::new(packed.number()));
        state
    }

    pub fn zone_of(&self, pair: Pair) -> ZoneId {
        self.pairs[pair].0
    }

    /// The leaves below the string of a pair.
    pub fn leaves(&self, state: &Macrostate, pair: Pair) -> Range<usize> {
        let (zone, name) = self.pairs[pair];
        let node = self.tree_nodes[state.tree(zone)].iter().find(|(other, _)| *other == name);
        node.map_or(0..0, |(_, leaves)| leaves.clone())
    }
}
