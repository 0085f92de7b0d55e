//! A random grammar: some operators of a language, some atoms, and some habits.

use std::mem::take;
use std::rc::Rc;

use fastrand::Rng;

use super::{one_in, pick};
use crate::formula::{
    COMPARISONS, Fixpoint, LABELS, Language, Op, Program, Quantifier, Tense, Tree,
};

/// A variable that is bound around a place, and whether it would be positive there.
pub type Scope = [(usize, bool)];

pub struct Grammar {
    pub language: Language,
    pub rng: Rng,
    /// The atoms are numbered from here.
    pub first_atom: usize,
    pub atoms: usize,
    /// With repetitions. Programs and variables are drawn anew at each use.
    operators: Vec<Op>,
    labels: Vec<usize>,
    habits: Habits,
    /// Closed formulas drawn so far.
    pool: Vec<Tree>,
    /// In CTL*, whether a path formula may stand here.
    on_path: bool,
}

/// How often something is done, in percent. Most are zero in most cases.
struct Habits {
    constants: u8,
    repeats: u8,
    programs: u8,
    clause_sets: u8,
    unguarded: u8,
    hiding: u8,
    phrases: u8,
}

impl Grammar {
    pub fn new(language: Language, mut rng: Rng) -> Self {
        let mut habit = |percent| if one_in(&mut rng, 3) { rng.u8(1..=percent) } else { 0 };
        let habits = Habits {
            constants: habit(25),
            repeats: habit(40),
            programs: if language.has_programs() { habit(60) } else { 0 },
            clause_sets: habit(10),
            unguarded: habit(100),
            hiding: habit(30),
            phrases: habit(15),
        };
        let labels = match language.has_programs() && rng.bool() {
            true => (0..rng.usize(1..=4)).map(|_| rng.usize(..LABELS.len())).collect(),
            false => vec![0],
        };
        let operators = operators(language, &mut rng);
        let atoms = pick(&mut rng, &[1, 2, 2, 3, 3, 4, 6]);
        let first_atom =
            if language.is_temporal() && one_in(&mut rng, 8) { COMPARISONS } else { 0 };
        Self {
            language,
            rng,
            first_atom,
            atoms,
            operators,
            labels,
            habits,
            pool: Vec::new(),
            on_path: false,
        }
    }

