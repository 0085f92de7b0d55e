//! Unit propagation with two watched literals.
//!
//! A call of varisat assigns every variable. Most positions leave no real choice, or one that the
//! first guess gets right, and for those propagation does the job in the time of the move's size.
//!
//! That no longer holds when learned clauses crowd the watch lists, so the idle ones are forgotten.
//! A guess may then repeat a mistake, and the clause against it is added again.

use varisat::Lit;

use crate::id::{Id, id};

id! {
    /// Where a clause starts in [`Propagator::literals`].
    ClauseId
}

#[derive(Clone, Copy)]
enum Reason {
    /// An assumption, or a fact that holds without any.
    Given,
    Implied(Lit),
    Clause(ClauseId, u32),
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    len: u32,
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Lit,
    /// Where the search for a literal to watch goes on, so that a long clause is read only once.
    resume: u32,
}

/// Whether a clause may be forgotten.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tenure {
    Permanent,
    /// It is new, or has propagated since the last review.
    Active,
    Idle,
}

/// What has happened since the last review of the learned clauses.
#[derive(Clone, Copy, Default)]
pub struct Traffic {
    pub learned: u64,
    pub assigned: u64,
    pub visited: u64,
}

/// A literal that is false, though the reason demands it.
#[derive(Clone, Copy)]
pub struct Conflict(Lit, Reason);

#[derive(Default)]
pub struct Propagator {
    /// This table and the next three are indexed by the code of a literal.
    is_true: Vec<bool>,
    implies: Vec<Vec<Lit>>,
    /// The clauses to visit when the literal becomes false.
    watches: Vec<Vec<Watch>>,
    reasons: Vec<Reason>,
    /// The clauses, one after another. The first two literals of each are watched.
    literals: Vec<Lit>,
    /// Of each clause, at the place where it starts.
    tenures: Vec<Tenure>,
    /// The learned clauses that are not forgotten.
    learned: Vec<ClauseId>,
    pub traffic: Traffic,
    trail: Vec<Lit>,
    /// The trail up to here holds without assumptions.
    fixed: usize,
    contradictory: bool,
    temporary: Vec<(ClauseId, u32)>,
    marked: Vec<bool>,
    undone: usize,
}

impl Propagator {
    pub fn add_variable(&mut self) -> Lit {
        let literal = Lit::from_code(self.is_true.len());
        let codes = self.is_true.len() + 2;
        self.is_true.resize(codes, false);
        self.marked.resize(codes, false);
        self.implies.resize_with(codes, Vec::new);
        self.watches.resize_with(codes, Vec::new);
        self.reasons.resize(codes, Reason::Given);
        literal
    }

    pub fn is_true(&self, literal: Lit) -> bool {
        self.is_true[literal.code()]
    }

    /// Nothing may be assumed, and no temporary clause may exist. Short clauses stay for good.
    pub fn add_clause(&mut self, clause: &[Lit], tenure: Tenure) {
        debug_assert!(self.trail.len() == self.fixed && self.temporary.is_empty());
        let Some((start, len)) = self.store(clause) else { return };
        match self.literals[start.index()..] {
            [] => self.contradictory = true,
            [unit] => {
                self.contradictory |= self.assume(unit).is_err();
                self.fixed = self.trail.len();
            }
            [a, b] => {
                self.implies[(!a).code()].push(b);
                self.implies[(!b).code()].push(a);
            }
            _ => return self.watch(start, len, tenure),
        }
        self.literals.truncate(start.index());
    }

    /// Adds a clause that holds while `guard` is assumed, until [`Self::reset`].
    pub fn add_temporary(&mut self, guard: Lit, clause: &[Lit]) {
        let Some((start, len)) = self.store(clause) else { return };
        self.literals.insert(start.index(), !guard);
        if len == 0 {
            self.literals.push(!guard);
        }
        let len = len.max(1) + 1;
        self.watch(start, len, Tenure::Permanent);
        self.temporary.push((start, len));
    }

    /// Appends the open literals of a clause, unless it is true already.
    fn store(&mut self, clause: &[Lit]) -> Option<(ClauseId, u32)> {
        if clause.iter().any(|&literal| self.is_true(literal)) {
            return None;
        }
        let start = self.literals.len();
        for &literal in clause {
            if !self.is_true(!literal) && !std::mem::replace(&mut self.marked[literal.code()], true)
            {
                self.literals.push(literal);
            }
        }
        self.literals[start..].iter().for_each(|literal| self.marked[literal.code()] = false);
        Some((ClauseId::new(start), (self.literals.len() - start) as u32))
    }

    fn watch(&mut self, clause: ClauseId, len: u32, tenure: Tenure) {
        self.tenures.resize(clause.index(), Tenure::Permanent);
        self.tenures.push(tenure);
        if tenure != Tenure::Permanent {
            self.learned.push(clause);
            self.traffic.learned += 1;
        }
        let (a, b) = (self.literals[clause.index()], self.literals[clause.index() + 1]);
        self.watches[a.code()].push(Watch { clause, len, blocker: b, resume: 2 });
        self.watches[b.code()].push(Watch { clause, len, blocker: a, resume: 2 });
    }

    /// Takes back all assumptions and temporary clauses. Gives the number of values that were
    /// assigned since the last reset.
    pub fn reset(&mut self) -> usize {
        self.undo(self.fixed);
        self.drop_temporary();
        self.traffic.assigned += self.undone as u64;
        std::mem::take(&mut self.undone)
    }

