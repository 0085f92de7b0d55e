//! Hidden atoms, and what else a translation demands of every structure.
//!
//! Constraints are no part of a formula. They are conjoined to the goal after negation, whatever the
//! question. Each structure has values for the hidden atoms that meet them, so none is lost.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{ActionSet, AtomId, Fixpoint, Formula, Frame, ProblemError, Term, TermId, Terms};
use crate::id::IdVec;
use crate::syntax::tree::{ExprId, Tree};

/// Atoms go by their terms here, because binding a proposition renumbers the others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    /// The hidden atom that is true until the last position of a finite word.
    pub more: Option<TermId>,
    /// The hidden atoms that recall the position before.
    pub memories: IndexMap<TermId, Memory, FxBuildHasher>,
    /// For each declared variable, the propositions of which each state has exactly one.
    pub variables: IndexMap<String, Vec<TermId>, FxBuildHasher>,
}

/// What a hidden atom means: `value` was true at the position before.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub value: TermId,
    /// Whether the atom is true at the first position.
    pub initially: bool,
    /// The node whose term is `value`. A model lacks the atom, so the checker evaluates this.
    pub node: (Arc<Tree>, ExprId),
}

impl Constraints {
    pub fn is_empty(&self) -> bool {
        self.more.is_none() && self.memories.is_empty() && self.variables.is_empty()
    }

    /// The atoms that are constrained, and the terms that constrain them.
    pub(super) fn terms(&self) -> impl Iterator<Item = TermId> {
        let memories = self.memories.iter().flat_map(|(&atom, memory)| [atom, memory.value]);
        memories.chain(self.more).chain(self.variables.values().flatten().copied())
    }

    /// Takes over those of a store whose terms have been copied.
    pub(super) fn import(&mut self, from: &Self, copy: &IdVec<TermId, TermId>) {
        self.more = self.more.or(from.more.map(|more| copy[more]));
        for (&atom, memory) in &from.memories {
            self.memories
                .insert(copy[atom], Memory { value: copy[memory.value], ..memory.clone() });
        }
        for (name, values) in &from.variables {
            self.variables.insert(name.clone(), values.iter().map(|&value| copy[value]).collect());
        }
    }
}

impl Terms {
    /// An atom whose name no other has. The caller enters its term in the constraints.
    pub fn new_atom(&mut self, stem: &str) -> AtomId {
        let name = self.unused_name(stem);
        self.atoms.intern(name)
    }

    fn unused_name(&self, stem: &str) -> String {
        let mut name = format!("#{stem}");
        while self.atoms.find(&name).is_some() {
            name.push('\'');
        }
        name
    }

    pub fn is_hidden(&self, atom: AtomId) -> bool {
        let Constraints { more, memories, .. } = &self.constraints;
        (more.is_some() || !memories.is_empty())
            && (self.table.find(&Term::Atom(atom)))
                .is_some_and(|term| *more == Some(term) || memories.contains_key(&term))
    }

    /// The atom that a term is.
    pub fn atom(&self, term: TermId) -> Option<AtomId> {
        if let Term::Atom(atom) = self.table[term] { Some(atom) } else { None }
    }

    /// This store's atoms for those of another. A hidden atom is never taken for a proposition, nor
    /// for another hidden atom, except that a word has only one end.
    pub(super) fn import_atoms(&mut self, from: &Self) -> IdVec<AtomId, AtomId> {
        let shown = from
            .atoms
            .iter()
            .map(|(atom, name)| (!from.is_hidden(atom)).then(|| self.proposition(name)));
        let shown: IdVec<AtomId, _> = shown.collect();
        let more = |terms: &Self| terms.atom(terms.constraints.more?);
        let imported = shown.iter().map(|(atom, &shown)| match shown {
            Some(own) => own,
            None if more(from) == Some(atom) => more(self).unwrap_or_else(|| self.new_atom("more")),
            None => self.new_atom(&self.atoms.len().to_string()),
        });
        imported.collect()
    }

    /// The proposition with this name. A hidden atom that has the name gets another.
    fn proposition(&mut self, name: &str) -> AtomId {
        if let Some(hidden) = self.atoms.find(name).filter(|&own| self.is_hidden(own)) {
            let mut names = self.atoms.to_vec();
            names[hidden] = self.unused_name(&name[1..]);
            self.atoms = names.values().cloned().collect();
        }
        self.atoms.intern(name.to_owned())
    }

