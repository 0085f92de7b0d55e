//! Regular NW proofs, written on the side of the goal: a sequent is a set that cannot be satisfied.

use crate::formula::{Action, NodeId};
use crate::id::{IdVec, id};

id! {
    /// A step of an [`NwProof`].
    NwStepId
}

/// A finite graph of rule applications on whose every infinite path there is a trace for Prover.
pub struct NwProof {
    pub root: NwStepId,
    pub steps: IdVec<NwStepId, NwStep>,
}

/// The sequents are left out: they follow from the root of the closure by the rules.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum NwStep {
    /// The sequent holds `false`, or a literal and its negation.
    Axiom,
    /// Replaces a conjunction by its operands or unfolds a fixpoint (one premise), or splits a
    /// disjunction (two premises, left then right).
    Expand { principal: NodeId, premises: Vec<NwStepId> },
    /// Follows a diamond. The premises' actions together are those of its set.
    Modal { diamond: NodeId, premises: Vec<ModalPremise> },
}

impl NwStep {
    pub fn premises(&self) -> Vec<NwStepId> {
        match self {
            Self::Axiom => Vec::new(),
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
