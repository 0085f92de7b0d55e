//! The shapes of cases. A plain random formula is mostly settled at once, so each shape aims at
//! some part of the solver. A technique that is hardly reached needs a shape here.

use super::grammar::Grammar;
use super::{one_in, pick, weighted};
use crate::formula::{Binding, Fixpoint, Language, Op, Quantifier, Tree};
use crate::formula::{mutated, pattern, rewritten, weakened};
use crate::oracle::{Signature, Structure, holds};

/// A goal: `left`, or `left` and not `right`.
pub struct Draft {
    pub left: Tree,
    pub right: Option<Tree>,
    pub promise: Promise,
    pub witness: Option<Structure>,
    /// Settings without which a small formula seldom gets to the technique that the shape aims at.
    pub settings: &'static [(&'static str, u64)],
}

/// Whether there is a model, where the shape tells.
#[derive(Default)]
pub struct Promise {
    pub one_way: Option<bool>,
    /// Of the goal that exactly one of `left` and `right` is true.
    pub both_ways: Option<bool>,
}

impl From<Tree> for Draft {
    fn from(left: Tree) -> Self {
        Self { left, right: None, promise: Promise::default(), witness: None, settings: &[] }
    }
}

impl Draft {
    fn pair(left: Tree, right: Tree, one_way: Option<bool>, both_ways: Option<bool>) -> Self {
        Self { right: Some(right), promise: Promise { one_way, both_ways }, ..left.into() }
    }
}

type Shape = fn(&mut Grammar) -> Draft;

/// Each shape with its weight.
const SHAPES: &[(Shape, usize)] = &[
    (|g| g.any().into(), 100),
    (|g| Draft::pair(g.any(), g.any(), None, None), 50),
    (Grammar::near_miss, 200),
    (Grammar::rewritten_form, 120),
    (
        |g| Draft {
            settings: &[("first_turn", 0), ("lemma_delay", 0), ("clashes", 0)],
            ..g.rewritten_form()
        },
        30,
    ),
    (Grammar::weaker_form, 70),
    (Grammar::induction, 20),
    (Grammar::planted, 80),
    (Grammar::other_notation, 70),
    (|g| g.requirements().into(), 150),
    (
        |g| Draft { settings: &[("small_models", 0), ("planning", 0)], ..g.requirements().into() },
        50,
    ),
    (
        |g| Draft {
            settings: &[
                ("small_models", 0),
                ("crowding", 0),
                ("review_interval", 1),
                ("review_growth", 1),
            ],
            ..g.requirements().into()
        },
        20,
    ),
    (|g| Draft { settings: &[("first_turn", 1), ("lemma_delay", 0)], ..g.pipeline().into() }, 30),
    (|g| g.wide_disjunction().into(), 100),
    (|g| g.random_clauses().into(), 25),
    (|g| g.hard_clauses().into(), 5),
];

/// Requirements whose eventualities get in each other's way.
const REQUIREMENTS: &[&str] = &[
    "G (a | b)",
    "G (a | X b)",
    "G (a | F b)",
    "G (a | (b U c))",
    "G (a <-> X b)",
    "G F a",
    "F G a",
    "F a",
    "F (a & X b)",
    "a U b",
    "a R b",
    "X a",
    "a",
];

/// How a pipeline starts, how one stage leads to the next, and what is said of the last.
const PIPELINES: [&[&str]; 3] = [
    &["F a", "G F a", "G F a", "F G a"],
    &["G (a -> F b)", "G (a -> (a U b))", "G (a -> X b)", "G (a -> X F b)", "G (a -> b)"],
    &["G !a", "G !a", "F G !a", "G F !a"],
];

thread_local! {
    static PATTERNS: Vec<Tree> = REQUIREMENTS.iter().map(|text| pattern(text)).collect();
}

impl Grammar {
    pub fn draft(&mut self) -> Draft {
        weighted(&mut self.rng, SHAPES, |row| row.1).0(self)
    }

    /// Mostly small, as the time of a run goes into its few large cases.
    fn any(&mut self) -> Tree {
        let most = pick(&mut self.rng, &[8, 8, 12, 12, 12, 16, 16, 24]);
        let size = self.rng.usize(most / 2..=most);
        self.formula(size)
    }

