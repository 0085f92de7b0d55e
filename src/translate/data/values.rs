//! The values of data expressions, some of which stand for infinitely many at once.

use crate::id::{IdVec, Interner, id};
use crate::syntax::mcrl2::{SortId, SymbolId, VariableId};

id! {
    /// An interned [`Value`].
    ValueId
}
id! {
    /// An [`Unknown`].
    UnknownId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Bool(bool),
    Number(i128),
    /// A constructor with its arguments.
    Built(SymbolId, Vec<ValueId>),
    List(Vec<ValueId>),
    /// A finite set of plain values, by increasing id.
    Set(Vec<ValueId>),
    /// A name that nothing gives a value, with its arguments. It can only stand in a label.
    Opaque(SymbolId, Vec<ValueId>),
    /// `scale * unknown + offset`, where the unknown is a positive number and `scale` is not 0.
    Linear {
        unknown: UnknownId,
        scale: i128,
        offset: i128,
    },
    /// An unknown of another sort.
    Unknown(UnknownId),
}

impl Value {
    pub fn parts(&self) -> &[ValueId] {
        match self {
            Self::Built(_, parts) | Self::Opaque(_, parts) => parts,
            Self::List(parts) | Self::Set(parts) => parts,
            _ => &[],
        }
    }

    pub fn unknown(&self) -> Option<UnknownId> {
        match *self {
            Self::Linear { unknown, .. } | Self::Unknown(unknown) => Some(unknown),
            _ => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Linear { .. })
    }
}

/// Any value of an infinite sort, but for finitely many exceptions.
///
/// A comparison with it is answered as for almost all values, and makes the others exceptions. So
/// whatever is computed with it holds for each value that is no exception in the end.
#[derive(Clone, Debug)]
pub(super) struct Unknown {
    /// The variable whose value it is, or is a part of.
    pub variable: VariableId,
    /// None for a positive number.
    pub sort: Option<SortId>,
    /// The positive numbers up to this are exceptions.
    pub bound: i128,
    /// So are these.
    pub exceptions: Vec<ValueId>,
}

/// What makes a value other than plain.
#[derive(Clone, Copy, Default)]
pub(super) struct Content {
    pub unknown: Option<UnknownId>,
    pub opaque: Option<SymbolId>,
}

#[derive(Default)]
pub(super) struct Values {
    table: Interner<ValueId, Value>,
    contents: IdVec<ValueId, Content>,
    pub unknowns: IdVec<UnknownId, Unknown>,
}

impl Values {
    pub fn add(&mut self, value: Value) -> ValueId {
        let mut content = self.content(value.parts());
        content.unknown = content.unknown.or(value.unknown());
        if let Value::Opaque(name, _) = value {
            content.opaque = Some(name);
        }
        let id = self.table.intern(value);
        if self.contents.len() < self.table.len() {
            self.contents.push(content);
        }
        id
    }

    pub fn content(&self, values: &[ValueId]) -> Content {
        values.iter().map(|&value| self.contents[value]).fold(Content::default(), |a, b| Content {
            unknown: a.unknown.or(b.unknown),
            opaque: a.opaque.or(b.opaque),
        })
    }

    /// The unknowns in some values, each once.
    pub fn unknowns_in(&self, values: &[ValueId]) -> Vec<UnknownId> {
        let (mut pending, mut seen) = (values.to_vec(), rustc_hash::FxHashSet::default());
        let mut found = Vec::new();
        while let Some(value) = pending.pop() {
            if self.contents[value].unknown.is_some() && seen.insert(value) {
                found.extend(self[value].unknown());
                pending.extend(self[value].parts());
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

impl std::ops::Index<ValueId> for Values {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.table[id]
    }
}
