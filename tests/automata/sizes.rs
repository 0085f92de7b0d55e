//! Large inputs, and limits.

use std::time::Duration;

use mudecide::{Control, Limit};

use super::written::Written;
use super::*;

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn letters_are_never_listed() {
    // The complement of this label has 2^50 cubes.
    let label = joined(50, "|", |n| format!("{}&{}", 2 * n, 2 * n + 1));
    let body = format!("State: 0 [t] 0 [{label}] 1 State: 1 {{0}} [{label}] 1");
    let rabin = determinize(&hoa(100, "1 Inf(0)", &body), Pairs::Labels);
    assert!(rabin.to_hoa().len() < 20_000 && rabin.to_dot().len() < 20_000);
    let rabin = Written::of(&rabin);
    assert!(rabin.accepts(&[0], &[3 << 98, 3]));
    assert!(!rabin.accepts(&[0], &[3 << 97, 3]));
}

#[test]
fn a_label_cannot_fill_the_memory() {
    let label = joined(50, "|", |n| format!("{n}&{}", n + 50));
    let error = Automaton::from_hoa(&hoa(100, "0 t", &format!("State: 0 [{label}] 0")));
    assert!(error.unwrap_err().message().contains("too large"));
}

#[test]
fn strings_and_priorities_may_exceed_a_machine_word() {
    // Each state is entered by an accepting edge, so the tree grows into a comb.
    let chain = joined(100, "\n", |n| format!("State: {n} [t] {n} [t] {} {{0}}", n + 1));
    let rabin = determinize(&hoa(0, "1 Inf(0)", &chain), Pairs::Labels);
    assert!(rabin.states() > 100);
    assert!(!Written::of(&rabin).accepts(&[], &[0]));

    let verdict = |n| if n % 2 == 0 { format!("Inf({n}) | (") } else { format!("Fin({n}) & (") };
    let condition = format!("140 {} f {}", joined(140, "", verdict), ")".repeat(140));
    let state = |n| format!("State: {n} [0] {n} {{{n}}} [!0] {} {{{n}}}", (n + 1) % 140);
    let rabin = determinize(&hoa(1, &condition, &joined(140, "\n", state)), Pairs::Labels);
    let rabin = Written::of(&rabin);
    assert!(rabin.accepts(&[0; 138], &[1]) && !rabin.accepts(&[0; 139], &[1]));
}

#[test]
fn expressions_may_nest_deeply() {
    let nested =
        |open: &str, core| format!("{}{core}{}", open.repeat(100_000), ")".repeat(100_000));
    let body = format!("State: 0 {{0}} [{}] 0", nested("!(", "0"));
    let text = hoa(1, &format!("1 {}", nested("Inf(0) | (", "f")), &body);
    let rabin = Written::of(&determinize(&text, Pairs::Labels));
    assert!(rabin.accepts(&[], &[1]) && !rabin.accepts(&[], &[0]));
}

#[test]
fn limits_stop_the_work() {
    // The initial macrostate alone has 2^60 successors.
    let body = format!("State: 0 {}", joined(60, " ", |n| format!("[{n}] {n}")));
    let automaton = Automaton::from_hoa(&hoa(60, "0 t", &body)).unwrap();
    let cancelled = Control::new();
    cancelled.cancel();
    for (determinizer, limit) in [
        (Determinizer::new().timeout(Duration::from_millis(20)), Limit::Time),
        (Determinizer::new().memory(1), Limit::Memory),
        (Determinizer::new().control(cancelled), Limit::Cancelled),
    ] {
        assert_eq!(determinizer.determinize(&automaton).err(), Some(limit));
    }
}
