//! The small conjuncts of the goal, indexed by their propositions.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::goal::{Goal, Height};
use crate::formula::{AtomId, Node, NodeId};
use crate::id::{IdVec, id};

id! {
    /// A [`Conjunct`].
    ConjunctId
}

pub struct Conjunct {
    pub formula: NodeId,
    /// The closure of the formula, sorted.
    pub nodes: Vec<NodeId>,
    pub atoms: Vec<AtomId>,
}

pub struct Conjuncts<'a> {
    goal: &'a Goal<'a>,
    /// Formulas that the goal implies, and that are yet to be split and read.
    unread: Vec<NodeId>,
    seen: FxHashSet<NodeId>,
    conjuncts: IdVec<ConjunctId, Conjunct>,
    /// Under `None` are those without a proposition, such as the one that forbids dead ends.
    occurrences: FxHashMap<Option<AtomId>, Vec<ConjunctId>>,
}

impl<'a> Conjuncts<'a> {
    pub fn new(goal: &'a Goal<'a>) -> Self {
        Self {
            goal,
            unread: vec![goal.closure.root],
            seen: FxHashSet::default(),
            conjuncts: IdVec::default(),
            occurrences: FxHashMap::default(),
        }
    }

    /// Adds one more conjunct to the index, if one is left.
    pub fn read_next(&mut self) -> Option<ConjunctId> {
        loop {
            let formula = self.unread.pop()?;
            self.goal.tally.spend(1);
            if !self.seen.insert(formula) {
                continue;
            } else if let Node::And(a, b) = self.goal.node(formula) {
                self.unread.extend([b, a]);
            } else {
                return Some(self.read(formula));
            }
        }
    }

    /// A conjunct that is too large for a lemma is kept without its closure, and is never found.
    fn read(&mut self, formula: NodeId) -> ConjunctId {
        let goal = self.goal;
        let (mut seen, mut nodes, mut done) = (FxHashSet::from_iter([formula]), vec![formula], 0);
        while let Some(&id) = nodes.get(done) {
            nodes.extend(goal.node(id).operands().filter(|&operand| seen.insert(operand)));
            done += 1;
            if nodes.len() as u64 > goal.tuning.transfer_size {
                nodes.clear();
            }
        }
        goal.tally.spend(seen.len());
        nodes.sort_unstable();
        let atom = |&id: &NodeId| match goal.node(id) {
            Node::Literal { atom, .. } => Some(atom),
            _ => None,
        };
        let mut atoms: Vec<_> = nodes.iter().filter_map(atom).collect();
        atoms.sort_unstable();
        atoms.dedup();
        let is_plain = atoms.is_empty() && !nodes.is_empty();
        let keys: Vec<_> =
            atoms.iter().copied().map(Some).chain(is_plain.then_some(None)).collect();
        let id = self.conjuncts.push(Conjunct { formula, nodes, atoms });
        keys.into_iter().for_each(|key| self.occurrences.entry(key).or_default().push(id));
        id
    }

    /// The propositions of a conjunct that are worth renaming. The game needs no help without fixpoints.
    pub fn movable_atoms(&self, id: ConjunctId) -> &[AtomId] {
        let Conjunct { formula, atoms, .. } = &self[id];
        if self.goal.heights[*formula] == Height::MAX { atoms } else { &[] }
    }

    fn mentioning(&self, atom: Option<AtomId>) -> impl Iterator<Item = ConjunctId> {
        let all = self.occurrences.get(&atom).into_iter().flatten().copied();
        all.inspect(|&id| self.goal.tally.spend(1 + self[id].atoms.len()))
    }

    /// The propositions that a conjunct links to `atom`, with the help of `known` ones only.
    pub fn neighbours(&self, atom: AtomId, known: &[AtomId]) -> Vec<AtomId> {
        let only_new = |id: ConjunctId| {
            let mut new = self[id].atoms.iter().filter(|atom| !known.contains(atom));
            new.next().copied().filter(|_| new.next().is_none())
        };
        let mut neighbours: Vec<_> = self.mentioning(Some(atom)).filter_map(only_new).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// The conjuncts that have no other propositions, unless they are too large for a lemma.
    pub fn within(&self, atoms: &[AtomId]) -> Option<Vec<ConjunctId>> {
        let keys = atoms.iter().copied().map(Some).chain([None]);
        let mut found: Vec<_> = keys.flat_map(|key| self.mentioning(key)).collect();
        found.retain(|&id| self[id].atoms.iter().all(|atom| atoms.contains(atom)));
        found.sort_unstable();
        found.dedup();
        let size: usize = found.iter().map(|&id| self[id].nodes.len()).sum();
        (size as u64 <= self.goal.tuning.transfer_size).then_some(found)
    }
}

impl std::ops::Index<ConjunctId> for Conjuncts<'_> {
    type Output = Conjunct;

    fn index(&self, id: ConjunctId) -> &Conjunct {
        &self.conjuncts[id]
    }
}
