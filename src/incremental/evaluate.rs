//! The truth of closure formulas in small models, by iterating fixpoints on sets of states.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::Model;
use crate::engine::Work;
use crate::formula::{Action, AtomId, Closure, Node, NodeId};
use crate::id::{Id, IdVec};

/// A set of states, one bit for each.
pub type States = u128;

/// Iteration is exponential in the nesting of fixpoints. Beyond this depth it is not tried.
const MAX_NESTING: usize = 16;

/// A model with no more states than [`States`] has bits.
#[derive(Clone)]
pub struct Structure {
    pub size: usize,
    initial: usize,
    /// Where each proposition is true. One that is absent is true nowhere.
    pub valuation: FxHashMap<AtomId, States>,
    transitions: Arc<[(States, Action, States)]>,
}

impl Structure {
    pub fn of(model: &Model) -> Option<Self> {
        let size = model.state_count();
        if size > States::BITS as usize {
            return None;
        }
        let (mut valuation, mut transitions) = (FxHashMap::default(), Vec::new());
        for (id, state) in model.states.iter() {
            let source = 1 << id.index();
            state.atoms.iter().for_each(|&atom| *valuation.entry(atom).or_default() |= source);
            let steps = state.transitions.iter();
            transitions.extend(steps.map(|&(action, to)| (source, action, 1 << to.index())));
        }
        Some(Self { size, initial: model.initial(), valuation, transitions: transitions.into() })
    }

    pub fn all(&self) -> States {
        States::MAX >> (States::BITS as usize - self.size)
    }

    pub fn states_with(&self, atom: AtomId) -> States {
        self.valuation.get(&atom).copied().unwrap_or(0)
    }
}

/// One step of an evaluation. It reads only values that earlier steps, or loops around it, have set.
enum Step {
    Compute(NodeId),
    /// The outermost fixpoints of a strongly connected part, and the steps for the rest of it.
    Iterate {
        fixpoints: Vec<NodeId>,
        greatest: bool,
        body: Vec<Step>,
    },
}

/// How one formula is evaluated.
struct Plan {
    /// There are none if the formula is nested too deeply.
    steps: Option<Vec<Step>>,
    atoms: Vec<AtomId>,
}

pub struct Evaluator {
    closure: Arc<Closure>,
    plans: FxHashMap<NodeId, Plan>,
    values: IdVec<NodeId, States>,
}

impl Evaluator {
    pub fn new(closure: Arc<Closure>) -> Self {
        let values = IdVec::filled(closure.nodes.len(), 0);
        Self { closure, plans: FxHashMap::default(), values }
    }

    /// The propositions of a formula.
    pub fn atoms(&mut self, formula: NodeId) -> &[AtomId] {
        &self.plans.entry(formula).or_insert_with(|| Plan::of(&self.closure, formula)).atoms
    }

    /// Is the formula true in the initial state? There is no answer when the fuel runs out.
    pub fn holds(&mut self, formula: NodeId, model: &Structure, fuel: &mut Work) -> Option<bool> {
        let closure = &*self.closure;
        let plan = self.plans.entry(formula).or_insert_with(|| Plan::of(closure, formula));
        Run { closure, model, values: &mut self.values, fuel }.steps(plan.steps.as_ref()?)?;
        Some(self.values[formula] >> model.initial & 1 == 1)
    }
}

impl Plan {
    fn of(closure: &Closure, formula: NodeId) -> Self {
        let (mut reached, mut pending) = (FxHashSet::from_iter([formula]), vec![formula]);
        let mut atoms = Vec::new();
        while let Some(id) = pending.pop() {
            if let Node::Literal { atom, .. } = closure.nodes[id] {
                atoms.push(atom);
            }
            pending.extend(closure.nodes[id].operands().filter(|&operand| reached.insert(operand)));
        }
        atoms.sort_unstable();
        atoms.dedup();
        Self { steps: steps(closure, Vec::from_iter(reached), MAX_NESTING), atoms }
    }
}

/// The steps for some formulas, operands first.
fn steps(closure: &Closure, mut within: Vec<NodeId>, nesting: usize) -> Option<Vec<Step>> {
    within.sort_unstable();
    let mut graph = DiGraph::<NodeId, ()>::with_capacity(within.len(), 2 * within.len());
    within.iter().for_each(|&id| _ = graph.add_node(id));
    for (from, &id) in within.iter().enumerate() {
        for to in closure.nodes[id].operands().filter_map(|to| within.binary_search(&to).ok()) {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    let step = |part: Vec<NodeIndex>| {
        if part.len() == 1 && !graph.contains_edge(part[0], part[0]) {
            return Some(Step::Compute(graph[part[0]]));
        }
        let priority = |id: NodeId| closure.nodes[id].priority();
        let members = part.iter().map(|&vertex| graph[vertex]);
        let least = members.clone().filter_map(priority).min()?;
        let (fixpoints, rest) = members.partition(|&id| priority(id) == Some(least));
        let body = steps(closure, rest, nesting.checked_sub(1)?)?;
        Some(Step::Iterate { fixpoints, greatest: least % 2 == 1, body })
    };
    kosaraju_scc(&graph).into_iter().map(step).collect()
}

struct Run<'a> {
    closure: &'a Closure,
    model: &'a Structure,
    values: &'a mut IdVec<NodeId, States>,
    fuel: &'a mut Work,
}

impl Run<'_> {
    fn steps(&mut self, steps: &[Step]) -> Option<()> {
        for step in steps {
            match step {
                &Step::Compute(id) => _ = self.compute(id)?,
                Step::Iterate { fixpoints, greatest, body } => {
                    let start = if *greatest { self.model.all() } else { 0 };
                    fixpoints.iter().for_each(|&id| self.values[id] = start);
                    let mut changed = true;
                    while std::mem::take(&mut changed) {
                        self.steps(body)?;
                        for &id in fixpoints {
                            changed |= self.compute(id)?;
                        }
                    }
                }
            }
        }
        Some(())
    }

    /// Sets the value of a formula from those of its operands. Says whether it has changed.
    fn compute(&mut self, id: NodeId) -> Option<bool> {
        let (node, all, values) = (self.closure.nodes[id], self.model.all(), &*self.values);
        let cost = 1 + if node.is_modal() { self.model.transitions.len() } else { 0 };
        *self.fuel = self.fuel.saturating_sub(cost as Work);
        let before = |set, targets: States| {
            let actions = &self.closure.action_sets[set];
            let transitions = self.model.transitions.iter();
            transitions
                .filter(|&&(_, action, to)| to & targets != 0 && actions.contains(action))
                .fold(0, |sources, &(from, ..)| sources | from)
        };
        let value = match node {
            Node::True => all,
            Node::False => 0,
            Node::Literal { atom, positive: true } => self.model.states_with(atom),
            Node::Literal { atom, positive: false } => all & !self.model.states_with(atom),
            Node::And(a, b) => values[a] & values[b],
            Node::Or(a, b) => values[a] | values[b],
            Node::Diamond(set, a) => before(set, values[a]),
            Node::Box(set, a) => all & !before(set, !values[a]),
            Node::Fix { body, .. } => values[body],
        };
        (*self.fuel > 0).then(|| std::mem::replace(&mut self.values[id], value) != value)
    }
}
