//! Rewriting a goal so that fewer of the formulas under past operators need a value.
//!
//! Both steps only put a formula for one that means the same, given what the hidden atoms mean.

use rustc_hash::FxHashMap;

use super::{Memory, Term, TermId, Terms, VarId};
use crate::id::IdVec;
use crate::limits::deeper;

impl Terms {
    /// A goal that is true at the first position of the same words as `root`.
    pub(super) fn with_lazy_memories(&mut self, root: TermId) -> TermId {
        if self.constraints.memories.is_empty() {
            return root;
        }
        let root = self.initially(root, &mut FxHashMap::default());
        let memories = self.constraints.memories.clone().into_iter().collect();
        let looks_ahead = self.looking_ahead();
        let (copies, variables, pending) = Default::default();
        let mut split = Split { terms: self, memories, looks_ahead, copies, variables, pending };
        let root = split.copy(root, true);
        while let Some((atom, memory, plain)) = split.pending.pop() {
            let value = split.copy(memory.value, plain);
            split.terms.constraints.memories.insert(atom, Memory { value, ..memory });
        }
        root
    }

    /// Which terms depend on later positions, also by what a hidden atom recalls.
    fn looking_ahead(&self) -> IdVec<TermId, bool> {
        let mut users = IdVec::filled(self.table.len(), Vec::new());
        let mut pending = Vec::new();
        for (id, &term) in self.table.iter() {
            let recalled = self.constraints.memories.get(&id).map(|memory| memory.value);
            term.operands().chain(recalled).for_each(|part| users[part].push(id));
            pending.extend(matches!(term, Term::Next(_) | Term::Var(_)).then_some(id));
        }
        let mut looks_ahead = IdVec::filled(self.table.len(), false);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut looks_ahead[id], true) {
                pending.append(&mut users[id]);
            }
        }
        looks_ahead
    }

    /// Outside all future operators, a hidden atom has its first value. That often leaves the
    /// operand of `Y`, or the left one of `S`, with no use.
    fn initially(&mut self, id: TermId, known: &mut FxHashMap<TermId, TermId>) -> TermId {
        if let Some(&term) = known.get(&id) {
            return term;
        }
        let mut of = |terms: &mut Self, operand| deeper(|| terms.initially(operand, known));
        let term = match (self.table[id], self.constraints.memories.get(&id)) {
            (_, Some(memory)) => self.constant(memory.initially),
            (Term::Not(a), _) => {
                let a = of(self, a);
                match self.table[a] {
                    Term::True | Term::False => self.constant(self.table[a] == Term::False),
                    _ => self.not(a),
                }
            }
            (term @ (Term::And(a, b) | Term::Or(a, b)), _) => {
                let (a, b, is_and) = (of(self, a), of(self, b), matches!(term, Term::And(..)));
                let (neutral, decisive) = (self.constant(is_and), self.constant(!is_and));
                if a == neutral || b == decisive {
                    b
                } else if b == neutral || a == decisive {
                    a
                } else {
                    self.add(if is_and { Term::And(a, b) } else { Term::Or(a, b) })
                }
            }
            _ => id,
        };
        *known.entry(id).or_insert(term)
    }
}

/// Gives a hidden atom that occurs both plain and negated a twin for one of the two uses.
///
/// Each then only has to be justified where it is used. One atom would force the search to decide the
/// recalled formula at every position. That costs nothing unless the formula looks ahead.
struct Split<'a> {
    terms: &'a mut Terms,
    /// As they were at the start.
    memories: FxHashMap<TermId, Memory>,
    looks_ahead: IdVec<TermId, bool>,
    copies: FxHashMap<(TermId, bool), TermId>,
    variables: FxHashMap<(VarId, bool), VarId>,
    /// Atoms whose recalled formulas have not been copied yet, and whether they occur plain.
    pending: Vec<(TermId, Memory, bool)>,
}

impl Split<'_> {
    /// The term for the plain occurrences of a term, or for the negated ones.
    fn copy(&mut self, id: TermId, plain: bool) -> TermId {
        if !self.looks_ahead[id] {
            return id;
        }
        if let Some(&copy) = self.copies.get(&(id, plain)) {
            return copy;
        }
        let copy = deeper(|| self.new_copy(id, plain));
        *self.copies.entry((id, plain)).or_insert(copy)
    }

    fn new_copy(&mut self, id: TermId, plain: bool) -> TermId {
        let term = match self.terms.table[id] {
            Term::Atom(_) if !self.copies.contains_key(&(id, !plain)) => {
                return self.owing(id, id, plain);
            }
            Term::Atom(atom) => {
                let stem = self.terms.atoms[atom][1..].to_owned();
                let twin = self.terms.new_atom(&stem);
                let twin = self.terms.add(Term::Atom(twin));
                return self.owing(twin, id, plain);
            }
            Term::Not(a) => Term::Not(self.copy(a, !plain)),
            Term::Next(a) => Term::Next(self.copy(a, plain)),
            Term::And(a, b) => Term::And(self.copy(a, plain), self.copy(b, plain)),
            Term::Or(a, b) => Term::Or(self.copy(a, plain), self.copy(b, plain)),
            Term::Var(x) => Term::Var(self.variables[&(x, plain)]),
            Term::Fix(kind, x, a) => {
                let fresh = self.terms.variables.push(self.terms.variables[x].clone());
                self.variables.insert((x, plain), fresh);
                Term::Fix(kind, fresh, self.copy(a, plain))
            }
            // A system of equations is closed, and may use a variable with both signs.
            term => term,
        };
        self.terms.add(term)
    }

    /// Notes that `atom` is to mean what `like` does.
    fn owing(&mut self, atom: TermId, like: TermId, plain: bool) -> TermId {
        self.pending.push((atom, self.memories[&like].clone(), plain));
        atom
    }
}
