//! The search: the game is built on the fly, one modal step at a time.
//!
//! Builder wants a model of the goal. At a position he picks a move, which settles the disjunctions.
//! Prover then picks a diamond, and wins an infinite play that carries a μ-trace.
//!
//! Each part imports only those before it:
//!
//! | Part | Its job |
//! |---|---|
//! | `learned` | What Prover has won for good |
//! | `builder` | Builder's moves, where they lead, and his plans |
//! | `positions` | The store of positions and moves |
//! | `prover` | Prover's answers: which diamond, inductions, clashes |
//! | `evidence` | Models and compact refutations |
//! | `play` | The depth-first search that drives them all |

mod builder;
mod evidence;
mod learned;
mod play;
mod positions;
mod prover;

pub(super) use evidence::Winner;
pub(super) use play::Search;

pub(super) use self::learned::{Journal, Schema, Simulation};
use super::goal::Goal;
use super::halt::Halt;
use super::stats::Work;
use super::techniques::Tuning;
use crate::certificate::Refutation;
use crate::certificate::refutation::Inference;
use crate::formula::{Closure, NodeId};
use crate::limits::Budget;

/// Lends `user` a test of whether a set of formulas is unsatisfiable. Its calls share one game.
pub(super) fn with_oracle<R>(
    closure: &Closure,
    tuning: Tuning,
    budget: &Budget,
    user: impl FnOnce(&mut dyn FnMut(&[NodeId]) -> Result<bool, Halt>) -> R,
) -> Result<R, Halt> {
    let goal = Goal::new(closure, tuning, budget)?;
    let mut search = Search::new(&goal, budget);
    Ok(user(&mut |formulas| Ok(!search.decide(formulas)?)))
}

impl Journal {
    /// A refutation that a BT proof can follow. If this one cuts, the search is made again.
    /// `pay` is told of the work on that, and may stop it.
    pub(super) fn cut_free_refutation<E: From<Halt>>(
        &self,
        closure: &Closure,
        budget: &Budget,
        pay: impl FnMut(Work) -> Result<(), E>,
    ) -> Result<Refutation, E> {
        let refutation = self.refutation(closure, budget)?;
        let cuts = |step: &Inference| {
            matches!(
                step,
                Inference::Weaken { .. } | Inference::Clashes(_) | Inference::Simulation { .. }
            )
        };
        if !refutation.steps.iter().any(cuts) {
            return Ok(refutation);
        }
        refute_without_cuts(closure, self.tuning, budget, pay)
    }
}

/// Searches again, for a goal that is known to be unsatisfiable.
pub(super) fn refute_without_cuts<E: From<Halt>>(
    closure: &Closure,
    tuning: Tuning,
    budget: &Budget,
    mut pay: impl FnMut(Work) -> Result<(), E>,
) -> Result<Refutation, E> {
    let goal = Goal::new(closure, tuning.cut_free(), budget).map_err(Halt::from)?;
    let mut search = Search::new(&goal, budget);
    search.begin(&[closure.root]);
    let mut paid = 0;
    while !search.advance(tuning.first_proof_turn)? {
        pay(goal.tally.work() - std::mem::replace(&mut paid, goal.tally.work()))?;
    }
    match search.winner()? {
        Winner::Prover(journal) => Ok(journal.refutation(closure, budget)?),
        Winner::Builder(_) => {
            Err(Halt::fault("the searches with and without cuts disagree").into())
        }
    }
}
