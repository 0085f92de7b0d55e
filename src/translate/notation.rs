//! The notation in which the tables are written, such as `t.mu(|x| b | (a & x.next()))`.

use std::cell::{RefCell, RefMut};
use std::ops::{BitAnd, BitOr, Not};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::formula::{ActionSet, AtomId, Fixpoint, Formula, Frame, Memory, Origin};
use crate::formula::{Term, TermId, Terms, VarId};
use crate::id::{Id, IdVec};
use crate::syntax::tree::{Binary, BinderId, ExprId, NameId, PastBinary, PastUnary};
use crate::syntax::tree::{Quantifier, Tree, Unary};

/// A tree, and the terms of the nodes that have been translated.
///
/// Propositions, labels and binders have the same numbers in the terms as in the tree.
pub(super) struct Translation<'a> {
    pub tree: &'a Arc<Tree>,
    terms: RefCell<Terms>,
    nodes: RefCell<IdVec<ExprId, Option<TermId>>>,
    rows: RefCell<FxHashMap<Row, TermId>>,
}

/// A temporal operator, under its path quantifier if it has one, with its operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Row {
    Unary(Option<Quantifier>, Unary, TermId),
    Binary(Option<Quantifier>, Binary, TermId, TermId),
    PastUnary(PastUnary, TermId),
    PastBinary(PastBinary, TermId, TermId),
}

/// A term, to which `!`, `&` and `|` apply.
#[derive(Clone, Copy)]
pub(super) struct Phi<'t> {
    pub id: TermId,
    terms: &'t RefCell<Terms>,
}

impl<'a> Translation<'a> {
    pub fn new(tree: &'a Arc<Tree>) -> Self {
        let mut terms = Terms::default();
        for (_, name) in tree.atoms.iter() {
            terms.atoms.intern(name.clone());
        }
        terms.add_actions(tree.labels.iter().map(|(_, label)| label.as_str()));
        terms.variables = tree.binders.values().cloned().collect();
        let nodes = IdVec::filled(tree.exprs.len(), None).into();
        Self { tree, terms: terms.into(), nodes, rows: RefCell::default() }
    }

    pub fn record(&self, expr: ExprId, term: Option<Phi>) {
        self.nodes.borrow_mut()[expr] = term.map(|term| term.id);
    }

    pub fn finish(self, frame: Frame) -> Formula {
        let root = self.state(self.tree.root).id;
        for declaration in &self.tree.declarations {
            let values = declaration.values.iter().map(|&value| self.atom(value).id).collect();
            self.terms().constraints.variables.insert(declaration.name.clone(), values);
        }
        if frame == Frame::Finite {
            self.more();
        }
        let (mut terms, nodes) = (self.terms.into_inner(), self.nodes.into_inner());
        terms.origins.push(Origin { tree: self.tree.clone(), nodes: Arc::new(nodes) });
        Formula { terms, root, frame }
    }

