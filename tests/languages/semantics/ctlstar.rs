//! CTL*, against the tableau of all truth assignments, as Clarke, Grumberg and Hamaguchi have it.

use std::cell::OnceCell;

use fastrand::Rng;
use mudecide::{Certificate, Formula, Logic, Model, Problem, Question, Solver};

use super::Structure;
use crate::{answer, parse};

#[derive(Clone, Debug)]
enum Phi {
    Atom(usize),
    Constant(bool),
    Not(Box<Phi>),
    Boolean(&'static str, Box<Phi>, Box<Phi>),
    /// `X`, `F` and `G` ignore the left operand.
    Temporal(char, Box<Phi>, Box<Phi>),
    /// With its values in the one structure that it is evaluated in.
    Quantified(char, Box<Phi>, OnceCell<Vec<bool>>),
}

/// The operators that one case draws from.
struct Palette {
    temporal: Vec<&'static str>,
    boolean: Vec<&'static str>,
    quantifies: bool,
}

impl Palette {
    fn random(rng: &mut Rng, quantifies: bool) -> Self {
        let mut some = |all: &[&'static str]| (0..4).map(|_| all[rng.usize(..all.len())]).collect();
        let temporal = some(&["X", "F", "G", "G", "U", "U", "W", "R", "M", "GF", "FG"]);
        Self { temporal, boolean: some(&["&", "&", "|", "|", "->", "<->", "xor"]), quantifies }
    }

    fn quantified(&self, rng: &mut Rng, size: usize) -> Phi {
        Phi::Quantified(
            if rng.bool() { 'A' } else { 'E' },
            self.path(rng, size).into(),
            OnceCell::new(),
        )
    }

    /// A formula with at most `size` temporal operators.
    fn path(&self, rng: &mut Rng, size: usize) -> Phi {
        let operator = self.temporal[rng.usize(..4)];
        let phi = match rng.usize(..12) {
            0 if size == 0 => Phi::Constant(rng.bool()),
            1 if size == 0 && self.quantifies => {
                let size = rng.usize(1..=2);
                self.quantified(rng, size)
            }
            _ if size < operator.len() => Phi::Atom(rng.usize(..2)),
            0..5 => {
                let left = rng.usize(..=size);
                let (a, b) = (self.path(rng, left), self.path(rng, size - left));
                Phi::Boolean(self.boolean[rng.usize(..4)], a.into(), b.into())
            }
            _ => {
                let rest = size - operator.len();
                let left = if "UWRM".contains(operator) { rng.usize(..=rest) } else { 0 };
                let (a, b) = (self.path(rng, left), self.path(rng, rest - left));
                operator.chars().rfold(b, |b, op| Phi::Temporal(op, a.clone().into(), b.into()))
            }
        };
        if rng.usize(..4) == 0 { Phi::Not(phi.into()) } else { phi }
    }
}

/// A state, and a guess for each temporal operator: its value at the next position, or for `X` that
/// of its operand.
struct Guess {
    state: usize,
    guessed: u32,
    /// The values here, for which the guesses of the position before stand.
    actual: u32,
    /// The operators that are not putting something off.
    content: u32,
    operators: u32,
}

impl Phi {
    fn text(&self) -> String {
        match self {
            Self::Atom(atom) => ["p", "q"][*atom].to_owned(),
            Self::Constant(value) => value.to_string(),
            Self::Not(a) => format!("!{}", a.text()),
            Self::Boolean(op, a, b) => format!("({} {op} {})", a.text(), b.text()),
            Self::Temporal(op @ ('X' | 'F' | 'G'), _, a) | Self::Quantified(op, a, _) => {
                format!("{op} {}", a.text())
            }
            Self::Temporal(op, a, b) => format!("({} {op} {})", a.text(), b.text()),
        }
    }

    fn holds(&self, model: &Structure, state: usize) -> bool {
        self.guess(model, state, 0).0
    }

    fn guess(&self, model: &Structure, state: usize, guessed: u32) -> (bool, Guess) {
        let mut guess = Guess { state, guessed, actual: 0, content: 0, operators: 0 };
        (self.value(model, &mut guess), guess)
    }

