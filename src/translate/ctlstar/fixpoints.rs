//! "The automaton accepts some path from here", one strongly connected component at a time.
//!
//! A component in which no until is postponed is one greatest fixpoint, and one in which some until
//! is never kept is one least fixpoint. Any other has a greatest fixpoint around a round of least
//! ones, which await its untils in turn. The fixpoints of several states are a system of equations.

use std::collections::BTreeSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::allowance::{Allowance, Spent};
use super::automaton::{Automaton, Node, NodeId};
use super::path::PathId;
use crate::formula::{Fixpoint, Term, TermId, VarId};
use crate::id::{Id, IdVec};
use crate::limits::deeper;
use crate::translate::notation::{Phi, Translation};

pub(super) fn accepts_some_path<'t>(
    t: &'t Translation,
    automaton: &Automaton,
    allowance: &mut Allowance,
) -> Result<Phi<'t>, Spent> {
    let nodes = &automaton.nodes;
    let components = components(nodes);
    let mut component = IdVec::filled(nodes.len(), 0);
    for (index, members) in components.iter().enumerate() {
        members.iter().for_each(|&node| component[node] = index);
    }
    let (entered, equations) = (IdVec::filled(nodes.len(), None), Vec::new());
    let mut writer = Writer { t, nodes, component, entered, equations, allowance };
    for members in components.iter().filter(|members| members.len() > 1) {
        writer.solve(members)?;
    }
    let formula = writer.entering(automaton.initial)?;
    writer.equations.reverse();
    let system = t.terms().system(&writer.equations, formula.id);
    Ok(t.phi(system))
}

/// Each comes after those that it leads to. No node is its own successor.
fn components(nodes: &IdVec<NodeId, Node>) -> Vec<Vec<NodeId>> {
    let mut graph = DiGraph::<(), ()>::new();
    nodes.ids().for_each(|_| _ = graph.add_node(()));
    let index = |node: NodeId| NodeIndex::new(node.index());
    for (from, node) in nodes.iter() {
        graph.extend_with_edges(node.successors().map(|to| (index(from), index(to))));
    }
    let ids = |part: Vec<NodeIndex>| part.iter().map(|node| NodeId::new(node.index())).collect();
    kosaraju_scc(&graph).into_iter().map(ids).collect()
}

/// A term for each state of a component.
type Targets<'t> = FxHashMap<NodeId, Phi<'t>>;

struct Writer<'a, 't> {
    t: &'t Translation<'t>,
    nodes: &'a IdVec<NodeId, Node>,
    component: IdVec<NodeId, usize>,
    /// The term of each node for a run that comes from another component.
    entered: IdVec<NodeId, Option<Phi<'t>>>,
    /// The innermost comes first.
    equations: Vec<(Fixpoint, VarId, TermId)>,
    allowance: &'a mut Allowance,
}

/// One copy of a component.
struct Stage<'a, 't> {
    component: usize,
    /// The until that a run must get past, and where it goes then.
    awaited: Option<(PathId, &'a Targets<'t>)>,
    /// Where the other steps go.
    again: &'a Targets<'t>,
    terms: FxHashMap<(NodeId, bool), Phi<'t>>,
}

