//! Solves a case, and checks the answer in every way that the case calls for.

mod extras;

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Duration;

use fastrand::Rng;
use mudecide::{
    Certificate, EvidenceError, Formula, Limit, Logic, Outcome, Problem, Solver, Verdict,
};

use crate::case::Case;
use crate::census::{Census, Check};
use crate::oracle::{Signature, Structure};

/// The time for the search, and again for its evidence. Most cases need under a millisecond, and in
/// a long run the few hard ones would take the time of many.
const TIMEOUT: Duration = Duration::from_millis(if cfg!(debug_assertions) { 2000 } else { 150 });

/// A refuted goal is tried on a random structure of each size up to this.
const TRIED_SIZES: usize = 3;

#[derive(Clone, Debug)]
pub struct Failure {
    /// Shrinking keeps this.
    pub kind: &'static str,
    pub detail: String,
}

/// Why a check did not reach its end.
enum Stop {
    Failure(Failure),
    /// It ran out of time, or the proof is too large.
    Excused,
}

fn fail<T>(kind: &'static str, detail: impl ToString) -> Result<T, Stop> {
    Err(Stop::Failure(Failure { kind, detail: detail.to_string() }))
}

impl From<EvidenceError> for Stop {
    fn from(error: EvidenceError) -> Self {
        match error {
            EvidenceError::Limit(Limit::Time) | EvidenceError::ProofTooLarge { .. } => {
                Self::Excused
            }
            _ => Self::Failure(Failure { kind: "there is no evidence", detail: error.to_string() }),
        }
    }
}

/// What has been established of a case's goal.
pub struct Answer {
    pub has_model: bool,
    /// The model, unless it is too large for the oracle.
    pub model: Option<Structure>,
}

/// The answer, unless the search ran out of time. A panic is a failure like any other.
pub fn examine(case: &Case, census: &mut Census) -> Result<Option<Answer>, Failure> {
    match catching_panics(|| answer(case, census)) {
        Ok(answer) => Ok(Some(answer)),
        Err(Stop::Failure(failure)) => Err(failure),
        Err(Stop::Excused) => {
            census.unfinished.push(case.to_string());
            Ok(None)
        }
    }
}

fn answer(case: &Case, census: &mut Census) -> Result<Answer, Stop> {
    let files = case.files();
    let formulas =
        files.iter().map(|(text, logic)| read(text, *logic)).collect::<Result<Vec<_>, _>>()?;
    let problem = Problem::new(case.question, &formulas.iter().collect::<Vec<_>>())
        .or_else(|error| fail("the question is refused", error))?;
    let solver = Solver::new().tuning(case.tuning).threads(case.threads).timeout(TIMEOUT);
    let (outcome, certificate) = solve(&solver, &problem)?;
    let has_model = certificate.model().is_some();
    let model = by_semantics(case, &certificate)?;
    if let Some(promised) = case.promise {
        if promised != has_model {
            return fail("a law is broken", outcome.verdict());
        }
        census.note(Check::Promise);
    }
    let subject = extras::Subject { case, files: &files, problem: &problem, solver, certificate };
    match subject.check(census) {
        Ok(()) | Err(Stop::Excused) => {}
        Err(failure) => return Err(failure),
    }

    census.solved(case, has_model, outcome.stats());
    model.iter().for_each(|_| census.note(Check::Evaluated));
    (case.threads > 1).then(|| census.note(Check::Race));
    census.notations(case);
    let mut hasher = DefaultHasher::new();
    (case.language, case.question, files).hash(&mut hasher);
    census.hashes.push(hasher.finish());
    Ok(Answer { has_model, model })
}

fn read(text: &str, logic: Logic) -> Result<Formula, Stop> {
    Formula::parse(text, logic).or_else(|error| fail("the text is refused", error))
}

/// An answer whose evidence the checker accepts.
fn solve(solver: &Solver, problem: &Problem) -> Result<(Outcome, Certificate), Stop> {
    let outcome = decide(solver, problem)?;
    let certificate = outcome.certificate()?;
    accepted(&certificate, problem, outcome.verdict())?;
    Ok((outcome, certificate))
}

fn decide(solver: &Solver, problem: &Problem) -> Result<Outcome, Stop> {
    let outcome = solver.solve(problem);
    match (outcome.verdict(), outcome.internal_error()) {
        (_, Some(error)) => fail("an internal error", error),
        (Verdict::Unknown(Limit::Time), _) => Err(Stop::Excused),
        (Verdict::Unknown(limit), _) => fail("a limit that was not set", limit),
        _ => Ok(outcome),
    }
}

fn accepted(certificate: &Certificate, problem: &Problem, verdict: Verdict) -> Result<(), Stop> {
    match certificate.check(problem) {
        Ok(claim) if claim.verdict() == verdict => Ok(()),
        Ok(claim) => fail("the evidence is for another answer", format!("{verdict}, but {claim}")),
        Err(rejection) => fail("the evidence is rejected", format!("{verdict}: {rejection}")),
    }
}

/// Holds the evidence against the semantics of the language. Gives the model, if it was evaluated.
fn by_semantics(case: &Case, certificate: &Certificate) -> Result<Option<Structure>, Stop> {
    let Some(model) = certificate.model() else {
        let signature = Signature::of(case.language, &case.formulas);
        let mut rng = Rng::with_seed(case.seed);
        let random = (1..=TRIED_SIZES).map(|size| signature.random(size, &mut rng));
        let mut tried = case.witness.iter().cloned().chain(random);
        return match tried.find(|structure| case.is_met_by(structure) == Some(true)) {
            Some(structure) => fail("a refuted goal has a model", format!("{structure:?}")),
            None => Ok(None),
        };
    };
    let structure = Structure::of(model).or_else(|error| fail("the model is strange", error))?;
    let Some(structure) = structure else { return Ok(None) };
    if !structure.suits(case.language) {
        return fail("the model is not of the language's kind", model);
    }
    match case.is_met_by(&structure) {
        Some(false) => fail("the goal is false in its model", model),
        evaluated => Ok(evaluated.map(|_| structure)),
    }
}

/// Turns a panic into a failure, and keeps it off the terminal, as shrinking repeats it often.
fn catching_panics<T>(run: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    thread_local! {
        /// Set while panics are caught: the message of the last.
        static CAUGHT: Cell<Option<String>> = const { Cell::new(None) };
    }
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| match CAUGHT.take() {
            Some(_) => CAUGHT.set(Some(panic.to_string())),
            None => usual(panic),
        }));
    });
    CAUGHT.set(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(run));
    let message = CAUGHT.take().unwrap_or_default();
    result.unwrap_or_else(|_| fail("a panic", message))
}
