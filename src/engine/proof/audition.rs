//! Which style of extraction suits a refutation.
//!
//! The order of the rules within a state decides whether annotated sequents repeat, and so can make a
//! proof exponentially shorter. No style is always best. But the states of one proof resemble each
//! other, so each style proves a few of them, and the one with the fewest steps proves the rest.

use super::extract::{Extraction, Order};
use crate::certificate::Proof;
use crate::engine::bt::allowance::{Allowance, Grant, ProofFailure};
use crate::engine::bt::annotate::annotate;
use crate::engine::rules::Oracle;
use crate::engine::stats::Work;
use crate::formula::Closure;

#[derive(Clone, Copy, Debug)]
struct Style {
    order: Order,
    /// Eventualities are unfolded as late as possible, and not as early.
    is_late: bool,
}

/// What a style has made of some obligations. It is a proof only if those were all.
struct Sample {
    style: Style,
    derivation: Proof,
    is_whole: bool,
}

/// The BT proof in the style that does best.
pub fn prove(
    closure: &Closure,
    extraction: &Extraction,
    allowance: &mut Allowance,
    is_unsat: Oracle,
) -> Result<Proof, ProofFailure> {
    let tuning = allowance.tuning;
    let orders = if tuning.auditions { &Order::ALL[..] } else { &Order::ALL[..1] };
    let may_be_late = tuning.late_unfolding && closure.unguarded_cycles().is_empty();
    let mut audition = Audition { closure, extraction, orders: orders.into(), may_be_late };
    let (mut obligations, mut work) = (tuning.first_sample as usize, tuning.first_proof_turn);
    let mut leader =
        (!tuning.auditions).then_some(Style { order: orders[0], is_late: may_be_late });
    let style = loop {
        if let Some(style) = leader.filter(|_| !tuning.auditions || work > tuning.audition_grant) {
            break style;
        }
        if audition.orders.is_empty() {
            return Err(ProofFailure::TooLarge);
        }
        match audition.round(obligations, work, allowance, is_unsat)? {
            Some(Sample { is_whole: true, derivation, .. }) => return Ok(derivation),
            Some(Sample { style, .. }) => {
                leader = Some(style);
                obligations = obligations.saturating_mul(tuning.proof_turn_growth as usize);
            }
            None => {}
        }
        work = work.saturating_mul(2);
    };
    log::debug!("extraction goes on in {style:?}, after {} work", allowance.spent());
    let mut proof = extraction.prove(style.order, usize::MAX, allowance, is_unsat)?;
    if style.is_late {
        proof = proof.postponed(closure).unwrap_or(proof);
    }
    annotate(closure, &proof, allowance)
}

struct Audition<'a> {
    closure: &'a Closure,
    extraction: &'a Extraction<'a>,
    /// Those that have not passed the bound on the size of a proof.
    orders: Vec<Order>,
    may_be_late: bool,
}

impl Audition<'_> {
    /// The shortest sample of so many obligations, if any takes no more than this work in each phase.
    fn round(
        &mut self,
        obligations: usize,
        work: Work,
        allowance: &mut Allowance,
        is_unsat: Oracle,
    ) -> Result<Option<Sample>, ProofFailure> {
        let mut best: Option<Sample> = None;
        for order in std::mem::take(&mut self.orders) {
            let extracted = allowance.within(Grant { work, steps: usize::MAX }, |allowance| {
                self.extraction.prove(order, obligations, allowance, is_unsat)
            })?;
            let early = match extracted {
                Ok(early) => early,
                Err(failure) => {
                    self.orders.extend((failure == ProofFailure::OutOfWork).then_some(order));
                    continue;
                }
            };
            let (is_whole, mut is_too_large) = (early.is_whole(), best.is_none());
            let late = self.may_be_late.then(|| early.postponed(self.closure)).flatten();
            for (proof, is_late) in [(early, false)].into_iter().chain(late.map(|it| (it, true))) {
                // A whole proof beats any sample.
                let rival = best.as_ref().filter(|best| best.is_whole || !is_whole);
                let steps = match rival {
                    Some(best) if best.is_whole && !is_whole => 0,
                    Some(best) => best.derivation.steps.len() - 1,
                    None => usize::MAX,
                };
                let annotated = allowance.within(Grant { work, steps }, |allowance| {
                    annotate(self.closure, &proof, allowance)
                })?;
                is_too_large &= matches!(annotated, Err(ProofFailure::TooLarge));
                if let Ok(derivation) = annotated {
                    best = Some(Sample { style: Style { order, is_late }, derivation, is_whole });
                }
            }
            self.orders.extend((!is_too_large).then_some(order));
        }
        Ok(best)
    }
}
