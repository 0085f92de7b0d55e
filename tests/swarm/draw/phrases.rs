//! Phrases in the notations that abbreviate a formula, each with the formula that it means.

use std::rc::Rc;

use super::grammar::Grammar;
use super::{one_in, pick};
use crate::formula::{Fixpoint, Language, Notation, Op, Phrase, Quantifier, Tense, Tree, inline};

/// An equation for the variable of its number. An earlier one is further out.
type Equation = (Fixpoint, Tree);

impl Grammar {
    /// A phrase that can stand within a formula, if the language has any.
    pub fn phrase(&mut self) -> Option<Tree> {
        match self.language {
            language if language.has_notation(Notation::Bounds) => Some(self.bounded()),
            language if language.has_notation(Notation::Equations) => Some(self.system()),
            language if language.has_notation(Notation::Data) => {
                Some(if self.rng.bool() { self.quantified() } else { self.parameterised() })
            }
            _ => None,
        }
    }

    fn bounded(&mut self) -> Tree {
        use Tense::*;
        let rows = [
            (Finally, Next, Op::Or),
            (Globally, WeakNext, Op::And),
            (Once, Yesterday, Op::Or),
            (Historically, WeakYesterday, Op::And),
        ];
        let (tense, step, join) =
            pick(&mut self.rng, &rows[..if self.language == Language::Ltl { 2 } else { 4 }]);
        let (first, size) = (self.rng.usize(..3), self.rng.usize(1..=3));
        let (last, body) = (first + self.rng.usize(..3), self.plain(size, &[]));
        let after =
            |steps| (0..steps).fold(body.clone(), |tree, _| Op::Temporal(None, step).of([tree]));
        let (letter, between) = (tense.letter(), pick(&mut self.rng, &[":", "..", ","]));
        let text = format!("{letter}[{first}{between}{last}] {}", inline(&body, self.language));
        phrase(Notation::Bounds, String::new(), text, join.join((first..=last).map(after)))
    }

    fn equations(&mut self) -> Vec<Equation> {
        let scope: Vec<_> = (0..self.rng.usize(1..=3)).map(|name| (name, true)).collect();
        let equation = |_| {
            let size = self.rng.usize(1..=5);
            (pick(&mut self.rng, &Fixpoint::BOTH), self.plain(size, &scope))
        };
        scope.iter().map(equation).collect()
    }

    /// The text of a right-hand side, with `call` for each variable of the system.
    fn side(&self, body: &Tree, count: usize, call: impl Fn(usize) -> String) -> String {
        let word =
            |name| phrase(Notation::Data, String::new(), call(name), Op::Constant(true).of([]));
        let body =
            (0..count).fold(body.clone(), |body, name| body.substituted(name, &mut || word(name)));
        inline(&body, self.language)
    }

    fn system(&mut self) -> Tree {
        let (equations, name) = (self.equations(), |name| format!("Eq§_{name}"));
        let line = |(index, (fixpoint, body)): (usize, &Equation)| {
            format!(
                "{} {} = {}; ",
                fixpoint.word(),
                name(index),
                self.side(body, equations.len(), name)
            )
        };
        let head = equations.iter().enumerate().map(line).collect();
        let start = self.rng.usize(..equations.len());
        phrase(Notation::Equations, head, name(start), solution(&equations, start, 0))
    }

    /// A system of one kind of fixpoint, as one fixpoint whose parameter names the equation.
    fn parameterised(&mut self) -> Tree {
        let mut equations = self.equations();
        let (fixpoint, count) = (equations[0].0, equations.len());
        equations.iter_mut().for_each(|equation| equation.0 = fixpoint);
        let case = |(index, (_, body)): (usize, &Equation)| {
            let call = |name| format!("P((n + {}) mod {count})", name + count - index);
            format!("(val(n == {index}) && {})", self.side(body, count, call))
        };
        let cases: Vec<_> = equations.iter().enumerate().map(case).collect();
        let start = self.rng.usize(..count);
        let text = format!("({} P(n: Nat = {start}). {})", fixpoint.word(), cases.join(" || "));
        phrase(Notation::Data, String::new(), text, solution(&equations, start, 0))
    }

