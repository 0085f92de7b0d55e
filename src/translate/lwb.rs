//! K, KT and S4. Reflexivity and transitivity are put into the modality.

use super::ctl;
use super::notation::{Phi, Translation};
use crate::syntax::tree::{Modality, Quantifier, System, Unary};

pub(super) fn modality<'t>(t: &'t Translation, modality: Modality, a: Phi<'t>) -> Phi<'t> {
    match (t.tree.system, modality) {
        (System::K, Modality::Box) => a.boxed(),
        (System::K, Modality::Diamond) => a.diamond(),
        (System::Kt, Modality::Box) => a & a.boxed(),
        (System::Kt, Modality::Diamond) => a | a.diamond(),
        (System::S4, Modality::Box) => ctl::unary(t, Quantifier::All, Unary::Globally, a),
        (System::S4, Modality::Diamond) => ctl::unary(t, Quantifier::Some, Unary::Finally, a),
    }
}
