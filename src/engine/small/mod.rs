//! Small models: asks varisat for a model of 1, 2, 3… states.
//!
//! The clauses say that each state is locally consistent. They allow a least fixpoint to be
//! unfolded for ever, so each such cycle is forbidden when a candidate shows it.

mod candidate;
mod circuit;
mod encoding;
mod one_state;

use self::candidate::Candidate;
use self::encoding::{Encoding, Shape};
use self::one_state::OneState;
use super::goal::Goal;
use super::halt::Halt;
use super::sat::Reply;
use super::stats::{Counter, Phase, Work};
use crate::certificate::Model;
use crate::limits::Budget;

/// What is known of the sizes of the goal's models.
pub struct SmallModels<'a> {
    goal: &'a Goal<'a>,
    budget: &'a Budget,
    shape: Shape,
    /// No model has fewer states.
    fewest: usize,
    /// The least work that the next attempt is worth starting with.
    wanted: Work,
    /// The work by which the turns so far have overrun. varisat cannot be stopped exactly.
    debt: Work,
}

enum Attempt {
    Found(Model),
    TooSmall,
    Abandoned,
    /// Even the clauses take too much work, and so would those of a larger size.
    TooLarge,
}

impl<'a> SmallModels<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        Self { goal, budget, shape: Shape::of(goal), fewest: 1, wanted: 0, debt: 0 }
    }

    /// No model has fewer states than this.
    pub fn fewest(&self) -> usize {
        self.fewest
    }

    /// Looks for a model after a turn of this length in the game, for the share that is due.
    pub fn take_turn(&mut self, turn: Work) -> Result<Option<Model>, Halt> {
        let Goal { closure, tuning, tally, .. } = self.goal;
        let percent =
            if self.shape == Shape::Lasso { tuning.lasso_share } else { tuning.small_share };
        let share = (turn / 100).saturating_mul(percent);
        let grant = turn.min(tuning.small_grant.saturating_mul(closure.nodes.len() as Work));
        let grant = grant.min(tuning.small_grant_limit);
        let due =
            share.max(grant) / (self.fewest as Work).max(tuning.small_size) * tuning.small_size;
        let start = tally.work();
        let model = self.search(usize::MAX, due.saturating_sub(self.debt))?;
        self.debt = (self.debt + tally.work() - start).saturating_sub(due);
        Ok(model)
    }

    /// Looks for a model of fewer than `bound` states, for about this much work.
    ///
    /// To show that a size is too small can be much harder than to find a model of the next. So an
    /// attempt gets only part of what is left, and a size that is abandoned does not end the turn.
    pub fn search(&mut self, bound: usize, allowance: Work) -> Result<Option<Model>, Halt> {
        let tally = &self.goal.tally;
        let end = tally.work().saturating_add(allowance);
        let (mut size, mut wanted) = (self.shape.next_size(self.fewest - 1), self.wanted);
        while self.fewest < bound && tally.work().saturating_add(wanted) < end {
            size = size.min(bound - 1);
            let start = tally.work();
            tally.count(Counter::SizesTried);
            let attempt = tally.timed(Phase::SmallModels, || self.attempt(size, end))?;
            wanted = tally.work() - start;
            match attempt {
                Attempt::Found(model) => {
                    tally.count(Counter::SmallModels);
                    log::info!("there is a model of {} states", model.state_count());
                    return Ok(Some(model));
                }
                Attempt::TooSmall => {
                    tally.count(Counter::SizesRefuted);
                    log::debug!("there is no model of {size} states");
                    (self.fewest, self.wanted) = (size + 1, wanted);
                }
                Attempt::TooLarge => break,
                Attempt::Abandoned => {
                    tally.count(Counter::SizesAbandoned);
                    wanted /= 2;
                    if size + 1 == bound {
                        break;
                    }
                }
            }
            size = self.shape.next_size(size);
        }
        Ok(None)
    }

    /// Looks for a model of at most `size` states. Encoding may take until the work reaches `end`,
    /// and solving half of what is then left.
    fn attempt(&self, size: usize, end: Work) -> Result<Attempt, Halt> {
        let Goal { closure, tuning, tally, .. } = self.goal;
        let halfway = |end: Work| tally.work() + end.saturating_sub(tally.work()) / 2;
        if size == 1 && closure.is_nested && tuning.one_state {
            tally.count(Counter::OneStateCircuits);
            let mut encoding = OneState::new(self.goal, self.budget)?;
            return Ok(match encoding.circuit.solve(halfway(end))? {
                Some(Reply::Model(assignment)) => Attempt::Found(encoding.model(&assignment)),
                Some(Reply::Blamed(_)) => Attempt::TooSmall,
                None => Attempt::Abandoned,
            });
        }
        let Some(mut encoding) = Encoding::new(self.goal, self.budget, self.shape, size, end)?
        else {
            return Ok(Attempt::TooLarge);
        };
        let end = halfway(end);
        loop {
            let assignment = match encoding.circuit.solve(end)? {
                Some(Reply::Model(assignment)) => assignment,
                Some(Reply::Blamed(_)) => return Ok(Attempt::TooSmall),
                None => return Ok(Attempt::Abandoned),
            };
            let candidate = Candidate::new(&encoding, &assignment)?;
            let cycles = candidate.losing_cycles(self.budget)?;
            if cycles.is_empty() {
                return Ok(Attempt::Found(candidate.model()));
            }
            tally.add(Counter::BlockedCycles, cycles.len());
            cycles.iter().for_each(|clause| encoding.circuit.add_clause(clause));
        }
    }
}
