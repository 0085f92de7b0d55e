//! Solving, evidence, limits and threads.

use std::thread;
use std::time::Duration;

use mudecide::{
    Certificate, Control, Engine, EvidenceError, Formula, Limit, Logic, Problem, ProblemError,
    Question, Solver, Verdict,
};

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

/// A counter whose only models have 2⁴⁰ states.
fn endless() -> Problem {
    let (mut text, mut carry) = ("true".to_owned(), "true".to_owned());
    for bit in 0..40 {
        text += &format!(" & !b{bit} & G (X b{bit} <-> (b{bit} <-> !({carry})))");
        carry += &format!(" & b{bit}");
    }
    Problem::sat(&Formula::parse(&text, Logic::Ltl).unwrap())
}

#[test]
fn evidence_survives_a_file_and_is_checked() {
    for engine in [Engine::Search, Engine::Rules] {
        for (text, verdict) in [("[a*]p -> [a]p", Verdict::Valid), ("[a]p -> p", Verdict::Invalid)]
        {
            let problem = Problem::valid(&formula(text));
            let outcome = Solver::new().engine(engine).solve(&problem);
            assert_eq!(outcome.verdict(), verdict);
            assert_eq!(outcome.proof().is_ok(), verdict == Verdict::Valid);
            assert_eq!(outcome.model().is_ok(), verdict == Verdict::Invalid);

            let read = Certificate::from_json(&outcome.certificate().unwrap().to_json()).unwrap();
            assert_eq!(read.check(&problem).unwrap().verdict(), verdict);
            let opposite = if verdict == Verdict::Valid { "false" } else { "true" };
            assert!(read.check(&Problem::valid(&formula(opposite))).is_err());
        }
    }
}

#[test]
fn mistakes_are_values() {
    assert_eq!("p &\n& q".parse::<Formula>().unwrap_err().line(), 2);
    let (word, tree) = (Formula::parse("G p", Logic::Ltl).unwrap(), formula("[]p"));
    assert_eq!(
        Problem::new(Question::Equiv, &[&word, &tree]).unwrap_err(),
        ProblemError::MixedTime
    );
    assert!(matches!(Problem::new(Question::Equiv, &[&tree]), Err(ProblemError::Arity { .. })));
}

#[test]
fn a_limit_gives_no_verdict_and_no_evidence() {
    let outcome = Solver::new().timeout(Duration::from_millis(20)).solve(&endless());
    assert_eq!(outcome.verdict(), Verdict::Unknown(Limit::Time));
    assert_eq!(outcome.certificate().unwrap_err(), EvidenceError::Limit(Limit::Time));
    let outcome = Solver::new().memory(1 << 20).solve(&endless());
    assert_eq!(outcome.verdict(), Verdict::Unknown(Limit::Memory));
}

#[test]
fn another_thread_can_watch_and_cancel() {
    let control = Control::new();
    let solver = Solver::new().control(control.clone());
    let work = thread::spawn(move || solver.solve(&endless()).verdict());
    while control.positions() < 100 && !work.is_finished() {
        thread::yield_now();
    }
    control.cancel();
    assert_eq!(work.join().unwrap(), Verdict::Unknown(Limit::Cancelled));
}

#[test]
fn threads_share_one_solver() {
    let solver = &Solver::new();
    let ask = |steps: usize| formula(&format!("[(a.a)*]p -> {}p", "[a]".repeat(steps)));
    thread::scope(|scope| {
        let spawn = |steps| scope.spawn(move || solver.solve(&Problem::valid(&ask(steps))));
        for (steps, work) in (0..8).map(spawn).collect::<Vec<_>>().into_iter().enumerate() {
            assert_eq!(work.join().unwrap().verdict().answer(), Some(steps % 2 == 0));
        }
    });
}

#[test]
fn the_assertions_work_from_another_crate() {
    mudecide::assert_valid!("p & [a*](p -> [a]p) -> [a*]p");
    mudecide::assert_entails!(Formula::parse("AG p", Logic::Ctl).unwrap(), "<>p", "no dead ends");
    let failure = std::panic::catch_unwind(|| mudecide::assert_valid!("[knock]!opened"));
    let report = failure.unwrap_err().downcast::<String>().unwrap();
    assert!(report.split_once("countermodel:").unwrap().1.contains("opened"), "{report}");
}
