//! The checker as a model checker.

use fastrand::Rng;
use mudecide::{Logic, Question, Verdict};
use serde_json::json;

use super::*;

fn model(states: Value) -> Value {
    json!({"format": "mudecide-model", "version": 1, "states": states})
}

#[test]
fn a_model_that_does_not_satisfy_the_formula_is_rejected() {
    let idle = with(&json(MODEL), "/states/1/true", json!([]));
    assert_rejected(&idle, MODEL_FORMULA, "state 0: the formula is false");
}

#[test]
fn a_countermodel_shows_that_a_formula_is_not_valid() {
    let model = Certificate::from_json(MODEL).unwrap().model().unwrap().clone();
    let certificate = Certificate::from_model(model, Question::Valid);
    let claim = certificate.check(&Problem::valid(&formula("[true*]!busy"))).unwrap();
    assert_eq!(claim.verdict(), Verdict::Invalid);
    assert!(certificate.check(&Problem::valid(&formula("!busy"))).is_err());
}

#[test]
fn a_model_is_read_with_its_names() {
    let certificate = Certificate::from_json(MODEL).unwrap();
    let model = certificate.model().unwrap();
    assert_eq!((model.state_count(), model.initial(), model.is_linear()), (2, 0, false));
    assert_eq!(Vec::from_iter(model.propositions(1)), ["busy"]);
    assert_eq!(Vec::from_iter(model.transitions(0)), [(None, 0), (Some("request"), 1)]);
    assert_eq!(model.transitions(2).count(), 0);
}

#[test]
fn slips_in_a_handwritten_model_are_named() {
    assert_rejected(&model(json!([])), "true", "there is no initial state 0");
    assert_rejected(&model(json!([{"next": [1]}])), "true", "state 0: there is no state 1");
    assert_rejected(&model(json!([{"nxt": [0]}])), "true", "unknown field `nxt`");
    assert_rejected(&model(json!([{"next": ["a", 0]}])), "true", "a transition must be");
    assert_rejected(&model(json!([{"state": 1}])), "true", "count up from 0");
}

#[test]
fn each_logic_has_its_kind_of_model() {
    let judged = |states, text, logic| judge(&model(states), &Formula::parse(text, logic).unwrap());
    let fork = json!([{"next": [0, 1]}, {"next": [1]}]);
    assert!(judged(fork.clone(), "AG !p", Logic::Ctl).is_ok());
    assert!(judged(fork, "G !p", Logic::Ltl).unwrap_err().contains("exactly one"));
    assert!(judged(json!([{}]), "AX false", Logic::Ctl).unwrap_err().contains("no successor"));
    let word = json!([{"next": [1]}, {"true": ["p"], "next": [0]}]);
    assert!(judged(word.clone(), "G (p <-> !X p) & G F p", Logic::Ltl).is_ok());
    assert!(judged(word, "F G p", Logic::Ltl).is_err());
}

#[test]
fn long_models_and_deep_formulas_need_no_stack() {
    let size = 100_000;
    let state = |n| json!({"true": if n == size - 1 { vec!["p"] } else { vec![] }, "next": [(n + 1) % size]});
    let ring = Certificate::from_json(&model((0..size).map(state).collect()).to_string()).unwrap();
    let holds = |text: &str| ring.check(&Problem::sat(&formula(text))).is_ok();
    assert!(holds("nu X. mu Y. (p & <>X) | <>Y"));
    assert!(!holds("mu X. nu Y. (p & <>X) | (!p & <>Y)"));
    assert!(holds(&format!("{}p", "<>".repeat(size - 1))));
}

/// A set of states, one bit each.
type States = u8;

/// A small model: where p and q hold, and the successors of each state by a, b and an unnamed action.
struct System {
    atoms: [States; 2],
    successors: Vec<[States; 3]>,
}

enum Expression {
    Atom(usize),
    Variable(usize),
    Not(Box<Self>),
    Or(Box<Self>, Box<Self>),
    Diamond(usize, Box<Self>),
    Mu(Box<Self>),
}

const ATOMS: [&str; 2] = ["p", "q"];
const SETS: [(&str, &[usize]); 4] = [("a", &[0]), ("b", &[1]), ("!a", &[1, 2]), ("", &[0, 1, 2])];

