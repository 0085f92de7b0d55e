//! Writing a graph in Graphviz's DOT language.

use super::notation::replace;

/// Graphviz refuses a quoted string of more than 16 kB, but joins shorter ones.
const CHARACTERS_PER_STRING: usize = 2000;

pub(super) struct Dot(String);

impl Dot {
    /// The caption's lines stand under the graph.
    pub fn new(direction: &str, caption: impl IntoIterator<Item = String>) -> Self {
        Self(format!(
            "digraph {{\n  rankdir={direction}; labeljust=l; label={};\n  \
             node [shape=box, style=rounded];\n",
            quoted(&String::from_iter(caption.into_iter().map(|line| line + "\n")))
        ))
    }

    pub fn node(&mut self, id: usize, label: &str, style: &str) {
        self.0 += &format!("  n{id} [label={}{style}];\n", quoted(label));
    }

    pub fn edge(&mut self, from: usize, to: usize, label: &str, style: &str) {
        self.0 += &format!("  n{from} -> n{to} [label={}{style}];\n", quoted(label));
    }

    /// An arrow from nowhere.
    pub fn start(&mut self, id: usize) {
        self.0 += &format!("  start [shape=point, style=invis];\n  start -> n{id};\n");
    }

    pub fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// A line that ends in a line break is set flush left.
fn quoted(text: &str) -> String {
    let escape = |c| match c {
        '"' | '\\' => Some(format!("\\{c}")),
        '&' => Some("&amp;".to_owned()),
        '\n' => Some("\\l".to_owned()),
        _ => None,
    };
    let characters = Vec::from_iter(text.chars());
    let parts = characters.chunks(CHARACTERS_PER_STRING);
    let parts = parts.map(|part| replace(&String::from_iter(part), escape));
    format!("\"{}\"", super::join(parts, "\" + \""))
}
