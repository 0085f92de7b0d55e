//! Random formulas with data, against their textbook semantics in random transition systems.
//!
//! The oracle lets `Nat` range over `0..RANGE`. Labels and constants stay well below that, so the
//! numbers above them behave as all larger ones do.

use std::collections::BTreeMap;

use fastrand::Rng;
use mudecide::{Formula, Logic, Question, Solver, TransitionSystem};

const RANGE: usize = 8;
const STATES: usize = 4;
const ALL: u32 = (1 << STATES) - 1;

/// A constant, or the variable with this many others outside it.
#[derive(Clone, Copy)]
enum Number {
    Constant(usize),
    Variable(usize),
}

/// State formulas and action formulas. A fixpoint has one parameter, which stays below 3.
enum Node {
    Compare(Number, &'static str, Number),
    Label(Vec<Number>),
    Not(Box<Node>),
    Join(bool, Box<[Node; 2]>),
    Quantified(bool, Box<Node>),
    Modal {
        all: bool,
        star: bool,
        parts: Box<[Node; 2]>,
    },
    Fix(bool, Number, Box<Node>),
    /// The fixpoint with this many others outside it, at `(number + step) mod 3`.
    Call(usize, Number, usize),
}

/// The number of data variables, and for each fixpoint whether it may be called here.
#[derive(Clone, Default)]
struct Scope(usize, Vec<bool>);

impl Scope {
    fn number(&self, rng: &mut Rng) -> Number {
        match self.0 > 0 && rng.u8(..4) > 0 {
            true => Number::Variable(rng.usize(self.0.saturating_sub(2)..self.0)),
            false => Number::Constant(rng.usize(..3)),
        }
    }

    fn node(&self, rng: &mut Rng, depth: u32, is_state: bool) -> Node {
        let inner = Self(self.0 + 1, self.1.clone());
        let callable: Vec<_> = (0..self.1.len()).filter(|&x| self.1[x]).collect();
        let compare = |rng: &mut Rng, left| {
            Node::Compare(
                left,
                ["<", "==", ">=", "!="][rng.usize(..4)],
                Number::Constant(rng.usize(..4)),
            )
        };
        match rng.u8(if depth == 0 { 0..3 } else { 2..12 }) {
            0 => {
                let left = self.number(rng);
                compare(rng, left)
            }
            1 | 2 if !is_state => {
                Node::Label((0..rng.usize(..3)).map(|_| self.number(rng)).collect())
            }
            1 | 2 if !callable.is_empty() => {
                Node::Call(callable[rng.usize(..callable.len())], self.number(rng), rng.usize(..3))
            }
            1 | 2 => Node::Compare(self.number(rng), "==", self.number(rng)),
            3 => {
                let flipped = Self(self.0, self.1.iter().map(|positive| !positive).collect());
                Node::Not(Box::new(flipped.node(rng, depth - 1, is_state)))
            }
            4 | 5 => Node::Join(
                rng.bool(),
                Box::new([(); 2].map(|()| self.node(rng, depth - 1, is_state))),
            ),
            6 | 7 if is_state => {
                let (all, bound) = (rng.bool(), Number::Constant(rng.usize(1..4)));
                let guard =
                    Node::Compare(Number::Variable(self.0), ["<", ">="][all as usize], bound);
                let mut parts = [guard, inner.node(rng, depth - 1, true)];
                rng.shuffle(&mut parts);
                Node::Quantified(all, Box::new(Node::Join(!all, Box::new(parts))))
            }
            8 | 9 if is_state => {
                let inner = Self(self.0 + 1, [&self.1[..], &[true]].concat());
                Node::Fix(rng.bool(), self.number(rng), Box::new(inner.modal(rng, depth)))
            }
            _ if is_state => self.modal(rng, depth),
            _ => Node::Quantified(rng.u8(..5) == 0, Box::new(inner.node(rng, depth - 1, false))),
        }
    }

    fn modal(&self, rng: &mut Rng, depth: u32) -> Node {
        let parts = Box::new([self.node(rng, 3, false), self.node(rng, depth - 1, true)]);
        Node::Modal { all: rng.bool(), star: rng.u8(..5) == 0, parts }
    }
}

impl Number {
    fn text(self) -> String {
        match self {
            Self::Constant(number) => number.to_string(),
            Self::Variable(index) => format!("v{index}"),
        }
    }

    fn value(self, variables: &[usize]) -> usize {
        match self {
            Self::Constant(number) => number,
            Self::Variable(index) => variables[index],
        }
    }
}

/// Source, the arguments of the action `a`, and target.
type Step = (usize, Vec<usize>, usize);

fn label(arguments: impl Iterator<Item = String>) -> String {
    format!("a({})", arguments.collect::<Vec<_>>().join(", ")).replace("()", "")
}

impl Node {
    fn text(&self, variables: usize, fixpoints: usize) -> String {
        let same = |node: &Self| node.text(variables, fixpoints);
        match self {
            Self::Compare(a, sign, b) => format!("val({} {sign} {})", a.text(), b.text()),
            Self::Label(arguments) => label(arguments.iter().map(|a| a.text())),
            Self::Not(a) => format!("!{}", same(a)),
            Self::Join(and, parts) => {
                format!("({} {} {})", same(&parts[0]), ["||", "&&"][*and as usize], same(&parts[1]))
            }
            Self::Quantified(all, a) => {
                let word = ["exists", "forall"][*all as usize];
                format!("({word} v{variables}: Nat. {})", a.text(variables + 1, fixpoints))
            }
            Self::Modal { all, star, parts } => {
                let (open, close) = [("<", ">"), ("[", "]")][*all as usize];
                let star = ["", "*"][*star as usize];
                format!("{open}{}{star}{close}{}", same(&parts[0]), same(&parts[1]))
            }
            Self::Fix(greatest, first, a) => {
                let (word, body) =
                    (["mu", "nu"][*greatest as usize], a.text(variables + 1, fixpoints + 1));
                format!("({word} X{fixpoints}(v{variables}: Nat = {} mod 3). {body})", first.text())
            }
            Self::Call(x, number, step) => format!("X{x}(({} + {step}) mod 3)", number.text()),
        }
    }

