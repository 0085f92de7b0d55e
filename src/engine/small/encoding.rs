//! The clauses which say that a structure of some size is locally a model of the goal.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;
use varisat::Lit;

use super::circuit::{Circuit, Modality, truth};
use crate::certificate::model::StateId;
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::stats::{Counter, Work};
use crate::formula::{Action, ActionSetId, Node, NodeId};
use crate::id::{Id, IdVec, id};
use crate::limits::Budget;

id! {
    /// A [`Claim`].
    ClaimId
}

/// The structures among which a smallest model is sure to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A path whose last state may loop back. It suffices if a diamond asks only for a successor,
    /// and always by the same action, as in linear time.
    Lasso,
    Graph,
}

impl Shape {
    pub fn of(goal: &Goal) -> Self {
        let mut actions = BTreeSet::<Action>::new();
        for &node in goal.closure.nodes.values() {
            if let Node::Diamond(set, body) = node {
                actions.extend(&goal.witnesses[set]);
                if actions.len() > 1 || !goal.is_trivial(body) {
                    return Self::Graph;
                }
            }
        }
        Self::Lasso
    }

    /// The size to try after this one. The clauses of a lasso grow only linearly with it.
    pub fn next_size(self, size: usize) -> usize {
        size + 1 + if self == Self::Lasso { size / 3 } else { 0 }
    }

    /// The states that a transition from this one may lead to.
    fn targets(self, from: StateId, size: usize) -> impl Iterator<Item = StateId> + use<> {
        let next = from.index() + 1;
        if self == Self::Lasso && next < size { next..next + 1 } else { 0..size }.map(StateId::new)
    }
}

/// That a formula holds in a state.
pub struct Claim {
    pub state: StateId,
    pub formula: NodeId,
    pub holds: Lit,
    supports: Range<u32>,
}

/// A claim on which another may rest: an operand, or the body of a modality in a successor.
#[derive(Clone, Copy)]
pub struct Support {
    pub claim: ClaimId,
    /// It does rest on it: the operand is picked, or the transition is there.
    pub used: Lit,
}

pub struct Encoding<'a> {
    pub goal: &'a Goal<'a>,
    pub circuit: Circuit<'a>,
    pub size: usize,
    shape: Shape,
    /// The first is that the goal holds in the first state.
    pub claims: IdVec<ClaimId, Claim>,
    supports: Vec<Support>,
    known: IdVec<StateId, IdVec<NodeId, Option<ClaimId>>>,
    /// Atoms by state.
    atoms: Vec<Option<Lit>>,
    pub transitions: FxHashMap<(StateId, Action, StateId), Lit>,
    /// That there is a transition by some action of a set.
    by_sets: FxHashMap<(StateId, ActionSetId, Modality, StateId), Lit>,
}

impl<'a> Encoding<'a> {
    /// The clauses for at most `size` states, unless the work reaches `end` first.
    pub fn new(
        goal: &'a Goal<'a>,
        budget: &Budget,
        shape: Shape,
        size: usize,
        end: Work,
    ) -> Result<Option<Self>, Halt> {
        let closure = goal.closure;
        let table = size.saturating_mul(closure.nodes.len());
        if goal.tally.work().saturating_add(table as Work) > end {
            return Ok(None);
        }
        goal.tally.spend(table);
        let mut this = Self {
            goal,
            circuit: Circuit::new(goal, budget)?,
            size,
            shape,
            claims: IdVec::default(),
            supports: Vec::new(),
            known: IdVec::filled(size, IdVec::filled(closure.nodes.len(), None)),
            atoms: vec![None; size * closure.atoms.len()],
            transitions: FxHashMap::default(),
            by_sets: FxHashMap::default(),
        };
        let root = this.claim(StateId::new(0), closure.root, true);
        this.circuit.add_clause(&[this.claims[root].holds]);
        let mut defined = 0;
        while defined < this.claims.len() {
            if goal.tally.work() > end {
                return Ok(None);
            }
            budget.check()?;
            this.define(ClaimId::new(defined));
            defined += 1;
        }
        if shape == Shape::Graph {
            this.order_states();
        }
        if size as u64 <= goal.tuning.evident_cycles {
            this.forbid_evident_cycles(end);
        }
        Ok(Some(this))
    }

