//! The tree form of a proof, which is what the paper calls a BT proof.
//!
//! In memory it is a graph of a special shape: a tree with edges back to steps of the same branch.
//! The target of such an edge is a companion, and stands just above an application of the rule D.
//! The edge stands for a discharged leaf. Files and renderings spell out the tokens.

use std::collections::BTreeSet;

use super::proof::{Proof, Rule, Step, StepId};
use super::rejection::{Checked, Place, Rejection, require};
use super::{Certificate, Evidence};
use crate::id::{Id, IdVec};

/// The most steps that a proof may have in tree form.
pub(super) const MAX_STEPS: usize = 1_000_000;
/// The most formulas that its sequents may have together.
pub(super) const MAX_FORMULAS: usize = 50_000_000;

/// Why [`Certificate::unfolded`] or [`Certificate::with_control`] gives no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnfoldError {
    /// The evidence is a model or a compact refutation.
    #[error("only a BT proof has a tree form")]
    NotAProof,
    /// A tree can be exponentially larger than its graph.
    #[error("the tree form would have more than {MAX_STEPS} steps or {MAX_FORMULAS} formulas")]
    TooLarge,
}

impl Certificate {
    /// The same BT proof as a tree with discharged leaves: no step is shared between branches.
    pub fn unfolded(&self) -> Result<Self, UnfoldError> {
        let Evidence::Proof(proof) = &self.evidence else { return Err(UnfoldError::NotAProof) };
        let (steps, _) = unfold(&proof.steps, |_| 0).ok_or(UnfoldError::TooLarge)?;
        let (closure, annotations) = (proof.closure.clone(), proof.annotations.clone());
        let evidence = Evidence::Proof(Proof { closure, annotations, steps, controls: None });
        Ok(Self { question: self.question, evidence })
    }
}

impl Step {
    /// Resolve and Compress come before all other rules, and so before D.
    pub(crate) fn may_be_companion(&self) -> bool {
        !matches!(self.rule, Rule::Resolve(_) | Rule::Compress { .. })
    }
}

impl Proof {
    /// The companions, if the proof is in tree form. Each step then comes before its premises,
    /// except for the premises that are discharged leaves.
    pub(crate) fn companions(&self) -> Checked<BTreeSet<StepId>> {
        let mut companions = BTreeSet::new();
        let mut on_branch = IdVec::filled(self.steps.len(), None);
        let mut pending = vec![(StepId::new(0), true)];
        while let Some((id, enters)) = pending.pop() {
            let n = id.index();
            let known = on_branch[id].replace(enters).is_some();
            if !enters {
                continue;
            }
            require!(!known, at Place::Step(n); "it is a premise twice, which a tree does not allow");
            pending.push((id, false));
            for &premise in &self.steps[id].premises {
                if premise > id {
                    pending.push((premise, true));
                    continue;
                }
                let m = premise.index();
                require!(
                    on_branch[premise] == Some(true),
                    at Place::Step(n); "its companion, step {m}, is not on its branch"
                );
                require!(
                    self.steps[premise].may_be_companion(),
                    at Place::Step(m); "Resolve and Compress must come before D"
                );
                companions.insert(premise);
            }
        }
        let stray = on_branch.values().position(Option::is_none);
        stray.map_or(Ok(companions), |n| {
            Err(Rejection::new("it is no part of the tree").at(Place::Step(n)))
        })
    }
}

/// Copies steps depth first, and ends a branch where it repeats a step that may be a companion.
/// Gives the tree and the original of each step. `extra` is the size of what a step has beside its sequent.
pub(super) fn unfold(
    graph: &IdVec<StepId, Step>,
    extra: impl Fn(StepId) -> usize,
) -> Option<(IdVec<StepId, Step>, IdVec<StepId, StepId>)> {
    let (mut tree, mut originals) = (IdVec::<StepId, Step>::default(), IdVec::default());
    let mut copy_on_branch = IdVec::filled(graph.len(), None);
    let mut branch: Vec<StepId> = Vec::new();
    let mut formulas = 0;
    let mut next = Some(StepId::new(0));
    loop {
        if let Some(original) = next {
            let step = &graph[original];
            formulas += step.sequent.len() + extra(original);
            if tree.len() == MAX_STEPS || formulas > MAX_FORMULAS {
                return None;
            }
            let copy = tree.push(Step { premises: Vec::new(), ..step.clone() });
            originals.push(original);
            if let Some(&parent) = branch.last() {
                tree[parent].premises.push(copy);
            }
            copy_on_branch[original] = step.may_be_companion().then_some(copy);
            branch.push(copy);
        }
        let Some(&copy) = branch.last() else { return Some((tree, originals)) };
        next = graph[originals[copy]].premises.get(tree[copy].premises.len()).copied();
        if next.is_none() {
            copy_on_branch[originals[copy]] = None;
            branch.pop();
        } else if let Some(companion) = next.and_then(|premise| copy_on_branch[premise]) {
            tree[copy].premises.push(companion);
            next = None;
        }
    }
}