    pub fn small(&mut self) -> Tree {
        let size = self.rng.usize(1..=4);
        self.open(size, &[])
    }

    pub fn equivalent(&mut self, tree: &Tree) -> Tree {
        rewritten(tree, self.language, &mut self.rng.fork(), &mut || self.literal())
    }

    /// A formula against a slight mutation, which is much harder than two unrelated formulas.
    fn near_miss(&mut self) -> Draft {
        let left = self.any();
        let right = mutated(&left, &mut self.rng);
        let right = if one_in(&mut self.rng, 3) { self.equivalent(&right) } else { right };
        Draft::pair(left, right, None, None)
    }

    fn rewritten_form(&mut self) -> Draft {
        let left = self.any();
        let right = self.equivalent(&left);
        Draft::pair(left, right, Some(false), Some(false))
    }

    fn weaker_form(&mut self) -> Draft {
        let left = self.any();
        let right = weakened(&left, self.language, &mut self.rng);
        Draft::pair(left, right, Some(false), None)
    }

    /// A phrase against its meaning, or against nearly that.
    fn other_notation(&mut self) -> Draft {
        let Some(left) = self.automaton().or_else(|| self.phrase()) else {
            return self.near_miss();
        };
        let Op::Phrase(phrase) = &left.op else { unreachable!("it is a phrase") };
        match self.rng.u8(..3) {
            0 => Draft::pair(left.clone(), phrase.meaning.clone(), Some(false), Some(false)),
            1 => Draft::pair(left.clone(), mutated(&phrase.meaning, &mut self.rng), None, None),
            _ => Draft::pair(self.requirement(), left, None, None),
        }
    }

    /// The least fixpoint is below each prefixed point.
    fn induction(&mut self) -> Draft {
        if !self.language.has_fixpoints() {
            return self.weaker_form();
        }
        let (size, bound) = (self.rng.usize(2..=8), self.small());
        let body = self.open(size, &[(0, true)]);
        let prefixed = Op::Implies.of([body.substituted(0, &mut || bound.clone()), bound.clone()]);
        let onwards = self.language.step(Quantifier::Forall).of([Op::Variable(0).of([])]);
        let always = Op::Fix(Fixpoint::Nu, 0).of([prefixed & onwards]);
        Draft::pair(always & Op::Fix(Fixpoint::Mu, 0).of([body]), bound, Some(false), None)
    }

    /// Formulas that are true in one random structure.
    fn planted(&mut self) -> Draft {
        let count = self.rng.usize(2..=4);
        let formulas: Vec<_> = (0..count).map(|_| self.formula(7)).collect();
        let size = self.rng.usize(2..=5);
        let witness = Signature::of(self.language, &formulas).random(size, &mut self.rng);
        let true_ones = formulas.into_iter().filter_map(|formula| {
            Some(if holds(&formula, self.language, &witness)? { formula } else { !formula })
        });
        let left = Op::And.join(true_ones);
        let promise = Promise { one_way: Some(true), both_ways: None };
        Draft { promise, witness: Some(witness), ..left.into() }
    }

    fn requirements(&mut self) -> Tree {
        let count = self.rng.usize(2..=6);
        Op::And.join((0..count).map(|_| self.requirement()))
    }

    fn requirement(&mut self) -> Tree {
        let pattern = PATTERNS.with(|all| pick(&mut self.rng, all));
        let pattern = if self.language == Language::CtlStar && self.rng.bool() {
            Op::Path(pick(&mut self.rng, &Quantifier::BOTH)).of([pattern])
        } else {
            self.adapted(&pattern)
        };
        let part = &mut || if one_in(&mut self.rng, 6) { self.small() } else { self.literal() };
        Binding::default().instance(&pattern, part)
    }

    /// Stages that are alike, but for a rare odd one, so that one lemma serves for many.
    fn pipeline(&mut self) -> Tree {
        let stages = self.rng.usize(2..=4);
        let mut draw = |part: usize| {
            let pattern = pattern(pick(&mut self.rng, PIPELINES[part]));
            self.adapted(&pattern)
        };
        let [start, usual, odd, end] = [0, 1, 1, 2].map(&mut draw);
        let odd_stage = self.rng.usize(..3 * stages);
        let at =
            |pattern: &Tree, stage: usize| pattern.renamed(&|letter| self.atom(stage + letter));
        let links =
            (0..stages).map(|stage| at(if stage == odd_stage { &odd } else { &usual }, stage));
        Op::And.join([at(&start, 0)].into_iter().chain(links).chain([at(&end, stages)]))
    }

