//! An automaton as a formula is true of the words that the automaton accepts.

use std::fmt::Write;

use fastrand::Rng;
use mudecide::{Formula, Logic, Problem, ProblemError, Question, Solver, Source};

use super::hoa;

const SETS: u32 = 3;
const CUBES: [&str; 4] = ["!p0 & !p1", "p0 & !p1", "!p0 & p1", "p0 & p1"];

fn read(text: &str, logic: Logic) -> Formula {
    Formula::parse(text, logic).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The answer, for which the checker accepts the evidence.
fn answer(question: Question, formulas: &[&Formula]) -> bool {
    let problem = Problem::new(question, formulas).unwrap();
    let claim = Solver::new().solve(&problem).certificate().unwrap().check(&problem).unwrap();
    claim.verdict().answer().unwrap()
}

enum Condition {
    Atom { infinitely: bool, complement: bool, set: u32 },
    Join { and: bool, parts: Box<[Condition; 2]> },
}

impl Condition {
    fn random(rng: &mut Rng, depth: u32) -> Self {
        let atom = |infinitely, set| Self::Atom { infinitely, complement: false, set };
        let join = |and, a, b| Self::Join { and, parts: Box::new([a, b]) };
        match rng.u8(..12) {
            0 | 1 if depth == 2 => {
                join(true, atom(true, 0), join(true, atom(true, 1), atom(true, 2)))
            }
            2 | 3 if depth == 2 => {
                let [a, b] = [0, 1].map(|i| join(true, atom(false, i), atom(true, i + 1)));
                join(false, a, b)
            }
            4.. if depth > 0 => {
                join(rng.bool(), Self::random(rng, depth - 1), Self::random(rng, depth - 1))
            }
            _ => Self::Atom {
                infinitely: rng.bool(),
                complement: rng.u8(..8) == 0,
                set: rng.u32(..SETS),
            },
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Atom { infinitely, complement, set } => {
                let (word, sign) =
                    (["Fin", "Inf"][*infinitely as usize], ["", "!"][*complement as usize]);
                format!("{word}({sign}{set})")
            }
            Self::Join { and, parts } => {
                format!("({} {} {})", parts[0].text(), ["|", "&"][*and as usize], parts[1].text())
            }
        }
    }

    /// Of a run whose recurring edges have these marks.
    fn holds(&self, recurring: &[u32]) -> bool {
        match self {
            &Self::Atom { infinitely, complement, set } => {
                recurring.iter().any(|marks| (marks >> set & 1 == 1) != complement) == infinitely
            }
            Self::Join { and: true, parts } => parts.iter().all(|part| part.holds(recurring)),
            Self::Join { and: false, parts } => parts.iter().any(|part| part.holds(recurring)),
        }
    }
}

/// Letters and marks are sets of bits.
struct Edge {
    from: usize,
    letters: u32,
    to: usize,
    marks: u32,
}

struct Sample {
    condition: Condition,
    state_marks: Vec<u32>,
    edges: Vec<Edge>,
}

impl Sample {
    fn random(rng: &mut Rng) -> Self {
        let states = rng.usize(1..=4);
        let [on_states, on_edges] = [[7, 0], [0, 7], [1, 7]][rng.usize(..3)];
        let edges = (0..rng.usize(2 * states..=3 * states)).map(|n| Edge {
            from: n % states,
            letters: rng.u32(1..16) | rng.u32(..16),
            to: rng.usize(..states),
            marks: rng.u32(..) & on_edges,
        });
        Self {
            edges: edges.collect(),
            state_marks: (0..states).map(|_| rng.u32(..) & on_states).collect(),
            condition: Condition::random(rng, 2),
        }
    }

    fn hoa(&self) -> String {
        let members = |set: u32| (0..4).filter(move |bit| set >> bit & 1 == 1);
        let marks = |set| members(set).map(|n| n.to_string()).collect::<Vec<_>>().join(" ");
        let mut body = String::new();
        for (state, &of_state) in self.state_marks.iter().enumerate() {
            writeln!(body, "State: {state} {{{}}}", marks(of_state)).unwrap();
            for edge in self.edges.iter().filter(|edge| edge.from == state) {
                let cubes: Vec<_> =
                    members(edge.letters).map(|n| CUBES[n].replace('p', "")).collect();
                writeln!(body, "[{}] {} {{{}}}", cubes.join("|"), edge.to, marks(edge.marks))
                    .unwrap();
            }
        }
        hoa(2, &format!("{SETS} {}", self.condition.text()), &body)
    }

    /// For each choice of the marks that may recur, tries each component of the product with the
    /// word, which loops back to `back`.
    fn accepts(&self, word: &[usize], back: usize) -> bool {
        let mut steps = Vec::new();
        for (at, letter) in word.iter().enumerate() {
            let next = if at + 1 == word.len() { back } else { at + 1 };
            for edge in self.edges.iter().filter(|edge| edge.letters >> letter & 1 == 1) {
                let marks = edge.marks | self.state_marks[edge.from];
                steps.push((4 * at + edge.from, 4 * next + edge.to, marks));
            }
        }
        let closure = |allowed: u32| {
            let mut reach: Vec<u32> = (0..4 * word.len()).map(|node| 1 << node).collect();
            for _ in 0..reach.len() {
                for &(from, to, _) in steps.iter().filter(|step| allowed >> step.2 & 1 == 1) {
                    reach[from] |= reach[to];
                }
            }
            reach
        };
        let reachable = closure(!0)[0];
        (1..1 << (1 << SETS)).any(|allowed| {
            let reach = closure(allowed);
            (0..reach.len()).filter(|node| reachable >> node & 1 == 1).any(|node| {
                let inner = steps.iter().filter(|&&(from, to, marks)| {
                    (allowed >> marks) & (reach[node] >> from) & (reach[to] >> node) & 1 == 1
                });
                let recurring: Vec<_> = inner.map(|step| step.2).collect();
                !recurring.is_empty() && self.condition.holds(&recurring)
            })
        })
    }
}

#[test]
fn the_formula_is_true_of_the_accepted_words() {
    let cases = std::env::var("MUDECIDE_CASES").map_or(250, |cases| cases.parse().unwrap());
    let (mut answers, mut commitments) = ([0, 0], 0);
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let text = sample.hoa();
        let automaton = read(&text, Logic::Hoa);
        let printed = automaton.to_string();
        assert_eq!(read(&printed, Logic::Ltmu), automaton);
        commitments += u64::from(printed.contains("_1_0"));
        for _ in 0..4 {
            let word: Vec<_> = (0..rng.usize(1..=4)).map(|_| rng.usize(..4)).collect();
            let back = rng.usize(..word.len());
            let equations = word.iter().enumerate().map(|(at, &letter)| {
                let next = if at + 1 == word.len() { back } else { at + 1 };
                format!("nu W{at} = {} & ()W{next};", CUBES[letter])
            });
            let only = read(&(equations.collect::<String>() + "W0"), Logic::Ltmu);
            let accepted = sample.accepts(&word, back);
            answers[usize::from(accepted)] += 1;
            let included = answer(Question::Entails, &[&only, &automaton]);
            let excluded = answer(Question::Entails, &[&automaton, &!only]);
            assert_eq!([included, !excluded], [accepted; 2], "{word:?} {back}\n{text}");
        }
    }
    assert!(answers.iter().all(|&count| count > cases) && commitments > cases / 20, "{answers:?}");
}

