//! Regular programs, and their translation into fixpoints.

use crate::formula::{ActionSet, Fixpoint, Term, TermId, Terms};
use crate::id::{IdVec, id};
use crate::limits::deeper;

id! {
    /// A [`Stored`] program.
    ProgramId
}

/// A program that has been read. An action set stays open to the Boolean operators.
pub(super) enum Program {
    Actions(ActionSet),
    Compound(ProgramId),
}

pub(super) enum Stored {
    Step(ActionSet),
    Test(TermId),
    Sequence(ProgramId, ProgramId),
    Choice(ProgramId, ProgramId),
    Star(ProgramId),
    Plus(ProgramId),
}

/// A modality comes before its operand, so its program waits here until the operand is read.
#[derive(Default)]
pub(super) struct Programs(IdVec<ProgramId, Stored>);

impl Programs {
    pub fn add(&mut self, stored: Stored) -> Program {
        Program::Compound(self.0.push(stored))
    }

    pub fn id(&mut self, program: Program) -> ProgramId {
        match program {
            Program::Actions(set) => self.0.push(Stored::Step(set)),
            Program::Compound(id) => id,
        }
    }

    /// The choice among some programs. Those that are action sets merge into one.
    pub fn choice(&mut self, options: Vec<Program>) -> Program {
        let (mut sets, mut compounds) = (Vec::new(), Vec::new());
        for option in options {
            match option {
                Program::Actions(set) => sets.push(set),
                Program::Compound(id) => compounds.push(id),
            }
        }
        let mut compounds = compounds.into_iter();
        let first = match sets.is_empty().then(|| compounds.next()).flatten() {
            Some(id) => Program::Compound(id),
            None => Program::Actions(union(sets)),
        };
        compounds.fold(first, |left, right| {
            let left = self.id(left);
            self.add(Stored::Choice(left, right))
        })
    }

    /// `[program]then` or `<program>then`. Each part of the program is translated once.
    pub fn apply(&self, terms: &mut Terms, is_box: bool, id: ProgramId, then: TermId) -> TermId {
        let kind = if is_box { Fixpoint::Nu } else { Fixpoint::Mu };
        deeper(|| match self.0[id] {
            Stored::Step(ref set) => terms.modal(is_box, set.clone(), then),
            Stored::Test(test) if is_box => terms.implies(test, then),
            Stored::Test(test) => terms.add(Term::And(test, then)),
            Stored::Sequence(first, second) => {
                let rest = self.apply(terms, is_box, second, then);
                self.apply(terms, is_box, first, rest)
            }
            Stored::Choice(left, right) => {
                let left = self.apply(terms, is_box, left, then);
                let right = self.apply(terms, is_box, right, then);
                terms.junction(is_box, left, right)
            }
            Stored::Star(body) => terms.fix(kind, "X", |terms, again| {
                let more = self.apply(terms, is_box, body, again);
                terms.junction(is_box, then, more)
            }),
            Stored::Plus(body) => terms.fix(kind, "X", |terms, again| {
                let stop_or_more = terms.junction(is_box, then, again);
                self.apply(terms, is_box, body, stop_or_more)
            }),
        })
    }
}

pub(super) fn union(sets: Vec<ActionSet>) -> ActionSet {
    merge(sets, ActionSet::union).unwrap_or(ActionSet::ALL.complemented())
}

pub(super) fn intersection(sets: Vec<ActionSet>) -> ActionSet {
    merge(sets, ActionSet::intersection).unwrap_or(ActionSet::ALL)
}

/// Merges in rounds, so that a long list of actions does not take quadratic time.
fn merge(sets: Vec<ActionSet>, join: fn(ActionSet, ActionSet) -> ActionSet) -> Option<ActionSet> {
    let mut queue = std::collections::VecDeque::from(sets);
    loop {
        match (queue.pop_front(), queue.pop_front()) {
            (Some(first), Some(second)) => queue.push_back(join(first, second)),
            (last, _) => return last,
        }
    }
}
