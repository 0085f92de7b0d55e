//! Turns a compact refutation into an NW proof.
//!
//! Every move of Builder from a refuted set meets one of Prover's answers: one from an earlier step of
//! the refutation, or of the set's own lemma. So the set is split until an axiom or such an answer
//! applies, and R□ leads to the next refuted set.
//! If Builder hides in an unguarded cycle, Prover chases him round it. In the rare case that he escapes
//! all answers by picking differently in different rounds, the rules engine proves the set.

mod branch;
mod chase;
mod horizon;
mod parts;
mod playbook;

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::Refutation;
use crate::engine::bt::allowance::{Allowance, ProofFailure};
use crate::engine::bt::calculus::{complements, is_box_with, set};
use crate::engine::bt::nw::{ModalPremise, NwProof, NwStep, NwStepId};
use crate::engine::bt::sweep::sweep_order;
use crate::engine::rules::{Oracle, Tableau};
use crate::formula::{Action, Node, NodeId};
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit, deeper};
use branch::{Branch, Moment};
use horizon::{Horizon, is_absurd};
use playbook::{AnswerId, CaseId, Playbook, StatementId, holds};

/// Which disjunction is split first, of those with equally many operands that close the branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// That whose split was last of use.
    Activity,
    /// The first in the text. A fixed order lets annotated sequents repeat sooner.
    Forwards,
    /// The last in the text.
    Backwards,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::Activity, Self::Forwards, Self::Backwards];
}

/// A refutation, made ready to be followed.
pub struct Extraction<'a> {
    playbook: Playbook<'a>,
    complements: IdVec<NodeId, Option<NodeId>>,
    sweep: IdVec<NodeId, usize>,
}

impl<'a> Extraction<'a> {
    pub fn new(refutation: &'a Refutation, budget: &Budget) -> Result<Self, Limit> {
        let (closure, playbook) = (&refutation.closure, Playbook::new(refutation, budget)?);
        Ok(Self { playbook, complements: complements(closure), sweep: sweep_order(closure) })
    }

    /// An NW proof of the negation of the goal, in which all but so many obligations are left open.
    /// `is_unsat` decides sets of formulas; it is asked only if the goal is unguarded.
    pub fn prove(
        &self,
        order: Order,
        obligations: usize,
        allowance: &mut Allowance,
        is_unsat: Oracle,
    ) -> Result<NwProof, ProofFailure> {
        let Self { playbook, complements, sweep } = self;
        let mut extractor = Extractor {
            playbook,
            complements,
            sweep,
            order,
            allowance,
            size: 0,
            activity: IdVec::filled(sweep.len(), 0),
            splits: 0,
            steps: IdVec::default(),
            shared: FxHashMap::default(),
            obligations: FxHashMap::default(),
            unproved: FxHashMap::default(),
        };
        let everything = AnswerId::new(playbook.answers.len());
        let root = extractor.step_for(Obligation::Set(vec![playbook.closure.root], everything));
        // Breadth first, so that a sample does not run down one branch.
        let (mut pending, mut seen) = (VecDeque::from([root]), FxHashSet::default());
        let mut left = obligations;
        while let Some(step) = pending.pop_front().filter(|_| left > 0) {
            if seen.insert(step) {
                if let Some(obligation) = extractor.unproved.remove(&step) {
                    let proved = extractor.prove(&obligation, is_unsat)?;
                    extractor.steps[step] = extractor.steps[proved].clone();
                    left -= 1;
                }
                pending.extend(extractor.steps[step].premises());
            }
        }
        Ok(NwProof { root, steps: extractor.steps })
    }
}

/// Where a premise of R□ leads.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Obligation {
    /// Formulas that the answers before the given one refute.
    Set(Vec<NodeId>, AnswerId),
    Case(CaseId),
}

/// A proof of a branch.
struct Closed {
    step: NwStepId,
    /// Its steps within the state, as a tree.
    size: usize,
    /// The statements of the branch on which it rests.
    uses: BTreeSet<Moment>,
}

struct Extractor<'a, 'b> {
    playbook: &'a Playbook<'a>,
    complements: &'a IdVec<NodeId, Option<NodeId>>,
    sweep: &'a IdVec<NodeId, usize>,
    order: Order,
    allowance: &'a mut Allowance<'b>,
    /// The sizes of the obligations that have been proved, together.
    size: usize,
    /// For each disjunction, the value of `splits` when splitting it was last of use.
    activity: IdVec<NodeId, u64>,
    splits: u64,
    steps: IdVec<NwStepId, NwStep>,
    shared: FxHashMap<NwStep, NwStepId>,
    /// Each obligation has a step, which is filled in only if the proof turns out to lead there.
    obligations: FxHashMap<Obligation, NwStepId>,
    unproved: FxHashMap<NwStepId, Obligation>,
}