#[test]
fn each_kind_of_automaton_has_its_language() {
    let letters = "[!0&!1] 0 {0} [0&!1] 0 {1} [!0&1] 0 {2} [0&1] 0 {3}";
    for (acceptance, body, ltl) in [
        ("0 t", "State: 0 [0] 0", "G p0"),
        ("0 f", "State: 0 [t] 0", "false"),
        ("0 t", "State: 0 [t] 1", "false"),
        ("1 Inf(0)", "State: 0 0 0 {0} 0 0 {0}", "G F p0"),
        ("1 Fin(0)", "State: [0] 0 0 1 State: [!0] 1 {0} 0 1", "p0 & F G p0"),
        ("1 Fin(!0)", "State: 0 [0] 0 {0} [!0] 0", "F G p0"),
        ("2 Inf(0) & Inf(1)", "State: 0 [t] 0 [0] 0 {0} [1] 0 {1}", "G F p0 & G F p1"),
        (
            "4 Inf(3) | (Fin(2) & (Inf(1) | Fin(0)))",
            &format!("State: 0 {letters}"),
            "G F (p0 & p1) | F G !p1 & G F p0",
        ),
        (
            "4 Fin(0) & Inf(1) | Fin(2) & Inf(3)",
            &format!("State: 0 {letters}"),
            "F G (p0 | p1) & G F (p0 & !p1) | F G (p0 | !p1) & G F (p0 & p1)",
        ),
        (
            "4 (Fin(0) | Inf(1)) & (Fin(2) | Inf(3))",
            &format!("State: 0 {letters}"),
            "(G F (!p0 & !p1) -> G F (p0 & !p1)) & (G F (!p0 & p1) -> G F (p0 & p1))",
        ),
        (
            "1 Fin(0)",
            "State: 0 [!0 | 1] 0 [t] 0&1 State: 1 {0} [1] 2 [t] 1 State: 2 [t] 2",
            "G (p0 -> F p1)",
        ),
        (
            "2 Inf(0) & Inf(1)",
            "State: 0 [t] 1&2 State: 1 [0] 1 {0} [!0] 1 {1} State: 2 [1] 2 {0 1}",
            "G F p0 & G F !p0 & X G p1",
        ),
    ] {
        let automaton = read(&hoa(2, acceptance, body), Logic::Hoa);
        assert!(answer(Question::Equiv, &[&automaton, &read(ltl, Logic::Ltl)]), "{ltl}");
    }
}

