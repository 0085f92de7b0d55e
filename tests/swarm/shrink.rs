//! Makes a failing case smaller, for as long as it fails in the same way.

use std::time::{Duration, Instant};

use mudecide::{Question, Tuning};

use crate::case::Case;
use crate::census::Census;
use crate::examine::{Failure, examine};
use crate::formula::{Op, Program, Tree};

const PATIENCE: Duration = Duration::from_secs(30);

pub fn shrink(case: Case, failure: Failure) -> (Case, Failure) {
    let fails = |case: &Case| examine(case, &mut Census::default()).err();
    // A smaller formula is no instance of the law, so the failure has to show without it.
    let free = Case { promise: None, ..case.clone() };
    let Some(mut failure) = fails(&free) else { return (case, failure) };
    let case = smallest(free, |candidate| {
        let same = fails(candidate).filter(|other| other.kind == failure.kind);
        same.map(|same| failure = same).is_some()
    });
    (case, failure)
}

/// A case that `fails`, and of which no single simplification does.
fn smallest(mut case: Case, mut fails: impl FnMut(&Case) -> bool) -> Case {
    let start = Instant::now();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        let mut step = 0;
        while let Some(candidates) = simplifications(&case, step) {
            if start.elapsed() > PATIENCE {
                return case;
            }
            let admitted = |case: &Case| case.formulas.iter().all(|f| case.language.admits(f));
            match candidates.into_iter().filter(admitted).find(&mut fails) {
                Some(simpler) => (case, changed) = (simpler, true),
                None => step += 1,
            }
        }
    }
    case
}

/// The first step simplifies the options, and each later one a place in the formulas.
fn simplifications(case: &Case, step: usize) -> Option<Vec<Case>> {
    let Some(mut place) = step.checked_sub(1) else { return Some(plainer_options(case)) };
    for (index, formula) in case.formulas.iter().enumerate() {
        if place < formula.size {
            let replaced = |part: Tree| {
                let mut case = case.clone();
                case.formulas[index] = formula.with(place, &part);
                case
            };
            return Some(simpler_parts(formula.at(place).0).into_iter().map(replaced).collect());
        }
        place -= formula.size;
    }
    None
}

fn plainer_options(case: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    if case.threads > 1 {
        cases.push(Case { threads: 1, ..case.clone() });
    }
    if case.extra.is_some() {
        cases.push(Case { extra: None, ..case.clone() });
    }
    if case.question != Question::Sat {
        cases.push(Case { question: Question::Sat, formulas: vec![case.goal()], ..case.clone() });
    }
    for setting in Tuning::settings() {
        let tuning = case.tuning.with(setting.name, setting.default).unwrap();
        cases.extend((tuning != case.tuning).then(|| Case { tuning, ..case.clone() }));
    }
    cases
}

fn simpler_parts(part: &Tree) -> Vec<Tree> {
    let mut parts = Vec::new();
    if !matches!(part.op, Op::Constant(_)) {
        parts.extend([true, false].map(|value| Op::Constant(value).of([])));
    }
    parts.extend(part.operands.iter().cloned());
    parts.extend(part.operands.iter().flat_map(|operand| operand.operands.iter().cloned()));
    match &part.op {
        Op::Modal(quantifier, program) if *program != Program::ANY => {
            let programs = [Program::ANY].into_iter().chain(program.parts().into_iter().cloned());
            parts.extend(programs.map(|p| Op::Modal(*quantifier, p).of(part.operands.clone())));
        }
        Op::Phrase(phrase) => parts.push(phrase.meaning.clone()),
        Op::Atom(atom) => parts.extend((0..*atom).take(4).map(|lower| Op::Atom(lower).of([]))),
        _ => {}
    }
    parts
}

#[test]
fn a_case_shrinks_to_the_part_that_matters() {
    let culprit = |case: &Case| case.to_string().contains(" U ");
    let cases = (0..).map(|number| crate::draw::case(&mut fastrand::Rng::with_seed(number)));
    for case in cases.filter(culprit).take(20) {
        let small = smallest(case, culprit);
        assert!(small.formulas[0].size <= 5 && culprit(&small), "{small}");
        assert_eq!((small.question, small.tuning), (Question::Sat, Tuning::default()));
    }
}