impl<'t> Writer<'_, 't> {
    /// Gives the states of a component their terms.
    fn solve(&mut self, members: &[NodeId]) -> Result<(), Spent> {
        let is_inside = |node| self.component[node] == self.component[members[0]];
        let (mut states, mut ever_kept, mut ever_postponed) =
            (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for &member in members {
            match self.nodes[member] {
                Node::State(_) => states.push(member),
                Node::Promise { until, kept, postponed } => {
                    ever_kept.extend(is_inside(kept).then_some(until));
                    ever_postponed.extend(is_inside(postponed).then_some(until));
                }
                _ => {}
            }
        }
        let terms = if ever_postponed.is_empty() {
            self.stage(Fixpoint::Nu, &states, None)?
        } else if !ever_postponed.is_subset(&ever_kept) {
            self.stage(Fixpoint::Mu, &states, None)?
        } else {
            self.fixpoints(Fixpoint::Nu, &states, |writer, round| {
                ever_postponed.iter().rev().try_fold(round.clone(), |onward, &until| {
                    writer.stage(Fixpoint::Mu, &states, Some((until, &onward)))
                })
            })?
        };
        states.iter().for_each(|state| self.entered[*state] = Some(terms[state]));
        Ok(())
    }

    fn stage(
        &mut self,
        kind: Fixpoint,
        states: &[NodeId],
        awaited: Option<(PathId, &Targets<'t>)>,
    ) -> Result<Targets<'t>, Spent> {
        self.fixpoints(kind, states, |writer, again| {
            let component = writer.component[states[0]];
            let mut stage = Stage { component, awaited, again, terms: FxHashMap::default() };
            let body = |&state| Ok((state, writer.within(&mut stage, state, false)?));
            states.iter().map(body).collect()
        })
    }

    /// One fixpoint for each state. `bodies` receives their variables.
    fn fixpoints(
        &mut self,
        kind: Fixpoint,
        states: &[NodeId],
        bodies: impl FnOnce(&mut Self, &Targets<'t>) -> Result<Targets<'t>, Spent>,
    ) -> Result<Targets<'t>, Spent> {
        let t = self.t;
        let fresh = |&state: &NodeId| (state, t.terms().variable("X"));
        let variables: Vec<_> = states.iter().map(fresh).collect();
        let uses = variables.iter().map(|&(state, (_, term))| (state, t.phi(term))).collect();
        let bodies = bodies(self, &uses)?;
        if let [(state, (x, _))] = variables[..] {
            return Ok(Targets::from_iter([(state, t.add(Term::Fix(kind, x, bodies[&state].id)))]));
        }
        self.equations.extend(variables.iter().map(|(state, (x, _))| (kind, *x, bodies[state].id)));
        Ok(uses)
    }

    /// `waits` says that this transition has postponed the awaited until.
    fn within(
        &mut self,
        stage: &mut Stage<'_, 't>,
        node: NodeId,
        waits: bool,
    ) -> Result<Phi<'t>, Spent> {
        if self.component[node] != stage.component {
            return self.entering(node);
        }
        if let Some(&known) = stage.terms.get(&(node, waits)) {
            return Ok(known);
        }
        let term = match (self.nodes[node], stage.awaited) {
            (Node::Step(state), Some((_, onward))) if !waits => onward[&state].diamond(),
            (Node::Step(state), _) => stage.again[&state].diamond(),
            (Node::Promise { until, kept, postponed }, Some((awaited, _))) if until == awaited => {
                self.within(stage, kept, waits)?.or(self.within(stage, postponed, true)?)
            }
            _ => self.joined(node, |writer, next| writer.within(stage, next, waits))?,
        };
        stage.terms.insert((node, waits), term);
        Ok(term)
    }

    /// All components that the node leads to have been solved.
    fn entering(&mut self, node: NodeId) -> Result<Phi<'t>, Spent> {
        if let Some(known) = self.entered[node] {
            return Ok(known);
        }
        let term = self.joined(node, Self::entering)?;
        Ok(*self.entered[node].insert(term))
    }

    /// The term of a node, from those of its successors.
    fn joined(
        &mut self,
        node: NodeId,
        mut of: impl FnMut(&mut Self, NodeId) -> Result<Phi<'t>, Spent>,
    ) -> Result<Phi<'t>, Spent> {
        self.allowance.step(0)?;
        deeper(|| {
            Ok(match self.nodes[node] {
                Node::Decided(value) => self.t.constant(value),
                Node::State(a) => of(self, a)?,
                Node::Test(s, a) => self.t.phi(s).and(of(self, a)?),
                Node::Step(a) => of(self, a)?.diamond(),
                Node::Either(a, b) | Node::Promise { kept: a, postponed: b, .. } => {
                    of(self, a)?.or(of(self, b)?)
                }
            })
        })
    }
}