    /// A quantifier over the numbers below a bound, each of which selects a formula.
    fn quantified(&mut self) -> Tree {
        let parts = [2, 3, 2].map(|size| self.plain(size, &[]));
        let case =
            |(index, part)| format!("(val(i == {index}) && {})", inline(part, self.language));
        let cases = parts.iter().enumerate().map(case).collect::<Vec<_>>().join(" || ");
        let (word, guard, join) =
            pick(&mut self.rng, &[("exists", "&&", Op::Or), ("forall", "=>", Op::And)]);
        let bound = self.rng.usize(..=parts.len());
        let text = format!("({word} i: Nat. val(i < {bound}) {guard} ({cases}))");
        phrase(Notation::Data, String::new(), text, join.join(parts.into_iter().take(bound)))
    }

    /// Sometimes, in a language that has them, a parity automaton in the HOA format.
    pub fn automaton(&mut self) -> Option<Tree> {
        if !self.language.has_notation(Notation::Automaton) || one_in(&mut self.rng, 4) {
            return None;
        }
        // The least colour that recurs must be even. The states are in the order of their colours.
        let (acceptance, colours) = pick(
            &mut self.rng,
            &[
                ("1 Inf(0)", [" {0}", "", ""]),
                ("1 Fin(0)", ["-", " {0}", ""]),
                ("3 Inf(0) | (Fin(1) & Inf(2))", [" {0}", " {1}", " {2}"]),
            ],
        );
        let range = match colours {
            ["-", ..] => 1..3,
            [.., ""] => 0..2,
            _ => 0..3,
        };
        let mut states: Vec<_> =
            (0..self.rng.usize(1..=3)).map(|_| self.rng.usize(range.clone())).collect();
        states.sort_unstable();
        let (count, start) = (states.len(), self.rng.usize(..states.len()));
        let mut text = format!(
            "HOA: v1 States: {count} Start: {start} AP: 2 \"p0\" \"p1\" Acceptance: {acceptance} --BODY--"
        );
        let mut equations = Vec::new();
        for (state, colour) in states.into_iter().enumerate() {
            text += &format!(" State: {state}{}", colours[colour]);
            let edges = (0..self.rng.usize(1..=3)).map(|_| {
                let [p, q] = [0, 1].map(|atom| Op::Atom(atom).of([]));
                let labels = [
                    ("t", Op::Constant(true).of([])),
                    ("0", p.clone()),
                    ("!0", !p.clone()),
                    ("0 & !1", p.clone() & !q.clone()),
                    ("!0 | 1", !p | q),
                ];
                let ((label, guard), target) =
                    (pick(&mut self.rng, &labels), self.rng.usize(..count));
                text += &format!(" [{label}] {target}");
                guard & self.language.step(Quantifier::Exists).of([Op::Variable(target).of([])])
            });
            equations.push(([Fixpoint::Nu, Fixpoint::Mu][colour % 2], Op::Or.join(edges)));
        }
        Some(phrase(
            Notation::Automaton,
            String::new(),
            text + " --END--",
            solution(&equations, start, 0),
        ))
    }
}

fn phrase(notation: Notation, head: String, text: String, meaning: Tree) -> Tree {
    Op::Phrase(Rc::new(Phrase { notation, head, text, meaning })).of([])
}

/// The value of a variable, as nested fixpoints. `bound` has the variables that are bound around it.
fn solution(equations: &[Equation], name: usize, bound: u64) -> Tree {
    let (fixpoint, body) = &equations[name];
    // Those that are further in start afresh.
    let bound = bound & ((1 << name) - 1) | 1 << name;
    let unbound = (0..equations.len()).filter(|other| bound >> other & 1 == 0);
    let body = unbound.fold(body.clone(), |body, other| {
        body.substituted(other, &mut || solution(equations, other, bound))
    });
    Op::Fix(*fixpoint, name).of([body])
}
