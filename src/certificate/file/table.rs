//! The table of formulas in a proof or a refutation.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::formula::{Action, ActionId, ActionSet, ActionSetId, AtomId, Fixpoint, Node, NodeId};
use crate::formula::{Closure, Priority, VarId};
use crate::id::IdVec;

/// An action is its number, or `null` for one that the formula does not name.
impl Serialize for Action {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unnamed => serializer.serialize_none(),
            Self::Named(id) => id.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Action {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::deserialize(deserializer)?.map_or(Self::Unnamed, Self::Named))
    }
}

/// How an [`ActionSet`] is written.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Set<L> {
    Only(L),
    Except(L),
}

impl Serialize for ActionSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let set = if self.complement { Set::Except } else { Set::Only };
        set(&self.listed).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ActionSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match Set::<Vec<ActionId>>::deserialize(deserializer)? {
            Set::Only(listed) => Self { complement: false, listed },
            Set::Except(listed) => Self { complement: true, listed },
        })
    }
}

/// How a [`Node`] is written.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
enum Entry {
    Constant(bool),
    Atom(AtomId),
    Not(AtomId),
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Diamond(ActionSetId, NodeId),
    Box(ActionSetId, NodeId),
    Mu { variable: VarId, priority: Priority, body: NodeId },
    Nu { variable: VarId, priority: Priority, body: NodeId },
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry = match *self {
            Self::True => Entry::Constant(true),
            Self::False => Entry::Constant(false),
            Self::Literal { atom, positive: true } => Entry::Atom(atom),
            Self::Literal { atom, positive: false } => Entry::Not(atom),
            Self::And(a, b) => Entry::And(a, b),
            Self::Or(a, b) => Entry::Or(a, b),
            Self::Diamond(set, a) => Entry::Diamond(set, a),
            Self::Box(set, a) => Entry::Box(set, a),
            Self::Fix { kind, variable, priority, body } => match kind {
                Fixpoint::Mu => Entry::Mu { variable, priority, body },
                Fixpoint::Nu => Entry::Nu { variable, priority, body },
            },
        };
        entry.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match Entry::deserialize(deserializer)? {
            Entry::Constant(true) => Self::True,
            Entry::Constant(false) => Self::False,
            Entry::Atom(atom) => Self::Literal { atom, positive: true },
            Entry::Not(atom) => Self::Literal { atom, positive: false },
            Entry::And(a, b) => Self::And(a, b),
            Entry::Or(a, b) => Self::Or(a, b),
            Entry::Diamond(set, a) => Self::Diamond(set, a),
            Entry::Box(set, a) => Self::Box(set, a),
            Entry::Mu { variable, priority, body } => {
                Self::Fix { kind: Fixpoint::Mu, variable, priority, body }
            }
            Entry::Nu { variable, priority, body } => {
                Self::Fix { kind: Fixpoint::Nu, variable, priority, body }
            }
        })
    }
}

/// How a [`Closure`] is written.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Closure", deny_unknown_fields)]
pub struct Table {
    #[serde(rename = "propositions")]
    atoms: IdVec<AtomId, String>,
    actions: IdVec<ActionId, String>,
    action_sets: IdVec<ActionSetId, ActionSet>,
    variables: IdVec<VarId, String>,
    #[serde(rename = "formulas")]
    nodes: IdVec<NodeId, Node>,
    root: NodeId,
    #[serde(skip)]
    is_nested: bool,
}
