//! Macrostates: annotated states, and the coloured trees that their annotations live in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, StateId};
use super::{Colour, Leaf, Name, Names, Step, Tree};
use crate::id::{Id, Interner, id};

id! {
    /// A [`ColouredTree`], interned in a [`Forest`].
    TreeId
}
id! {
    /// What a Rabin pair follows through the trees of one position: a label, or a string.
    Tag
}

/// What the Rabin pairs of a determinization stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairs {
    /// Nodes carry labels that are used again, and each label has a pair. The number of pairs for
    /// each even priority is linear in the number of states.
    #[default]
    Labels,
    /// Each binary string has a pair. There may be exponentially many, but macrostates are fewer.
    Strings,
}

/// The even priorities that have a tree, and which of the two constructions applies.
#[derive(Clone, Debug)]
pub(super) struct Positions {
    pub priorities: Vec<usize>,
    /// Parity automata use treetops: the least leaf is always there, if need be with no state.
    pub treetops: bool,
}

impl Positions {
    /// The priorities of `automaton` must be compact.
    pub fn of(automaton: &Automaton) -> Self {
        let least = automaton.priorities().min().unwrap_or(0);
        match automaton.priorities().max().unwrap_or(0) {
            0 | 1 => Self { priorities: vec![0], treetops: false },
            most => Self { priorities: (2 * least..=most).step_by(2).collect(), treetops: true },
        }
    }

    /// Reduce and Append, for a state with these leaves that takes an edge of this priority.
    pub fn grow(&self, leaves: &[Leaf], priority: usize) -> Grown {
        let grow = |(&position, &leaf): (&usize, &Leaf)| {
            (if position > priority { Leaf::new(0) } else { leaf }, position == priority)
        };
        self.priorities.iter().zip(leaves).map(grow).collect()
    }
}

/// An annotation between Append and Compress: for each position an old leaf and a bit. These compare
/// as the tuples of strings do.
pub(super) type Grown = Box<[(Leaf, bool)]>;

/// A state of the deterministic automaton.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Macrostate {
    /// In increasing order.
    pub states: Box<[StateId]>,
    /// For each state in turn, its leaf in each tree.
    leaves: Box<[Leaf]>,
    /// One for each position.
    pub trees: Box<[TreeId]>,
}

impl Macrostate {
    pub fn initial(states: &[StateId], positions: &Positions, forest: &mut Forest) -> Self {
        let width = positions.priorities.len();
        Self {
            states: states.into(),
            leaves: vec![Leaf::new(0); states.len() * width].into(),
            trees: vec![forest.seedling(); width].into(),
        }
    }

    /// Each state with its leaf in each tree.
    pub fn annotated(&self) -> impl Iterator<Item = (StateId, &[Leaf])> {
        self.states.iter().copied().zip(self.leaves.chunks(self.trees.len()))
    }

    /// Compress: the successor that holds the `resolved` states, of which there is at least one.
    pub fn compress(
        &self,
        resolved: &[(StateId, &Grown)],
        positions: &Positions,
        forest: &mut Forest,
    ) -> Self {
        let width = self.trees.len();
        let mut leaves = vec![Leaf::new(0); resolved.len() * width];
        let mut trees = Vec::with_capacity(width);
        for (position, &tree) in self.trees.iter().enumerate() {
            let mut grown: Vec<_> = resolved.iter().map(|(_, tuple)| tuple[position]).collect();
            grown.extend(positions.treetops.then_some((Leaf::new(0), false)));
            grown.sort_unstable();
            grown.dedup();
            for (new, (_, tuple)) in leaves.chunks_mut(width).zip(resolved) {
                new[position] = Leaf::new(grown.partition_point(|&other| other < tuple[position]));
            }
            trees.push(forest.step(tree, grown));
        }
        let states = resolved.iter().map(|&(state, _)| state).collect();
        Self { states, leaves: leaves.into(), trees: trees.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ColouredTree {
    shape: Tree,
    /// In preorder.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub name: Name,
    pub leaf: Option<Leaf>,
    pub colour: Colour,
    pub tag: Tag,
}

/// The coloured trees met so far, and the steps between them.
#[derive(Clone, Debug)]
pub(super) struct Forest {
    pub pairs: Pairs,
    pub names: Names,
    pub trees: Interner<TreeId, ColouredTree>,
    steps: FxHashMap<(TreeId, Vec<(Leaf, bool)>), TreeId>,
}

impl Forest {
    pub fn new(pairs: Pairs) -> Self {
        Self { pairs, names: Names::default(), trees: Interner::default(), steps: <_>::default() }
    }

    /// The tree of the initial macrostate: a white root.
    fn seedling(&mut self) -> TreeId {
        let tree = self.named(Step { tree: Tree::single(), colours: vec![Colour::White] });
        self.trees.intern(tree)
    }

    fn step(&mut self, from: TreeId, grown: Vec<(Leaf, bool)>) -> TreeId {
        let key = (from, grown);
        if let Some(&known) = self.steps.get(&key) {
            return known;
        }
        let mut new = self.named(self.trees[from].shape.step(&key.1));
        let old = &self.trees[from].nodes;
        let fresh = fresh_leaves(old, &new.nodes);
        let old_tags: FxHashSet<Tag> = old.iter().map(|node| node.tag).collect();
        if self.pairs == Pairs::Labels {
            label(old, &mut new.nodes);
        }
        // `Tree::step` paints a fresh leaf red. The paper leaves it white, which is sound unless
        // another node has only just given up its label.
        for index in fresh {
            if !old_tags.contains(&new.nodes[index].tag) {
                new.nodes[index].colour = Colour::White;
            }
        }
        let new = self.trees.intern(new);
        self.steps.insert(key, new);
        new
    }

    /// The tree of `step`, with each node tagged by its string.
    fn named(&mut self, step: Step) -> ColouredTree {
        let nodes = step.tree.nodes(&mut self.names).into_iter().zip(step.colours);
        let nodes = nodes.map(|(node, colour)| Node {
            name: node.name,
            leaf: (node.leaves.len() == 1).then(|| Leaf::new(node.leaves.start)),
            colour,
            tag: Tag::new(node.name.index()),
        });
        ColouredTree { nodes: nodes.collect(), shape: step.tree }
    }
}

/// The places in `new` of the children of old leaves that have kept their strings.
fn fresh_leaves(old: &[Node], new: &[Node]) -> Vec<usize> {
    let leaves: FxHashSet<Name> = old.iter().filter_map(|n| n.leaf.map(|_| n.name)).collect();
    let has_split = |node: &Node| {
        node.leaf.is_none() && node.colour != Colour::Red && leaves.contains(&node.name)
    };
    (0..new.len()).filter(|&at| has_split(&new[at])).flat_map(|at| [at + 1, at + 2]).collect()
}

/// A node that is not red keeps its label. The red ones, whose past counts for nothing, take the
/// least free labels in preorder; so no label exceeds the size of the largest tree.
fn label(old: &[Node], new: &mut [Node]) {
    let labels: FxHashMap<Name, Tag> = old.iter().map(|node| (node.name, node.tag)).collect();
    let kept = |node: &Node| labels.get(&node.name).copied().filter(|_| node.colour != Colour::Red);
    let taken: FxHashSet<Tag> = new.iter().filter_map(kept).collect();
    let mut free = (0..).map(Tag::new).filter(|tag| !taken.contains(tag));
    for node in new {
        node.tag = kept(node).or_else(|| free.next()).unwrap_or(node.tag);
    }
}
