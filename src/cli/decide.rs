//! `mudecide sat`, `valid`, `entails` and `equiv`: one question, and what goes with its answer.

use std::mem::ManuallyDrop;

use mudecide::Question;

use super::answer::Style;
use super::attempt::{Attempt, Extra, Findings};
use super::input::{self, Operands};
use super::options::{Limits, Solving};
use super::wanted::Wanted;
use super::watch::Watch;
use super::{Failure, Status, core};

/// The arguments that all four questions take.
#[derive(clap::Args, Debug)]
pub struct Decide {
    #[command(flatten)]
    operands: Operands,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    style: Style,
}

/// The arguments of `sat`.
#[derive(clap::Args, Debug)]
pub struct Sat {
    #[command(flatten)]
    decide: Decide,
    /// If there is no model, list a minimal set of top-level conjuncts that conflict
    #[arg(long, help_heading = "Evidence")]
    core: bool,
}

impl Sat {
    pub fn run(self) -> Result<Status, Failure> {
        self.decide.watched(Question::Sat, self.core)
    }
}

impl Decide {
    pub fn run(self, question: Question) -> Result<Status, Failure> {
        self.watched(question, false)
    }

    fn watched(self, question: Question, core: bool) -> Result<Status, Failure> {
        self.operands.suit(question)?;
        self.wanted.prepare(&self.operands)?;
        self.solving.warn_of_idle_threads();
        let style = self.style;
        let findings = Findings::awaiting(self.wanted.extras().chain(core.then_some(Extra::Core)));
        let watch = Watch::start(self.limits, true, findings, move |findings, limit| {
            Status::of(style.answer(question, &findings.stopped(limit)))
        });
        let worked = self.work(question, core, &watch);
        let findings = watch.finish();
        worked.and_then(|()| style.answer(question, &findings))
    }

    fn work(&self, question: Question, core: bool, watch: &Watch<Findings>) -> Result<(), Failure> {
        let started = std::time::Instant::now();
        let inputs = ManuallyDrop::new(self.operands.read(|warning| watch.tell(warning))?);
        let problem = ManuallyDrop::new(input::problem(question, &inputs)?);
        watch.update(|findings| {
            findings.measures.time("reading", started);
            findings.expected =
                inputs.first().and_then(|input| input::expected(&input.entry, question));
        });

        let mut attempt = Attempt::new(&problem, self.solving, watch)?;
        if !attempt.is_decided() {
            return Ok(());
        }
        if let (true, [input]) = (core, &inputs[..]) {
            core::find(&input.entry, &attempt, self.solving, self.style.is_json(), watch)?;
        }
        self.wanted.deliver(&mut attempt, self.style.is_json(), watch)
    }
}
