//! Drawing a Rabin automaton for Graphviz, each macrostate as its coloured trees.
//!
//! A macrostate is one node with a table for its label. Clusters of nodes would be simpler, but
//! Graphviz cannot loop an edge on a cluster and may crash on edges between them.

use std::fmt::{self, Write};

use super::Colour;
use super::macrostate::{Macrostate, Node, Pairs};
use super::rabin::{Rabin, quoted};
use crate::id::Id;

const TABLE: &str = r#"<table border="0" cellspacing="0" cellpadding="0">"#;
/// Opens the cell of a child.
const CHILD: &str = r#"<td valign="top">"#;
const GAP: &str = r#"<td width="14" height="8"></td>"#;

impl Rabin {
    /// The automaton in Graphviz's DOT language. Each macrostate is a box that holds its trees: the
    /// left child appends 0, and the states of the input stand under the leaves.
    pub fn to_dot(&self) -> String {
        let mut dot = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_dot(&mut dot);
        dot
    }

    fn write_dot(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "digraph {} {{", quoted(self.name.as_deref().unwrap_or("rabin")))?;
        writeln!(out, "  rankdir=LR;\n  node [shape=box, style=rounded];")?;
        writeln!(out, "  start [shape=none, label=\"\", width=0];\n  start -> m0;")?;
        let spelling = self.spelling(&self.propositions);
        for (id, macrostate) in self.macrostates.iter() {
            let from = id.index();
            let width = macrostate.trees.len();
            writeln!(out, r#"  m{from} [label=<<table border="0" columns="*">"#)?;
            writeln!(out, r#"    <tr><td colspan="{width}">m{from}</td></tr><tr>"#)?;
            for position in 0..width {
                self.draw_tree(out, macrostate, position)?;
            }
            writeln!(out, "  </tr></table>>];")?;
            for &(to, letters) in &self.edges[id] {
                let label = quoted(&spelling.formulas[letters]);
                writeln!(out, "  m{from} -> m{} [label={label}];", to.index())?;
            }
        }
        if !spelling.aliases.is_empty() {
            let lines = spelling.aliases.iter().map(|(alias, is)| format!("{alias} = {is}\n"));
            writeln!(out, "  label={};", quoted(&lines.collect::<String>()))?;
        }
        writeln!(out, "}}")
    }

    /// One cell, with a line of output for each node of the tree.
    fn draw_tree(&self, out: &mut String, macrostate: &Macrostate, position: usize) -> fmt::Result {
        write!(out, "    {CHILD}{TABLE}")?;
        if self.positions.treetops {
            write!(out, "<tr><td><i>k</i> = {}</td></tr>", self.positions.priorities[position])?;
        }
        writeln!(out, "<tr><td>")?;
        for node in &self.forest.trees[macrostate.trees[position]].nodes {
            let digits = self.digits(node.name);
            let branch = match digits.chars().next_back() {
                None => String::new(),
                Some('0') => wide_row(&format!("{TABLE}<tr>{GAP}{}</tr></table>", corner("lt"))),
                Some(_) => wide_row(&format!("{TABLE}<tr>{}{GAP}</tr></table>", corner("tr"))),
            };
            write!(out, "      <!-- ε{digits} -->{TABLE}{branch}{}", wide_row(&self.disc(node)))?;
            let Some(leaf) = node.leaf else {
                writeln!(out, "<tr>{CHILD}")?;
                continue;
            };
            let states = escaped(&self.states_on(macrostate, position, leaf));
            write!(out, "{}</table>", wide_row(&format!(" {states} ")))?;
            // This leaf ends each subtree of which it is the last.
            let open = digits.trim_end_matches('1');
            write!(out, "{}", "</td></tr></table>".repeat(digits.len() - open.len()))?;
            if open.is_empty() { writeln!(out) } else { writeln!(out, "</td>{CHILD}") }?;
        }
        writeln!(out, "    </td></tr></table></td>")
    }

    /// A node in its colour, with its label if it has one.
    fn disc(&self, node: &Node) -> String {
        let colour = match node.colour {
            Colour::White => "white",
            Colour::Green => "green",
            Colour::Red => "red",
        };
        let label = match self.forest.pairs {
            Pairs::Labels => (node.tag.index() + 1).to_string(),
            Pairs::Strings => " ".to_owned(),
        };
        format!(
            "<table bgcolor=\"{colour}\" style=\"rounded\" fixedsize=\"true\" width=\"24\" \
             height=\"24\" cellborder=\"0\" cellpadding=\"0\"><tr><td width=\"18\" height=\"18\">\
             <font point-size=\"11\">{label}</font></td></tr></table>"
        )
    }
}

/// Two sides of a cell, which are half of the fork below a node.
fn corner(sides: &str) -> String {
    format!(r#"<td width="14" border="1" sides="{sides}"></td>"#)
}

/// A row that spans both children.
fn wide_row(content: &str) -> String {
    format!(r#"<tr><td colspan="2" valign="top">{content}</td></tr>"#)
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('\\', "\\\\").replace(char::is_control, " ")
}
