//! Keeps the clauses of a lemma away from unit propagation while its guard is not assumed.
//!
//! Such a clause could only make the guard false, which has no consequences. Yet all lemmas speak
//! of the same few facts, so visiting their clauses would make a long induction quadratic.
//! Nothing here bears on soundness: propagation sees only clauses that were added.

use rustc_hash::FxHashMap;

use super::clauses::{ClauseId, Clauses};
use crate::certificate::refutation::Literal;

/// With this many guards awake, waking another puts them to sleep.
const MAX_AWAKE: usize = 32;

/// A clause that has been added.
#[derive(Clone, Copy)]
pub enum Handle {
    Plain(ClauseId),
    Guarded(Literal, usize),
}

/// The clauses that have one guard negated.
#[derive(Default)]
struct Group {
    /// `None` once forgotten.
    clauses: Vec<Option<Vec<Literal>>>,
    /// Their copies under propagation, while the guard is awake.
    copies: Option<Vec<Option<ClauseId>>>,
}

pub struct Guarded {
    active: Clauses,
    groups: FxHashMap<Literal, Group>,
    awake: Vec<Literal>,
}

impl Guarded {
    pub fn new(active: Clauses) -> Self {
        Self { active, groups: FxHashMap::default(), awake: Vec::new() }
    }

    /// Makes a variable a guard. Returns whether it was none before.
    pub fn new_guard(&mut self, guard: Literal) -> bool {
        self.groups.insert(guard, Group::default()).is_none()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) -> Handle {
        let clause = Vec::from_iter(clause);
        for guard in clause.iter().map(|&literal| -literal) {
            if let Some(Group { clauses, copies }) = self.groups.get_mut(&guard) {
                copies.iter_mut().for_each(|ids| ids.push(Some(self.active.add(clause.clone()))));
                clauses.push(Some(clause));
                return Handle::Guarded(guard, clauses.len() - 1);
            }
        }
        Handle::Plain(self.active.add(clause))
    }

    pub fn forget(&mut self, handle: Handle) {
        let copy = match handle {
            Handle::Plain(id) => Some(id),
            Handle::Guarded(guard, place) => self.groups.get_mut(&guard).and_then(|group| {
                group.clauses[place] = None;
                group.copies.as_ref()?[place]
            }),
        };
        copy.into_iter().for_each(|id| self.active.forget(id));
    }

    /// Does unit propagation from the assumptions end in a conflict?
    pub fn refute(&mut self, assumptions: impl IntoIterator<Item = Literal>) -> bool {
        let assumptions = Vec::from_iter(assumptions);
        let asleep = |literal| self.groups.get(literal).is_some_and(|group| group.copies.is_none());
        if self.awake.len() >= MAX_AWAKE && assumptions.iter().any(asleep) {
            self.sleep();
        }
        assumptions.iter().for_each(|&literal| self.wake(literal));
        self.active.refute(assumptions)
    }

    fn wake(&mut self, guard: Literal) {
        if let Some(Group { clauses, copies: copies @ None }) = self.groups.get_mut(&guard) {
            let copy = |clause: &Option<Vec<_>>| Some(self.active.add(clause.clone()?));
            *copies = Some(clauses.iter().map(copy).collect());
            self.awake.push(guard);
        }
    }

    fn sleep(&mut self) {
        for guard in self.awake.drain(..) {
            let copies = self.groups.get_mut(&guard).and_then(|group| group.copies.take());
            copies.into_iter().flatten().flatten().for_each(|id| self.active.forget(id));
        }
    }
}
