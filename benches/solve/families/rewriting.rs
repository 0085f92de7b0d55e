//! A random formula against a copy that has been changed by the usual laws.

use std::fmt;

use fastrand::Rng;

use Formula::{Atom, Fix, Junction, Modal, Variable};

/// Each `bool` but an atom's sign chooses between duals. `true` stands for `|`, `<>` and `mu`.
#[derive(Clone)]
enum Formula {
    Atom(usize, bool),
    Variable(usize),
    Junction(bool, Box<Self>, Box<Self>),
    Modal(bool, Box<Self>),
    Fix(bool, usize, Box<Self>),
}

const ATOMS: usize = 4;

/// No fixpoint larger than this is unfolded.
const UNFOLDED: usize = 30;

/// Alternating fixpoints around a decision tree with `n` leaves, after `n` steps of rewriting.
pub fn rewritten(n: usize, rng: &mut Rng) -> String {
    let variables = 2 + n / 3;
    equivalence(alternating(variables, decisions(n, 0, variables, rng)), n, rng)
}

/// Three alternating fixpoints around about `n` random operators, after `n / 6` steps.
pub fn rewritten_wide(n: usize, rng: &mut Rng) -> String {
    equivalence(alternating(3, random(n * 2 / 3, 3, rng)), n / 6, rng)
}

fn junction(or: bool, a: Formula, b: Formula) -> Formula {
    Junction(or, a.into(), b.into())
}

fn alternating(variables: usize, body: Formula) -> Formula {
    (1..=variables).fold(body, |body, i| Fix(i % 2 == 1, i, body.into()))
}

fn step(variables: usize, rng: &mut Rng) -> Formula {
    Modal(rng.bool(), Variable(rng.usize(1..=variables)).into())
}

fn decisions(leaves: usize, atom: usize, variables: usize, rng: &mut Rng) -> Formula {
    if leaves == 1 {
        let first = step(variables, rng);
        return (0..rng.usize(..3))
            .fold(first, |leaf, _| junction(rng.bool(), leaf, step(variables, rng)));
    }
    let [a, b] = [(true, leaves / 2), (false, leaves - leaves / 2)].map(|(sign, leaves)| {
        junction(false, Atom(atom, sign), decisions(leaves, atom + 1, variables, rng))
    });
    junction(true, a, b)
}

fn random(size: usize, variables: usize, rng: &mut Rng) -> Formula {
    match rng.u8(..10) {
        0..3 if size <= 2 => Atom(rng.usize(..ATOMS), rng.bool()),
        _ if size <= 2 => step(variables, rng),
        0 => Fix(rng.bool(), variables + 1, random(size - 1, variables + 1, rng).into()),
        1 | 2 => Modal(rng.bool(), random(size - 1, variables, rng).into()),
        _ => {
            let left = rng.usize(1..size - 1);
            junction(
                rng.bool(),
                random(left, variables, rng),
                random(size - 1 - left, variables, rng),
            )
        }
    }
}

fn equivalence(original: Formula, mut steps: usize, rng: &mut Rng) -> String {
    let mut copy = original.clone();
    while steps > 0 {
        let place = rng.usize(..copy.size());
        let part = copy.at(place);
        if let Some(equivalent) = part.by_some_law(rng) {
            (*part, steps) = (equivalent, steps - 1);
        }
    }
    format!("{original} <-> {copy}")
}

impl Formula {
    fn parts(&mut self) -> Vec<&mut Self> {
        match self {
            Atom(..) | Variable(_) => Vec::new(),
            Junction(_, a, b) => vec![a, b],
            Modal(_, a) | Fix(_, _, a) => vec![a],
        }
    }

    fn size(&self) -> usize {
        match self {
            Atom(..) | Variable(_) => 1,
            Junction(_, a, b) => 1 + a.size() + b.size(),
            Modal(_, a) | Fix(_, _, a) => 1 + a.size(),
        }
    }

    /// The subformula that has this number in preorder.
    fn at(&mut self, place: usize) -> &mut Self {
        let Some(mut place) = place.checked_sub(1) else { return self };
        let mut parts = self.parts().into_iter();
        let has_it =
            |part: &&mut Self| place.checked_sub(part.size()).map(|rest| place = rest).is_none();
        parts.find(has_it).expect("the place is within the formula").at(place)
    }

    /// A variable is numbered by its depth among the original's binders, so none is captured.
    fn substitute(&mut self, variable: usize, value: &Self) {
        match self {
            Variable(own) if *own == variable => *self = value.clone(),
            Fix(_, own, _) if *own == variable => {}
            _ => self.parts().into_iter().for_each(|part| part.substitute(variable, value)),
        }
    }

    fn by_some_law(&self, rng: &mut Rng) -> Option<Self> {
        Some(match (self.clone(), rng.u8(..3)) {
            (Junction(or, a, b), 0) => Junction(or, b, a),
            (Junction(or, a, b), _) => match (*a, *b) {
                // Association, or distribution.
                (a, Junction(inner, b, c)) if inner == or => junction(or, junction(or, a, *b), *c),
                (a, Junction(_, b, c)) if a.size() <= UNFOLDED / 4 => {
                    junction(!or, junction(or, a.clone(), *b), junction(or, a, *c))
                }
                // What holds in all successors holds in the one that a diamond takes, and dually.
                (Modal(left, a), Modal(right, b)) if left == or && right != or => {
                    junction(or, Modal(left, a.clone()), Modal(right, Junction(or, a, b).into()))
                }
                _ => return None,
            },
            (Modal(some, a), 0) if a.size() <= UNFOLDED / 4 => {
                let atom = rng.usize(..ATOMS);
                let [yes, no] = [true, false].map(|sign| {
                    Modal(some, junction(!some, Atom(atom, sign), (*a).clone()).into())
                });
                junction(some, yes, no)
            }
            (Fix(least, variable, body), 0) => {
                Fix(least, variable, junction(least, *body, Variable(variable)).into())
            }
            (Fix(_, variable, mut body), _) if body.size() <= UNFOLDED => {
                body.substitute(variable, self);
                *body
            }
            _ => return None,
        })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Atom(atom, sign) => write!(f, "{}p{atom}", if *sign { "" } else { "!" }),
            Variable(variable) => write!(f, "X{variable}"),
            Junction(or, a, b) => write!(f, "({a} {} {b})", if *or { "|" } else { "&" }),
            Modal(some, a) => write!(f, "{}{a}", if *some { "<>" } else { "[]" }),
            Fix(least, variable, a) => {
                write!(f, "({} X{variable}. {a})", if *least { "mu" } else { "nu" })
            }
        }
    }
}
