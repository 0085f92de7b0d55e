//! Closes a branch on which Builder hides in an unguarded cycle.
//!
//! Nothing is left to split, yet no answer applies: Builder's picks close a cycle that a μ dominates.
//! So Prover chases one trace round it. Either that goes on for ever, or Builder leaves the cycle by an
//! operand that establishes something new, and the search goes on from there. Which trace to chase is
//! decided by a parity game on the formulas, in which Builder may only pick what gains nothing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::branch::Branch;
use super::playbook::{Playbook, StatementId, holds};
use super::{Closed, Extractor};
use crate::engine::bt::allowance::ProofFailure;
use crate::engine::bt::calculus::{is_expandable, set};
use crate::engine::bt::nw::{NwStep, NwStepId};
use crate::formula::{Node, NodeId};
use crate::game::{Game, Mark, Pair, Player, Vertex};
use crate::id::{Id, IdVec, Interner};

/// Prover's strategy from one formula.
struct Chase {
    /// The first is in the sequent.
    formulas: Interner<Vertex, NodeId>,
    /// For each premise of a formula's rule, where the trace goes on. `None` leaves the cycle.
    premises: IdVec<Vertex, Vec<Option<Vertex>>>,
}

impl Extractor<'_, '_> {
    pub(super) fn chase(&mut self, branch: &mut Branch) -> Result<Option<Closed>, ProofFailure> {
        let Some(chase) = self.plan(branch)? else { return Ok(None) };
        // Builder decides how long the chase is, so afterwards any of its formulas may be gone.
        let taken: Vec<_> = chase.formulas.iter().map(|(_, &it)| branch.expand(it)).collect();
        let Some(&(_, reason)) = taken[0].first() else { return Ok(None) };
        let carried =
            chase.carried(self.playbook, taken[0].iter().map(|statement| statement.0).collect());
        let steps: IdVec<Vertex, NwStepId> =
            taken.iter().map(|_| self.steps.push(NwStep::Open)).collect();
        let (mut size, mut uses) =
            (steps.len(), BTreeSet::from_iter(taken[0].iter().map(|statement| statement.1)));
        for (vertex, &principal) in chase.formulas.iter() {
            let mut premises = Vec::new();
            for (side, &next) in chase.premises[vertex].iter().enumerate() {
                if let Some(next) = next {
                    premises.push(steps[next]);
                    continue;
                }
                if !branch.gains(carried[vertex].iter().copied(), side) {
                    return Ok(None);
                }
                let statements =
                    Vec::from_iter(carried[vertex].iter().map(|&statement| (statement, reason)));
                let Some((mut premise, is_needed)) = self.premise(branch, &statements, side)?
                else {
                    return Ok(None);
                };
                if !is_needed {
                    return Ok(Some(premise));
                }
                premises.push(premise.step);
                size += premise.size;
                uses.append(&mut premise.uses);
            }
            self.steps[steps[vertex]] = NwStep::Expand { principal, premises };
        }
        Ok(Some(Closed { step: steps[Vertex::new(0)], size, uses }))
    }

    /// A winning strategy from some formula of the sequent, if Prover has one.
    fn plan(&mut self, branch: &Branch) -> Result<Option<Chase>, ProofFailure> {
        let nodes = &self.playbook.closure.nodes;
        let starts = branch.expandable();
        let mut formulas = Interner::<Vertex, NodeId>::default();
        starts.iter().for_each(|&formula| _ = formulas.intern(formula));
        let mut moves = IdVec::<Vertex, Vec<Option<Vertex>>>::default();
        let (mut game, mut marks) = (Game::default(), FxHashMap::default());
        while moves.len() < formulas.len() {
            let formula = formulas[Vertex::new(moves.len())];
            let is_leaf =
                !is_expandable(nodes[formula]) || branch.horizon.harmless.contains(&formula);
            let (owner, next) = match nodes[formula] {
                _ if is_leaf => (Player::Prover, Vec::new()),
                Node::Or(left, right) => {
                    (Player::Builder, quiet_operands(branch, formula, [left, right]))
                }
                node => (Player::Prover, node.operands().map(Some).collect()),
            };
            let marks = nodes[formula].priority().map(|priority| {
                let mark = |k| Mark { pair: Pair::new(k as usize), green: k == priority };
                *marks.entry(priority).or_insert_with(|| {
                    game.add_marks((0..=priority).step_by(2).map(mark).collect())
                })
            });
            let vertex = game.add_vertex(owner, marks);
            moves.push(next.into_iter().map(|next| Some(formulas.intern(next?))).collect());
            moves[vertex].iter().flatten().for_each(|&next| game.add_edge(vertex, next));
            self.allowance.step(nodes[formula].priority().unwrap_or(0) as usize)?;
        }
        let solution = game.solve(self.allowance.budget)?;
        let mut starts = (0..starts.len()).rev().map(Vertex::new);
        let Some(start) = starts.find(|&start| solution.winner(start) == Player::Prover) else {
            return Ok(None);
        };
        let mut chase = Chase { formulas: Interner::default(), premises: IdVec::default() };
        chase.formulas.intern(formulas[start]);
        while chase.premises.len() < chase.formulas.len()
            && let Some(vertex) = formulas.find(&chase.formulas[Vertex::new(chase.premises.len())])
        {
            let next =
                solution.prover_move(vertex).map_or(moves[vertex].clone(), |it| vec![Some(it)]);
            let next = next.into_iter().map(|next| Some(chase.formulas.intern(formulas[next?])));
            chase.premises.push(next.collect());
        }
        Ok(Some(chase))
    }
}

/// The operands of a disjunction that have all that it has had. If Builder has sent its colours
/// different ways, those that have been in the sequent at all.
fn quiet_operands(branch: &Branch, or: NodeId, operands: [NodeId; 2]) -> Vec<Option<NodeId>> {
    let colours = branch.horizon.painted.get(&or).into_iter().flatten().copied();
    let statements =
        colours.filter(|&statement| branch.time(statement).is_some()).chain([holds(or)]);
    let mut gains = [0, 1].map(|side| branch.gains(statements.clone(), side));
    if gains == [true; 2] {
        gains = [0, 1].map(|side| branch.gains([holds(or)], side));
    }
    operands.into_iter().zip(gains).map(|(operand, gains)| (!gains).then_some(operand)).collect()
}

impl Chase {
    /// The statements that the chased trace carries at each formula, whichever way it has come.
    fn carried(
        &self,
        playbook: &Playbook,
        at_first: Vec<StatementId>,
    ) -> IdVec<Vertex, Vec<StatementId>> {
        let mut carried = IdVec::filled(self.formulas.len(), Vec::new());
        let mut pending = vec![(Vertex::new(0), set(at_first))];
        while let Some((vertex, mut statements)) = pending.pop() {
            // It is empty only before the first visit: the formula itself is always carried.
            if !carried[vertex].is_empty() {
                statements.retain(|statement| carried[vertex].contains(statement));
                if statements == carried[vertex] {
                    continue;
                }
            }
            for (side, next) in self.premises[vertex].iter().enumerate() {
                let Some(next) = *next else { continue };
                let flows = statements
                    .iter()
                    .flat_map(|&statement| &playbook.flows[statement][side])
                    .copied();
                let arrives = |&statement: &StatementId| {
                    playbook.formula(statement) == Some(self.formulas[next])
                };
                pending.push((next, set(flows.filter(arrives))));
            }
            carried[vertex] = statements;
        }
        carried
    }
}
