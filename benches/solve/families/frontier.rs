//! Families like the formulas that people write: many plain requirements, a formula against its
//! rewritten form, a description of a system against a property.

use fastrand::Rng;

use super::family::{Family, OPEN, SATISFIABLE, VALID};
use super::games::parity_game;
use super::rewriting::{rewritten, rewritten_wide};
use super::text::{all, alternate, any, everywhere, implies, literal, only};

pub const FAMILIES: &[Family] = &[
    ("rewritten", "mu", VALID, &[8, 12, 16, 20, 24, 32], rewritten),
    ("rewritten-wide", "mu", VALID, &[60, 120, 180, 240, 360, 480], rewritten_wide),
    ("parity-game", "mu", VALID, &[64, 128, 256, 512, 1024], parity_game),
    ("ctl-rules", "ctl", OPEN, &[30, 40, 50, 60, 80, 120], ctl_rules),
    ("mutex", "ctl", SATISFIABLE, &[4, 6, 8, 9, 10, 11, 12], |n, _| mutex(n)),
    ("mutex-returns", "ctl", VALID, &[8, 16, 24, 32, 48], mutex_returns),
    ("regular-inclusion", "mu", VALID, &[16, 64, 256, 1024], |n, _| regular_inclusion(n)),
    ("fair-scheduler", "mu", VALID, &[8, 16, 24, 32, 48, 64], fair_scheduler),
    ("streett-to-parity", "ltmu", VALID, &[4, 8, 12, 16, 24, 32], streett_to_parity),
    ("modal-qbf", "mu", OPEN, &[16, 24, 32, 40, 48, 64], modal_qbf),
    ("modal-3cnf", "mu", OPEN, &[120, 200, 300, 400, 500, 700], modal_3cnf),
];

fn shuffled(numbers: impl Iterator<Item = usize>, rng: &mut Rng) -> Vec<usize> {
    let mut numbers = Vec::from_iter(numbers);
    rng.shuffle(&mut numbers);
    numbers
}

/// `3n` requirements of the usual patterns over `n` signals, some of which must stay possible.
fn ctl_rules(n: usize, rng: &mut Rng) -> String {
    let signal = |rng: &mut Rng| literal("p", rng.usize(..n), rng.bool());
    let effect = |rng: &mut Rng| any((0..rng.usize(1..=3).min(2)).map(|_| signal(rng)));
    let rule = |_| {
        let response = match ["", "AX", "AX", "EX", "AF", "EF", "U"][rng.usize(..7)] {
            "U" => format!("A({} U {})", effect(rng), effect(rng)),
            operator => format!("{operator} {}", effect(rng)),
        };
        format!("(AG (({} & {}) -> ({response})))", signal(rng), signal(rng))
    };
    let rules: Vec<_> = (0..3 * n).map(rule).collect();
    all(rules.into_iter().chain((0..n / 3).map(|_| format!("(AG (EF {}))", signal(rng)))))
}

/// Clarke and Emerson's specification. Process `i` is non-critical, trying or critical, and `mi`
/// says that it has just moved.
fn mutex(n: usize) -> String {
    let mut always = vec![any((1..=n).map(|i| format!("m{i}")))];
    for i in 1..=n {
        let goes =
            |from, to| format!("({from}{i} -> ((EX (m{i} & {to}{i})) & (AX (m{i} -> {to}{i}))))");
        always.push(format!("((n{i} <-> !(t{i} | c{i})) & !(t{i} & c{i}))"));
        always.extend([goes("n", "t"), format!("(t{i} -> (AX (m{i} -> c{i})))"), goes("c", "n")]);
        always.push(format!("(t{i} -> (AF c{i}))"));
        always.extend((i + 1..=n).map(|j| format!("!(c{i} & c{j})")));
        let stays =
            |j| all(["n", "t", "c"].map(|at| format!("({at}{i} -> (AX (m{j} -> {at}{i})))")));
        always.extend((1..=n).filter(|&j| j != i).map(stays));
    }
    let start = all((1..=n).map(|i| format!("n{i}")));
    all([start].into_iter().chain(always.iter().map(|rule| format!("(AG {rule})"))))
}

