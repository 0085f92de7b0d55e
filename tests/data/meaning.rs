//! Each construct means what mCRL2's manual says.

use mudecide::{Formula, Logic, Problem, Question, Solver, Source, TransitionSystem};

use crate::{answer, formula};

#[test]
fn these_expressions_are_true() {
    for condition in [
        "succ(1) == 2 && pred(0) == -1 && abs(-4) == 4 && exp(-2, 3) == -8 && 6 / 3 == 2",
        "-7 div 2 == -4 && -7 mod 2 == 1 && min(1, 2) + max(1, 2) == 3 && sqrt(17) == 4",
        "10 - 3 - 2 == 5 && 1 + 2 * 3 == 7 && 12 div 2 * 3 == 2 && 1 < 2 == true",
        "(false => false => false) && (true || false && false) && !(!true && false)",
        "fib(10) == 55 && total([1, 2] ++ [N] <| 4) == 10 && other(d1) == d2 && other(false)",
        "same(d1, d1) && !same(d1, d2) && kind([d1]) == 1 && kind([true]) == 2",
        "1 |> 2 |> [] == [1, 2] && #[4, 5] * 2 == 4 && [4, 5] . 1 == 5 && rtail([1, 2]) == [1]",
        "head([1, 2]) == 1 && tail([1]) == [] && rhead([1, 2]) == 2 && 2 in [1, 2]",
        "[2, 3] > [1, 2, 3] && [] < [1] && d1 < d2 && false < true && none > pair(d2, true)",
        "pair(d1, true) < pair(d2, false) && first(pair(d2, true)) == d2 && !is_pair(none)",
        "is_second(d2) && left(node(leaf, node(leaf, leaf))) == leaf && red != green",
        "{1, 2} + {2, 3} == {3, 2, 1} && {1, 2} - {2} == {1} && {1} * {2} == {} && #{1, 1} == 1",
        "{1} < {1, 2} && !({1} <= {2}) && !({1} >= {2}) && { k: Nat | k < 2 } == {0, 1}",
        "if(N > 2, 1, head([])) == 1 && (head([]) == 1 || true) && !(loop(0) == 0 && false)",
        "x * y == 6 whr x = 2, y = N end",
        "forall x: Bool. (x == !y whr x = y whr y = !x end, y = x end)",
        "forall x: Alias. exists y: D. x != y",
        "(exists k: Nat. k > 1000) && !(exists k: Int. k < -2 && k > -3) && forall k: Pos. k >= 1",
        "exists k: Int. 3 * k + 20 == 5",
        "exists i, j: Nat. i < j && j < 3 && i + j == 3",
        "!(exists x: Cell. x != void && forall k: Nat. x == void || k < 0)",
        "false && forall k: Nat. k < 0 || true",
    ] {
        assert_eq!(formula(&format!("val({condition})")).to_string(), "true", "{condition}");
    }
}

