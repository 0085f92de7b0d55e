//! Regular programs and the modalities of K, KT and S4, as relations between states.

use std::collections::BTreeSet;

use mudecide::Logic;
use proptest::prelude::*;

use super::{Boolean, Operator, Structure};

/// Action sets, with whether they hold `a`, `b` and the other actions.
const SETS: &[(&str, [bool; 3])] = &[
    ("a", [true, false, false]),
    ("b", [false, true, false]),
    ("true", [true, true, true]),
    ("false", [false, false, false]),
    ("!a", [false, true, true]),
    ("a || b", [true, true, false]),
    ("!a && !b", [false, false, true]),
    ("a && !b || b && a", [true, false, false]),
    ("!a => b", [true, true, false]),
];

#[derive(Clone, Debug)]
enum Program {
    Set(usize),
    Test(Boolean<Modality>),
    Sequence(Box<Self>, Box<Self>),
    Choice(Box<Self>, Box<Self>),
    Star(Box<Self>),
    Plus(Box<Self>),
}

#[derive(Clone, Debug)]
struct Modality {
    is_box: bool,
    program: Program,
    /// Written as `box` or `dia`.
    in_words: bool,
    operand: Boolean<Self>,
}

impl Program {
    fn any(formulas: BoxedStrategy<Boolean<Modality>>) -> impl Strategy<Value = Self> {
        let leaf = prop_oneof![4 => (0..SETS.len()).prop_map(Self::Set), 1 => formulas.prop_map(Self::Test)];
        leaf.prop_recursive(3, 6, 2, |inner| {
            let boxed = || inner.clone().prop_map(Box::new);
            prop_oneof![
                (boxed(), boxed()).prop_map(|(a, b)| Self::Sequence(a, b)),
                (boxed(), boxed()).prop_map(|(a, b)| Self::Choice(a, b)),
                boxed().prop_map(Self::Star),
                boxed().prop_map(Self::Plus),
            ]
        })
    }

    /// With as few brackets as precedence allows.
    fn text(&self, least: u8) -> String {
        let (level, text) = match self {
            Self::Choice(a, b) => (0, format!("{} + {}", a.text(0), b.text(0))),
            Self::Sequence(a, b) => (1, format!("{} . {}", a.text(1), b.text(1))),
            Self::Star(a) => (2, format!("{}*", a.text(2))),
            Self::Plus(a) => (2, format!("{}+", a.text(2))),
            Self::Set(set) => (2, SETS[*set].0.to_owned()),
            Self::Test(test) => (2, format!("{}?", test.text())),
        };
        if level < least { format!("({text})") } else { text }
    }

    fn image(&self, structure: &Structure, from: &BTreeSet<usize>) -> BTreeSet<usize> {
        let repeated = |body: &Self, start| {
            structure.states().fold(start, |reached, _| &reached | &body.image(structure, &reached))
        };
        match self {
            Self::Set(set) => {
                let edges = structure.edges.iter();
                edges.filter(|e| from.contains(&e.0) && SETS[*set].1[e.1]).map(|e| e.2).collect()
            }
            Self::Test(test) => {
                from.iter().copied().filter(|&s| test.holds(structure, s)).collect()
            }
            Self::Sequence(a, b) => b.image(structure, &a.image(structure, from)),
            Self::Choice(a, b) => &a.image(structure, from) | &b.image(structure, from),
            Self::Star(a) => repeated(a, from.clone()),
            Self::Plus(a) => repeated(a, a.image(structure, from)),
        }
    }
}

impl Operator for Modality {
    fn text(&self) -> String {
        let (program, operand) = (self.program.text(0), self.operand.text());
        match (self.in_words, self.is_box) {
            (true, true) => format!("box {operand}"),
            (true, false) => format!("dia {operand}"),
            (false, true) => format!("[{program}]{operand}"),
            (false, false) => format!("<{program}>{operand}"),
        }
    }

    fn holds(&self, structure: &Structure, state: usize) -> bool {
        let mut reached = self.program.image(structure, &[state].into()).into_iter();
        let holds = |state| self.operand.holds(structure, state);
        if self.is_box { reached.all(holds) } else { reached.any(holds) }
    }
}

/// Formulas of PDL, or of the LWB logic whose accessibility relation is given.
fn formulas(relation: Option<&'static str>) -> BoxedStrategy<Boolean<Modality>> {
    let step = || Box::new(Program::Set(2));
    Boolean::any(move |inner| {
        let stay = Box::new(Program::Test(Boolean::Constant(true)));
        let program = match relation {
            None => Program::any(inner.clone()).boxed(),
            Some("k") => Just(*step()).boxed(),
            Some("kt") => Just(Program::Choice(stay, step())).boxed(),
            Some(_) => Just(Program::Star(step())).boxed(),
        };
        let in_words = relation.is_some();
        (any::<bool>(), program, inner)
            .prop_map(move |(is_box, program, operand)| Modality {
                is_box,
                program,
                in_words,
                operand,
            })
            .boxed()
    })
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn pdl_on_structures(model in Structure::any(), formula in formulas(None)) {
        model.assert(Logic::Mu, str::to_owned, &formula.text(), formula.holds(&model, 0));
    }

    #[test]
    fn printed_pdl_on_structures(model in Structure::any(), formula in formulas(None)) {
        let printed = |text: &str| crate::parse(text, Logic::Mu).to_string();
        model.assert(Logic::Mu, printed, &formula.text(), formula.holds(&model, 0));
    }

    #[test]
    fn lwb_on_structures(
        model in Structure::any(),
        (system, formula) in prop::sample::select(&["k", "kt", "s4"][..])
            .prop_flat_map(|system| (Just(system), formulas(Some(system)))),
    ) {
        let file = |text: &str| format!("benchmark formulas {system}_x.txt\nbegin\n1: {}\nend", text.replace('|', "v"));
        model.assert(Logic::Lwb, file, &formula.text(), formula.holds(&model, 0));
    }
}
