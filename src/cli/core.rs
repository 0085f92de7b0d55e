//! `sat --core`: which requirements conflict.

use std::time::Instant;

use mudecide::{Conjunct, Conjuncts, Entry, Limit, Problem, Solver, Verdict};
use serde_json::json;

use super::Failure;
use super::attempt::{Attempt, Extra, Findings, Shown};
use super::options::Solving;
use super::output::count;
use super::watch::Watch;

/// Adds a conflict among the conjuncts of `entry` to the findings, or the reason for having none.
pub fn find(
    entry: &Entry,
    attempt: &Attempt,
    solving: Solving,
    json: bool,
    watch: &Watch<Findings>,
) -> Result<(), Failure> {
    let forgo = |reason: String| watch.update(|findings| findings.forgo(Extra::Core, reason));
    if attempt.has_model() {
        forgo("the conjuncts do not conflict".to_owned());
        return Ok(());
    }
    watch.phase("looking for a core");
    let started = Instant::now();
    let (solver, conjuncts) = (solving.solver(watch), entry.conjuncts());
    let conflict = match attempt.outcome().conflict(&conjuncts) {
        Ok(Some(conflict)) => conflict,
        Ok(None) => return Err(Failure::unsound("the conjuncts have a model after all")),
        Err(Limit::InternalError) => return Err(Failure::unsound(Limit::InternalError)),
        Err(limit) => {
            forgo(watch.cause(limit).to_string());
            return Ok(());
        }
    };
    let limit = conflict.limit().map(|limit| watch.cause(limit));
    let verified = !solving.verify || verify(&conjuncts, conflict.members(), &solver)?;

    let members: Vec<_> = conflict.members().iter().map(|&at| &conjuncts.parts()[at]).collect();
    let total = conjuncts.parts().len();
    let shown = match json {
        true => field(&members, total, limit.is_none()),
        false => Shown::Text(text(&members, total)),
    };
    watch.update(|findings| {
        findings.shown.push(shown);
        findings.notes.extend(limit.map(|limit| format!("the core may not be minimal: {limit}")));
        findings.notes.extend((!verified).then(|| "the core is not verified".to_owned()));
        findings.measures.time("core", started);
        findings.done(Extra::Core);
    });
    Ok(())
}

/// Has the checker confirm that the members conflict. Gives `false` if there is no evidence in time.
fn verify(conjuncts: &Conjuncts, members: &[usize], solver: &Solver) -> Result<bool, Failure> {
    let problem = Problem::sat(&conjuncts.conjunction(members.iter().copied()));
    let Ok(certificate) = solver.solve(&problem).certificate() else { return Ok(false) };
    match certificate.check(&problem).map_err(Failure::unsound)?.verdict() {
        Verdict::Unsatisfiable => Ok(true),
        _ => Err(Failure::unsound("the core has a model")),
    }
}

fn field(members: &[&Conjunct], total: usize, minimal: bool) -> Shown {
    let member =
        |part: &&Conjunct| json!({"line": part.line(), "name": part.name(), "text": part.text()});
    let conjuncts: Vec<_> = members.iter().map(member).collect();
    Shown::Field(
        Extra::Core.name(),
        json!({"conjuncts": conjuncts, "of": total, "minimal": minimal}).to_string(),
    )
}

fn text(members: &[&Conjunct], total: usize) -> String {
    let mut text = format!("A conflict among {} of {}:\n", members.len(), count(total, "conjunct"));
    for member in members {
        text += &format!("  {member}\n");
    }
    text
}
