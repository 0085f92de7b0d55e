//! Turns a compact refutation into a BT proof.
//!
//! Every move of Builder from a refuted set meets one of Prover's answers: one from an earlier step of
//! the refutation, or of the set's own lemma. So the set is split until an axiom or such an answer
//! applies, and R□ leads to the next refuted set. That gives an NW proof, which is then annotated.
//! If Builder hides in an unguarded cycle, Prover chases him round it. In the rare case that he escapes
//! all answers by picking differently in different rounds, the rules engine proves the set.

mod branch;
mod chase;
mod guide;
mod parts;
mod scope;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calculus::{complements, is_box_with, set};
use super::sweep::sweep_order;
use super::tableau::{Filter, Tableau};
use crate::certificate::proof::StepId;
use crate::certificate::{Proof, Refutation};
use crate::engine::ProofFailure;
use crate::engine::annotate::annotate;
use crate::engine::nw::{ModalPremise, NwProof, NwStep};
use crate::formula::{Action, Node, NodeId};
use crate::id::{Id, IdVec};
use crate::limits::{Budget, deeper};
use branch::{Branch, Time};
use guide::{CaseId, ClaimId, Guide, ReplyId, holds};
use scope::{Scope, is_absurd};

/// Splits that turn out to be needless are dropped, so the search does more than the proof shows. It
/// gives up after looking at this many formulas for each step allowed.
const WORK_PER_STEP: usize = 300;
/// What a position of the rules engine counts for, beside its formulas. Most do not end up in the proof.
const WORK_PER_POSITION: usize = 60;

/// The BT proof of the negation of the goal. `is_unsat` decides sets of formulas of the refutation's
/// closure; it is asked only if the goal is unguarded.
pub(crate) fn prove(
    refutation: &Refutation,
    max_steps: usize,
    budget: &Budget,
    is_unsat: Filter,
) -> Result<Proof, ProofFailure> {
    let (closure, guide) = (&refutation.closure, &Guide::new(refutation, budget)?);
    let mut extractor = Extractor {
        guide,
        complements: &complements(closure),
        order: &sweep_order(closure),
        budget,
        steps_left: max_steps,
        work_left: max_steps.saturating_mul(WORK_PER_STEP),
        activity: IdVec::filled(closure.nodes.len(), 0),
        splits: 0,
        steps: IdVec::default(),
        shared: FxHashMap::default(),
        goals: FxHashMap::default(),
        unproved: FxHashMap::default(),
    };
    let root = extractor.step_for(Goal::Set(vec![closure.root], ReplyId::new(guide.replies.len())));
    let (mut pending, mut seen) = (vec![root], FxHashSet::default());
    while let Some(step) = pending.pop() {
        if seen.insert(step) {
            if let Some(goal) = extractor.unproved.remove(&step) {
                let proved = extractor.prove(&goal, is_unsat)?;
                extractor.steps[step] = extractor.steps[proved].clone();
            }
            pending.extend(extractor.steps[step].premises());
        }
    }
    annotate(closure, &NwProof { root, steps: extractor.steps }, max_steps, budget)
}

/// Where a premise of R□ leads.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Goal {
    /// Formulas that the replies before the given one refute.
    Set(Vec<NodeId>, ReplyId),
    Case(CaseId),
}

/// A proof of a branch.
struct Closed {
    step: StepId,
    /// Its steps within the state, as a tree.
    size: usize,
    /// The claims of the branch on which it rests.
    uses: BTreeSet<Time>,
}

struct Extractor<'a> {
    guide: &'a Guide<'a>,
    complements: &'a FxHashMap<NodeId, NodeId>,
    order: &'a IdVec<NodeId, usize>,
    budget: &'a Budget,
    steps_left: usize,
    work_left: usize,
    /// For each disjunction, the value of `splits` when splitting it was last of use.
    activity: IdVec<NodeId, u64>,
    splits: u64,
    steps: IdVec<StepId, NwStep>,
    shared: FxHashMap<NwStep, StepId>,
    /// Each goal has a step, which is filled in only if the proof turns out to lead there.
    goals: FxHashMap<Goal, StepId>,
    unproved: FxHashMap<StepId, Goal>,
}

