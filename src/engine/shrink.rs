//! Replaces a model by a smaller one. People read models.

use super::goal::Goal;
use super::halt::Halt;
use super::small::SmallModels;
use super::stats::Work;
use super::techniques::Tuning;
use crate::certificate::Model;
use crate::formula::Closure;
use crate::limits::Budget;

/// Makes `model` as small as about this much work can, and the smallest there is with no bound on
/// the work. After a halt it is the smallest that was found.
pub fn shrink(
    model: &mut Model,
    closure: &Closure,
    tuning: Tuning,
    work: Work,
    budget: &Budget,
) -> Result<(), Halt> {
    if model.state_count() <= 1 || work == 0 {
        return Ok(());
    }
    let goal = Goal::new(closure, tuning, budget)?;
    let mut small = SmallModels::new(&goal, budget);
    let mut turn = work.min(tuning.shrinking).max(1);
    while small.fewest() < model.state_count() && goal.tally.work() < work {
        budget.check()?;
        let left = work - goal.tally.work();
        match small.search(model.state_count(), turn.min(left))? {
            Some(smaller) => *model = Model { linear: model.linear, ..smaller }.reduced(),
            None if turn >= left => break,
            None => turn = turn.saturating_mul(2),
        }
    }
    Ok(())
}
