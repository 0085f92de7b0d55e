//! A system of equations means what substitution gives, at a cost linear in its text.

use mudecide::{Certificate, Engine, Equation, EvidenceError, Formula, Problem, Solver};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::checked_answer;
use crate::formulas::{Mu, formula};
use crate::properties::config;

const NAMES: [&str; 3] = ["E0", "E1", "E2"];

/// For each equation, whether it is a ν, and its right-hand side.
#[derive(Clone, Debug)]
struct System(Vec<(bool, Mu)>);

fn system() -> impl Strategy<Value = System> {
    let without_binders = formula(2, 1).prop_map(|mut value| {
        while let Mu::Fix(_, body) = value {
            value = *body;
        }
        value
    });
    let value = prop_oneof![4 => without_binders, 1 => formula(1, 2)];
    prop::collection::vec((any::<bool>(), value), 1..=NAMES.len()).prop_map(System)
}

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn equation(greatest: bool, name: &str, value: &str) -> Equation {
    if greatest { Equation::nu(name, parse(value)) } else { Equation::mu(name, parse(value)) }
}

impl System {
    fn names(&self) -> &'static [&'static str] {
        &NAMES[..self.0.len()]
    }

    /// The system as it is read. The builder makes the same, and so does reading what it prints.
    fn around(&self, formula: &str) -> Formula {
        let text = self.0.iter().zip(NAMES).map(|((nu, value), x)| {
            format!("{} {x} = {};\n", if *nu { "nu" } else { "mu" }, value.text(self.names()))
        });
        let read = parse(&(text.collect::<String>() + formula));
        let equations = self.0.iter().zip(NAMES);
        let built = equations.map(|((nu, value), x)| equation(*nu, x, &value.text(self.names())));
        assert_eq!(read, parse(formula).with_equations(built).unwrap());
        assert_eq!(read, parse(&read.to_string()));
        read
    }

    /// Variable `i` as a formula, under the binders of the variables in the mask `bound`.
    /// Entering an equation starts the later ones anew.
    fn substituted(&self, i: usize, bound: u32) -> String {
        if bound >> i & 1 == 1 {
            return NAMES[i].to_owned();
        }
        let bound = bound % (1 << i) + (1 << i);
        let scope: Vec<_> = (0..self.0.len()).map(|j| self.substituted(j, bound)).collect();
        let (greatest, value) = &self.0[i];
        let body = value.text(&scope.iter().map(String::as_str).collect::<Vec<_>>());
        format!("({} {}. {body})", if *greatest { "nu" } else { "mu" }, NAMES[i])
    }
}

/// The answer, for which the checker accepts the evidence and, through a file, the BT proof.
fn proved_answer(problem: &Problem) -> Option<bool> {
    match Solver::new().solve(problem).proof() {
        Ok(proof) => {
            let read = Certificate::from_json(&proof.to_json()).unwrap();
            read.check(problem).unwrap();
        }
        Err(EvidenceError::ProofTooLarge { .. }) => {}
        Err(_) => assert_eq!(checked_answer(&Solver::new(), problem), Some(true)),
    }
    checked_answer(&Solver::new(), problem)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_system_is_its_substitution(system in system(), at in any::<Index>()) {
        let i = at.index(system.0.len());
        let plain = system.substituted(i, 0);
        prop_assume!(plain.len() < 600);
        let differ = !system.around(NAMES[i]).iff(parse(&plain)).unwrap();
        prop_assert_eq!(checked_answer(&Solver::new(), &Problem::sat(&differ)), Some(false));
    }

    #[test]
    fn variables_of_either_sign_have_evidence(system in system(), at in any::<[Index; 2]>()) {
        let [i, j] = at.map(|at| at.index(system.0.len()));
        let problem = Problem::sat(&system.around(&format!("{} & !{}", NAMES[i], NAMES[j])));
        let plain = format!("{} & !{}", system.substituted(i, 0), system.substituted(j, 0));
        prop_assume!(plain.len() < 600);
        let answer = checked_answer(&Solver::new(), &Problem::sat(&parse(&plain)));
        prop_assert_eq!(proved_answer(&problem), answer);
    }
}

/// Each of `size` equations of alternating kind uses all variables.
fn dense(size: usize, formula: &str) -> Formula {
    let value = |i: usize| {
        let steps = (0..size).map(|j| format!("p{} & <>X{j}", (i + j) % size));
        steps.collect::<Vec<_>>().join(" | ")
    };
    let equations = (0..size).map(|i| format!("{} X{i} = {};\n", ["nu", "mu"][i % 2], value(i)));
    parse(&(equations.collect::<String>() + formula))
}

#[test]
fn a_dense_system_is_solved_and_verified() {
    let system = dense(60, "X59");
    assert_eq!(system.alternation_depth(), 60);
    assert!(system.closure_size() < 3 * 60 * 60);
    assert_eq!(parse(&system.to_string()), system);
    assert_eq!(checked_answer(&Solver::new(), &Problem::sat(&system)), Some(true));
    let endless = |size| Problem::sat(&dense(size, "X0 & mu Y. []Y"));
    assert_eq!(checked_answer(&Solver::new(), &endless(60)), Some(false));
    Solver::new().solve(&endless(8)).proof().unwrap().check(&endless(8)).unwrap();
}

#[test]
fn the_order_of_equations_matters_to_the_checker() {
    let [first, second] = [equation(true, "X", "<>Y"), equation(false, "Y", "<>X")];
    let problem = |system: [&Equation; 2]| {
        Problem::sat(&parse("X").with_equations(system.map(Equation::clone)).unwrap())
    };
    let (greatest, least) = (problem([&first, &second]), problem([&second, &first]));
    let model = Solver::new().solve(&greatest).certificate().unwrap();
    assert!(model.check(&greatest).is_ok() && model.check(&least).is_err());
    for engine in [Solver::new(), Solver::new().engine(Engine::Rules)] {
        let outcome = engine.solve(&least);
        for evidence in [outcome.certificate().unwrap(), outcome.proof().unwrap()] {
            assert!(evidence.check(&least).is_ok());
            let rejection = evidence.check(&greatest).unwrap_err();
            assert!(rejection.to_string().contains("out of order"), "{rejection}");
        }
    }
}