    /// A pattern of linear time, in the operators of the language.
    fn adapted(&mut self, pattern: &Tree) -> Tree {
        use crate::formula::Tense::*;
        let parts: Vec<_> = pattern.operands.iter().map(|part| self.adapted(part)).collect();
        let &Op::Temporal(_, tense) = &pattern.op else {
            let known = pattern.operands.is_empty() || self.language.has(&pattern.op);
            return if known { pattern.op.clone() } else { Op::Implies }.of(parts);
        };
        let back = match tense {
            Next => Yesterday,
            Finally => Once,
            Until => Since,
            Release => Trigger,
            _ => tense,
        };
        let tense = if self.language.has(&Op::Temporal(None, back)) && one_in(&mut self.rng, 3) {
            back
        } else {
            tense
        };
        let universal = if tense == Globally { !one_in(&mut self.rng, 6) } else { self.rng.bool() };
        let quantifier = if universal { Quantifier::Forall } else { Quantifier::Exists };
        let mut forms = [Some(quantifier), None].map(|path| Op::Temporal(path, tense)).into_iter();
        if let Some(op) = forms.find(|op| self.language.has(op)) {
            return op.of(parts);
        }
        let (a, b) = (parts[0].clone(), parts[parts.len() - 1].clone());
        if tense == Next || !self.language.has_fixpoints() {
            return self.language.step(quantifier).of([b]);
        }
        let again = self.language.step(quantifier).of([Op::Variable(0).of([])]);
        // A box alone would let a dead end fulfil each eventuality.
        let alive = self.language.step(Quantifier::Exists).of([Op::Constant(true).of([])]);
        let strong = if universal { again.clone() & alive } else { again.clone() };
        match tense {
            Globally => Op::Fix(Fixpoint::Nu, 0).of([a & again]),
            Release => Op::Fix(Fixpoint::Nu, 0).of([b & (a | again)]),
            Finally => Op::Fix(Fixpoint::Mu, 0).of([a | strong]),
            _ => Op::Fix(Fixpoint::Mu, 0).of([b | (a & strong)]),
        }
    }

    /// Diamonds of which most fail, each for a reason that only varisat finds.
    fn wide_disjunction(&mut self) -> Tree {
        self.atoms = self.rng.usize(2..=8);
        let (count, padded) = (self.rng.usize(3..=6), self.rng.u8(..3));
        Op::Or.join((0..count).map(|_| {
            let body = match self.rng.u8(..4) {
                kind if kind < padded => Op::Constant(false).of([]) | self.clause_set(),
                3 if one_in(&mut self.rng, 3) => self.small() & self.clause_set(),
                _ => self.clause_set(),
            };
            self.step(Quantifier::Exists, body)
        }))
    }

    /// Clauses of three literals, some of them modal, about as often satisfiable as not.
    fn random_clauses(&mut self) -> Tree {
        let mut atoms: Vec<_> = (0..self.rng.usize(2..=4)).map(|index| self.atom(index)).collect();
        atoms.extend((0..self.rng.usize(1..=3)).map(|_| self.requirement()));
        let mut literal = || {
            let atom = pick(&mut self.rng, &atoms);
            if self.rng.bool() { atom } else { !atom }
        };
        Op::And.join((0..4 * atoms.len()).map(|_| literal() | literal() | literal()))
    }

    /// Two sums modulo two of the same atoms, in different orders. This takes varisat many conflicts.
    fn hard_clauses(&mut self) -> Tree {
        if !self.language.has(&Op::Iff) {
            return self.random_clauses();
        }
        let mut atoms: Vec<_> = (0..self.rng.usize(7..=9)).map(|index| self.atom(index)).collect();
        let sum = Op::Iff.join(atoms.clone());
        self.rng.shuffle(&mut atoms);
        let differ = sum & !Op::Iff.join(atoms);
        match self.rng.u8(..3) {
            0 => differ,
            1 => self.step(Quantifier::Exists, differ) | self.small(),
            _ => differ | self.requirement(),
        }
    }
}