    /// Refuses a store that gives a variable other values.
    pub(super) fn declares_like(&self, other: &Self) -> Result<(), ProblemError> {
        fn names<'a>(terms: &'a Terms, values: &[TermId]) -> Vec<&'a String> {
            values.iter().filter_map(|&value| Some(&terms.atoms[terms.atom(value)?])).collect()
        }
        let agrees = |(name, values): (&String, &Vec<TermId>)| {
            let own = self.constraints.variables.get(name);
            own.is_none_or(|own| names(self, own) == names(other, values))
        };
        other.constraints.variables.iter().all(agrees).then_some(()).ok_or(ProblemError::Redeclared)
    }

    /// What must be conjoined to `roots`, or to any of them, in the first state.
    ///
    /// A hidden atom that only occurs plain need only imply what it means, and one that only occurs
    /// negated need only follow from it. That leaves the search far fewer formulas to decide.
    pub fn constraint(&mut self, roots: &[TermId], frame: Frame) -> Option<TermId> {
        if self.constraints.is_empty() {
            return None;
        }
        let (mut initial, mut steps) = (Vec::new(), Vec::new());
        for (atom, plain) in self.signed_memories(roots) {
            let Memory { value, initially, .. } = self.constraints.memories[&atom];
            let (not_atom, not_value) = (self.not(atom), self.not(value));
            let (unused, justified) = if plain { (not_atom, value) } else { (atom, not_value) };
            initial.extend((initially != plain).then_some(unused));
            let unused_next = self.add(Term::Next(unused));
            steps.push(self.add(Term::Or(unused_next, justified)));
        }
        let variables: Vec<_> = self.constraints.variables.values().cloned().collect();
        let states: Vec<_> =
            variables.iter().filter_map(|values| self.exactly_one(values)).collect();
        if !(steps.is_empty() && states.is_empty() && self.constraints.more.is_none()) {
            initial.push(self.throughout(states, steps, frame));
        }
        self.all(initial)
    }

    /// `states` hold everywhere, and `steps` wherever the word goes on. A finite word ends.
    fn throughout(&mut self, states: Vec<TermId>, steps: Vec<TermId>, frame: Frame) -> TermId {
        let more = self.constraints.more;
        let (variable, again) = self.variable(if more.is_some() { "Ends" } else { "Always" });
        let mut onwards = match frame {
            Frame::Linear | Frame::Finite => self.add(Term::Next(again)),
            Frame::Any | Frame::Serial => self.modal(true, ActionSet::ALL, again),
        };
        onwards = self.all(steps).map_or(onwards, |steps| self.add(Term::And(steps, onwards)));
        onwards = more.map_or(onwards, |more| self.implies(more, onwards));
        let body = self.all(states).map_or(onwards, |states| self.add(Term::And(states, onwards)));
        self.add(Term::Fix(
            if more.is_some() { Fixpoint::Mu } else { Fixpoint::Nu },
            variable,
            body,
        ))
    }

    /// Each value excludes those before it, which takes linear size.
    fn exactly_one(&mut self, values: &[TermId]) -> Option<TermId> {
        let (mut any, mut parts) = (*values.first()?, Vec::new());
        for &value in &values[1..] {
            let both = self.add(Term::And(value, any));
            parts.push(self.not(both));
            any = self.add(Term::Or(any, value));
        }
        parts.push(any);
        self.all(parts)
    }

    fn all(&mut self, parts: Vec<TermId>) -> Option<TermId> {
        parts.into_iter().reduce(|left, right| self.add(Term::And(left, right)))
    }

    /// The memories on which the roots depend, and whether plain or negated.
    fn signed_memories(&self, roots: &[TermId]) -> Vec<(TermId, bool)> {
        let mut seen = IdVec::filled(self.table.len(), [false; 2]);
        let mut pending: Vec<_> = roots.iter().map(|&root| (root, true)).collect();
        let mut found = Vec::new();
        while let Some((id, plain)) = pending.pop() {
            if std::mem::replace(&mut seen[id][usize::from(plain)], true) {
                continue;
            }
            match (self.table[id], self.constraints.memories.get(&id)) {
                (_, Some(memory)) => {
                    found.push((id, plain));
                    pending.push((memory.value, plain));
                }
                (Term::Not(a), _) => pending.push((a, !plain)),
                (Term::Equation { value, rest, .. }, _) => {
                    pending.extend([(value, true), (value, false), (rest, plain)]);
                }
                (term, _) => pending.extend(term.operands().map(|operand| (operand, plain))),
            }
        }
        found
    }
}

impl Formula {
    /// The formula together with its constraints, in which hidden atoms are plain propositions.
    pub(crate) fn explicit(&self) -> Cow<'_, Self> {
        if self.terms.constraints.is_empty() {
            return Cow::Borrowed(self);
        }
        let Self { mut terms, root, frame } = self.clone();
        let negation = terms.not(root);
        let constraint = terms.constraint(&[root, negation], frame);
        let root = constraint.map_or(root, |constraint| terms.add(Term::And(root, constraint)));
        terms.constraints = Constraints::default();
        Cow::Owned(Self { terms, root, frame })
    }
}
