//! Why the cycles of a BT proof are sound: for each, a pair that is preserved and progresses.
//!
//! A strongly connected set of steps has such a pair. It accounts for all cycles through the steps
//! where it progresses, and the same is then asked of what is left.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::outline::Outline;
use crate::certificate::Proof;
use crate::certificate::proof::{Bits, Rule, Step, StepId};
use crate::formula::Priority;
use crate::id::{IdVec, id};

id! {
    /// A [`Component`]. One that lies within another has the greater id.
    ComponentId
}

pub(super) struct Component {
    /// In increasing order.
    pub steps: Vec<StepId>,
    /// There is none only if the derivation is no proof.
    pub pair: Option<(Priority, Bits)>,
    pub progress: Vec<StepId>,
}

pub(super) struct Cycles {
    pub components: IdVec<ComponentId, Component>,
    innermost: IdVec<StepId, Option<ComponentId>>,
    /// The nearest step on the way to the root whose innermost component has a smaller id.
    outward: IdVec<StepId, Option<StepId>>,
    /// The nearest step on the way to the root, this one included, at which a pair progresses.
    last_progress: IdVec<StepId, Option<StepId>>,
}

impl Cycles {
    pub fn new(proof: &Proof, outline: &Outline) -> Self {
        let mut components = IdVec::default();
        let mut innermost = IdVec::filled(proof.steps.len(), None);
        let shown = proof.steps.ids().filter(|&step| outline.entries[step].place.is_some());
        let mut pending = cyclic_parts(proof, &Vec::from_iter(shown));
        while let Some(steps) = pending.pop() {
            let (pair, progress) = best_pair(proof, &steps).unzip();
            let progress: Vec<_> = progress.unwrap_or_default();
            if pair.is_some() {
                let rest = steps.iter().filter(|step| progress.binary_search(step).is_err());
                pending.extend(cyclic_parts(proof, &Vec::from_iter(rest.copied())));
            }
            let id = components.push(Component { steps, pair, progress });
            components[id].steps.iter().for_each(|&step| innermost[step] = Some(id));
        }
        let mut outward = IdVec::filled(proof.steps.len(), None);
        for &step in &outline.order {
            let mut below = std::iter::successors(outline.entries[step].parent, |&at| outward[at]);
            outward[step] = below.find(|&at| innermost[at] < innermost[step]);
        }
        let last_progress = IdVec::filled(proof.steps.len(), None);
        let mut cycles = Self { components, innermost, outward, last_progress };
        for &step in &outline.order {
            let earlier = outline.entries[step].parent.and_then(|at| cycles.last_progress[at]);
            cycles.last_progress[step] = cycles.progresses_at(step).then_some(step).or(earlier);
        }
        cycles
    }

    /// The component whose pair is preserved and progresses on the way from a companion to a step
    /// that links back to it. That is the innermost one which holds the whole way. With it comes the
    /// last step on the way at which the pair progresses.
    pub fn of(
        &self,
        outline: &Outline,
        companion: StepId,
        step: StepId,
    ) -> Option<(&Component, Option<StepId>)> {
        let is_on_the_way =
            |&at: &StepId| outline.entries[at].place >= outline.entries[companion].place;
        let outermost =
            std::iter::successors(Some(step), |&at| self.outward[at]).take_while(is_on_the_way);
        let component = self.innermost[outermost.last()?]?;
        let earlier = |&at: &StepId| self.last_progress[outline.entries[at].parent?];
        let progress = std::iter::successors(self.last_progress[step], earlier)
            .take_while(is_on_the_way)
            .find(|&at| self.innermost[at] == Some(component));
        Some((&self.components[component], progress))
    }

    pub fn progresses_at(&self, step: StepId) -> bool {
        self.innermost[step]
            .is_some_and(|id| self.components[id].progress.binary_search(&step).is_ok())
    }
}

/// The strongly connected parts of the subgraph on `within` (sorted) that hold a cycle, each sorted,
/// and the part with the first step last.
fn cyclic_parts(proof: &Proof, within: &[StepId]) -> Vec<Vec<StepId>> {
    let edges = within.iter().enumerate().flat_map(|(from, &step)| {
        let inside =
            proof.steps[step].premises.iter().filter_map(|to| within.binary_search(to).ok());
        inside.map(move |to| (NodeIndex::new(from), NodeIndex::new(to)))
    });
    let graph = DiGraph::<(), ()>::from_edges(edges);
    let mut parts = kosaraju_scc(&graph);
    parts.retain(|part| part.len() > 1 || graph.contains_edge(part[0], part[0]));
    parts.iter_mut().for_each(|part| part.sort_unstable());
    parts.sort_unstable();
    parts
        .iter()
        .rev()
        .map(|part| part.iter().map(|index| within[index.index()]).collect())
        .collect()
}

/// Of the pairs preserved on all `steps`, one that progresses most often, and where it does.
fn best_pair(proof: &Proof, steps: &[StepId]) -> Option<((Priority, Bits), Vec<StepId>)> {
    let mut progress = BTreeMap::<_, Vec<_>>::new();
    for &step in steps {
        if let Rule::Compress { priority, string, bit: true } = &proof.steps[step].rule {
            let shortest = string.iter().rposition(|&bit| bit).map_or(0, |place| place + 1);
            for length in shortest..=string.len() {
                progress.entry((*priority, &string[..length])).or_default().push(step);
            }
        }
    }
    let mut candidates = Vec::from_iter(progress);
    candidates.sort_by_key(|((_, s), at)| (std::cmp::Reverse(at.len()), !s.contains(&true)));
    let ((k, s), at) = candidates.into_iter().find(|&((k, s), _)| {
        steps.iter().all(|&step| preserves(proof, &proof.steps[step], k, s))
    })?;
    Some(((k, s.to_vec()), at))
}

fn preserves(proof: &Proof, step: &Step, k: Priority, s: &[bool]) -> bool {
    let mut strings = step.sequent.iter().map(|entry| &proof.annotations[entry.1][k as usize / 2]);
    let is_renamed = matches!(&step.rule, Rule::Compress { priority, string, .. }
        if *priority == k && s.len() > string.len() && s.starts_with(string));
    !is_renamed && strings.any(|string| string.starts_with(s))
}
