//! Families that stress alternation, fairness and long plays. Their answers are known by construction.
//!
//! Several follow definitions by Friedmann and Lange (MLSolver), and by Hausmann, Schröder and
//! colleagues (COOL).

use super::family::{Family, INVALID, SATISFIABLE, UNSATISFIABLE, VALID};
use super::text::{all, alternate, any, everywhere, implies, one_of};

const SLOWLY: &[usize] = &[1, 2, 3, 4, 5, 6, 7, 8, 10, 12];
const STEADILY: &[usize] = &[2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const DOUBLING: &[usize] = &[2, 4, 8, 16, 32, 64, 128, 256, 512];
const BITS: &[usize] = &[2, 3, 4, 5, 6, 8, 10, 12, 14, 16];

pub const FAMILIES: &[Family] = &[
    ("nester", "mu", VALID, SLOWLY, |n, _| format!("{0} | !{0}", nester(n, ""))),
    ("nester-weakened", "mu", VALID, SLOWLY, |n, _| implies(nester(n, ""), nester(n, " | r"))),
    ("nester-converse", "mu", INVALID, SLOWLY, |n, _| implies(nester(n, " | r"), nester(n, ""))),
    ("parity-to-buechi", "mu", VALID, SLOWLY, |n, _| parity_to_buechi(n)),
    ("game-has-path", "mu", VALID, SLOWLY, |n, _| game_has_path(n)),
    ("linear-parity", "ltmu", VALID, SLOWLY, |n, _| linear_parity(n)),
    ("unguarded-alternation", "mu", VALID, SLOWLY, |n, _| unguarded_alternation(n)),
    ("streett-chain", "mu", VALID, STEADILY, |n, _| streett_chain(n)),
    ("streett-exclusive", "mu", SATISFIABLE, STEADILY, |n, _| streett_exclusive(n)),
    ("fair-path", "mu", SATISFIABLE, STEADILY, |n, _| all([everywhere(one_of(n)), fair_path(n)])),
    ("fair-path-starved", "mu", UNSATISFIABLE, STEADILY, |n, _| fair_path_starved(n)),
    ("limit-closure", "mu", VALID, STEADILY, |n, _| limit_closure(n)),
    ("star-nest", "mu", VALID, STEADILY, |n, _| format!("<(a + b)*>q -> <{}>q", stars(n))),
    ("star-flatten", "mu", VALID, STEADILY, |n, _| format!("<{}>q -> <(a + b)*>q", stars(n))),
    ("include", "mu", VALID, DOUBLING, |n, _| include(n)),
    ("response-chain", "ctl", VALID, DOUBLING, |n, _| response_chain(n)),
    ("always-reachable", "ctl", SATISFIABLE, STEADILY, |n, _| in_turn(n, "EF")),
    ("round-robin", "ctl", SATISFIABLE, STEADILY, |n, _| in_turn(n, "AF")),
    ("round-robin-starved", "ctl", UNSATISFIABLE, STEADILY, |n, _| {
        in_turn(n, "AF") + " & EF EG !q1"
    }),
    ("early", "ctl", UNSATISFIABLE, STEADILY, |n, _| early(n)),
    ("counter", "mu", SATISFIABLE, BITS, |n, _| counter(n)),
    ("counter-overflows", "ctl", VALID, BITS, |n, _| counter_overflows(n)),
];

/// `n` alternating fixpoints, with `extra` added to each proposition.
fn nester(n: usize, extra: &str) -> String {
    let innermost = format!("((q{n}{extra}) | <a>X{n})");
    let level = |inner, i| format!("((q{i}{extra}) | <a>(X{i} & {inner}))");
    alternate((1..=n).rev(), (1..n).rev().fold(innermost, level))
}

/// The greatest `i` such that `qi` recurs is even, with `step` leading to the variable `Xi`.
fn parity(n: usize, step: fn(usize) -> String) -> String {
    alternate(1..=n, any((1..=n).map(|i| format!("(q{i} & {})", step(i)))))
}

fn parity_on_a_path(n: usize) -> String {
    parity(n, |i| format!("<>X{i}"))
}

/// A parity condition is a union of Büchi conditions, one for each even priority.
fn parity_to_buechi(n: usize) -> String {
    let buechi = |even: usize| {
        let variable = |i: usize| ["Z", "Y", "X"][usize::from(i >= even) + usize::from(i > even)];
        let steps = any((1..=n).map(|i| format!("(q{i} & <>{})", variable(i))));
        format!("(mu X. (nu Y. (mu Z. {steps})))")
    };
    let union = any((2..=n).step_by(2).map(buechi));
    implies(everywhere(one_of(n)), format!("({} <-> {union})", parity_on_a_path(n)))
}

/// A player who wins a parity game with no dead ends has a winning path.
fn game_has_path(n: usize) -> String {
    let wins = parity(n, |i| format!("((p & <>X{i}) | (!p & []X{i}))"));
    implies(all([everywhere("<>true".into()), wins]), parity_on_a_path(n))
}

/// On words, a parity condition says which propositions recur.
fn linear_parity(n: usize) -> String {
    let recurs = |i| format!("(nu X. ((mu Y. (q{i} | () Y)) & () X))");
    let greatest = |even: usize| {
        let above = (even + 1..=n).step_by(2).map(|odd| format!("!{}", recurs(odd)));
        all([recurs(even)].into_iter().chain(above))
    };
    let (parity, union) =
        (parity(n, |i| format!("() X{i}")), any((2..=n).step_by(2).map(greatest)));
    format!("(nu X. ({} & () X)) -> ({parity} <-> {union})", one_of(n))
}

fn unguarded_alternation(n: usize) -> String {
    let now = (1..=n).map(|i| format!("(q{} & X{i})", i - 1));
    let body = any(now.chain([format!("<>{}", all((1..=n).map(|i| format!("X{i}"))))]));
    implies(alternate(1..=n, body.clone()), alternate(1..=n, format!("({body} | r)")))
}

/// On every path and for each `i`: if `pi` recurs then so does `qi`.
fn streett(n: usize) -> impl Iterator<Item = String> {
    let body = |i| format!("((!q{i} | []X) & (q{i} | !p{i} | []Y) & (q{i} | p{i} | []Z))");
    (1..=n).map(move |i| format!("(nu X. (mu Y. (nu Z. {})))", body(i)))
}

fn recurs_on_every_path(literal: &str) -> String {
    format!("(nu X. (mu Y. (({literal} & []X) | []Y)))")
}

/// Each response is the next request, so the first request brings the last response.
fn streett_chain(n: usize) -> String {
    let links = (1..n).map(|i| everywhere(format!("(q{i} -> p{})", i + 1)));
    let premises = streett(n).chain(links).chain([recurs_on_every_path("p1")]);
    implies(all(premises), recurs_on_every_path(&format!("q{n}")))
}

/// All requests are always on, and only one response fits in a state.
fn streett_exclusive(n: usize) -> String {
    let state =
        ["<>true".to_owned(), one_of(n)].into_iter().chain((1..=n).map(|i| format!("p{i}")));
    all([everywhere(all(state))].into_iter().chain(streett(n)))
}

/// On some path each of `q1` to `qn` recurs.
fn fair_path(n: usize) -> String {
    let reach = |then, i| format!("(mu Y{i}. ((q{i} & {then}) | <>Y{i}))");
    format!("(nu X. {})", (1..=n).fold("<>X".to_owned(), reach))
}

fn fair_path_starved(n: usize) -> String {
    all([fair_path(n), recurs_on_every_path("!q1"), "(mu X. (nu Y. ((!q1 & []Y) | []X)))".into()])
}

/// What always passes to some successor holds along a whole path.
fn limit_closure(n: usize) -> String {
    let level = |inner, i: usize| format!("(q{i} {} <>{inner})", ["|", "&"][i % 2]);
    let it = (1..=n).fold("q0".to_owned(), level);
    implies(everywhere(format!("({it} -> <>{it})")), format!("({it} -> (nu Y. ({it} & <>Y)))"))
}

/// A program with stars nested `n` deep that does what `(a + b)*` does.
fn stars(n: usize) -> String {
    (0..n).fold("((true)?)*".to_owned(), |inner, _| format!("((a*) . (({inner}) . (b*)))*"))
}

/// A cycle with `2n` times `q` in a row has only blocks of `q` of even length.
fn include(n: usize) -> String {
    let cycle = format!("{}(!q & <a>X){}", "(q & <a>".repeat(2 * n), ")".repeat(2 * n));
    format!("(nu X. {cycle}) -> (nu Z. (mu Y. ((!q & <a>Z) | (q & <a>(q & <a>Y)))))")
}

fn response_chain(n: usize) -> String {
    let links = (0..n).map(|i| format!("AG (p{i} -> AF p{})", i + 1));
    implies(all(["p0".to_owned()].into_iter().chain(links)), format!("AF p{n}"))
}

/// Exclusive propositions, each of which must come back.
fn in_turn(n: usize, eventually: &str) -> String {
    let returns = (1..=n).map(|i| format!("AG {eventually} q{i}"));
    all([format!("AG {}", one_of(n))].into_iter().chain(returns))
}

/// The conjunction of `literal` with each number below `n`.
fn bits(literal: &str, n: usize) -> String {
    all((0..n).map(|i| format!("{literal}{i}")))
}

/// The binary number in the `n` propositions called `c` goes up by one in each `next` step.
fn increment(c: &str, n: usize, next: &str) -> String {
    let keep = |j| format!("(({c}{j} -> {next} {c}{j}) & (!{c}{j} -> {next} !{c}{j}))");
    (0..n).rev().fold("true".to_owned(), |carry, i| {
        let set = [format!("!{c}{i} & {next} {c}{i}")].into_iter().chain((i + 1..n).map(keep));
        format!("({} | ({c}{i} & {next} !{c}{i} & {carry}))", all(set))
    })
}

/// Every model has `2^n` states.
fn counter(n: usize) -> String {
    format!("{} & [a*](<a>true & {})", bits("!c", n), increment("c", n, "[a]"))
}

fn counter_overflows(n: usize) -> String {
    format!("({} & AG {}) -> AF {}", bits("!c", n), increment("c", n, "AX"), bits("c", n))
}

/// The contradiction shows after a few steps of a counter that could run for `2^n`.
fn early(n: usize) -> String {
    let start = |c, n| {
        format!("AG ((start{c} -> ({c} & {})) & ({c} -> EX {c}))", bits(&format!("!{c}"), n))
    };
    let (r, p) = (increment("r", 2, "AX"), increment("p", n, "AX"));
    let branch = format!("({} -> EX (startr & EF p))", bits("p", n.min(3)));
    all([
        "startp".to_owned(),
        start("p", n),
        start("r", 2),
        format!("AG ((r -> {r}) & (p -> {p}))"),
        format!("AG ({branch} & !(p & r) & (r -> AX r))"),
    ])
}
