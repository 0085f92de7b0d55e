//! Errors and warnings: their place, their cause and their hint.

use mudecide::Logic::{self, Ctl, Ltl, Ltmu, Lwb, Mcf, Mu};
use mudecide::{Formula, Source};

/// Each row has a text, the column of its error, and words of the message or the hint.
#[track_caller]
fn refused(logic: Logic, rows: &[(&str, usize, &str)]) {
    for &(text, column, words) in rows {
        let error = Formula::parse(text, logic).expect_err(text);
        let said = format!("{}; {}", error.message(), error.hint());
        assert!(said.contains(words) && error.column() == column, "{error}");
    }
}

fn warnings(text: &str, logic: Logic) -> Vec<String> {
    let document = Source::new("w", text).read(Some(logic)).unwrap();
    document.warnings().iter().map(|w| format!("{}; {}", w.message(), w.hint())).collect()
}

#[test]
fn an_error_shows_file_line_column_source_and_hint() {
    let error = Source::new("spec.mu", "# ä\np &\n\tμX. ¬X").read(None).unwrap_err();
    let shown = error.to_string();
    let lines: Vec<_> = shown.lines().collect();
    assert_eq!(lines[0], "error: the bound variable `X` occurs under an odd number of negations");
    assert_eq!(lines[1..5], ["  ┌─ spec.mu:3:7", "  │", "3 │  μX. ¬X", "  │       ^"]);
    assert!(lines[6].starts_with("  = hint: "));
}

#[test]
fn a_long_line_is_shown_in_part() {
    let half = "p & ".repeat(10_000);
    let error = Formula::parse(&format!("{half}\u{1b} {half}"), Mu).unwrap_err();
    assert_eq!(error.column(), 40_001);
    assert!(error.to_string().len() < 600 && !error.to_string().contains('\u{1b}'));
}

#[test]
fn broken_text() {
    refused(
        Mu,
        &[
            ("", 1, "no formula"),
            ("# only this\n", 1, "no formula"),
            ("p & (q | (r)", 5, "`(` is not closed"),
            ("(p]", 1, "`(` is not closed"),
            ("<a", 1, "`<` is not closed"),
            ("p)", 2, "no bracket is open"),
            ("p /* q", 3, "comment is not closed"),
            ("p & \"q", 5, "name is not closed"),
            ("p &\n", 4, "expected a formula"),
            ("p\nq", 1, "one formula"),
            ("p and q", 3, "`&`"),
            ("\\mu X. X", 1, "LaTeX"),
            ("mu X p", 6, "expected `.`"),
            ("mu true. p", 4, "name of a fixpoint variable"),
            ("<a.>p", 4, "expected an action"),
            ("<!(a.b)>p", 2, "sets of actions"),
            ("<p & q?>r", 4, "(formula)?"),
            ("let a = p;", 11, "after the definitions"),
            ("let a = p\nlet b = q; a", 1, "ends with `;`"),
            ("let a = p; let a = q; a", 16, "defined twice"),
            ("let a = <>a; a", 11, "before it is defined"),
            ("# expect: vaild\np", 3, "not an answer"),
            ("# expect: valid\n# expect: invalid\np", 3, "different answers"),
        ],
    );
}

#[test]
fn variables_that_are_not_positive() {
    refused(
        Mu,
        &[
            ("mu X. !X", 8, "odd number"),
            ("!mu X. X -> p", 8, "odd number"),
            ("nu X. !(nu Y. Y & X)", 19, "odd number"),
            ("nu X. [X?]p", 8, "odd number"),
            ("nu X. let d = X; !d", 19, "odd number"),
            ("nu X. let d = X; let e = d; e -> p", 29, "odd number"),
            ("nu X. p <-> X", 13, "<->"),
            ("nu X. !(X <-> p)", 9, "<->"),
        ],
    );
}

#[test]
fn the_wrong_language() {
    refused(
        Mu,
        &[
            ("AG (p -> AF q)", 1, "--logic ctl"),
            ("E[p U q]", 1, "--logic ctl"),
            ("G !p", 1, "--logic ltl"),
            ("p U q", 3, "--logic ltl"),
            ("nu X. p & ()X", 11, "--logic ltmu"),
            ("form <a>true;", 6, "--logic mcf"),
            ("benchmark formulas k_a_p.txt\nbegin\n1: p\nend", 11, "--logic lwb"),
        ],
    );
    refused(
        Ctl,
        &[("G F p", 1, "--logic ltl"), ("mu X. <>X", 1, "--logic mu"), ("<a>p", 1, "--logic mu")],
    );
    refused(
        Ltl,
        &[
            ("AG p", 1, "--logic ctl"),
            ("[a]p", 1, "--logic mu"),
            ("nu Z. p & ()Z", 1, "--logic ltmu"),
            ("p & G", 6, "quote it"),
        ],
    );
    refused(Ltmu, &[("G p", 1, "--logic ltl"), ("nu X. []X", 7, "--logic mu")]);
    refused(Mcf, &[("<a>p", 4, "--logic mu")]);
    refused(Lwb, &[("<>p", 1, "--logic mu"), ("box p", 1, "header is missing")]);
}

