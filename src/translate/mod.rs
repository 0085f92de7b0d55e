//! From a syntax tree to a formula of the μ-calculus: one table for each logic.
//!
//! This file has the rows that all logics share, and passes each other node to its logic.

mod automaton;
mod ctl;
mod ctlstar;
mod data;
mod ltl;
mod ltlf;
mod lwb;
mod notation;
mod past;
mod regular;

use std::sync::Arc;

use crate::formula::{Fixpoint, Formula, Frame};
use crate::syntax::tree::{Connective, Expr, ExprId, Extremum, Modality, Tree};
use crate::syntax::{Fault, Logic};
pub(crate) use automaton::acceptance;
use ctlstar::Quantifiers;
pub(crate) use data::instantiate;
use notation::{Phi, Translation};

/// The formula that a tree stands for. The tree is its one origin.
pub(crate) fn translate(tree: &Arc<Tree>) -> Result<Formula, Fault> {
    let t = Translation::new(tree);
    let mut quantifiers = Quantifiers::new(&t);
    for (id, &expr) in tree.exprs.iter() {
        let term = match (node(&t, id), expr) {
            (None, Expr::Quantified(q, path)) => Some(quantifiers.quantified(q, path)?),
            (term, _) => term,
        };
        t.record(id, term);
    }
    Ok(t.finish(frame(tree.logic)))
}

/// The structures over which a logic is read.
fn frame(logic: Logic) -> Frame {
    match logic {
        Logic::Mu | Logic::Mcf | Logic::Lwb => Frame::Any,
        Logic::Ctl | Logic::CtlStar => Frame::Serial,
        Logic::Ltlf => Frame::Finite,
        Logic::Ltl | Logic::Ltmu | Logic::Hoa => Frame::Linear,
    }
}

/// A path formula of a branching-time logic has no term. Its quantifier translates it, here if
/// the two make a formula of CTL.
fn node<'t>(t: &'t Translation, id: ExprId) -> Option<Phi<'t>> {
    let logic = t.tree.logic;
    Some(match t.tree.exprs[id] {
        Expr::Constant(value) => t.constant(value),
        Expr::Atom(name) => t.atom(name),
        Expr::Variable(binder) => t.variable(binder),
        Expr::Defined(definition) => t.of(t.tree.definitions[definition].body.expr)?,
        Expr::Abbreviation { meaning, .. } => t.of(meaning)?,
        Expr::Data(_) => unreachable!("data has been instantiated"),
        Expr::Not(a) => !t.of(a)?,
        Expr::Connective(connective, a, b) => boolean(connective, t.of(a)?, t.of(b)?),
        Expr::Fix(kind, x, a) => t.bind(fixpoint(kind), x, t.of(a)?),
        Expr::Equation { kind, variable, value, rest } => {
            t.equation(fixpoint(kind), variable, t.of(value)?, t.of(rest)?)
        }
        Expr::Step(modality, a) if logic == Logic::Lwb => lwb::modality(t, modality, t.of(a)?),
        Expr::Step(Modality::Diamond, a) => t.of(a)?.diamond(),
        Expr::Step(Modality::Box, a) => t.of(a)?.boxed(),
        Expr::Modal(modality, program, a) => regular::modality(t, modality, program, t.of(a)?),
        Expr::Unary(..) | Expr::Binary(..) if frame(logic) == Frame::Serial => return None,
        Expr::Unary(operator, a) if logic == Logic::Ltlf => ltlf::unary(t, operator, a),
        Expr::Binary(operator, a, b) if logic == Logic::Ltlf => {
            ltlf::binary(t, operator, t.of(a)?, t.of(b)?)
        }
        Expr::PastUnary(operator, a) => past::unary(t, operator, id, a),
        Expr::PastBinary(operator, a, b) => past::binary(t, operator, id, t.of(a)?, t.of(b)?),
        Expr::Unary(operator, a) => ltl::unary(t, operator, t.of(a)?),
        Expr::Binary(operator, a, b) => ltl::binary(t, operator, t.of(a)?, t.of(b)?),
        Expr::Quantified(quantifier, path) => ctl::quantified(t, quantifier, path)?,
    })
}

fn fixpoint(kind: Extremum) -> Fixpoint {
    match kind {
        Extremum::Least => Fixpoint::Mu,
        Extremum::Greatest => Fixpoint::Nu,
    }
}

fn boolean<'t>(connective: Connective, a: Phi<'t>, b: Phi<'t>) -> Phi<'t> {
    match connective {
        Connective::And => a & b,
        Connective::Or => a | b,
        Connective::Implies => !a | b,
        Connective::Iff => (!a | b) & (!b | a),
        Connective::Xor => !((!a | b) & (!b | a)),
    }
}
