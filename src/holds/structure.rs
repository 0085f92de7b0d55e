//! A system as one formula sees it: what each label is to the formula, and where its atoms are true.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::system::{LabelId, Transition, TransitionId, TransitionSystem, Vocabulary};
use crate::certificate::model::StateId;
use crate::formula::{Action, AtomId, Formula, Frame, Labels, Terms};
use crate::id::{Id, IdVec};
use crate::rows::Rows;

#[derive(Debug)]
pub(super) struct Structure<'a> {
    pub system: &'a TransitionSystem,
    pub frame: Frame,
    pub meanings: IdVec<LabelId, Meaning>,
    /// Whether the system has each atom of the formula, as a proposition or as an event.
    pub has_atom: IdVec<AtomId, bool>,
    /// The atoms of the formula that are true in each state, in increasing order.
    truths: Rows<StateId, AtomId>,
}

/// What a label is to the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Action(Action),
    /// In linear time: an action whose name is this atom, which is true where a path takes it.
    Event(AtomId),
    /// No action at all: its loops `holds(p)` say where a proposition is true.
    Mark,
}

impl<'a> Structure<'a> {
    pub fn new(system: &'a TransitionSystem, formula: &Formula) -> Self {
        let terms = &formula.terms;
        let mut meanings = actions(system, &Labels::of(terms));
        let mut has_atom = IdVec::filled(terms.atoms.len(), false);
        let mut atom = |name: &str| {
            let atom = terms.atoms.find(name).filter(|&atom| !terms.is_hidden(atom));
            atom.inspect(|&atom| has_atom[atom] = true)
        };
        let truths = match &system.vocabulary {
            Vocabulary::Listed { names, truths } => {
                let atoms: IdVec<AtomId, _> = names.values().map(|name| atom(name)).collect();
                sorted_rows(truths, |&own| atoms[own])
            }
            Vocabulary::Labels => {
                let marks = marks(system, terms, &mut meanings);
                let atoms: IdVec<LabelId, _> = marks.values().map(|&mark| atom(mark?)).collect();
                sorted_rows(&system.transitions, |transition| atoms[transition.label])
            }
        };
        if matches!(formula.frame, Frame::Linear | Frame::Finite) {
            find_events(system, terms, &mut meanings, &mut has_atom);
        }
        Self { system, frame: formula.frame, meanings, has_atom, truths }
    }

    pub fn truths(&self, state: StateId) -> &[AtomId] {
        self.truths.of(state)
    }

    /// The transitions from a state, without its marks.
    pub fn steps(&self, state: StateId) -> impl Iterator<Item = (TransitionId, Meaning, StateId)> {
        let transitions = &self.system.transitions;
        let all = transitions.places(state).zip(transitions.of(state));
        all.map(|(place, &Transition { label, to })| {
            (TransitionId::new(place), self.meanings[label], to)
        })
        .filter(|&(_, meaning, _)| meaning != Meaning::Mark)
    }

    pub fn is_deadlock(&self, state: StateId) -> bool {
        self.steps(state).next().is_none()
    }

    /// The deadlock that is nearest to the initial state, if one can be reached.
    pub fn nearest_deadlock(&self) -> Option<StateId> {
        self.system.transitions.ids().find(|&state| self.is_deadlock(state))?;
        let mut seen = IdVec::filled(self.system.state_count(), false);
        seen[self.system.initial] = true;
        let mut queue = VecDeque::from([self.system.initial]);
        while let Some(state) = queue.pop_front() {
            if self.is_deadlock(state) {
                return Some(state);
            }
            let targets = self.steps(state).map(|(_, _, to)| to);
            queue.extend(targets.filter(|&to| !std::mem::replace(&mut seen[to], true)));
        }
        None
    }

