//! Path formulas of CTL*, by Lichtenstein and Pnueli's search for a fulfilling path.
//!
//! A vertex is a state with the claims that a path from it must meet. The claims of some path are
//! true if it reaches a strongly connected component that fulfils each claim that it puts off.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::branching::Evaluation;
use crate::certificate::model::{Model, StateId};
use crate::check::cycles::components;
use crate::id::{Id, IdVec, Interner, id};
use crate::syntax::tree::{Binary, Expr, ExprId, Tree, Unary};

id! {
    /// An interned [`Vertex`].
    VertexId
}

/// A node has this value.
type Claim = (ExprId, bool);

/// How many claims the search for one path formula may handle. It is exponential at worst.
const STEPS: usize = 4_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Vertex {
    state: StateId,
    /// The greatest is taken first, so none is taken twice in one state.
    now: BTreeSet<Claim>,
    next: BTreeSet<Claim>,
    /// From here on, each claim `F G φ` is met at once. One guess for all of them is enough.
    is_settled: bool,
}

/// One way to meet a claim: by these claims now, and perhaps one in the next state.
struct Way(Vec<Claim>, Option<Claim>);

/// It may fulfil an eventuality (`true`), or put it off (`false`).
type Edge = (VertexId, Option<(Claim, bool)>);

struct Search<'a, 'e> {
    tree: &'a Tree,
    model: &'a Model,
    /// The values of state formulas.
    states: &'e mut Evaluation<'a>,
    vertices: Interner<VertexId, Vertex>,
    edges: IdVec<VertexId, Vec<Edge>>,
}

/// The states from which some path makes the claim true, unless that takes too many steps.
pub fn on_some_path(states: &mut Evaluation, claim: Claim) -> Option<FixedBitSet> {
    let (tree, model) = (states.tree, states.model);
    let (vertices, edges) = Default::default();
    let mut search = Search { tree, model, states, vertices, edges };
    let starts: Vec<_> = model.states.ids().map(|s| search.at(s, [claim].into(), false)).collect();
    let mut steps_left = STEPS;
    while search.edges.len() < search.vertices.len() {
        let vertex = search.vertices[VertexId::new(search.edges.len())].clone();
        let size = 1 + vertex.now.len() + vertex.next.len();
        let edges = search.edges_from(vertex);
        steps_left = steps_left.checked_sub(size * edges.len())?;
        search.edges.push(edges);
    }
    let is_good = search.reach_a_fulfilling_component();
    let mut good = FixedBitSet::with_capacity(starts.len());
    good.extend((0..starts.len()).filter(|&state| is_good[starts[state]]));
    Some(good)
}

impl Search<'_, '_> {
    fn at(&mut self, state: StateId, now: BTreeSet<Claim>, is_settled: bool) -> VertexId {
        self.vertices.intern(Vertex { state, now, next: BTreeSet::new(), is_settled })
    }

