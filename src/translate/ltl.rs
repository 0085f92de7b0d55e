//! LTL. Each fixpoint is closed, so the translation is alternation-free.

use super::notation::{Phi, Row, Translation};
use crate::syntax::tree::{Binary, Unary};

pub(super) fn unary<'t>(t: &'t Translation, operator: Unary, a: Phi<'t>) -> Phi<'t> {
    t.once(Row::Unary(None, operator, a.id), || match operator {
        Unary::Next | Unary::WeakNext => a.next(),
        Unary::Finally => t.mu(|x| a | x.next()),
        Unary::Globally => t.nu(|x| a & x.next()),
    })
}

pub(super) fn binary<'t>(t: &'t Translation, operator: Binary, a: Phi<'t>, b: Phi<'t>) -> Phi<'t> {
    t.once(Row::Binary(None, operator, a.id, b.id), || match operator {
        Binary::Until => t.mu(|x| b | (a & x.next())),
        Binary::WeakUntil => t.nu(|x| b | (a & x.next())),
        Binary::Release => t.nu(|x| b & (a | x.next())),
        Binary::StrongRelease => t.mu(|x| b & (a | x.next())),
    })
}
