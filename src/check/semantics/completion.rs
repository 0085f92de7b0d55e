//! From a model of some formulas to a model of their goal, which has hidden atoms.
//!
//! The result is the same word, unrolled. The goal's own constraints test its hidden atoms.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::Evaluation;
use super::word::Word;
use crate::certificate::model::{Model, State, StateId};
use crate::certificate::rejection::{Checked, Place, each, require};
use crate::formula::{Action, AtomId, Problem, Terms};
use crate::id::{Id, IdVec};

pub fn completed<'a>(model: &'a Model, problem: &Problem) -> Checked<Cow<'a, Model>> {
    let terms = &problem.goal.terms;
    let constraints = &terms.constraints;
    if constraints.is_empty() {
        return Ok(Cow::Borrowed(model));
    }
    let known = |name: &String| terms.atoms.find(name).filter(|&atom| !terms.is_hidden(atom));
    let atoms: IdVec<AtomId, _> = model.atoms.values().map(known).collect();
    let letter =
        |state: &State| -> Vec<_> { state.atoms.iter().filter_map(|&atom| atoms[atom]).collect() };
    each(Place::State, model.states.values(), |state| has_values(&letter(state), terms))?;
    if constraints.more.is_none() && constraints.memories.is_empty() {
        return Ok(Cow::Borrowed(model));
    }

    let word = Word::of(model, constraints.more.is_some())?;
    let (mut evaluations, mut stem) = (FxHashMap::default(), word.stem);
    for (tree, node) in constraints.memories.values().map(|memory| &memory.node) {
        let evaluation = (evaluations.entry(Arc::as_ptr(tree)))
            .or_insert_with(|| Evaluation::new(tree, model, &word));
        stem = stem.max(evaluation.repeats_from[*node] + 1);
    }
    // What follows the end of a finite word does not matter.
    let (stem, length) = match word.period() {
        0 => (word.stem - 1, word.stem),
        period => (stem, stem + period),
    };
    let state = |position: usize| {
        let mut hidden = Vec::from_iter(constraints.more.filter(|_| word.has(position + 1)));
        for (&atom, memory) in &constraints.memories {
            let (tree, node) = &memory.node;
            let before = position.checked_sub(1).zip(evaluations.get_mut(&Arc::as_ptr(tree)));
            let value =
                before.map_or(memory.initially, |(before, values)| values.value(*node, before));
            hidden.extend(value.then_some(atom));
        }
        let mut atoms = letter(&model.states[word.state(position)]);
        atoms.extend(hidden.into_iter().filter_map(|atom| terms.atom(atom)));
        atoms.sort_unstable();
        let next = if position + 1 < length { position + 1 } else { stem };
        State { atoms, transitions: vec![(Action::Unnamed, StateId::new(next))] }
    };
    Ok(Cow::Owned(Model {
        atoms: terms.atoms.to_vec(),
        actions: IdVec::default(),
        states: (0..length).map(state).collect(),
        initial: StateId::new(0),
        linear: true,
        finite: false,
    }))
}

/// Each declared variable has one value.
fn has_values(letter: &[AtomId], terms: &Terms) -> Checked {
    let letter: FxHashSet<_> = letter.iter().copied().collect();
    terms.constraints.variables.iter().try_for_each(|(name, values)| {
        let atoms = values.iter().filter_map(|&value| terms.atom(value));
        let count = atoms.filter(|atom| letter.contains(atom)).count();
        require!(count == 1, "the variable {name:?} has {count} values, but needs exactly one");
        Ok(())
    })
}
