//! Every answer of the random corpus has evidence that checks, also after a trip through its file.

use std::path::Path;

use mudecide::{Certificate, Formula, Logic, Problem, Solver};

fn check_all(name: &str, logic: Logic) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus/random").join(name);
    let Ok(table) = std::fs::read_to_string(path) else { return };
    for (expected, text) in table.lines().map(|line| line.split_once('\t').unwrap()) {
        let problem = Problem::sat(&Formula::parse(text, logic).unwrap());
        let certificate = Solver::new().solve(&problem).certificate().unwrap();
        let read = Certificate::from_json(&certificate.to_json()).unwrap();
        assert_eq!(read, certificate, "{text}");
        let claim = read.check(&problem).unwrap_or_else(|rejection| panic!("{text}: {rejection}"));
        assert_eq!(claim.verdict().to_string(), expected, "{text}");
    }
}

#[test]
fn the_mu_calculus() {
    for name in ["guarded.tsv", "unguarded.tsv", "labelled.tsv", "pdl.tsv"] {
        check_all(name, Logic::Mu);
    }
}

#[test]
fn temporal_logics() {
    check_all("ctl.tsv", Logic::Ctl);
    check_all("ltmu.tsv", Logic::Ltmu);
}
