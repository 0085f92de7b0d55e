//! Random formulas with answers from MLSolver, in `fixtures/random/`.

use mudecide::{Certificate, Logic, Solver};

use crate::problem;

/// The evidence for each answer is accepted after a trip through its file.
fn answers_agree(table: &str, logic: Logic) {
    for line in table.lines() {
        let (expected, text) = line.split_once('\t').unwrap();
        let problem = problem(text, logic);
        let outcome = Solver::new().solve(&problem);
        let certificate = outcome.certificate().unwrap();
        let read = Certificate::from_json(&certificate.to_json()).unwrap();
        assert_eq!(read, certificate, "{text}");
        let claim = read.check(&problem).unwrap_or_else(|rejection| panic!("{text}: {rejection}"));
        assert_eq!(
            [outcome.verdict(), claim.verdict()].map(|one| one.to_string()),
            [expected; 2],
            "{text}"
        );
    }
}

macro_rules! tables {
    ($($name:ident: $logic:ident),*) => {$(
        #[test]
        fn $name() {
            let table = include_str!(concat!("../../fixtures/random/", stringify!($name), ".tsv"));
            answers_agree(table, Logic::$logic);
        }
    )*};
}

tables!(guarded: Mu, unguarded: Mu, labelled: Mu, pdl: Mu, ctl: Ctl, ctlstar: CtlStar, ltmu: Ltmu);
