//! Answering a request.

use mudecide::{Certificate, Claim, Format, Limit, Problem, Solver, System, Verdict};
use wasm_bindgen::JsError;

use crate::news::{News, offer, phase, show};
use crate::request::Task;

pub fn answer(task: Task, solver: &Solver) -> Result<(), JsError> {
    phase("Solving");
    match task {
        Task::Decide(problem) => decide(&problem, solver),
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
    let sentence = confirm(&certificate, problem, verdict)?.to_string();
    News::Answer { word: verdict.to_string(), yes: verdict.answer(), checked: true, sentence }.tell();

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

fn confirm(evidence: &Certificate, problem: &Problem, verdict: Verdict) -> Result<Claim, JsError> {
    let fault = match evidence.check(problem) {
        Ok(claim) if claim.verdict() == verdict => return Ok(claim),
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
