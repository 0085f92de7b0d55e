//! Sets of actions whose labels may have unknowns, and which quantifiers may pass through them.

use std::collections::BTreeMap;

use super::stop::Located;
use super::values::{UnknownId, ValueId};
use crate::id::{IdVec, id};
use crate::syntax::mcrl2::SymbolId;
use crate::syntax::tree::Quantifier;

id! {
    /// A [`Set`].
    SetId
}

/// A set of actions, while its exceptions are not yet known.
#[derive(Clone)]
pub(super) enum Set {
    Constant(bool),
    /// The names of a multi-action, and for each a list of its arguments.
    Label(Vec<SymbolId>, Vec<ValueId>),
    Not(SetId),
    /// A union, or else an intersection.
    Join(bool, Vec<SetId>),
}

/// For each unknown in a set, the quantifier over it that may be moved down to the labels.
pub(super) type Movable = BTreeMap<UnknownId, Option<Quantifier>>;

#[derive(Default)]
pub(super) struct Sets(pub IdVec<SetId, Set>);

impl Sets {
    pub fn constant(&self, set: SetId) -> Option<bool> {
        if let Set::Constant(all) = self.0[set] { Some(all) } else { None }
    }
}

/// A union or an intersection that is being collected. An operand that decides it makes up for a
/// stop of another.
pub(super) struct Join {
    is_union: bool,
    parts: Result<(Vec<SetId>, Movable), Located>,
    is_decided: bool,
}

impl Join {
    pub fn new(is_union: bool) -> Self {
        Self { is_union, parts: Ok(Default::default()), is_decided: false }
    }

    /// Says whether later operands still matter.
    pub fn add(&mut self, sets: &Sets, operand: Result<(SetId, Movable), Located>) -> bool {
        let passes = Some(if self.is_union { Quantifier::Some } else { Quantifier::All });
        match (operand, &mut self.parts) {
            (Ok((set, _)), _) if sets.constant(set).is_some() => {
                self.is_decided = sets.constant(set) == Some(self.is_union);
            }
            (Ok((set, movable)), Ok((parts, all))) => {
                parts.push(set);
                for (unknown, own) in movable {
                    let both =
                        |other: &mut _| *other = own.filter(|_| own == *other && own == passes);
                    all.entry(unknown).and_modify(both).or_insert(own);
                }
            }
            (Err(stop), Ok(_)) => self.parts = Err(stop),
            (_, Err(_)) => {}
        }
        !self.is_decided
    }

    pub fn finish(self, sets: &mut Sets) -> Result<(SetId, Movable), Located> {
        if self.is_decided {
            return Ok((sets.0.push(Set::Constant(self.is_union)), Movable::new()));
        }
        let (parts, movable) = self.parts?;
        let set = match parts[..] {
            [] => sets.0.push(Set::Constant(!self.is_union)),
            [only] => only,
            _ => sets.0.push(Set::Join(self.is_union, parts)),
        };
        Ok((set, movable))
    }
}
