//! One branch of the proof within a state: what it has established, and what to expand next.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::guide::{ClaimId, Guide, holds};
use super::scope::{Scope, is_absurd};
use crate::engine::rules::calculus::{is_expandable, set};
use crate::formula::{Node, NodeId};
use crate::id::IdVec;

/// A place on the trail of a [`Branch`].
pub(super) type Time = usize;

/// A change to a [`Branch`], which can be undone.
#[derive(Clone, Copy)]
enum Event {
    /// With the time of the claim that it came from.
    Established(ClaimId, Time),
    /// An established claim has come again after its formula was expanded.
    Repeated(ClaimId, Time),
    /// With the time at which the claim was repeated, if it was not pending.
    Expanded(ClaimId, Option<Time>),
    Doomed(NodeId),
}

/// A claim whose formula awaits expansion. Disjunctions come last, and otherwise the sweep order counts.
type Pending = (bool, usize, ClaimId);

pub(super) struct Branch<'a> {
    guide: &'a Guide<'a>,
    pub scope: &'a Scope<'a>,
    complements: &'a FxHashMap<NodeId, NodeId>,
    order: &'a IdVec<NodeId, usize>,
    trail: Vec<Event>,
    established: FxHashMap<ClaimId, Time>,
    pending: BTreeSet<Pending>,
    /// These are in the sequent too, but are no reason to expand their formulas again.
    repeated: BTreeMap<Pending, Time>,
    /// For each candidate reply, how many of its claims are not established.
    missing: Vec<usize>,
    /// The candidates for which that is none.
    pub ready: BTreeSet<usize>,
    pub diamonds: Vec<NodeId>,
    /// Formulas that are likely to close the branch with no real split. This is only a guess.
    doomed: FxHashSet<NodeId>,
}

impl<'a> Branch<'a> {
    pub fn new(
        guide: &'a Guide,
        scope: &'a Scope,
        complements: &'a FxHashMap<NodeId, NodeId>,
        order: &'a IdVec<NodeId, usize>,
    ) -> Self {
        let mut branch = Self {
            guide,
            scope,
            complements,
            order,
            trail: Vec::new(),
            established: FxHashMap::default(),
            pending: BTreeSet::new(),
            repeated: BTreeMap::new(),
            missing: scope.candidates.iter().map(|candidate| candidate.1.len()).collect(),
            ready: BTreeSet::new(),
            diamonds: Vec::new(),
            doomed: FxHashSet::default(),
        };
        (0..scope.candidates.len()).for_each(|candidate| branch.review(candidate));
        scope.parents.keys().filter(|&&f| is_absurd(guide, f)).for_each(|&f| branch.doom(f));
        branch
    }

    pub fn now(&self) -> Time {
        self.trail.len()
    }

    /// When a claim was established.
    pub fn time(&self, claim: ClaimId) -> Option<Time> {
        self.established.get(&claim).copied()
    }

    /// The formula that the claim of this time is about, and the time of the claim that it came from.
    pub fn record(&self, time: Time) -> (Option<NodeId>, Time) {
        match self.trail[time] {
            Event::Established(claim, reason) | Event::Repeated(claim, reason) => {
                (self.guide.formula(claim), reason)
            }
            _ => (None, time),
        }
    }

    pub fn is_doomed(&self, formula: NodeId) -> bool {
        self.doomed.contains(&formula)
    }

    pub fn establish(&mut self, claim: ClaimId, reason: Time) {
        let (guide, scope, now) = (self.guide, self.scope, self.now());
        if *self.established.entry(claim).or_insert(now) != now {
            if let Some(key) = self.as_pending(claim).filter(|key| !self.pending.contains(key))
                && *self.repeated.entry(key).or_insert(now) == now
            {
                self.trail.push(Event::Repeated(claim, reason));
            }
            return;
        }
        self.trail.push(Event::Established(claim, reason));
        self.pending.extend(self.as_pending(claim));
        for &candidate in scope.needed_by.get(&claim).into_iter().flatten() {
            self.missing[candidate] -= 1;
            self.review(candidate);
        }
        let Some(formula) = guide.formula(claim) else { return };
        match guide.closure.nodes[formula] {
            Node::Box(..) => {
                guide.flows[claim][0].iter().for_each(|&next| self.establish(next, now))
            }
            Node::Diamond(..) if claim == holds(formula) => self.diamonds.push(formula),
            _ => self.complements.get(&formula).into_iter().for_each(|&other| self.doom(other)),
        }
    }

    /// Takes a formula out of the sequent, and returns the claims that it carried with their times.
    pub fn expand(&mut self, formula: NodeId) -> Vec<(ClaimId, Time)> {
        let Some(first) = self.as_pending(holds(formula)) else { return Vec::new() };
        let repeated = self.repeated.range(first..).take_while(|entry| entry.0.1 == first.1);
        let repeated = repeated.map(|(&key, &time)| (key, Some(time)));
        let carried: Vec<_> =
            self.waiting(formula).map(|&key| (key, None)).chain(repeated).collect();
        for &(key, time) in &carried {
            self.pending.remove(&key);
            self.repeated.remove(&key);
            self.trail.push(Event::Expanded(key.2, time));
        }
        let timed = |((.., claim), time): (Pending, Option<Time>)| {
            (claim, time.unwrap_or(self.established[&claim]))
        };
        carried.into_iter().map(timed).collect()
    }

