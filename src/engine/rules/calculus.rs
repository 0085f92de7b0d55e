//! The rules of BT, as in the paper's figure, and the pairs that a step preserves and advances.
//!
//! The closure is that of the goal, so each formula stands for its negation in the paper: a
//! conjunction here takes R∨, a diamond R□, and a μ takes Rν.

use rustc_hash::FxHashMap;

use crate::certificate::proof::{AnnotationId, Bits, Rule};
use crate::formula::{Action, Closure, Node, NodeId, Priority};
use crate::id::{IdVec, Interner};

/// A set of annotated formulas, in increasing order.
pub(crate) type Sequent = Vec<(NodeId, AnnotationId)>;

/// Applies rules to sequents over one closure.
pub(crate) struct Calculus<'a> {
    closure: &'a Closure,
    complements: FxHashMap<NodeId, NodeId>,
    /// The number of strings in an annotation. String i is at position k = 2i.
    width: usize,
    annotations: Interner<AnnotationId, Vec<Bits>>,
}

impl<'a> Calculus<'a> {
    pub fn new(closure: &'a Closure) -> Self {
        let even = closure.nodes.values().filter_map(|node| node.priority()).filter(|k| k % 2 == 0);
        Self {
            closure,
            complements: complements(closure),
            width: even.max().map_or(0, |m| m as usize / 2 + 1),
            annotations: Interner::default(),
        }
    }

    /// The annotations made so far.
    pub fn annotations(&self) -> IdVec<AnnotationId, Vec<Bits>> {
        self.annotations.to_vec()
    }

    /// How many strings the annotations made so far hold.
    pub fn strings_made(&self) -> usize {
        self.annotations.len() * self.width
    }

    /// The formulas, each with empty strings.
    pub fn start(&mut self, formulas: &[NodeId]) -> Sequent {
        let empty = self.annotations.intern(vec![Bits::new(); self.width]);
        set(formulas.iter().map(|&formula| (formula, empty)))
    }

    /// Ax1 or Ax2, if one applies.
    pub fn axiom(&self, sequent: &Sequent) -> Option<Rule> {
        sequent.iter().find_map(|&(formula, _)| match self.closure.nodes[formula] {
            Node::False => Some(Rule::Ax2),
            Node::Literal { positive: false, .. } => {
                annotation(sequent, *self.complements.get(&formula)?).map(|_| Rule::Ax1(formula))
            }
            _ => None,
        })
    }

    /// Resolve or else Compress, with its premise. These come before all other rules.
    pub fn tidy(&mut self, sequent: &Sequent) -> Option<(Rule, Sequent)> {
        self.resolve(sequent).or_else(|| self.compress(sequent))
    }

    /// Does neither of them apply?
    pub fn is_tidy(&self, sequent: &Sequent) -> bool {
        self.resolve(sequent).is_none() && self.compressible(sequent).is_none()
    }

    fn resolve(&self, sequent: &Sequent) -> Option<(Rule, Sequent)> {
        let copies = sequent.chunk_by(|a, b| a.0 == b.0).find(|copies| copies.len() > 1)?;
        let least = copies.iter().min_by_key(|copy| &self.annotations[copy.1])?;
        let premise = sequent.iter().filter(|&other| other != least).copied().collect();
        Some((Rule::Resolve(least.0), premise))
    }

    /// The index of a string, with the prefix and the bit for Compress there.
    fn compressible(&self, sequent: &Sequent) -> Option<(usize, (Bits, bool))> {
        let used = annotations_of(sequent);
        (0..self.width).find_map(|i| Some((i, only_child(&self.strings(&used, i))?)))
    }

    fn compress(&mut self, sequent: &Sequent) -> Option<(Rule, Sequent)> {
        let (i, (string, bit)) = self.compressible(sequent)?;
        let premise = self.rewrite(sequent, |sigma| {
            if sigma[i].starts_with(&string) {
                sigma[i].remove(string.len());
            }
        });
        Some((Rule::Compress { priority: 2 * i as Priority, string, bit }, premise))
    }

