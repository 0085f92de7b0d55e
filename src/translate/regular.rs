//! Regular programs, as in PDL. Each part of a program is translated once.

use std::collections::VecDeque;

use super::notation::{Phi, Translation};
use crate::formula::{ActionId, ActionSet};
use crate::id::Id;
use crate::limits::deeper;
use crate::syntax::tree::{Actions, ActionsId, Modality, Program, ProgramId, Tree};

pub(super) fn modality<'t>(t: &'t Translation, m: Modality, r: ProgramId, a: Phi<'t>) -> Phi<'t> {
    match m {
        Modality::Diamond => diamond(t, r, a),
        Modality::Box => boxed(t, r, a),
    }
}

/// `<program>a`.
fn diamond<'t>(t: &'t Translation, program: ProgramId, a: Phi<'t>) -> Phi<'t> {
    deeper(|| match t.tree.programs[program] {
        Program::Step(actions) => a.diamond_over(set(t.tree, actions)),
        Program::Test(test) => t.state(test) & a,
        Program::Sequence(r, s) => diamond(t, r, diamond(t, s, a)),
        Program::Choice(r, s) => diamond(t, r, a) | diamond(t, s, a),
        Program::Star(r) => t.mu(|x| a | diamond(t, r, x)),
        Program::Plus(r) => t.mu(|x| diamond(t, r, a | x)),
    })
}

/// `[program]a`.
fn boxed<'t>(t: &'t Translation, program: ProgramId, a: Phi<'t>) -> Phi<'t> {
    deeper(|| match t.tree.programs[program] {
        Program::Step(actions) => a.boxed_over(set(t.tree, actions)),
        Program::Test(test) => !t.state(test) | a,
        Program::Sequence(r, s) => boxed(t, r, boxed(t, s, a)),
        Program::Choice(r, s) => boxed(t, r, a) & boxed(t, s, a),
        Program::Star(r) => t.nu(|x| a & boxed(t, r, x)),
        Program::Plus(r) => t.nu(|x| boxed(t, r, a & x)),
    })
}

fn set(tree: &Tree, actions: ActionsId) -> ActionSet {
    let sets = |parts: &[ActionsId]| parts.iter().map(|&part| set(tree, part)).collect();
    deeper(|| match tree.actions[actions] {
        Actions::Constant(all) => ActionSet { complement: all, listed: Vec::new() },
        Actions::Label(label) => ActionSet::only(ActionId::new(label.index())),
        Actions::Data(_) => unreachable!("data has been instantiated"),
        Actions::Not(a) => set(tree, a).complemented(),
        Actions::And(ref parts) => intersection(sets(parts)),
        Actions::Or(ref parts) => union(sets(parts)),
    })
}

pub(super) fn union(sets: Vec<ActionSet>) -> ActionSet {
    merge(sets, ActionSet::union).unwrap_or(ActionSet::ALL.complemented())
}

pub(super) fn intersection(sets: Vec<ActionSet>) -> ActionSet {
    merge(sets, ActionSet::intersection).unwrap_or(ActionSet::ALL)
}

/// Merges in rounds, so that a long list of actions does not take quadratic time.
fn merge(sets: Vec<ActionSet>, join: fn(ActionSet, ActionSet) -> ActionSet) -> Option<ActionSet> {
    let mut queue = VecDeque::from(sets);
    loop {
        match (queue.pop_front(), queue.pop_front()) {
            (Some(first), Some(second)) => queue.push_back(join(first, second)),
            (last, _) => return last,
        }
    }
}