    /// The names of all the system's propositions that are true in a state.
    pub fn propositions(&self, state: StateId) -> Vec<&'a str> {
        let system = self.system;
        if let Vocabulary::Listed { names, truths } = &system.vocabulary {
            return truths.of(state).iter().map(|&atom| names[atom].as_str()).collect();
        }
        let labels = system.transitions.of(state).iter().map(|transition| transition.label);
        let marks = labels.filter(|&label| self.meanings[label] == Meaning::Mark);
        marks.filter_map(|label| marked(system.labels[label].as_ref()?)).collect()
    }
}

/// CADP's `i` is `tau`, unless the formula names `i`, or the file has `tau` as well.
fn actions(system: &TransitionSystem, labels: &Labels) -> IdVec<LabelId, Meaning> {
    let has_tau = system.labels.values().flatten().any(|name| name == "tau");
    let i_is_tau = system.vocabulary == Vocabulary::Labels && !has_tau;
    let action = |name: &String| match labels.action(name) {
        Action::Unnamed if name == "i" && i_is_tau => labels.action("tau"),
        action => action,
    };
    let actions = system.labels.values().map(|name| name.as_ref().map_or(Action::Unnamed, action));
    actions.map(Meaning::Action).collect()
}

/// The proposition in a label such as `holds(p)` or `holds_(p)`.
fn marked(label: &str) -> Option<&str> {
    label.strip_prefix("holds")?.trim_start_matches('_').strip_prefix('(')?.strip_suffix(')')
}

/// Finds the labels that are marks, and gives the proposition of each.
///
/// A system may well have an action `holds(fork)`. So there are marks only for a formula that has
/// propositions, and a mark labels nothing but loops, and is no action that the formula names.
fn marks<'a>(
    system: &'a TransitionSystem,
    terms: &Terms,
    meanings: &mut IdVec<LabelId, Meaning>,
) -> IdVec<LabelId, Option<&'a str>> {
    let has_propositions = terms.atoms.iter().any(|(atom, _)| !terms.is_hidden(atom));
    let candidate = |(label, name): (LabelId, &'a Option<String>)| {
        let name = name.as_deref().filter(|&name| terms.atoms.find(name).is_none())?;
        marked(name)
            .filter(|_| has_propositions && meanings[label] == Meaning::Action(Action::Unnamed))
    };
    let mut marks: IdVec<LabelId, _> = system.labels.iter().map(candidate).collect();
    if marks.values().any(Option::is_some) {
        let moving = system.transitions.pairs().filter(|(from, transition)| *from != transition.to);
        moving.for_each(|(_, transition)| marks[transition.label] = None);
    }
    for (label, _) in marks.iter().filter(|(_, mark)| mark.is_some()) {
        meanings[label] = Meaning::Mark;
    }
    marks
}

/// Lets the atoms that are no propositions of the system stand for the actions of their names.
fn find_events(
    system: &TransitionSystem,
    terms: &Terms,
    meanings: &mut IdVec<LabelId, Meaning>,
    has_atom: &mut IdVec<AtomId, bool>,
) {
    let mut as_actions = Terms::default();
    let lacking = terms.atoms.iter().filter(|&(atom, _)| !has_atom[atom] && !terms.is_hidden(atom));
    let atoms: FxHashMap<_, _> = lacking
        .map(|(atom, name)| (Action::Named(as_actions.actions.intern(name.clone())), atom))
        .collect();
    for (label, &meaning) in actions(system, &Labels::of(&as_actions)).iter() {
        if let Meaning::Action(action) = meaning
            && let Some(&atom) = atoms.get(&action)
        {
            (meanings[label], has_atom[atom]) = (Meaning::Event(atom), true);
        }
    }
}

fn sorted_rows<T: Copy>(
    rows: &Rows<StateId, T>,
    atom: impl Fn(&T) -> Option<AtomId>,
) -> Rows<StateId, AtomId> {
    let (mut sorted, mut row) = (Rows::default(), Vec::new());
    for state in rows.ids() {
        row.extend(rows.of(state).iter().filter_map(&atom));
        row.sort_unstable();
        row.dedup();
        sorted.push(row.drain(..));
    }
    sorted
}
