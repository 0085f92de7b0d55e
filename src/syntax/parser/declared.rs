//! What the parser keeps of the declarations in a text: finite variables, systems of equations, and
//! mCRL2's data.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::lexer::Token;
use crate::syntax::mcrl2::{Binding, Data, Specification};
use crate::syntax::span::Span;
use crate::syntax::tree::{BinderId, ExprId, Extremum, Forms, NameId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Value<'a> {
    Number(i64),
    Symbol(&'a str),
}

impl std::fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Symbol(symbol) => symbol.fmt(out),
        }
    }
}

/// The values of each variable, in increasing order, with their propositions.
pub(super) type Variables<'a> = FxHashMap<&'a str, Vec<(Value<'a>, NameId)>>;

/// The opening bracket of a system, or none for that of the whole text.
pub(super) type Opening = Option<Span>;

#[derive(Default)]
pub(super) struct Systems {
    /// The names of the equations that are still to come.
    pub names: FxHashMap<Opening, Vec<Token>>,
    /// The variable for the name at each place.
    pub variables: FxHashMap<Span, BinderId>,
    /// The parser's depth at the innermost open system.
    pub depth: Option<usize>,
    /// The equations of the open systems, each with its first token.
    pub read: Vec<(Token, Extremum, BinderId, ExprId)>,
    /// The first equation of each system.
    pub firsts: FxHashSet<ExprId>,
}

/// The loosest operator that the body of a quantifier takes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    None,
    And,
    Or,
    All,
}

pub(super) struct Mcf {
    pub forms: Forms,
    pub binding: Binding,
    /// The `.` of the last quantifier, and its reach, which a quantifier after it shares.
    pub last: Option<(Span, Reach)>,
}

impl Mcf {
    pub fn new(specification: Option<&Specification>) -> Box<Self> {
        let data = specification.map(|given| Data::clone(&given.0)).unwrap_or_default();
        let forms = Forms { foreign_variables: data.variables.len(), data, ..Forms::default() };
        Box::new(Self { forms, binding: Binding::default(), last: None })
    }
}
