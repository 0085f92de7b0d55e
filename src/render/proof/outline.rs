//! The graph of a proof as a tree with back edges, in which each step appears once.

use super::System;
use crate::certificate::Proof;
use crate::certificate::proof::{Rule, StepId};
use crate::id::{Id, IdVec};

/// How a step refers to one of its premises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Child,
    /// To a companion: a step on the way from the root to here.
    Back,
    /// To a step on an earlier branch. The tree form of a proof has no such link.
    Shared,
}

#[derive(Clone, Default)]
pub(super) struct Entry {
    pub premises: Vec<(Link, StepId)>,
    pub parent: Option<StepId>,
    /// The place in [`Outline::order`].
    pub place: Option<usize>,
    /// The number of the discharge token, at a companion.
    pub token: Option<usize>,
    pub is_shared: bool,
}

pub(super) struct Outline {
    /// The steps that are shown, in preorder.
    pub order: Vec<StepId>,
    pub entries: IdVec<StepId, Entry>,
}

impl Outline {
    pub fn new(proof: &Proof, system: System) -> Self {
        let shown = shown_steps(proof, system);
        let mut outline =
            Self { order: Vec::new(), entries: IdVec::filled(shown.len(), Entry::default()) };
        let mut on_path = IdVec::filled(shown.len(), false);
        let mut path = vec![(shown[StepId::new(0)], 0)];
        while let Some((step, done)) = path.pop() {
            if done == 0 {
                outline.entries[step].place = Some(outline.order.len());
                outline.order.push(step);
            }
            let premise = proof.steps[step].premises.get(done);
            on_path[step] = premise.is_some();
            path.extend(premise.map(|_| (step, done + 1)));
            let Some(&premise) = premise.map(|&premise| &shown[premise]) else { continue };
            let entry = &mut outline.entries[premise];
            let link = if on_path[premise] {
                entry.token = Some(0);
                Link::Back
            } else if entry.place.is_some() {
                entry.is_shared = true;
                Link::Shared
            } else {
                entry.parent = Some(step);
                path.push((premise, 0));
                Link::Child
            };
            outline.entries[step].premises.push((link, premise));
        }
        let mut tokens = 1..;
        for &step in &outline.order {
            let token = &mut outline.entries[step].token;
            *token = token.and_then(|_| tokens.next());
        }
        outline
    }
}

/// For each step, the one that is shown for it: NW passes over Resolve and Compress.
fn shown_steps(proof: &Proof, system: System) -> IdVec<StepId, StepId> {
    let mut shown: IdVec<StepId, StepId> = proof.steps.ids().collect();
    let mut met = IdVec::filled(shown.len(), false);
    for mut step in proof.steps.ids().filter(|_| system == System::Nw) {
        let mut passed = Vec::new();
        while !std::mem::replace(&mut met[step], true)
            && matches!(proof.steps[step].rule, Rule::Resolve(_) | Rule::Compress { .. })
        {
            passed.push(step);
            step = proof.steps[step].premises[0];
        }
        let target = shown[step];
        passed.into_iter().for_each(|step| shown[step] = target);
    }
    shown
}
