//! The tableau of a conjunction of path formulas: a generalized Büchi automaton.
//!
//! A state is the set of formulas that the rest of the path owes. Its transitions are kept as a graph
//! of choices, in which equal remainders are shared, since a list of them is often exponential.
//! A run accepts if it postpones no until for ever.

use rustc_hash::FxHashMap;

use super::allowance::{Allowance, Spent};
use super::path::{Conjunction, Path, PathId, Paths};
use crate::formula::TermId;
use crate::id::{IdVec, id};
use crate::limits::deeper;

id! {
    /// A [`Node`].
    NodeId
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// Nothing more is owed, or what is owed is contradictory.
    Decided(bool),
    /// A state, and its choices.
    State(NodeId),
    /// This state formula must hold.
    Test(TermId, NodeId),
    Either(NodeId, NodeId),
    Promise {
        until: PathId,
        kept: NodeId,
        postponed: NodeId,
    },
    /// One step along the path, to a state.
    Step(NodeId),
}

impl Node {
    pub fn successors(self) -> impl Iterator<Item = NodeId> {
        let successors = match self {
            Self::Decided(_) => [None, None],
            Self::State(a) | Self::Test(_, a) | Self::Step(a) => [Some(a), None],
            Self::Either(a, b) | Self::Promise { kept: a, postponed: b, .. } => [Some(a), Some(b)],
        };
        successors.into_iter().flatten()
    }
}

pub(super) struct Automaton {
    pub nodes: IdVec<NodeId, Node>,
    pub initial: NodeId,
}

/// A transition in the making.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Owed {
    /// Disjunctions, untils and releases. The greatest is taken first, so none is taken twice.
    now: Conjunction,
    next: Conjunction,
}

struct Tableau<'a> {
    paths: &'a Paths<'a>,
    allowance: &'a mut Allowance,
    nodes: IdVec<NodeId, Node>,
    states: FxHashMap<Conjunction, NodeId>,
    unexpanded: Vec<(NodeId, Conjunction)>,
    choices: FxHashMap<Owed, NodeId>,
}

impl Automaton {
    pub fn of(all: &[PathId], paths: &Paths, allowance: &mut Allowance) -> Result<Self, Spent> {
        let (nodes, states, unexpanded, choices) = Default::default();
        let mut tableau = Tableau { paths, allowance, nodes, states, unexpanded, choices };
        let mut first = Vec::new();
        all.iter().try_for_each(|&formula| tableau.defer(&mut first, formula))?;
        let initial = tableau.state(first);
        while let Some((state, formulas)) = tableau.unexpanded.pop() {
            tableau.nodes[state] = Node::State(tableau.owing(Owed::default(), formulas)?);
        }
        Ok(Self { nodes: tableau.nodes, initial })
    }
}

impl Tableau<'_> {
    fn state(&mut self, formulas: Conjunction) -> NodeId {
        *self.states.entry(formulas).or_insert_with_key(|formulas| {
            let state = self.nodes.push(Node::Decided(false));
            self.unexpanded.push((state, formulas.clone()));
            state
        })
    }

    /// The choices that remain if these formulas are owed too. Those without a choice are done first.
    fn owing(&mut self, mut owed: Owed, mut formulas: Vec<PathId>) -> Result<NodeId, Spent> {
        let mut tests = Vec::new();
        while let Some(formula) = formulas.pop() {
            self.allowance.step(owed.now.len())?;
            match self.paths[formula] {
                Path::State(s) => tests.push(s),
                Path::And(a, b) => formulas.extend([a, b]),
                Path::Next(a) => self.defer(&mut owed.next, a)?,
                _ => insert(&mut owed.now, formula),
            }
        }
        let rest = self.choices(owed)?;
        Ok(tests.into_iter().fold(rest, |rest, s| self.nodes.push(Node::Test(s, rest))))
    }

    fn choices(&mut self, owed: Owed) -> Result<NodeId, Spent> {
        self.allowance.step(owed.now.len() + owed.next.len())?;
        if let Some(&known) = self.choices.get(&owed) {
            return Ok(known);
        }
        let node = deeper(|| self.first_choice(owed.clone()))?;
        self.choices.insert(owed, node);
        Ok(node)
    }

    fn first_choice(&mut self, mut owed: Owed) -> Result<NodeId, Spent> {
        if self.paths.clash(&owed.now) || self.paths.clash(&owed.next) {
            return Ok(self.nodes.push(Node::Decided(false)));
        }
        let Some(formula) = owed.now.pop() else {
            let is_done = owed.next.is_empty();
            let last =
                if is_done { Node::Decided(true) } else { Node::Step(self.state(owed.next)) };
            return Ok(self.nodes.push(last));
        };
        let mut later = owed.clone();
        let node = match self.paths[formula] {
            Path::Or(a, b) => Node::Either(self.owing(owed, vec![a])?, self.owing(later, vec![b])?),
            Path::Until(a, b) => {
                self.defer(&mut later.next, formula)?;
                let (kept, postponed) = (self.owing(owed, vec![b])?, self.owing(later, vec![a])?);
                Node::Promise { until: formula, kept, postponed }
            }
            Path::Release(a, b) => {
                self.defer(&mut later.next, formula)?;
                let held = self.owing(later, vec![b])?;
                if self.paths.constant(a) == Some(false) {
                    return Ok(held);
                }
                Node::Either(self.owing(owed, vec![a, b])?, held)
            }
            _ => return self.owing(owed, vec![formula]),
        };
        Ok(self.nodes.push(node))
    }

    /// Adds a formula to a state. Beside `a R b` it leaves out `b`, which that brings at each step.
    fn defer(&mut self, state: &mut Conjunction, formula: PathId) -> Result<(), Spent> {
        let brought = |formula| match self.paths[formula] {
            Path::Release(_, b) => Some(b),
            _ => None,
        };
        self.allowance.step(state.len())?;
        if state.iter().all(|&other| brought(other) != Some(formula)) {
            state.retain(|&other| brought(formula) != Some(other));
            insert(state, formula);
        }
        Ok(())
    }
}

fn insert(set: &mut Conjunction, formula: PathId) {
    if let Err(place) = set.binary_search(&formula) {
        set.insert(place, formula);
    }
}
