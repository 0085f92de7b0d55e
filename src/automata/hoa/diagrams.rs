//! From a description to an [`Automaton`] that can be determinized. Labels become decision diagrams.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use super::HoaError;
use super::acceptance::Parity;
use super::description::{self, Description};
use super::expression::{Boolean, BooleanId, Booleans};
use super::tokens::Tokens;
use crate::automata::automaton::{Automaton, Edge, State, StateId};
use crate::id::IdVec;
use crate::limits::deeper;

const CONVERT: &str = "convert the automaton first, for instance with Spot's `autfilt --buchi`";

impl Automaton {
    /// Reads a text that holds one automaton in HOA.
    ///
    /// # Errors
    ///
    /// If the text is not HOA, or the automaton is alternating, or its acceptance condition is not
    /// Büchi or parity.
    pub fn from_hoa(text: &str) -> Result<Self, HoaError> {
        Self::described(Description::only(text)?, text)
    }

    /// Reads a stream of automata, as tools for HOA pipe them to each other. It may be empty.
    ///
    /// # Errors
    ///
    /// As [`Automaton::from_hoa`], for any of them.
    pub fn all_from_hoa(text: &str) -> Result<Vec<Self>, HoaError> {
        let mut tokens = Tokens::new(text)?;
        let mut automata = Vec::new();
        while !tokens.is_at_end() {
            automata.push(Self::described(Description::read(&mut tokens)?, text)?);
        }
        Ok(automata)
    }

    fn described(description: Description, text: &str) -> Result<Self, HoaError> {
        let Description { name, propositions, labels, acceptance, initial, states, alternation } =
            description;
        let parity = Parity::of(&acceptance).map_err(|place| {
            let fault = "this acceptance condition is not Büchi or parity";
            HoaError::new(text, place, format!("{fault}; {CONVERT}"))
        })?;
        if let Some(place) = alternation {
            let fault = "alternating automata (`&` between states) cannot be determinized";
            return Err(HoaError::new(text, place, format!("{fault}; {CONVERT}")));
        }
        let variables = BddVariableSet::new_anonymous(propositions.len() as u16);
        let mut diagrams =
            Diagrams { text, labels: &labels, variables, shared: Default::default() };
        let of_states: IdVec<StateId, _> =
            states.values().map(|state| parity.priority(&state.marks)).collect();
        // As in the paper, the marks of a state count when a run enters it.
        let mut edge = |edge: &description::Edge| {
            let target = edge.targets[0];
            let priority = parity.priority(&edge.marks).min(of_states[target]);
            Ok(Edge { letters: diagrams.of(edge.label)?, target, priority })
        };
        let states = states.values().map(|state| {
            let name = state.name.clone().unwrap_or_else(|| state.number.to_string());
            Ok(State { name, edges: state.edges.iter().map(&mut edge).collect::<Result<_, _>>()? })
        });
        let states = states.collect::<Result<_, HoaError>>()?;
        let mut automaton = Self { name, propositions, initial: initial.concat(), states };
        automaton.compact_priorities();
        Ok(automaton)
    }
}

/// Labels as sets of letters.
struct Diagrams<'a> {
    text: &'a str,
    labels: &'a Booleans<usize>,
    variables: BddVariableSet,
    shared: FxHashMap<BooleanId, Bdd>,
}

impl Diagrams<'_> {
    /// Reading has no time limit, so a short label must not be able to fill the memory.
    const MOST_NODES: usize = 1 << 18;

    fn of(&mut self, label: BooleanId) -> Result<Bdd, HoaError> {
        deeper(|| match self.labels.nodes[label] {
            Boolean::Constant(true) => Ok(self.variables.mk_true()),
            Boolean::Constant(false) => Ok(self.variables.mk_false()),
            Boolean::Atom(index) => Ok(self.variables.mk_var(BddVariable::from_index(index))),
            Boolean::Shared(a) => {
                if !self.shared.contains_key(&a) {
                    let set = self.of(a)?;
                    self.shared.insert(a, set);
                }
                Ok(self.shared[&a].clone())
            }
            Boolean::Not(a) => Ok(self.of(a)?.not()),
            node @ (Boolean::And(a, b) | Boolean::Or(a, b)) => {
                let is_and = matches!(node, Boolean::And(..));
                let operator = if is_and { op_function::and } else { op_function::or };
                let (a, b) = (self.of(a)?, self.of(b)?);
                Bdd::binary_op_with_limit(Self::MOST_NODES, &a, &b, operator).ok_or_else(|| {
                    let message = "the decision diagram of this label is too large; \
                                   list related propositions next to each other in `AP:`";
                    HoaError::new(self.text, self.labels.places[label], message)
                })
            }
        })
    }
}