#[test]
fn an_inclusion_has_a_proof_and_its_failure_a_word() {
    let automaton = Source::new("-", include_str!("../../examples/response.hoa"));
    let document = automaton.read(None).unwrap();
    assert_eq!(document.logic(), Logic::Hoa);
    assert_eq!(document.entries()[0].conjuncts().parts().len(), 1);
    let automaton = automaton.read(Some(Logic::Ltl)).unwrap().into_formula().unwrap();
    let against = |text, logic| Problem::new(Question::Entails, &[&automaton, &read(text, logic)]);
    let problem = against("G F request -> G F grant", Logic::Ltl).unwrap();
    Solver::new().solve(&problem).proof().unwrap().check(&problem).unwrap();
    let model = Solver::new().solve(&against("F grant", Logic::Ltl).unwrap()).model().unwrap();
    assert!(!model.to_string().contains("grant"));
    assert_eq!(against("<>p", Logic::Mu).err(), Some(ProblemError::MixedTime));
}

#[test]
fn what_cannot_be_translated_is_refused() {
    let streett: Vec<_> =
        (0..40).map(|i| format!("(Fin({}) | Inf({}))", 2 * i, 2 * i + 1)).collect();
    for (text, line, message) in [
        (hoa(1, "1 Inf(0)", "State: 0 [1] 0"), 6, "there is no proposition 1"),
        (hoa(0, "0 t", "").repeat(2), 8, "only one automaton"),
        (hoa(0, &format!("80 {}", streett.join("&")), ""), 4, "steps to translate"),
        (hoa(0, "2 Fin(0) | Fin(1)", "State: 0 [t] 0&0 {0} [t] 0 {1}"), 6, "alternating"),
        (String::new(), 1, "expected `HOA: v1`"),
    ] {
        let error = Formula::parse(&text, Logic::Hoa).unwrap_err();
        assert!(error.message().contains(message) && error.line() == line, "{error}");
    }
    let error = Formula::parse(&hoa(0, "0 t", ""), Logic::Ltlf).unwrap_err();
    assert!(error.hint().contains("--logic hoa"), "{error}");
}
