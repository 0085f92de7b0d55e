//! What is printed reads back as the same formula, and shared parts are printed once.

use mudecide::{Logic, Question};
use proptest::prelude::*;

use crate::{answer, parse};

/// Formulas in which `X` and `Y` are positive wherever they are bound, and may also be free.
fn formulas() -> impl Strategy<Value = String> {
    let leaves =
        ["p", "!q", "X", "Y", "X1", "part1", "true", "\"let\"", "\"a\\\\ \\n\"", "(p <-> q)"];
    let prefixes = [
        "<>",
        "[]",
        "<a>",
        "[!a]",
        "<a || \"b c\">",
        "[false]",
        "!!",
        "mu X. ",
        "nu X. ",
        "mu Y. ",
        "nu Y. ",
        "<a*>",
        "[(a.b + b.a . p?)+]",
        "<(a.a + b.b) . (a.b + b.a)>",
    ];
    let leaf = prop::sample::select(leaves.to_vec()).prop_map(str::to_owned);
    leaf.prop_recursive(6, 24, 2, move |inner| {
        prop_oneof![
            3 => (prop::sample::select(prefixes.to_vec()), inner.clone()).prop_map(|(op, a)| format!("({op}{a})")),
            1 => inner.clone().prop_map(|a| format!("![a.b + b*]!{a}")),
            1 => (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a} & {b})")),
            1 => (inner.clone(), inner).prop_map(|(a, b)| format!("(!{a} -> {b})")),
        ]
    })
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn print_then_parse(text in formulas()) {
        let formula = parse(&text, Logic::Mu);
        let again = parse(&formula.to_string(), Logic::Mu);
        prop_assert_eq!(again.closure_size(), formula.closure_size());
        prop_assert_eq!(again.alternation_depth(), formula.alternation_depth());
        if formula.closure_size() <= 25 {
            prop_assert!(answer(Question::Equiv, &[&formula, &again]));
        }
        if !formula.to_string().contains("let part") {
            prop_assert_eq!(again.to_string(), formula.to_string());
        }
    }
}

#[test]
fn a_formula_about_words_prints_as_ltmu() {
    let formula = parse("G (a -> F b) & X !a", Logic::Ltl);
    assert_eq!(formula.to_string(), "(nu X. (!a | (mu X1. b | ()X1)) & ()X) & ()!a");
    assert!(answer(Question::Equiv, &[&formula, &parse(&formula.to_string(), Logic::Ltmu)]));
}

#[test]
fn shared_parts_do_not_blow_up() {
    const LEVELS: usize = 200;
    let choices = ["(a.b + b.a)"; LEVELS].join(" . ");
    let doubling: String =
        (0..LEVELS).map(|i| format!("let d{} = <a>d{i} & [b]d{i};", i + 1)).collect();
    let nested = format!(
        "{}p{}",
        "nu X. let d = <a><a><a>X & <b><b><b>X & [][][]X & ![]!X & (".repeat(LEVELS),
        "); <a>d | d".repeat(LEVELS)
    );
    for text in [
        format!("{}p{}", "(<a*>q <-> ".repeat(LEVELS), ")".repeat(LEVELS)),
        format!("{doubling} d{LEVELS}"),
        format!("<({choices})*>p"),
        format!("nu X. mu Y. ![{choices}]!(X & Y)"),
        nested,
    ] {
        let formula = parse(&text, Logic::Mu);
        let printed = formula.to_string();
        assert!(formula.closure_size() < 30 * LEVELS && printed.len() < 200 * LEVELS);
        assert_eq!(parse(&printed, Logic::Mu).closure_size(), formula.closure_size());
    }
}
