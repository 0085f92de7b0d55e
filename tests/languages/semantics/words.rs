//! LTL with past and bounds, on infinite and finite words, by quantifying over positions.

use fastrand::Rng;
use mudecide::{Certificate, Logic, Model, Problem, Question, Solver, Verdict};

use crate::{answer, parse};

/// No word here tells a position from all of this many before it, whatever the formula.
const HORIZON: usize = 24;

#[derive(Debug)]
struct Word {
    letters: Vec<[bool; 2]>,
    /// Where the last letter leads, unless the word is finite.
    back: Option<usize>,
}

#[derive(Debug)]
enum Phi {
    Atom(usize),
    Constant(bool),
    Unary(&'static str, Box<Phi>),
    Bounded(&'static str, usize, usize, Box<Phi>),
    Binary(&'static str, Box<Phi>, Box<Phi>),
}

impl Word {
    fn random(rng: &mut Rng, logic: Logic) -> Self {
        let letters: Vec<_> = (0..rng.usize(1..=4)).map(|_| [rng.bool(), rng.bool()]).collect();
        Self { back: (logic == Logic::Ltl).then(|| rng.usize(..letters.len())), letters }
    }

    fn of(model: &Model) -> Self {
        let (mut states, mut next) = (Vec::new(), Some(model.initial()));
        while let Some(state) = next.filter(|state| !states.contains(state)) {
            assert!(model.propositions(state).all(|name| name == "p" || name == "q"), "{model}");
            states.push(state);
            next = model.transitions(state).next().map(|(_, target)| target);
        }
        let letter = |&state: &usize| ["p", "q"].map(|p| model.propositions(state).any(|q| p == q));
        let back = next.and_then(|next| states.iter().position(|&state| state == next));
        Self { letters: states.iter().map(letter).collect(), back }
    }

    fn letter(&self, i: usize) -> Option<[bool; 2]> {
        let length = self.letters.len();
        let i = if i < length {
            i
        } else {
            self.back.map(|back| back + (i - back) % (length - back))?
        };
        Some(self.letters[i])
    }

    fn json(&self) -> String {
        let state = |(i, &[p, q]): (usize, &[bool; 2])| {
            let atoms: Vec<_> =
                [p.then_some("p"), q.then_some("q")].into_iter().flatten().collect();
            let next = if i + 1 < self.letters.len() { Some(i + 1) } else { self.back };
            format!(r#"{{"true": {atoms:?}, "next": {:?}}}"#, next.as_slice())
        };
        let states: Vec<_> = self.letters.iter().enumerate().map(state).collect();
        format!(r#"{{"format": "mudecide-model", "version": 1, "states": [{}]}}"#, states.join(","))
    }

    /// A formula that only this word satisfies.
    fn description(&self) -> String {
        let rule = |(i, letter): (usize, &[bool; 2])| {
            let [p, q] = letter.map(|holds| if holds { "" } else { "!" });
            let next = if i + 1 < self.letters.len() { Some(i + 1) } else { self.back };
            let next = next.map_or("!X true".to_owned(), |next| format!("X s{next}"));
            format!(" & G (s{i} -> {p}p & {q}q & {next})")
        };
        "s0".to_owned() + &self.letters.iter().enumerate().map(rule).collect::<String>()
    }
}

impl Phi {
    fn random(rng: &mut Rng, logic: Logic, depth: usize) -> Self {
        let choice = if depth == 0 { rng.usize(..8) / 7 } else { rng.usize(2..12) };
        let operand = |rng: &mut Rng| {
            let depth = depth - 1 - usize::from(depth > 1 && rng.usize(..3) == 0);
            Box::new(Self::random(rng, logic, depth))
        };
        let weak = if logic == Logic::Ltlf { "wX" } else { "X" };
        let pick = |rng: &mut Rng, among: &[&'static str]| among[rng.usize(..among.len())];
        match choice {
            0 => Self::Atom(rng.usize(..2)),
            1 => Self::Constant(rng.bool()),
            2..=5 => Self::Unary(
                pick(rng, &["!", "X", weak, "F", "G", "Y", "Z", "O", "H"]),
                operand(rng),
            ),
            6 => {
                let first = rng.usize(..2);
                Self::Bounded(
                    pick(rng, &["F", "G", "O", "H"]),
                    first,
                    first + rng.usize(..3),
                    operand(rng),
                )
            }
            7..=8 => {
                Self::Binary(pick(rng, &["&", "|", "->", "<->", "xor"]), operand(rng), operand(rng))
            }
            _ => Self::Binary(
                pick(rng, &["U", "W", "R", "M", "S", "S", "T", "T"]),
                operand(rng),
                operand(rng),
            ),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Atom(atom) => ["p", "q"][*atom].to_owned(),
            Self::Constant(value) => u8::from(*value).to_string(),
            Self::Unary(operator, a) => format!("{operator} {}", a.text()),
            Self::Bounded(operator, first, last, a) => {
                format!("{operator}[{first}:{last}] {}", a.text())
            }
            Self::Binary(operator, a, b) => format!("({} {operator} {})", a.text(), b.text()),
        }
    }

    fn holds(&self, word: &Word, i: usize) -> bool {
        let exists = |j: &usize| word.letter(*j).is_some();
        let later = || (i..i + HORIZON * word.letters.len().div_ceil(4)).filter(exists);
        match self {
            Self::Atom(atom) => word.letter(i).unwrap()[*atom],
            Self::Constant(value) => *value,
            Self::Unary(operator, a) => {
                let a = |j| a.holds(word, j);
                match *operator {
                    "!" => !a(i),
                    "X" => exists(&(i + 1)) && a(i + 1),
                    "wX" => !exists(&(i + 1)) || a(i + 1),
                    "F" => later().any(a),
                    "G" => later().all(a),
                    "Y" => i > 0 && a(i - 1),
                    "Z" => i == 0 || a(i - 1),
                    "O" => (0..=i).any(a),
                    _ => (0..=i).all(a),
                }
            }
            Self::Bounded(operator, first, last, a) => {
                let (a, steps) = (|j| a.holds(word, j), *first..=*last);
                match *operator {
                    "F" => steps.map(|k| i + k).filter(exists).any(a),
                    "G" => steps.map(|k| i + k).filter(exists).all(a),
                    "O" => steps.filter_map(|k| i.checked_sub(k)).any(a),
                    _ => steps.filter_map(|k| i.checked_sub(k)).all(a),
                }
            }
            Self::Binary(operator, a, b) => {
                let (a, b) = (|j| a.holds(word, j), |j| b.holds(word, j));
                let until = || later().find(|&j| b(j)).is_some_and(|j| (i..j).all(a));
                match *operator {
                    "&" => a(i) && b(i),
                    "|" => a(i) || b(i),
                    "->" => !a(i) || b(i),
                    "<->" => a(i) == b(i),
                    "xor" => a(i) != b(i),
                    "U" => until(),
                    "W" => until() || later().all(a),
                    "R" => later().find(|&j| !b(j)).is_none_or(|j| (i..j).any(a)),
                    "M" => later().find(|&j| a(j)).is_some_and(|j| (i..=j).all(b)),
                    "S" => (0..=i).rfind(|&j| b(j)).is_some_and(|j| (j + 1..=i).all(a)),
                    _ => (0..=i).rfind(|&j| !b(j)).is_none_or(|j| (j + 1..=i).any(a)),
                }
            }
        }
    }
}

fn cases() -> std::ops::Range<u64> {
    0..u64::from(crate::config().cases)
}

/// The solver and the checker each give a formula its value on a word.
fn values_on_words(logic: Logic) {
    let mut true_ones = 0;
    for seed in cases() {
        let rng = &mut Rng::with_seed(seed);
        let (word, phi) = (Word::random(rng, logic), Phi::random(rng, logic, 3));
        // At the first position the past is trivial.
        let phi = match rng.usize(..4) {
            0 => phi,
            1 => Phi::Unary("F", Box::new(Phi::Unary("G", Box::new(phi)))),
            steps => Phi::Bounded("G", steps, steps, Box::new(phi)),
        };
        let (text, truth) = (phi.text(), phi.holds(&word, 0));
        let (description, formula) = (parse(&word.description(), logic), parse(&text, logic));
        let model = Certificate::from_json(&word.json()).unwrap();
        for (formula, truth) in [(formula.clone(), truth), (!formula, !truth)] {
            assert_eq!(
                answer(Question::Entails, &[&description, &formula]),
                truth,
                "{text} {word:?}"
            );
            assert_eq!(model.check(&Problem::sat(&formula)).is_ok(), truth, "{text} {word:?}");
        }
        true_ones += u64::from(truth);
    }
    assert!((cases().end / 4..=3 * cases().end / 4).contains(&true_ones));
}

/// Each answer has evidence that the checker accepts, and each model is one by the definitions above.
fn evidence_for_two_formulas(logic: Logic) {
    let mut refuted = 0;
    for seed in cases() {
        let rng = &mut Rng::with_seed(seed);
        let phis = [3, 2].map(|depth| Phi::Unary("G", Box::new(Phi::random(rng, logic, depth))));
        let texts = phis.each_ref().map(Phi::text);
        let [first, second] = texts.each_ref().map(|text| parse(text, logic));
        let question = if rng.bool() { Question::Entails } else { Question::Equiv };
        let problem = Problem::new(question, &[&first, &second]).unwrap();
        let certificate = Solver::new().solve(&problem).certificate().unwrap();
        let stored = Certificate::from_json(&certificate.to_json()).unwrap();
        stored.check(&problem).unwrap_or_else(|rejection| panic!("{texts:?}: {rejection}"));
        let Some(model) = stored.model() else {
            refuted += 1;
            continue;
        };
        assert_eq!(
            (model.is_linear(), model.is_finite_word()),
            (logic == Logic::Ltl, logic == Logic::Ltlf)
        );
        let [first, second] = phis.each_ref().map(|phi| phi.holds(&Word::of(model), 0));
        assert!(first != second && (first || question == Question::Equiv), "{texts:?} {model}");
    }
    assert!((cases().end / 10..=9 * cases().end / 10).contains(&refuted));
}

/// Under `<->`, the hidden atom for a formula that looks ahead has a twin.
#[test]
fn laws_that_recall_the_future_with_both_signs() {
    let mut twinned = 0;
    for seed in cases().take(64) {
        let logic = [Logic::Ltl, Logic::Ltlf][seed as usize % 2];
        let phi = format!("(p U {})", Phi::random(&mut Rng::with_seed(seed), logic, 1).text());
        let law = format!("G (O {phi} <-> {phi} | Y O {phi})");
        let problem = Problem::valid(&parse(&law, logic));
        let certificate = Solver::new().solve(&problem).certificate().unwrap();
        assert_eq!(certificate.check(&problem).unwrap().verdict(), Verdict::Valid, "{law}");
        twinned += usize::from(certificate.to_json().contains("'\""));
    }
    assert!(twinned >= cases().take(64).count() / 2, "{twinned}");
}

#[test]
fn a_core_has_the_conjuncts_that_the_first_position_changes() {
    let source = mudecide::Source::new("a.ltl", "O a & G (O a | c) & !a");
    let conjuncts = source.read(None).unwrap().entries()[0].conjuncts();
    let outcome = Solver::new().solve(&Problem::sat(&conjuncts.conjunction(0..3)));
    assert_eq!(outcome.conflict(&conjuncts).unwrap().unwrap().members(), [0, 2]);
}

#[test]
fn past_on_infinite_words() {
    values_on_words(Logic::Ltl);
    evidence_for_two_formulas(Logic::Ltl);
}

#[test]
fn past_and_future_on_finite_words() {
    values_on_words(Logic::Ltlf);
    evidence_for_two_formulas(Logic::Ltlf);
}
