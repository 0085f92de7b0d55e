//! The certificate reader, the checker and the renderers.
//!
//! An input is a formula on one line, and then a certificate for it.
#![no_main]

use std::time::Duration;

use mudecide::{Certificate, Format, Formula, Logic, Problem, Solver, System};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((formula, json)) = text.split_once('\n') else { return };
    let Ok(certificate) = Certificate::from_json(json) else { return };
    assert!(Certificate::from_json(&certificate.to_json()).is_ok());
    for format in [Format::Text, Format::Latex, Format::Dot, Format::Html] {
        certificate.render(format, System::Bt);
    }
    let read = |logic| Formula::parse(formula, logic);
    let Ok(formula) = read(Logic::Mu).or_else(|_| read(Logic::Ltl)) else { return };
    let Ok(problem) = Problem::new(certificate.question(), &[&formula]) else { return };
    if let Ok(claim) = certificate.check(&problem) {
        let verdict = Solver::new().timeout(Duration::from_secs(1)).solve(&problem).verdict();
        assert!(verdict.answer().is_none() || verdict == claim.verdict());
    }
});
