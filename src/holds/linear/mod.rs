//! Linear time: the search for a path of the system on which the formula is false.
//!
//! The system is multiplied with an automaton for the negation, which is built as it is needed.

mod automaton;
mod unfolding;

use rustc_hash::FxHashMap;

use super::explanation::Explanation;
use super::positions::Positions;
use super::runs::{self, Edge, Graph, Ways};
use super::structure::{Meaning, Structure};
use crate::formula::Formula;
use crate::game::Vertex;
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit};
use automaton::{Automaton, MarkId};
use unfolding::Letter;

/// The product, as far as it was needed.
#[derive(Debug)]
pub(super) struct Linear {
    automaton: Automaton,
    graph: Graph<MarkId>,
    end: End,
}

#[derive(Debug)]
enum End {
    /// At this vertex the formula is false, however the path goes on.
    Goal(Vertex),
    /// There is no such vertex. These are the edges on which a path can stay for ever to refute it.
    Fair(Graph<MarkId>),
}

impl Linear {
    pub fn solve(structure: &Structure, formula: &Formula, budget: &Budget) -> Result<Self, Limit> {
        let (system, mut automaton) = (structure.system, Automaton::for_negation_of(formula));
        let letters: IdVec<_, _> = (system.transitions.ids())
            .map(|state| automaton.letter(Letter::at(structure, state)))
            .collect();
        let has_events =
            structure.meanings.values().any(|meaning| matches!(meaning, Meaning::Event(_)));
        let mut with_event = FxHashMap::default();
        let mut positions = Positions::new(system.state_count());
        positions.intern(system.initial, automaton.initial());
        let (mut graph, mut edges) = (Graph::default(), Vec::new());
        while let Some((state, macrostate)) = positions.after(graph.len(), budget)? {
            let steps =
                structure.steps(state).map(|(via, meaning, to)| (Some(via), Some(meaning), to));
            let repetition = structure.is_deadlock(state).then_some((None, None, state));
            for (via, meaning, to) in steps.chain(repetition) {
                let letter = match meaning {
                    Some(Meaning::Event(atom)) => {
                        *with_event.entry((letters[state], atom)).or_insert_with(|| {
                            automaton.letter(Letter::at(structure, state).with(atom))
                        })
                    }
                    _ => letters[state],
                };
                let outcomes = automaton.read(macrostate, letter, budget)?;
                if let Some(mark) = outcomes.fulfilment {
                    // Which way the path leaves this state matters only if the formula can see it.
                    let goal = Vertex::new(positions.pairs.len());
                    graph.push([Edge { to: goal, via: via.filter(|_| has_events), mark }]);
                    (graph.len()..=goal.index()).for_each(|_| graph.push([]));
                    return Ok(Self { automaton, graph, end: End::Goal(goal) });
                }
                let edge =
                    |&(macrostate, mark)| Edge { to: positions.intern(to, macrostate), via, mark };
                edges.extend(outcomes.successors.iter().map(edge));
            }
            graph.push(edges.drain(..));
        }
        let end = End::Fair(runs::fair_edges(&graph, &automaton, budget)?);
        Ok(Self { automaton, graph, end })
    }

    pub fn holds(&self) -> bool {
        matches!(&self.end, End::Fair(edges) if edges.items().is_empty())
    }

    pub fn positions(&self) -> usize {
        self.graph.len()
    }

    /// The formula must fail.
    pub fn explain(&self, budget: &Budget) -> Result<Explanation, Limit> {
        let ways = Ways::of(&self.graph);
        let run = match &self.end {
            End::Goal(goal) => Some(ways.to(*goal)),
            End::Fair(edges) => runs::short_lasso(&ways, edges, &self.automaton, budget)?,
        };
        run.map(Explanation::Run).ok_or(Limit::InternalError)
    }
}