impl Extractor<'_, '_> {
    fn step_for(&mut self, obligation: Obligation) -> NwStepId {
        *self.obligations.entry(obligation).or_insert_with_key(|obligation| {
            let step = self.steps.push(NwStep::Open);
            self.unproved.insert(step, obligation.clone());
            step
        })
    }

    fn add(&mut self, step: NwStep) -> NwStepId {
        *self.shared.entry(step).or_insert_with_key(|step| self.steps.push(step.clone()))
    }

    fn prove(
        &mut self,
        obligation: &Obligation,
        is_unsat: Oracle,
    ) -> Result<NwStepId, ProofFailure> {
        let playbook = self.playbook;
        let (formulas, assumptions, before, own) = match *obligation {
            Obligation::Set(ref formulas, before) => {
                (formulas, formulas.iter().copied().map(holds).collect(), before, 0..0)
            }
            Obligation::Case(id) => {
                let case = &playbook.cases[id];
                (
                    &case.case.formulas,
                    playbook.assumptions(case.case),
                    case.before,
                    case.own.clone(),
                )
            }
        };
        let horizon =
            Horizon::new(playbook, &assumptions, before, own, self.complements, self.sweep);
        self.allowance.spend(horizon.size as u64 * self.allowance.tuning.proof_step_work)?;
        let mut branch = Branch::new(playbook, &horizon, self.complements, self.sweep);
        assumptions.iter().for_each(|&statement| branch.establish(statement, 0));
        if let Some(closed) = self.close(&mut branch, 0)? {
            self.size += closed.size;
            return Ok(closed.step);
        }
        self.prove_by_rules(formulas, is_unsat)
    }

    /// Lets the rules engine prove a minimal unsatisfiable part of the formulas.
    fn prove_by_rules(
        &mut self,
        formulas: &[NodeId],
        is_unsat: Oracle,
    ) -> Result<NwStepId, ProofFailure> {
        let mut core = formulas.to_vec();
        for formula in formulas {
            let rest: Vec<_> = core.iter().copied().filter(|other| other != formula).collect();
            if !rest.is_empty() && is_unsat(&rest)? {
                core = rest;
            }
        }
        let closure = self.playbook.closure;
        let tableau = Tableau::solve(closure, &core, is_unsat, self.allowance)?;
        Ok(tableau.append_proof(closure, &mut self.steps)?)
    }

    /// Proves a branch, which was open before the time `since`. Fails if some extension of it has
    /// nothing left to expand.
    fn close(
        &mut self,
        branch: &mut Branch,
        since: Moment,
    ) -> Result<Option<Closed>, ProofFailure> {
        self.allowance.position(branch.choices())?;
        let closed = match self.axiom(branch, since).or_else(|| self.answer(branch)) {
            None => match branch.principal(|formula| self.rank(formula)) {
                Some(principal) => deeper(|| self.expand(branch, principal))?,
                None => deeper(|| self.chase(branch))?,
            },
            closed => closed,
        };
        self.allowance.reach(self.size + closed.as_ref().map_or(0, |closed| closed.size))?;
        Ok(closed)
    }

    fn rank(&self, disjunction: NodeId) -> u64 {
        match self.order {
            Order::Activity => self.activity[disjunction],
            Order::Forwards => !(disjunction.index() as u64),
            Order::Backwards => disjunction.index() as u64,
        }
    }

