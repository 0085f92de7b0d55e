//! `holds` agrees with the trusted checker and with the solver, and its counterexamples are real.

mod aldebaran;
mod branching;
mod linear;
mod random;

use mudecide::{Certificate, Counterexample, Formula, Logic, Problem, Solver, TransitionSystem};

fn parse(text: &str, logic: Logic) -> Formula {
    Formula::parse(text, logic).unwrap_or_else(|error| panic!("{error}"))
}

/// The system with these transitions, such as `0 a 1; 1 b 0`, which starts in state 0.
fn system(transitions: &str) -> TransitionSystem {
    let line = |transition: &str| format!("({})\n", transition.trim().replace(' ', ","));
    let lines = Vec::from_iter(transitions.split_terminator(';').map(line));
    let file = format!("des (0,{},1000000)\n{}", lines.len(), lines.concat());
    TransitionSystem::from_aldebaran(file.as_bytes()).unwrap()
}

fn refutation(system: &TransitionSystem, formula: &Formula) -> Option<Counterexample> {
    let evaluation = Solver::new().holds(system, formula);
    let counterexample = evaluation.counterexample().unwrap();
    assert_eq!(evaluation.answer(), Ok(counterexample.is_none()));
    counterexample
}

/// The labels of the counterexample: a loop in round brackets, and what is no run in curly ones.
fn story(transitions: &str, formula: &str, logic: Logic) -> String {
    let Some(found) = refutation(&system(transitions), &parse(formula, logic)) else {
        return "holds".to_owned();
    };
    let labels = Vec::from_iter(found.transitions().map(|(_, label, _)| label.unwrap()));
    match found.loop_start() {
        Some(start) => format!("{}({})", labels[..start].concat(), labels[start..].concat()),
        None if found.is_run() => labels.concat(),
        None => format!("{{{}}}", labels.concat()),
    }
}

/// Whether the trusted checker finds the formula true in a model, of which this is the JSON.
fn checker_accepts(json: &str, formula: &Formula) -> bool {
    let model = Certificate::from_json(json).unwrap();
    let is_true = model.check(&Problem::sat(formula)).is_ok();
    assert_ne!(
        is_true,
        model.check(&Problem::sat(&!formula.clone())).is_ok(),
        "{formula} in {json}"
    );
    is_true
}
