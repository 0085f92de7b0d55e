//! The swarm tester: random cases, each with a distribution of its own. `docs/testing.md` has the
//! method, and the command for a long run.

mod case;
mod census;
mod draw;
mod examine;
mod formula;
mod oracle;
mod run;
mod shrink;

use run::Plan;

#[test]
fn every_answer_is_right_and_every_technique_is_reached() {
    let plan = Plan::from_environment();
    let (census, failures) = plan.run();
    println!("{census}");
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    if plan.is_representative() {
        let complaints = census.complaints();
        assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
    }
}
