//! The runs that could refute a formula, as a graph, and the search for a short one that does.
//!
//! A finite run refutes if it reaches a goal. An infinite one does if it is fair: an edge may incur
//! debts, and whatever is incurred again and again must be paid again and again (a Streett condition).

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::system::TransitionId;
use crate::game::Vertex;
use crate::game::graph::ComponentFinder;
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit};
use crate::rows::Rows;

/// Once a lasso is known, the search for a shorter one looks at this many more edges.
const POLISHING: usize = 1 << 21;

/// What an edge does for fairness.
pub(super) trait Fairness {
    type Mark: Copy + Eq + Hash;
    type Debt: Copy + Eq + Hash;

    fn debts(&self, mark: Self::Mark) -> impl Iterator<Item = Self::Debt>;
    fn pays(&self, mark: Self::Mark, debt: Self::Debt) -> bool;

    /// The debts that a cycle with these marks never pays.
    fn unpaid(&self, marks: impl Iterator<Item = Self::Mark>) -> FxHashSet<Self::Debt> {
        let marks = FxHashSet::from_iter(marks);
        let mut debts = FxHashSet::from_iter(marks.iter().flat_map(|&mark| self.debts(mark)));
        debts.retain(|&debt| !marks.iter().any(|&mark| self.pays(mark, debt)));
        debts
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge<M> {
    pub to: Vertex,
    /// An edge that stays in its state without a transition has no length.
    pub via: Option<TransitionId>,
    pub mark: M,
}

/// A graph whose runs start at [`start`].
pub(super) type Graph<M> = Rows<Vertex, Edge<M>>;

pub(super) fn start() -> Vertex {
    Vertex::new(0)
}

/// Transitions from the initial state, and a cycle that follows for ever, unless it is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Run {
    pub stem: Vec<TransitionId>,
    pub cycle: Vec<TransitionId>,
}

impl Run {
    /// The same run, written with the fewest transitions.
    fn rolled_up(mut self) -> Self {
        let (stem, cycle) = (&mut self.stem, &mut self.cycle);
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        cycle.truncate((1..cycle.len()).find(repeats).unwrap_or(cycle.len()));
        let backwards = stem.iter().rev().zip(cycle.iter().rev().cycle());
        let shared = backwards.take_while(|(one, other)| one == other).count();
        stem.truncate(stem.len() - shared);
        let turn = shared.checked_rem(cycle.len()).unwrap_or(0);
        cycle.rotate_right(turn);
        self
    }

    fn len(&self) -> usize {
        self.stem.len() + self.cycle.len()
    }
}

/// The shortest ways from the start.
pub(super) struct Ways {
    /// The vertices that are reached, the nearest first.
    pub order: Vec<Vertex>,
    lengths: IdVec<Vertex, u32>,
    last_steps: IdVec<Vertex, Option<(Vertex, Option<TransitionId>)>>,
}

impl Ways {
    pub fn of<M: Copy>(graph: &Graph<M>) -> Self {
        let mut lengths = IdVec::filled(graph.len(), u32::MAX);
        let (mut order, mut last_steps) = (Vec::new(), IdVec::filled(graph.len(), None));
        lengths[start()] = 0;
        let mut queue = VecDeque::from([(start(), 0)]);
        while let Some((vertex, length)) = queue.pop_front() {
            if length > lengths[vertex] {
                continue;
            }
            order.push(vertex);
            for &Edge { to, via, .. } in graph.of(vertex) {
                let length = length + u32::from(via.is_some());
                if length < lengths[to] {
                    (lengths[to], last_steps[to]) = (length, Some((vertex, via)));
                    enqueue(&mut queue, via, (to, length));
                }
            }
        }
        Self { order, lengths, last_steps }
    }

