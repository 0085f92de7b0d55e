//! Building formulas in a program, and measuring them.

use super::{ActionSet, Closure, Fixpoint, Formula, Frame, ProblemError};
use super::{Term, TermId, Terms};

/// Builders. Each takes its operands by value and grows the larger in place.
///
/// ```
/// use mudecide::Formula;
///
/// let step = Formula::proposition("X").diamond(&["a"])?;
/// let reach = Formula::proposition("goal").or(step)?.mu("X").ok_or("X is negated")?;
/// assert_eq!((!reach).to_string(), "!(mu X. goal | <a>X)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The error is [`ProblemError::MixedTime`] when "next" would meet a diamond or a box. Formulas that
/// were read can also differ in the length of their words, or in their declarations.
impl Formula {
    /// `true` or `false`.
    pub fn constant(value: bool) -> Self {
        let mut terms = Terms::default();
        Self { root: terms.constant(value), terms, frame: Frame::Any }
    }

    /// A proposition with any name. [`Self::mu`] and [`Self::nu`] turn it into a variable.
    pub fn proposition(name: impl Into<String>) -> Self {
        let mut terms = Terms::default();
        let atom = terms.atoms.intern(name.into());
        Self { root: terms.add(Term::Atom(atom)), terms, frame: Frame::Any }
    }

    /// `self & other`.
    pub fn and(self, other: Self) -> Result<Self, ProblemError> {
        self.join(other, |terms, left, right| terms.add(Term::And(left, right)))
    }

    /// `self | other`.
    pub fn or(self, other: Self) -> Result<Self, ProblemError> {
        self.join(other, |terms, left, right| terms.add(Term::Or(left, right)))
    }

    /// `self -> other`.
    pub fn implies(self, other: Self) -> Result<Self, ProblemError> {
        self.join(other, Terms::implies)
    }

    /// `self <-> other`.
    pub fn iff(self, other: Self) -> Result<Self, ProblemError> {
        self.join(other, Terms::iff)
    }

    /// Some step by one of the actions leads to a state where `self` holds.
    pub fn diamond(self, actions: &[&str]) -> Result<Self, ProblemError> {
        self.step(false, false, actions)
    }

    /// Some step by any other action does. With no actions, this is `<>self`.
    pub fn diamond_except(self, actions: &[&str]) -> Result<Self, ProblemError> {
        self.step(false, true, actions)
    }

    /// Every step by one of the actions leads to a state where `self` holds.
    pub fn boxed(self, actions: &[&str]) -> Result<Self, ProblemError> {
        self.step(true, false, actions)
    }

    /// Every step by any other action does. With no actions, this is `[]self`.
    pub fn boxed_except(self, actions: &[&str]) -> Result<Self, ProblemError> {
        self.step(true, true, actions)
    }

    /// `self` holds at the next position of a word. If the word is finite, there is such a position.
    pub fn next(mut self) -> Result<Self, ProblemError> {
        if let Some(more) = self.terms.constraints.more {
            let next = self.terms.add(Term::Next(self.root));
            self.root = self.terms.add(Term::And(more, next));
            return Ok(self);
        }
        self.frame = self.frame_beside(Frame::Linear).shared_with(Frame::Linear)?;
        self.root = self.terms.add(Term::Next(self.root));
        Ok(self)
    }

    /// The least fixpoint in the proposition `variable`, or `None` if that occurs under an odd
    /// number of negations, under an iff or a past operator, or within a system of equations. It
    /// takes time linear in the size of the formula.
    pub fn mu(self, variable: &str) -> Option<Self> {
        self.bind(Fixpoint::Mu, variable)
    }

    /// The greatest fixpoint, as for [`Self::mu`].
    pub fn nu(self, variable: &str) -> Option<Self> {
        self.bind(Fixpoint::Nu, variable)
    }

    fn join(
        self,
        other: Self,
        connective: impl FnOnce(&mut Terms, TermId, TermId) -> TermId,
    ) -> Result<Self, ProblemError> {
        let frame = self.frame_with(&other)?;
        let (mut terms, left, right);
        if self.terms.table.len() >= other.terms.table.len() {
            (terms, left) = (self.terms, self.root);
            right = terms.import(&other);
        } else {
            (terms, right) = (other.terms, other.root);
            left = terms.import(&self);
        }
        Ok(Self { root: connective(&mut terms, left, right), terms, frame })
    }

    /// The structures over which both formulas are read, if they can be combined.
    pub(crate) fn frame_with(&self, other: &Self) -> Result<Frame, ProblemError> {
        let frame = self.frame_beside(other.frame).shared_with(other.frame_beside(self.frame))?;
        self.terms.declares_like(&other.terms).map(|()| frame)
    }

    /// A formula without modalities can be read over any kind of structure.
    pub(super) fn frame_beside(&self, other: Frame) -> Frame {
        if self.frame == Frame::Any && self.terms.action_sets.len() == 0 {
            other
        } else {
            self.frame
        }
    }

    fn step(
        mut self,
        is_box: bool,
        complement: bool,
        names: &[&str],
    ) -> Result<Self, ProblemError> {
        self.frame = self.frame.shared_with(Frame::Any)?;
        self.terms.add_actions(names.iter().copied());
        let mut listed: Vec<_> =
            names.iter().filter_map(|&name| self.terms.actions.find(name)).collect();
        listed.sort();
        listed.dedup();
        self.root = self.terms.modal(is_box, ActionSet { complement, listed }, self.root);
        Ok(self)
    }

    fn bind(mut self, kind: Fixpoint, name: &str) -> Option<Self> {
        let variable = self.terms.variables.push(name.to_owned());
        if let Some(atom) = self.terms.atoms.find(name) {
            let binding = [(atom, variable)].into_iter().collect();
            let all = self.terms.uses(&binding);
            let uses = all[self.root];
            if uses.negated.or(uses.enclosed).or(self.terms.constrained(&all)).is_some() {
                return None;
            }
            self.terms.bind(&binding);
        }
        self.root = self.terms.add(Term::Fix(kind, variable, self.root));
        Some(self)
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(mut self) -> Self {
        self.root = self.terms.not(self.root);
        self
    }
}

/// Measures.
impl Formula {
    /// The number of formulas in the closure of the negation normal form.
    pub fn closure_size(&self) -> usize {
        Closure::of(&self.explicit()).nodes.len()
    }

    /// The longest chain of fixpoints of alternating kind in which each depends on the one before.
    /// It is 0 without recursion, and 1 for an alternation-free formula.
    pub fn alternation_depth(&self) -> usize {
        Closure::of(&self.explicit()).alternation_depth()
    }

    /// Does a modality stand between each variable and its binder?
    pub fn is_guarded(&self) -> bool {
        Closure::of(&self.explicit()).unguarded_cycles().is_empty()
    }
}

impl Terms {
    pub(crate) fn constant(&mut self, value: bool) -> TermId {
        self.add(if value { Term::True } else { Term::False })
    }

    pub(crate) fn modal(&mut self, is_box: bool, actions: ActionSet, operand: TermId) -> TermId {
        let set = self.action_sets.intern(actions);
        self.add(if is_box { Term::Box(set, operand) } else { Term::Diamond(set, operand) })
    }
}
