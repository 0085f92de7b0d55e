//! From a description with any acceptance condition to an alternating parity automaton.
//!
//! A parity condition stays as it is. Any other is a disjunction of conjunctions of `Fin` and `Inf`,
//! and a run ends up in one strongly connected component. There it waits, and then commits to one
//! conjunction: it takes no more edge of a `Fin`, and goes round the `Inf`s with a counter.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::HoaError;
use super::acceptance::{Parity, disjuncts};
use super::description::{Description, Edge, Recurrence, Set};
use super::expression::{BooleanId, Booleans};
use crate::automata::automaton::StateId;
use crate::id::{Id, IdVec, Interner, id};

/// How much a condition that is not parity may cost, in atoms of disjuncts and in edges.
const MOST_STEPS: usize = 5_000_000;

id! {
    /// A state of an [`Alternating`] automaton.
    NodeId
}

/// A state to go on in, and the priority of going there.
pub(crate) type Target = (NodeId, usize);

/// A run starts in all nodes of one of these.
pub(crate) type Initial = Vec<Vec<NodeId>>;

/// It accepts a word if on each branch of some run the least priority that recurs is even.
pub(crate) struct Alternating {
    pub propositions: Vec<String>,
    /// Their atoms are the numbers of propositions.
    pub labels: Booleans<usize>,
    pub initial: Initial,
    pub nodes: IdVec<NodeId, Node>,
}

pub(crate) struct Node {
    pub name: String,
    /// A run takes one edge whose label is true, and goes on in all its targets.
    pub edges: Vec<(BooleanId, Vec<Target>)>,
}

/// What a run remembers besides its state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Free,
    /// Committed to a disjunct, of whose `Inf`s it has met so many in this round.
    Committed {
        disjunct: usize,
        met: usize,
    },
}

impl Alternating {
    /// Reads a text that holds one automaton in HOA.
    pub fn from_hoa(text: &str) -> Result<Self, HoaError> {
        let automaton = Description::only(text)?;
        let too_large = |place| {
            let message = format!(
                "this acceptance condition takes more than {MOST_STEPS} steps to translate; \
                 convert the automaton first, for instance with Spot's `autfilt --parity`"
            );
            HoaError::new(text, place, message)
        };
        let root = automaton.acceptance.places.values().last().copied().unwrap_or_default();
        let marks = Marks::of(&automaton);
        let (initial, nodes) = match Parity::of(&automaton.acceptance) {
            Ok(parity) => {
                let step = |from, _, edge: &Edge, to| {
                    let priority = marks.on(from, edge, to).map(|marks| parity.priority(marks));
                    vec![(Mode::Free, priority[0].min(priority[1]))]
                };
                product(&automaton, |_| Mode::Free, step, usize::MAX)
            }
            Err(_) => {
                let disjuncts = disjuncts(&automaton.acceptance, MOST_STEPS).map_err(too_large)?;
                let plan = Plan::new(marks, disjuncts).ok_or_else(|| too_large(root))?;
                if let Some(place) = automaton.alternation.filter(|_| plan.guesses()) {
                    let message = "an alternating automaton (`&` between states) needs parity or \
                                   generalized Büchi acceptance";
                    return Err(HoaError::new(text, place, message));
                }
                let step = |from, mode, edge: &Edge, to| plan.step(from, mode, edge, to);
                product(&automaton, |state| plan.entering(state), step, MOST_STEPS)
            }
        }
        .ok_or_else(|| too_large(root))?;
        Ok(Self { propositions: automaton.propositions, labels: automaton.labels, initial, nodes })
    }
}

/// The states with the modes in which runs reach them, unless that takes more than `most` edges.
/// `step` gives the modes after an edge to a state, each with a priority.
fn product(
    automaton: &Description,
    first: impl Fn(StateId) -> Mode,
    step: impl Fn(StateId, Mode, &Edge, StateId) -> Vec<(Mode, usize)>,
    mut most: usize,
) -> Option<(Initial, IdVec<NodeId, Node>)> {
    let mut pairs: Interner<NodeId, (StateId, Mode)> = Interner::default();
    let mut start = |&state: &StateId| pairs.intern((state, first(state)));
    let initial =
        automaton.initial.iter().map(|all| all.iter().map(&mut start).collect()).collect();
    let mut nodes = IdVec::default();
    while nodes.len() < pairs.len() {
        let (from, mode) = pairs[NodeId::new(nodes.len())];
        let mut edges = Vec::new();
        for edge in &automaton.states[from].edges {
            let mut targets = Vec::new();
            for &to in &edge.targets {
                let steps = step(from, mode, edge, to).into_iter();
                targets.extend(steps.map(|(mode, priority)| (pairs.intern((to, mode)), priority)));
            }
            most = most.checked_sub(targets.len().max(1))?;
            // Where a run has several states, it has no choice of modes.
            match edge.targets.len() {
                1 => edges.extend(targets.into_iter().map(|target| (edge.label, vec![target]))),
                _ => edges.push((edge.label, targets)),
            }
        }
        let number = automaton.states[from].number;
        let name = match mode {
            Mode::Free => format!("q{number}"),
            Mode::Committed { disjunct, met } => format!("q{number}_{disjunct}_{met}"),
        };
        nodes.push(Node { name, edges });
    }
    Some((initial, nodes))
}

/// The acceptance sets that hold a step.
#[derive(Clone, Copy)]
struct Marks<'a> {
    automaton: &'a Description,
    /// If only states have marks, they can count on entering. Then a state has one priority.
    on_entering: bool,
}