    pub fn supports(&self, claim: ClaimId) -> &[Support] {
        let Range { start, end } = self.claims[claim].supports;
        &self.supports[start as usize..end as usize]
    }

    /// The claim that a formula holds. A new one that is `certain` needs no variable.
    fn claim(&mut self, state: StateId, formula: NodeId, certain: bool) -> ClaimId {
        if let Some(claim) = self.known[state][formula] {
            return claim;
        }
        let holds = match self.goal.node(formula) {
            Node::Literal { atom, positive } => {
                let place = state.index() * self.goal.closure.atoms.len() + atom.index();
                let variable = self.atoms[place].unwrap_or_else(|| self.circuit.fresh());
                self.atoms[place] = Some(variable);
                variable ^ !positive
            }
            Node::False => !truth(),
            _ if certain || self.goal.is_trivial(formula) => truth(),
            _ => self.circuit.fresh(),
        };
        let claim = self.claims.push(Claim { state, formula, holds, supports: 0..0 });
        self.known[state][formula] = Some(claim);
        claim
    }

    fn define(&mut self, claim: ClaimId) {
        let goal = self.goal;
        let Claim { state, formula, holds, .. } = self.claims[claim];
        let start = self.supports.len();
        let node = goal.node(formula);
        match node {
            _ if goal.is_trivial(formula) => {}
            Node::True | Node::False | Node::Literal { .. } => {}
            Node::And(..) | Node::Fix { .. } => {
                for operand in goal.operands(formula) {
                    self.require(holds, truth(), state, operand);
                }
            }
            Node::Box(set, body) => {
                for target in self.shape.targets(state, self.size) {
                    let transition = self.by_set(state, set, Modality::Box, target);
                    if transition != !truth() {
                        self.require(holds, transition, target, body);
                    }
                }
            }
            Node::Or(..) => {
                for operand in goal.operands(formula) {
                    let claim = self.claim(state, operand, false);
                    let holds = self.claims[claim].holds;
                    // Only a pick within a zone can lie on a cycle that has to be forbidden.
                    let traced = goal.zones.shared(formula, operand) > 0;
                    let used = if traced { self.circuit.implying(&[holds]) } else { holds };
                    self.supports.push(Support { claim, used });
                }
            }
            Node::Diamond(set, body) => {
                for target in self.shape.targets(state, self.size) {
                    let transition = self.by_set(state, set, Modality::Diamond, target);
                    let claim = self.claim(target, body, false);
                    let used = match goal.is_trivial(body) {
                        true => transition,
                        false => self.circuit.implying(&[transition, self.claims[claim].holds]),
                    };
                    self.supports.push(Support { claim, used });
                }
            }
        }
        self.claims[claim].supports = start as u32..self.supports.len() as u32;
        if matches!(node, Node::Or(..) | Node::Diamond(..)) && !goal.is_trivial(formula) {
            let choices = self.supports[start..].iter().map(|support| support.used);
            self.circuit.add_clause(&Vec::from_iter(choices.chain([!holds])));
        }
    }

    /// Where `holds` and `used` are true, the formula must hold in the state.
    fn require(&mut self, holds: Lit, used: Lit, state: StateId, formula: NodeId) {
        let claim = self.claim(state, formula, holds == truth() && used == truth());
        self.circuit.add_clause(&[!holds, !used, self.claims[claim].holds]);
        self.supports.push(Support { claim, used });
    }

    fn transition(&mut self, from: StateId, action: Action, to: StateId) -> Lit {
        if let Some(&known) = self.transitions.get(&(from, action, to)) {
            return known;
        }
        let variable = self.circuit.fresh();
        self.transitions.insert((from, action, to), variable);
        variable
    }

