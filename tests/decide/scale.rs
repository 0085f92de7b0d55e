//! Deep and wide formulas, limits, and work that must follow the need. Nothing here is timed.

use std::time::Duration;

use mudecide::{Control, Limit, Logic, Outcome, Solver, Verdict};

use crate::{problem, satisfiable};

const DEPTH: usize = 100_000;

fn joined(range: impl Iterator<Item = usize>, by: &str, part: impl Fn(usize) -> String) -> String {
    format!("({})", range.map(part).collect::<Vec<_>>().join(by))
}

fn positions(outcome: &Outcome) -> u64 {
    outcome.stats().counts().iter().find(|(name, _)| *name == "positions").unwrap().1
}

/// A CTL formula that counts from zero in the given number of bits.
fn counter(bits: usize) -> String {
    let step = |bit| {
        let carry = (0..bit).fold("true".to_owned(), |all, low| format!("{all} & c{low}"));
        let next = format!("(c{bit} <-> !({carry}))");
        format!("({next} -> AX c{bit}) & (!{next} -> AX !c{bit})")
    };
    let zero = joined(0..bits, " & ", |bit| format!("!c{bit}"));
    format!("{zero} & AG {}", joined(0..bits, " & ", step))
}

/// Hard for any SAT solver: one more pigeon than holes.
fn pigeons(holes: usize) -> String {
    let housed = joined(0..=holes, " & ", |a| joined(0..holes, " | ", |h| format!("p{a}_{h}")));
    let apart = |h| {
        joined(1..=holes, " & ", |a| joined(0..a, " & ", |b| format!("(!p{a}_{h} | !p{b}_{h})")))
    };
    format!("{housed} & {}", joined(0..holes, " & ", apart))
}

#[test]
fn deep_modalities() {
    assert!(satisfiable(&format!("{}p", "<>".repeat(DEPTH))));
    assert!(!satisfiable(&format!("{}p & {}!p", "<>".repeat(DEPTH), "[]".repeat(DEPTH))));
    assert!(!satisfiable(&format!("mu X. {}X", "<>".repeat(DEPTH))));
}

#[test]
fn deep_connectives() {
    let nested: String = (0..DEPTH / 2).map(|n| format!("(p{n} | (q{n} & ")).collect();
    let nested = format!("{nested}r{}", ")".repeat(DEPTH));
    assert!(satisfiable(&nested));
    assert!(!satisfiable(&format!("{nested} & !{nested}")));
}

#[test]
fn deep_fixpoints() {
    let binders: String = (0..DEPTH / 2).map(|n| format!("nu X{n}. []X{n} & mu Y{n}. ")).collect();
    assert!(satisfiable(&format!("{binders}p")));
    assert!(!satisfiable(&format!("{binders}false")));
}

#[test]
fn more_than_64_priorities() {
    let kind = |n: usize| ["mu", "nu"][n % 2];
    let binders: String = (0..80).map(|n| format!("{} X{n}. ", kind(n))).collect();
    let parity = format!("({binders}{})", joined(0..80, " | ", |n| format!("q{n} & <>X{n}")));
    for only in [70, 71] {
        let others = joined((0..80).filter(|&n| n != only), " & ", |n| format!("!q{n}"));
        assert_eq!(satisfiable(&format!("{parity} & [true*]{others}")), kind(only) == "nu");
    }
}

#[test]
fn an_unrelated_counter_is_not_counted_through() {
    let text = format!("{} & AF p & AG !p", counter(24));
    let outcome = Solver::new().solve(&problem(&text, Logic::Ctl));
    assert_eq!(outcome.verdict(), Verdict::Unsatisfiable);
    assert!(positions(&outcome) < 1000);
}

#[test]
fn an_endless_diamond_does_not_hide_one_that_fails() {
    let (endless, doomed) = ("AG (run -> EX run)", "AG (c0 & c1 & c2 -> EX EX (p & !p))");
    for (first, second) in [(endless, doomed), (doomed, endless)] {
        let text = format!("run & {} & {first} & {second}", counter(16));
        let outcome = Solver::new().solve(&problem(&text, Logic::Ctl));
        assert_eq!(outcome.verdict(), Verdict::Unsatisfiable);
        assert!(positions(&outcome) < 1000);
    }
}

#[test]
fn the_orders_of_lasting_eventualities_are_not_listed() {
    let chain = joined(0..30, " & ", |n| format!("F G (a{n} <-> a{})", n + 1));
    let problem = problem(&format!("{chain} & F G (a30 <-> !a0)"), Logic::Ltl);
    let outcome = Solver::new().solve(&problem);
    assert_eq!(
        outcome.certificate().unwrap().check(&problem).unwrap().verdict(),
        Verdict::Unsatisfiable
    );
    assert!(positions(&outcome) < 1000);
}

/// In a long call varisat forgets clauses, among them some that an earlier case needed.
#[test]
fn the_cases_of_an_induction_outlive_forgotten_clauses() {
    let text = include_str!("../../fixtures/random/forgetting.mu");
    assert!(!satisfiable(&format!("!({text})")));
}

#[test]
fn a_formula_and_the_negation_of_a_variant_clash() {
    let parity = |last: &str| {
        let binders: String = (0..12).map(|n| format!("{} X{n}. ", ["nu", "mu"][n % 2])).collect();
        let step = |n| format!("(p{n} & <>X{n} | [](X{} | q) & <>X{})", n * 5 % 12, n * 7 % 12);
        format!("({binders}{} | {last})", joined(0..12, " & ", step))
    };
    let problem = problem(&format!("{} & !{}", parity("r & s"), parity("r")), Logic::Mu);
    let outcome = Solver::new().solve(&problem);
    assert!(
        outcome.certificate().unwrap().check(&problem).unwrap().verdict() == Verdict::Unsatisfiable
    );
    assert!(positions(&outcome) < 10_000);
}

#[test]
fn each_limit_gives_unknown() {
    let endless = problem(&counter(60), Logic::Ctl);
    let verdict = |solver: Solver| solver.solve(&endless).verdict();
    let hurried = Solver::new().timeout(Duration::from_millis(20));
    assert_eq!(verdict(hurried), Verdict::Unknown(Limit::Time));
    assert_eq!(verdict(Solver::new().memory(1)), Verdict::Unknown(Limit::Memory));
}

#[test]
fn cancelling_stops_a_long_sat_call() {
    let (control, hard) = (Control::new(), problem(&pigeons(30), Logic::Mu));
    let solver = Solver::new().threads(2).control(control.clone());
    let worker = std::thread::spawn(move || solver.solve(&hard).verdict());
    std::thread::sleep(Duration::from_millis(200));
    control.cancel();
    assert_eq!(worker.join().unwrap(), Verdict::Unknown(Limit::Cancelled));
}
