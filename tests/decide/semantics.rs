//! The textbook semantics on structures of three states.

use proptest::prelude::*;

use crate::formulas::{LABELS, Mu};

/// A set of states.
type States = u8;

const ALL: States = 0b111;

#[derive(Clone, Debug)]
pub struct Structure {
    atoms: [States; 3],
    /// By action, then by state.
    successors: [[States; 3]; 3],
}

pub fn structure() -> impl Strategy<Value = Structure> {
    let sparse = || (0..=ALL, 0..=ALL).prop_map(|(a, b)| a & b);
    let successors = prop::array::uniform3(prop::array::uniform3(sparse()));
    (prop::array::uniform3(0..=ALL), successors)
        .prop_map(|(atoms, successors)| Structure { atoms, successors })
}

impl Structure {
    /// The states where a formula holds, given the values of the variables around it.
    pub fn evaluate(&self, formula: &Mu, scope: &[States]) -> States {
        match formula {
            Mu::Constant(value) => ALL * States::from(*value),
            Mu::Literal(atom, true) => self.atoms[*atom],
            Mu::Literal(atom, false) => ALL & !self.atoms[*atom],
            Mu::Var(binder) => *scope.iter().rev().cycle().nth(*binder).unwrap_or(&self.atoms[0]),
            Mu::Junction(true, a, b) => self.evaluate(a, scope) & self.evaluate(b, scope),
            Mu::Junction(false, a, b) => self.evaluate(a, scope) | self.evaluate(b, scope),
            Mu::Modal(true, label, a) => ALL & !self.before(*label, ALL & !self.evaluate(a, scope)),
            Mu::Modal(false, label, a) => self.before(*label, self.evaluate(a, scope)),
            Mu::Fix(greatest, a) => {
                let start = ALL * States::from(*greatest);
                (0..3).fold(start, |value, _| self.evaluate(a, &[scope, &[value]].concat()))
            }
        }
    }

    fn before(&self, label: usize, targets: States) -> States {
        let actions = (0..3).filter(|action| LABELS[label].1 >> action & 1 == 1);
        let steps = actions.flat_map(|action| self.successors[action].into_iter().enumerate());
        steps.fold(0, |sources, (state, next)| sources | States::from(next & targets != 0) << state)
    }
}