    /// R∨, R∧, Rμ or Rν, with its premises, if the sequent has such a principal formula.
    pub fn expand(&mut self, sequent: &Sequent, principal: NodeId) -> Option<(Rule, Vec<Sequent>)> {
        let sigma = annotation(sequent, principal)?;
        let mut rest = sequent.clone();
        rest.retain(|&(formula, _)| formula != principal);
        let with = |rest: &[_], new: &[_]| set(rest.iter().chain(new).copied());
        Some(match self.closure.nodes[principal] {
            Node::And(a, b) => (Rule::Or(principal), vec![with(&rest, &[(a, sigma), (b, sigma)])]),
            Node::Or(a, b) => {
                (Rule::And(principal), vec![with(&rest, &[(a, sigma)]), with(&rest, &[(b, sigma)])])
            }
            Node::Fix { priority: k, body, .. } => {
                let i = k as usize / 2;
                let mut sigma = self.annotations[sigma].clone();
                let used = annotations_of(sequent);
                for (j, string) in sigma.iter_mut().enumerate().skip(i + 1) {
                    *string = min_leaf(&self.strings(&used, j));
                }
                let rule = if k % 2 == 0 {
                    sigma[i].push(true);
                    rest = self.rewrite(&rest, |tau| tau[i].push(false));
                    Rule::Nu(principal)
                } else {
                    Rule::Mu(principal)
                };
                (rule, vec![with(&rest, &[(body, self.annotations.intern(sigma))])])
            }
            _ => return None,
        })
    }

    /// A premise of R□: the bodies of the given modal formulas, if the sequent has them all.
    pub fn modal(&self, sequent: &Sequent, diamond: NodeId, boxes: &[NodeId]) -> Option<Sequent> {
        let body = |&formula: &NodeId| {
            Some((self.closure.nodes[formula].operands().next()?, annotation(sequent, formula)?))
        };
        boxes.iter().chain([&diamond]).map(body).collect::<Option<Sequent>>().map(set)
    }

    /// The pairs (k, s) that are preserved at a node with these annotations and this rule, and whether
    /// they progress there. Strings 0…0 are left out, as they never progress.
    pub fn pairs(&self, used: &[AnnotationId], rule: Option<&Rule>) -> Vec<(Priority, Bits, bool)> {
        let mut pairs = Vec::new();
        for (i, k) in (0..self.width).zip((0..).step_by(2)) {
            let compressed = match rule {
                Some(Rule::Compress { priority, string, bit }) if *priority == k => {
                    Some((string, *bit))
                }
                _ => None,
            };
            let strings = self.strings(used, i).into_iter();
            let mut occurring: Vec<_> =
                strings.flat_map(|t| (0..=t.len()).map(|length| &t[..length])).collect();
            occurring.sort_unstable();
            occurring.dedup();
            for s in occurring.into_iter().filter(|s| !all_zero(s)) {
                if !compressed.is_some_and(|(t, _)| s.len() > t.len() && s.starts_with(t)) {
                    let progresses = compressed
                        .is_some_and(|(t, bit)| bit && t.strip_prefix(s).is_some_and(all_zero));
                    pairs.push((k, s.to_vec(), progresses));
                }
            }
        }
        pairs
    }

    /// The i-th strings of some annotations, in increasing order. None is a prefix of another.
    fn strings(&self, used: &[AnnotationId], i: usize) -> Vec<&[bool]> {
        set(used.iter().map(|&sigma| &self.annotations[sigma][i][..]))
    }

    /// Changes every annotation of a sequent.
    fn rewrite(&mut self, sequent: &Sequent, change: impl Fn(&mut Vec<Bits>)) -> Sequent {
        let mut changed = FxHashMap::default();
        set(sequent.iter().map(|&(formula, sigma)| {
            let new = changed.entry(sigma).or_insert_with(|| {
                let mut strings = self.annotations[sigma].clone();
                change(&mut strings);
                self.annotations.intern(strings)
            });
            (formula, *new)
        }))
    }
}

