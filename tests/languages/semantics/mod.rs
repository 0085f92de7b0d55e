//! Every derived operator, plain and negated, against its textbook semantics.
//!
//! A structure is described up to bisimulation by a formula that uses no derived operator. That
//! description entails exactly the formulas that are true in the structure.

mod ctlstar;
mod paths;
mod programs;
mod words;

use mudecide::{Logic, Question};
use proptest::prelude::*;

use crate::{answer, parse};

/// The actions of a structure. The last stands for all that a formula does not name.
const ACTIONS: [&str; 3] = ["a", "b", "!(a || b)"];

#[derive(Clone, Debug)]
struct Structure {
    /// Whether `p` and `q` hold in each state.
    labels: Vec<[bool; 2]>,
    /// Source, action and target.
    edges: Vec<(usize, usize, usize)>,
}

impl Structure {
    fn any() -> impl Strategy<Value = Self> {
        (1..=4usize).prop_flat_map(|size| {
            let labels = prop::collection::vec(any::<[bool; 2]>(), size);
            let edges = prop::collection::vec((0..size, 0..ACTIONS.len(), 0..size), 0..=2 * size);
            (labels, edges).prop_map(|(labels, edges)| Self { labels, edges })
        })
    }

    fn serial() -> impl Strategy<Value = Self> {
        Self::any().prop_map(|mut structure| {
            let stuck: Vec<_> =
                structure.states().filter(|&s| structure.successors(s).next().is_none()).collect();
            let size = structure.labels.len();
            structure.edges.extend(stuck.into_iter().map(|state| (state, 0, (state + 1) % size)));
            structure
        })
    }

    fn lasso() -> impl Strategy<Value = Self> {
        (prop::collection::vec(any::<[bool; 2]>(), 1..=5), 0..5usize).prop_map(|(labels, back)| {
            let next = |state: usize| {
                if state + 1 < labels.len() { state + 1 } else { back % labels.len() }
            };
            Self { edges: (0..labels.len()).map(|state| (state, 0, next(state))).collect(), labels }
        })
    }

    fn states(&self) -> std::ops::Range<usize> {
        0..self.labels.len()
    }

    fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        self.edges.iter().filter(move |edge| edge.0 == state).map(|edge| edge.2)
    }

    fn description(&self, linear: bool) -> String {
        let rules = self.states().map(|state| {
            let [p, q] = self.labels[state].map(|holds| if holds { "" } else { "!" });
            format!("(s{state} -> {p}p & {q}q {})", self.steps(state, linear))
        });
        let onwards = if linear { "()" } else { "[]" };
        format!("s0 & nu Z. {onwards}Z & {}", rules.collect::<Vec<_>>().join(" & "))
    }

    fn steps(&self, state: usize, linear: bool) -> String {
        if linear {
            return self.successors(state).map(|next| format!("& ()s{next}")).collect();
        }
        let by_action = ACTIONS.iter().enumerate().map(|(index, action)| {
            let edges = || self.edges.iter().filter(|edge| (edge.0, edge.1) == (state, index));
            let each: String = edges().map(|edge| format!("& <{action}>s{}", edge.2)).collect();
            let only: String = edges().map(|edge| format!("| s{}", edge.2)).collect();
            format!("{each} & [{action}](false {only})")
        });
        by_action.collect()
    }

    /// Asserts that `read(text)` has the value `truth` in state 0, and its negation the other.
    fn assert(&self, logic: Logic, read: impl Fn(&str) -> String, text: &str, truth: bool) {
        let linear = logic == Logic::Ltl;
        let description =
            parse(&self.description(linear), if linear { Logic::Ltmu } else { Logic::Mu });
        for (text, truth) in [(text.to_owned(), truth), (format!("~({text})"), !truth)] {
            let formula = parse(&read(&text), logic);
            assert_eq!(answer(Question::Entails, &[&description, &formula]), truth, "{text}");
        }
    }
}

/// The Boolean part of every language, over operators of type `T`.
#[derive(Clone, Debug)]
enum Boolean<T> {
    Constant(bool),
    Atom(usize),
    Not(Box<Self>),
    Binary(&'static str, Box<Self>, Box<Self>),
    Modal(Box<T>),
}

trait Operator: Clone + std::fmt::Debug + 'static {
    fn text(&self) -> String;
    fn holds(&self, structure: &Structure, state: usize) -> bool;
}

impl<T: Operator> Boolean<T> {
    fn any(
        modal: impl Fn(BoxedStrategy<Self>) -> BoxedStrategy<T> + 'static,
    ) -> BoxedStrategy<Self> {
        let leaf = prop_oneof![
            1 => any::<bool>().prop_map(Self::Constant),
            6 => (0..2usize).prop_map(Self::Atom),
        ];
        let modal = std::rc::Rc::new(modal);
        let outermost = modal.clone();
        let inner = leaf.prop_recursive(2, 8, 2, move |inner| {
            let boxed = || inner.clone().prop_map(Box::new);
            let connective = prop::sample::select(&["&", "|", "->", "<->"][..]);
            prop_oneof![
                1 => boxed().prop_map(Self::Not),
                2 => (connective, boxed(), boxed()).prop_map(|(c, a, b)| Self::Binary(c, a, b)),
                3 => modal(inner.clone()).prop_map(|operator| Self::Modal(Box::new(operator))),
            ]
        });
        outermost(inner.boxed()).prop_map(|operator| Self::Modal(Box::new(operator))).boxed()
    }

    fn text(&self) -> String {
        match self {
            Self::Constant(value) => value.to_string(),
            Self::Atom(atom) => ["p", "q"][*atom].to_owned(),
            Self::Not(a) => format!("~{}", a.text()),
            Self::Binary(connective, a, b) => format!("({} {connective} {})", a.text(), b.text()),
            Self::Modal(operator) => operator.text(),
        }
    }

    fn holds(&self, structure: &Structure, state: usize) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Atom(atom) => structure.labels[state][*atom],
            Self::Not(a) => !a.holds(structure, state),
            Self::Binary(connective, a, b) => {
                let (a, b) = (a.holds(structure, state), b.holds(structure, state));
                match *connective {
                    "&" => a && b,
                    "|" => a || b,
                    "->" => !a || b,
                    _ => a == b,
                }
            }
            Self::Modal(operator) => operator.holds(structure, state),
        }
    }
}
