//! Draws a case. It first draws the distribution from which the rest of it comes.

mod grammar;
mod phrases;
mod shapes;
mod tuning;
mod variant;

use fastrand::Rng;
use mudecide::{Question, Solver};
pub use variant::variant;

use self::grammar::Grammar;
use self::shapes::Draft;
use crate::case::{Case, Extra};
use crate::formula::{Language, Op, Tree, dual};

/// The weights of the extra checks.
const EXTRAS: [(Option<Extra>, usize); 6] = [
    (None, 83),
    (Some(Extra::Rules), 3),
    (Some(Extra::Finest), 6),
    (Some(Extra::File), 2),
    (Some(Extra::Printed), 2),
    (Some(Extra::Conflict), 4),
];

/// One case in this many is a race of threads.
const RACES: u32 = 200;

pub fn case(rng: &mut Rng) -> Case {
    let language = weighted(rng, Language::ALL, |row| row.2).0;
    let Draft { left, right, promise, witness, settings } =
        Grammar::new(language, rng.fork()).draft();
    let (question, formulas, promise) = match (right, rng.u8(..4)) {
        (Some(right), 0) => (Question::Sat, vec![left & negated(right, rng)], promise.one_way),
        (Some(right), 1) => (Question::Valid, vec![Op::Implies.of([left, right])], promise.one_way),
        (Some(right), 2) => (Question::Entails, vec![left, right], promise.one_way),
        (Some(right), _) => (Question::Equiv, vec![left, right], promise.both_ways),
        (None, 0) => (Question::Valid, vec![negated(left, rng)], promise.one_way),
        (None, _) => (Question::Sat, vec![left], promise.one_way),
    };
    Case {
        language,
        question,
        formulas,
        tuning: tuning::tuning(rng, settings),
        threads: if one_in(rng, RACES) { rng.usize(2..=Solver::MAX_THREADS) } else { 1 },
        extra: weighted(rng, &EXTRAS, |row| row.1).0,
        promise,
        witness,
        seed: rng.u64(..),
    }
}

fn negated(tree: Tree, rng: &mut Rng) -> Tree {
    if rng.bool() { !tree } else { dual(&tree) }
}

fn one_in(rng: &mut Rng, times: u32) -> bool {
    rng.u32(..times) == 0
}

fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

fn weighted<'r, T>(rng: &mut Rng, rows: &'r [T], weight: impl Fn(&T) -> usize) -> &'r T {
    let mut left = rng.usize(..rows.iter().map(&weight).sum::<usize>());
    let reached = |row: &&T| left.checked_sub(weight(row)).map(|rest| left = rest).is_none();
    rows.iter().find(reached).unwrap()
}