    /// A part of a phrase. It has no phrase, and hides no variable of the scope.
    pub fn plain(&mut self, size: usize, scope: &Scope) -> Tree {
        let habits = (
            take(&mut self.habits.phrases),
            take(&mut self.habits.hiding),
            take(&mut self.habits.repeats),
        );
        let tree = self.open(size, scope);
        (self.habits.phrases, self.habits.hiding, self.habits.repeats) = habits;
        tree
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    pub fn atom(&self, index: usize) -> Tree {
        match self.language {
            Language::Mcf => {
                let label = Program::Label(1 + index % (LABELS.len() - 2));
                Op::Modal(Quantifier::Exists, label).of([Op::Constant(true).of([])])
            }
            _ => Op::Atom(self.first_atom + index).of([]),
        }
    }

    pub fn signed(&self, index: usize, positive: bool) -> Tree {
        if positive { self.atom(index) } else { !self.atom(index) }
    }

    pub fn literal(&mut self) -> Tree {
        let (index, positive) = (self.rng.usize(..self.atoms), self.rng.bool());
        self.signed(index, positive)
    }

    /// Most or all of the clauses over two or three atoms, which unit propagation does not decide.
    pub fn clause_set(&mut self) -> Tree {
        let (width, first) = (pick(&mut self.rng, &[2, 2, 2, 3]), self.rng.usize(..self.atoms));
        let mut signs: Vec<usize> = (0..1 << width).collect();
        self.rng.shuffle(&mut signs);
        signs.truncate(signs.len() - pick(&mut self.rng, &[0, 0, 1]));
        let clause = |signs: usize| {
            Op::Or.join((0..width).map(|at| self.signed(first + at, signs >> at & 1 == 1)))
        };
        Op::And.join(signs.into_iter().map(clause))
    }

    /// One step ahead.
    pub fn step(&mut self, quantifier: Quantifier, body: Tree) -> Tree {
        match self.language.step(quantifier) {
            Op::Modal(..) => {
                Op::Modal(quantifier, Program::Label(pick(&mut self.rng, &self.labels)))
            }
            op => op,
        }
        .of([body])
    }

    /// A closed formula of about this many operators.
    pub fn formula(&mut self, size: usize) -> Tree {
        let binders =
            if self.language.has_fixpoints() { self.rng.usize(..4).min(size / 3) } else { 0 };
        let scope: Vec<_> = (0..binders).map(|name| (name, true)).collect();
        let body = self.open(size - binders, &scope);
        (0..binders).rfold(body, |body, name| {
            Op::Fix(pick(&mut self.rng, &Fixpoint::BOTH), name).of([body])
        })
    }

    /// A formula that is positive in the variables that are positive in the scope.
    pub fn open(&mut self, size: usize, scope: &Scope) -> Tree {
        if size <= 1 {
            return self.leaf(scope);
        }
        let mut scope = scope.to_vec();
        let op = match pick(&mut self.rng, &self.operators) {
            Op::Modal(quantifier, _) => Op::Modal(quantifier, self.program()),
            Op::Fix(fixpoint, _) => {
                let fresh = scope.iter().map(|&(name, _)| name + 1).max().unwrap_or(0);
                let name =
                    if self.chance(self.habits.hiding) { self.rng.usize(..=fresh) } else { fresh };
                scope.retain(|&(other, _)| other != name);
                scope.push((name, true));
                Op::Fix(fixpoint, name)
            }
            op => op,
        };
        let was_on_path = self.on_path;
        self.on_path = match op {
            Op::Path(_) | Op::Temporal(None, _) => self.language == Language::CtlStar,
            Op::Temporal(Some(_), _) => false,
            _ => was_on_path,
        };
        let left = if op.arity() == 1 { size - 1 } else { self.rng.usize(1..size) };
        let operands = [left, size - 1 - left].into_iter().take(op.arity()).enumerate();
        let operands = operands.map(|(index, size)| {
            let polarity = op.polarity(index);
            let seen = scope.iter().filter_map(|&(name, sign)| Some((name, sign == polarity?)));
            self.open(size, &seen.collect::<Vec<_>>())
        });
        let mut tree = op.clone().of(operands);
        if self.on_path && !was_on_path && !matches!(op, Op::Path(_)) {
            tree = Op::Path(pick(&mut self.rng, &Quantifier::BOTH)).of([tree]);
        }
        self.on_path = was_on_path;
        if tree.free == 0 && self.habits.repeats > 0 && !self.on_path {
            let name = self.language.has(&Op::Named) && self.rng.bool();
            self.pool.push(if name { Op::Named.of([tree.clone()]) } else { tree.clone() });
        }
        tree
    }

    fn leaf(&mut self, scope: &Scope) -> Tree {
        if !scope.is_empty() && self.chance(60) {
            let (name, positive) = pick(&mut self.rng, scope);
            let variable = Op::Variable(name).of([]);
            let variable = if positive { variable } else { !variable };
            if self.chance(self.habits.unguarded) {
                return variable;
            }
            let quantifier = pick(&mut self.rng, &Quantifier::BOTH);
            self.step(quantifier, variable)
        } else if self.chance(self.habits.constants) {
            Op::Constant(self.rng.bool()).of([])
        } else if !self.pool.is_empty() && self.chance(self.habits.repeats) {
            pick(&mut self.rng, &self.pool[..self.pool.len().min(6)])
        } else if self.chance(self.habits.clause_sets) {
            self.clause_set()
        } else if self.chance(self.habits.phrases)
            && let Some(phrase) = self.phrase()
        {
            phrase
        } else {
            self.literal()
        }
    }

    fn program(&mut self) -> Program {
        let size = if self.chance(self.habits.programs) { self.rng.usize(2..=5) } else { 1 };
        self.program_of(size)
    }

    fn program_of(&mut self, size: usize) -> Program {
        let (kind, tests) = (self.rng.u8(..6), self.language == Language::Mu);
        match kind {
            _ if size <= 1 => Program::Label(pick(&mut self.rng, &self.labels)),
            0 if tests => Program::Test(self.open(size - 1, &[])),
            0..3 => Program::Star(Rc::new(self.program_of(size - 1))),
            3 => Program::Plus(Rc::new(self.program_of(size - 1))),
            _ => {
                let [a, b] = [size / 2, size - size / 2].map(|size| Rc::new(self.program_of(size)));
                if kind == 4 { Program::Sequence(a, b) } else { Program::Choice(a, b) }
            }
        }
    }
}

/// A random part of the language's operators, each with a random weight.
fn operators(language: Language, rng: &mut Rng) -> Vec<Op> {
    let paths = [None, Some(Quantifier::Exists), Some(Quantifier::Forall)];
    let tenses = Tense::ALL.iter().flat_map(|row| paths.map(|path| Op::Temporal(path, row.0)));
    let all = [(Op::And, 6), (Op::Or, 5), (Op::Not, 1), (Op::Implies, 1), (Op::Iff, 1)]
        .into_iter()
        .chain(Quantifier::BOTH.map(|quantifier| (Op::Modal(quantifier, Program::ANY), 3)))
        .chain(Fixpoint::BOTH.map(|fixpoint| (Op::Fix(fixpoint, 0), 3)))
        .chain(Quantifier::BOTH.map(|quantifier| (Op::Path(quantifier), 2)))
        .chain(tenses.map(|op| match op {
            Op::Temporal(Some(_), _) if language == Language::CtlStar => (op, 1),
            _ => (op, 2 + usize::from(language == Language::CtlStar)),
        }));
    let mut operators = vec![pick(rng, &[Op::And, Op::Or])];
    for (op, weight) in all.filter(|(op, _)| language.has(op)) {
        if rng.usize(..=weight) > 0 {
            operators.extend(std::iter::repeat_n(op, rng.usize(1..=weight)));
        }
    }
    operators
}
