//! The cores and the models that earlier questions have left.

use std::collections::VecDeque;
use std::sync::Arc;

use bit_set::BitSet;

use super::evaluate::Structure;
use super::store::{Assumption, Graph};
use crate::certificate::Model;
use crate::engine::Tuning;

#[derive(Default)]
pub struct Known {
    /// Each is sorted.
    cores: Vec<Box<[Assumption]>>,
    /// The one that was last of use comes first.
    models: VecDeque<Sample>,
}

/// A small model, and the assumptions that have been evaluated in it, by their codes.
struct Sample {
    model: Arc<Model>,
    structure: Structure,
    satisfied: BitSet,
    /// These are false, or too costly to evaluate.
    doubted: BitSet,
}

impl Known {
    pub fn add_core(&mut self, core: &[Assumption]) {
        self.cores.retain(|other| !is_subset(core, other));
        self.cores.push(core.into());
    }

    /// The smallest known core among some assumptions, which are sorted.
    pub fn core_within(&self, assumptions: &[Assumption]) -> Option<&[Assumption]> {
        let within = self.cores.iter().filter(|core| is_subset(core, assumptions));
        within.min_by_key(|core| core.len()).map(|core| &**core)
    }

    pub fn forget_models(&mut self) {
        self.models.clear();
    }

    /// Forgets what is known of the assumptions from this code on.
    pub fn forget_from(&mut self, code: usize) {
        self.cores.retain(|core| core.iter().all(|member| member.code() < code));
        for Sample { satisfied, doubted, .. } in &mut self.models {
            for known in [satisfied, doubted] {
                *known = known.iter().take_while(|&member| member < code).collect();
            }
        }
    }

    /// Keeps a model of these assumptions, if it is small.
    pub fn add_model(&mut self, model: &Arc<Model>, of: &[Assumption], tuning: &Tuning) {
        let Some(structure) = Structure::of(model) else { return };
        let satisfied = of.iter().map(|assumption| assumption.code()).collect();
        let doubted = BitSet::default();
        self.models.push_front(Sample { model: model.clone(), structure, satisfied, doubted });
        self.models.truncate(tuning.kept_models as usize);
    }

    /// A known model of all these assumptions.
    pub fn model_of(
        &mut self,
        assumptions: &[Assumption],
        graph: &mut Graph,
        tuning: &Tuning,
    ) -> Option<Arc<Model>> {
        let fits = |sample: &mut Sample| sample.satisfies(assumptions, graph, tuning);
        let place = self.models.iter_mut().position(fits)?;
        let sample = self.models.remove(place)?;
        let model = sample.model.clone();
        self.models.push_front(sample);
        Some(model)
    }
}

impl Sample {
    fn satisfies(&mut self, all: &[Assumption], graph: &mut Graph, tuning: &Tuning) -> bool {
        if all.iter().any(|assumption| self.doubted.contains(assumption.code())) {
            return false;
        }
        // The newest formula is the likeliest to be false.
        all.iter().rev().all(|&assumption| {
            if self.satisfied.contains(assumption.code()) {
                return true;
            }
            let (goal, mut fuel) = (graph.goal(assumption), tuning.evaluation_work);
            let holds = graph.evaluator.holds(goal, &self.structure, &mut fuel) == Some(true);
            if holds { &mut self.satisfied } else { &mut self.doubted }.insert(assumption.code());
            holds
        })
    }
}

fn is_subset(small: &[Assumption], large: &[Assumption]) -> bool {
    small.len() <= large.len() && small.iter().all(|member| large.binary_search(member).is_ok())
}
