//! The set of states in which a formula is true, by iterating each fixpoint.

use super::paths;
use super::structure::{States, Structure};
use crate::formula::{Fixpoint, LABELS, Language, Op, Program, Quantifier, Tense, Tree};

/// Nested iteration is exponential, so an evaluation gives up after this many operators.
const PATIENCE: usize = 200_000;

/// Whether a closed formula is true in the initial state, unless that is too costly to find out.
pub fn holds(tree: &Tree, language: Language, structure: &Structure) -> Option<bool> {
    let unrolled;
    let structure = if language == Language::Past {
        unrolled = structure.unrolled(past_depth(tree))?;
        &unrolled
    } else {
        structure
    };
    let mut evaluation = Evaluation { language, structure, variables: [0; 64], left: PATIENCE };
    Some(evaluation.value(tree)? & 1 == 1)
}

/// After so many turns of a word's loop, the truth of the formula repeats with the loop.
fn past_depth(tree: &Tree) -> usize {
    let inner = tree.operands.iter().map(past_depth).max().unwrap_or(0);
    match &tree.op {
        Op::Phrase(phrase) => past_depth(&phrase.meaning),
        op => inner + usize::from(matches!(op, Op::Temporal(_, tense) if tense.is_past())),
    }
}

struct Evaluation<'a> {
    language: Language,
    structure: &'a Structure,
    variables: [States; 64],
    left: usize,
}

impl Evaluation<'_> {
    fn value(&mut self, tree: &Tree) -> Option<States> {
        self.left = self.left.checked_sub(1)?;
        let (structure, all) = (self.structure, self.structure.all());
        match &tree.op {
            Op::Fix(fixpoint, name) => return self.fixpoint(*fixpoint, *name, &tree.operands[0]),
            Op::Phrase(phrase) => return self.value(&phrase.meaning),
            Op::Path(quantifier) => {
                let exists = *quantifier == Quantifier::Exists;
                let some = paths::some(&tree.operands[0], exists, structure, &mut |part| {
                    self.value(part)
                })?;
                return Some(if exists { some } else { all & !some });
            }
            _ => {}
        }
        let mut values = [0; 2];
        for (value, operand) in values.iter_mut().zip(&tree.operands) {
            *value = self.value(operand)?;
        }
        let [a, b] = values;
        let value = match &tree.op {
            Op::Constant(value) => all * States::from(*value),
            Op::Atom(atom) => self.structure.atom(*atom),
            Op::Variable(name) => self.variables[*name],
            Op::Not => !a,
            Op::And => a & b,
            Op::Or => a | b,
            Op::Implies => !a | b,
            Op::Iff => !(a ^ b),
            Op::Named => a,
            Op::Modal(Quantifier::Exists, program) => self.diamond(program, a)?,
            Op::Modal(Quantifier::Forall, program) => !self.diamond(program, all & !a)?,
            Op::Temporal(quantifier, tense) => self.temporal(*quantifier, *tense, a, b),
            Op::Fix(..) | Op::Phrase(_) | Op::Path(_) => unreachable!("it has been evaluated"),
        };
        Some(all & value)
    }

    fn fixpoint(&mut self, fixpoint: Fixpoint, name: usize, body: &Tree) -> Option<States> {
        let outer = self.variables[name];
        self.variables[name] = if fixpoint == Fixpoint::Mu { 0 } else { self.structure.all() };
        loop {
            let next = self.value(body)?;
            if next == self.variables[name] || body.free >> name & 1 == 0 {
                self.variables[name] = outer;
                return Some(next);
            }
            self.variables[name] = next;
        }
    }

    fn diamond(&mut self, program: &Program, targets: States) -> Option<States> {
        let step = |targets| self.structure.before(u8::MAX, targets);
        match self.language {
            // The relation is the reflexive, or the reflexive and transitive, closure.
            Language::Kt => Some(targets | step(targets)),
            Language::S4 => Some(stable(0, |reached| targets | step(reached))),
            _ => self.before(program, targets),
        }
    }

    fn before(&mut self, program: &Program, targets: States) -> Option<States> {
        Some(match program {
            Program::Label(label) => self.structure.before(LABELS[*label].1, targets),
            Program::Test(test) => self.value(test)? & targets,
            Program::Sequence(a, b) => {
                let between = self.before(b, targets)?;
                self.before(a, between)?
            }
            Program::Choice(a, b) => self.before(a, targets)? | self.before(b, targets)?,
            Program::Star(a) | Program::Plus(a) => {
                let star = matches!(program, Program::Star(_));
                let mut reached = if star { targets } else { self.before(a, targets)? };
                loop {
                    match self.before(a, reached)? & !reached {
                        0 => break reached,
                        new => reached |= new,
                    }
                }
            }
        })
    }

    fn temporal(&self, path: Option<Quantifier>, tense: Tense, a: States, b: States) -> States {
        let all = self.structure.all();
        let some = |set| self.structure.before(u8::MAX, set);
        let every = |set: States| all & !some(!set);
        let strong = |set| if path == Some(Quantifier::Forall) { every(set) } else { some(set) };
        let weak = |set| if path == Some(Quantifier::Exists) { some(set) } else { every(set) };
        match tense {
            Tense::Next => strong(a),
            Tense::WeakNext => weak(a),
            Tense::Finally => stable(0, |x| a | strong(x)),
            Tense::Globally => stable(all, |x| a & weak(x)),
            Tense::Until => stable(0, |x| b | (a & strong(x))),
            Tense::WeakUntil => stable(all, |x| b | (a & weak(x))),
            Tense::Release => stable(all, |x| b & (a | weak(x))),
            Tense::StrongRelease => stable(0, |x| b & (a | strong(x))),
            Tense::Yesterday => a << 1,
            Tense::WeakYesterday => a << 1 | 1,
            Tense::Once => stable(0, |x| a | x << 1),
            Tense::Historically => stable(all, |x| a & (x << 1 | 1)),
            Tense::Since => stable(0, |x| b | (a & x << 1)),
            Tense::Trigger => stable(all, |x| b & (a | x << 1 | 1)),
        }
    }
}

/// Applies a monotone function until the set stays the same.
pub fn stable(mut set: States, step: impl Fn(States) -> States) -> States {
    loop {
        match step(set) {
            next if next == set => return set,
            next => set = next,
        }
    }
}
