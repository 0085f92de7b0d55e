//! Reasons why an answer may not mean what it seems to.

use std::fmt;

use rustc_hash::FxHashSet;

use super::structure::{Meaning, Structure};
use super::system::Vocabulary;
use crate::formula::{Action, Closure, Frame, Node, Terms, is_pattern};
use crate::id::IdVec;
use crate::syntax::quote;

/// Only for this many missing names is a similar one sought, since each costs a pass over all.
const MOST_SUGGESTIONS: usize = 20;

/// Something about a formula and a system that their user may not intend. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Caveat {
    /// The formula names an action that labels no transition.
    #[non_exhaustive]
    NoAction {
        /// The action.
        name: String,
        /// The label that may have been meant.
        similar: Option<String>,
    },
    /// The formula names a proposition that the system lacks, which is then false everywhere.
    #[non_exhaustive]
    NoProposition {
        /// The proposition.
        name: String,
        /// The name that may have been meant. It is the same name if that is an action.
        similar: Option<String>,
    },
    /// The logic speaks of infinite paths, and a deadlock can be reached. It repeats for ever.
    #[non_exhaustive]
    Deadlock {
        /// The number of the nearest such state.
        state: u64,
    },
    /// The logic speaks of finite paths, and no path ends. So every formula holds.
    NoEnd,
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let guess = |similar: &Option<String>| {
            similar
                .as_ref()
                .map(|name| format!("; did you mean {}?", quote(name)))
                .unwrap_or_default()
        };
        match self {
            Self::NoAction { name, similar } => {
                write!(f, "the system has no action {}{}", quote(name), guess(similar))
            }
            Self::NoProposition { name, similar } => {
                write!(
                    f,
                    "the system has no proposition {}, so that is false everywhere",
                    quote(name)
                )?;
                match similar {
                    Some(same) if same == name => f.write_str("; it has an action of that name"),
                    _ => f.write_str(&guess(similar)),
                }
            }
            Self::Deadlock { state } => {
                write!(f, "state {state} is a deadlock, which in this logic repeats for ever")
            }
            Self::NoEnd => {
                f.write_str("no path of the system ends, so every formula about finite words holds")
            }
        }
    }
}

/// `closure` is that of the formula whose terms are `terms`, or of its negation.
pub(super) fn caveats(structure: &Structure, terms: &Terms, closure: &Closure) -> Vec<Caveat> {
    let system = structure.system;
    let mut names = Vec::from_iter(system.labels.values().flatten());
    if let Vocabulary::Listed { names: propositions, .. } = &system.vocabulary {
        names.extend(propositions.values());
    }
    let mut sought = 0;
    let mut similar = |name: &str| {
        sought += 1;
        (sought <= MOST_SUGGESTIONS).then(|| most_similar(name, &names)).flatten()
    };
    let mut caveats = Vec::new();
    for name in missing_actions(structure, closure) {
        let similar = similar(name).filter(|similar| similar != name);
        caveats.push(Caveat::NoAction { name: name.clone(), similar });
    }
    for name in missing_propositions(structure, terms, closure) {
        caveats.push(Caveat::NoProposition { name: name.clone(), similar: similar(name) });
    }
    caveats.extend(match structure.frame {
        Frame::Any => None,
        Frame::Finite => structure.nearest_deadlock().is_none().then_some(Caveat::NoEnd),
        Frame::Serial | Frame::Linear => structure
            .nearest_deadlock()
            .map(|state| Caveat::Deadlock { state: system.number(state) }),
    });
    caveats
}

fn missing_actions<'a>(structure: &Structure, closure: &'a Closure) -> Vec<&'a String> {
    let mut is_used = IdVec::filled(closure.action_sets.len(), false);
    for node in closure.nodes.values() {
        if let Node::Diamond(set, _) | Node::Box(set, _) = *node {
            is_used[set] = true;
        }
    }
    let mut is_missing = IdVec::filled(closure.actions.len(), false);
    for (_, set) in closure.action_sets.iter().filter(|&(set, _)| is_used[set]) {
        set.listed.iter().for_each(|&action| is_missing[action] = true);
    }
    for meaning in structure.meanings.values() {
        if let Meaning::Action(Action::Named(action)) = *meaning {
            is_missing[action] = false;
        }
    }
    // A quantifier over numbers gives a pattern and single labels. Any one of them is enough.
    let head = |name: &'a str| name.split('(').next();
    let heads = |keeps: &dyn Fn(&str, bool) -> bool| -> FxHashSet<_> {
        let kept = closure.actions.iter().filter(|&(id, name)| keeps(name, is_missing[id]));
        kept.map(|(_, name)| head(name)).collect()
    };
    let met = &heads(&|name, _| is_pattern(name)) & &heads(&|_, is_missing| !is_missing);
    for (id, name) in closure.actions.iter() {
        is_missing[id] &= !met.contains(&head(name));
    }
    closure.actions.iter().filter(|&(id, _)| is_missing[id]).map(|(_, name)| name).collect()
}

/// A value that a declared variable never takes is no slip, if the system has others of it.
fn missing_propositions<'a>(
    structure: &Structure,
    terms: &Terms,
    closure: &'a Closure,
) -> Vec<&'a String> {
    let mut is_missing = IdVec::filled(closure.atoms.len(), false);
    for node in closure.nodes.values() {
        if let Node::Literal { atom, .. } = *node {
            is_missing[atom] = !terms.is_hidden(atom) && !structure.has_atom[atom];
        }
    }
    for values in terms.constraints.variables.values() {
        let atoms = || values.iter().filter_map(|&value| terms.atom(value));
        if atoms().any(|atom| structure.has_atom[atom]) {
            atoms().for_each(|atom| is_missing[atom] = false);
        }
    }
    closure.atoms.iter().filter(|&(id, _)| is_missing[id]).map(|(_, name)| name).collect()
}

/// The name with the fewest slips, if those are few; or else one that adds arguments to `name`.
fn most_similar(name: &str, names: &[&String]) -> Option<String> {
    let (lower, allowed) = (name.to_lowercase(), (name.len() / 3).min(3));
    let near = names.iter().filter(|other| other.len().abs_diff(name.len()) <= allowed);
    let distances = near.map(|&other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    let misspelt = distances.filter(|&(distance, _)| distance <= allowed).min().map(|pair| pair.1);
    let extends = |other: &&String| {
        other.strip_prefix(name).is_some_and(|rest| rest.trim_start().starts_with(['(', '!']))
    };
    misspelt.or_else(|| names.iter().copied().find(extends)).cloned()
}