    /// Forgets the learned clauses that have been idle since this was last done. Says how many.
    pub fn forget_idle(&mut self) -> usize {
        let tenures = &mut self.tenures;
        let idle = self.learned.extract_if(.., |clause| tenures[clause.index()] == Tenure::Idle);
        let count = idle.count();
        for watches in &mut self.watches {
            watches.retain(|watch| tenures[watch.clause.index()] != Tenure::Idle);
        }
        self.learned.iter().for_each(|clause| tenures[clause.index()] = Tenure::Idle);
        count
    }

    /// The number of values that failed attempts have assigned since the last reset.
    pub fn wasted(&self) -> usize {
        self.undone
    }

    fn drop_temporary(&mut self) {
        let Some(&(first, _)) = self.temporary.first() else { return };
        let mut watched: Vec<Lit> = (self.temporary.drain(..))
            .flat_map(|(clause, _)| {
                [self.literals[clause.index()], self.literals[clause.index() + 1]]
            })
            .collect();
        watched.sort_unstable();
        watched.dedup();
        for literal in watched {
            self.watches[literal.code()].retain(|watch| watch.clause < first);
        }
        self.literals.truncate(first.index());
    }

    fn undo(&mut self, len: usize) {
        self.undone += self.trail.len() - len;
        for literal in self.trail.drain(len..) {
            self.is_true[literal.code()] = false;
        }
    }

    /// Assumes the literals in order. On a conflict, gives those of them that it needs.
    pub fn assume_all(&mut self, literals: &[Lit]) -> Result<(), Vec<Lit>> {
        if self.contradictory {
            return Err(Vec::new());
        }
        for &literal in literals {
            self.assume(literal).map_err(|conflict| self.assumptions_behind(conflict))?;
        }
        Ok(())
    }

    /// Assumes a literal, or its negation if that leads to a conflict. Says which, unless both do.
    pub fn attempt(&mut self, literal: Lit) -> Option<bool> {
        let before = self.trail.len();
        if self.assume(literal).is_ok() {
            return Some(true);
        }
        self.undo(before);
        self.assume(!literal).ok().map(|()| false)
    }

    fn assume(&mut self, literal: Lit) -> Result<(), Conflict> {
        let mut next = self.trail.len();
        self.assign(literal, Reason::Given)?;
        while let Some(&literal) = self.trail.get(next) {
            next += 1;
            for index in 0..self.implies[literal.code()].len() {
                self.assign(self.implies[literal.code()][index], Reason::Implied(literal))?;
            }
            if !self.watches[(!literal).code()].is_empty() {
                let mut watches = std::mem::take(&mut self.watches[(!literal).code()]);
                let outcome = self.visit(!literal, &mut watches);
                self.watches[(!literal).code()] = watches;
                outcome?;
            }
        }
        Ok(())
    }

    #[inline]
    fn assign(&mut self, literal: Lit, reason: Reason) -> Result<(), Conflict> {
        if self.is_true(!literal) {
            return Err(Conflict(literal, reason));
        }
        if !self.is_true(literal) {
            self.is_true[literal.code()] = true;
            self.reasons[literal.code()] = reason;
            self.trail.push(literal);
        }
        Ok(())
    }

    /// Visits the clauses that watch a literal that has become false.
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>) -> Result<(), Conflict> {
        self.traffic.visited += watches.len() as u64;
        let mut index = 0;
        while let Some(watch) = watches.get_mut(index) {
            if self.is_true[watch.blocker.code()] {
                index += 1;
                continue;
            }
            let clause = &mut self.literals[watch.clause.index()..][..watch.len as usize];
            if clause[0] == falsified {
                clause.swap(0, 1);
            }
            watch.blocker = clause[0];
            let resume = watch.resume as usize;
            let open = |at: &usize| !self.is_true[(!clause[*at]).code()];
            if self.is_true[clause[0].code()] {
                index += 1;
            } else if let Some(at) = (resume..clause.len()).chain(2..resume).find(open) {
                watch.resume = at as u32 + 1;
                clause.swap(1, at);
                self.watches[clause[1].code()].push(watches.swap_remove(index));
            } else {
                if let tenure @ Tenure::Idle = &mut self.tenures[watch.clause.index()] {
                    *tenure = Tenure::Active;
                }
                self.assign(watch.blocker, Reason::Clause(watch.clause, watch.len))?;
                index += 1;
            }
        }
        Ok(())
    }

    fn assumptions_behind(&mut self, Conflict(demanded, reason): Conflict) -> Vec<Lit> {
        let mut core = Vec::new();
        self.marked[(!demanded).code()] = true;
        self.explain(demanded, reason, &mut core);
        for at in (self.fixed..self.trail.len()).rev() {
            let literal = self.trail[at];
            if std::mem::take(&mut self.marked[literal.code()]) {
                self.explain(literal, self.reasons[literal.code()], &mut core);
            }
        }
        self.trail[..self.fixed].iter().for_each(|literal| self.marked[literal.code()] = false);
        core
    }

    /// Marks the true literals from which `literal` followed.
    fn explain(&mut self, literal: Lit, reason: Reason, core: &mut Vec<Lit>) {
        match reason {
            Reason::Given => core.push(literal),
            Reason::Implied(cause) => self.marked[cause.code()] = true,
            Reason::Clause(clause, len) => {
                let others = self.literals[clause.index()..][..len as usize].iter();
                others
                    .filter(|&&other| other != literal)
                    .for_each(|&other| self.marked[(!other).code()] = true);
            }
        }
    }
}
