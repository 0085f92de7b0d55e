//! Labels with wildcards, such as `put(?1:Pos)`, which stand for infinitely many actions.
//!
//! The labels of a store are closed under overlap: where two have instances in common, those are the
//! instances of a third. So each action has one narrowest label, and a pattern is the class of the
//! actions that have no narrower one. No class is empty, since wildcards range over infinite sorts.
//! The engines then take a class for one action like any other.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use super::{ActionId, ActionSet, Terms};
use crate::id::{Id, IdVec, Interner};

/// The spelling of a wildcard. `index` counts the different ones before it in its label.
pub(crate) fn wildcard(index: usize, sort: &str) -> String {
    format!("?{}:{sort}", index + 1)
}

pub(crate) fn is_pattern(label: &str) -> bool {
    label.contains("?1:") && label.contains('(')
}

/// The argument that `text` starts with, and what follows it.
fn argument(text: &str) -> (&str, &str) {
    let mut depth = 0_usize;
    let ends = |c| {
        let ends = depth == 0 && matches!(c, ',' | ')' | ']' | '}');
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        ends
    };
    text.split_at(text.find(ends).unwrap_or(text.len()))
}

/// The sort of an argument that is a wildcard.
fn sort_of(argument: &str) -> Option<&str> {
    Some(argument.strip_prefix('?')?.split_once(':')?.1)
}

/// Whether an argument is a value of the sort, as far as its spelling tells.
fn admits(sort: &str, value: &str) -> bool {
    match (sort, value) {
        _ if sort_of(value).is_some() => sort_of(value) == Some(sort),
        _ if value.contains('?') => false,
        ("Pos", _) => {
            value.starts_with(|c| matches!(c, '1'..='9'))
                && value.bytes().all(|b| b.is_ascii_digit())
        }
        ("List", _) => value.starts_with('['),
        (_, "true" | "false") => false,
        _ => value.starts_with(|c: char| c.is_alphabetic() || c == '_'),
    }
}

/// An argument in the first or the second of two labels.
type Place<'a> = (bool, &'a str);

/// The label whose instances are those that two labels have in common.
fn overlap(first: &str, second: &str) -> Option<String> {
    let mut bound: FxHashMap<Place, Place> = FxHashMap::default();
    fn resolve<'a>(bound: &FxHashMap<Place<'a>, Place<'a>>, place: Place<'a>) -> Place<'a> {
        std::iter::successors(Some(place), |place| bound.get(place).copied())
            .last()
            .unwrap_or(place)
    }
    let (mut a, mut b, mut pieces) = (first, second, Vec::new());
    loop {
        let common = a.bytes().zip(b.bytes()).take_while(|&(x, y)| x == y && x != b'?').count();
        let literal = a.get(..common)?;
        (a, b) = (&a[common..], &b[common..]);
        if a.is_empty() && b.is_empty() {
            pieces.push((literal, None));
            break;
        }
        let (x, y);
        ((x, a), (y, b)) = (argument(a), argument(b));
        sort_of(x).or(sort_of(y))?;
        pieces.push((literal, Some((false, x))));
        match [(false, x), (true, y)].map(|place| resolve(&bound, place)) {
            [x, y] if x == y => {}
            [x, y] | [y, x] if sort_of(x.1).is_some_and(|sort| admits(sort, y.1)) => {
                bound.insert(x, y);
            }
            [x, y] if x.1 == y.1 && !x.1.contains('?') => {}
            _ => return None,
        }
    }
    let (mut label, mut wildcards) = (String::new(), Interner::<ActionId, Place>::default());
    for (literal, place) in pieces {
        label.push_str(literal);
        let Some(place) = place.map(|place| resolve(&bound, place)) else { continue };
        match sort_of(place.1) {
            Some(sort) => label.push_str(&wildcard(wildcards.intern(place).index(), sort)),
            None => label.push_str(place.1),
        }
    }
    Some(label)
}

fn holds(pattern: &str, label: &str) -> bool {
    overlap(pattern, label).is_some_and(|common| common == label)
}

/// What all instances of a label start with.
fn head(label: &str) -> &str {
    label.split('(').next().unwrap_or(label)
}

/// Some labels, by their heads.
pub(crate) struct Patterns<I>(FxHashMap<String, Vec<I>>);

impl<I: Id> Patterns<I> {
    /// Those of the labels that are patterns.
    pub fn among(labels: &Interner<I, String>) -> Self {
        Self::of(labels.iter().filter(|(_, label)| is_pattern(label)))
    }

