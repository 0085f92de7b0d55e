//! Automata through the public API: their determinization, and their use as formulas.

mod figure;
mod formulas;
mod lassos;
mod reading;
mod sizes;
mod written;

use mudecide::automata::{Automaton, Determinizer, Pairs, Rabin};

const FIGURE: &str = include_str!("../../fixtures/automata/figure.hoa");
const PARITY: &str = include_str!("../../fixtures/automata/parity.hoa");

fn determinize(hoa: &str, pairs: Pairs) -> Rabin {
    let automaton = Automaton::from_hoa(hoa).unwrap_or_else(|error| panic!("{error}\n{hoa}"));
    Determinizer::new().pairs(pairs).determinize(&automaton).unwrap()
}

/// An automaton that starts in state 0, over the propositions `p0`, `p1` and so on.
fn hoa(propositions: usize, acceptance: &str, body: &str) -> String {
    let names: String = (0..propositions).map(|n| format!(" \"p{n}\"")).collect();
    format!(
        "HOA: v1\nStart: 0\nAP: {propositions}{names}\nAcceptance: {acceptance}\n\
         --BODY--\n{body}\n--END--\n"
    )
}