#[test]
fn formulas_are_their_instances() {
    for (with_data, plain) in [
        ("<n(succ(1))|r(other(d1))>true", "<r(d2)|n(2)>true"),
        ("forall d: D. <r(d)>true", "<r(d1)>true && <r(d2)>true"),
        ("exists k: Nat. val(valid(k)) && <n(k - 1)>true", "<n(-1) || n(0) || n(1)>true"),
        ("forall k: Nat. [val(k < 2) && n(k)]<n(k)>true", "[n(0)]<n(0)>true && [n(1)]<n(1)>true"),
        ("exists i, j: Pos. <m(i, j)>val(j <= 2 && i < j)", "<m(1, 2)>true"),
        (
            "exists k: Int. <n(k)>true && val(k == 1000000000 || k == -2)",
            "<n(1000000000) || n(-2)>true",
        ),
        ("exists x: Tree. val(x in [leaf]) && <t(x)>true", "<t(leaf)>true"),
        (
            "exists x: Cell. val(x == cell(4) || x == void) && <c(x)>true",
            "<c(cell(4)) || c(void)>true",
        ),
        (
            "<exists x: Pair. val(x > pair(d2, false)) && p(x)>true",
            "<p(none) || p(pair(d2, true))>true",
        ),
        ("<forall d: D. !r(d)>true", "<!r(d1) && !r(d2)>true"),
        ("mu X(k: Nat = 0). val(k == N) || val(k < N) && <a>X(k + 1)", "<a . a . a>true"),
        ("nu X(k: Nat = 2). [a](X(Int2Nat(k - 1)) && val(k > 0))", "[a . a . a]false"),
        ("nu X(o: Bool = true). (val(o) => <b>true) && [a]X(!o)", "[(a . a)*]<b>true"),
        ("!mu X(o: Bool = true). !nu Y. !<a>X(!o) && [b]Y && <b>true", "[(a + b)*]<b>true"),
        ("nu X(o: Bool = true). mu Y. <a>X(!o) || <b>Y", "nu X. mu Y. <a>X || <b>Y"),
        ("forall d: D. nu X. [r(d)]false && forall d: Bool. [a]X", "[a* . (r(d1) || r(d2))]false"),
        ("nu X(k: Nat = 1). nu Y(k: Nat = k + 1). <n(k)>X(1)", "nu X. <n(2)>X"),
        ("exists d: D. nu Z. let x = <r(d)>true; x", "<r(d1) || r(d2)>true"),
        ("(exists d: D. <r(d)>true) <-> <a>true", "<r(d1) || r(d2)>true <-> <a>true"),
        ("[a] exists d: D. <r(d)>true && <b>true", "[a]<r(d1) || r(d2)>true && <b>true"),
        ("[a] forall k: Nat. val(k < 1) => <n(k)>true", "[a]<n(0)>true"),
        ("<!exists d: D. r(d) || r(d1)>true", "<!r(d2)>true"),
        ("<!exists d: D. a || r(d)* . b>true", "<(!a && !r(d1) && !r(d2))* . b>true"),
        ("form <n(K)>true; map K: Nat; eqn K = N + 1;", "<n(4)>true"),
    ] {
        let (instance, plain) = (formula(with_data), Formula::parse(plain, Logic::Mcf).unwrap());
        assert!(answer(Question::Equiv, &[&instance, &plain]), "{with_data}");
        assert_eq!(instance.to_string().parse::<Formula>().unwrap(), instance);
    }
}

/// Each pair is asked as two formulas, as one, and as what the two print.
#[test]
fn patterns_are_infinite_sets() {
    for (first, second, entails) in [
        ("n(7)", "exists k: Nat. n(k)", true),
        ("n(0)", "exists k: Pos. n(k)", false),
        ("n(-1)", "exists k: Nat. n(k)", false),
        ("exists k: Nat. n(k)", "n(0) || exists k: Pos. n(k)", true),
        ("exists k: Nat. n(k)", "n(0) || n(1) || n(2)", false),
        ("exists k: Int. n(k)", "exists k: Nat. n(k) || n(-k)", true),
        ("n(2)", "exists k: Nat. val(k >= N) && n(k)", false),
        ("n(3) || n(99)", "exists k: Nat. val(k >= N) && n(k)", true),
        ("exists k: Nat. val(k > 5) && n(k)", "exists k: Nat. val(k != 2) && n(k)", true),
        ("exists k: Nat. val(k > 1) && n(k)", "exists k: Nat. val(k != 2) && n(k)", false),
        ("(exists k: Nat. m(k, 1)) && exists k: Nat. m(2, k)", "m(2, 1)", true),
        ("exists k: Nat. m(k, k)", "exists i, j: Nat. m(i, j)", true),
        ("exists i, j: Nat. m(i, j)", "exists k: Nat. m(k, k)", false),
        ("exists k: Nat. m(k, 1)", "forall k: Nat. !m(2, k)", false),
        ("a|n(4)", "exists k: Nat. n(k)|a", true),
        ("c(cell(5)) || c(void)", "exists x: Cell. c(x)", true),
        ("exists x: Cell. c(x)", "c(void) || exists k: Nat. c(cell(k))", true),
        (
            "t(node(leaf, leaf)) || l([1])",
            "(exists x: Tree. t(x)) || exists x: List(Nat). l(x)",
            true,
        ),
        ("call(alice)", "exists x: Name. call(x)", true),
        ("exists x: Name. call(x)", "call(alice) || call(bob)", false),
    ] {
        let [a, b] = [first, second].map(|actions| format!("<{actions}>true"));
        let one = formula(&format!("{a} => {b}"));
        let [a, b] = [a, b].map(|text| formula(&text));
        let printed = [&a, &b].map(|formula| formula.to_string().parse::<Formula>().unwrap());
        let answers = [
            answer(Question::Entails, &[&a, &b]),
            answer(Question::Valid, &[&one]),
            answer(Question::Entails, &[&printed[0], &printed[1]]),
        ];
        assert_eq!(answers, [entails; 3], "{first} / {second}");
    }
    let built = formula("[exists k: Nat. n(k)]false").diamond(&["n(5)"]).unwrap();
    assert!(!answer(
        Question::Sat,
        &[&built.and(formula("[true . n(5)]false && [true]<n(5)>true")).unwrap()]
    ));
}

