//! Formulas built in a program, and their measures.

use std::collections::HashSet;

use mudecide::{Equation, EquationError, Fixpoint, Formula, Logic, Operator};
use mudecide::{ProblemError, Question};

use crate::{answer, parse};

fn atom(name: &str) -> Formula {
    Formula::proposition(name)
}

#[test]
fn builders_make_what_the_reader_makes() -> Result<(), ProblemError> {
    let often = atom("p").and(atom("X").diamond(&["b", "a", "b"])?)?;
    let body = often.or(atom("Y").boxed_except(&["a"])?)?;
    let fixpoint = body.mu("Y").and_then(|inner| inner.nu("X")).unwrap();
    let built = (!atom("a b")).iff(Formula::constant(false).boxed(&[])?)?.implies(fixpoint)?;
    let text = r#"(!"a b" <-> [false]false) -> nu X. mu Y. p & <a || b>X | [!a]Y"#;
    assert_eq!(built.to_string(), parse(text, Logic::Mu).to_string());
    assert_eq!(atom("p").diamond_except(&[])?.nu("Z").unwrap().to_string(), "nu Z. <>p");
    Ok(())
}

#[test]
fn a_variable_must_be_positive() {
    assert!((!atom("X")).mu("X").is_none());
    assert!(atom("X").iff(atom("p")).unwrap().nu("X").is_none());
    assert!((!atom("X")).implies(atom("p")).unwrap().nu("X").is_some());
}

#[test]
fn linear_and_branching_time_do_not_mix() -> Result<(), ProblemError> {
    let always = atom("p").and(atom("X").next()?)?.nu("X").unwrap();
    assert!(answer(Question::Equiv, &[&always, &parse("G p", Logic::Ltl)]));
    let branching = parse("<>p", Logic::Mu);
    assert_eq!(always.clone().or(branching.clone()).err(), Some(ProblemError::MixedTime));
    assert_eq!(always.boxed(&["a"]).err(), Some(ProblemError::MixedTime));
    assert_eq!(branching.next().err(), Some(ProblemError::MixedTime));
    Ok(())
}

#[test]
fn a_long_formula_grows_from_either_side() -> Result<(), ProblemError> {
    let mut formula = Formula::constant(true);
    for index in 0..50_000 {
        formula = atom(&format!("p{index}")).and(formula)?.or(atom("q"))?;
    }
    assert_eq!(formula.closure_size(), 150_002);
    Ok(())
}

#[test]
fn measures() {
    for (text, size, depth, guarded) in [
        ("p & <>p", 3, 0, true),
        ("mu X. p | <>X", 4, 1, true),
        ("nu X. []X & mu Y. p | <>Y", 7, 1, true),
        ("nu X. mu Y. X | <>Y", 4, 2, false),
    ] {
        let formula = parse(text, Logic::Mu);
        let found = (formula.closure_size(), formula.alternation_depth(), formula.is_guarded());
        assert_eq!(found, (size, depth, guarded), "{text}");
    }
}

#[test]
fn equations_must_make_a_system() {
    let with = |equations: &[(&str, &str)]| {
        let equation = |&(name, value): &(&str, &str)| Equation::mu(name, parse(value, Logic::Mu));
        atom("X").with_equations(equations.iter().map(equation))
    };
    assert_eq!(with(&[("X", "p"), ("X", "q")]), Err(EquationError::Repeated("X".into())));
    assert_eq!(with(&[("X", "Y -> p"), ("Y", "X")]), Err(EquationError::Negated("Y".into())));
    let inner = with(&[("X", "<>X | Z")]).unwrap();
    assert_eq!(inner.clone().nu("Z"), None);
    let outer = atom("Z").with_equations([Equation::nu("Z", inner)]);
    assert_eq!(outer, Err(EquationError::Enclosed("Z".into())));
}

#[test]
fn formulas_are_equal_as_trees() {
    let classes: &[&[&str]] = &[
        &["nu X. mu Y. <>X | []Y", "nu Y. mu X. (<>Y | ([]X))"],
        &["nu X. mu Y. <>Y | []X"],
        &["nu X. nu Y. <>X | []Y"],
        &["<a || b>p & q", "let x = p; <b || a>x & q"],
        &["q & <a || b>p"],
        &["<!(a || b)>p & q"],
        &["<a*>p & <a*>p", "let x = mu Z. p | <a>Z; x & x"],
    ];
    let mut all = HashSet::new();
    for (count, class) in classes.iter().enumerate() {
        all.extend(class.iter().map(|text| parse(text, Logic::Mu)));
        assert_eq!(all.len(), count + 1, "{class:?}");
    }
    assert_ne!(parse("p", Logic::Ctl), parse("p", Logic::Ltl));
}

#[test]
fn a_walk_meets_the_binder_of_each_variable() {
    let formula = parse("nu X. [!a](mu X. X) & X", Logic::Mu);
    let Operator::Fixpoint(Fixpoint::Nu, outer, body) = formula.root().operator() else { panic!() };
    let Operator::And(step, again) = body.operator() else { panic!() };
    assert_eq!(again.operator(), Operator::Variable(outer));
    let Operator::Box(actions, least) = step.operator() else { panic!() };
    assert!(actions.is_complement() && actions.listed().eq(["a"]));
    let Operator::Fixpoint(Fixpoint::Mu, inner, _) = least.operator() else { panic!() };
    assert!(inner != outer && inner.name() == outer.name());
}
