//! Lemmas: what a small game proves once, where the goal's game would prove it in many positions.
//!
//! Both kinds rest on *schemas*: small formulas that the search refutes on their own, and whose
//! refutations hold for any meaning of their propositions.
//!
//! | Part | It shows |
//! |---|---|
//! | `simulation` | that two formulas exclude each other, as one is the other's negation rewritten |
//! | `transfer` | that a property of one proposition holds of the next too, until that is absurd |

mod schema;
mod simulation;
mod transfer;

pub use self::transfer::Argument;

use self::simulation::Simulations;
use self::transfer::Transfers;
use super::goal::Goal;
use super::halt::Halt;
use super::search::{Search, Simulation};
use super::stats::Work;
use crate::limits::Budget;

/// The searches for lemmas, which go on from turn to turn.
pub struct Lemmas<'a> {
    goal: &'a Goal<'a>,
    budget: &'a Budget,
    /// Each is made in its first turn, and comes with the work that it has done.
    transfers: Option<(Transfers<'a>, Work)>,
    simulations: Option<(Simulations<'a>, Work)>,
    /// The work of the game in all its turns.
    played: Work,
}

impl<'a> Lemmas<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        Self { goal, budget, transfers: None, simulations: None, played: 0 }
    }

    /// Works after a turn of the game. The game learns the lemmas, unless they refute the goal alone.
    pub fn take_turn(&mut self, game: &mut Search, turn: Work) -> Result<Option<Argument>, Halt> {
        let tuning = &self.goal.tuning;
        self.played = self.played.saturating_add(turn);
        if self.played < tuning.lemma_delay {
            return Ok(None);
        }
        let grant = self.share(tuning.lemma_grant_share).min(tuning.lemma_grant);
        let due = self.share(tuning.lemma_share).saturating_add(grant + tuning.lemma_advance);
        let argument = if tuning.transfers { self.transfer(due)? } else { None };
        if argument.is_none() && tuning.simulations {
            game.learn(self.simulate(due)?);
        }
        Ok(argument)
    }

    fn share(&self, percentage: u64) -> Work {
        (self.played / 100).saturating_mul(percentage)
    }

    /// Goes on until transfers have had this much work in all.
    fn transfer(&mut self, due: Work) -> Result<Option<Argument>, Halt> {
        let (goal, before) = (self.goal, self.goal.tally.work());
        let (transfers, spent) =
            self.transfers.get_or_insert_with(|| (Transfers::new(goal, self.budget), 0));
        let argument = transfers.search(due.saturating_sub(*spent))?;
        *spent += goal.tally.work() - before;
        Ok(argument)
    }

    /// Goes on until simulations have had this much work in all, and what their successes earn.
    fn simulate(&mut self, due: Work) -> Result<Vec<Simulation>, Halt> {
        let (goal, most) = (self.goal, self.share(self.goal.tuning.simulation_reward_share));
        let (simulations, spent) =
            self.simulations.get_or_insert_with(|| (Simulations::new(goal, self.budget), 0));
        let mut lemmas = Vec::new();
        loop {
            let reward = simulations.fruitful.saturating_mul(goal.tuning.simulation_reward);
            let (due, before) = (due.saturating_add(reward.min(most)), goal.tally.work());
            lemmas.extend(simulations.search(due.saturating_sub(*spent))?);
            *spent += goal.tally.work() - before;
            if goal.tally.work() == before {
                return Ok(lemmas);
            }
        }
    }
}
