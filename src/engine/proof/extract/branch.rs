//! One branch of the proof within a state: what it has established, and what to expand next.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::horizon::{Horizon, is_absurd};
use super::playbook::{Playbook, StatementId, holds};
use crate::engine::bt::calculus::{is_expandable, set};
use crate::formula::{Node, NodeId};
use crate::id::{Id, IdVec};

/// A place on the history of a [`Branch`].
pub(super) type Moment = usize;

/// A change to a [`Branch`], which can be undone.
#[derive(Clone, Copy)]
enum Change {
    /// With the time of the statement that it came from.
    Established(StatementId, Moment),
    /// An established statement has come again after its formula was expanded.
    Repeated(StatementId, Moment),
    /// With the time at which the statement was repeated, if it was not pending.
    Expanded(StatementId, Option<Moment>),
    Doomed(NodeId),
}

/// A statement whose formula awaits expansion. Disjunctions come last, and otherwise the sweep order counts.
type Pending = (bool, usize, StatementId);

pub(super) struct Branch<'a> {
    playbook: &'a Playbook<'a>,
    pub horizon: &'a Horizon<'a>,
    complements: &'a IdVec<NodeId, Option<NodeId>>,
    sweep: &'a IdVec<NodeId, usize>,
    history: Vec<Change>,
    established: FxHashMap<StatementId, Moment>,
    pending: BTreeSet<Pending>,
    /// These are in the sequent too, but are no reason to expand their formulas again.
    repeated: BTreeMap<Pending, Moment>,
    /// For each candidate answer, how many of its statements are not established, and the sum of their
    /// numbers. That tells the last one.
    missing: Vec<(usize, usize)>,
    /// The candidates for which that is none.
    pub ready: BTreeSet<usize>,
    pub diamonds: Vec<NodeId>,
    /// Formulas that are likely to close the branch with no real split. This is only a guess.
    doomed: FxHashSet<NodeId>,
}

impl<'a> Branch<'a> {
    pub fn new(
        playbook: &'a Playbook,
        horizon: &'a Horizon,
        complements: &'a IdVec<NodeId, Option<NodeId>>,
        sweep: &'a IdVec<NodeId, usize>,
    ) -> Self {
        let mut branch = Self {
            playbook,
            horizon,
            complements,
            sweep,
            history: Vec::new(),
            established: FxHashMap::default(),
            pending: BTreeSet::new(),
            repeated: BTreeMap::new(),
            missing: horizon
                .candidates
                .iter()
                .map(|(_, all)| (all.len(), all.iter().map(|it| it.index()).sum()))
                .collect(),
            ready: BTreeSet::new(),
            diamonds: Vec::new(),
            doomed: FxHashSet::default(),
        };
        (0..horizon.candidates.len()).for_each(|candidate| branch.review(candidate));
        horizon.parents.keys().filter(|&&f| is_absurd(playbook, f)).for_each(|&f| branch.doom(f));
        branch
    }

    pub fn now(&self) -> Moment {
        self.history.len()
    }

    /// When a statement was established.
    pub fn time(&self, statement: StatementId) -> Option<Moment> {
        self.established.get(&statement).copied()
    }

    /// The formula that the statement of this time is about, and the time of the statement that it came from.
    pub fn record(&self, time: Moment) -> (Option<NodeId>, Moment) {
        match self.history[time] {
            Change::Established(statement, reason) | Change::Repeated(statement, reason) => {
                (self.playbook.formula(statement), reason)
            }
            _ => (None, time),
        }
    }

    pub fn is_doomed(&self, formula: NodeId) -> bool {
        self.doomed.contains(&formula)
    }

    pub fn establish(&mut self, statement: StatementId, reason: Moment) {
        let (playbook, horizon, now) = (self.playbook, self.horizon, self.now());
        if *self.established.entry(statement).or_insert(now) != now {
            if let Some(key) = self.as_pending(statement).filter(|key| !self.pending.contains(key))
                && *self.repeated.entry(key).or_insert(now) == now
            {
                self.history.push(Change::Repeated(statement, reason));
            }
            return;
        }
        self.history.push(Change::Established(statement, reason));
        self.pending.extend(self.as_pending(statement));
        for &candidate in horizon.needed_by.get(&statement).into_iter().flatten() {
            let (count, sum) = self.missing[candidate];
            self.missing[candidate] = (count - 1, sum - statement.index());
            self.review(candidate);
        }
        let Some(formula) = playbook.formula(statement) else { return };
        match playbook.closure.nodes[formula] {
            Node::Box(..) => {
                playbook.flows[statement][0].iter().for_each(|&next| self.establish(next, now))
            }
            Node::Diamond(..) if statement == holds(formula) => self.diamonds.push(formula),
            _ => self.complements[formula].into_iter().for_each(|other| self.doom(other)),
        }
    }

    /// Takes a formula out of the sequent, and returns the statements that it carried with their times.
    pub fn expand(&mut self, formula: NodeId) -> Vec<(StatementId, Moment)> {
        let Some(first) = self.as_pending(holds(formula)) else { return Vec::new() };
        let repeated = self.repeated.range(first..).take_while(|entry| entry.0.1 == first.1);
        let repeated = repeated.map(|(&key, &time)| (key, Some(time)));
        let carried: Vec<_> =
            self.waiting(formula).map(|&key| (key, None)).chain(repeated).collect();
        for &(key, time) in &carried {
            self.pending.remove(&key);
            self.repeated.remove(&key);
            self.history.push(Change::Expanded(key.2, time));
        }
        let timed = |((.., statement), time): (Pending, Option<Moment>)| {
            (statement, time.unwrap_or(self.established[&statement]))
        };
        carried.into_iter().map(timed).collect()
    }

