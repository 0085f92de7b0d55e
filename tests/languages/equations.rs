//! The syntax of equations. `tests/decide/` compares their meaning with substitution.

use mudecide::{Formula, Logic, Problem, Question, Solver, Source};
use proptest::prelude::*;

use crate::{answer, parse};

#[test]
fn systems_mean_what_their_formulas_mean() {
    for (logic, system, plain) in [
        (Logic::Mu, "nu O = A; mu A = p & <>O | <>A; O", "nu X. mu Y. p & <>X | <>Y"),
        (Logic::Mu, "mu A = p & <>O | <>A; nu O = A; O", "false"),
        (Logic::Mu, "μX = p | <a>X; ν \"Y 1\" = X & []\"Y 1\"; !\"Y 1\";", "![true*]<a*>p"),
        (Logic::Mu, "let not = !X; mu X = p | ![]not; let q = not; q", "[true*]!p"),
        (Logic::Mu, "mu X = p | <(X)? . a>true | [(!X)?]false; X", "p"),
        (Logic::Mu, "nu X = mu Y. let both = X & p; <>both | <>Y; X", "nu X. <true*><>(X & p)"),
        (Logic::Mu, "X & !(let a = <>X; mu X = p | a; X) & X", "X & [true*]!p"),
        (Logic::Mu, "nu X = (mu X = p | <>X; X) & []X; X", "[true*]<true*>p"),
        (Logic::Mu, "nu Z. []Z & (mu X = p | <>X; X)", "[true*]<true*>p"),
        (Logic::Ltmu, "nu Even = p & ()Odd; nu Odd = ()Even; Even", "nu X. p & ()()X"),
        (Logic::Ltmu, "var μs: 0..1; nu X = μs = 1 & ()X; X", "var μs: 0..1; nu X. μs != 0 & ()X"),
    ] {
        let formula = parse(system, logic);
        assert!(answer(Question::Equiv, &[&formula, &parse(plain, logic)]), "{system}");
    }
}

#[test]
fn what_is_no_system_is_refused_at_its_place() {
    for (text, column, message) in [
        ("mu X = p; nu X = q; X", 14, "`X` has two equations"),
        ("let X = p; mu X = q; X", 5, "`X` is already a variable"),
        ("mu X = !Y; nu Y = X; X", 9, "`Y` occurs negated in an equation"),
        ("mu X = X -> p; X", 8, "`X` occurs negated"),
        ("mu X = p <-> X; X", 14, "`X` occurs negated"),
        ("mu X = [a . X?]p; X", 13, "`X` occurs negated"),
        ("let a = !X; mu X = a; X", 10, "`X` occurs negated"),
        ("nu Z. (mu X = Z | <>X; X)", 15, "`Z` occurs within a system of equations"),
        ("nu Z. let z = Z; (mu X = <>X; X | z)", 15, "`Z` occurs within a system"),
        ("nu Z = (mu X = <Z?>X; X); Z", 17, "`Z` occurs within a system"),
        ("p & mu X = q; X", 10, "expected `.`"),
        ("nu Y. mu X = q; X", 12, "expected `.`"),
        ("mu X = p X", 10, "the `;` that ends an equation"),
        ("mu X = p;", 10, "expected a formula"),
        ("mu true = p; q", 4, "the name of a fixpoint variable"),
    ] {
        let error = Formula::parse(text, Logic::Mu).unwrap_err();
        assert!(error.message().contains(message) && error.column() == column, "{error}");
    }
    assert!(Formula::parse("mu X = <a>X; X", Logic::Mcf).is_err());
}

#[test]
fn a_mistyped_variable_is_warned_of() {
    let document = Source::new("a.mu", "nu Often = Agian; mu Again = <>Often; Often").read(None);
    assert!(document.unwrap().warnings()[0].hint().contains("`Again`"));
}

#[test]
fn each_conjunct_keeps_the_equations() {
    let lines = "mu Soon = p | <>Soon;\nSoon\nq\nnu Never = !p & []Never;\nNever";
    let joined = "mu Soon = p | <>Soon; nu Never = !p & []Never; Soon & q & Never";
    for source in [Source::new("a.mu", lines).conjoined(true), Source::new("a.mu", joined)] {
        let conjuncts = source.read(None).unwrap().entries()[0].conjuncts();
        assert!(conjuncts.parts().iter().map(|part| part.text()).eq(["Soon", "q", "Never"]));
        for (chosen, satisfiable) in [([0, 1], true), ([2, 1], true), ([0, 2], false)] {
            let formula = conjuncts.conjunction(chosen);
            assert_eq!(parse(&formula.to_string(), Logic::Mu), formula);
            let problem = Problem::sat(&formula);
            let claim = Solver::new().solve(&problem).certificate().unwrap().check(&problem);
            assert_eq!(claim.unwrap().verdict().answer(), Some(satisfiable));
        }
    }
}

#[test]
fn long_and_deeply_nested_systems_are_read_and_printed() {
    const SIZE: usize = 30_000;
    let chain: String = (0..SIZE).map(|i| format!("mu X{i} = <>X{};", (i + 1) % SIZE)).collect();
    let nested = format!("{}p{}", "(nu X = <>X & ".repeat(SIZE), "; X)".repeat(SIZE));
    for text in [chain + "X0", nested] {
        let formula = parse(&text, Logic::Mu);
        assert!(parse(&formula.to_string(), Logic::Mu) == formula);
    }
}

/// Systems with parts that are large and shared, of either sign, and with systems within them.
fn systems() -> impl Strategy<Value = String> {
    let body = |leaves: Vec<String>| {
        prop::sample::select(leaves).prop_recursive(4, 12, 2, |inner| {
            let prefixes = ["<>", "[a]", "mu Z. Z & ", "<(a.a + b.b) . (a.b + b.a)>", "[a*]"];
            prop_oneof![
                (prop::sample::select(prefixes.to_vec()), inner.clone())
                    .prop_map(|(prefix, a)| format!("({prefix}{a})")),
                inner.clone().prop_map(|a| format!("![a.b + b*]!{a}")),
                (inner.clone(), inner).prop_map(|(a, b)| format!("(!{a} -> {b})")),
            ]
        })
    };
    let system = move |others: [String; 2]| {
        let leaves = Vec::from_iter(["X", "Y"].map(String::from).into_iter().chain(others));
        let parts = [(); 3].map(|()| body(leaves.clone()));
        parts.prop_map(|[x, y, formula]| format!("(nu X = {x}; mu Y = {y}; {formula} <-> Y)"))
    };
    system(["p".into(), "part1".into()])
        .prop_flat_map(move |inner| system([inner.clone(), format!("({inner} <-> q)")]))
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_printed_system_reads_back(text in systems()) {
        let formula = parse(&text, Logic::Mu);
        let printed = formula.to_string();
        prop_assert!(parse(&printed, Logic::Mu) == formula, "{printed}");
    }
}