impl Extractor<'_> {
    fn step_for(&mut self, goal: Goal) -> StepId {
        *self.goals.entry(goal).or_insert_with_key(|goal| {
            let step = self.steps.push(NwStep::Axiom);
            self.unproved.insert(step, goal.clone());
            step
        })
    }

    fn add(&mut self, step: NwStep) -> StepId {
        *self.shared.entry(step).or_insert_with_key(|step| self.steps.push(step.clone()))
    }

    fn work(&mut self, amount: usize) -> Result<(), ProofFailure> {
        self.work_left = self.work_left.checked_sub(amount).ok_or(ProofFailure::TooLarge)?;
        Ok(())
    }

    fn prove(&mut self, goal: &Goal, is_unsat: Filter) -> Result<StepId, ProofFailure> {
        let guide = self.guide;
        let (formulas, assumptions, before, own) = match *goal {
            Goal::Set(ref formulas, before) => {
                (formulas, formulas.iter().copied().map(holds).collect(), before, 0..0)
            }
            Goal::Case(id) => {
                let case = &guide.cases[id];
                (&case.case.formulas, guide.assumptions(case.case), case.before, case.own.clone())
            }
        };
        let scope = Scope::new(guide, &assumptions, before, own, self.complements, self.order);
        let mut branch = Branch::new(guide, &scope, self.complements, self.order);
        assumptions.iter().for_each(|&claim| branch.establish(claim, 0));
        if let Some(closed) = self.close(&mut branch, 0)? {
            self.steps_left -= closed.size;
            return Ok(closed.step);
        }
        self.prove_by_rules(formulas, is_unsat)
    }

    /// Lets the rules engine prove a minimal unsatisfiable part of the formulas.
    fn prove_by_rules(
        &mut self,
        formulas: &[NodeId],
        is_unsat: Filter,
    ) -> Result<StepId, ProofFailure> {
        let mut core = formulas.to_vec();
        for formula in formulas {
            let rest: Vec<_> = core.iter().copied().filter(|other| other != formula).collect();
            if !rest.is_empty() && is_unsat(&rest)? {
                core = rest;
            }
        }
        let (closure, budget) = (self.guide.closure, self.budget);
        let tableau = Tableau::solve(closure, &core, is_unsat, budget, |size| {
            self.work(WORK_PER_POSITION + size)
        })?;
        Ok(tableau.append_proof(closure, &mut self.steps))
    }

    /// Proves a branch, which was open before the time `since`. Fails if some extension of it has
    /// nothing left to expand.
    fn close(&mut self, branch: &mut Branch, since: Time) -> Result<Option<Closed>, ProofFailure> {
        self.budget.check()?;
        self.work(branch.choices())?;
        let closed = match self.axiom(branch, since).or_else(|| self.reply(branch)) {
            None => match branch.principal(&self.activity) {
                Some(principal) => deeper(|| self.expand(branch, principal))?,
                None => deeper(|| self.chase(branch))?,
            },
            closed => closed,
        };
        if closed.as_ref().is_some_and(|closed| closed.size > self.steps_left) {
            return Err(ProofFailure::TooLarge);
        }
        Ok(closed)
    }

    /// Proves the premises for a principal formula. If one proof does not use what the rule has
    /// brought, it is a proof of the conclusion, and the rule is left out: this is backjumping.
    fn expand(
        &mut self,
        branch: &mut Branch,
        principal: NodeId,
    ) -> Result<Option<Closed>, ProofFailure> {
        let sides: &[usize] = match self.guide.closure.nodes[principal] {
            Node::Or(left, _) if branch.is_doomed(left) => &[1, 0],
            Node::Or(..) => &[0, 1],
            _ => &[0],
        };
        let claims = branch.expand(principal);
        let mut premises = vec![StepId::new(0); sides.len()];
        let (mut size, mut uses) = (1, BTreeSet::new());
        for &side in sides {
            let Some((mut premise, is_needed)) = self.premise(branch, &claims, side)? else {
                return Ok(None);
            };
            if !is_needed {
                return Ok(Some(premise));
            }
            self.splits += 1;
            self.activity[principal] = self.splits;
            premises[side] = premise.step;
            size += premise.size;
            uses.append(&mut premise.uses);
        }
        Ok(Some(Closed { step: self.add(NwStep::Expand { principal, premises }), size, uses }))
    }

    /// Proves the branch with what some claims give on one side, and says whether it needed that.
    fn premise(
        &mut self,
        branch: &mut Branch,
        claims: &[(ClaimId, Time)],
        side: usize,
    ) -> Result<Option<(Closed, bool)>, ProofFailure> {
        let start = branch.now();
        for &(claim, time) in claims {
            self.guide.flows[claim][side].iter().for_each(|&next| branch.establish(next, time));
        }
        let Some(mut premise) = self.close(branch, start)? else { return Ok(None) };
        let brought = premise.uses.split_off(&start);
        premise.uses.extend(brought.iter().map(|&time| branch.record(time).1));
        branch.undo(start);
        Ok(Some((premise, !brought.is_empty())))
    }

    /// Closes a branch by a formula that has come since the given time, with no premise.
    fn axiom(&mut self, branch: &Branch, since: Time) -> Option<Closed> {
        (since..branch.now()).find_map(|time| {
            let formula = branch.record(time).0?;
            let other = if is_absurd(self.guide, formula) {
                time
            } else {
                branch.time(holds(*self.complements.get(&formula)?))?
            };
            let step = match self.guide.closure.nodes[formula] {
                Node::Diamond(..) => NwStep::Modal { diamond: formula, premises: Vec::new() },
                _ => NwStep::Axiom,
            };
            Some(Closed { step: self.add(step), size: 1, uses: [time, other].into() })
        })
    }

    /// Closes a branch by R□, if for some diamond every action has a reply.
    fn reply(&mut self, branch: &Branch) -> Option<Closed> {
        let guide = self.guide;
        branch.ready.iter().find_map(|&candidate| {
            let named = guide.replies[branch.scope.candidates[candidate].0].diamond;
            let mut diamonds = named.map_or_else(|| branch.diamonds.clone(), |named| vec![named]);
            // The body of a diamond that is not named is a burden, unless it is `true`.
            diamonds
                .sort_by_key(|&diamond| guide.closure.nodes[body(guide, diamond)] != Node::True);
            diamonds.into_iter().find_map(|diamond| self.follow(branch, diamond))
        })
    }

    fn follow(&mut self, branch: &Branch, diamond: NodeId) -> Option<Closed> {
        let guide = self.guide;
        let Node::Diamond(actions, _) = guide.closure.nodes[diamond] else { return None };
        let mut left = guide.closure.members(actions);
        let mut uses = BTreeSet::from([branch.time(holds(diamond))?]);
        let mut premises = Vec::new();
        for &(id, claims) in branch.ready.iter().map(|&index| &branch.scope.candidates[index]) {
            if left.is_empty() || guide.replies[id].diamond.is_some_and(|named| named != diamond) {
                continue;
            }
            // A claim about the next state rests on the claim about the box that gave it.
            let sources = claims.iter().filter_map(|&claim| branch.time(claim)).map(|time| {
                let (formula, reason) = branch.record(time);
                if formula.is_some() { time } else { reason }
            });
            let formulas = sources.clone().filter_map(|time| branch.record(time).0);
            let boxes = set(formulas.filter(|&formula| formula != diamond));
            let fits = |action: &mut Action| {
                boxes.iter().all(|&formula| is_box_with(guide.closure, formula, *action))
            };
            let actions: Vec<_> = left.extract_if(.., fits).collect();
            if !actions.is_empty() {
                uses.extend(sources);
                premises.push((id, actions, boxes));
            }
        }
        if !left.is_empty() {
            return None;
        }
        let premise = |(id, actions, boxes): (_, _, Vec<_>)| {
            let bodies = boxes.iter().chain([&diamond]).map(|&formula| body(guide, formula));
            ModalPremise { step: self.continuation(id, set(bodies)), actions, boxes }
        };
        let premises = premises.into_iter().map(premise).collect();
        Some(Closed { step: self.add(NwStep::Modal { diamond, premises }), size: 1, uses })
    }

    /// The proof of the premise of R□ to which a reply leads.
    fn continuation(&mut self, reply: ReplyId, bodies: Vec<NodeId>) -> StepId {
        let guide = self.guide;
        let Some(case) = guide.replies[reply].case else {
            return self.step_for(Goal::Set(bodies, reply));
        };
        let principals = parts::exposing(guide.closure, &bodies, &guide.cases[case].case.formulas);
        let last = self.step_for(Goal::Case(case));
        principals.into_iter().rev().fold(last, |premise, principal| {
            self.add(NwStep::Expand { principal, premises: vec![premise] })
        })
    }
}

/// The operand of a modal formula.
fn body(guide: &Guide, modal: NodeId) -> NodeId {
    guide.closure.nodes[modal].operands().next().unwrap_or(modal)
}
