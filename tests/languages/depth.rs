//! Deep and long input on an ordinary thread, and the limits past which it is refused.

use mudecide::Logic::{Ctl, CtlStar, Ltl, Ltmu, Mcf, Mu};
use mudecide::{Formula, Source};

use crate::parse;

const DEPTH: usize = 100_000;

fn nest(open: &str, middle: &str, close: &str) -> String {
    [&open.repeat(DEPTH), middle, &close.repeat(DEPTH)].concat()
}

#[test]
fn deep_formulas_are_read_printed_and_measured() {
    for (logic, text) in [
        (Mu, nest("(p & !<>(", "q", "))")),
        (Mu, nest("p -> ", "q", "")),
        (Mu, nest("", "q", " | p")),
        (Mu, nest("nu X. []X & ", "q", "")),
        (Mu, format!("<{}>p", nest("(a . ", "b", ")*"))),
        (Mu, nest("<(", "p", ")?>q")),
        (Ctl, nest("A(p U ", "q", ")")),
        (CtlStar, format!("E {}", nest("(p U X ", "q", ")"))),
        (CtlStar, format!("E (G F p & {})", nest("X", " q", ""))),
        (Ltl, nest("p U ", "q", "")),
        (Ltl, nest("X", " q", "")),
    ] {
        let formula = parse(&text, logic);
        let again = parse(&formula.to_string(), if logic == Ltl { Ltmu } else { Mu });
        assert!(again.closure_size() >= DEPTH);
    }
}

#[test]
fn deep_past_is_posed() {
    for text in [nest("Y (p <-> ", "F q", ")"), format!("G {}", nest("O (p <-> ", "F q", ")"))] {
        let problem = mudecide::Problem::valid(&parse(&text, Ltl));
        assert_eq!(problem.question(), mudecide::Question::Valid);
    }
}

#[test]
fn deep_and_long_actions() {
    assert_eq!(parse(&format!("<{}>p", nest("!(", "a", ")")), Mu).to_string(), "<a>p");
    assert_eq!(parse(&format!("<{}>true", nest("f(", "c", ")")), Mcf).closure_size(), 2);
    let many: Vec<_> = (0..DEPTH).map(|index| format!("a{index}")).collect();
    assert_eq!(parse(&format!("<{}>p", many.join(" + ")), Mu).closure_size(), 2);
}

#[test]
fn deep_conjunctions_are_split() {
    let document = Source::new("deep", nest("(p & ", "q", ")")).read(None).unwrap();
    assert_eq!(document.entries()[0].conjuncts().parts().len(), DEPTH + 1);
}

#[test]
fn past_the_limits() {
    let deep = Formula::parse(&"!".repeat(Source::MAX_DEPTH + 1), Mu).unwrap_err();
    assert!(deep.message().contains("nested more than 1000000"), "{deep}");
    let long = Source::new("long.mu", "\n".repeat(Source::MAX_BYTES + 1)).read(None).unwrap_err();
    assert!(long.message().contains("128 MiB"), "{long}");
}
