//! An automaton for the words on which a formula is false.
//!
//! It guesses the disjuncts, and keeps the formulas that must be true next. A run is wrong if one of
//! its traces unfolds a least fixpoint for ever. For each priority of such fixpoints in each
//! component of the closure, a binary tree watches for that, as in [`crate::automata`].

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::unfolding::{Letter, Source, Unfolder, Unfolding};
use crate::automata::{Colour, Leaf, Name, Names, Tree};
use crate::formula::{AtomId, Closure, Formula, Frame, Node, NodeId, Priority, Term};
use crate::holds::runs::Fairness;
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::{Budget, Limit};

id! {
    /// An interned [`Macrostate`].
    MacrostateId
}
id! {
    /// An interned [`Letter`].
    LetterId
}
id! {
    /// An interned [`Mark`].
    MarkId
}
id! {
    /// A strongly connected component of the closure.
    ComponentId
}

/// The traces that stay in a component, with this even priority as their least.
type Watched = (ComponentId, Priority);

/// A state of the automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Macrostate {
    /// What must be true from here on, in increasing order.
    formulas: Vec<NodeId>,
    /// The tree for each kind of trace that those formulas can start, and the leaf of each formula.
    trees: BTreeMap<Watched, (Tree, BTreeMap<NodeId, Leaf>)>,
}

/// The strings that a step keeps, in increasing order, and those of them that turn green.
/// A run is wrong if some string is kept from some point on, and is green again and again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Mark {
    kept: Vec<(Watched, Name)>,
    green: Vec<(Watched, Name)>,
}

/// What a macrostate can become on a letter.
#[derive(Debug, Default)]
pub(super) struct Outcomes {
    pub successors: Vec<(MacrostateId, MarkId)>,
    /// The mark of a step after which every word is accepted, if there is one.
    pub fulfilment: Option<MarkId>,
}

#[derive(Debug)]
pub(super) struct Automaton {
    closure: Closure,
    sources: IdVec<AtomId, Source>,
    /// The formula that only defines the hidden atoms of past operators, and so never fails.
    definitions: Option<NodeId>,
    components: IdVec<NodeId, Option<ComponentId>>,
    even_priorities: IdVec<ComponentId, Vec<Priority>>,
    /// The least fixpoints that can be unfolded again at the same position.
    unguarded: Vec<(NodeId, Priority)>,
    names: Names,
    letters: Interner<LetterId, Letter>,
    macrostates: Interner<MacrostateId, Macrostate>,
    marks: Interner<MarkId, Mark>,
    outcomes: FxHashMap<(MacrostateId, LetterId), Outcomes>,
}

impl Automaton {
    pub fn for_negation_of(formula: &Formula) -> Self {
        let Formula { mut terms, root, frame } = formula.clone();
        // The values of declared variables are the system's affair.
        terms.constraints.variables.clear();
        let negation = terms.not(root);
        let constraint = terms.constraint(&[negation], frame);
        let root =
            constraint.map_or(negation, |constraint| terms.add(Term::And(negation, constraint)));
        let more = terms.constraints.more.and_then(|more| terms.atom(more));
        let source = |(atom, _)| match terms.is_hidden(atom) {
            true if more == Some(atom) => Source::More,
            true => Source::Choice,
            false => Source::Letter,
        };
        let sources = terms.atoms.iter().map(source).collect();
        let closure = Closure::of(&Formula { terms, root, frame });
        // The constraint is the last conjunct, and its own last conjunct speaks of all positions.
        let last = |&id: &NodeId| {
            if let Node::And(_, last) = closure.nodes[id] { Some(last) } else { None }
        };
        let definitions = std::iter::successors(Some(closure.root), last).last();
        let definitions = definitions.filter(|_| constraint.is_some() && frame == Frame::Linear);
        Self::new(closure, sources, definitions)
    }

    fn new(closure: Closure, sources: IdVec<AtomId, Source>, definitions: Option<NodeId>) -> Self {
        let least = |&id: &NodeId| Some((id, closure.nodes[id].priority().filter(|p| p % 2 == 0)?));
        let mut components = IdVec::filled(closure.nodes.len(), None);
        let mut even_priorities = IdVec::default();
        for part in closure.components() {
            let mut priorities = Vec::from_iter(part.iter().filter_map(least).map(|pair| pair.1));
            priorities.sort_unstable();
            priorities.dedup();
            let component = even_priorities.push(priorities);
            part.iter().for_each(|&id| components[id] = Some(component));
        }
        let unguarded = closure.unguarded_cycles().iter().flatten().filter_map(least).collect();
        let first = Macrostate { formulas: vec![closure.root], ..Macrostate::default() };
        Self {
            closure,
            sources,
            definitions,
            components,
            even_priorities,
            unguarded,
            names: Names::default(),
            letters: Interner::default(),
            macrostates: Interner::from_iter([first]),
            marks: Interner::default(),
            outcomes: FxHashMap::default(),
        }
    }

    pub fn initial(&self) -> MacrostateId {
        MacrostateId::new(0)
    }

    pub fn letter(&mut self, letter: Letter) -> LetterId {
        self.letters.intern(letter)
    }

