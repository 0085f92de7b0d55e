//! LTL on finite words. A hidden atom says that more is to come, and the word ends where it fails.

use super::notation::{Phi, Row, Translation};
use crate::syntax::tree::{Binary, Expr, ExprId, Unary};

fn strong<'t>(t: &'t Translation, a: Phi<'t>) -> Phi<'t> {
    t.more() & a.next()
}

fn weak<'t>(t: &'t Translation, a: Phi<'t>) -> Phi<'t> {
    !t.more() | a.next()
}

/// `F G φ` and `G F φ` both say that `φ` is true at the last position.
pub(super) fn unary<'t>(t: &'t Translation, operator: Unary, operand: ExprId) -> Phi<'t> {
    let a = t.state(operand);
    t.once(Row::Unary(None, operator, a.id), || match (operator, t.tree.exprs[operand]) {
        (Unary::Next, _) => strong(t, a),
        (Unary::WeakNext, _) => weak(t, a),
        (Unary::Finally, Expr::Unary(Unary::Globally, last))
        | (Unary::Globally, Expr::Unary(Unary::Finally, last)) => {
            t.nu(|x| (t.more() | t.state(last)) & weak(t, x))
        }
        (Unary::Finally, _) => t.mu(|x| a | strong(t, x)),
        (Unary::Globally, _) => t.nu(|x| a & weak(t, x)),
    })
}

pub(super) fn binary<'t>(t: &'t Translation, operator: Binary, a: Phi<'t>, b: Phi<'t>) -> Phi<'t> {
    t.once(Row::Binary(None, operator, a.id, b.id), || match operator {
        Binary::Until => t.mu(|x| b | (a & strong(t, x))),
        Binary::WeakUntil => t.nu(|x| b | (a & weak(t, x))),
        Binary::Release => t.nu(|x| b & (a | weak(t, x))),
        Binary::StrongRelease => t.mu(|x| b & (a | strong(t, x))),
    })
}
