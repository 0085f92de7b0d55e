//! A view of a BT proof by which a program can walk it.
//!
//! ```
//! use mudecide::proof::Rule;
//! use mudecide::{Problem, Solver};
//!
//! let problem = Problem::valid(&"nu X. []X".parse()?);
//! let certificate = Solver::new().solve(&problem).proof()?;
//! let proof = certificate.proof().ok_or("this is no BT proof")?;
//!
//! let root = proof.root();
//! assert_eq!(root.rule(), Rule::Nu);
//! let premise = root.premises().next().ok_or("Rν has a premise")?;
//! let member = premise.sequent().next().ok_or("no sequent is empty")?;
//! assert_eq!(member.formula().to_string(), "□X");
//! assert_eq!(member.string(0), Some(&[true][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::Format;
use super::formulas::Formulas;
use super::source::Quotes;
use crate::certificate::proof::{self as stored, AnnotationId, StepId};
use crate::certificate::{Certificate, Evidence};
use crate::formula::{Action, ActionSetId, Fixpoint, Node, NodeId};
use crate::id::{Id, IdVec};

impl Certificate {
    /// The BT proof, if that is what the evidence is. This does not check it.
    #[must_use]
    pub fn proof(&self) -> Option<Proof<'_>> {
        let Evidence::Proof(stored) = &self.evidence else { return None };
        Some(Proof { stored, texts: OnceLock::new() })
    }
}

/// A BT proof: a graph of [`Step`]s, in which a premise may be shared or lead back.
#[derive(Clone, Debug)]
pub struct Proof<'a> {
    stored: &'a stored::Proof,
    texts: OnceLock<IdVec<NodeId, String>>,
}

/// An entry of one proof's tables. Handles are equal if they are the very same entry.
#[derive(Clone, Copy)]
struct Handle<'a, I>(&'a Proof<'a>, I);

impl<I: PartialEq> PartialEq for Handle<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0.stored, other.0.stored) && self.1 == other.1
    }
}

impl<I: Eq> Eq for Handle<'_, I> {}

impl<I: Hash> Hash for Handle<'_, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.1.hash(state);
    }
}

impl<I: fmt::Debug> fmt::Debug for Handle<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.fmt(f)
    }
}

/// A sequent with the rule that is applied to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step<'a>(Handle<'a, StepId>);

/// A formula of a sequent with its annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member<'a>(Handle<'a, (NodeId, AnnotationId)>);

/// A formula of the closure of what is proved. It prints as in [`Certificate::render`], where a long
/// formula has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Formula<'a>(Handle<'a, NodeId>);

/// The actions of a modality: those listed, or all but those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Actions<'a>(Handle<'a, ActionSetId>);

/// A rule of BT.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule<'a> {
    /// The sequent has a proposition and its negation.
    Ax1,
    /// The sequent has ⊤.
    Ax2,
    /// R∨.
    Or,
    /// R∧.
    And,
    /// Rμ.
    Mu,
    /// Rν.
    Nu,
    /// R□, with a premise for each class of actions: see [`Step::actions`].
    Box,
    /// Of two occurrences of a formula, that with the smaller annotation goes.
    Resolve,
    /// The prefix `string` + `bit` becomes `string`.
    Compress {
        /// The position in the annotations, an even priority.
        priority: u32,
        /// The prefix that stays.
        string: &'a [bool],
        /// The bit that goes.
        bit: bool,
    },
}

/// The outermost operator of a [`Formula`], which is in negation normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator<'a> {
    /// ⊤ or ⊥.
    Constant(bool),
    /// A proposition by its name (`true`), or its negation.
    Literal(&'a str, bool),
    /// φ ∧ ψ.
    And(Formula<'a>, Formula<'a>),
    /// φ ∨ ψ.
    Or(Formula<'a>, Formula<'a>),
    /// ⟨A⟩φ.
    Diamond(Actions<'a>, Formula<'a>),
    /// \[A\]φ.
    Box(Actions<'a>, Formula<'a>),
    /// A fixpoint with its priority and its unfolding, which may lead back to it.
    Fixpoint(Fixpoint, u32, Formula<'a>),
}

impl Proof<'_> {
    /// The step that concludes the proof.
    #[must_use]
    pub fn root(&self) -> Step<'_> {
        Step(Handle(self, StepId::new(0)))
    }

    /// All steps, in the order of their numbers.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        (0..self.stored.steps.len()).map(|number| Step(Handle(self, StepId::new(number))))
    }

    /// The step with this number, such as a [`Rejection`](crate::Rejection) names.
    #[must_use]
    pub fn step(&self, number: usize) -> Option<Step<'_>> {
        (number < self.stored.steps.len()).then(|| Step(Handle(self, StepId::new(number))))
    }
}

