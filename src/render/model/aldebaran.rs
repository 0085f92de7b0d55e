//! The Aldebaran format for labelled transition systems, which mCRL2 and CADP read.

use crate::certificate::Model;
use crate::formula::Action;
use crate::id::Id;
use crate::render::notation::replace;

impl Model {
    /// The model as an Aldebaran (`.aut`) file.
    ///
    /// That format labels only transitions. So a proposition `p` becomes a loop labelled `holds(p)`
    /// on each state where it is true, and an action that the formula does not name is called `other`.
    /// Either word gets underscores at its end if an action of the model starts with it.
    ///
    /// [`Solver::holds`](crate::Solver::holds) reads those loops as propositions again. For other tools
    /// there is [`Model::to_aldebaran_formula`].
    pub fn to_aldebaran(&self) -> String {
        let (other, holds) = (self.unused_word("other"), self.unused_word("holds"));
        let mut lines = Vec::new();
        for (from, state) in self.states.iter() {
            for &(action, to) in &state.transitions {
                let label = match action {
                    Action::Named(id) => printable(&self.actions[id]),
                    Action::Unnamed => other.clone(),
                };
                lines.push(format!("({},\"{label}\",{})\n", from.index(), to.index()));
            }
            for &atom in &state.atoms {
                let name = printable(&self.atoms[atom]);
                lines.push(format!("({0},\"{holds}({name})\",{0})\n", from.index()));
            }
        }
        let (initial, states) = (self.initial.index(), self.states.len());
        format!("des ({initial},{},{states})\n{}", lines.len(), lines.concat())
    }

    pub(super) fn unused_word(&self, word: &str) -> String {
        let rests = self.actions.values().filter_map(|name| name.strip_prefix(word));
        let needed = rests.map(|rest| rest.chars().take_while(|&c| c == '_').count() + 1).max();
        word.to_owned() + &"_".repeat(needed.unwrap_or(0))
    }
}

/// The format has no escapes, so what cannot stand between its quotes is written as its code.
fn printable(name: &str) -> String {
    let code = |c: char| (c == '"' || c.is_control()).then(|| c.escape_unicode().to_string());
    replace(name, code)
}
