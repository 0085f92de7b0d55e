//! Regular NW proofs, written on the side of the goal: a sequent is a set that cannot be satisfied.

use crate::formula::{Action, Closure, Fixpoint, Node, NodeId};
use crate::id::{Id, IdVec, id};

id! {
    /// A step of an [`NwProof`].
    NwStepId
}

/// A finite graph of rule applications on whose every infinite path there is a trace for Prover.
#[derive(Clone)]
pub struct NwProof {
    pub root: NwStepId,
    pub steps: IdVec<NwStepId, NwStep>,
}

impl NwProof {
    /// Does no branch end in an open step?
    pub fn is_whole(&self) -> bool {
        let (mut pending, mut seen) = (vec![self.root], IdVec::filled(self.steps.len(), false));
        while let Some(step) = pending.pop() {
            if self.steps[step] == NwStep::Open {
                return false;
            }
            if !std::mem::replace(&mut seen[step], true) {
                pending.extend(self.steps[step].premises());
            }
        }
        true
    }

    /// Puts off the unfolding of each μX.(φ ∨ ψ) until just before that disjunction is split. Fewer
    /// strings are then in play at a time, and they arise in the order of the splits.
    ///
    /// No formula may be split while its fixpoint is in the sequent too and is unfolded later.
    /// There is no result if nothing would change.
    pub fn postponed(&self, closure: &Closure) -> Option<Self> {
        let mut parents = IdVec::filled(closure.nodes.len(), 0_usize);
        closure.nodes.values().flat_map(|node| node.operands()).for_each(|id| parents[id] += 1);
        let mut binders = IdVec::filled(closure.nodes.len(), None);
        for (id, &node) in closure.nodes.iter() {
            if let Node::Fix { kind: Fixpoint::Mu, body, .. } = node
                && matches!(closure.nodes[body], Node::Or(..))
                && parents[body] == 1
            {
                binders[body] = Some(id);
            }
        }
        let is_postponed = |id| closure.nodes[id].operands().any(|body| binders[body].is_some());
        // The step that takes the place of each. Steps stay shared, since sequents may repeat there.
        let mut places: IdVec<NwStepId, NwStepId> = self.steps.ids().collect();
        let mut unfoldings = Vec::new();
        for (id, step) in self.steps.iter() {
            if let NwStep::Expand { principal, .. } = *step
                && let Some(principal) = binders[principal]
            {
                places[id] = NwStepId::new(self.steps.len() + unfoldings.len());
                unfoldings.push(NwStep::Expand { principal, premises: vec![id] });
            }
        }
        if unfoldings.is_empty() {
            return None;
        }
        for id in self.steps.ids() {
            let mut next = id;
            while let NwStep::Expand { principal, ref premises } = self.steps[next]
                && is_postponed(principal)
                && places[next] == next
            {
                next = premises[0];
            }
            places[id] = places[next];
        }
        let redirected = |mut step: NwStep| {
            match &mut step {
                NwStep::Axiom | NwStep::Open => {}
                NwStep::Expand { premises, .. } => {
                    premises.iter_mut().for_each(|it| *it = places[*it])
                }
                NwStep::Modal { premises, .. } => {
                    premises.iter_mut().for_each(|it| it.step = places[it.step]);
                }
            }
            step
        };
        let steps = self.steps.values().cloned().map(redirected).chain(unfoldings).collect();
        Some(Self { root: places[self.root], steps })
    }
}

/// The sequents are left out: they follow from the root of the closure by the rules.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum NwStep {
    /// The sequent holds `false`, or a literal and its negation.
    Axiom,
    /// Its proof has not been made.
    Open,
    /// Replaces a conjunction by its operands or unfolds a fixpoint (one premise), or splits a
    /// disjunction (two premises, left then right).
    Expand { principal: NodeId, premises: Vec<NwStepId> },
    /// Follows a diamond. The premises' actions together are those of its set.
    Modal { diamond: NodeId, premises: Vec<ModalPremise> },
}

impl NwStep {
    pub fn premises(&self) -> Vec<NwStepId> {
        match self {
            Self::Axiom | Self::Open => Vec::new(),
            Self::Expand { premises, .. } => premises.clone(),
            Self::Modal { premises, .. } => premises.iter().map(|premise| premise.step).collect(),
        }
    }
}

/// Holds the body of the diamond and the bodies of `boxes`, each of which has all of `actions`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ModalPremise {
    pub actions: Vec<Action>,
    pub boxes: Vec<NodeId>,
    pub step: NwStepId,
}
