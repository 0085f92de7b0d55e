//! LTL and CTL, by quantifying over paths and positions.

use mudecide::Logic;
use proptest::prelude::*;

use super::{Boolean, Operator, Structure};

#[derive(Clone, Debug)]
struct Temporal {
    /// `A`, `E`, or nothing in LTL.
    quantifier: &'static str,
    operator: char,
    left: Boolean<Self>,
    right: Boolean<Self>,
}

impl Temporal {
    fn formulas(quantifiers: &'static [&'static str]) -> BoxedStrategy<Boolean<Self>> {
        Boolean::any(move |inner| {
            let operator = prop::sample::select(&['X', 'F', 'G', 'U', 'W', 'R', 'M'][..]);
            (prop::sample::select(quantifiers), operator, inner.clone(), inner)
                .prop_map(|(quantifier, operator, left, right)| Self {
                    quantifier,
                    operator,
                    left,
                    right,
                })
                .boxed()
        })
    }

    /// `path` gives the truth of the two operands at each position.
    fn holds_on(&self, path: &[(bool, bool)]) -> bool {
        let (a, b) = (|i: usize| path[i].0, |i: usize| path[i].1);
        let positions = || 0..path.len();
        match self.operator {
            'X' => b(1),
            'F' => positions().any(b),
            'G' => positions().all(b),
            'U' => positions().any(|i| b(i) && (0..i).all(a)),
            'W' => positions().any(|i| b(i) && (0..i).all(a)) || positions().all(a),
            'R' => positions().all(|i| b(i) || (0..i).any(a)),
            _ => positions().any(|i| a(i) && (0..=i).all(b)),
        }
    }
}

impl Operator for Temporal {
    fn text(&self) -> String {
        let Self { quantifier, operator, left, right } = self;
        match operator {
            'X' | 'F' | 'G' => format!("{quantifier}{operator} {}", right.text()),
            _ => format!("{quantifier}({} {operator} {})", left.text(), right.text()),
        }
    }

    /// A path with more positions than there are states has closed a loop, which it can repeat.
    fn holds(&self, structure: &Structure, state: usize) -> bool {
        let truth = |s| (self.left.holds(structure, s), self.right.holds(structure, s));
        let truths: Vec<_> = structure.states().map(truth).collect();
        let mut paths = vec![(state, vec![truths[state]])];
        for _ in structure.states() {
            let longer = paths.iter().flat_map(|(last, path)| {
                structure
                    .successors(*last)
                    .map(|next| (next, [&path[..], &[truths[next]]].concat()))
            });
            paths = longer.collect();
            paths.sort();
            paths.dedup();
        }
        let mut values = paths.iter().map(|(_, path)| self.holds_on(path));
        if self.quantifier == "E" { values.any(|value| value) } else { values.all(|value| value) }
    }
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn ltl_on_lassos(word in Structure::lasso(), formula in Temporal::formulas(&[""])) {
        word.assert(Logic::Ltl, str::to_owned, &formula.text(), formula.holds(&word, 0));
        prop_assert!(crate::parse(&formula.text(), Logic::Ltl).alternation_depth() <= 1);
    }

    #[test]
    fn ctl_on_structures(model in Structure::serial(), formula in Temporal::formulas(&["A", "E"])) {
        model.assert(Logic::Ctl, str::to_owned, &formula.text(), formula.holds(&model, 0));
        prop_assert!(crate::parse(&formula.text(), Logic::Ctl).alternation_depth() <= 1);
    }
}
