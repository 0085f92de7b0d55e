//! The syntax tree: what a text says, in the operators of its own logic.
//!
//! The nodes lie in one table, each after its operands. So a loop over the table does the work of
//! a recursion over the tree, at any depth.

mod data;
mod operator;

pub(crate) use data::{Action, ActionForm, ActionFormId, Forms, StateForm, StateFormId};
pub(super) use operator::Prefix;
pub(crate) use operator::{Binary, Connective, Extremum, Modality, Quantifier, Unary};
pub(crate) use operator::{PastBinary, PastUnary};

use super::logic::Logic;
use super::source::Source;
use super::span::Span;
use crate::id::{Id, IdVec, Interner, id};

id! {
    /// An occurrence of a subformula. Its operands have smaller ids.
    ExprId
}
id! {
    /// The name of a proposition.
    NameId
}
id! {
    /// A fixpoint variable. Each binder has its own.
    BinderId
}
id! {
    /// A [`Definition`].
    DefinitionId
}
id! {
    /// A [`Program`].
    ProgramId
}
id! {
    /// An occurrence of an action formula.
    ActionsId
}
id! {
    /// The label of an action.
    LabelId
}

/// A formula. Names are resolved, and brackets leave no node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expr {
    Constant(bool),
    Atom(NameId),
    Variable(BinderId),
    /// A use of a `let`.
    Defined(DefinitionId),
    Not(ExprId),
    Connective(Connective, ExprId, ExprId),
    /// `<>φ` and `[]φ`, or `dia φ` and `box φ`.
    Step(Modality, ExprId),
    /// `<R>φ` and `[R]φ`.
    Modal(Modality, ProgramId, ExprId),
    Fix(Extremum, BinderId, ExprId),
    /// `mu X = value; rest`, where `rest` has the later equations of the system, and then the
    /// formula. The variable is bound in the whole system, which uses no variable from outside.
    Equation {
        kind: Extremum,
        variable: BinderId,
        value: ExprId,
        rest: ExprId,
    },
    /// `X φ` and its like. In a branching-time logic this is a path formula.
    Unary(Unary, ExprId),
    /// `φ U ψ` and its like. In a branching-time logic this is a path formula.
    Binary(Binary, ExprId, ExprId),
    /// `A φ` and `E φ`. In CTL the operand is a [`Self::Unary`] or a [`Self::Binary`].
    Quantified(Quantifier, ExprId),
    /// `Y φ` and its like.
    PastUnary(PastUnary, ExprId),
    /// `φ S ψ` and `φ T ψ`.
    PastBinary(PastBinary, ExprId, ExprId),
    /// See [`Tree::forms`].
    Data(StateFormId),
    /// A comparison, or a bounded operator with its operand. The nodes that spell out its meaning
    /// have empty spans, and may use a node more than once.
    Abbreviation {
        meaning: ExprId,
        #[allow(dead_code, reason = "only a walk over what the text says needs it")]
        operand: Option<ExprId>,
    },
}

/// A regular program.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Program {
    Step(ActionsId),
    Test(ExprId),
    Sequence(ProgramId, ProgramId),
    Choice(ProgramId, ProgramId),
    Star(ProgramId),
    Plus(ProgramId),
}

/// An action formula, which stands for a set of actions.
#[derive(Clone, Debug)]
pub(crate) enum Actions {
    Constant(bool),
    Label(LabelId),
    /// See [`Tree::forms`].
    Data(ActionFormId),
    Not(ActionsId),
    And(Vec<ActionsId>),
    Or(Vec<ActionsId>),
}

/// A formula and its text, with the brackets around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phrase {
    pub expr: ExprId,
    pub span: Span,
}

/// `let name = body;`
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    /// Where the name is introduced.
    pub span: Span,
    pub body: Phrase,
}

/// `var name: values;`
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub name: String,
    /// The propositions such as `door = ajar`, in the order of the values. In each state, exactly
    /// one of them is true.
    pub values: Vec<NameId>,
}

/// The modal logic of an LWB file.
#[derive(Clone, Copy, Debug)]
pub(crate) enum System {
    K,
    Kt,
    S4,
}

/// One formula with its definitions. It is closed, and positive in each variable.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub source: Source,
    pub logic: Logic,
    /// What `box` and `dia` mean.
    pub system: System,
    pub root: ExprId,
    pub exprs: IdVec<ExprId, Expr>,
    /// The text of each node, without the brackets around it.
    pub spans: IdVec<ExprId, Span>,
    pub programs: IdVec<ProgramId, Program>,
    pub actions: IdVec<ActionsId, Actions>,
    pub definitions: IdVec<DefinitionId, Definition>,
    pub declarations: Vec<Declaration>,
    pub atoms: Interner<NameId, String>,
    pub binders: IdVec<BinderId, String>,
    pub labels: Interner<LabelId, String>,
    /// The data of an mCRL2 formula. It is instantiated before anything else sees the tree.
    pub forms: Option<Box<Forms>>,
}

impl Tree {
    /// A tree without nodes, for a parser to fill.
    pub fn new(source: Source, logic: Logic) -> Self {
        Self {
            source,
            logic,
            system: System::K,
            root: ExprId::new(0),
            exprs: IdVec::default(),
            spans: IdVec::default(),
            programs: IdVec::default(),
            actions: IdVec::default(),
            definitions: IdVec::default(),
            declarations: Vec::new(),
            atoms: Interner::default(),
            binders: IdVec::default(),
            labels: Interner::default(),
            forms: None,
        }
    }

    pub fn push(&mut self, expr: Expr, span: Span) -> ExprId {
        self.spans.push(span);
        self.exprs.push(expr)
    }

    /// The nodes on whose values that of a node depends, but for the tests in a program.
    pub fn operands(&self, expr: ExprId) -> impl Iterator<Item = ExprId> + use<> {
        let operands = match self.exprs[expr] {
            Expr::Constant(_) | Expr::Atom(_) | Expr::Variable(_) | Expr::Data(_) => [None, None],
            Expr::Defined(definition) => [Some(self.definitions[definition].body.expr), None],
            Expr::Not(a) | Expr::Step(_, a) | Expr::Modal(_, _, a) | Expr::Fix(_, _, a) => {
                [Some(a), None]
            }
            Expr::Unary(_, a) | Expr::PastUnary(_, a) | Expr::Quantified(_, a) => [Some(a), None],
            Expr::Abbreviation { meaning, .. } => [Some(meaning), None],
            Expr::Equation { value, rest, .. } => [Some(value), Some(rest)],
            Expr::Connective(_, a, b) | Expr::Binary(_, a, b) | Expr::PastBinary(_, a, b) => {
                [Some(a), Some(b)]
            }
        };
        operands.into_iter().flatten()
    }

    /// Which nodes have a temporal operator that is not under a path quantifier.
    pub fn path_formulas(&self) -> IdVec<ExprId, bool> {
        let mut is_path: IdVec<ExprId, bool> = IdVec::default();
        for (id, expr) in self.exprs.iter() {
            is_path.push(match expr {
                Expr::Quantified(..) => false,
                Expr::Unary(..) | Expr::Binary(..) => true,
                _ => self.operands(id).any(|operand| is_path[operand]),
            });
        }
        is_path
    }
}
