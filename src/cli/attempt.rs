//! Solving one problem under a watchdog, and what is found on the way.

use std::fmt::Display;
use std::mem::ManuallyDrop;
use std::time::Instant;

use indicatif::HumanCount;
use mudecide::{Certificate, Control, EvidenceError, Limit, Outcome};
use mudecide::{Problem, Question, Solver, Verdict};

use super::Failure;
use super::options::Solving;
use super::stats::Measures;
use super::watch::Watch;

/// What is known so far. It can be reported at any moment.
#[derive(Debug, Default)]
pub struct Findings {
    /// The question, where the input decides it.
    pub question: Option<Question>,
    /// The reader's warnings, where they are not printed at once.
    pub warnings: Vec<String>,
    /// The solver's verdict. It is the answer unless its verification is still due.
    verdict: Option<Verdict>,
    limit: Option<Limit>,
    /// The answer that the input announces for the question asked.
    pub expected: Option<Verdict>,
    /// Whether the checker has accepted the evidence, if that is asked for.
    pub verified: Option<bool>,
    pub measures: Measures,
    /// What was asked for and could not be given, and why.
    pub notes: Vec<String>,
    pending: Vec<Extra>,
    pub shown: Vec<Shown>,
    proving: Option<Proving>,
}

/// How far the work on a BT proof has come.
#[derive(Debug)]
enum Proving {
    Searching(Control),
    Found { steps: u64 },
}

impl Display for Proving {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Searching(control) => {
                write!(f, "the longest attempt came to {} steps", HumanCount(control.proof_steps()))
            }
            Self::Found { steps } => write!(f, "its graph has {} steps", HumanCount(*steps)),
        }
    }
}

/// Something asked for beside the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Model,
    Certificate,
    Proof,
    /// The model or the proof, on standard output.
    Display,
    Core,
}

impl Extra {
    pub fn name(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::Certificate => "certificate",
            Self::Proof => "proof",
            Self::Display => "evidence",
            Self::Core => "core",
        }
    }
}

/// What follows the verdict on standard output: lines of text, or a field of the JSON object.
#[derive(Debug)]
pub enum Shown {
    Text(String),
    /// The name of the field, and its value as JSON on one line.
    Field(&'static str, String),
}

impl Findings {
    pub fn awaiting(extras: impl Iterator<Item = Extra>) -> Self {
        Self { pending: extras.collect(), ..Self::default() }
    }

    /// The answer to give. One that was to be verified and is not counts as unknown.
    pub fn verdict(&self) -> Verdict {
        let unknown = Verdict::Unknown(self.limit.unwrap_or(Limit::Cancelled));
        self.verdict.filter(|_| self.verified != Some(false)).unwrap_or(unknown)
    }

    /// Why the answer is unknown, if it is.
    pub fn why_unknown(&self) -> Option<String> {
        match (self.verdict, self.limit) {
            (Some(verdict), limit) if self.verified == Some(false) => {
                let reason = limit.map(|limit| format!(": {limit}")).unwrap_or_default();
                Some(format!("the solver found {verdict}, but that was not verified{reason}"))
            }
            (Some(_), _) => None,
            (None, limit) => limit.map(|limit| limit.to_string()),
        }
    }

    /// Ends the work at a limit. An answer that was reached stands.
    pub fn stopped(mut self, limit: Limit) -> Self {
        self.limit = Some(limit);
        if self.verdict().answer().is_some() {
            self.pending.clone().into_iter().for_each(|extra| self.forgo(extra, limit));
        }
        self
    }

    /// Ends the work at a limit that is strict: an answer that comes after it does not count.
    pub fn late(self, limit: Limit) -> Self {
        let verified = self.verified.map(|_| false);
        let verdict = self.verdict.filter(|_| verified.is_some());
        Self { verdict, verified, limit: Some(limit), ..self }
    }

    pub fn done(&mut self, extra: Extra) {
        self.pending.retain(|&pending| pending != extra);
    }

    pub fn forgo(&mut self, extra: Extra, reason: impl Display) {
        self.done(extra);
        let mut note = format!("no {}: {reason}", extra.name());
        if let Some(proving) = &self.proving {
            note += &format!(" ({proving}); --certificate writes a compact refutation instead");
        }
        self.notes.push(note);
    }
}

/// Evidence, or the reason why there is none.
pub type Made = Result<Certificate, String>;

/// A problem with its outcome, from which evidence is made on request.
pub struct Attempt<'a> {
    watch: &'a Watch<Findings>,
    problem: &'a Problem,
    verify: bool,
    /// Freeing a large game takes long, and ending the process does it at once.
    outcome: ManuallyDrop<Outcome>,
    /// The certificate, once it has been made and verified.
    verified: ManuallyDrop<Option<Certificate>>,
}

impl Solving {
    /// A solver that obeys the watchdog.
    pub fn solver<T: Default + Send + 'static>(self, watch: &Watch<T>) -> Solver {
        Solver::new()
            .engine(self.engine.into())
            .threads(self.threads.into())
            .tuning(self.tuning)
            .control(watch.control())
    }
}

