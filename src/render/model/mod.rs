//! A model as a table of states and a graph, or as a word with a loop.

mod aldebaran;
mod counterexample;
mod layout;
mod mcf;
mod picture;

use std::collections::BTreeMap;

use super::document::Document;
use super::dot::Dot;
use super::{Format, counted, join};
use crate::certificate::Model;
use crate::certificate::model::{State, StateId};
use crate::formula::Action;
use crate::id::{Id, IdVec, Interner};
use layout::Layout;

/// `noun` says what the model is to the reader.
pub(super) fn render(model: &Model, noun: &str, format: Format) -> String {
    let view = View { model, format, numbers: None };
    let title = format!("{noun} with {}", counted(model.states.len(), "state"));
    if format == Format::Dot {
        return view.dot(view.word());
    }
    let mut document = Document::new(format, &title);
    let word = view.word();
    document.paragraph(&match &word {
        Some(word) if model.finite => format!("The finite word {}", format.math(word)),
        Some(word) => format!("The word {}", format.math(word)),
        None => format!("The initial state is {}.", format.math(&view.state(model.initial))),
    });
    view.draw(&mut document);
    if word.is_none() {
        view.list_states(&mut document);
    }
    document.finish()
}

#[derive(Clone, Copy)]
struct View<'a> {
    model: &'a Model,
    format: Format,
    /// What the states are called, if not by their places.
    numbers: Option<&'a IdVec<StateId, u64>>,
}

impl View<'_> {
    fn draw(self, document: &mut Document) {
        if self.format == Format::Text {
            return;
        }
        match Layout::of(self) {
            Some(layout) => picture::draw(&self, &layout, document),
            None => {
                document.paragraph("It is too large to draw here. Graphviz can draw its DOT form.")
            }
        }
    }

    fn list_states(self, document: &mut Document) {
        let rows = self.model.states.iter().map(|(id, state)| self.row(id, state));
        if self.numbers.is_some() && self.model.atoms.len() == 0 {
            document.table(
                ["state", "successors"],
                &[1],
                rows.map(|[state, _, next]| [state, next]),
            );
        } else {
            document.table(["state", "true", "successors"], &[1, 2], rows);
        }
    }

    fn state(self, id: StateId) -> String {
        self.format.subscript("s", self.numbers.map_or(id.index() as u64, |numbers| numbers[id]))
    }

    fn letter(self, state: &State) -> String {
        self.format.set(state.atoms.iter().map(|&atom| self.proposition(&self.model.atoms[atom])))
    }

    /// The value of a variable, such as `door = ajar`, needs no quotes.
    fn proposition(self, name: &str) -> String {
        let is_plain = |part: &str| {
            !part.is_empty()
                && part.chars().all(|c| unicode_ident::is_xid_continue(c) || ".[]-".contains(c))
        };
        match name.split_once(" = ") {
            Some((variable, value)) if is_plain(variable) && is_plain(value) => {
                [variable, value].map(|part| self.format.unquoted(part)).join(" = ")
            }
            _ => self.format.name(name),
        }
    }

    /// A label such as `send(d1, 3)` needs no quotes in a counterexample, where it stands alone.
    fn action(self, action: Action) -> String {
        let names = &self.model.actions;
        let is_plain = |name: &str| {
            name.starts_with(unicode_ident::is_xid_start)
                && name.chars().all(|c| unicode_ident::is_xid_continue(c) || "(), |!".contains(c))
        };
        match action {
            Action::Named(id) if is_plain(&names[id]) => self.format.unquoted(&names[id]),
            _ => self.format.action(names, action),
        }
    }

    /// What is written in the node of a state.
    fn label(self, id: StateId) -> String {
        match &self.model.states[id] {
            state if state.atoms.is_empty() => self.state(id),
            state => format!("{}: {}", self.state(id), self.letter(state)),
        }
    }

    /// Each successor, with the actions that lead there. Those are left out if none has a name.
    fn arrows(self, state: &State) -> Vec<(StateId, String)> {
        let mut actions = BTreeMap::<StateId, Vec<Action>>::new();
        state
            .transitions
            .iter()
            .for_each(|&(action, to)| actions.entry(to).or_default().push(action));
        let names = &self.model.actions;
        let label = |actions: Vec<Action>| match names.len() {
            0 => String::new(),
            _ => self.format.list(actions.iter().map(|&action| self.format.action(names, action))),
        };
        actions.into_iter().map(|(to, actions)| (to, label(actions))).collect()
    }

    fn row(self, id: StateId, state: &State) -> [String; 3] {
        let format = self.format;
        let arrow = |(to, actions): (_, String)| match actions.as_str() {
            "" => format.math(&self.state(to)),
            _ => format.math(&[actions, format.symbols(" → "), self.state(to)].concat()),
        };
        let separator = if self.model.actions.len() == 0 { ", " } else { "; " };
        let successors = match self.arrows(state) {
            arrows if arrows.is_empty() => "none".to_owned(),
            arrows => join(arrows.into_iter().map(arrow), separator),
        };
        [format.math(&self.state(id)), format.math(&self.letter(state)), successors]
    }

    /// The word u(v)^ω if the model is linear, or the letters of a finite word.
    fn word(self) -> Option<String> {
        let mut path = Interner::<StateId, StateId>::default();
        let mut letters = Vec::new();
        let mut next =
            Some(self.model.initial).filter(|_| self.model.linear || self.model.finite)?;
        let space = if self.format == Format::Latex { r"\allowbreak\ " } else { " " };
        let stem = loop {
            let place = path.intern(next).index();
            if place < letters.len() {
                break place;
            }
            let state = &self.model.states[next];
            letters.push(self.letter(state));
            next = match state.transitions[..] {
                [(_, successor)] => successor,
                [] => return Some(letters.join(space)),
                _ => return None,
            };
        };
        let repeated = letters.split_off(stem).join(space);
        letters.push(format!(
            "({repeated}{}",
            self.format.superscript(")", &self.format.symbols("ω"))
        ));
        Some(letters.join(space))
    }

    fn dot(self, caption: impl IntoIterator<Item = String>) -> String {
        let mut dot = Dot::new("LR", caption);
        dot.start(self.model.initial.index());
        for (id, state) in self.model.states.iter() {
            dot.node(id.index(), &self.label(id), "");
            for (to, actions) in self.arrows(state) {
                dot.edge(id.index(), to.index(), &actions, "");
            }
        }
        dot.finish()
    }
}
