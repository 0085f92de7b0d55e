//! Random formulas with answers from MLSolver, in `fixtures/random/`.

use mudecide::{Logic, Solver};

use crate::{checked_answer, problem};

fn answers_agree(table: &str, logic: Logic) {
    for line in table.lines() {
        let (expected, text) = line.split_once('\t').unwrap();
        let answer = checked_answer(&Solver::new(), &problem(text, logic));
        assert_eq!(answer, Some(expected == "SATISFIABLE"), "{text}");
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
