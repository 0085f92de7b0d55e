//! mCRL2's language of data: sorts, expressions and declarations.
//!
//! It has tokens and priorities of its own, so it has its own reader. The parser of formulas hands
//! over to it within `val( )`, arguments and the heads of binders.

mod binding;
mod data;
mod expression;
mod reader;
mod section;

pub(super) use binding::Binding;
pub use data::Specification;
pub(crate) use data::{Constructor, Data, DataId, Datum, Expression, Rule, Sort, SortId};
pub(crate) use data::{SymbolId, VariableId};
pub(super) use reader::Reader;