    fn edges_from(&mut self, mut vertex: Vertex) -> Vec<Edge> {
        let mut edges = Vec::new();
        let Some(claim) = vertex.now.pop_last() else {
            let may_settle = vertex.next.iter().any(|&claim| self.is_persistence(claim));
            for &(_, target) in &self.model.states[vertex.state].transitions {
                for is_settled in [vertex.is_settled, vertex.is_settled || may_settle] {
                    edges.push((self.at(target, vertex.next.clone(), is_settled), None));
                }
            }
            edges.dedup();
            return edges;
        };
        let mut ways = self.ways(claim);
        if self.is_persistence(claim) {
            ways.retain(|Way(_, next)| next.is_none() == vertex.is_settled);
        }
        'ways: for Way(now, next) in ways {
            let (mut rest, mut is_free) = (vertex.clone(), next.is_none());
            for (node, value) in now {
                if self.states.is_path[node] {
                    rest.now.insert((node, value));
                    is_free = false;
                } else if self.states.value(node, vertex.state) != value {
                    continue 'ways;
                }
            }
            rest.next.extend(next);
            let mark = self.is_eventuality(claim).then_some((claim, next.is_none()));
            let edge = (self.vertices.intern(rest), mark);
            // No other way can do better than one that leaves nothing to meet.
            if is_free {
                return vec![edge];
            }
            edges.push(edge);
        }
        edges
    }

    /// The expansion laws.
    fn ways(&self, claim @ (node, value): Claim) -> Vec<Way> {
        let now = |claims: &[Claim]| Way(claims.to_vec(), None);
        let again = |claims: &[Claim]| Way(claims.to_vec(), Some(claim));
        match self.tree.exprs[node] {
            _ if !self.states.is_path[node] => vec![now(&[claim])],
            Expr::Not(a) => vec![now(&[(a, !value)])],
            Expr::Connective(connective, a, b) => {
                let gives = |x, y| connective.holds(x, y) == value;
                let by_one = [false, true].into_iter().flat_map(|x| {
                    let left = (gives(x, false) && gives(x, true)).then(|| now(&[(a, x)]));
                    left.into_iter()
                        .chain((gives(false, x) && gives(true, x)).then(|| now(&[(b, x)])))
                });
                let by_one: Vec<_> = by_one.collect();
                if !by_one.is_empty() {
                    return by_one;
                }
                let rows = [(false, false), (false, true), (true, false), (true, true)].into_iter();
                rows.filter(|&(x, y)| gives(x, y)).map(|(x, y)| now(&[(a, x), (b, y)])).collect()
            }
            Expr::Unary(Unary::Next | Unary::WeakNext, a) => {
                vec![Way(Vec::new(), Some((a, value)))]
            }
            Expr::Unary(_, a) if self.is_eventuality(claim) => vec![now(&[(a, value)]), again(&[])],
            Expr::Unary(_, a) => vec![again(&[(a, value)])],
            Expr::Binary(operator, a, b) => {
                let (a, b) = ((a, value), (b, value));
                match matches!(operator, Binary::Until | Binary::WeakUntil) == value {
                    true => vec![now(&[b]), again(&[a])],
                    false => vec![now(&[a, b]), again(&[b])],
                }
            }
            // The other path formulas only stand for their one operand.
            _ => self.tree.operands(node).map(|meaning| now(&[(meaning, value)])).collect(),
        }
    }

    /// May the claim not be put off for ever?
    fn is_eventuality(&self, (node, value): Claim) -> bool {
        match self.tree.exprs[node] {
            Expr::Unary(Unary::Finally, _) => value,
            Expr::Binary(Binary::Until | Binary::StrongRelease, ..) => value,
            Expr::Unary(Unary::Globally, _) | Expr::Binary(..) => !value,
            _ => false,
        }
    }

    /// Does it claim that `F G φ` is true, or that `G F φ` is false?
    fn is_persistence(&self, (node, value): Claim) -> bool {
        let [outer, inner] = if value {
            [Unary::Finally, Unary::Globally]
        } else {
            [Unary::Globally, Unary::Finally]
        };
        let operand = |node, wanted| match self.tree.exprs[node] {
            Expr::Unary(operator, a) if operator == wanted => Some(a),
            _ => None,
        };
        operand(node, outer).and_then(|a| operand(a, inner)).is_some()
    }

    fn reach_a_fulfilling_component(&self) -> IdVec<VertexId, bool> {
        let successors = |vertex: VertexId| self.edges[vertex].iter().map(|&(target, _)| target);
        let fulfils = |component: &Vec<VertexId>| {
            let edges = component.iter().flat_map(|&vertex| &self.edges[vertex]);
            let inside = edges.filter(|(target, _)| component.binary_search(target).is_ok());
            let marks: FxHashSet<_> = inside.filter_map(|&(_, mark)| mark).collect();
            marks.iter().all(|&(claim, _)| marks.contains(&(claim, true)))
        };
        let all: Vec<_> = self.edges.ids().collect();
        let mut predecessors = IdVec::filled(all.len(), Vec::new());
        for &vertex in &all {
            successors(vertex).for_each(|target| predecessors[target].push(vertex));
        }
        let fulfilling = components(&all, successors).into_iter().filter(fulfils);
        let mut pending: Vec<_> = fulfilling.flatten().collect();
        let mut reached = IdVec::filled(all.len(), false);
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut reached[vertex], true) {
                pending.append(&mut predecessors[vertex]);
            }
        }
        reached
    }
}
