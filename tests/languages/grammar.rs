//! Spellings, precedence and scope.

use mudecide::Logic::{self, Ctl, Ltl, Ltmu, Mcf, Mu};
use mudecide::Question;

use crate::{answer, parse};

/// Each row holds spellings of one formula.
#[track_caller]
fn same(logic: Logic, rows: &[&[&str]]) {
    for row in rows {
        for text in &row[1..] {
            assert_eq!(parse(text, logic).to_string(), parse(row[0], logic).to_string(), "{text}");
        }
    }
}

#[test]
fn spellings() {
    same(
        Mu,
        &[
            &["true | false", "tt || ff", "⊤ ∨ ⊥", r"true \/ false;"],
            &["!p & q", "~p && q", r"¬p /\ q", "¬p∧q", r#"!"p" & “q”"#],
            &["p -> q", "p => q", "p ==> q", "p → q", "p⇒q", "p ⟹ q", "!p | q"],
            &["p <-> q", "p <=> q", "p <==> q", "p ↔ q", "p⇔q"],
            &["<>[]p", "◇□p", "<true>[true]p", "< >[ ]p", "◊◻p", "⟨⊤⟩[tt]p"],
            &["mu X. nu Y. X & Y", "μX.νY.X∧Y", "µ X . ν Y . X & Y", "𝜇X.𝜈Y.X&Y"],
            &[
                "p",
                "# a\np",
                "// a\np",
                "% a\np",
                "/* a\n* b */p/**/",
                "let x = p; x",
                "let x := p; x;",
            ],
            &["<a . b*>p", "<a ; b^*>p", "⟨a·b∗⟩p", "<a><b*>p"],
            &["<a + b>p", "<a | b>p", "<a || b>p", "<a ∪ b>p", "<!(!a && !b)>p", "<b + a + b>p"],
            &[r#"<"r(d,1)">p"#, "<r( d , 1 )>p"],
        ],
    );
    same(
        Ltl,
        &[
            &["G F X p", "GFX p", "GFXp", "[]<>()p", "□◇○p", "G(F(X(p)))"],
            &["true | false", "True | False", "TRUE | FALSE"],
            &[r#""FULL" & "BtoSZCACK1" & "F1" & "X_a""#, "FULL & BtoSZCACK1 & F1 & X_a"],
        ],
    );
    same(
        Ctl,
        &[
            &["AG EF p", "A G E F p", "AGEF p", "A(G E[F p])", "∀□∃◇p", "A[] E<> p"],
            &[
                "AG E(p U q)",
                "AG E[p U q]",
                "AGE [p U q]",
                "AG E(((p) U (q)))",
                "A((G E[(p U q)]))",
            ],
            &[r#"A("A" U "E") | E("F" W "G")"#, "A(A U E) | E(F W G)"],
        ],
    );
}

#[test]
fn precedence() {
    same(
        Mu,
        &[
            &["(((!a) & b) | c) -> (d -> e)", "!a & b | c -> d -> e"],
            &["(a -> b) <-> (c | (d & e))", "a -> b <-> c | d & e"],
            &["(<a>p) & ([b]q)", "<a>p & [b]q"],
            &["p & !<>(mu X. (q | (p -> X)))", "p & !<>mu X. q | (p -> X)"],
            &["<(a . b) + (c . (d*))>p", "<a . b + c . d*>p", "<a . b | c . d*>p"],
            &["<(a+) + (b+)>p", "<a+ + b+>p", "<a++b^+>p"],
            &["!p & <a>q", "<!p? . a>q", "<(!p)? ; a>q"],
            &["[b]p & q", "<[b]p?>q", "<(([b]p)?)>q"],
        ],
    );
    same(
        Ltl,
        &[
            &["a & (b U (c R d))", "a & b U c R d"],
            &["((!a) U (G b)) | c", "!a U G b | c"],
            &["(F a) W b", "Fa W b"],
        ],
    );
    same(Ctl, &[&["(AG p) & q", "AG p & q"], &["A((p & q) U (r | s))", "A(p & q U r | s)"]]);
    same(Ltmu, &[&["nu X. ((()p) & (()X))", "nu X. ()p & ○X"]]);
}

/// The priorities of `ActFrm`, `RegFrm` and `StateFrm` in mCRL2's grammar.
#[test]
fn precedence_of_mcrl2() {
    same(
        Mcf,
        &[
            &["<((!a) && b) || c>true", "<!a && b || c>true"],
            &["<(a || b) => (c => d)>true", "<a || b => c => d>true"],
            &["<(!a)*>true", "<!a*>true"],
            &["<(a || b)* . c>true", "<a || b* . c>true"],
            &["<a . (b && c) + d . e>true", "<a . b && c + d . e>true"],
            &["<!(a|b) || c>true", "<!a|b || c>true", "<!b | a || c>true"],
            &["mu X. ((<a>true) => (([b]X) || (X && X)))", "mu X. <a>true => [b]X || X && X"],
            &["[a](nu X. (X && false))", "[a] nu X. X && false"],
            &["<a>true", "form <a>true;", "act a; b: Nat # Bool; form <a>true; act c;"],
        ],
    );
}

#[test]
fn a_multi_action_is_one_label() {
    assert!(answer(Question::Sat, &[&parse("<a|b>true && [a]false && [b]false", Mcf)]));
    assert!(answer(Question::Sat, &[&parse("<a|a>true && [a]false", Mcf)]));
    assert!(answer(Question::Sat, &[&parse("<r(d1)>true && [r(d2)]false", Mcf)]));
    assert!(!answer(Question::Sat, &[&parse("<a|s([x, y])>true && [s([x,y])|a]false", Mcf)]));
}

#[test]
fn names_and_scope() {
    for (text, printed) in [
        ("μέσο & ν & 状態_1 & p₁ & q' & 7a", "μέσο & ν & 状態_1 & p₁ & q' & 7a"),
        ("<νερό.a>p", "<νερό><a>p"),
        ("mu X. <>X & nu X. []X", "mu X. <>X & (nu X1. []X1)"),
        ("(mu X. <>X) | X", "(mu X1. <>X1) | X"),
        ("let X = p; X & mu X. X", "p & (mu X. X)"),
        ("nu X. let d = <>X; d & !!d", "nu X. <>X & !!<>X"),
        ("nu X. (X -> p) -> [!X?]q", "nu X. !(!X | p) | (!!X | q)"),
        (r#""mu" & "a \"b\"""#, r#""mu" & "a \"b\"""#),
    ] {
        assert_eq!(parse(text, Mu).to_string(), printed);
    }
}

#[test]
fn each_logic_has_its_structures() {
    assert!(answer(Question::Sat, &[&parse("[]false", Mu)]));
    assert!(answer(Question::Sat, &[&parse("<true>true & [a]false", Mu)]));
    assert!(!answer(Question::Sat, &[&parse("AX false", Ctl)]));
    assert!(answer(Question::Sat, &[&parse("EX p & EX !p", Ctl)]));
    assert!(answer(Question::Valid, &[&parse("()p | ()!p", Ltmu)]));
}

#[test]
fn logics_by_name_and_extension() {
    for &logic in Logic::ALL {
        assert_eq!(logic.to_string().parse(), Ok(logic));
    }
    assert!("ctl*".parse::<Logic>().is_err());
    assert_eq!(Logic::from_path("dir.ctl/A.PLTL"), Some(Ltl));
    assert_eq!(Logic::from_path("notes.txt"), None);
}
