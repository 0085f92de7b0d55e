//! A set of clauses under unit propagation, with two watched literals.
//!
//! Only [`Clauses::refute`] draws conclusions. A fault in watching could make it miss a conflict,
//! but it reports one only when it has seen every literal of a clause false.

use crate::certificate::refutation::Literal;

/// A clause that has been added: its place in [`Clauses::arena`].
#[derive(Clone, Copy)]
pub struct ClauseId(usize);

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Literal,
}

pub struct Clauses {
    /// Each clause is its length and then its literals, of which the first two are watched.
    /// The length is zero if the clause is forgotten, or has no more work to do.
    arena: Vec<Literal>,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// By literal.
    is_true: Vec<bool>,
    /// The true literals. Between calls, they follow from the clauses alone.
    trail: Vec<Literal>,
    contradictory: bool,
}

fn slot(literal: Literal) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

impl Clauses {
    pub fn new(variables: usize) -> Self {
        Self {
            arena: Vec::new(),
            watches: vec![Vec::new(); 2 * variables + 2],
            is_true: vec![false; 2 * variables + 2],
            trail: Vec::new(),
            contradictory: false,
        }
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) -> ClauseId {
        let mut clause: Vec<_> = clause.into_iter().filter(|&l| !self.is_true[slot(-l)]).collect();
        clause.sort_unstable();
        clause.dedup();
        let id = ClauseId(self.arena.len());
        self.arena.push(0);
        match clause[..] {
            _ if clause.iter().any(|&literal| self.is_true[slot(literal)]) => {}
            [] | [_] => self.contradictory |= clause.is_empty() || self.conflicts(clause),
            [first, second, ..] => {
                self.watches[slot(first)].push(Watch { clause: id, blocker: second });
                self.watches[slot(second)].push(Watch { clause: id, blocker: first });
                self.arena[id.0] = clause.len() as Literal;
                self.arena.extend(clause);
            }
        }
        id
    }

    /// Stops propagating through a clause. Literals that already follow from it stay true.
    pub fn forget(&mut self, id: ClauseId) {
        self.arena[id.0] = 0;
    }

    /// Does unit propagation from the assumptions end in a conflict?
    pub fn refute(&mut self, assumptions: impl IntoIterator<Item = Literal>) -> bool {
        let settled = self.trail.len();
        let conflict = self.contradictory || self.conflicts(assumptions);
        self.trail.drain(settled..).for_each(|literal| self.is_true[slot(literal)] = false);
        conflict
    }

    /// Makes the literals true, and then all that they imply, until there is a conflict.
    fn conflicts(&mut self, literals: impl IntoIterator<Item = Literal>) -> bool {
        let mut next = self.trail.len();
        if !literals.into_iter().all(|literal| self.assign(literal)) {
            return true;
        }
        while let Some(&literal) = self.trail.get(next) {
            next += 1;
            let mut watches = std::mem::take(&mut self.watches[slot(-literal)]);
            let mut conflict = false;
            watches.retain_mut(|watch| {
                conflict
                    || self.is_true[slot(watch.blocker)]
                    || self.visit(watch, -literal, &mut conflict)
            });
            self.watches[slot(-literal)] = watches;
            if conflict {
                return true;
            }
        }
        false
    }

    /// Makes a literal true, unless it is false.
    fn assign(&mut self, literal: Literal) -> bool {
        let possible = !self.is_true[slot(-literal)];
        if possible && !std::mem::replace(&mut self.is_true[slot(literal)], true) {
            self.trail.push(literal);
        }
        possible
    }

    /// Visits a clause whose watched literal has become false. Returns whether it is still watched.
    fn visit(&mut self, watch: &mut Watch, falsified: Literal, conflict: &mut bool) -> bool {
        let ClauseId(start) = watch.clause;
        let length = self.arena[start] as usize;
        let clause = &mut self.arena[start + 1..][..length];
        let [first, second, rest @ ..] = clause else { return false };
        if *first == falsified {
            std::mem::swap(first, second);
        }
        watch.blocker = *first;
        if self.is_true[slot(*first)] {
            return true;
        }
        if let Some(other) = rest.iter_mut().find(|other| !self.is_true[slot(-**other)]) {
            std::mem::swap(second, other);
            self.watches[slot(*second)].push(*watch);
            return false;
        }
        *conflict = !self.assign(watch.blocker);
        true
    }
}
