//! From a syntax tree to a formula of the μ-calculus: one table for each logic.
//!
//! This file has the rows that all logics share, and passes each other node to its logic.

mod ctl;
mod ltl;
mod lwb;
mod notation;
mod regular;

use std::sync::Arc;

use crate::formula::{Fixpoint, Formula, Frame};
use crate::syntax::Logic;
use crate::syntax::tree::{Connective, Expr, Extremum, Modality, Tree};
use notation::{Phi, Translation};

/// The formula that a tree stands for. The tree is its one origin.
pub(crate) fn translate(tree: &Arc<Tree>) -> Formula {
    let t = Translation::new(tree);
    for (id, &expr) in tree.exprs.iter() {
        t.record(id, node(&t, expr));
    }
    t.finish(frame(tree.logic))
}

/// The structures over which a logic is read.
fn frame(logic: Logic) -> Frame {
    match logic {
        Logic::Mu | Logic::Mcf | Logic::Lwb => Frame::Any,
        Logic::Ctl => Frame::Serial,
        Logic::Ltl | Logic::Ltmu => Frame::Linear,
    }
}

/// A path formula of a branching-time logic has no term. Its quantifier translates it.
fn node<'t>(t: &'t Translation, expr: Expr) -> Option<Phi<'t>> {
    let logic = t.tree.logic;
    Some(match expr {
        Expr::Constant(value) => t.constant(value),
        Expr::Atom(name) => t.atom(name),
        Expr::Variable(binder) => t.variable(binder),
        Expr::Defined(definition) => t.of(t.tree.definitions[definition].body.expr)?,
        Expr::Not(a) => !t.of(a)?,
        Expr::Connective(connective, a, b) => boolean(connective, t.of(a)?, t.of(b)?),
        Expr::Fix(Extremum::Least, x, a) => t.bind(Fixpoint::Mu, x, t.of(a)?),
        Expr::Fix(Extremum::Greatest, x, a) => t.bind(Fixpoint::Nu, x, t.of(a)?),
        Expr::Step(modality, a) if logic == Logic::Lwb => lwb::modality(t, modality, t.of(a)?),
        Expr::Step(Modality::Diamond, a) => t.of(a)?.diamond(),
        Expr::Step(Modality::Box, a) => t.of(a)?.boxed(),
        Expr::Modal(modality, program, a) => regular::modality(t, modality, program, t.of(a)?),
        Expr::Unary(..) | Expr::Binary(..) if logic == Logic::Ctl => return None,
        Expr::Unary(operator, a) => ltl::unary(t, operator, t.of(a)?),
        Expr::Binary(operator, a, b) => ltl::binary(t, operator, t.of(a)?, t.of(b)?),
        Expr::Quantified(quantifier, path) => ctl::quantified(t, quantifier, path)?,
    })
}

fn boolean<'t>(connective: Connective, a: Phi<'t>, b: Phi<'t>) -> Phi<'t> {
    match connective {
        Connective::And => a & b,
        Connective::Or => a | b,
        Connective::Implies => !a | b,
        Connective::Iff => (!a | b) & (!b | a),
    }
}
