//! Writing a Rabin automaton.

use std::fmt::{self, Write};

use crate::automata::Colour;
use crate::automata::macrostate::Macrostate;
use crate::automata::rabin::{Rabin, quoted};
use crate::id::Id;

impl Rabin {
    /// The automaton in HOA, with marks on states. Pair `i` is `Fin(2i) & Inf(2i+1)`: red, then
    /// green. A state is named after the leaves of its trees and the input states on them.
    pub fn to_hoa(&self) -> String {
        let mut hoa = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_hoa(&mut hoa);
        hoa
    }

    fn write_hoa(&self, out: &mut String) -> fmt::Result {
        let numbers: Vec<String> = (0..self.propositions.len()).map(|n| n.to_string()).collect();
        let spelling = self.spelling(&numbers);
        self.write_header(out)?;
        for (alias, meaning) in &spelling.aliases {
            writeln!(out, "Alias: {alias} {meaning}")?;
        }
        writeln!(out, "--BODY--")?;
        for (id, macrostate) in self.macrostates.iter() {
            write!(out, "State: {} {}", id.index(), quoted(&self.describe(macrostate)))?;
            let colours = self.colours(macrostate).into_iter().enumerate();
            let marks = colours.filter(|&(_, colour)| colour != Colour::White);
            let marks = marks.map(|(pair, colour)| 2 * pair + usize::from(colour == Colour::Green));
            match marks.map(|mark| mark.to_string()).collect::<Vec<_>>().join(" ").as_str() {
                "" => writeln!(out)?,
                marks => writeln!(out, " {{{marks}}}")?,
            }
            for &(target, letters) in &self.edges[id] {
                writeln!(out, "[{}] {}", spelling.formulas[letters], target.index())?;
            }
        }
        writeln!(out, "--END--")
    }

    fn write_header(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "HOA: v1")?;
        if let Some(name) = &self.name {
            writeln!(out, "name: {}", quoted(name))?;
        }
        write!(out, "States: {}\nStart: 0\nAP: {}", self.states(), self.propositions.len())?;
        for proposition in &self.propositions {
            write!(out, " {}", quoted(proposition))?;
        }
        let pair = |pair| format!("Fin({}) & Inf({})", 2 * pair, 2 * pair + 1);
        let condition = match self.pairs() {
            0 => "f".to_owned(),
            1 => pair(0),
            pairs => (0..pairs).map(|n| format!("({})", pair(n))).collect::<Vec<_>>().join(" | "),
        };
        writeln!(out, "\nacc-name: Rabin {}", self.pairs())?;
        writeln!(out, "Acceptance: {} {condition}", 2 * self.pairs())?;
        writeln!(out, "properties: trans-labels explicit-labels state-acc deterministic")
    }

    /// Such as `0{q2} 1{q1}`, with `;` between the trees.
    fn describe(&self, macrostate: &Macrostate) -> String {
        let trees = macrostate.trees.iter().enumerate().map(|(position, &tree)| {
            let leaves = self.forest.trees[tree].nodes.iter().filter_map(|node| {
                let states = self.states_on(macrostate, position, node.leaf?);
                Some(format!("{}{{{states}}}", self.digits(node.name)))
            });
            leaves.collect::<Vec<_>>().join(" ")
        });
        trees.collect::<Vec<_>>().join("; ")
    }
}
