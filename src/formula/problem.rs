//! Every question is reduced to the satisfiability of one formula, its goal.

use std::sync::Arc;

use super::{ActionSet, Fixpoint, Formula, Frame, Term, TermId, Terms};
use crate::syntax::tree::Tree;

/// What is asked of one or two formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Question {
    /// Is the formula true in some state of some model?
    Sat,
    /// Is the formula true in every state of every model?
    Valid,
    /// Is the second formula true wherever the first is?
    Entails,
    /// Are the two formulas true in the same states?
    Equiv,
}

/// Why formulas and a question do not make a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// The question is about another number of formulas.
    #[error("the question is about {expected} formula(s), not {given}")]
    Arity {
        /// How many formulas the question takes.
        expected: usize,
        /// How many were given.
        given: usize,
    },
    /// One formula speaks of words and the other of branching structures.
    #[error("a linear-time formula cannot be combined with a branching-time formula")]
    MixedTime,
    /// One formula speaks of finite words and the other of infinite ones.
    #[error("a formula about finite words cannot be combined with one about infinite words")]
    MixedLength,
    /// The formulas declare a variable with different values.
    #[error("the formulas declare the same variable with different values")]
    Redeclared,
}

/// A question together with its formulas.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) question: Question,
    /// The formula whose models are the models, or the countermodels, that the question is about.
    /// Unless the frame is [`Frame::Any`], it says itself that every state has a successor.
    /// It includes the constraints of its terms.
    pub(crate) goal: Formula,
    /// The tree of each formula that has one.
    pub(crate) trees: Vec<Option<Arc<Tree>>>,
}

impl Problem {
    /// Is `formula` satisfiable?
    pub fn sat(formula: &Formula) -> Self {
        Self::posed(Question::Sat, &[formula], formula.terms.clone(), formula.root, formula.frame)
    }

    /// Is `formula` valid?
    pub fn valid(formula: &Formula) -> Self {
        let mut terms = formula.terms.clone();
        let negation = terms.not(formula.root);
        Self::posed(Question::Valid, &[formula], terms, negation, formula.frame)
    }

    /// Any question: [`Question::Entails`] and [`Question::Equiv`] take two formulas, the others one.
    ///
    /// If one of two formulas is CTL, both are read over structures without dead ends.
    pub fn new(question: Question, formulas: &[&Formula]) -> Result<Self, ProblemError> {
        match (question, formulas) {
            (Question::Sat, [formula]) => Ok(Self::sat(formula)),
            (Question::Valid, [formula]) => Ok(Self::valid(formula)),
            (Question::Entails | Question::Equiv, [first, second]) => {
                let frame = first.frame.shared_with(second.frame)?;
                first.terms.declares_like(&second.terms)?;
                let mut terms = first.terms.clone();
                let (left, right) = (first.root, terms.import(second));
                let claim = match question {
                    Question::Entails => terms.implies(left, right),
                    _ => terms.iff(left, right),
                };
                let negation = terms.not(claim);
                Ok(Self::posed(question, formulas, terms, negation, frame))
            }
            _ => {
                let expected =
                    if matches!(question, Question::Sat | Question::Valid) { 1 } else { 2 };
                Err(ProblemError::Arity { expected, given: formulas.len() })
            }
        }
    }

    /// The question asked.
    pub fn question(&self) -> Question {
        self.question
    }

    /// As [`Self::of`], for a caller that will not look for parts of `root` in the goal.
    fn posed(
        question: Question,
        formulas: &[&Formula],
        mut terms: Terms,
        root: TermId,
        frame: Frame,
    ) -> Self {
        let root = terms.with_lazy_memories(root);
        Self::of(question, formulas, terms, root, frame)
    }

    /// `root` is the goal without what its frame and its constraints add.
    pub(crate) fn of(
        question: Question,
        formulas: &[&Formula],
        mut terms: Terms,
        mut root: TermId,
        frame: Frame,
    ) -> Self {
        if let Some(constraint) = terms.constraint(&[root], frame) {
            root = terms.add(Term::And(root, constraint));
        }
        if frame != Frame::Any {
            let all = terms.action_sets.intern(ActionSet::ALL);
            let serial = terms.fix(Fixpoint::Nu, "Serial", |terms, again| {
                let truth = terms.add(Term::True);
                let step = terms.add(Term::Diamond(all, truth));
                let onwards = terms.add(Term::Box(all, again));
                terms.add(Term::And(step, onwards))
            });
            root = terms.add(Term::And(root, serial));
        }
        let frame = if frame == Frame::Finite { Frame::Linear } else { frame };
        let trees = formulas.iter().map(|formula| formula.tree().cloned()).collect();
        Self { question, goal: Formula { terms, root, frame }, trees }
    }
}

impl Frame {
    /// The structures over which two formulas are read together.
    pub(crate) fn shared_with(self, other: Self) -> Result<Self, ProblemError> {
        match (self, other) {
            _ if self == other => Ok(self),
            (Self::Linear, Self::Finite) | (Self::Finite, Self::Linear) => {
                Err(ProblemError::MixedLength)
            }
            (Self::Linear | Self::Finite, _) | (_, Self::Linear | Self::Finite) => {
                Err(ProblemError::MixedTime)
            }
            _ => Ok(Self::Serial),
        }
    }
}
