//! One type of tree for the formulas of all logics.

use std::ops::{BitAnd, BitOr, Deref, Not};
use std::rc::Rc;

/// The actions that formulas name. One more, the last of a structure, stands for all others.
pub const ACTIONS: [&str; 3] = ["a", "b", "c"];

/// Action formulas, each with its actions as a mask. The first is the label of `<>` and `[]`.
pub const LABELS: [(&str, u8); 9] = [
    ("true", 0b1111),
    ("a", 0b0001),
    ("b", 0b0010),
    ("c", 0b0100),
    ("!a", 0b1110),
    ("a || b", 0b0011),
    ("!b && !c", 0b1001),
    ("b => c", 0b1101),
    ("false", 0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Exists,
    Forall,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixpoint {
    Mu,
    Nu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tense {
    Next,
    WeakNext,
    Finally,
    Globally,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
    Since,
    Trigger,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Program {
    /// An index into [`LABELS`].
    Label(usize),
    /// Of a closed formula.
    Test(Tree),
    Star(Rc<Self>),
    Plus(Rc<Self>),
    Sequence(Rc<Self>, Rc<Self>),
    Choice(Rc<Self>, Rc<Self>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Constant(bool),
    Atom(usize),
    /// Variables are numbered below 64.
    Variable(usize),
    Not,
    And,
    Or,
    Implies,
    Iff,
    /// Its closed operand is written once, with `let`.
    Named,
    Modal(Quantifier, Program),
    Fix(Fixpoint, usize),
    /// With a quantifier it is an operator of CTL.
    Temporal(Option<Quantifier>, Tense),
    /// A quantifier of CTL*, over any path formula.
    Path(Quantifier),
    Phrase(Rc<Phrase>),
}

/// A closed formula in a notation that has no operator here, such as a system of equations.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    pub notation: Notation,
    /// What stands before the formula. In it and in `text`, `§` makes a name unique.
    pub head: String,
    pub text: String,
    pub meaning: Tree,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    Bounds,
    Equations,
    Data,
    /// Its text is a whole file, so within a formula its meaning is written.
    Automaton,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree(Rc<Node>);

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub size: usize,
    /// The variables that are free in it, as a mask.
    pub free: u64,
    /// Those that it binds somewhere.
    pub bound: u64,
    pub op: Op,
    pub operands: Vec<Tree>,
}

impl Deref for Tree {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Op {
    pub fn of(self, operands: impl IntoIterator<Item = Tree>) -> Tree {
        let operands: Vec<Tree> = operands.into_iter().collect();
        let (own, binds) =
            (if let Self::Variable(name) = self { 1 << name } else { 0 }, self.binds());
        Tree(Rc::new(Node {
            size: 1 + operands.iter().map(|operand| operand.size).sum::<usize>(),
            free: operands.iter().fold(own, |all, operand| all | operand.free) & !binds,
            bound: operands.iter().fold(binds, |all, operand| all | operand.bound),
            op: self,
            operands,
        }))
    }

    /// The operands joined by this connective, from the left.
    pub fn join(self, operands: impl IntoIterator<Item = Tree>) -> Tree {
        let joined = operands.into_iter().reduce(|left, right| self.clone().of([left, right]));
        joined.unwrap_or_else(|| Self::Constant(self != Self::Or).of([]))
    }

    /// The variables that it binds, as a mask.
    pub fn binds(&self) -> u64 {
        match self {
            Self::Fix(_, name) => 1 << name,
            _ => 0,
        }
    }

    pub fn arity(&self) -> usize {
        use Tense::*;
        match self {
            Self::Constant(_) | Self::Atom(_) | Self::Variable(_) | Self::Phrase(_) => 0,
            Self::And | Self::Or | Self::Implies | Self::Iff => 2,
            Self::Temporal(_, Until | WeakUntil | Release | StrongRelease | Since | Trigger) => 2,
            _ => 1,
        }
    }

    /// The operator that gives the negation, from the negations of the operands.
    pub fn dual(&self) -> Option<Self> {
        Some(match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::And => Self::Or,
            Self::Or => Self::And,
            Self::Modal(quantifier, program) => Self::Modal(quantifier.dual(), program.clone()),
            Self::Fix(fixpoint, name) => Self::Fix(fixpoint.dual(), *name),
            Self::Path(quantifier) => Self::Path(quantifier.dual()),
            Self::Temporal(quantifier, tense) => {
                Self::Temporal(quantifier.map(Quantifier::dual), tense.dual())
            }
            _ => return None,
        })
    }

    /// Whether it is monotone in an operand, or antitone, if either.
    pub fn polarity(&self, operand: usize) -> Option<bool> {
        match (self, operand) {
            (Self::Iff, _) => None,
            (Self::Not | Self::Implies, 0) => Some(false),
            _ => Some(true),
        }
    }
}

impl Tree {
    /// The same operator on other operands.
    pub fn map(&self, change: impl FnMut(&Self) -> Self) -> Self {
        self.op.clone().of(self.operands.iter().map(change))
    }

    /// The subformula that has this number in preorder, and its polarity.
    pub fn at(&self, mut place: usize) -> (&Self, Option<bool>) {
        for (index, operand) in self.operands.iter().enumerate() {
            if (1..=operand.size).contains(&place) {
                let (part, inner) = operand.at(place - 1);
                return (part, inner.zip(self.op.polarity(index)).map(|(a, b)| a == b));
            }
            place = place.saturating_sub(operand.size);
        }
        (self, Some(true))
    }

    /// The formula with `part` at a place.
    pub fn with(&self, place: usize, part: &Self) -> Self {
        if place == 0 {
            return part.clone();
        }
        let mut end = 1;
        self.map(|operand| {
            let start = end;
            end += operand.size;
            if (start..end).contains(&place) {
                operand.with(place - start, part)
            } else {
                operand.clone()
            }
        })
    }

    /// Replaces each free occurrence of a variable. The caller sees to it that nothing is captured.
    pub fn substituted(&self, name: usize, value: &mut impl FnMut() -> Self) -> Self {
        match self.op {
            _ if self.free >> name & 1 == 0 => self.clone(),
            Op::Variable(_) => value(),
            _ => self.map(|operand| operand.substituted(name, value)),
        }
    }

    /// Replaces each atom, also in tests.
    pub fn renamed(&self, atom: &impl Fn(usize) -> Self) -> Self {
        let operands = self.operands.iter().map(|operand| operand.renamed(atom));
        match &self.op {
            Op::Atom(index) => atom(*index),
            Op::Phrase(phrase) => phrase.meaning.renamed(atom),
            Op::Modal(quantifier, program) => {
                Op::Modal(*quantifier, program.renamed(atom)).of(operands)
            }
            op => op.clone().of(operands),
        }
    }

    /// Whether each temporal operator in it is under a quantifier of its own or of CTL*.
    pub fn is_state_formula(&self) -> bool {
        match self.op {
            Op::Temporal(None, _) => false,
            Op::Path(_) => true,
            _ => self.operands.iter().all(Self::is_state_formula),
        }
    }

    /// Meets every operator, also those in tests and in the meanings of phrases.
    pub fn visit(&self, meet: &mut impl FnMut(&Op)) {
        meet(&self.op);
        if let Op::Phrase(phrase) = &self.op {
            phrase.meaning.visit(meet);
        }
        if let Op::Modal(_, program) = &self.op {
            program.visit(&mut |part| {
                if let Program::Test(test) = part {
                    test.visit(meet);
                }
            });
        }
        self.operands.iter().for_each(|operand| operand.visit(meet));
    }
}

impl Program {
    pub const ANY: Self = Self::Label(0);

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Label(_) | Self::Test(_) => Vec::new(),
            Self::Star(a) | Self::Plus(a) => vec![a],
            Self::Sequence(a, b) | Self::Choice(a, b) => vec![a, b],
        }
    }

    pub fn visit(&self, meet: &mut dyn FnMut(&Self)) {
        meet(self);
        self.parts().into_iter().for_each(|part| part.visit(meet));
    }

    fn renamed(&self, atom: &impl Fn(usize) -> Tree) -> Self {
        let part = |part: &Self| Rc::new(part.renamed(atom));
        match self {
            Self::Label(_) => self.clone(),
            Self::Test(test) => Self::Test(test.renamed(atom)),
            Self::Star(a) => Self::Star(part(a)),
            Self::Plus(a) => Self::Plus(part(a)),
            Self::Sequence(a, b) => Self::Sequence(part(a), part(b)),
            Self::Choice(a, b) => Self::Choice(part(a), part(b)),
        }
    }
}

impl Quantifier {
    pub const BOTH: [Self; 2] = [Self::Exists, Self::Forall];

    pub fn dual(self) -> Self {
        if self == Self::Exists { Self::Forall } else { Self::Exists }
    }
}

impl Fixpoint {
    pub const BOTH: [Self; 2] = [Self::Mu, Self::Nu];

    pub fn word(self) -> &'static str {
        if self == Self::Mu { "mu" } else { "nu" }
    }

    pub fn dual(self) -> Self {
        if self == Self::Mu { Self::Nu } else { Self::Mu }
    }
}

impl Tense {
    /// Each tense with its letter and its dual.
    pub const ALL: &[(Self, &str, Self)] = &[
        (Self::Next, "X", Self::WeakNext),
        (Self::WeakNext, "wX", Self::Next),
        (Self::Finally, "F", Self::Globally),
        (Self::Globally, "G", Self::Finally),
        (Self::Until, "U", Self::Release),
        (Self::WeakUntil, "W", Self::StrongRelease),
        (Self::Release, "R", Self::Until),
        (Self::StrongRelease, "M", Self::WeakUntil),
        (Self::Yesterday, "Y", Self::WeakYesterday),
        (Self::WeakYesterday, "Z", Self::Yesterday),
        (Self::Once, "O", Self::Historically),
        (Self::Historically, "H", Self::Once),
        (Self::Since, "S", Self::Trigger),
        (Self::Trigger, "T", Self::Since),
    ];

    pub fn letter(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn dual(self) -> Self {
        Self::ALL[self as usize].2
    }

    pub fn is_past(self) -> bool {
        self as usize >= Self::Yesterday as usize
    }

    pub fn is_next(self) -> bool {
        matches!(self, Self::Next | Self::WeakNext)
    }
}

impl Not for Tree {
    type Output = Self;

    fn not(self) -> Self {
        Op::Not.of([self])
    }
}

impl BitAnd for Tree {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Op::And.of([self, other])
    }
}

impl BitOr for Tree {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Op::Or.of([self, other])
    }
}