    fn of<'a>(labels: impl Iterator<Item = (I, &'a String)>) -> Self {
        let mut by_head: FxHashMap<_, Vec<_>> = FxHashMap::default();
        labels.for_each(|(id, label)| by_head.entry(head(label).to_owned()).or_default().push(id));
        Self(by_head)
    }

    fn like(&self, label: &str) -> impl Iterator<Item = I> + use<'_, I> {
        self.0.get(head(label)).into_iter().flatten().copied()
    }

    /// Closes the labels under overlap, and gives them all. `spend` is told of the work.
    pub fn close<E>(
        labels: &mut Interner<I, String>,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        // Each overlap is one of given patterns, and a label without wildcards has no new one.
        let (given, mut next) = (Self::among(labels), 0);
        while next < labels.len() {
            let label = labels[I::new(next)].clone();
            next += 1;
            for other in given.like(&label) {
                spend(1 + label.len() / 8)?;
                let common = is_pattern(&label).then(|| overlap(&label, &labels[other])).flatten();
                common.into_iter().for_each(|common| _ = labels.intern(common));
            }
        }
        Ok(Self::of(labels.iter()))
    }

    /// Those that are instances of a pattern.
    pub fn instances(
        &self,
        labels: &Interner<I, String>,
        pattern: &str,
    ) -> impl Iterator<Item = I> {
        self.like(pattern).filter(move |&id| holds(pattern, &labels[id]))
    }

    /// The narrowest of which a label is an instance.
    pub fn narrowest(&self, labels: &Interner<I, String>, label: &str) -> Option<I> {
        let wider = self.like(label).filter(|&id| holds(&labels[id], label));
        wider.reduce(|best, id| if holds(&labels[best], &labels[id]) { id } else { best })
    }
}

impl Terms {
    /// Adds actions. Each set gains those that were so far in the class of a pattern that it has.
    pub fn add_actions<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        let known = self.actions.len();
        let patterns = self.has_patterns.then(|| Patterns::among(&self.actions));
        for name in names {
            self.has_patterns |= is_pattern(name);
            self.actions.intern(name.to_owned());
        }
        let Some(patterns) = patterns.filter(|_| self.actions.len() > known) else { return };
        let Ok(_) = Patterns::close(&mut self.actions, |_| Ok::<_, Infallible>(()));
        let mut heirs: IdVec<ActionId, Vec<ActionId>> = IdVec::filled(known, Vec::new());
        for (id, label) in self.actions.iter().skip(known) {
            patterns
                .narrowest(&self.actions, label)
                .into_iter()
                .for_each(|old| heirs[old].push(id));
        }
        let grown = self
            .action_sets
            .iter()
            .map(|(_, set)| set.mapped(|old| heirs[old].iter().copied().chain([old])));
        self.action_sets = grown.collect();
    }

    /// Adds the actions of another store. For each of those, it gives the actions here that it holds.
    pub(super) fn import_actions(&mut self, from: &Self) -> IdVec<ActionId, Vec<ActionId>> {
        self.add_actions(from.actions.iter().map(|(_, name)| name.as_str()));
        let own = |(_, name): (_, &String)| Vec::from_iter(self.actions.find(name));
        let mut images: IdVec<ActionId, _> = from.actions.iter().map(own).collect();
        if from.has_patterns {
            let patterns = Patterns::among(&from.actions);
            for (id, label) in self.actions.iter().filter(|(_, l)| from.actions.find(*l).is_none())
            {
                patterns
                    .narrowest(&from.actions, label)
                    .into_iter()
                    .for_each(|old| images[old].push(id));
            }
        }
        images
    }
}

impl ActionSet {
    /// The same set, where each listed action has become some others.
    pub(super) fn mapped<A: Iterator<Item = ActionId>>(&self, to: impl Fn(ActionId) -> A) -> Self {
        let mut listed: Vec<_> = self.listed.iter().copied().flat_map(to).collect();
        listed.sort_unstable();
        Self { complement: self.complement, listed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlaps() {
        for (first, second, common) in [
            ("a(?1:Pos,2)", "a(1,?1:Pos)", Some("a(1,2)")),
            ("a(?1:Pos,?1:Pos)", "a(7,?1:Pos)", Some("a(7,7)")),
            ("a(?1:Pos,?1:Pos)", "a(7,8)", None),
            ("a(?1:Pos,?1:Pos,?2:Pos)", "a(?1:Pos,?2:Pos,?2:Pos)", Some("a(?1:Pos,?1:Pos,?1:Pos)")),
            ("a(?1:Pos,?2:D)", "a(12,?1:D)", Some("a(12,?1:D)")),
            ("a(-?1:Pos)", "a(-3)", Some("a(-3)")),
            ("a(?1:Pos)", "a(-3)", None),
            ("a(?1:Pos)", "a(0)", None),
            ("a(?1:List)|b", "a([f(1,2),[]])|b", Some("a([f(1,2),[]])|b")),
            ("a(?1:Pos)", "a(1)|b", None),
            ("a(?1:Pos)", "a(1,2)", None),
            ("a(?1:D)", "a(true)", None),
            ("é(?1:Pos)", "è(1)", None),
        ] {
            assert_eq!(overlap(first, second).as_deref(), common, "{first} {second}");
            assert_eq!(overlap(second, first).as_deref(), common, "{second} {first}");
        }
    }
}