impl<'a> Step<'a> {
    fn stored(self) -> &'a stored::Step {
        &self.0.0.stored.steps[self.0.1]
    }

    /// Its number in the file and in every rendering.
    #[must_use]
    pub fn number(self) -> usize {
        self.0.1.index()
    }

    /// The members of its sequent, which stands for their disjunction.
    pub fn sequent(self) -> impl ExactSizeIterator<Item = Member<'a>> {
        self.stored().sequent.iter().map(move |&entry| Member(Handle(self.0.0, entry)))
    }

    /// The rule that is applied.
    #[must_use]
    pub fn rule(self) -> Rule<'a> {
        match self.stored().rule {
            stored::Rule::Ax1(_) => Rule::Ax1,
            stored::Rule::Ax2 => Rule::Ax2,
            stored::Rule::Or(_) => Rule::Or,
            stored::Rule::And(_) => Rule::And,
            stored::Rule::Mu(_) => Rule::Mu,
            stored::Rule::Nu(_) => Rule::Nu,
            stored::Rule::Box { .. } => Rule::Box,
            stored::Rule::Resolve(_) => Rule::Resolve,
            stored::Rule::Compress { priority, ref string, bit } => {
                Rule::Compress { priority, string, bit }
            }
        }
    }

    /// The formula that the rule acts on. Ax2 and Compress have none.
    #[must_use]
    pub fn principal(self) -> Option<Formula<'a>> {
        self.stored().rule.principal().map(|id| Formula(Handle(self.0.0, id)))
    }

    /// The premises from left to right. A discharged leaf is given as its companion.
    pub fn premises(self) -> impl ExactSizeIterator<Item = Self> {
        self.stored().premises.iter().map(move |&premise| Self(Handle(self.0.0, premise)))
    }

    /// The actions for which a premise of R□ is meant. `None` stands for all that the formula does not name.
    pub fn actions(self, premise: usize) -> impl Iterator<Item = Option<&'a str>> {
        let class = match &self.stored().rule {
            stored::Rule::Box { actions, .. } => actions.get(premise),
            _ => None,
        };
        class.into_iter().flatten().map(move |&action| match action {
            Action::Named(id) => Some(&self.0.0.stored.closure.actions[id][..]),
            Action::Unnamed => None,
        })
    }

    /// The pairs (k, s) of its control, the oldest first, if the proof has that form.
    #[must_use]
    pub fn control(self) -> Option<impl ExactSizeIterator<Item = (u32, &'a [bool])>> {
        let control = &self.0.0.stored.controls.as_ref()?[self.0.1];
        Some(control.iter().map(|pair| (pair.0, &pair.1[..])))
    }
}

impl<'a> Member<'a> {
    /// The formula without its annotation.
    #[must_use]
    pub fn formula(self) -> Formula<'a> {
        Formula(Handle(self.0.0, self.0.1.0))
    }

    /// Its binary string at an even priority. There is one up to the greatest priority of a ν.
    #[must_use]
    pub fn string(self, priority: u32) -> Option<&'a [bool]> {
        let strings = &self.0.0.stored.annotations[self.0.1.1];
        strings.get(priority as usize / 2).filter(|_| priority.is_multiple_of(2)).map(Vec::as_slice)
    }
}

impl<'a> Formula<'a> {
    /// Its number in the file's table of formulas.
    #[must_use]
    pub fn number(self) -> usize {
        self.0.1.index()
    }

    /// The outermost operator, with its operands.
    #[must_use]
    pub fn operator(self) -> Operator<'a> {
        let Handle(proof, id) = self.0;
        let (part, actions) = (|id| Self(Handle(proof, id)), |set| Actions(Handle(proof, set)));
        let closure = &proof.stored.closure;
        match closure.nodes[id] {
            Node::True => Operator::Constant(true),
            Node::False => Operator::Constant(false),
            Node::Literal { atom, positive } => Operator::Literal(&closure.atoms[atom], positive),
            Node::And(a, b) => Operator::And(part(a), part(b)),
            Node::Or(a, b) => Operator::Or(part(a), part(b)),
            Node::Diamond(set, a) => Operator::Diamond(actions(set), part(a)),
            Node::Box(set, a) => Operator::Box(actions(set), part(a)),
            Node::Fix { kind, priority, body, .. } => {
                Operator::Fixpoint(kind, priority, part(body))
            }
        }
    }
}

impl fmt::Display for Formula<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Handle(proof, id) = self.0;
        let texts = proof.texts.get_or_init(|| {
            let (closure, quotes) = (&proof.stored.closure, Quotes::default());
            let formulas = Formulas::new(closure, &quotes, Format::Text);
            closure.nodes.ids().map(|id| formulas.text(id)).collect()
        });
        f.pad(&texts[id])
    }
}

impl<'a> Actions<'a> {
    /// Does the set hold all actions but those listed?
    #[must_use]
    pub fn is_complement(self) -> bool {
        self.0.0.stored.closure.action_sets[self.0.1].complement
    }

    /// The names of the listed actions.
    pub fn listed(self) -> impl Iterator<Item = &'a str> {
        let closure = &self.0.0.stored.closure;
        closure.action_sets[self.0.1].listed.iter().map(|&action| &closure.actions[action][..])
    }
}
