//! Building formulas in a program, and measuring them.

use super::{ActionSet, Closure, Formula, Term, TermId, Terms};

impl Formula {
    /// The number of formulas in the closure of the negation normal form.
    pub fn closure_size(&self) -> usize {
        Closure::of(self).nodes.len()
    }

    /// The longest chain of fixpoints of alternating kind in which each depends on the one before.
    /// It is 0 without recursion, and 1 for an alternation-free formula.
    pub fn alternation_depth(&self) -> usize {
        Closure::of(self).alternation_depth()
    }

    /// Does a modality stand between each variable and its binder?
    pub fn is_guarded(&self) -> bool {
        Closure::of(self).is_guarded()
    }
}

/// Pairs of dual constructors, for translations that treat both alike.
impl Terms {
    pub(crate) fn constant(&mut self, value: bool) -> TermId {
        self.add(if value { Term::True } else { Term::False })
    }

    pub(crate) fn junction(&mut self, is_and: bool, left: TermId, right: TermId) -> TermId {
        self.add(if is_and { Term::And(left, right) } else { Term::Or(left, right) })
    }

    pub(crate) fn modal(&mut self, is_box: bool, actions: ActionSet, operand: TermId) -> TermId {
        let set = self.action_sets.intern(actions);
        self.add(if is_box { Term::Box(set, operand) } else { Term::Diamond(set, operand) })
    }
}
