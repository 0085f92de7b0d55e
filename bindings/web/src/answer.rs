//! Answering a request.

use mudecide::{AuditOptions, AuditVerdict, Conjuncts, Formula, TransitionSystem};
use mudecide::{Certificate, Format, Limit, Problem, Solver, System, Verdict};
use wasm_bindgen::JsError;

use crate::news::{News, offer, phase, show};
use crate::request::Task;

pub fn answer(task: Task, solver: &Solver) -> Result<(), JsError> {
    phase("Solving");
    match task {
        Task::Decide(problem) => decide(&problem, solver),
        Task::Audit(requirements) => audit(&requirements, solver),
        Task::Holds(system, formula) => holds(&system, &formula, solver),
    }
}

/// No answer is told before its evidence has been checked.
fn decide(problem: &Problem, solver: &Solver) -> Result<(), JsError> {
    let outcome = solver.solve(problem);
    let verdict = outcome.verdict();
    match (verdict, outcome.internal_error()) {
        (_, Some(bug)) => return Err(bug.into()),
        (Verdict::Unknown(limit), None) => return unknown(limit),
        _ => {}
    }
    phase("Checking");
    let certificate = outcome.certificate()?;
    confirm(&certificate, problem, verdict)?;

    let render = |evidence: &Certificate, format| evidence.render_for(problem, format, System::Bt);
    if let Some(model) = certificate.model() {
        offer("model.json", "Model (JSON)", certificate.to_json());
        if let Some(picture) = model.to_svg() {
            show("model.svg", "Picture (SVG)", picture);
        }
        show("model.txt", "Text", render(&certificate, Format::Text));
        offer("model.dot", "Graphviz", render(&certificate, Format::Dot));
        return Ok(());
    }
    offer("refutation.json", "Refutation (JSON)", certificate.to_json());
    phase("Making the proof");
    let proof = outcome.proof().map_err(|why| JsError::new(&format!("No BT proof: {why}.")))?;
    confirm(&proof, problem, verdict)?;
    offer("proof.json", "Proof (JSON)", proof.to_json());
    show("proof.html", "Proof (HTML)", render(&proof, Format::Html));
    offer("proof.tex", "Proof (LaTeX)", render(&proof, Format::Latex));
    Ok(())
}

fn audit(requirements: &Conjuncts, solver: &Solver) -> Result<(), JsError> {
    // What has been found stays on the page when the worker is stopped.
    let (mut found, mut percent) = (0, 0);
    let audit = solver.audit_with(requirements, AuditOptions::new().verify(true), |so_far| {
        let (done, all) = so_far.progress();
        if 100 * done / all.max(1) > percent {
            percent = 100 * done / all.max(1);
            phase(&format!("Auditing, {percent}% done"));
        }
        if so_far.findings().len() > found + found / 8 {
            found = so_far.findings().len();
            show("audit.txt", "Report", so_far.to_string());
        }
    });
    if let Some(bug) = audit.internal_error() {
        return Err(bug.into());
    }
    let (verdict, found) = (audit.verdict(), audit.findings().len());
    let sentence = match (verdict, audit.limit()) {
        (AuditVerdict::Clean, _) => {
            "no requirement conflicts, or is valid, redundant or vacuous".into()
        }
        (_, Some(limit)) => limit.to_string(),
        _ if found == 1 => "there is one finding".into(),
        _ => format!("there are {found} findings"),
    };
    let is_clean = verdict == AuditVerdict::Clean;
    let yes = (is_clean || found > 0).then_some(is_clean);
    News::Answer { word: verdict.to_string(), yes, checked: found > 0, sentence }.tell();
    if !is_clean {
        show("audit.txt", "Report", audit.to_string());
    }
    offer("audit.json", "Report (JSON)", audit.to_json());
    Ok(())
}

fn holds(system: &TransitionSystem, formula: &Formula, solver: &Solver) -> Result<(), JsError> {
    let evaluation = solver.holds(system, formula);
    let (yes, word, truth) = match evaluation.answer() {
        Ok(true) => (Some(true), "HOLDS", "true"),
        Ok(false) => (Some(false), "FAILS", "false"),
        Err(limit) => return unknown(limit),
    };
    let sentence = format!("the formula is {truth} in the initial state of the system");
    News::Answer { word: word.into(), yes, checked: false, sentence }.tell();
    let warnings: String =
        evaluation.warnings().iter().map(|it| format!("warning: {it}\n")).collect();
    if !warnings.is_empty() {
        show("warnings.txt", "Warnings", warnings);
    }
    if let Some(counterexample) = evaluation.counterexample()? {
        if let Some(picture) = counterexample.to_svg() {
            show("counterexample.svg", "Picture (SVG)", picture);
        }
        show("counterexample.txt", "Text", counterexample.to_string());
        offer("counterexample.aut", "Aldebaran", counterexample.model().to_aldebaran());
    }
    Ok(())
}

/// Tells the answer, if the checker accepts the evidence for it.
fn confirm(evidence: &Certificate, problem: &Problem, verdict: Verdict) -> Result<(), JsError> {
    let fault = match evidence.check(problem) {
        Ok(claim) if claim.verdict() == verdict => {
            let (word, sentence) = (verdict.to_string(), claim.to_string());
            News::Answer { word, yes: verdict.answer(), checked: true, sentence }.tell();
            return Ok(());
        }
        Ok(claim) => format!("it shows that {claim}"),
        Err(rejection) => rejection.to_string(),
    };
    Err(JsError::new(&format!("This is a bug in mudecide: its evidence is rejected: {fault}")))
}

fn unknown(limit: Limit) -> Result<(), JsError> {
    let (word, sentence) = (Verdict::Unknown(limit).to_string(), limit.to_string());
    News::Answer { word, yes: None, checked: false, sentence }.tell();
    Ok(())
}
