//! Sorts, data expressions and declarations, as they are written.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::id::{IdVec, Interner, id};
use crate::syntax::diagnostic::quote;
use crate::syntax::span::Span;

id! {
    /// A name, or the spelling of an operator.
    SymbolId
}
id! {
    /// An interned [`Sort`].
    SortId
}
id! {
    /// An occurrence of a [`Datum`].
    DataId
}
id! {
    /// A data [`Variable`]. Each binder has its own.
    VariableId
}

/// The sorts, functions and actions of an mCRL2 process specification. Clones share them.
///
/// ```
/// use mudecide::{Source, Specification};
///
/// let text = "sort D = struct d1 | d2; act read: D; init delta;";
/// let specification = Specification::read(&Source::new("buffer.mcrl2", text))?;
/// let source = Source::new("ready.mcf", "forall d: D. <read(d)>true");
/// let formula = source.with_specification(specification).read(None)?.into_formula()?;
/// assert_eq!(formula.to_string(), r#"<"read(d1)">true & <"read(d2)">true"#);
/// # Ok::<(), mudecide::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Specification(pub(crate) Arc<Data>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Bool,
    Pos,
    Nat,
    Int,
    Real,
    List(SortId),
    /// `Set` or `FSet`.
    Set(SortId),
    /// `Bag` or `FBag`.
    Bag(SortId),
    Named(SymbolId),
    Struct(Vec<Constructor>),
    Function(Vec<SortId>, SortId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constructor {
    pub name: SymbolId,
    /// Each with the name of its projection.
    pub fields: Vec<(Option<SymbolId>, SortId)>,
    pub recogniser: Option<SymbolId>,
}

#[derive(Clone, Debug)]
pub(crate) enum Datum {
    Bool(bool),
    Number(i128),
    Variable(VariableId),
    /// A constant, or a function or an operator with its arguments.
    Apply(SymbolId, Vec<DataId>),
    List(Vec<DataId>),
    Set(Vec<DataId>),
    /// `{ x: S | condition }`
    Comprehension(VariableId, DataId),
    Quantified {
        universal: bool,
        variables: Vec<VariableId>,
        body: DataId,
    },
    /// `body whr x = value, … end`
    Where(DataId, Vec<(VariableId, DataId)>),
    /// Something that has no value here, named in the plural.
    Unsupported(&'static str),
}

/// A whole data expression in a formula.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub root: DataId,
    pub span: Span,
    pub free: Vec<VariableId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: SymbolId,
    /// One that `whr` binds has none.
    pub sort: Option<SortId>,
    pub span: Span,
}

/// `condition -> f(patterns) = value;`
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub condition: Option<DataId>,
    pub patterns: Vec<DataId>,
    pub value: DataId,
}

/// What has been declared, and the tables of all that has been read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Data {
    pub symbols: Interner<SymbolId, String>,
    pub sorts: Interner<SortId, Sort>,
    pub nodes: IdVec<DataId, Datum>,
    pub variables: IdVec<VariableId, Variable>,
    /// Each declared sort, with its definition if it has one.
    pub definitions: FxHashMap<SymbolId, Option<SortId>>,
    /// What `cons` declares, each with the sort that it builds.
    pub constructors: Vec<(Constructor, SortId)>,
    /// The sorts that `map` declares for a name.
    pub maps: FxHashMap<SymbolId, Vec<SortId>>,
    /// Every name that is declared as a constructor, a projection, a recogniser or a mapping.
    pub functions: FxHashSet<SymbolId>,
    pub rules: FxHashMap<SymbolId, Vec<Rule>>,
    /// The sorts of the arguments in each declaration of an action.
    pub actions: FxHashMap<SymbolId, Vec<Vec<SortId>>>,
    /// A process specification has been read, so a name that is not declared is a mistake.
    pub is_complete: bool,
}

impl Data {
    pub fn symbol(&mut self, name: &str) -> SymbolId {
        self.symbols.find(name).unwrap_or_else(|| self.symbols.intern(name.to_owned()))
    }

    /// A hint with the known name that is nearest to this one, if a slip or two lie between them.
    pub fn did_you_mean<'a>(
        &self,
        name: SymbolId,
        known: impl Iterator<Item = &'a SymbolId>,
    ) -> Option<String> {
        const LONGEST: usize = 64;
        let name = self.symbols[name].to_lowercase();
        let known = known.map(|&other| &self.symbols[other]);
        let short = known.filter(|other| other.len().max(name.len()) <= LONGEST);
        let distances =
            short.map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other));
        let (distance, meant) = distances.min()?;
        (distance <= name.len().div_ceil(4).min(2))
            .then(|| format!("did you mean {}?", quote(meant)))
    }

    /// A sort as a message names it.
    pub fn sort_name(&self, sort: SortId) -> String {
        let (mut name, mut depth, mut sort) = (String::new(), 0, sort);
        loop {
            let (head, element) = match self.sorts[sort] {
                Sort::Bool => ("Bool", None),
                Sort::Pos => ("Pos", None),
                Sort::Nat => ("Nat", None),
                Sort::Int => ("Int", None),
                Sort::Real => ("Real", None),
                Sort::List(element) => ("List(", Some(element)),
                Sort::Set(element) => ("Set(", Some(element)),
                Sort::Bag(element) => ("Bag(", Some(element)),
                Sort::Named(symbol) => (self.symbols[symbol].as_str(), None),
                Sort::Struct(_) => ("struct …", None),
                Sort::Function(..) => ("… -> …", None),
            };
            name.push_str(head);
            let Some(element) = element else { return name + &")".repeat(depth) };
            (sort, depth) = (element, depth + 1);
        }
    }
}
