//! LTL on finite words. A hidden atom says that more is to come, and the word ends where it fails.

use super::notation::{Phi, Row, Translation};
use crate::syntax::tree::{Binary, Unary};

fn strong<'t>(t: &'t Translation, a: Phi<'t>) -> Phi<'t> {
    t.more() & a.next()
}

fn weak<'t>(t: &'t Translation, a: Phi<'t>) -> Phi<'t> {
    !t.more() | a.next()
}

pub(super) fn unary<'t>(t: &'t Translation, operator: Unary, a: Phi<'t>) -> Phi<'t> {
    t.once(Row::Unary(None, operator, a.id), || match operator {
        Unary::Next => strong(t, a),
        Unary::WeakNext => weak(t, a),
        Unary::Finally => t.mu(|x| a | strong(t, x)),
        Unary::Globally => t.nu(|x| a & weak(t, x)),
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
