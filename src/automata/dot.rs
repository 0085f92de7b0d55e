//! Drawing a Rabin automaton for Graphviz, each macrostate as its coloured trees.

use std::fmt::{self, Write};

use super::Colour;
use super::macrostate::{Macrostate, Pairs};
use super::rabin::{Rabin, quoted};
use crate::id::Id;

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
        writeln!(out, "  compound=true; newrank=true; ranksep=0.2; nodesep=0.3;")?;
        writeln!(out, "  node [shape=plain];")?;
        let mut heights = Vec::new();
        for (id, macrostate) in self.macrostates.iter() {
            heights.push(self.draw_macrostate(out, id.index(), macrostate)?);
        }
        writeln!(out, "  start [label=\"\"];\n  start -> m0 [lhead=cluster0, minlen=2];")?;
        let spelling = self.spelling(&self.propositions);
        for (from, edges) in self.edges.iter() {
            for &(to, letters) in edges {
                let (from, to) = (from.index(), to.index());
                write!(out, "  m{from} -> m{to} [label={}", quoted(&spelling.formulas[letters]))?;
                if from != to {
                    write!(out, ", ltail=cluster{from}, lhead=cluster{to}")?;
                }
                if from < to {
                    write!(out, ", minlen={}", heights[from] + 2)?;
                } else if from > to {
                    write!(out, ", constraint=false")?;
                }
                writeln!(out, "];")?;
            }
        }
        if !spelling.aliases.is_empty() {
            let lines = spelling.aliases.iter().map(|(alias, is)| format!("{alias} = {is}\n"));
            writeln!(out, "  label={};", quoted(&lines.collect::<String>()))?;
        }
        writeln!(out, "}}")
    }

    /// Returns the number of rows below the heading. A node is called after its macrostate, its
    /// position and its string: `m3_0_01`.
    fn draw_macrostate(
        &self,
        out: &mut String,
        id: usize,
        macrostate: &Macrostate,
    ) -> Result<usize, fmt::Error> {
        writeln!(out, "  subgraph cluster{id} {{")?;
        writeln!(out, "    label=\"\"; style=rounded; edge [dir=none, weight=10];\n    m{id};")?;
        let mut height = 0;
        for (position, &tree) in macrostate.trees.iter().enumerate() {
            let priority = self.positions.priorities[position];
            let prefix = format!("m{id}_{priority}_");
            if self.positions.treetops {
                writeln!(out, "    m{id} -> {prefix} [style=dotted, label=\" {priority}\"];")?;
            } else {
                writeln!(out, "    m{id} -> {prefix} [style=invis];")?;
            }
            for node in &self.forest.trees[tree].nodes {
                let digits = self.digits(node.name);
                height = height.max(digits.len() + 2);
                let here = format!("{prefix}{digits}");
                let text = match self.forest.pairs {
                    Pairs::Labels => (node.tag.index() + 1).to_string(),
                    Pairs::Strings => String::new(),
                };
                let colour = match node.colour {
                    Colour::White => "white",
                    Colour::Green => "green",
                    Colour::Red => "red",
                };
                writeln!(out, "    {here} [fillcolor={colour}, label=\"{text}\", {CIRCLE}];")?;
                if let Some(leaf) = node.leaf {
                    let states = quoted(&self.states_on(macrostate, position, leaf));
                    writeln!(out, "    {here}s [label={states}];")?;
                    writeln!(out, "    {here} -> {here}s [style=invis];")?;
                } else {
                    writeln!(out, "    {here} -> {here}0; {here} -> {here}1;")?;
                }
            }
        }
        writeln!(out, "  }}")?;
        Ok(height)
    }
}

const CIRCLE: &str = "shape=circle, style=filled, fixedsize=true, width=0.22, fontsize=9, \
                      ordering=out";
