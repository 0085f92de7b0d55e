//! What an assignment says: a structure, and why each formula should hold in it.
//!
//! That is a strategy in the evaluation game. It wins unless it allows a cycle whose least priority
//! is even.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use varisat::Lit;

use super::encoding::{ClaimId, Encoding, Support};
use crate::certificate::Model;
use crate::certificate::model::{State, StateId};
use crate::engine::halt::{Halt, ensure};
use crate::engine::sat::Assignment;
use crate::formula::{Node, Priority};
use crate::id::{Id, IdVec, Interner};
use crate::limits::Budget;

pub struct Candidate<'e> {
    encoding: &'e Encoding<'e>,
    assignment: &'e Assignment,
    /// The claims on which the goal rests.
    reached: Vec<ClaimId>,
}

impl<'e> Candidate<'e> {
    pub fn new(encoding: &'e Encoding<'e>, assignment: &'e Assignment) -> Result<Self, Halt> {
        let root = ClaimId::new(0);
        let mut this = Self { encoding, assignment, reached: Vec::new() };
        let mut is_reached = IdVec::filled(encoding.claims.len(), false);
        let (mut pending, mut reached) = (vec![root], Vec::new());
        while let Some(claim) = pending.pop() {
            if !std::mem::replace(&mut is_reached[claim], true) {
                let holds = assignment.is_true(encoding.claims[claim].holds);
                ensure(holds, "a small model rests on a false formula")?;
                reached.push(claim);
                pending.extend(this.reasons(claim).map(|support| support.claim));
            }
        }
        encoding.goal.tally.spend(reached.len());
        this.reached = reached;
        Ok(this)
    }

    fn node(&self, claim: ClaimId) -> Node {
        self.encoding.goal.node(self.encoding.claims[claim].formula)
    }

    fn priority(&self, claim: ClaimId) -> Option<Priority> {
        self.node(claim).priority()
    }

    /// The supports that a claim rests on: one for a disjunction or a diamond, else all.
    fn reasons(&self, claim: ClaimId) -> impl Iterator<Item = Support> {
        let supports = self.encoding.supports(claim).iter().copied();
        let used = supports.filter(|support| self.assignment.is_true(support.used));
        used.take(if self.encoding.chooses(claim) { 1 } else { usize::MAX })
    }

    /// Clauses that forbid cycles which Prover wins, at least one if there is any such cycle.
    pub fn losing_cycles(&self, budget: &Budget) -> Result<Vec<Vec<Lit>>, Halt> {
        let Encoding { goal, claims, .. } = self.encoding;
        let in_a_zone =
            |&claim: &ClaimId| goal.zones.around(claims[claim].formula).next().is_some();
        let mut pending = vec![self.reached.iter().copied().filter(in_a_zone).collect::<Vec<_>>()];
        let mut clauses = Vec::new();
        while let Some(within) = pending.pop() {
            budget.check()?;
            for mut part in self.cyclic_parts(&within) {
                let least = part.iter().filter_map(|&claim| self.priority(claim)).min();
                let dominates = |&claim: &ClaimId| self.priority(claim) == least;
                match part.iter().copied().find(dominates) {
                    Some(start) if least.is_some_and(|least| least % 2 == 0) => {
                        clauses.push(self.cycle_through(start, &part)?);
                    }
                    _ => {
                        part.retain(|claim| !dominates(claim));
                        pending.push(part);
                    }
                }
            }
        }
        Ok(clauses)
    }

    /// The strongly connected parts of the strategy on these claims that hold a cycle, each sorted.
    fn cyclic_parts(&self, within: &[ClaimId]) -> Vec<Vec<ClaimId>> {
        let mut graph = DiGraph::<ClaimId, ()>::with_capacity(within.len(), within.len());
        let vertices: FxHashMap<_, _> =
            within.iter().map(|&claim| (claim, graph.add_node(claim))).collect();
        for (from, &claim) in within.iter().enumerate() {
            for &to in self.reasons(claim).filter_map(|support| vertices.get(&support.claim)) {
                graph.add_edge(NodeIndex::new(from), to, ());
            }
        }
        self.encoding.goal.tally.spend(2 * (graph.node_count() + graph.edge_count()));
        let mut parts = kosaraju_scc(&graph);
        parts.retain(|part| part.len() > 1 || graph.contains_edge(part[0], part[0]));
        let sorted = |part: Vec<NodeIndex>| {
            let mut claims: Vec<_> = part.into_iter().map(|vertex| graph[vertex]).collect();
            claims.sort_unstable();
            claims
        };
        parts.into_iter().map(sorted).collect()
    }

    /// The clause that forbids a shortest cycle through a claim of a strongly connected part.
    fn cycle_through(&self, start: ClaimId, part: &[ClaimId]) -> Result<Vec<Lit>, Halt> {
        let mut came_by = FxHashMap::default();
        let mut pending = VecDeque::from([start]);
        while let Some(from) = pending.pop_front()
            && !came_by.contains_key(&start)
        {
            for Support { claim, used } in self.reasons(from) {
                if part.binary_search(&claim).is_ok() && !came_by.contains_key(&claim) {
                    came_by.insert(claim, (from, used));
                    pending.push_back(claim);
                }
            }
        }
        let (mut cycle, mut at) = (Vec::new(), start);
        while let Some((from, used)) = came_by.remove(&at) {
            cycle.push(Support { claim: at, used });
            if from == start {
                return Ok(self.encoding.against(&cycle));
            }
            at = from;
        }
        Err(Halt::fault("a strongly connected part has no cycle"))
    }

    /// The structure, with only the atoms and the transitions that the strategy needs.
    pub fn model(&self) -> Model {
        let Encoding { goal, claims, transitions, size, .. } = self.encoding;
        let mut states = IdVec::filled(*size, State::default());
        for &claim in &self.reached {
            let from = claims[claim].state;
            match self.node(claim) {
                Node::Literal { atom, positive: true } => states[from].atoms.push(atom),
                Node::Diamond(set, _) => {
                    for to in self.reasons(claim).map(|support| claims[support.claim].state) {
                        let is_there = |&&action: &&_| {
                            let transition = transitions.get(&(from, action, to));
                            transition.is_some_and(|&there| self.assignment.is_true(there))
                        };
                        let action = goal.witnesses[set].iter().find(is_there);
                        states[from].transitions.extend(action.map(|&action| (action, to)));
                    }
                }
                _ => {}
            }
        }
        let mut numbers = Interner::<StateId, StateId>::default();
        let (initial, mut reachable) = (numbers.intern(StateId::new(0)), IdVec::default());
        while reachable.len() < numbers.len() {
            let mut state = std::mem::take(&mut states[numbers[StateId::new(reachable.len())]]);
            state.atoms.sort_unstable();
            state.atoms.dedup();
            state.transitions.sort_unstable();
            state.transitions.dedup();
            state.transitions.iter_mut().for_each(|(_, to)| *to = numbers.intern(*to));
            reachable.push(state);
        }
        goal.model(reachable, initial)
    }
}