    /// The store itself. No [`Phi`] can be built while this is held.
    pub fn terms(&self) -> RefMut<'_, Terms> {
        self.terms.borrow_mut()
    }

    pub fn phi(&self, id: TermId) -> Phi<'_> {
        Phi { id, terms: &self.terms }
    }

    pub fn add(&self, term: Term) -> Phi<'_> {
        self.phi(self.terms().add(term))
    }

    /// The term of an earlier node, unless that is a path formula.
    pub fn of(&self, expr: ExprId) -> Option<Phi<'_>> {
        self.nodes.borrow()[expr].map(|id| self.phi(id))
    }

    /// The term of an earlier node that the grammar makes a state formula.
    pub fn state(&self, expr: ExprId) -> Phi<'_> {
        self.of(expr).expect("the parser admits no path formula here")
    }

    pub fn constant(&self, value: bool) -> Phi<'_> {
        self.add(if value { Term::True } else { Term::False })
    }

    pub fn atom(&self, name: NameId) -> Phi<'_> {
        self.add(Term::Atom(AtomId::new(name.index())))
    }

    /// The hidden atom that is true until the last position of a finite word.
    pub fn more(&self) -> Phi<'_> {
        let known = self.terms().constraints.more;
        let more = known.map_or_else(|| self.hidden("more"), |more| self.phi(more));
        self.terms().constraints.more = Some(more.id);
        more
    }

    /// A formula over a new hidden atom, which recalls the value of `node` at the position before.
    /// `terms` gives that formula, and the term of `node`.
    pub fn recall<'t>(
        &'t self,
        node: ExprId,
        initially: bool,
        terms: impl FnOnce(Phi<'t>) -> (Phi<'t>, Phi<'t>),
    ) -> Phi<'t> {
        let number = self.terms().constraints.memories.len() + 1;
        let atom = self.hidden(&number.to_string());
        let (formula, value) = terms(atom);
        let memory = Memory { value: value.id, initially, node: (self.tree.clone(), node) };
        self.terms().constraints.memories.insert(atom.id, memory);
        formula
    }

    fn hidden(&self, stem: &str) -> Phi<'_> {
        let atom = self.terms().new_atom(stem);
        self.add(Term::Atom(atom))
    }

    pub fn variable(&self, binder: BinderId) -> Phi<'_> {
        self.add(Term::Var(VarId::new(binder.index())))
    }

    /// A fixpoint that the text has.
    pub fn bind(&self, kind: Fixpoint, binder: BinderId, body: Phi) -> Phi<'_> {
        self.add(Term::Fix(kind, VarId::new(binder.index()), body.id))
    }

    /// An equation that the text has.
    pub fn equation(&self, kind: Fixpoint, binder: BinderId, value: Phi, rest: Phi) -> Phi<'_> {
        let variable = VarId::new(binder.index());
        self.add(Term::Equation { kind, variable, value: value.id, rest: rest.id })
    }

    /// The least fixpoint over a new variable.
    pub fn mu<'t>(&'t self, body: impl FnOnce(Phi<'t>) -> Phi<'t>) -> Phi<'t> {
        self.fix(Fixpoint::Mu, body)
    }

    /// The greatest fixpoint over a new variable.
    pub fn nu<'t>(&'t self, body: impl FnOnce(Phi<'t>) -> Phi<'t>) -> Phi<'t> {
        self.fix(Fixpoint::Nu, body)
    }

    fn fix<'t>(&'t self, kind: Fixpoint, body: impl FnOnce(Phi<'t>) -> Phi<'t>) -> Phi<'t> {
        let variable = self.terms().variables.push("X".to_owned());
        let body = body(self.add(Term::Var(variable)));
        self.add(Term::Fix(kind, variable, body.id))
    }

    /// Each fixpoint has a variable of its own, so equal subformulas are one term only by this.
    pub fn once<'t>(&'t self, row: Row, translate: impl FnOnce() -> Phi<'t>) -> Phi<'t> {
        if let Some(&known) = self.rows.borrow().get(&row) {
            return self.phi(known);
        }
        let term = translate();
        self.rows.borrow_mut().insert(row, term.id);
        term
    }
}

impl Phi<'_> {
    /// `()self`.
    pub fn next(self) -> Self {
        self.with(Term::Next(self.id))
    }

    /// `<>self`.
    pub fn diamond(self) -> Self {
        self.diamond_over(ActionSet::ALL)
    }

    /// `[]self`.
    pub fn boxed(self) -> Self {
        self.boxed_over(ActionSet::ALL)
    }

    pub fn diamond_over(self, actions: ActionSet) -> Self {
        Self { id: self.terms.borrow_mut().modal(false, actions, self.id), ..self }
    }

    pub fn boxed_over(self, actions: ActionSet) -> Self {
        Self { id: self.terms.borrow_mut().modal(true, actions, self.id), ..self }
    }

    /// Its value, if it is `true` or `false`.
    pub fn constant(self) -> Option<bool> {
        match self.term() {
            Term::True => Some(true),
            Term::False => Some(false),
            _ => None,
        }
    }

    /// `!self`, without double negations or negated constants.
    pub fn negated(self) -> Self {
        match (self.term(), self.constant()) {
            (_, Some(value)) => self.with(if value { Term::False } else { Term::True }),
            (Term::Not(id), _) => Self { id, ..self },
            _ => !self,
        }
    }

    /// `self & other`, without constants or repeats.
    pub fn and(self, other: Self) -> Self {
        match (self.constant(), other.constant()) {
            (Some(true), _) | (_, Some(false)) => other,
            (Some(false), _) | (_, Some(true)) => self,
            _ if self.id == other.id => self,
            _ => self & other,
        }
    }

    /// `self | other`, without constants or repeats. `(a & other) | other` is `other`.
    pub fn or(self, other: Self) -> Self {
        match (self.constant(), other.constant()) {
            (Some(false), _) | (_, Some(true)) => other,
            (Some(true), _) | (_, Some(false)) => self,
            _ if self.id == other.id => self,
            _ if matches!(self.term(), Term::And(_, id) if id == other.id) => other,
            _ => self | other,
        }
    }

    fn term(self) -> Term {
        self.terms.borrow().table[self.id]
    }

    fn with(self, term: Term) -> Self {
        Self { id: self.terms.borrow_mut().add(term), ..self }
    }
}

impl Not for Phi<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.with(Term::Not(self.id))
    }
}

impl BitAnd for Phi<'_> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.with(Term::And(self.id, other.id))
    }
}

impl BitOr for Phi<'_> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(Term::Or(self.id, other.id))
    }
}
