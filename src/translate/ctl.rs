//! CTL. The step is `[]` under `A`, and `<>` under `E`.

use super::notation::{Phi, Row, Translation};
use crate::syntax::tree::{Binary, Expr, ExprId, Quantifier, Unary};

/// `A path` or `E path`, if the path formula is one operator on state formulas.
pub(super) fn quantified<'t>(t: &'t Translation, q: Quantifier, path: ExprId) -> Option<Phi<'t>> {
    match t.tree.exprs[path] {
        Expr::Unary(operator, a) => Some(unary(t, q, operator, t.of(a)?)),
        Expr::Binary(operator, a, b) => Some(binary(t, q, operator, t.of(a)?, t.of(b)?)),
        _ => None,
    }
}

fn step(q: Quantifier, a: Phi) -> Phi {
    match q {
        Quantifier::All => a.boxed(),
        Quantifier::Some => a.diamond(),
    }
}

pub(super) fn unary<'t>(t: &'t Translation, q: Quantifier, operator: Unary, a: Phi<'t>) -> Phi<'t> {
    t.once(Row::Unary(Some(q), operator, a.id), || match operator {
        Unary::Next | Unary::WeakNext => step(q, a),
        Unary::Finally => t.mu(|x| a | step(q, x)),
        Unary::Globally => t.nu(|x| a & step(q, x)),
    })
}

pub(super) fn binary<'t>(
    t: &'t Translation,
    q: Quantifier,
    operator: Binary,
    a: Phi<'t>,
    b: Phi<'t>,
) -> Phi<'t> {
    t.once(Row::Binary(Some(q), operator, a.id, b.id), || match operator {
        Binary::Until => t.mu(|x| b | (a & step(q, x))),
        Binary::WeakUntil => t.nu(|x| b | (a & step(q, x))),
        Binary::Release => t.nu(|x| b & (a | step(q, x))),
        Binary::StrongRelease => t.mu(|x| b & (a | step(q, x))),
    })
}