    fn value(&self, model: &Structure, at: &mut Guess) -> bool {
        match self {
            Self::Atom(atom) => model.labels[at.state][*atom],
            Self::Constant(value) => *value,
            Self::Not(a) => !a.value(model, at),
            Self::Boolean(op, a, b) => match (*op, a.value(model, at), b.value(model, at)) {
                ("&", a, b) => a && b,
                ("|", a, b) => a || b,
                ("->", a, b) => !a || b,
                (op, a, b) => (a == b) == (op == "<->"),
            },
            Self::Quantified(quantifier, path, values) => {
                let wanted = *quantifier == 'E';
                values.get_or_init(|| path.on_some_path(model, wanted))[at.state] == wanted
            }
            Self::Temporal(op, a, b) => {
                let (a, b) = ("XFG".contains(*op) || a.value(model, at), b.value(model, at));
                let bit = 1 << at.operators;
                let law = |next: bool| match op {
                    'X' => next,
                    'F' | 'U' | 'W' => b || (a && next),
                    'G' => b && next,
                    _ => b && (a || next),
                };
                let value = law(at.guessed & bit != 0);
                let is_least = "FUM".contains(*op);
                let waits = *op != 'X' && value == is_least && law(!is_least) != value;
                at.actual |= bit * u32::from(if *op == 'X' { b } else { value });
                at.content |= bit * u32::from(!waits);
                at.operators += 1;
                value
            }
        }
    }

    fn on_some_path(&self, model: &Structure, wanted: bool) -> Vec<bool> {
        let operators = self.guess(model, 0, 0).1.operators;
        let all = model.states().flat_map(|s| (0..1 << operators).map(move |bits| (s, bits)));
        let all: Vec<_> = all.map(|(s, bits)| self.guess(model, s, bits)).collect();
        let before = |v: usize| {
            let guess = &all[v].1;
            let sources = model.edges.iter().filter(|edge| edge.2 == guess.state);
            sources.map(|edge| edge.0 << operators | guess.actual as usize)
        };
        // Emerson and Lei: keep what can reach, again and again, each operator being content.
        let mut fair = vec![true; all.len()];
        loop {
            let old = fair.clone();
            for bit in (0..operators).map(|operator| 1 << operator) {
                let goals = (0..all.len()).filter(|&v| fair[v] && all[v].1.content & bit != 0);
                let mut pending: Vec<_> = goals.flat_map(before).collect();
                let mut reaches = vec![false; all.len()];
                while let Some(v) = pending.pop() {
                    if fair[v] && !std::mem::replace(&mut reaches[v], true) {
                        pending.extend(before(v));
                    }
                }
                fair = reaches;
            }
            if fair == old {
                let starts = |state| {
                    (0..all.len()).any(|v| fair[v] && all[v].1.state == state && all[v].0 == wanted)
                };
                return model.states().map(starts).collect();
            }
        }
    }
}

impl Structure {
    fn random(rng: &mut Rng) -> Self {
        let size = rng.usize(2..=4);
        let labels = (0..size).map(|_| [rng.bool(), rng.bool()]).collect();
        let sources: Vec<_> = (0..size).chain((0..size).map(|_| rng.usize(..size))).collect();
        Self { labels, edges: sources.into_iter().map(|s| (s, 0, rng.usize(..size))).collect() }
    }

    fn of(model: &Model) -> Self {
        let holds = |state, p| model.propositions(state).any(|q| p == q);
        let edges = |state| model.transitions(state).map(move |(_, target)| (state, 0, target));
        let states = || 0..model.state_count();
        Self {
            labels: states().map(|state| ["p", "q"].map(|p| holds(state, p))).collect(),
            edges: states().flat_map(edges).collect(),
        }
    }

