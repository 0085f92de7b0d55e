//! The binary tree of a macrostate, and the steps Append and Compress on it.
//!
//! A macrostate gives each of its states a [`Leaf`]. Move, Reduce and Resolve only decide, for each
//! new state, the old leaf that it comes from and the bit that it appends. The rest happens here.

use crate::id::{Id, IdVec, id};

id! {
    /// A binary string of any length, interned in [`Names`].
    Name
}
id! {
    /// A leaf of a [`Tree`], counted from the left. So the order of leaves is that of their strings.
    Leaf
}

/// The binary strings met so far, as a trie.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    children: IdVec<Name, [Option<Name>; 2]>,
    parents: IdVec<Name, Option<(Name, bool)>>,
}

impl Default for Names {
    fn default() -> Self {
        Self { children: vec![[None; 2]].into(), parents: vec![None].into() }
    }
}

impl Names {
    /// The empty string.
    pub fn root(&self) -> Name {
        Name::new(0)
    }

    pub fn child(&mut self, name: Name, bit: bool) -> Name {
        if let Some(child) = self.children[name][usize::from(bit)] {
            return child;
        }
        let child = self.children.push([None; 2]);
        self.parents.push(Some((name, bit)));
        self.children[name][usize::from(bit)] = Some(child);
        child
    }

    pub fn bits(&self, name: Name) -> Vec<bool> {
        let path = std::iter::successors(self.parents[name], |&(parent, _)| self.parents[parent]);
        let mut bits: Vec<bool> = path.map(|(_, bit)| bit).collect();
        bits.reverse();
        bits
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Colour {
    White,
    Green,
    /// The string now names something else than before the step, or was not in play before it.
    Red,
}

/// A binary tree in which every inner node has both children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    /// For each node in preorder, whether it is an inner node.
    inner: Vec<bool>,
}

/// A node of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeNode {
    pub name: Name,
    /// The indices of the leaves below it.
    pub leaves: std::ops::Range<usize>,
}

/// The outcome of [`Tree::step`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub tree: Tree,
    /// The colour of each node of the new tree, in preorder.
    pub colours: Vec<Colour>,
}

impl Tree {
    /// The tree whose only string is the empty one.
    pub fn single() -> Self {
        Self { inner: vec![false] }
    }

    /// The nodes in preorder.
    pub fn nodes(&self, names: &mut Names) -> Vec<TreeNode> {
        let sizes = self.sizes();
        let mut pending = vec![names.root()];
        let mut nodes = Vec::with_capacity(sizes.len());
        let mut first = 0;
        for (&inner, size) in self.inner.iter().zip(sizes) {
            let Some(name) = pending.pop() else { break };
            nodes.push(TreeNode { name, leaves: first..first + size.div_ceil(2) });
            if inner {
                pending.extend([names.child(name, true), names.child(name, false)]);
            } else {
                first += 1;
            }
        }
        nodes
    }

    /// Append and Compress. `grown` lists, in increasing order and without repetition, each old leaf
    /// with a bit that some state appends to it. Its i-th entry becomes the i-th leaf of the new tree.
    /// It must not be empty.
    ///
    /// This is the construction for Büchi automata. For a treetop, whose minimal leaf may be missing,
    /// always list leaf 0 with bit 0: then no string 0…0 is a witness for a green mark.
    pub fn step(&self, grown: &[(Leaf, bool)]) -> Step {
        let sizes = self.sizes();
        // How many entries of `grown` come from leaves before the given one.
        let before = |leaf: usize| grown.partition_point(|&(old, _)| old.index() < leaf);
        let mut step = Step { tree: Tree { inner: Vec::new() }, colours: Vec::new() };
        let mut emit = |inner, colour| {
            step.tree.inner.push(inner);
            step.colours.push(colour);
        };
        // Each entry is a surviving old node, its first leaf, and whether it keeps its string.
        let mut pending = vec![(0, 0, true)];
        while let Some((mut node, mut first, stays)) = pending.pop() {
            // A node is green if the leftmost branch below it has died.
            let green = grown.get(before(first)) != Some(&(Leaf::new(first), false));
            let colour = match (stays, green) {
                (false, _) => Colour::Red,
                (true, true) => Colour::Green,
                (true, false) => Colour::White,
            };
            let top = node;
            // Compress: identify the node with its only surviving child, as long as it has just one.
            loop {
                if !self.inner[node] {
                    let splits = before(first + 1) - before(first) == 2;
                    emit(splits, colour);
                    if splits {
                        emit(false, Colour::Red);
                        emit(false, Colour::Red);
                    }
                    break;
                }
                let (left, right) = (node + 1, node + 1 + sizes[node + 1]);
                let (middle, end) =
                    (first + sizes[left].div_ceil(2), first + sizes[node].div_ceil(2));
                if before(middle) == before(end) {
                    node = left;
                } else if before(first) == before(middle) {
                    (node, first) = (right, middle);
                } else {
                    emit(true, colour);
                    let stays = stays && node == top;
                    pending.extend([(right, middle, stays), (left, first, stays)]);
                    break;
                }
            }
        }
        step
    }

    /// For each node in preorder, the number of nodes in its subtree.
    fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![1; self.inner.len()];
        for node in (0..sizes.len()).rev().filter(|&node| self.inner[node]) {
            let left = sizes[node + 1];
            sizes[node] += left + sizes[node + 1 + left];
        }
        sizes
    }
}

#[cfg(test)]
mod tests;
