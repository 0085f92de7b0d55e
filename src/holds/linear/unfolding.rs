//! The ways in which formulas can be true at one position of a word, and what each leaves for the next.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::model::StateId;
use crate::formula::{AtomId, Closure, Node, NodeId, Priority};
use crate::holds::structure::Structure;
use crate::id::IdVec;
use crate::limits::{Budget, Limit};

/// What a formula can see of one position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Letter {
    /// The atoms that are true, in increasing order.
    atoms: Vec<AtomId>,
    is_last: bool,
}

impl Letter {
    pub fn at(structure: &Structure, state: StateId) -> Self {
        Self { atoms: structure.truths(state).to_vec(), is_last: structure.is_deadlock(state) }
    }

    pub fn with(mut self, event: AtomId) -> Self {
        self.atoms.insert(self.atoms.partition_point(|&atom| atom < event), event);
        self
    }
}

/// Where the value of an atom comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Letter,
    /// It says that a finite word goes on.
    More,
    /// It is hidden, and may have either value.
    Choice,
}

/// One way to make some formulas true: a choice of disjuncts, as far as it has got.
#[derive(Clone, Default)]
pub(super) struct Unfolding {
    /// Each formula that must be true here, with its chosen operand if it is a disjunction.
    needed: FxHashMap<NodeId, Option<NodeId>>,
    hidden: FxHashMap<AtomId, bool>,
    pending: Vec<NodeId>,
    /// Disjunctions wait until nothing else is left, so that a contradiction is found only once.
    undecided: Vec<NodeId>,
}

/// Unfolds formulas at one position.
pub(super) struct Unfolder<'a> {
    closure: &'a Closure,
    /// The formulas whose truth does not depend on any choice or later position.
    truths: FxHashMap<NodeId, bool>,
    /// The unfoldings that are not finished.
    stack: Vec<Unfolding>,
}

impl<'a> Unfolder<'a> {
    pub fn new(
        closure: &'a Closure,
        sources: &IdVec<AtomId, Source>,
        formulas: &[NodeId],
        letter: &Letter,
    ) -> Self {
        let literals = |ids: &[NodeId]| -> FxHashSet<_> {
            let literal = |&id: &NodeId| match closure.nodes[id] {
                Node::Literal { atom, positive } => Some((atom, positive)),
                _ => None,
            };
            ids.iter().filter_map(literal).collect()
        };
        let here = parts(closure, formulas, |_| true);
        let certain = parts(closure, formulas, |node| !matches!(node, Node::Or(..)));
        let (possible, certain) = (literals(&here), literals(&certain));
        let value = |atom: AtomId| match sources[atom] {
            Source::Letter => Some(letter.atoms.binary_search(&atom).is_ok()),
            Source::More => Some(!letter.is_last),
            Source::Choice => [true, false].into_iter().find(|&value| {
                certain.contains(&(atom, value)) || !possible.contains(&(atom, !value))
            }),
        };
        let mut truths = FxHashMap::default();
        for id in here {
            let of = |operand| truths.get(&operand).copied();
            let junction = |a, b, deciding| match (of(a), of(b)) {
                (Some(a), Some(b)) if a == b => Some(a),
                (a, b) => (a == Some(deciding) || b == Some(deciding)).then_some(deciding),
            };
            let truth = match closure.nodes[id] {
                Node::True => Some(true),
                Node::False => Some(false),
                Node::Literal { atom, positive } => value(atom).map(|value| value == positive),
                Node::And(a, b) => junction(a, b, false),
                Node::Or(a, b) => junction(a, b, true),
                Node::Fix { body, .. } => of(body),
                Node::Box(..) | Node::Diamond(..) => None,
            };
            truths.extend(truth.map(|truth| (id, truth)));
        }
        let first = Unfolding { pending: formulas.to_vec(), ..Unfolding::default() };
        Self { closure, truths, stack: vec![first] }
    }

