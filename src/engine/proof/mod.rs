//! A short BT proof of a goal that the search has refuted.
//!
//! No one method is always best, so three race, and the shortest proof wins. *Extraction* follows
//! the refutation, and runs without a break. Each time that its work has grown by a fixed factor,
//! its *rivals* start afresh with a share of that work: the game on couples, and the rules engine.

mod audition;
mod couples;
mod extract;

use self::extract::Extraction;
use super::bt::allowance::{Allowance, Grant, ProofFailure};
use super::bt::annotate::annotate;
use super::halt::Halt;
use super::rules;
use super::search::{self, Journal};
use super::stats::{Stats, Work};
use super::techniques::Tuning;
use crate::certificate::Proof;
use crate::formula::Closure;
use crate::limits::Budget;

#[derive(Clone, Copy)]
enum Rival {
    /// With the trace that leads on unguarded cycles.
    Couples(Option<usize>),
    Rules,
}

/// The shortest proof that is found within the thresholds, if any is. There is no journal if
/// lemmas gave the answer.
pub fn shortest(
    closure: &Closure,
    journal: Option<&Journal>,
    tuning: &Tuning,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Option<Proof>, Halt> {
    let is_guarded = closure.unguarded_cycles().is_empty();
    let even = if is_guarded { tuning.rival_grant } else { tuning.unguarded_rival_grant };
    let mut race =
        Race { closure, tuning, budget, stats, even, rivals: Vec::new(), best: None, turn: 0 };
    if tuning.couples {
        let leaders = [Some(0), Some(1)].into_iter().filter(|_| !is_guarded);
        race.rivals.extend(leaders.chain([None]).map(Rival::Couples));
    }
    race.rivals.extend(tuning.rules_race.then_some(Rival::Rules));
    match race.run(journal) {
        // A proof stands, though a limit has ended the search for a shorter one.
        Err(Halt::Limit(_)) if race.best.is_some() => Ok(race.best),
        ended => ended.map(|()| race.best),
    }
}

struct Race<'a> {
    closure: &'a Closure,
    tuning: &'a Tuning,
    budget: &'a Budget,
    stats: &'a mut Stats,
    /// Up to this much work, each rival gets as much as extraction.
    even: Work,
    /// Those that might still succeed with more work.
    rivals: Vec<Rival>,
    best: Option<Proof>,
    /// The work that each rival had in the last turn.
    turn: Work,
}

impl Race<'_> {
    fn run(&mut self, journal: Option<&Journal>) -> Result<(), Halt> {
        let (closure, tuning, budget) = (self.closure, self.tuning, self.budget);
        if tuning.extraction {
            let mut renewal = |spent| self.renew(spent);
            let mut allowance = Allowance::renewed(budget, tuning, &mut renewal);
            let (proof, spent) =
                (by_extraction(closure, journal, &mut allowance), allowance.spent());
            self.stats.counts.push(("extraction_work", spent));
            self.enter("extraction", proof.map(Some))?;
        }
        if self.best.is_none() {
            self.take_turn(tuning.rival_grant)?;
        }
        if self.best.is_none() {
            self.take_turn(tuning.proof_work / tuning.proof_turn_growth)?;
        }
        let steps = self.best.as_ref().map_or(0, |best| best.steps.len() as Work);
        self.take_turn((steps * tuning.rival_work_per_step).min(tuning.rival_grant))
    }

    /// Gives the rivals a turn, and extraction its next grant. Once there is a proof, that is its last.
    fn renew(&mut self, spent: Work) -> Result<Grant, Halt> {
        if self.best.is_some() {
            return Ok(Grant { work: 0, steps: 0 });
        }
        let tuning = self.tuning;
        let first =
            tuning.first_proof_turn + self.closure.nodes.len() as Work * tuning.proof_step_work;
        if spent >= first {
            let share = spent / 100 * tuning.rival_share;
            self.take_turn(share.max(spent.min(self.even)))?;
        }
        let work = if self.best.is_some() {
            spent + spent.min(tuning.rival_grant)
        } else {
            spent.saturating_mul(tuning.proof_turn_growth)
        };
        Ok(self.grant(work.max(first)))
    }

    fn grant(&self, work: Work) -> Grant {
        let shorter = self.best.as_ref().map(|best| best.steps.len() - 1);
        Grant { work, steps: shorter.unwrap_or(self.tuning.proof_steps as usize) }
    }

    /// Lets each rival try with this much work, unless they have had about as much.
    fn take_turn(&mut self, work: Work) -> Result<(), Halt> {
        if work / 2 <= self.turn {
            return Ok(());
        }
        self.turn = work;
        for rival in std::mem::take(&mut self.rivals) {
            let allowance = &mut Allowance::new(self.budget, self.tuning, self.grant(work));
            let (name, proof) = match rival {
                Rival::Couples(leader) => ("couples", by_couples(self.closure, leader, allowance)),
                Rival::Rules => ("rules", rules::prove(self.closure, allowance).map(Some)),
            };
            if matches!(proof, Err(ProofFailure::OutOfWork)) {
                self.rivals.push(rival);
            }
            self.enter(name, proof)?;
        }
        Ok(())
    }

    /// Keeps a proof if it is the shortest so far.
    fn enter(
        &mut self,
        method: &'static str,
        result: Result<Option<Proof>, ProofFailure>,
    ) -> Result<(), Halt> {
        match result {
            Ok(Some(proof)) if proof.steps.len() <= self.grant(0).steps => {
                log::info!("there is a proof in {} steps, by {method}", proof.steps.len());
                (self.best, self.stats.decided_by) = (Some(proof), Some(method));
            }
            Err(ProofFailure::Halt(halt)) => return Err(halt),
            other => log::debug!("no shorter proof by {method}: {:?}", other.err()),
        }
        Ok(())
    }
}

fn by_extraction(
    closure: &Closure,
    journal: Option<&Journal>,
    allowance: &mut Allowance,
) -> Result<Proof, ProofFailure> {
    let (tuning, budget) = (*allowance.tuning, allowance.budget);
    let pay = |work| allowance.spend_on_search(work);
    let refutation = match journal {
        Some(journal) => journal.cut_free_refutation(closure, budget, pay)?,
        None => search::refute_without_cuts(closure, tuning, budget, pay)?,
    };
    let extraction = Extraction::new(&refutation, budget)?;
    search::with_oracle(closure, tuning, budget, |is_unsat| {
        audition::prove(closure, &extraction, allowance, is_unsat)
    })?
}

fn by_couples(
    closure: &Closure,
    leader: Option<usize>,
    allowance: &mut Allowance,
) -> Result<Option<Proof>, ProofFailure> {
    let proof = couples::prove(closure, leader, allowance)?;
    proof.map(|proof| annotate(closure, &proof, allowance)).transpose()
}
