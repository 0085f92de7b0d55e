//! Linear time, on all paths.

use mudecide::{Counterexample, Formula, Logic, Problem, Question, Solver, Verdict};

use crate::random::{self, Sample};
use crate::{checker_accepts, parse, refutation, story};

const BINARY: [&str; 5] = ["_ U _", "_ R _", "_ W _", "_ S _", "_ T _"];

/// The formula whose models are the words of a system.
fn words_of(sample: &Sample) -> Formula {
    let equation = |(state, next): (usize, &Vec<(&str, usize)>)| {
        let sign = |atom| if sample.truths[state].contains(&atom) { "" } else { "!" };
        let next = Vec::from_iter(next.iter().map(|step| format!("S{}", step.1))).join(" | ");
        format!("nu S{state} = {}p & {}q & ()({next}); ", sign("p"), sign("q"))
    };
    parse(
        &(String::from_iter(sample.serial().next.iter().enumerate().map(equation)) + "S0"),
        Logic::Ltmu,
    )
}

fn states_of(sample: &Sample, run: &Counterexample) -> Vec<usize> {
    assert!(run.is_run());
    sample.part(run);
    [0].into_iter().chain(run.transitions().map(|(_, _, to)| to as usize)).collect()
}

/// The solver confirms that a formula holds, and the checker that a counterexample is one.
fn compare(sample: &Sample, formula: &Formula) -> usize {
    let Some(run) = refutation(&sample.system(), formula) else {
        let problem = Problem::new(Question::Entails, &[&words_of(sample), formula]).unwrap();
        assert_eq!(
            Solver::new().solve(&problem).verdict(),
            Verdict::Valid,
            "{formula} in {sample:?}"
        );
        return 0;
    };
    // A path is bad however it goes on, so it is continued by the first transitions.
    let (mut states, serial) = (states_of(sample, &run), sample.serial());
    let mut again = run.loop_start();
    let end = states.len() - 1;
    while again.is_none() {
        let next = serial.next[states[states.len() - 1]][0].1;
        again = (end..states.len()).find(|&at| states[at] == next);
        states.push(next);
    }
    states.pop();
    assert!(
        !checker_accepts(&sample.word(&states, again), formula),
        "{formula} in {sample:?}: {run}"
    );
    1 + usize::from(run.loop_start().is_some())
}

#[test]
fn the_solver_agrees_on_ltl_with_past() {
    let mut kinds = [0; 3];
    for mut rng in random::cases(1200) {
        let (size, kinds_of_operator) = (rng.usize(1..7), rng.usize(3..=5));
        let unary = ["X", "F", "G", "G F", "F G", "!", "Y", "Z", "O", "H"];
        let text = random::temporal(
            &mut rng,
            size,
            &unary[..2 * kinds_of_operator],
            &BINARY[..kinds_of_operator],
        );
        kinds[compare(&Sample::new(&mut rng, 6), &parse(&text, Logic::Ltl))] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 100), "{kinds:?}");
}

#[test]
fn the_solver_agrees_on_the_linear_time_mu_calculus() {
    let (mut kinds, mut alternating) = ([0; 3], 0);
    for mut rng in random::cases(1200) {
        let formula = parse(&random::mu(&mut rng, 10, &["()"]), Logic::Ltmu);
        alternating += usize::from(formula.alternation_depth() > 1);
        kinds[compare(&Sample::new(&mut rng, 6), &formula)] += 1;
    }
    assert!(alternating > 100 && kinds.iter().all(|&count| count > 50), "{alternating} {kinds:?}");
}

#[test]
fn the_checker_agrees_on_the_paths_that_end() {
    let (mut failures, mut words) = (0, 0);
    for mut rng in random::cases(800) {
        let size = rng.usize(1..6);
        let text = random::temporal(&mut rng, size, &["X", "wX", "F", "G", "!", "Y", "O"], &BINARY);
        let (mut sample, formula) = (Sample::new(&mut rng, 5), parse(&text, Logic::Ltlf));
        sample.next.last_mut().unwrap().clear();
        let is_good = |path: &[usize]| checker_accepts(&sample.word(path, None), &formula);
        let bad = refutation(&sample.system(), &formula).map(|run| states_of(&sample, &run));
        assert!(
            bad.as_ref()
                .is_none_or(|bad| sample.next[bad[bad.len() - 1]].is_empty() && !is_good(bad))
        );
        failures += usize::from(bad.is_some());
        let mut paths = vec![vec![0]];
        while let Some(path) = paths.pop() {
            let next = &sample.next[path[path.len() - 1]];
            if path.len() < bad.as_ref().map_or(6, Vec::len) {
                assert!(!next.is_empty() || is_good(&path), "{text} in {sample:?}: {path:?}");
                words += usize::from(next.is_empty());
                paths.extend(next.iter().map(|step| [&path[..], &[step.1]].concat()));
            }
        }
    }
    assert!(failures > 100 && words > 300, "{failures} {words}");
}

#[test]
fn a_name_that_is_an_action_is_true_where_the_path_takes_it() {
    let machine = "0 a 1; 1 b 0; 1 c 2; 2 d 2; 2 e 0; 2 f 3";
    for (formula, expected) in [
        ("G (a -> X (b | c))", "holds"),
        ("G (e -> Y (c | d))", "holds"),
        ("G !e", "ace"),
        ("G (e -> Y d)", "ace"),
        ("F c", "(ab)"),
        ("G (c -> F (e | f))", "ac(d)"),
        ("G (f -> X G !(a | b | c | d | e | f))", "holds"),
        ("G F (a | d)", "acf"),
        ("G F b & G F e -> F G !c", "(aceab)"),
    ] {
        assert_eq!(story(machine, formula, Logic::Ltl), expected, "{formula}");
    }
}

/// An automaton with one breakpoint for all would have thousands of states here.
#[test]
fn many_fairness_assumptions_cost_little() {
    let petals = String::from_iter((0..14).map(|n| format!("0 a{n} 0;")));
    let fair = String::from_iter((0..14).map(|n| format!("G F a{n} & ")));
    let (system, formula) = (crate::system(&petals), parse(&format!("!({fair} true)"), Logic::Ltl));
    assert!(Solver::new().holds(&system, &formula).positions() < 20);
    assert_eq!(refutation(&system, &formula).unwrap().transitions().count(), 14);
}
