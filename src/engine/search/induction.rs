//! Turns Prover's strategy in a closed component into a cyclic argument, or finds its gaps.
//!
//! An answer to one move also answers every move that provides the same formulas and the same
//! traces. Only the traces of the Rabin pairs that the win relies on count, and only the formulas
//! that some later position needs, so unrelated parts of the goal do not multiply the moves.

use std::collections::{BTreeSet, VecDeque};

use super::arena::{Arena, PositionId};
use super::goal::{Goal, ZoneId};
use super::journal::{Answer, CoreId, Lemma, Step};
use super::moves::{Move, Mover, Query, Reply};
use super::region::Region;
use crate::automata::Leaf;
use crate::certificate::refutation::{Case, ColourId, Descent, Fact, ThreadId};
use crate::formula::NodeId;
use crate::game::Argument;
use crate::id::Id;
use crate::limits::Limit;

/// Prover's answer to one move.
#[derive(PartialEq, Eq, Hash)]
struct Thrust {
    step: Step,
    target: usize,
    trails: Vec<Fact>,
    descents: Vec<(ColourId, ColourId, bool)>,
}

/// A position of the component.
struct Station {
    formulas: Vec<NodeId>,
    threads: Vec<(ThreadId, Vec<ColourId>)>,
    painted: Vec<(ColourId, NodeId)>,
    thrusts: Vec<Thrust>,
}

/// Moves that Prover has no answer to, by the index of their position.
pub type Escapes = Vec<(usize, Move)>;

pub struct Attack {
    stations: Vec<Station>,
    starved_zone: Option<ZoneId>,
}

impl Attack {
    /// Prover's strategy on these sorted positions, unless it leads out of them.
    pub fn new(
        goal: &Goal,
        arena: &Arena,
        region: &Region,
        argument: &Argument,
        positions: &[PositionId],
    ) -> Option<Self> {
        let answers = |position| arena.moves_of(position).map(|id| region.answer(arena, id));
        let inside = |position| positions.binary_search(&position).ok();
        if positions
            .iter()
            .flat_map(|&position| answers(position))
            .any(|answer| answer.and_then(|(edge, _)| inside(edge.target)).is_none())
        {
            return None;
        }
        let states: Vec<_> =
            positions.iter().map(|&position| arena.states.unpack(goal, position)).collect();
        // The formulas below the string of a pair, with their colours.
        let below = |index: usize, pair| {
            let (zone, leaves) =
                (arena.states.zone_of(pair), arena.states.leaves(&states[index], pair));
            let members = states[index]
                .members(zone)
                .iter()
                .filter(move |member| leaves.contains(&member.leaf.index()));
            members.map(move |member| (goal.zones.colour(zone, member.leaf), member.node))
        };
        let mut stations = Vec::new();
        for (index, &position) in positions.iter().enumerate() {
            let pairs = argument.needed(region.vertex(position));
            let thread = |&pair| {
                let (zone, leaves) =
                    (arena.states.zone_of(pair), arena.states.leaves(&states[index], pair));
                (
                    ThreadId::new(pair.index()),
                    leaves.map(|leaf| goal.zones.colour(zone, Leaf::new(leaf))).collect(),
                )
            };
            let painted: BTreeSet<_> = pairs.iter().flat_map(|&pair| below(index, pair)).collect();
            let mut thrusts = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
            for (edge, passage) in answers(position).flatten() {
                let target = inside(edge.target)?;
                let known = &arena.labels[edge.label].trails;
                let (mut trails, mut descents) = (Vec::new(), BTreeSet::new());
                for (colour, node) in
                    argument.needed(passage).iter().flat_map(|&pair| below(target, pair))
                {
                    let key = (goal.zones.zone_of(colour), node);
                    let trail = known[known
                        .binary_search_by_key(&key, |trail| (trail.zone, trail.node))
                        .ok()?];
                    let fact = trail.fact(goal, edge.step);
                    if !trails.contains(&fact) {
                        trails.push(fact);
                    }
                    descents.insert((colour, trail.colour(goal), trail.accepting));
                }
                thrusts.insert(Thrust {
                    step: edge.step,
                    target,
                    trails,
                    descents: descents.into_iter().collect(),
                });
            }
            stations.push(Station {
                formulas: states[index].formulas.clone(),
                threads: pairs.iter().map(thread).collect(),
                painted: painted.into_iter().collect(),
                thrusts: thrusts.into_iter().collect(),
            });
        }
        let outermost = argument
            .needed(region.vertex(positions[0]))
            .first()
            .map(|&pair| arena.states.zone_of(pair));
        Some(Self { stations, starved_zone: outermost.filter(|&zone| goal.zones[zone].is_weak()) })
    }

