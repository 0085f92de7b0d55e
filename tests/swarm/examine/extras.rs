//! The checks that are made on a share of the cases.

use std::time::Duration;

use fastrand::Rng;
use mudecide::{Certificate, Engine, Formula, Limit, Logic, Problem, Question, Solver, Source};

use super::{Stop, accepted, by_semantics, decide, fail, solve};
use crate::case::{Case, Extra};
use crate::census::{Census, Check};
use crate::formula::text;
use crate::oracle::Signature;

/// The rules engine, BT proofs and smallest models are exponentially harder than the search. They
/// are asked of formulas up to this many bytes, and excused after this time.
const SMALL: usize = 250;
const PATIENCE: Duration = Duration::from_millis(10);

/// Brute force tries all structures of a size if there are at most so many, and else a sample.
const EVERY: usize = 4096;
const SAMPLE: usize = 32;

/// A case whose answer has been checked.
pub struct Subject<'a> {
    pub case: &'a Case,
    pub files: &'a [(String, Logic)],
    pub problem: &'a Problem,
    pub solver: Solver,
    pub certificate: Certificate,
}

impl Subject<'_> {
    pub fn check(&self, census: &mut Census) -> Result<(), Stop> {
        let small = self.files.iter().map(|(text, _)| text.len()).sum::<usize>() <= SMALL;
        census.note(match self.case.extra {
            Some(Extra::Rules) if small => self.rules()?,
            Some(Extra::Finest) if small && self.has_model() => self.smallest()?,
            Some(Extra::Finest) if small => self.proof()?,
            Some(Extra::File) => self.file()?,
            Some(Extra::Printed) => self.printed()?,
            Some(Extra::Conflict) if self.case.question == Question::Sat => self.conflict()?,
            _ => return Ok(()),
        });
        Ok(())
    }

    fn has_model(&self) -> bool {
        self.certificate.model().is_some()
    }

    fn hasty(&self) -> Solver {
        self.solver.clone().timeout(PATIENCE)
    }

    fn agrees(&self, kind: &'static str, other: &Certificate) -> Result<(), Stop> {
        match other.model() {
            model if model.is_some() == self.has_model() => Ok(()),
            Some(model) => fail(kind, model),
            None => fail(kind, "it finds no model"),
        }
    }

    fn rules(&self) -> Result<Check, Stop> {
        let (_, certificate) = solve(&self.hasty().engine(Engine::Rules), self.problem)?;
        self.agrees("the rules engine disagrees", &certificate)?;
        by_semantics(self.case, &certificate)?;
        Ok(Check::Rules)
    }

    fn proof(&self) -> Result<Check, Stop> {
        let outcome = decide(&self.hasty(), self.problem)?;
        accepted(&outcome.proof()?, self.problem, outcome.verdict())?;
        Ok(Check::Proof)
    }

    fn smallest(&self) -> Result<Check, Stop> {
        let outcome = decide(&self.hasty(), self.problem)?;
        let smallest = outcome.smallest_model()?;
        let (size, limit) = (smallest.model.state_count(), smallest.limit);
        let certificate = Certificate::from(smallest);
        accepted(&certificate, self.problem, outcome.verdict())?;
        by_semantics(self.case, &certificate)?;
        if limit.is_some() {
            return Err(Stop::Excused);
        }
        let signature = Signature::of(self.case.language, &self.case.formulas);
        let (mut rng, mut exhaustive) = (Rng::with_seed(self.case.seed), size > 1);
        for fewer in 1..size.min(8) {
            let meets = |structure: &_| self.case.is_met_by(structure) == Some(true);
            let found = match signature.every(fewer, EVERY) {
                Some(mut every) => every.find(meets),
                None => {
                    exhaustive = false;
                    (0..SAMPLE).map(|_| signature.random(fewer, &mut rng)).find(meets)
                }
            };
            if let Some(found) = found {
                return fail("a model is smaller than the smallest", format!("{size} > {found:?}"));
            }
        }
        if exhaustive { Ok(Check::Smallest) } else { Err(Stop::Excused) }
    }

    fn file(&self) -> Result<Check, Stop> {
        let read = Certificate::from_json(&self.certificate.to_json());
        let read = read.or_else(|error| fail("the evidence cannot be read back", error))?;
        read.check(self.problem)
            .or_else(|error| fail("the evidence changes in its file", error))?;
        Ok(Check::File)
    }

    fn printed(&self) -> Result<Check, Stop> {
        let language = self.case.language;
        let goal = super::read(&text(&self.case.goal(), language), language.logic())?;
        let (logic, frame) = match language {
            _ if language.is_linear() => (Logic::Ltmu, "true"),
            _ if language.is_serial() => (Logic::Mu, "[true*]<>true"),
            _ => (Logic::Mu, "true"),
        };
        let [goal, frame] = [&goal.to_string(), frame].map(|text| Formula::parse(text, logic));
        let goal = goal.or_else(|error| fail("the printed formula is refused", error))?;
        let problem = Problem::sat(&goal.and(frame.unwrap()).unwrap());
        self.agrees("the printed formula means another", &solve(&self.solver, &problem)?.1)?;
        Ok(Check::Printed)
    }

    fn conflict(&self) -> Result<Check, Stop> {
        let (text, logic) = &self.files[0];
        let document = Source::new("case", text).read(Some(*logic)).unwrap();
        let conjuncts = document.entries()[0].conjuncts();
        let conflict = match self.solver.conflict(&conjuncts) {
            Err(Limit::Time) => return Err(Stop::Excused),
            Err(limit) => return fail("the search for a conflict stops", limit),
            Ok(None) if self.has_model() => return Err(Stop::Excused),
            Ok(None) => return fail("a conflict is missed", ""),
            Ok(Some(conflict)) => conflict,
        };
        let members = conflict.members();
        let has_model = |left_out: Option<usize>| -> Result<bool, Stop> {
            let kept = members.iter().copied().filter(|&member| Some(member) != left_out);
            let problem = Problem::sat(&conjuncts.conjunction(kept));
            Ok(solve(&self.solver, &problem)?.1.model().is_some())
        };
        if has_model(None)? {
            return fail("a conflict has a model", format!("{members:?}"));
        }
        match conflict.limit() {
            Some(Limit::Time) => return Err(Stop::Excused),
            Some(limit) => return fail("the search for a conflict stops", limit),
            None => {}
        }
        for &member in members {
            if !has_model(Some(member))? {
                return fail("a conflict is not minimal", format!("{members:?} without {member}"));
            }
        }
        Ok(Check::Conflict)
    }
}
