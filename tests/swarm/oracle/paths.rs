//! The path quantifiers of CTL*, by the tableau of Clarke, Grumberg and Hamaguchi.
//!
//! A node is a state with a guess, which says of each temporal operator what is true one step later.
//! A set of nodes is a set of states for each guess.

use super::structure::{States, Structure};
use crate::formula::{Op, Tense, Tree};

/// The tableau doubles with each temporal operator, so it is given up beyond this many.
const OPERATORS: usize = 7;

type Nodes = Vec<States>;

/// The states with a path on which the formula has this truth value. `state` evaluates its state formulas.
pub fn some(
    formula: &Tree,
    truth: bool,
    structure: &Structure,
    state: &mut dyn FnMut(&Tree) -> Option<States>,
) -> Option<States> {
    let operators = Some(temporal_operators(formula)).filter(|&count| count <= OPERATORS)?;
    let mut tableau =
        Tableau { structure, guesses: 1 << operators, guessed: Vec::new(), fair: Vec::new() };
    let value = tableau.value(formula, state)?;
    let starts =
        zip(&value, &tableau.fair_nodes(), |value, fair| fair & if truth { value } else { !value });
    Some(starts.into_iter().fold(0, |all, states| all | states))
}

fn temporal_operators(tree: &Tree) -> usize {
    if tree.is_state_formula() {
        return 0;
    }
    let own = usize::from(matches!(tree.op, Op::Temporal(..)));
    own + tree.operands.iter().map(temporal_operators).sum::<usize>()
}

fn zip(a: &Nodes, b: &Nodes, join: impl Fn(States, States) -> States) -> Nodes {
    a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect()
}

struct Tableau<'a> {
    structure: &'a Structure,
    guesses: usize,
    /// For each bit of a guess, where the formula that it speaks of is true.
    guessed: Vec<Nodes>,
    /// A path on which all guesses are right meets each of these again and again.
    fair: Vec<Nodes>,
}

impl Tableau<'_> {
    fn value(
        &mut self,
        tree: &Tree,
        state: &mut dyn FnMut(&Tree) -> Option<States>,
    ) -> Option<Nodes> {
        use Tense::*;
        if tree.is_state_formula() {
            return Some(vec![state(tree)?; self.guesses]);
        }
        let a = self.value(&tree.operands[0], state)?;
        let b = tree.operands.get(1).map_or(Some(a.clone()), |b| self.value(b, state))?;
        let tense = match tree.op {
            Op::Not => return Some(zip(&a, &b, |a, _| !a)),
            Op::And => return Some(zip(&a, &b, |a, b| a & b)),
            Op::Or => return Some(zip(&a, &b, |a, b| a | b)),
            Op::Implies => return Some(zip(&a, &b, |a, b| !a | b)),
            Op::Iff => return Some(zip(&a, &b, |a, b| !(a ^ b))),
            Op::Temporal(None, tense) => tense,
            _ => unreachable!("only state formulas are named, or are operands of CTL"),
        };
        let given = |guess: usize, later: bool| {
            let (a, b, later) = (a[guess], b[guess], if later { States::MAX } else { 0 });
            match tense {
                Finally => a | later,
                Globally => a & later,
                Until | WeakUntil => b | (a & later),
                Release | StrongRelease => b & (a | later),
                _ => later,
            }
        };
        let (bit, guesses) = (self.guessed.len(), 0..self.guesses);
        let value: Nodes =
            guesses.clone().map(|guess| given(guess, guess >> bit & 1 == 1)).collect();
        match tense {
            Next | WeakNext => {}
            Finally | Until | StrongRelease => {
                self.fair.push(guesses.map(|guess| !value[guess] | given(guess, false)).collect())
            }
            _ => self.fair.push(guesses.map(|guess| value[guess] | !given(guess, true)).collect()),
        }
        self.guessed.push(if tense.is_next() { a } else { value.clone() });
        Some(value)
    }

    /// The nodes from which a fair path starts, by Emerson and Lei's fixpoint.
    fn fair_nodes(&self) -> Nodes {
        let size = self.structure.size;
        let right_guess = |node: usize| {
            let bits =
                self.guessed.iter().map(|value| (value[node / size] >> (node % size) & 1) as usize);
            bits.enumerate().map(|(bit, value)| value << bit).sum::<usize>()
        };
        let right_guesses: Vec<_> = (0..self.guesses * size).map(right_guess).collect();
        let before = |nodes: &Nodes| -> Nodes {
            let mut targets = vec![0; self.guesses];
            for (right, states) in right_guesses.chunks(size).zip(nodes).filter(|row| *row.1 != 0) {
                right
                    .iter()
                    .enumerate()
                    .for_each(|(state, &guess)| targets[guess] |= states & 1 << state);
            }
            targets.into_iter().map(|states| self.structure.before(u8::MAX, states)).collect()
        };
        let reaching = |goal| stable(goal, |nodes| zip(nodes, &before(nodes), |a, b| a | b));
        stable(vec![self.structure.all(); self.guesses], |alive| {
            self.fair.iter().fold(before(alive), |nodes, fair| {
                zip(&nodes, &before(&reaching(zip(alive, fair, |a, b| a & b))), |a, b| a & b)
            })
        })
    }
}

fn stable(mut nodes: Nodes, step: impl Fn(&Nodes) -> Nodes) -> Nodes {
    loop {
        match step(&nodes) {
            next if next == nodes => return nodes,
            next => nodes = next,
        }
    }
}