impl<'a> Marks<'a> {
    fn of(automaton: &'a Description) -> Self {
        let mut edges = automaton.states.values().flat_map(|state| &state.edges);
        Self { automaton, on_entering: edges.all(|edge| edge.marks.is_empty()) }
    }

    fn on<'e>(self, from: StateId, edge: &'e Edge, to: StateId) -> [&'e [Set]; 2]
    where
        'a: 'e,
    {
        [&edge.marks, &self.automaton.states[if self.on_entering { to } else { from }].marks]
    }
}

fn is_in(marks: [&[Set]; 2], atom: &Recurrence) -> bool {
    marks.iter().any(|marks| marks.binary_search(&atom.set).is_ok()) != atom.complement
}

/// A conjunction of `Fin`s and `Inf`s.
struct Disjunct {
    finitely: Vec<Recurrence>,
    infinitely: Vec<Recurrence>,
}

impl Disjunct {
    fn allows(&self, marks: [&[Set]; 2]) -> bool {
        !self.finitely.iter().any(|atom| is_in(marks, atom))
    }
}

/// How a run can accept while it stays in one component.
enum Chance {
    /// By this disjunct alone, which allows every edge there. The run commits as it enters.
    Only(usize),
    /// By one of these, to which it commits at a step of its choice.
    Among(Vec<usize>),
}

struct Plan<'a> {
    marks: Marks<'a>,
    disjuncts: Vec<Disjunct>,
    component: IdVec<StateId, usize>,
    chances: Vec<Chance>,
}

impl<'a> Plan<'a> {
    fn new(marks: Marks<'a>, disjuncts: Vec<Vec<Recurrence>>) -> Option<Self> {
        let states = &marks.automaton.states;
        let size: usize = disjuncts.iter().map(|atoms| 1 + atoms.len()).sum();
        let split = disjuncts.into_iter().map(|atoms| {
            let (infinitely, finitely) = atoms.into_iter().partition(|atom| atom.infinitely);
            Disjunct { finitely, infinitely }
        });
        let disjuncts: Vec<_> = split.collect();
        let steps = |from: StateId| {
            let edges = states[from].edges.iter();
            edges.flat_map(move |edge| edge.targets.iter().map(move |&to| (from, edge, to)))
        };
        let mut graph = DiGraph::<(), ()>::new();
        states.ids().for_each(|_| _ = graph.add_node(()));
        for (from, _, to) in states.ids().flat_map(steps) {
            graph.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), ());
        }
        let (mut component, mut chances) = (IdVec::filled(states.len(), usize::MAX), Vec::new());
        let mut left = MOST_STEPS;
        for part in kosaraju_scc(&graph) {
            let members = || part.iter().map(|node| StateId::new(node.index()));
            members().for_each(|state| component[state] = chances.len());
            let inner =
                members().flat_map(steps).filter(|&(.., to)| component[to] == chances.len());
            let mut inner: Vec<_> =
                inner.map(|(from, edge, to)| marks.on(from, edge, to)).collect();
            inner.sort_unstable();
            inner.dedup();
            left = left.checked_sub(size.saturating_mul(inner.len()))?;
            let is_possible = |&index: &usize| {
                let disjunct: &Disjunct = &disjuncts[index];
                let allowed: Vec<_> = inner.iter().filter(|&&on| disjunct.allows(on)).collect();
                let recurs = |atom| allowed.iter().any(|&&on| is_in(on, atom));
                !allowed.is_empty() && disjunct.infinitely.iter().all(recurs)
            };
            let candidates = if inner.is_empty() { 0 } else { disjuncts.len() };
            let possible: Vec<_> = (0..candidates).filter(is_possible).collect();
            chances.push(match possible[..] {
                [only] if inner.iter().all(|&on| disjuncts[only].allows(on)) => Chance::Only(only),
                _ => Chance::Among(possible),
            });
        }
        Some(Self { marks, disjuncts, component, chances })
    }

    /// Does some run have to choose when to commit? The branches of an alternating one cannot.
    fn guesses(&self) -> bool {
        self.chances.iter().any(|chance| matches!(chance, Chance::Among(some) if !some.is_empty()))
    }

    fn entering(&self, state: StateId) -> Mode {
        match self.chances[self.component[state]] {
            Chance::Only(disjunct) => Mode::Committed { disjunct, met: 0 },
            Chance::Among(_) => Mode::Free,
        }
    }

    /// The priority is 0 where a round of the `Inf`s ends, and else 1.
    fn step(&self, from: StateId, mode: Mode, edge: &Edge, to: StateId) -> Vec<(Mode, usize)> {
        let marks = self.marks.on(from, edge, to);
        let go_on = |disjunct: usize, met: usize| {
            let awaited = &self.disjuncts[disjunct].infinitely[met..];
            let (met, priority) = match awaited.iter().position(|atom| !is_in(marks, atom)) {
                Some(more) => (met + more, 1),
                None => (0, 0),
            };
            let next = (Mode::Committed { disjunct, met }, priority);
            self.disjuncts[disjunct].allows(marks).then_some(next)
        };
        let leaves = self.component[from] != self.component[to];
        match (mode, &self.chances[self.component[from]]) {
            (Mode::Committed { .. }, Chance::Among(_)) if leaves => Vec::new(),
            _ if leaves => vec![(self.entering(to), 1)],
            (Mode::Committed { disjunct, met }, _) => Vec::from_iter(go_on(disjunct, met)),
            (Mode::Free, Chance::Among(possible)) => {
                let commitments = possible.iter().filter_map(|&disjunct| go_on(disjunct, 0));
                commitments.chain([(Mode::Free, 1)]).collect()
            }
            (Mode::Free, &Chance::Only(disjunct)) => Vec::from_iter(go_on(disjunct, 0)),
        }
    }
}