fn mutex_returns(n: usize, rng: &mut Rng) -> String {
    implies(mutex(n), format!("(AG (t{0} -> (EF n{0})))", rng.usize(1..=n)))
}

/// A word of more than `n` letters has an `a` or a `b` at place `n + 1` from its end.
fn regular_inclusion(n: usize) -> String {
    let letters = |count| "(a + b) . ".repeat(count);
    let ending = |letter| format!("(<((a + b)*) . {letter} . {}(a + b)>q)", letters(n - 1));
    implies(format!("(<{}((a + b)*)>q)", letters(n + 1)), any(["a", "b"].map(ending)))
}

/// A token moves on when its holder is scheduled. No fair path keeps it from the first for ever.
fn fair_scheduler(n: usize, rng: &mut Rng) -> String {
    let step = |i| {
        let (here, next) = (only("t", i, n), only("t", i % n + 1, n));
        format!("((({here} & s{i}) -> []{next}) & (({here} & !s{i}) -> []{here}))")
    };
    let reach = |then, i| format!("(mu Y{i}. (!t1 & ((s{i} & {then}) | <>Y{i})))");
    let starved = shuffled(1..=n, rng).into_iter().fold("<>X".to_owned(), reach);
    let system = all([only("t", 1, n), everywhere(all((1..=n).map(step)))]);
    implies(system, format!("!(mu Z. ((nu X. {starved}) | <>Z))"))
}

/// The parity condition of `2n` priorities, which is that of `n` Streett pairs.
fn streett_to_parity(n: usize, rng: &mut Rng) -> String {
    let names = shuffled(1..=2 * n, rng);
    // The priority of a letter is the greatest whose proposition it has, or else 1.
    let q = |priority: usize| format!("q{}", names[priority - 1]);
    let branch = |lower, i| format!("(({0} & (() X{i})) | (!{0} & {lower}))", q(i));
    let parity = alternate(1..=2 * n, (2..=2 * n).fold("(() X1)".to_owned(), branch));
    let recurs = |letters: String| format!("(nu X. (mu Y. (({letters} & (() X)) | (() Y))))");
    let pair = |odd: usize| {
        let above = || (odd + 1..=2 * n).map(q);
        let exactly = (odd > 1).then(|| q(odd)).into_iter().chain(above().map(|q| format!("!{q}")));
        implies(recurs(all(exactly)), recurs(any(above())))
    };
    format!("{parity} <-> {}", all((1..2 * n).step_by(2).map(pair)))
}

/// Ladner's encoding of a random quantified Boolean formula, with blocks of four variables.
fn modal_qbf(n: usize, rng: &mut Rng) -> String {
    let is_universal = |i: usize| (i - 1) % 8 < 4;
    let clause = |_| {
        let existential = shuffled((1..=n).filter(|&i| !is_universal(i)), rng);
        let universal = shuffled((1..=n).filter(|&i| is_universal(i)), rng);
        any(existential[..3].iter().chain(&universal[..1]).map(|&i| literal("x", i, rng.bool())))
    };
    (1..=n).rfold(all((0..n * 7 / 4).map(clause)), |inner, i| {
        let choice = if is_universal(i) { format!("(<>x{i} & <>!x{i})") } else { "<>true".into() };
        let kept = (1..i).map(|j| format!("((x{j} -> []x{j}) & (!x{j} -> []!x{j}))"));
        all([choice].into_iter().chain(kept).chain([format!("[]{inner}")]))
    })
}

/// `n` random clauses of three literals, with four propositions and boxes nested twice.
fn modal_3cnf(n: usize, rng: &mut Rng) -> String {
    fn clause(depth: usize, rng: &mut Rng) -> String {
        let boxes = if depth == 0 { 0 } else { rng.usize(1..=2) };
        let atoms = shuffled(0..4, rng);
        any((0..3).map(|at| match rng.bool() {
            positive if at + boxes < 3 => literal("p", atoms[at], positive),
            positive => format!("{}[]{}", if positive { "" } else { "!" }, clause(depth - 1, rng)),
        }))
    }
    all((0..n).map(|_| clause(2, rng)))
}