    /// The weak zone whose focus never empties, if that is how Prover wins.
    pub fn starved_zone(&self) -> Option<ZoneId> {
        self.starved_zone
    }

    /// The cores of all positions if Prover answers every move, else moves that escape.
    pub fn press(self, mover: &mut Mover) -> Result<Result<Vec<CoreId>, Escapes>, Limit> {
        let whole: Vec<_> = self.stations.iter().map(|station| station.formulas.clone()).collect();
        let mut escapes = Vec::new();
        for index in 0..self.stations.len() {
            if let Reply::Move(escape) = self.ask(mover, index, &whole)? {
                escapes.push((index, escape));
            }
        }
        if !escapes.is_empty() {
            return Ok(Err(escapes));
        }
        let needed = self.needed_formulas(mover)?;
        let lemma = |(station, formulas): (&Station, &Vec<NodeId>)| Lemma {
            threads: station.threads.clone(),
            cases: vec![Case { formulas: formulas.clone(), painted: station.painted.clone() }],
            answers: station
                .thrusts
                .iter()
                .map(|thrust| thrust.answer(mover.goal, &needed))
                .collect(),
        };
        let induction = self.stations.iter().zip(&needed).map(lemma).collect();
        Ok(Ok(mover.refute_by(induction)))
    }

    /// Asks a station for a move that Prover cannot answer, if each target needs just these formulas.
    fn ask(&self, mover: &mut Mover, index: usize, needed: &[Vec<NodeId>]) -> Result<Reply, Limit> {
        let station = &self.stations[index];
        let avoid: Vec<_> =
            station.thrusts.iter().map(|thrust| thrust.facts(mover.goal, needed)).collect();
        mover.ask(Query {
            formulas: &station.formulas,
            painted: &station.painted,
            switch: None,
            avoid: &avoid,
        })
    }

    /// The least sets of formulas that carry the argument. They grow from the painted ones, so that
    /// a formula that only supports itself stays out.
    fn needed_formulas(&self, mover: &mut Mover) -> Result<Vec<Vec<NodeId>>, Limit> {
        let extend = |known: &mut Vec<NodeId>, more: &mut dyn Iterator<Item = NodeId>| {
            let before = known.len();
            known.extend(more);
            known.sort_unstable();
            known.dedup();
            known.len() > before
        };
        let mut needed = vec![Vec::new(); self.stations.len()];
        let mut sources = vec![Vec::new(); self.stations.len()];
        for (index, station) in self.stations.iter().enumerate() {
            extend(&mut needed[index], &mut station.painted.iter().map(|&(_, node)| node));
            station.thrusts.iter().for_each(|thrust| sources[thrust.target].push(index));
        }
        let mut pending: VecDeque<_> = (0..self.stations.len()).rev().collect();
        let mut is_pending = vec![true; self.stations.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let core = match self.ask(mover, index, &needed)? {
                Reply::Blocked(case) => case.formulas,
                Reply::Refuted(core) => mover.journal.cores[core].to_vec(),
                Reply::Move(_) => self.stations[index].formulas.clone(),
            };
            if extend(&mut needed[index], &mut core.into_iter()) {
                let woken = sources[index]
                    .iter()
                    .filter(|&&source| !std::mem::replace(&mut is_pending[source], true));
                pending.extend(woken);
            }
        }
        Ok(needed)
    }
}

impl Thrust {
    fn facts(&self, goal: &Goal, needed: &[Vec<NodeId>]) -> Vec<Fact> {
        self.step.facts(goal, &needed[self.target], &self.trails)
    }

    fn answer(&self, goal: &Goal, needed: &[Vec<NodeId>]) -> Answer {
        let descents =
            self.descents.iter().map(|&(to, from, accepting)| Descent { to, from, accepting });
        Answer {
            facts: self.facts(goal, needed),
            lemma: self.target,
            case: 0,
            descents: descents.collect(),
        }
    }
}