    pub fn read(
        &mut self,
        from: MacrostateId,
        letter: LetterId,
        budget: &Budget,
    ) -> Result<&Outcomes, Limit> {
        if !self.outcomes.contains_key(&(from, letter)) {
            let outcomes = self.outcomes_of(from, letter, budget)?;
            self.outcomes.insert((from, letter), outcomes);
        }
        Ok(&self.outcomes[&(from, letter)])
    }

    fn outcomes_of(
        &mut self,
        from: MacrostateId,
        letter: LetterId,
        budget: &Budget,
    ) -> Result<Outcomes, Limit> {
        let (from, closure) = (self.macrostates[from].clone(), &self.closure);
        let mut unfolder =
            Unfolder::new(closure, &self.sources, &from.formulas, &self.letters[letter]);
        let mut outcomes = Outcomes::default();
        while let Some(unfolding) = unfolder.next(budget)? {
            let recurs = |&(id, priority): &(NodeId, Priority)| {
                unfolding.traces(closure, id, priority, |_| true).contains(&(id, true))
            };
            if self.unguarded.iter().any(recurs) {
                continue;
            }
            let formulas = unfolding.next_formulas(closure);
            let (trees, mut mark) = (BTreeMap::new(), Mark::default());
            let mut next = Macrostate { formulas, trees };
            for (watched, leaves) in self.grown(&from, &unfolding, &next.formulas) {
                let old = from.trees.get(&watched).map(|(tree, _)| tree);
                next.trees
                    .insert(watched, compress(old, watched, &leaves, &mut self.names, &mut mark));
            }
            mark.kept.sort_unstable();
            let mark = self.marks.intern(mark);
            if self.is_fulfilled(&next.formulas) {
                outcomes.fulfilment = Some(mark);
                break;
            }
            outcomes.successors.push((self.macrostates.intern(next), mark));
        }
        outcomes.successors.sort_unstable();
        outcomes.successors.dedup();
        Ok(outcomes)
    }

    /// For each tree, the old leaf of each next formula and the bit that it appends. A trace may also
    /// start at any formula, as if from the least leaf. Of several, the greatest counts.
    fn grown(
        &self,
        from: &Macrostate,
        unfolding: &Unfolding,
        formulas: &[NodeId],
    ) -> BTreeMap<Watched, BTreeMap<NodeId, (Leaf, bool)>> {
        let mut grown = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (id, component) in formulas.iter().filter_map(|&id| Some((id, self.components[id]?))) {
            for &priority in &self.even_priorities[component] {
                grown.entry((component, priority)).or_default().insert(id, (Leaf::new(0), true));
            }
        }
        for (watched @ &(component, priority), (_, leaves)) in &from.trees {
            let Some(grown) = grown.get_mut(watched) else { continue };
            let inside = |id| self.components[id] == Some(component);
            for (&id, &leaf) in leaves {
                for (end, has_passed) in unfolding.traces(&self.closure, id, priority, inside) {
                    if let Node::Box(_, next) = self.closure.nodes[end]
                        && let Some(best) = grown.get_mut(&next)
                    {
                        *best = (leaf, has_passed).max(*best);
                    }
                }
            }
        }
        grown
    }

    /// Whether nothing is left that depends on the word.
    fn is_fulfilled(&self, formulas: &[NodeId]) -> bool {
        let mut hidden = FxHashMap::default();
        formulas.iter().all(|&id| match self.closure.nodes[id] {
            Node::Literal { atom, positive } if self.sources[atom] == Source::Choice => {
                hidden.insert(atom, positive) != Some(!positive)
            }
            node => node == Node::True || Some(id) == self.definitions,
        })
    }
}

/// The tree after a step, with the leaf of each formula. Its colours go into `mark`.
fn compress(
    old: Option<&Tree>,
    watched: Watched,
    grown: &BTreeMap<NodeId, (Leaf, bool)>,
    names: &mut Names,
    mark: &mut Mark,
) -> (Tree, BTreeMap<NodeId, Leaf>) {
    let mut leaves = Vec::from_iter(grown.values().copied().chain([(Leaf::new(0), false)]));
    leaves.sort_unstable();
    leaves.dedup();
    let step = old.unwrap_or(&Tree::single()).step(&leaves);
    for (node, &colour) in step.tree.nodes(names).iter().zip(&step.colours) {
        mark.kept.extend((colour != Colour::Red).then_some((watched, node.name)));
        mark.green.extend((colour == Colour::Green).then_some((watched, node.name)));
    }
    let leaf = |own| Leaf::new(leaves.partition_point(|other| other < own));
    (step.tree, grown.iter().map(|(&id, own)| (id, leaf(own))).collect())
}

impl Fairness for Automaton {
    type Mark = MarkId;
    type Debt = (Watched, Name);

    fn debts(&self, mark: MarkId) -> impl Iterator<Item = Self::Debt> {
        self.marks[mark].green.iter().copied()
    }

    fn pays(&self, mark: MarkId, debt: Self::Debt) -> bool {
        self.marks[mark].kept.binary_search(&debt).is_err()
    }
}