#[test]
fn a_pattern_that_a_system_meets_is_not_missing() {
    let system = TransitionSystem::from_aldebaran(&b"des (0,1,1)\n(0,\"m(4, 4)\",0)"[..]).unwrap();
    let evaluation = Solver::new().holds(&system, &formula("<exists i, j: Nat. m(i, j)>true"));
    assert_eq!((evaluation.answer(), evaluation.warnings()), (Ok(true), &[][..]));
}

#[test]
fn without_a_specification_a_name_is_a_value_of_its_own() {
    for (text, printed) in [
        ("<n(succ(1), 007)>true", r#"<"n(2,7)">true"#),
        (
            "<n(succ(N), -x, min(a, b), end, head([]))>true",
            r#"<"n(succ(N),-x,min(a,b),end,head([]))">true"#,
        ),
        ("<n(1, # the first\n 2)>true", r#"<"n(1,2)">true"#),
        ("<n(#[0], {2, 10})>true", r#"<"n(1,{2,10})">true"#),
        ("<forall . tau|exists>mu val. val", "<forall><exists>(mu val. val)"),
        ("sort D = struct x | y; form [exists d: D. r(d)]false;", r#"["r(x)" || "r(y)"]false"#),
    ] {
        assert_eq!(Formula::parse(text, Logic::Mcf).unwrap().to_string(), printed);
    }
}

#[test]
fn conjuncts_and_proofs_survive_instantiation() {
    let text = "(nu X(k: Nat = 0). val(k < 2) && [a]X(k + 1))\n&& <b>true\n&& forall o: Bool. <a . a>val(o || !o)";
    let entry = Source::new("core.mcf", text).read(None).unwrap().into_entries().remove(0);
    let conjuncts = entry.conjuncts();
    assert!(conjuncts.parts().iter().map(|part| part.line()).eq([1, 2, 3]));
    assert!(answer(Question::Sat, &[&conjuncts.conjunction([0, 1])]));
    let problem = Problem::sat(&conjuncts.conjunction([0, 2]));
    Solver::new().solve(&problem).proof().unwrap().check(&problem).unwrap();
}

#[test]
fn data_may_be_nested_deeply() {
    const DEPTH: usize = 20_000;
    let nest =
        |open: &str, inner: &str, close: &str| open.repeat(DEPTH) + inner + &close.repeat(DEPTH);
    for text in [
        format!("val({} > 0)", nest("(1 + ", "0", ")")),
        format!("val({} == {})", nest("[", "1", "]"), nest("[", "2", "]")),
        format!("forall x: {}. true", nest("List(", "Nat", ")")),
        nest("<a>(val(true) && ", "true", ")"),
        format!("<{}>val(true)", nest("!(a || ", "b", ")")),
        nest("nu X(o: Bool = true). <a>", "X(o)", ""),
    ] {
        assert!(formula(&text).closure_size() > 0);
    }
}