    /// Proves the premises for a principal formula. If one proof does not use what the rule has
    /// brought, it is a proof of the conclusion, and the rule is left out: this is backjumping.
    fn expand(
        &mut self,
        branch: &mut Branch,
        principal: NodeId,
    ) -> Result<Option<Closed>, ProofFailure> {
        let sides: &[usize] = match self.playbook.closure.nodes[principal] {
            Node::Or(left, _) if branch.is_doomed(left) => &[1, 0],
            Node::Or(..) => &[0, 1],
            _ => &[0],
        };
        let statements = branch.expand(principal);
        let mut premises = vec![NwStepId::new(0); sides.len()];
        let (mut size, mut uses) = (1, BTreeSet::new());
        for &side in sides {
            let Some((mut premise, is_needed)) = self.premise(branch, &statements, side)? else {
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

    /// Proves the branch with what some statements give on one side, and says whether it needed that.
    fn premise(
        &mut self,
        branch: &mut Branch,
        statements: &[(StatementId, Moment)],
        side: usize,
    ) -> Result<Option<(Closed, bool)>, ProofFailure> {
        let start = branch.now();
        for &(statement, time) in statements {
            self.playbook.flows[statement][side]
                .iter()
                .for_each(|&next| branch.establish(next, time));
        }
        let Some(mut premise) = self.close(branch, start)? else { return Ok(None) };
        let brought = premise.uses.split_off(&start);
        premise.uses.extend(brought.iter().map(|&time| branch.record(time).1));
        branch.undo(start);
        Ok(Some((premise, !brought.is_empty())))
    }

    /// Closes a branch by a formula that has come since the given time, with no premise.
    fn axiom(&mut self, branch: &Branch, since: Moment) -> Option<Closed> {
        (since..branch.now()).find_map(|time| {
            let formula = branch.record(time).0?;
            let other = if is_absurd(self.playbook, formula) {
                time
            } else {
                branch.time(holds(self.complements[formula]?))?
            };
            let step = match self.playbook.closure.nodes[formula] {
                Node::Diamond(..) => NwStep::Modal { diamond: formula, premises: Vec::new() },
                _ => NwStep::Axiom,
            };
            Some(Closed { step: self.add(step), size: 1, uses: [time, other].into() })
        })
    }

    /// Closes a branch by R□, if for some diamond every action has an answer.
    fn answer(&mut self, branch: &Branch) -> Option<Closed> {
        let playbook = self.playbook;
        branch.ready.iter().find_map(|&candidate| {
            let named = playbook.answers[branch.horizon.candidates[candidate].0].diamond;
            let mut diamonds = named.map_or_else(|| branch.diamonds.clone(), |named| vec![named]);
            // The body of a diamond that is not named is a burden, unless it is `true`.
            diamonds.sort_by_key(|&diamond| {
                playbook.closure.nodes[body(playbook, diamond)] != Node::True
            });
            diamonds.into_iter().find_map(|diamond| self.follow(branch, diamond))
        })
    }

    fn follow(&mut self, branch: &Branch, diamond: NodeId) -> Option<Closed> {
        let playbook = self.playbook;
        let Node::Diamond(actions, _) = playbook.closure.nodes[diamond] else { return None };
        let mut left = playbook.closure.members(actions);
        let mut uses = BTreeSet::from([branch.time(holds(diamond))?]);
        let mut premises = Vec::new();
        for &(id, statements) in branch.ready.iter().map(|&index| &branch.horizon.candidates[index])
        {
            if left.is_empty() || playbook.answers[id].diamond.is_some_and(|named| named != diamond)
            {
                continue;
            }
            // A statement about the next state rests on the statement about the box that gave it.
            let sources =
                statements.iter().filter_map(|&statement| branch.time(statement)).map(|time| {
                    let (formula, reason) = branch.record(time);
                    if formula.is_some() { time } else { reason }
                });
            let formulas = sources.clone().filter_map(|time| branch.record(time).0);
            let boxes = set(formulas.filter(|&formula| formula != diamond));
            let fits = |action: &mut Action| {
                boxes.iter().all(|&formula| is_box_with(playbook.closure, formula, *action))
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
            let bodies = boxes.iter().chain([&diamond]).map(|&formula| body(playbook, formula));
            ModalPremise { step: self.continuation(id, set(bodies)), actions, boxes }
        };
        let premises = premises.into_iter().map(premise).collect();
        Some(Closed { step: self.add(NwStep::Modal { diamond, premises }), size: 1, uses })
    }

    /// The proof of the premise of R□ to which an answer leads.
    fn continuation(&mut self, answer: AnswerId, bodies: Vec<NodeId>) -> NwStepId {
        let playbook = self.playbook;
        let Some(case) = playbook.answers[answer].case else {
            return self.step_for(Obligation::Set(bodies, answer));
        };
        let principals =
            parts::exposing(playbook.closure, &bodies, &playbook.cases[case].case.formulas);
        let last = self.step_for(Obligation::Case(case));
        principals.into_iter().rev().fold(last, |premise, principal| {
            self.add(NwStep::Expand { principal, premises: vec![premise] })
        })
    }
}

/// The operand of a modal formula.
fn body(playbook: &Playbook, modal: NodeId) -> NodeId {
    playbook.closure.nodes[modal].operands().next().unwrap_or(modal)
}
