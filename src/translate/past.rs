//! Past operators. Each has a hidden atom `h` that recalls the position before.

use super::notation::{Phi, Row, Translation};
use crate::syntax::tree::{ExprId, PastBinary, PastUnary};

/// `node` is the whole formula, and `operand` its operand.
pub(super) fn unary<'t>(
    t: &'t Translation,
    operator: PastUnary,
    node: ExprId,
    operand: ExprId,
) -> Phi<'t> {
    let a = t.state(operand);
    t.once(Row::PastUnary(operator, a.id), || match operator {
        PastUnary::Yesterday => t.recall(operand, false, |h| (h, a)),
        PastUnary::WeakYesterday => t.recall(operand, true, |h| (h, a)),
        PastUnary::Once => recurring(t, node, false, |h| a | h),
        PastUnary::Historically => recurring(t, node, true, |h| a & h),
    })
}

pub(super) fn binary<'t>(
    t: &'t Translation,
    operator: PastBinary,
    node: ExprId,
    a: Phi<'t>,
    b: Phi<'t>,
) -> Phi<'t> {
    t.once(Row::PastBinary(operator, a.id, b.id), || match operator {
        PastBinary::Since => recurring(t, node, false, |h| b | (a & h)),
        PastBinary::Trigger => recurring(t, node, true, |h| b & (a | h)),
    })
}

/// A formula whose hidden atom recalls the formula itself.
fn recurring<'t>(
    t: &'t Translation,
    node: ExprId,
    initially: bool,
    formula: impl Fn(Phi<'t>) -> Phi<'t>,
) -> Phi<'t> {
    t.recall(node, initially, |h| (formula(h), formula(h)))
}