/// The actions of a diamond, grouped by the boxes of the sequent that have them: one class for each
/// premise of R□.
pub(super) fn action_classes(
    closure: &Closure,
    sequent: &Sequent,
    diamond: NodeId,
) -> Vec<(Vec<Action>, Vec<NodeId>)> {
    let Node::Diamond(actions, _) = closure.nodes[diamond] else { return Vec::new() };
    let mut classes: Vec<(Vec<Action>, Vec<NodeId>)> = Vec::new();
    for action in closure.members(actions) {
        let formulas = sequent.iter().map(|&(formula, _)| formula);
        let boxes = formulas.filter(|&formula| is_box_with(closure, formula, action)).collect();
        match classes.iter_mut().find(|class| class.1 == boxes) {
            Some(class) => class.0.push(action),
            None => classes.push((vec![action], boxes)),
        }
    }
    classes
}

pub(super) fn is_box_with(closure: &Closure, formula: NodeId, action: Action) -> bool {
    matches!(closure.nodes[formula], Node::Box(set, _) if closure.action_sets[set].contains(action))
}

/// Can R∨, R∧, Rμ or Rν take this as its principal formula?
pub(super) fn is_expandable(node: Node) -> bool {
    matches!(node, Node::And(..) | Node::Or(..) | Node::Fix { .. })
}

/// The negation of each literal whose negation is in the closure.
pub(super) fn complements(closure: &Closure) -> FxHashMap<NodeId, NodeId> {
    let literals = || {
        closure.nodes.iter().filter_map(|(id, node)| match *node {
            Node::Literal { atom, positive } => Some(((atom, positive), id)),
            _ => None,
        })
    };
    let ids: FxHashMap<_, _> = literals().collect();
    literals().filter_map(|((atom, sign), id)| Some((id, *ids.get(&(atom, !sign))?))).collect()
}

/// The annotations that occur in a sequent.
pub(super) fn annotations_of(sequent: &Sequent) -> Vec<AnnotationId> {
    set(sequent.iter().map(|&(_, sigma)| sigma))
}

fn annotation(sequent: &Sequent, formula: NodeId) -> Option<AnnotationId> {
    sequent.binary_search_by_key(&formula, |entry| entry.0).ok().map(|place| sequent[place].1)
}

/// In increasing order, without repetition.
pub(super) fn set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items.dedup();
    items
}

fn all_zero(string: &[bool]) -> bool {
    !string.contains(&true)
}

/// minL of the tree of a treetop. If the leaf 0…0 is missing, it is the sibling of the first prefix
/// 0…01 of the least string: for {10, 11} it is 0.
fn min_leaf(treetop: &[&[bool]]) -> Bits {
    let least = treetop.first().copied().unwrap_or_default();
    vec![false; least.iter().position(|&bit| bit).map_or(least.len(), |place| place + 1)]
}

/// A string s and a bit b to which Compress applies: sb occurs and its sibling does not, and sb is
/// not 0…01.
fn only_child(strings: &[&[bool]]) -> Option<(Bits, bool)> {
    let mut pending = vec![(strings, 0)];
    while let Some((below, depth)) = pending.pop() {
        let Some(first) = below.first().filter(|first| first.len() > depth) else { continue };
        let s = &first[..depth];
        let (zeros, ones) = below.split_at(below.partition_point(|string| !string[depth]));
        if ones.is_empty() || (zeros.is_empty() && !all_zero(s)) {
            return Some((s.to_vec(), zeros.is_empty()));
        }
        pending.extend([(ones, depth + 1), (zeros, depth + 1)]);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const O: bool = false;
    const I: bool = true;

    #[test]
    fn the_minimal_leaf_of_a_treetop_may_be_missing() {
        assert_eq!(min_leaf(&[&[]]), [O; 0]);
        assert_eq!(min_leaf(&[&[O, O], &[O, I], &[I]]), [O, O]);
        assert_eq!(min_leaf(&[&[O, I], &[I]]), [O, O]);
        assert_eq!(min_leaf(&[&[I, O], &[I, I]]), [O]);
    }

    #[test]
    fn compress_spares_the_leftmost_branch() {
        assert_eq!(only_child(&[&[O, I], &[I]]), None);
        assert_eq!(only_child(&[&[O, O], &[I]]), Some((vec![O], O)));
        assert_eq!(only_child(&[&[O], &[I, I]]), Some((vec![I], I)));
        assert_eq!(only_child(&[&[O, I]]), Some((vec![], O)));
    }
}