    fn by_set(&mut self, from: StateId, set: ActionSetId, modality: Modality, to: StateId) -> Lit {
        if let Some(&known) = self.by_sets.get(&(from, set, modality, to)) {
            return known;
        }
        let actions = self.circuit.actions_of(set, modality).into_iter();
        let transitions = actions.map(|action| self.transition(from, action, to)).collect();
        let some = self.circuit.some_transition(transitions, modality);
        self.by_sets.insert((from, set, modality, to), some);
        some
    }

    /// Forbids a least fixpoint to wait for ever in the simplest way: round the loop of a lasso, or
    /// round a state's transition to itself.
    fn forbid_evident_cycles(&mut self, end: Work) {
        let mut visitor = IdVec::filled(self.claims.len(), None);
        let tally = &self.goal.tally;
        for start in self.claims.ids().take_while(|_| tally.work() <= end) {
            if let Some(cycle) = self.evident_cycle(start, &mut visitor) {
                tally.count(Counter::EvidentCycles);
                self.circuit.add_clause(&self.against(&cycle));
            }
        }
    }

    fn evident_cycle(
        &self,
        start: ClaimId,
        visitor: &mut IdVec<ClaimId, Option<ClaimId>>,
    ) -> Option<Vec<Support>> {
        let Goal { zones, tally, .. } = self.goal;
        let Claim { state, formula, .. } = self.claims[start];
        let zone = zones.around(formula).next().filter(|&zone| zones[zone].is_weak())?;
        self.goal.node(formula).priority().filter(|&own| own == zones[zone].priority)?;
        let (mut cycle, mut at) = (Vec::new(), start);
        while visitor[at].replace(start) != Some(start) {
            let stays = |support: &&Support| {
                let next = &self.claims[support.claim];
                zones.contains(zone, next.formula) && next.state >= state
            };
            let next = *self.supports(at).iter().find(stays)?;
            tally.spend(1);
            cycle.push(next);
            at = next.claim;
        }
        (at == start).then_some(cycle)
    }

    /// Does the claim rest on just one of its supports?
    pub fn chooses(&self, claim: ClaimId) -> bool {
        matches!(self.goal.node(self.claims[claim].formula), Node::Or(..) | Node::Diamond(..))
    }

    /// The clause that forbids a cycle of supports.
    pub fn against(&self, cycle: &[Support]) -> Vec<Lit> {
        let mut clause: Vec<_> = cycle.iter().map(|support| !support.used).collect();
        clause.retain(|&literal| literal != !truth());
        // A choice need only be made for a claim that holds, so it says that already.
        if !cycle.iter().any(|support| self.chooses(support.claim)) {
            clause.extend(cycle.first().map(|support| !self.claims[support.claim].holds));
        }
        clause
    }

    /// Breaks symmetry: in the order of a breadth-first search, a transition from a state to a later
    /// one skips no state that is not yet reached.
    fn order_states(&mut self) {
        let mut into = vec![Vec::new(); self.size];
        for (&(from, _, to), &transition) in &self.transitions {
            into[to.index()].push((from.index(), transition));
        }
        for (state, pair) in into.windows(2).enumerate().skip(1) {
            // `reached` says that `state` has a transition from a state up to `last`.
            let mut reached = !truth();
            for last in 0..self.size {
                let from_last = |pair: &Vec<(usize, Lit)>| {
                    Vec::from_iter(pair.iter().filter(|edge| edge.0 == last).map(|edge| edge.1))
                };
                if last < state {
                    let (mut clause, now) = (from_last(&pair[0]), self.circuit.fresh());
                    clause.extend([reached, !now]);
                    self.circuit.add_clause(&clause);
                    reached = now;
                }
                for transition in from_last(&pair[1]) {
                    self.circuit.add_clause(&[!transition, reached]);
                }
            }
        }
    }
}