    /// The states where a state formula holds. For an action formula, all or none, by `action`.
    fn value(&self, steps: &[Step], action: &[usize], data: &[usize], sets: &[[u32; 3]]) -> u32 {
        let same = |node: &Self| node.value(steps, action, data, sets);
        let with = |node: &Self, value, sets: &[_]| {
            node.value(steps, action, &[data, &[value]].concat(), sets)
        };
        let join = |and: bool, a: u32, b: u32| if and { a & b } else { a | b };
        match self {
            Self::Compare(a, sign, b) => {
                let (a, b) = (a.value(data), b.value(data));
                let signs =
                    BTreeMap::from([("<", a < b), ("==", a == b), (">=", a >= b), ("!=", a != b)]);
                ALL * u32::from(signs[sign])
            }
            Self::Label(arguments) => {
                ALL * u32::from(arguments.iter().map(|a| a.value(data)).eq(action.iter().copied()))
            }
            Self::Not(a) => ALL & !same(a),
            Self::Join(and, parts) => join(*and, same(&parts[0]), same(&parts[1])),
            Self::Quantified(all, a) => {
                let mut set = ALL * u32::from(*all);
                for value in 0..RANGE {
                    if set != ALL * u32::from(!all) {
                        set = join(*all, set, with(a, value, sets));
                    }
                }
                set
            }
            Self::Modal { all, star, parts } => {
                let flip = ALL * u32::from(*all);
                let taken =
                    steps.iter().filter(|step| parts[0].value(steps, &step.1, data, sets) != 0);
                let taken: Vec<_> = taken.collect();
                let before = |set: u32| {
                    taken.iter().fold(0, |all, step| all | (set >> step.2 & 1) << step.0)
                };
                let goal = flip ^ same(&parts[1]);
                flip ^ if *star {
                    (0..STATES).fold(goal, |set, _| set | before(set))
                } else {
                    before(goal)
                }
            }
            Self::Fix(greatest, first, a) => {
                let mut function = [ALL * u32::from(*greatest); 3];
                loop {
                    let next = [0, 1, 2].map(|value| with(a, value, &[sets, &[function]].concat()));
                    if std::mem::replace(&mut function, next) == next {
                        return function[first.value(data) % 3];
                    }
                }
            }
            Self::Call(x, number, step) => sets[*x][(number.value(data) + step) % 3],
        }
    }
}

#[test]
fn instances_hold_where_their_formulas_do() {
    let cases = std::env::var("MUDECIDE_CASES").map_or(300, |cases| cases.parse().unwrap());
    let (mut refused, mut patterns, mut equations, mut answers) = (0, 0, 0, [0, 0]);
    let mut last: Option<(Node, Formula)> = None;
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let node = Scope::default().modal(rng, 5);
        let node = if seed % 2 == 0 { node } else { Scope::default().node(rng, 4, true) };
        let text = node.text(0, 0);
        let formula = match Formula::parse(&text, Logic::Mcf) {
            Ok(formula) => formula,
            Err(error) => {
                assert!(error.message().contains("infinitely many"), "{text}\n{error}");
                refused += 1;
                continue;
            }
        };
        let printed = formula.to_string();
        patterns += u64::from(printed.contains("?1:Pos"));
        equations += u64::from(printed.contains(" = "));
        let (other, other_formula) = last.take().unwrap_or((
            Node::Compare(Number::Constant(0), "<", Number::Constant(0)),
            Formula::constant(false),
        ));
        let both = printed.parse::<Formula>().unwrap().iff(other_formula).unwrap();
        for _ in 0..4 {
            let step = |_| {
                let arguments = (0..rng.usize(..3)).map(|_| rng.usize(..5)).collect();
                (rng.usize(..STATES), arguments, rng.usize(..STATES))
            };
            let steps: Vec<Step> = (0..12).map(step).collect();
            let line = |(from, arguments, to): &Step| {
                format!("({from},\"{}\",{to})\n", label(arguments.iter().map(usize::to_string)))
            };
            let file =
                format!("des (0,12,{STATES})\n{}", String::from_iter(steps.iter().map(line)));
            let system = TransitionSystem::from_aldebaran(file.as_bytes()).unwrap();
            let holds = |formula| Solver::new().holds(&system, formula).answer().unwrap();
            let [expected, of_other] =
                [&node, &other].map(|n| n.value(&steps, &[], &[], &[]) & 1 == 1);
            assert_eq!(holds(&formula), expected, "{text}\n{file}");
            assert_eq!(holds(&both), expected == of_other, "{text}\n{}\n{file}", other.text(0, 0));
            answers[usize::from(expected)] += 1;
            if formula.closure_size() < 30 {
                let question = if expected { Question::Sat } else { Question::Valid };
                assert_eq!(crate::answer(question, &[&formula]), expected, "{text}");
            }
        }
        last = Some((node, formula));
    }
    let counts = [patterns, equations, answers[0] / 4, answers[1] / 4];
    assert!(
        refused < cases / 2 && counts.iter().all(|&count| count > cases / 20),
        "{refused} {counts:?}"
    );
}