#[test]
fn what_is_not_supported() {
    refused(
        Ctl,
        &[
            ("A(F G p)", 5, "CTL*"),
            ("AG F p", 4, "CTL*"),
            ("E(F p & G q)", 7, "CTL*"),
            ("AFG p", 1, "CTL*"),
            ("A p", 3, "CTL*"),
            ("A(p U q U r)", 9, "CTL*"),
            ("AG (x = 1)", 7, "data"),
            ("AG (p -> O q)", 10, "past"),
            ("AG (p S q)", 7, "past"),
        ],
    );
    refused(
        Ltl,
        &[
            ("A G F p", 1, "CTL*"),
            ("p U[0,3] q", 4, "take bounds"),
            ("G (a -> wX b)", 9, "--logic ltlf"),
            ("G (x < 3)", 6, "data"),
        ],
    );
    refused(
        Mcf,
        &[
            ("<a @ 3>true", 4, "timed"),
            ("delay", 1, "timed"),
            ("sup n: Nat. true", 1, "quantitative"),
        ],
    );
    refused(
        Lwb,
        &[
            ("benchmark formulas s5_a_p.txt\nbegin\n1: p\nend", 20, "which modal logic"),
            ("benchmark formulas k_a_p.txt\nbegin\n1: p", 5, "before `end`"),
            ("benchmark formulas k_a_p.txt\nbegin\n1: p\n2: q\nend", 3, "found 2"),
        ],
    );
}

#[test]
fn lookalikes_get_a_warning() {
    for (logic, text, words) in [
        (Mu, "mu X. p | <>x", "variable `X`"),
        (Mu, "mu X. p | <>Y", "variable `X`"),
        (Mu, "nu X1. mu X2. <>X1 | <>X2 | <>X3", "variable `X2`"),
        (Mu, "nu Safe. p & []Sfae", "variable `Safe`"),
        (Mu, "(mu X. p) | <>X", "outside"),
        (Mu, "let step = <>X; mu X. p | step", "outside"),
        (Mu, "<>True", "`true`"),
        (Mu, "GFa", "--logic ltl"),
        (Ltl, "AGp", "--logic ctl"),
        (Ctl, "EFp & AXq", "`EFp` is read as `EF p`"),
        (Ltl, "G FAck & G !Ack", "`Ack` occurs too"),
        (Ctl, "AGAck & !Ack", "may mean `AG Ack`"),
        (Ltl, "G (Yreq -> req)", "may mean `Y req`"),
        (Ltl, "GFa & GFa", "`GFa` is read as `GF a`"),
    ] {
        let found = warnings(text, logic);
        assert!(found.len() == 1 && found[0].contains(words), "{text}: {found:?}");
    }
}

#[test]
fn ordinary_names_get_none() {
    for text in [
        "mu X. P | <>X",
        "nu X0. p & q1",
        "mu X. \"x\" | <>X",
        "Full & Green",
        "# Expect: no harm\np",
    ] {
        assert_eq!(warnings(text, Mu), [""; 0]);
    }
    assert_eq!(warnings("G (FULL -> X BtoSZCACK1) & F X1", Ltl), [""; 0]);
}

#[test]
fn ff_is_a_proposition_only_in_the_pltl_style() {
    let satisfiable = |text| crate::answer(mudecide::Question::Sat, &[&crate::parse(text, Ltl)]);
    let pltl = "(( G  ((a) U (True))) & ( F  (ff))) & ( ~  (tt))";
    assert!(satisfiable(pltl));
    assert!(matches!(&warnings(pltl, Ltl)[..], [only] if only.contains("read as a proposition")));
    for text in ["F (ff)", "a & F (ff)", "(a) & F ff", "G(a) & F(ff)", "(a) & (ff) & !tt"] {
        assert!(!satisfiable(text) && warnings(text, Ltl).is_empty(), "{text}");
    }
}
