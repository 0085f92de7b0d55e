//! What is refused, and what is warned of.

use mudecide::{Formula, Logic, Source, Specification};

use crate::read;

#[test]
fn what_has_no_finite_meaning_is_refused() {
    const INFINITE: &str = "`k` of sort `Nat` has infinitely many";
    for (text, column, words) in [
        ("forall k: Nat. <n(k)>true", 8, INFINITE),
        ("forall k: Nat. val(k > 3) => <n(k)>true", 8, INFINITE),
        ("forall k: Nat. val(k * k < 9) => <n(k)>true", 8, INFINITE),
        ("<exists k: Nat. n(2 * k)>true", 9, INFINITE),
        ("<forall k: Nat. n(k)>true", 9, INFINITE),
        ("<exists k: Nat. m(k, 1) && !m(1, k)>true", 9, INFINITE),
        ("<exists k: Nat. n(k)|n(1)>true", 9, INFINITE),
        ("exists x: Tree. <t(x)>true", 8, "`x` of sort `Tree`"),
        ("exists x: Real. val(x == 1)", 8, "`x` of sort `Real`"),
        ("exists x: Set(D). val(x == {})", 8, "cannot be listed"),
        ("nu X(o: Bool = true, k: Nat = 0). [a]X(!o, k + 1)", 22, "`k` of sort `Nat` has too many"),
        ("forall k: Nat. val(k < exp(10, 30)) => <n(k)>true", 8, "`k` of sort `Nat` has too many"),
        ("val(loop(0) == 0)", 5, "more than 10000 deep"),
        ("forall x: Colur. <a>true", 8, "did you mean `Colour`?"),
        ("<r(d3)>true", 4, "`d3` is not declared"),
        ("forall k: Nat. val(k < M) => <n(k)>true", 20, "`M` is not declared"),
        ("<n(unset)>true", 4, "`unset` has no value"),
        ("val(alice == bob)", 5, "has no value"),
        ("<n(Int2Nat(-1))>true", 4, "`Int2Nat` has no value"),
        ("<n(1 div 0)>true", 4, "`div` has no value"),
        ("<n(1 / 2)>true", 4, "fractions"),
        ("<n(exp(10, 40))>true", 4, "38 digits"),
        ("val(kind([]) == 1)", 5, "overloaded"),
        ("val(1 == true)", 5, "different sorts"),
        ("val({1: 2} == {:})", 5, "bags"),
        ("val(2) * <a>true", 8, "quantitative"),
        ("<a>val(1)", 8, "quantitative"),
        ("nu X(k: Nat = 0). <a>X(k - 1)", 24, "not of the sort `Nat`"),
        ("nu X(k: Nat = 0). <a>X", 22, "takes 1 argument"),
        ("nu X(k: Nat = 0, k: Nat = 1). true", 18, "two parameters"),
        ("nu X(k: Nat = 0). !X(k)", 20, "odd number of negations"),
        ("([a] exists x: D. true && true) && <r(x)>true", 39, "not declared"),
        ("val(1 +)", 8, "expected a data expression"),
        ("forall k Nat. true", 10, "expected `:`"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.to_string().contains(words) && error.column() == column, "{text}\n{error}");
    }
}

#[test]
fn what_needs_a_specification_says_so() {
    for text in
        ["forall d: D. <r(d)>true", "<exists d: D. r(d)>true", "val(N > 1)", "<n(N + 1)>true"]
    {
        let error = Formula::parse(text, Logic::Mcf).unwrap_err();
        assert!(error.hint().contains("--spec"), "{error}");
    }
}

#[test]
fn doubtful_actions_and_groupings_are_warned_of() {
    for (text, words) in [
        ("act open, close; form <opne>true;", Some("did you mean `open`?")),
        ("act put: Nat; form <put>true;", Some("not declared with 0 argument")),
        ("act put: Nat; form <put(-1)>true;", Some("it is declared for `Nat`")),
        ("[a] forall x: Bool. val(x) && <b>true", Some("ends before this `&&`")),
        ("val(!forall x: Bool. x && true)", Some("ends before this `&&`")),
        ("<put(N)>true && [exists k: Nat. put(k)]false", Some("`N` is not declared")),
        ("[a] forall x: Bool. <b>true && val(x)", None),
        ("act open; put: D # Nat; form <open|tau . put(d1, 2)>true;", None),
        ("<opne>true", None),
    ] {
        let document = Source::new("a.mcf", text).read(None).unwrap();
        let warnings: Vec<_> = document.warnings().iter().map(ToString::to_string).collect();
        assert_eq!(warnings.len(), usize::from(words.is_some()), "{text} {warnings:?}");
        assert!(words.is_none_or(|words| warnings[0].contains(words)), "{warnings:?}");
    }
}

#[test]
fn a_broken_specification_is_refused_at_its_place() {
    for (text, line, words) in [
        ("", 1, "expected a section"),
        ("sort D = struct a | b\nact r: D;", 2, "expected `;`"),
        ("sort D;\nsort D = Nat;", 2, "declared twice"),
        ("map f: Nat # Nat;", 1, "expected `->`"),
        ("eqn\nf(1) == 2;", 2, "expected `=`"),
        ("[true*]<true>true", 1, "expected a section"),
    ] {
        let error = Specification::read(&Source::new("a.mcrl2", text)).unwrap_err();
        assert!(error.message().contains(words) && error.line() == line, "{error}");
    }
    let cyclic = "sort A = B; B = A; form [exists x: A. a(x)]false;";
    assert!(Formula::parse(cyclic, Logic::Mcf).is_ok());
}