    pub fn to(&self, vertex: Vertex) -> Run {
        let steps = std::iter::successors(self.last_steps[vertex], |step| self.last_steps[step.0]);
        let mut stem = Vec::from_iter(steps.filter_map(|(_, via)| via));
        stem.reverse();
        Run { stem, cycle: Vec::new() }
    }
}

/// What is no farther goes to the front, so the queue stays in order of length.
fn enqueue<T>(queue: &mut VecDeque<T>, via: Option<TransitionId>, item: T) {
    if via.is_some() { queue.push_back(item) } else { queue.push_front(item) }
}

/// The edges that lie on fair cycles. Within them, each strongly connected part pays all its debts.
pub(super) fn fair_edges<F: Fairness>(
    graph: &Graph<F::Mark>,
    fairness: &F,
    budget: &Budget,
) -> Result<Graph<F::Mark>, Limit> {
    let mut finder = ComponentFinder::new(graph.len());
    let mut parts = IdVec::filled(graph.len(), 0);
    let mut left = None;
    loop {
        budget.check()?;
        let graph = left.as_ref().unwrap_or(graph);
        let mut targets = Rows::default();
        graph.ids().for_each(|vertex| targets.push(graph.of(vertex).iter().map(|edge| edge.to)));
        let components = finder.find(graph.ids(), |vertex| targets.of(vertex), |_| true);
        for (part, vertices) in (0_u32..).zip(components.iter()) {
            vertices.iter().for_each(|&vertex| parts[vertex] = part);
        }
        let parts = &parts;
        let inner = |from| graph.of(from).iter().filter(move |edge| parts[edge.to] == parts[from]);
        let mut unpaid = FxHashMap::default();
        for vertices in components.iter() {
            let debts =
                fairness.unpaid(vertices.iter().flat_map(|&v| inner(v)).map(|edge| edge.mark));
            unpaid.extend((!debts.is_empty()).then(|| (parts[vertices[0]], debts)));
        }
        let mut kept = Graph::default();
        for vertex in graph.ids() {
            let unpaid = unpaid.get(&parts[vertex]);
            kept.push(inner(vertex).copied().filter(|edge| {
                unpaid.is_none_or(|unpaid| {
                    !fairness.debts(edge.mark).any(|debt| unpaid.contains(&debt))
                })
            }));
        }
        if unpaid.is_empty() {
            return Ok(kept);
        }
        left = Some(kept);
    }
}

/// A short fair lasso, given the [`fair_edges`] of a graph. It tries a cycle through each vertex, the
/// nearest first, for as long as that is cheap.
pub(super) fn short_lasso<F: Fairness>(
    ways: &Ways,
    fair: &Graph<F::Mark>,
    fairness: &F,
    budget: &Budget,
) -> Result<Option<Run>, Limit> {
    let (mut search, mut best) = (Search { fair, fairness, work: 0 }, None::<Run>);
    for &vertex in ways.order.iter().filter(|&&vertex| !fair.of(vertex).is_empty()) {
        budget.check()?;
        let Some(mut cycle) = search.cycle(vertex) else { continue };
        let entry = (0..cycle.len()).min_by_key(|&at| ways.lengths[cycle[at].to]).unwrap_or(0);
        let stem = ways.to(cycle[entry].to).stem;
        cycle.rotate_left(entry + 1);
        let run = Run { stem, cycle: cycle.iter().filter_map(|edge| edge.via).collect() };
        search.work += run.len();
        best = best.into_iter().chain([run.rolled_up()]).min_by_key(Run::len);
        if search.work > POLISHING {
            break;
        }
    }
    Ok(best)
}

struct Search<'a, F: Fairness> {
    fair: &'a Graph<F::Mark>,
    fairness: &'a F,
    /// How many edges have been looked at.
    work: usize,
}

impl<F: Fairness> Search<'_, F> {
    /// A fair cycle through a vertex. It makes a detour for each debt that it would leave unpaid.
    fn cycle(&mut self, first: Vertex) -> Option<Vec<Edge<F::Mark>>> {
        let (fairness, mut detours) = (self.fairness, Vec::new());
        loop {
            let (mut cycle, mut owed) = (Vec::<Edge<_>>::new(), detours.clone());
            let end = |cycle: &[Edge<_>]| cycle.last().map_or(first, |edge| edge.to);
            while !owed.is_empty() {
                let pays = |edge: &Edge<_>| owed.iter().any(|&debt| fairness.pays(edge.mark, debt));
                cycle.extend(self.way(end(&cycle), pays)?);
                owed.retain(|&debt| !fairness.pays(cycle[cycle.len() - 1].mark, debt));
            }
            if cycle.is_empty() || end(&cycle) != first {
                cycle.extend(self.way(end(&cycle), |edge| edge.to == first)?);
            }
            let unpaid = fairness.unpaid(cycle.iter().map(|edge| edge.mark));
            if unpaid.is_empty() {
                return Some(cycle);
            }
            detours.extend(unpaid);
        }
    }

    /// The shortest way from a vertex that ends with a `wanted` edge.
    fn way(
        &mut self,
        first: Vertex,
        wanted: impl Fn(&Edge<F::Mark>) -> bool,
    ) -> Option<Vec<Edge<F::Mark>>> {
        let mut last_steps = FxHashMap::default();
        let (mut queue, mut vertex) = (VecDeque::new(), first);
        loop {
            for edge in self.fair.of(vertex) {
                self.work += 1;
                enqueue(&mut queue, edge.via, (vertex, edge));
            }
            let is_new = |to| to != first && !last_steps.contains_key(&to);
            let mut steps = std::iter::from_fn(|| queue.pop_front());
            let step @ (_, edge) = steps.find(|(_, edge)| wanted(edge) || is_new(edge.to))?;
            if wanted(edge) {
                let back =
                    std::iter::successors(Some(step), |(from, _)| last_steps.get(from).copied());
                let mut way = Vec::from_iter(back.map(|(_, &edge)| edge));
                way.reverse();
                return Some(way);
            }
            last_steps.insert(edge.to, step);
            vertex = edge.to;
        }
    }
}