    /// The formulas of the sequent that can be expanded and are not harmless, in the sweep order.
    pub fn expandable(&self) -> Vec<NodeId> {
        let keys = self.pending.iter().chain(self.repeated.keys());
        let formulas = set(keys.filter_map(|key| Some((key.1, self.playbook.formula(key.2)?))));
        formulas.into_iter().map(|entry| entry.1).collect()
    }

    /// Would these statements establish something new on this side of their formula?
    pub fn gains(&self, statements: impl IntoIterator<Item = StatementId>, side: usize) -> bool {
        let mut flows =
            statements.into_iter().flat_map(|statement| &self.playbook.flows[statement][side]);
        flows.any(|statement| !self.established.contains_key(statement))
    }

    pub fn undo(&mut self, time: Moment) {
        for change in self.history.split_off(time).into_iter().rev() {
            match change {
                Change::Established(statement, _) => {
                    self.established.remove(&statement);
                    self.as_pending(statement).map(|pending| self.pending.remove(&pending));
                    self.diamonds.pop_if(|diamond| holds(*diamond) == statement);
                    for &candidate in self.horizon.needed_by.get(&statement).into_iter().flatten() {
                        let (count, sum) = self.missing[candidate];
                        if count == 0 {
                            self.ready.remove(&candidate);
                        }
                        self.missing[candidate] = (count + 1, sum + statement.index());
                    }
                }
                Change::Repeated(statement, _) => {
                    self.as_pending(statement).map(|key| self.repeated.remove(&key));
                }
                Change::Expanded(statement, None) => {
                    self.pending.extend(self.as_pending(statement))
                }
                Change::Expanded(statement, Some(time)) => {
                    self.repeated.extend(self.as_pending(statement).map(|key| (key, time)))
                }
                Change::Doomed(formula) => _ = self.doomed.remove(&formula),
            }
        }
    }

    /// How much work [`Branch::principal`] is.
    pub fn choices(&self) -> usize {
        if self.pending.first().is_some_and(|first| first.0) { self.pending.len() } else { 1 }
    }

    /// The formula to expand next: one that does not branch, or else the disjunction with the most
    /// doomed operands, and among those the one of the highest rank.
    pub fn principal(&self, rank: impl Fn(NodeId) -> u64) -> Option<NodeId> {
        let &(branches, _, first) = self.pending.first()?;
        if !branches {
            return self.playbook.formula(first);
        }
        let formulas = self.pending.iter().filter_map(|pending| self.playbook.formula(pending.2));
        let mut best = None;
        for formula in formulas {
            let operands = self.playbook.closure.nodes[formula].operands();
            let doomed = operands.filter(|&operand| self.is_doomed(operand)).count();
            let key = Some((doomed, rank(formula), self.time(holds(formula)), formula));
            if key > best && self.is_open(formula) {
                best = key;
            }
        }
        Some(self.upstream(best?.3))
    }

    /// Builder may pick differently each time a disjunction is split, so it must not be split before
    /// all colours have arrived. This is the first open disjunction from which one can still come.
    fn upstream(&self, formula: NodeId) -> NodeId {
        let (mut first, mut pending, mut seen) = (formula, vec![formula], FxHashSet::default());
        while let Some(next) = pending.pop() {
            if self.horizon.painted.contains_key(&next) && seen.insert(next) {
                let is_painted = self.waiting(next).any(|pending| pending.2 != holds(next));
                if self.sweep[next] < self.sweep[first] && is_painted && self.is_open(next) {
                    first = next;
                }
                pending.extend(self.horizon.parents.get(&next).into_iter().flatten());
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
        later.take_while(move |pending| pending.1 == self.sweep[formula])
    }

    fn as_pending(&self, statement: StatementId) -> Option<Pending> {
        let formula = self.playbook.formula(statement)?;
        let node = self.playbook.closure.nodes[formula];
        (is_expandable(node) && !self.horizon.harmless.contains(&formula))
            .then(|| (matches!(node, Node::Or(..)), self.sweep[formula], statement))
    }

    /// Notes if a candidate is ready, and dooms the formulas that would make it so.
    fn review(&mut self, candidate: usize) {
        let horizon = self.horizon;
        let (count, sum) = self.missing[candidate];
        if count == 0 {
            self.ready.insert(candidate);
        } else if count == 1 {
            let last = StatementId::new(sum);
            let boxes = horizon.givers.get(&last).into_iter().flatten().copied();
            boxes.chain(self.playbook.formula(last)).for_each(|formula| self.doom(formula));
        }
    }

    fn doom(&mut self, formula: NodeId) {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            if self.doomed.insert(formula) {
                self.history.push(Change::Doomed(formula));
                let parents = self.horizon.parents.get(&formula).into_iter().flatten();
                pending.extend(parents.filter(|&&parent| {
                    match self.playbook.closure.nodes[parent] {
                        Node::Or(a, b) => self.is_doomed(a) && self.is_doomed(b),
                        _ => true,
                    }
                }));
            }
        }
    }
}