impl Expression {
    /// `signs` says for each variable whether an even number of negations lie between it and here.
    fn random(rng: &mut Rng, depth: usize, signs: &[bool]) -> Self {
        let negated = rng.bool();
        let signs: Vec<_> = signs.iter().map(|&sign| sign != negated).collect();
        let operand = |rng: &mut Rng, signs: &[bool]| Box::new(Self::random(rng, depth - 1, signs));
        let plain = match if depth == 0 { 0 } else { rng.u8(1..7) } {
            0 if signs.is_empty() || rng.u8(..3) == 0 => Self::Atom(rng.usize(..2)),
            0 => match rng.usize(..signs.len()) {
                x if signs[x] => Self::Variable(x),
                x => Self::Not(Box::new(Self::Variable(x))),
            },
            1 | 2 => Self::Or(operand(rng, &signs), operand(rng, &signs)),
            3 | 4 => Self::Diamond(rng.usize(..SETS.len()), operand(rng, &signs)),
            _ => Self::Mu(operand(rng, &[&signs[..], &[true]].concat())),
        };
        if negated { Self::Not(Box::new(plain)) } else { plain }
    }

    fn text(&self, bound: usize) -> String {
        match self {
            Self::Atom(atom) => ATOMS[*atom].to_owned(),
            Self::Variable(x) => format!("X{x}"),
            Self::Not(a) => format!("!{}", a.text(bound)),
            Self::Or(a, b) => format!("({} | {})", a.text(bound), b.text(bound)),
            Self::Diamond(set, a) => format!("<{}>{}", SETS[*set].0, a.text(bound)),
            Self::Mu(a) => format!("(mu X{bound}. {})", a.text(bound + 1)),
        }
    }

    /// The textbook semantics, with each fixpoint found by iteration.
    fn meaning(&self, system: &System, values: &[States]) -> States {
        match self {
            Self::Atom(atom) => system.atoms[*atom],
            Self::Variable(x) => values[*x],
            Self::Not(a) => !a.meaning(system, values),
            Self::Or(a, b) => a.meaning(system, values) | b.meaning(system, values),
            Self::Diamond(set, a) => {
                let goal = a.meaning(system, values);
                let sees = |next: &[States; 3]| SETS[*set].1.iter().any(|&a| next[a] & goal != 0);
                system.successors.iter().zip(0..).map(|(next, n)| u8::from(sees(next)) << n).sum()
            }
            Self::Mu(a) => {
                let grown = |&x: &States| {
                    Some(a.meaning(system, &[values, &[x]].concat())).filter(|&y| y != x)
                };
                std::iter::successors(Some(0), grown).last().unwrap()
            }
        }
    }
}

impl System {
    fn random(rng: &mut Rng) -> Self {
        let size = rng.u32(1..=8);
        let mut sparse = || rng.u8(..) & rng.u8(..) & (States::MAX >> (8 - size));
        let successors = (0..size).map(|_| [sparse(), sparse(), sparse() & sparse()]).collect();
        Self { atoms: [rng.u8(..), rng.u8(..)], successors }
    }

    fn file(&self) -> Value {
        let has = |states: States, n: usize| states >> n & 1 == 1;
        let state = |(n, &[a, b, other]): (usize, &[States; 3])| {
            let atoms: Vec<_> =
                (0..2).filter(|&p| has(self.atoms[p], n)).map(|p| ATOMS[p]).collect();
            let targets = |states| (0..8).filter(move |&to| has(states, to));
            let named =
                targets(a).map(|to| json!(["a", to])).chain(targets(b).map(|to| json!(["b", to])));
            json!({"true": atoms, "next": Vec::from_iter(named.chain(targets(other).map(Value::from)))})
        };
        model(self.successors.iter().enumerate().map(state).collect())
    }
}

#[test]
fn the_game_agrees_with_fixpoint_iteration() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..4000 {
        let expression = Expression::random(&mut rng, 8, &[]);
        let text = expression.text(0);
        let formula = formula(&text);
        for _ in 0..4 {
            let system = System::random(&mut rng);
            let (file, holds) = (system.file(), expression.meaning(&system, &[]) & 1 == 1);
            assert_eq!(judge(&file, &formula).is_ok(), holds, "{text}\n{file}");
        }
    }
}
