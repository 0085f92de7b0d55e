//! The state of a search, which can be advanced a little at a time.

mod explore;
mod invariants;
mod settle;

use self::explore::Visit;
use super::builder::{Mover, Planners};
use super::evidence::{Strategy, Winner};
use super::learned::{Event, Simulation};
use super::positions::{Arena, PositionId, Regions, Satisfiable, Status};
use super::prover::{Clashes, Ranking};
use crate::certificate::Model;
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::stats::{Stats, Work};
use crate::formula::NodeId;
use crate::id::Id;
use crate::limits::Budget;

pub struct Search<'a> {
    goal: &'a Goal<'a>,
    mover: Mover<'a>,
    arena: Arena,
    regions: Regions,
    satisfiable: Satisfiable<'a>,
    planners: Planners,
    clashes: Option<Clashes<'a>>,
    ranking: Ranking,
    /// The position that is to be decided.
    root: PositionId,
    /// The way from the root to the position at hand.
    path: Vec<Visit>,
    /// The open positions, in the order in which they were entered.
    stack: Vec<PositionId>,
}

impl<'a> Search<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        let size = goal.closure.nodes.len();
        Self {
            goal,
            mover: Mover::new(goal, budget, false),
            arena: Arena::new(goal),
            regions: Regions::default(),
            satisfiable: Satisfiable::new(goal),
            planners: Planners::default(),
            clashes: Clashes::new(goal),
            ranking: Ranking::new(size),
            root: PositionId::new(0),
            path: Vec::new(),
            stack: Vec::new(),
        }
    }

    /// Turns to the question whether these formulas are satisfiable. What was learned is kept.
    pub fn begin(&mut self, formulas: &[NodeId]) {
        self.root = self.arena.start(self.goal, formulas);
        self.restart();
    }

    /// Takes in lemmas. The moves so far were chosen without them, and may lead far astray.
    pub fn learn(&mut self, lemmas: Vec<Simulation>) {
        if lemmas.is_empty() {
            return;
        }
        for lemma in lemmas {
            self.mover.forbid_pairs(&lemma);
            self.mover.journal.events.push(Event::Simulation(lemma));
        }
        self.start_afresh();
    }

    /// Does about this much work. Says whether the question is decided.
    pub fn advance(&mut self, work: Work) -> Result<bool, Halt> {
        let mut path = std::mem::take(&mut self.path);
        self.explore(&mut path, self.goal.tally.work().saturating_add(work))?;
        self.path = path;
        debug_assert!(self.stack_is_in_order());
        Ok(self.path.is_empty())
    }

    /// Are these formulas satisfiable?
    pub fn decide(&mut self, formulas: &[NodeId]) -> Result<bool, Halt> {
        self.begin(formulas);
        self.advance(Work::MAX)?;
        self.builder_wins()
    }

    fn builder_wins(&self) -> Result<bool, Halt> {
        match self.arena.status[self.root] {
            Status::Won(_) => Ok(true),
            Status::Refuted(_) => Ok(false),
            Status::Dormant | Status::Open(_) => Err(Halt::fault("the search ended undecided")),
        }
    }

    /// The winner of the question, which must be decided.
    pub fn winner(self) -> Result<Winner, Halt> {
        debug_assert!(self.wins_rest_on_wins());
        debug_assert!(self.winners_agree());
        let builder_wins = self.builder_wins()?;
        let Self { root, arena, regions, mover, .. } = self;
        Ok(match builder_wins {
            true => Winner::Builder(Box::new(Strategy { root, arena, regions })),
            false => Winner::Prover(Box::new(mover.journal)),
        })
    }

    /// If the question is refuted, the formulas of its position that suffice for that.
    pub fn core(&self) -> Option<&[NodeId]> {
        let Status::Refuted(core) = self.arena.status[self.root] else { return None };
        Some(&self.mover.journal.cores[core])
    }

    /// A model for the question, which Builder must have won.
    pub fn model(&self) -> Result<Model, Halt> {
        let Self { root, arena, regions, goal, mover, .. } = self;
        Strategy::model_from(*root, arena, regions, goal.closure, mover.budget)
    }

    /// How far the game has got, for the log.
    pub fn progress(&self) -> String {
        format!(
            "the game has {} positions, of which {} are open, and {} sets of formulas are refuted",
            self.arena.status.len(),
            self.stack.len(),
            self.mover.journal.cores.len(),
        )
    }

    pub fn report(&self, stats: &mut Stats) {
        stats.counts.extend([
            ("zones", self.goal.zones.len() as u64),
            ("positions", self.arena.status.len() as u64),
            ("moves", self.arena.moves.len() as u64),
            ("cores", self.mover.journal.cores.len() as u64),
        ]);
    }
}
