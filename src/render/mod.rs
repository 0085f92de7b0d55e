//! Evidence for people to read: as text, LaTeX, DOT or one HTML page.
//!
//! A certificate is shown without being checked: it is well formed, but its steps may be nonsense.

mod document;
mod dot;
mod formulas;
mod model;
mod notation;
mod proof;
mod refutation;
mod source;
pub mod walk;

use std::fmt;

use crate::certificate::{Certificate, Evidence, Model};
use crate::formula::{Formula, Problem, Question};
use source::Quotes;

/// The language in which evidence is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain Unicode text.
    #[default]
    Text,
    /// A whole LaTeX document. Proofs need the package `ebproof`.
    Latex,
    /// A graph for Graphviz.
    Dot,
    /// One page that loads nothing else.
    Html,
}

/// The calculus in which a proof is shown. Models and refutations look the same in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// With annotations, Resolve and Compress.
    #[default]
    Bt,
    /// Without them, which leaves a regular proof in the system of Niwiński and Walukiewicz.
    Nw,
}

impl Certificate {
    /// The evidence in a form to read, typeset or draw. This does not check it.
    pub fn render(&self, format: Format, system: System) -> String {
        self.rendered(None, format, system)
    }

    /// The same in the words of the problem's text: a formula appears under its `let` name, or as the
    /// CTL, LTL or PDL that it was translated from. A problem that it is not about changes nothing.
    #[must_use]
    pub fn render_for(&self, problem: &Problem, format: Format, system: System) -> String {
        self.rendered(Some(&problem.goal), format, system)
    }

    fn rendered(&self, goal: Option<&Formula>, format: Format, system: System) -> String {
        let quotes = |closure, positive| {
            goal.map(|goal| Quotes::new(closure, goal, positive)).unwrap_or_default()
        };
        match &self.evidence {
            Evidence::Model(model) if self.question == Question::Sat => {
                model::render(model, "Model", format)
            }
            Evidence::Model(model) => model::render(model, "Countermodel", format),
            Evidence::Proof(proof) => {
                proof::render(proof, &quotes(&proof.closure, false), self.question, format, system)
            }
            Evidence::Refutation(refutation) => {
                refutation::render(refutation, &quotes(&refutation.closure, true), format)
            }
        }
    }
}

/// The rendering as [`Format::Text`] in [`System::Bt`].
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Format::Text, System::Bt))
    }
}

/// A table of the states, or for a linear-time model a word with a loop.
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&model::render(self, "Model", Format::Text))
    }
}

fn join(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}

/// "1 step", "2 steps".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
