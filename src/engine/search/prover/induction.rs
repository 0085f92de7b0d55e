//! Turns Prover's strategy in a closed component into a cyclic argument, or finds its gaps.
//!
//! An answer to one move also answers every move that provides the same formulas and the same
//! traces. Only the traces of the Rabin pairs that the win relies on count, and only the formulas
//! that some later position needs, so unrelated parts of the goal do not multiply the moves.

use std::collections::{BTreeSet, VecDeque};

use crate::automata::Leaf;
use crate::certificate::refutation::{Case, ColourId, Descent, Fact, ThreadId};
use crate::engine::goal::{Goal, ZoneId};
use crate::engine::halt::Halt;
use crate::engine::search::builder::{Move, Mover, Query, Reply};
use crate::engine::search::learned::{Answer, CoreId, Lemma, Step};
use crate::engine::search::positions::{Arena, PositionId, Region};
use crate::engine::stats::Counter;
use crate::formula::NodeId;
use crate::game::Argument;
use crate::id::Id;

/// Prover's answer to one move.
#[derive(PartialEq, Eq, Hash)]
struct DraftAnswer {
    step: Step,
    target: usize,
    trails: Vec<Fact>,
    descents: Vec<(ColourId, ColourId, bool)>,
}

/// A position of the component.
struct DraftLemma {
    formulas: Vec<NodeId>,
    threads: Vec<(ThreadId, Vec<ColourId>)>,
    painted: Vec<(ColourId, NodeId)>,
    answers: Vec<DraftAnswer>,
}

/// Moves that Prover has no answer to, by the index of their position.
pub type Escapes = Vec<(usize, Move)>;

/// An induction that holds against the moves at hand, and may have gaps against others.
pub struct DraftInduction {
    lemmas: Vec<DraftLemma>,
    starved_zone: Option<ZoneId>,
}

impl DraftInduction {
    /// Prover's strategy on these sorted positions, unless it leads out of them.
    pub fn new(
        goal: &Goal,
        arena: &Arena,
        region: &Region,
        argument: &Argument,
        positions: &[PositionId],
    ) -> Option<Self> {
        let answers_at = |position| arena.moves_of(position).map(|id| region.answer(arena, id));
        let inside = |position| positions.binary_search(&position).ok();
        if positions
            .iter()
            .flat_map(|&position| answers_at(position))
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
        let mut lemmas = Vec::new();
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
            let mut answers = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
            for (edge, passage) in answers_at(position).flatten() {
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
                answers.insert(DraftAnswer {
                    step: edge.step,
                    target,
                    trails,
                    descents: descents.into_iter().collect(),
                });
            }
            lemmas.push(DraftLemma {
                formulas: states[index].formulas.clone(),
                threads: pairs.iter().map(thread).collect(),
                painted: painted.into_iter().collect(),
                answers: answers.into_iter().collect(),
            });
        }
        let outermost = argument
            .needed(region.vertex(positions[0]))
            .first()
            .map(|&pair| arena.states.zone_of(pair));
        Some(Self { lemmas, starved_zone: outermost.filter(|&zone| goal.zones[zone].is_weak()) })
    }

    /// The weak zone whose focus never empties, if that is how Prover wins.
    pub fn starved_zone(&self) -> Option<ZoneId> {
        self.starved_zone
    }

    /// The cores of all positions if Prover answers every move, else moves that escape.
    pub fn complete(self, mover: &mut Mover) -> Result<Result<Vec<CoreId>, Escapes>, Halt> {
        let whole: Vec<_> = self.lemmas.iter().map(|lemma| lemma.formulas.clone()).collect();
        let mut escapes = Vec::new();
        for index in 0..self.lemmas.len() {
            if let Reply::Move(escape) = self.ask(mover, index, &whole)? {
                escapes.push((index, escape));
            }
        }
        if !escapes.is_empty() {
            mover.goal.tally.add(Counter::Escapes, escapes.len());
            return Ok(Err(escapes));
        }
        mover.goal.tally.count(Counter::Inductions);
        let needed = self.needed_formulas(mover)?;
        let finished = |(lemma, formulas): (&DraftLemma, &Vec<NodeId>)| Lemma {
            threads: lemma.threads.clone(),
            cases: vec![Case { formulas: formulas.clone(), painted: lemma.painted.clone() }],
            answers: lemma
                .answers
                .iter()
                .map(|answer| answer.answer(mover.goal, &needed))
                .collect(),
        };
        let induction = self.lemmas.iter().zip(&needed).map(finished).collect();
        Ok(Ok(mover.refute_by(induction)))
    }

    /// Asks a lemma for a move that Prover cannot answer, if each target needs just these formulas.
    fn ask(&self, mover: &mut Mover, index: usize, needed: &[Vec<NodeId>]) -> Result<Reply, Halt> {
        let lemma = &self.lemmas[index];
        let avoid: Vec<_> =
            lemma.answers.iter().map(|answer| answer.facts(mover.goal, needed)).collect();
        mover.ask(Query {
            formulas: &lemma.formulas,
            painted: &lemma.painted,
            switch: None,
            avoid: &avoid,
        })
    }

    /// The least sets of formulas that carry the argument. They grow from the painted ones, so that
    /// a formula that only supports itself stays out.
    fn needed_formulas(&self, mover: &mut Mover) -> Result<Vec<Vec<NodeId>>, Halt> {
        let extend = |known: &mut Vec<NodeId>, more: &mut dyn Iterator<Item = NodeId>| {
            let before = known.len();
            known.extend(more);
            known.sort_unstable();
            known.dedup();
            known.len() > before
        };
        let mut needed = vec![Vec::new(); self.lemmas.len()];
        let mut sources = vec![Vec::new(); self.lemmas.len()];
        for (index, lemma) in self.lemmas.iter().enumerate() {
            extend(&mut needed[index], &mut lemma.painted.iter().map(|&(_, node)| node));
            lemma.answers.iter().for_each(|answer| sources[answer.target].push(index));
        }
        let mut pending: VecDeque<_> = (0..self.lemmas.len()).rev().collect();
        let mut is_pending = vec![true; self.lemmas.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let core = match self.ask(mover, index, &needed)? {
                Reply::Blocked(case) => case.formulas,
                Reply::Refuted(core) => mover.journal.cores[core].to_vec(),
                Reply::Move(_) => self.lemmas[index].formulas.clone(),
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

impl DraftAnswer {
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
