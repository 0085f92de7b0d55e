//! One game for many questions, each about some formulas of one closure.
//!
//! Its positions, cores and clauses say nothing of the question that led to them, so all are kept.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use self_cell::self_cell;

use super::Decision;
use super::goal::Goal;
use super::halt::Halt;
use super::schedule::Found;
use super::search::{Search, Winner};
use super::stats::Work;
use super::techniques::Tuning;
use crate::certificate::Model;
use crate::formula::{Closure, NodeId};
use crate::limits::Budget;

self_cell!(
    struct OwnedGoal {
        owner: (Arc<Closure>, Budget),
        #[covariant]
        dependent: Goal,
    }
);

self_cell!(
    struct OwnedSearch {
        owner: OwnedGoal,
        #[not_covariant]
        dependent: Search,
    }
);

/// A search that owns what it searches. It must not be asked again after a halt.
pub struct SharedGame(OwnedSearch);

/// The answer to the question whether some formulas have a common model.
pub enum Ruling {
    Model(Model),
    /// They have none, and these of the suspects are to blame.
    Core(Vec<usize>),
}

impl SharedGame {
    pub fn new(closure: Arc<Closure>, tuning: Tuning, budget: &Budget) -> Result<Self, Halt> {
        let goal = OwnedGoal::try_new((closure, budget.relay()), |(closure, budget)| {
            Goal::new(closure, tuning, budget)
        })?;
        Ok(Self(OwnedSearch::new(goal, |goal| {
            Search::new(goal.borrow_dependent(), &goal.borrow_owner().1)
        })))
    }

    /// The work of all questions so far.
    pub fn work(&self) -> Work {
        self.0.borrow_owner().borrow_dependent().tally.work()
    }

    /// Decides `formulas` if about this much work will do. They are the conjunction of the
    /// `suspects` and of what is taken for granted.
    pub fn ask(
        &mut self,
        formulas: &[NodeId],
        suspects: &[NodeId],
        allowance: Work,
        budget: &Budget,
    ) -> Result<Option<Ruling>, Halt> {
        self.0.with_dependent_mut(|owner, search| {
            owner.borrow_owner().1.follow(budget);
            search.begin(formulas);
            if !search.advance(allowance)? {
                return Ok(None);
            }
            Ok(Some(match search.core() {
                Some(core) => Ruling::Core(blame(owner.borrow_dependent(), core, suspects)),
                None => Ruling::Model(search.model()?),
            }))
        })
    }
}

impl Decision {
    /// The decision that a model makes. The closure has its atoms and actions, and may have more.
    pub fn by_model(model: &Model, closure: &Closure) -> Self {
        let (atoms, actions) = (closure.atoms.clone(), closure.actions.clone());
        Self::Search(Found::SmallModel(Model { atoms, actions, ..model.clone() }))
    }

    /// For a goal without a model, those of its conjuncts `suspects` on which the refutation rests.
    pub fn core(
        &self,
        closure: &Closure,
        suspects: &[NodeId],
        budget: &Budget,
    ) -> Option<Vec<usize>> {
        let Self::Search(Found::Game(Winner::Prover(journal), _)) = self else { return None };
        let goal = Goal::new(closure, journal.tuning, budget).ok()?;
        let root = goal.parts(closure.root);
        let mut cores = journal.cores.iter().rev().map(|(_, core)| core);
        let core = cores.find(|core| core.iter().all(|id| root.binary_search(id).is_ok()))?;
        Some(blame(&goal, core, suspects))
    }
}

/// The places of suspects that together hold all of a core that any suspect holds, in order.
fn blame(goal: &Goal, core: &[NodeId], suspects: &[NodeId]) -> Vec<usize> {
    let mut holders: FxHashMap<NodeId, Vec<usize>> =
        core.iter().map(|&part| (part, Vec::new())).collect();
    for (place, &suspect) in suspects.iter().enumerate() {
        for part in goal.parts(suspect) {
            holders.get_mut(part).into_iter().for_each(|holders| holders.push(place));
        }
    }
    // A formula with one holder leaves no choice, so those come first.
    let mut choices: Vec<_> = core.iter().map(|part| &holders[part]).collect();
    choices.sort_by_key(|holders| holders.len());
    let mut blamed = FxHashSet::default();
    for holders in choices {
        if !holders.iter().any(|holder| blamed.contains(holder)) {
            blamed.extend(holders.first().copied());
        }
    }
    let mut blamed = Vec::from_iter(blamed);
    blamed.sort_unstable();
    blamed
}
