//! Cyclic proofs in the system BT, stored as graphs.

use serde::{Deserialize, Serialize};

use crate::formula::{Action, Closure, NodeId, Priority};
use crate::id::{IdVec, id};

id! {
    /// A node of a [`Proof`].
    StepId
}
id! {
    /// An entry of [`Proof::annotations`].
    AnnotationId
}

/// A binary string.
pub(crate) type Bits = Vec<bool>;

/// The paper's pair (k, s): an even priority, and a string at that position.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Pair(pub Priority, #[serde(with = "super::file::bits")] pub Bits);

/// The pairs of a sequent whose strings end in 1, the oldest first.
pub(crate) type Control = Vec<Pair>;

/// A BT proof of the negation of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Proof {
    /// The closure of the formula proved, so here ν has the even priorities.
    pub closure: Closure,
    /// Tuples (s₀, s₂, …, sₘ): entry i is the string at priority 2i, up to the greatest priority
    /// of a ν. Without any ν the tuple is empty.
    pub annotations: IdVec<AnnotationId, Vec<Bits>>,
    /// The first step concludes the root of the closure with empty strings.
    pub steps: IdVec<StepId, Step>,
    /// One for each step, in the form with a control. Such a proof is a tree.
    pub controls: Option<IdVec<StepId, Control>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    /// A set, in increasing order.
    pub sequent: Vec<(NodeId, AnnotationId)>,
    pub rule: Rule,
    /// Steps may share a premise, and a premise may be an earlier step: that is a back edge.
    pub premises: Vec<StepId>,
}

/// The rules of the paper's figure. A node id is the principal formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Rule {
    /// The given positive literal and its negation are in the sequent.
    Ax1(NodeId),
    Ax2,
    Or(NodeId),
    And(NodeId),
    Mu(NodeId),
    Nu(NodeId),
    /// R□ applies per action: `actions[i]` lists the actions of the principal box for which premise
    /// i is meant, and together they list all. A premise holds the body of the box and the bodies
    /// of any diamonds whose sets contain all of its actions.
    Box {
        principal: NodeId,
        actions: Vec<Vec<Action>>,
    },
    /// Of two occurrences of this formula, the one with the smaller annotation goes.
    Resolve(NodeId),
    /// Compress at the given even priority: the prefix `string` + `bit` becomes `string`.
    Compress {
        priority: Priority,
        #[serde(with = "super::file::bits")]
        string: Bits,
        #[serde(with = "super::file::bits::single")]
        bit: bool,
    },
}

impl Rule {
    /// Does this compress a proper prefix of the pair's string? Then the pair is not preserved.
    pub fn renames(&self, Pair(k, s): &Pair) -> bool {
        matches!(self, Self::Compress { priority, string, .. }
            if priority == k && s.len() > string.len() && s.starts_with(string))
    }

    /// The principal formula, for the rules that have one.
    pub fn principal(&self) -> Option<NodeId> {
        match *self {
            Self::Ax1(id) | Self::Or(id) | Self::And(id) | Self::Mu(id) | Self::Nu(id) => Some(id),
            Self::Resolve(id) | Self::Box { principal: id, .. } => Some(id),
            Self::Ax2 | Self::Compress { .. } => None,
        }
    }
}