    /// Another unfolding that has no contradiction.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<Unfolding>, Limit> {
        while let Some(mut unfolding) = self.stack.pop() {
            budget.check()?;
            if self.finish(&mut unfolding) {
                return Ok(Some(unfolding));
            }
        }
        Ok(None)
    }

    /// Takes the first operand at each real choice, and leaves the other on the stack.
    fn finish(&mut self, unfolding: &mut Unfolding) -> bool {
        while self.follow_conjunctions(unfolding) {
            let Some(id) = unfolding.undecided.pop() else { return true };
            let Node::Or(first, second) = self.closure.nodes[id] else { continue };
            let mut other = unfolding.clone();
            other.choose(id, second);
            self.stack.push(other);
            unfolding.choose(id, first);
        }
        false
    }

    /// Does all that needs no choice. Gives `false` at a contradiction.
    fn follow_conjunctions(&self, unfolding: &mut Unfolding) -> bool {
        while let Some(id) = unfolding.pending.pop() {
            match self.truths.get(&id) {
                Some(false) => return false,
                None if !unfolding.needed.contains_key(&id) => unfolding.needed.insert(id, None),
                _ => continue,
            };
            let is_false = |operand| self.truths.get(&operand) == Some(&false);
            match self.closure.nodes[id] {
                Node::Literal { atom, positive } => {
                    if unfolding.hidden.insert(atom, positive) == Some(!positive) {
                        return false;
                    }
                }
                Node::Or(a, b) if is_false(a) => unfolding.choose(id, b),
                Node::Or(a, b) if is_false(b) => unfolding.choose(id, a),
                Node::Or(..) => unfolding.undecided.push(id),
                node if node.is_modal() => {}
                node => unfolding.pending.extend(node.operands()),
            }
        }
        true
    }
}

/// The parts of some formulas at the same position, below those that `open`, in increasing order.
fn parts(closure: &Closure, formulas: &[NodeId], open: impl Fn(Node) -> bool) -> Vec<NodeId> {
    let (mut seen, mut pending) = (FxHashSet::default(), formulas.to_vec());
    while let Some(id) = pending.pop() {
        let node = closure.nodes[id];
        if seen.insert(id) && !node.is_modal() && open(node) {
            pending.extend(node.operands());
        }
    }
    let mut parts = Vec::from_iter(seen);
    parts.sort_unstable();
    parts
}

impl Unfolding {
    fn choose(&mut self, disjunction: NodeId, operand: NodeId) {
        self.needed.insert(disjunction, Some(operand));
        self.pending.push(operand);
    }

    /// The formulas that must be true at the next position, in increasing order.
    pub fn next_formulas(&self, closure: &Closure) -> Vec<NodeId> {
        let modalities =
            self.needed.keys().map(|&id| closure.nodes[id]).filter(|node| node.is_modal());
        let mut formulas = Vec::from_iter(modalities.flat_map(Node::operands));
        formulas.sort_unstable();
        formulas.dedup();
        formulas
    }

    /// The traces from a formula through those that are `inside`, on which no priority is below
    /// `floor`. Each is given by its last formula, and whether it has passed `floor` before that.
    pub fn traces(
        &self,
        closure: &Closure,
        first: NodeId,
        floor: Priority,
        inside: impl Fn(NodeId) -> bool,
    ) -> FxHashSet<(NodeId, bool)> {
        let (mut ends, mut pending) = (FxHashSet::default(), vec![(first, false)]);
        while let Some(end @ (id, has_passed)) = pending.pop() {
            let node = closure.nodes[id];
            let Some(&chosen) = self.needed.get(&id).filter(|_| inside(id)) else { continue };
            if node.priority().is_none_or(|own| own >= floor)
                && ends.insert(end)
                && !node.is_modal()
            {
                let operands =
                    node.operands().filter(|&to| chosen.is_none_or(|chosen| to == chosen));
                pending
                    .extend(operands.map(|to| (to, has_passed || node.priority() == Some(floor))));
            }
        }
        ends
    }
}
