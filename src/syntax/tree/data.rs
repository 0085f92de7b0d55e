//! The parts of an mCRL2 formula that speak of data. Instantiation replaces them all.

use super::{ActionsId, BinderId, ExprId, Extremum, Quantifier};
use crate::id::{IdVec, id};
use crate::syntax::mcrl2::{Data, Expression, SymbolId, VariableId};
use crate::syntax::span::Span;

id! {
    /// A [`StateForm`].
    StateFormId
}
id! {
    /// An [`ActionForm`].
    ActionFormId
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Forms {
    pub data: Data,
    /// How many of the variables are those of a specification, which is another text.
    pub foreign_variables: usize,
    pub states: IdVec<StateFormId, StateForm>,
    pub actions: IdVec<ActionFormId, ActionForm>,
}

#[derive(Clone, Debug)]
pub(crate) enum StateForm {
    Val(Expression),
    Quantified(Quantifier, Vec<VariableId>, ExprId),
    /// `mu X(n: Nat = 0). body`
    Fix {
        kind: Extremum,
        binder: BinderId,
        parameters: Vec<(VariableId, Expression)>,
        body: ExprId,
    },
    /// `X(n + 1)`
    Call(BinderId, Vec<Expression>),
}

#[derive(Clone, Debug)]
pub(crate) enum ActionForm {
    Val(Expression),
    Quantified(Quantifier, Vec<VariableId>, ActionsId),
    /// A multi-action, without its `tau`s.
    Label(Vec<Action>),
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub name: SymbolId,
    /// That of the name.
    pub span: Span,
    pub arguments: Vec<Expression>,
}