impl<'a> Attempt<'a> {
    /// Decides the problem, and verifies the answer if that is asked for.
    pub fn new(
        problem: &'a Problem,
        solving: Solving,
        watch: &'a Watch<Findings>,
    ) -> Result<Self, Failure> {
        watch.phase("solving");
        let outcome = ManuallyDrop::new(solving.solver(watch).solve(problem));
        if let Some(error) = outcome.internal_error() {
            return Err(error.into());
        }
        let (verdict, limit) = match outcome.verdict() {
            Verdict::Unknown(limit) => (None, Some(watch.cause(limit))),
            decided => (Some(decided), None),
        };
        let verify = solving.verify && verdict.is_some();
        watch.update(|findings| {
            (findings.verdict, findings.limit) = (verdict, limit);
            findings.verified = verify.then_some(false);
            findings.measures.include(outcome.stats());
        });
        let mut attempt =
            Self { watch, problem, verify, outcome, verified: ManuallyDrop::new(None) };
        if verify {
            attempt.verify_verdict()?;
        }
        Ok(attempt)
    }

    fn verify_verdict(&mut self) -> Result<(), Failure> {
        match self.make(Outcome::certificate)? {
            Ok(certificate) => {
                self.verify(&certificate)?;
                *self.verified = Some(certificate);
                self.watch.update(|findings| findings.verified = Some(true));
            }
            Err(reason) => match self.watch.reached() {
                Some(limit) => self.watch.update(|findings| findings.limit = Some(limit)),
                None => self.watch.update(|findings| findings.forgo(Extra::Certificate, reason)),
            },
        }
        Ok(())
    }

    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict()
    }

    /// Whether there is an answer to give.
    pub fn is_decided(&self) -> bool {
        self.watch.update(|findings| findings.verdict().answer().is_some())
    }

    /// Whether the answer comes with a model rather than a proof.
    pub fn has_model(&self) -> bool {
        matches!(self.verdict(), Verdict::Satisfiable | Verdict::Invalid)
    }

    /// The cheapest evidence, which verification may have made already.
    pub fn certificate(&mut self) -> Result<Made, Failure> {
        self.verified.take().map_or_else(|| self.make(Outcome::certificate), |made| Ok(Ok(made)))
    }

    /// A model with the fewest states, or else the smallest that was found, with a note.
    pub fn smallest_model(&self) -> Result<Made, Failure> {
        let made = self.make(|outcome| {
            let smallest = outcome.smallest_model()?;
            let limit = smallest.limit.map(|limit| self.watch.cause(limit));
            let note = limit.map(|limit| format!("the model may not be the smallest: {limit}"));
            self.watch.update(|findings| findings.notes.extend(note));
            Ok(smallest.into())
        })?;
        made.iter().try_for_each(|model| self.verify(model))?;
        Ok(made)
    }

    /// The BT proof as a graph. From now on a note says how far it has come.
    pub fn proof(&self) -> Result<Made, Failure> {
        let searching = Proving::Searching(self.watch.control());
        self.watch.update(|findings| findings.proving = Some(searching));
        self.make(|outcome| {
            let (certificate, stats) = outcome.proof_with_stats()?;
            let steps = certificate.proof().map_or(0, |proof| proof.steps().len() as u64);
            self.watch.update(|findings| {
                findings.proving = Some(Proving::Found { steps });
                findings.measures.include_proof(&stats);
            });
            Ok(certificate)
        })
    }

    pub fn problem(&self) -> &'a Problem {
        self.problem
    }

    /// Makes evidence, or tells why there is none.
    pub fn make(
        &self,
        evidence: impl FnOnce(&Outcome) -> Result<Certificate, EvidenceError>,
    ) -> Result<Made, Failure> {
        self.watch.phase("making the evidence");
        let started = Instant::now();
        let made = evidence(&self.outcome);
        self.watch.update(|findings| findings.measures.time("evidence", started));
        if let Err(EvidenceError::Internal(error)) = made {
            return Err(error.into());
        }
        Ok(made.map_err(|error| match error {
            EvidenceError::Limit(limit) => self.watch.cause(limit).to_string(),
            _ => error.to_string(),
        }))
    }

    /// Under `--verify`, runs the checker, and makes sure that what it accepts is the verdict.
    pub fn verify(&self, certificate: &Certificate) -> Result<(), Failure> {
        if !self.verify {
            return Ok(());
        }
        self.watch.phase("checking the evidence");
        let started = Instant::now();
        let claim = certificate.check(self.problem).map_err(Failure::unsound)?;
        self.watch.update(|findings| findings.measures.time("check", started));
        if claim.verdict() != self.verdict() {
            return Err(Failure::unsound(format_args!("it shows that {claim}")));
        }
        Ok(())
    }

    /// Gives the memory back, for a process that goes on.
    pub fn free(self) {
        drop(ManuallyDrop::into_inner(self.outcome));
        drop(ManuallyDrop::into_inner(self.verified));
    }
}
