//! Families in CTL*. Two follow definitions by Friedmann, Latte and Lange, and one an axiom by Reynolds.

use super::family::{Family, INVALID, SATISFIABLE, VALID};
use super::text::{all, any, implies};

const SIZES: &[usize] = &[1, 2, 3, 4, 6, 8, 12];

pub const FAMILIES: &[Family] = &[
    ("recurrence", "ctlstar", VALID, SIZES, |n, _| recurrence(n)),
    ("fairness-chain", "ctlstar", VALID, SIZES, |n, _| fairness_chain(n)),
    ("every-ending", "ctlstar", SATISFIABLE, SIZES, |n, _| every_ending(n)),
    ("persistence", "ctlstar", VALID, SIZES, |n, _| {
        implies(nested("A F A G", n), nested("A F G", n))
    }),
    ("persistence-converse", "ctlstar", INVALID, SIZES, |n, _| {
        implies(nested("A F G", n), nested("A F A G", n))
    }),
    ("path-limit", "ctlstar", VALID, SIZES, |n, _| path_limit(n)),
];

/// What stays reachable can be met again and again on one path.
fn recurrence(n: usize) -> String {
    let path = all((1..=n).map(|i| format!("(G F p{i})")));
    implies(all((1..=n).map(|i| format!("(A G E F p{i})"))), format!("(E {path})"))
}

fn fairness_chain(n: usize) -> String {
    let fair = |from: usize, to: usize| format!("((G F p{from}) -> (G F p{to}))");
    implies(
        format!("(A {})", all((1..=n).map(|i| fair(i, i + 1)))),
        format!("(A {})", fair(1, n + 1)),
    )
}

/// Every path settles on one of `n` propositions, and each is the only one on some path.
fn every_ending(n: usize) -> String {
    let ending =
        |i| all((1..=n).map(|j| format!("({}p{j})", if i == j { "F G " } else { "G F !" })));
    let settles = format!("(A {})", any((1..=n).map(|i| format!("(F G p{i})"))));
    all([settles].into_iter().chain((1..=n).map(|i| format!("(E {})", ending(i)))))
}

fn nested(operators: &str, n: usize) -> String {
    format!("({}q)", format!("{operators} ").repeat(n))
}

/// The limit of paths that can always be prolonged is a path.
fn path_limit(n: usize) -> String {
    let goal = format!("(E {})", all((1..=n).map(|i| format!("(F p{i})"))));
    let stretch = format!("((E G {}) U {goal})", any((1..=n).map(|i| format!("q{i}"))));
    format!("(A G ({goal} -> (E X {stretch}))) -> ({goal} -> (E G {stretch}))")
}