    fn certificate(&self) -> Certificate {
        let state = |state: usize| {
            let [p, q] = self.labels[state];
            let atoms = Vec::from_iter(p.then_some("p").into_iter().chain(q.then_some("q")));
            let next: std::collections::BTreeSet<_> = self.successors(state).collect();
            format!(r#"{{"true": {atoms:?}, "next": {:?}}}"#, Vec::from_iter(next))
        };
        let states = self.states().map(state).collect::<Vec<_>>().join(",");
        let json = format!(r#"{{"format": "mudecide-model", "version": 1, "states": [{states}]}}"#);
        Certificate::from_json(&json).unwrap()
    }
}

fn cases(times: u64) -> impl Iterator<Item = Rng> {
    (0..times * u64::from(crate::config().cases)).map(Rng::with_seed)
}

/// The checker accepts a model only if the translation and the direct evaluation both do.
#[test]
fn the_translation_and_the_evaluator_give_each_formula_its_value() {
    let (mut all, mut alternating, mut systems) = (0, 0, 0);
    for mut rng in cases(8) {
        let (rng, size) = (&mut rng, all % 6 + 2);
        let (model, phi) =
            (Structure::random(rng), Palette::random(rng, true).quantified(rng, size));
        let (text, truth, certificate) = (phi.text(), phi.holds(&model, 0), model.certificate());
        for (text, truth) in [(format!("!{text}"), !truth), (text.clone(), truth)] {
            let checked = certificate.check(&Problem::sat(&parse(&text, Logic::CtlStar)));
            assert_eq!(checked.is_ok(), truth, "{text} {model:?} {checked:?}");
        }
        let formula = parse(&text, Logic::CtlStar);
        let printed = formula.to_string();
        let is_equation =
            |line: &str| line.split(' ').nth(2) == Some("=") && !line.starts_with("let");
        all += 1;
        alternating += usize::from(formula.alternation_depth() == 2);
        systems += usize::from(printed.lines().any(is_equation));
        assert!(formula.alternation_depth() <= 2 && formula.is_guarded(), "{text}");
    }
    assert!(alternating > all / 10 && systems > all / 20, "{alternating} and {systems} of {all}");
}

#[test]
fn answers_have_evidence_and_models_are_models() {
    let (mut all, mut refuted) = (0, 0);
    for mut rng in cases(1) {
        let (rng, palette) = (&mut rng.fork(), Palette::random(&mut rng, true));
        let parts = [3, 3, 2].map(|size| Box::new(palette.quantified(rng, size)));
        let phi = parts.into_iter().reduce(|a, b| Phi::Boolean("&", a, b).into()).unwrap();
        let problem = Problem::sat(&parse(&phi.text(), Logic::CtlStar));
        let certificate = Solver::new().solve(&problem).certificate().unwrap();
        let stored = Certificate::from_json(&certificate.to_json()).unwrap();
        stored.check(&problem).unwrap_or_else(|rejection| panic!("{}: {rejection}", phi.text()));
        all += 1;
        match stored.model() {
            Some(model) => assert!(phi.holds(&Structure::of(model), model.initial()), "{model}"),
            None => refuted += 1,
        }
    }
    assert!((all / 10..9 * all / 10).contains(&refuted), "{refuted} of {all}");
}

#[test]
fn one_quantifier_is_as_satisfiable_as_its_formula_of_ltl() {
    for mut rng in cases(1) {
        let palette = Palette::random(&mut rng, false);
        let [a, b] = [4, 3].map(|size| palette.path(&mut rng, size).text());
        let expected = answer(Question::Sat, &[&parse(&format!("{a} & {b}"), Logic::Ltl)]);
        for text in [format!("E ({a} & {b})"), format!("A {a} & E {b}")] {
            assert_eq!(answer(Question::Sat, &[&parse(&text, Logic::CtlStar)]), expected, "{text}");
        }
    }
}

#[test]
fn quantifiers_move_inward() {
    for (star, ctl) in [
        ("E F G p", "EF EG p"),
        ("A G (p -> X F q)", "AG (p -> AX AF q)"),
        ("E (p U X q | G r)", "E(p U EX q) | EG r"),
        ("E (F G p & F G q)", "EF EG (p & q)"),
        ("E (F p & F q)", "EF (p & EF q | q & EF p)"),
    ] {
        let formulas = [parse(star, Logic::CtlStar), parse(ctl, Logic::Ctl)];
        assert!(answer(Question::Equiv, &formulas.each_ref()), "{star}");
        assert_eq!(formulas[0].closure_size(), formulas[1].closure_size(), "{star}");
    }
}

fn joined(count: usize, part: impl Fn(usize) -> String) -> String {
    format!("E ({})", (0..count).map(part).collect::<Vec<_>>().join(" & "))
}

#[test]
fn fairness_has_a_linear_translation() {
    for operators in ["G F", "F G", "G", "X"] {
        let formula = parse(&joined(100, |i| format!("{operators} p{i}")), Logic::CtlStar);
        assert!(formula.closure_size() < 1000, "{operators}");
    }
}

#[test]
fn an_automaton_that_is_too_large_is_refused() {
    let text = joined(40, |i| format!("G (p{i} -> X q{i})"));
    let error = Formula::parse(&text, Logic::CtlStar).unwrap_err();
    assert!(error.message().contains("more than 2000000 steps"), "{error}");
}
