//! The search engine: the game is built on the fly, one modal step at a time.
//!
//! Builder wants a model of the goal. At a position he picks a move, which settles the disjunctions.
//! Prover then picks a diamond, and wins an infinite play that carries a μ-trace.

mod arena;
mod clash;
mod explore;
mod focus;
mod goal;
mod induction;
mod journal;
mod model;
mod moves;
mod portfolio;
mod ranking;
mod refutation;
mod region;
mod satisfiable;
mod settle;
mod successors;
mod tactics;

use std::time::Duration;

pub(super) use portfolio::race;
pub(super) use tactics::Tactics;

use self::arena::{Arena, PositionId, Status};
use self::clash::Clashes;
use self::focus::Focus;
use self::goal::Goal;
use self::journal::Journal;
use self::model::Strategy;
use self::moves::Mover;
use self::ranking::Ranking;
use self::region::Regions;
use self::satisfiable::Satisfiable;
use super::Stats;
use crate::formula::{Closure, NodeId};
use crate::limits::{Budget, Limit};

/// The work that a search has done.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effort {
    /// Requests for a move. Those that propagation cannot settle become SAT calls.
    pub queries: u64,
    pub sat_calls: u64,
    pub sat_time: Duration,
    pub games: u64,
    pub game_time: Duration,
}

struct Search<'a> {
    goal: &'a Goal<'a>,
    mover: Mover<'a>,
    arena: Arena,
    regions: Regions,
    satisfiable: Satisfiable,
    focus: Focus,
    clashes: Option<Clashes<'a>>,
    /// The open positions, in the order in which they were entered.
    stack: Vec<PositionId>,
    ranking: Ranking,
}

/// The winner, and how he wins.
#[derive(Debug)]
pub(crate) enum Decision {
    Builder(Box<Strategy>),
    Prover(Journal),
}

/// Decides whether the root of a closure is satisfiable.
pub(super) fn solve(
    closure: &Closure,
    tactics: Tactics,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Decision, Limit> {
    let goal = Goal::new(closure, tactics, budget)?;
    log::info!("the closure has {} formulas and {} zones", closure.nodes.len(), goal.zones.len());
    let mut search = Search::new(&goal, budget);
    let root = search.arena.start(&goal, &[closure.root]);
    let builder_wins = search.decide(root);
    search.report(stats);
    let Search { arena, regions, mover, .. } = search;
    Ok(match builder_wins? {
        true => Decision::Builder(Box::new(Strategy { root, arena, regions })),
        false => Decision::Prover(mover.journal),
    })
}

/// Lends `user` a test of whether a set of formulas is unsatisfiable. Its calls share one game.
pub(super) fn with_oracle<R>(
    closure: &Closure,
    budget: &Budget,
    user: impl FnOnce(&mut dyn FnMut(&[NodeId]) -> Result<bool, Limit>) -> R,
) -> Result<R, Limit> {
    let goal = Goal::new(closure, Tactics::DEFAULT, budget)?;
    let mut search = Search::new(&goal, budget);
    Ok(user(&mut |formulas| {
        let position = search.arena.start(&goal, formulas);
        Ok(!search.decide(position)?)
    }))
}

impl<'a> Search<'a> {
    fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        let size = goal.closure.nodes.len();
        Self {
            goal,
            mover: Mover::new(goal, budget, false),
            arena: Arena::new(goal),
            regions: Regions::default(),
            satisfiable: Satisfiable::new(size),
            focus: Focus::default(),
            clashes: Clashes::new(goal),
            stack: Vec::new(),
            ranking: Ranking::new(size),
        }
    }

    /// Does Builder win this position?
    fn decide(&mut self, position: PositionId) -> Result<bool, Limit> {
        if self.arena.status[position] == Status::Dormant {
            self.explore(position)?;
        }
        Ok(matches!(self.arena.status[position], Status::Won(_)))
    }

    fn report(&self, stats: &mut Stats) {
        let Mover { journal, effort, .. } = &self.mover;
        stats.counts.extend([
            ("zones", self.goal.zones.len() as u64),
            ("positions", self.arena.status.len() as u64),
            ("moves", self.arena.moves.len() as u64),
            ("cores", journal.cores.len() as u64),
            ("queries", effort.queries),
            ("sat_calls", effort.sat_calls),
            ("games", effort.games),
        ]);
        stats.times.extend([("varisat", effort.sat_time), ("games", effort.game_time)]);
    }
}