    /// The formulas of the sequent that can be expanded and are not harmless, in the sweep order.
    pub fn expandable(&self) -> Vec<NodeId> {
        let keys = self.pending.iter().chain(self.repeated.keys());
        let formulas = set(keys.filter_map(|key| Some((key.1, self.guide.formula(key.2)?))));
        formulas.into_iter().map(|entry| entry.1).collect()
    }

    /// Would these claims establish something new on this side of their formula?
    pub fn gains(&self, claims: impl IntoIterator<Item = ClaimId>, side: usize) -> bool {
        let mut flows = claims.into_iter().flat_map(|claim| &self.guide.flows[claim][side]);
        flows.any(|claim| !self.established.contains_key(claim))
    }

    pub fn undo(&mut self, time: Time) {
        for event in self.trail.split_off(time).into_iter().rev() {
            match event {
                Event::Established(claim, _) => {
                    self.established.remove(&claim);
                    self.as_pending(claim).map(|pending| self.pending.remove(&pending));
                    self.diamonds.pop_if(|diamond| holds(*diamond) == claim);
                    for &candidate in self.scope.needed_by.get(&claim).into_iter().flatten() {
                        if self.missing[candidate] == 0 {
                            self.ready.remove(&candidate);
                        }
                        self.missing[candidate] += 1;
                    }
                }
                Event::Repeated(claim, _) => {
                    self.as_pending(claim).map(|key| self.repeated.remove(&key));
                }
                Event::Expanded(claim, None) => self.pending.extend(self.as_pending(claim)),
                Event::Expanded(claim, Some(time)) => {
                    self.repeated.extend(self.as_pending(claim).map(|key| (key, time)))
                }
                Event::Doomed(formula) => _ = self.doomed.remove(&formula),
            }
        }
    }

    /// How much work [`Branch::principal`] is.
    pub fn choices(&self) -> usize {
        if self.pending.first().is_some_and(|first| first.0) { self.pending.len() } else { 1 }
    }

    /// The formula to expand next: one that does not branch, or else the disjunction with the most
    /// doomed operands, and among those the most active one.
    pub fn principal(&self, activity: &IdVec<NodeId, u64>) -> Option<NodeId> {
        let &(branches, _, first) = self.pending.first()?;
        if !branches {
            return self.guide.formula(first);
        }
        let formulas = self.pending.iter().filter_map(|pending| self.guide.formula(pending.2));
        let best = formulas.filter(|&formula| self.is_open(formula)).max_by_key(|&formula| {
            let operands = self.guide.closure.nodes[formula].operands();
            let doomed = operands.filter(|&operand| self.is_doomed(operand)).count();
            (doomed, activity[formula], self.time(holds(formula)))
        })?;
        Some(self.upstream(best))
    }

    /// Builder may pick differently each time a disjunction is split, so it must not be split before
    /// all colours have arrived. This is the first open disjunction from which one can still come.
    fn upstream(&self, formula: NodeId) -> NodeId {
        let (mut first, mut pending, mut seen) = (formula, vec![formula], FxHashSet::default());
        while let Some(next) = pending.pop() {
            if self.scope.tinted.contains_key(&next) && seen.insert(next) {
                let is_painted = self.waiting(next).any(|pending| pending.2 != holds(next));
                if self.order[next] < self.order[first] && is_painted && self.is_open(next) {
                    first = next;
                }
                pending.extend(self.scope.parents.get(&next).into_iter().flatten());
            }
        }
        first
    }

    /// Would either operand of this disjunction establish something new?
    fn is_open(&self, formula: NodeId) -> bool {
        (0..2).all(|side| self.gains(self.waiting(formula).map(|pending| pending.2), side))
    }

    fn waiting(&self, formula: NodeId) -> impl Iterator<Item = &Pending> {
        let first = self.as_pending(holds(formula));
        let later = first.into_iter().flat_map(|first| self.pending.range(first..));
        later.take_while(move |pending| pending.1 == self.order[formula])
    }

    fn as_pending(&self, claim: ClaimId) -> Option<Pending> {
        let formula = self.guide.formula(claim)?;
        let node = self.guide.closure.nodes[formula];
        (is_expandable(node) && !self.scope.harmless.contains(&formula))
            .then(|| (matches!(node, Node::Or(..)), self.order[formula], claim))
    }

    /// Notes if a candidate is ready, and dooms the formulas that would make it so.
    fn review(&mut self, candidate: usize) {
        let scope = self.scope;
        if self.missing[candidate] == 0 {
            self.ready.insert(candidate);
        } else if self.missing[candidate] == 1
            && let Some(&last) =
                scope.candidates[candidate].1.iter().find(|&&c| self.time(c).is_none())
        {
            let boxes = scope.givers.get(&last).into_iter().flatten().copied();
            boxes.chain(self.guide.formula(last)).for_each(|formula| self.doom(formula));
        }
    }

    fn doom(&mut self, formula: NodeId) {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            if self.doomed.insert(formula) {
                self.trail.push(Event::Doomed(formula));
                let parents = self.scope.parents.get(&formula).into_iter().flatten();
                pending.extend(parents.filter(|&&parent| match self.guide.closure.nodes[parent] {
                    Node::Or(a, b) => self.is_doomed(a) && self.is_doomed(b),
                    _ => true,
                }));
            }
        }
    }
}
