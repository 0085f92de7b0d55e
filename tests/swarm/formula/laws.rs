//! Equivalences from the textbooks. Each is applied from either side, and so is its dual.

use std::rc::Rc;

use fastrand::Rng;

use super::pattern::{Binding, pattern};
use super::{Fixpoint, Language, Op, Program, Quantifier, Tense, Tree};

/// A law that begins with `Q` also holds with `A` before each temporal operator, and with `E`.
const LAWS: &[&str] = &[
    "a & b = b & a",
    "(a & b) & c = a & (b & c)",
    "a & (b | c) = (a & b) | (a & c)",
    "a = a & (a | b)",
    "a = a & a",
    "a = a & true",
    "a = !!a",
    "!(a & b) = !a | !b",
    "a -> b = !a | b",
    "a <-> b = (a & b) | (!a & !b)",
    "a <-> b = (a -> b) & (b -> a)",
    "<> a = ! [] !a",
    "<> (a | b) = <> a | <> b",
    "<> a & [] b = <> (a & b) & [] b",
    "Q F a = true U a",
    "Q F a = F F a",
    "Q F a = a | X F a",
    "Q a U b = b | (a & X (a U b))",
    "Q a W b = b | (a & wX (a W b))",
    "Q a U b = a U (a U b)",
    "Q a U b = (a | b) U b",
    "Q a W b = b R (a | b)",
    "Q a M b = b U (a & b)",
    "X (a & b) = X a & X b",
    "X (a | b) = X a | X b",
    "X (a U b) = X a U X b",
    "F (a | b) = F a | F b",
    "G F (a | b) = G F a | G F b",
    "F G F a = G F a",
    "a U b = (a W b) & F b",
    "a W b = (a U b) | G a",
    "a U (b | c) = (a U b) | (a U c)",
    "(a & b) U c = (a U c) & (b U c)",
    "O a = true S a",
    "O a = O O a",
    "O a = a | Y O a",
    "a S b = b | (a & Y (a S b))",
    "a S b = (a | b) S b",
    "Y (a & b) = Y a & Y b",
    "Y (a S b) = Y a S Y b",
    "X Y a = a & X true",
    "F O a = O a | F a",
    "EX (a | b) = EX a | EX b",
    "EF (a | b) = EF a | EF b",
    "a AU b = (a AW b) & AF b",
    "a EW b = (a EU b) | EG a",
];

thread_local! {
    /// For each language, the rules that it can express: a pattern and its replacement.
    static RULES: Vec<Vec<[Tree; 2]>> = Language::ALL.iter().map(|row| rules(row.0)).collect();
}

fn rules(language: Language) -> Vec<[Tree; 2]> {
    let mut rules = Vec::new();
    for law in LAWS {
        let (left, right) = law.trim_start_matches("Q ").split_once(" = ").unwrap();
        let quantifiers = [None, Some(Quantifier::Exists), Some(Quantifier::Forall)];
        for &quantifier in &quantifiers[..if law.starts_with('Q') { 3 } else { 1 }] {
            let [a, b] = [left, right].map(|side| quantified(&pattern(side), quantifier));
            if let Some((c, d)) = opposite(&a).zip(opposite(&b)) {
                rules.extend([[c.clone(), d.clone()], [d, c]]);
            }
            rules.extend([[a.clone(), b.clone()], [b, a]]);
        }
    }
    rules.retain(|rule| rule.iter().all(|side| language.expresses(side)));
    rules
}

fn quantified(pattern: &Tree, quantifier: Option<Quantifier>) -> Tree {
    let operands = pattern.operands.iter().map(|operand| quantified(operand, quantifier));
    match &pattern.op {
        Op::Temporal(None, tense) => Op::Temporal(quantifier, *tense).of(operands),
        op => op.clone().of(operands),
    }
}

/// The pattern with the dual of each operator.
fn opposite(pattern: &Tree) -> Option<Tree> {
    let operands = pattern.operands.iter().map(opposite).collect::<Option<Vec<_>>>()?;
    match &pattern.op {
        op @ (Op::Atom(_) | Op::Not) => Some(op.clone().of(operands)),
        op => Some(op.dual()?.of(operands)),
    }
}

/// An equivalent formula, by one law at the root. `any` gives closed formulas.
pub fn by_some_law(
    tree: &Tree,
    language: Language,
    rng: &mut Rng,
    any: &mut impl FnMut() -> Tree,
) -> Option<Tree> {
    match &tree.op {
        Op::Phrase(phrase) => Some(phrase.meaning.clone()),
        Op::Temporal(Some(path), tense) if language == Language::CtlStar && rng.bool() => {
            Some(Op::Path(*path).of([Op::Temporal(None, *tense).of(tree.operands.clone())]))
        }
        Op::Path(path) if rng.u8(..4) > 0 => of_paths(*path, &tree.operands[0]),
        Op::Fix(fixpoint, name) if rng.u8(..4) > 0 => of_fixpoints(tree, *fixpoint, *name, rng),
        Op::Modal(quantifier, program) if !matches!(program, Program::Label(_)) => {
            of_programs(*quantifier, program, &tree.operands[0])
        }
        _ => RULES.with(|rules| {
            // A pattern that is one letter fits everywhere, and would crowd out the others.
            let general = rng.u8(..8) == 0;
            let rules = &rules[language as usize];
            let (before, after) = rules.split_at(rng.usize(..rules.len()));
            after.iter().chain(before).find_map(|[from, to]| {
                let mut binding = Binding::default();
                let fits = general == (from.size == 1) && binding.unify(from, tree);
                fits.then(|| binding.instance(to, any))
            })
        }),
    }
}

fn of_fixpoints(tree: &Tree, fixpoint: Fixpoint, name: usize, rng: &mut Rng) -> Option<Tree> {
    let body = &tree.operands[0];
    match (rng.u8(..3), &body.op) {
        // Fixpoints of one kind commute.
        (0, &Op::Fix(inner, other)) if inner == fixpoint && other != name => {
            Some(body.op.clone().of([tree.op.clone().of([body.operands[0].clone()])]))
        }
        // The diagonal law: σX. φ(X, X) = σX. σY. φ(X, Y).
        (0 | 1, _) => {
            let fresh = unused_variable(tree)?;
            let either = &mut || Op::Variable(if rng.bool() { name } else { fresh }).of([]);
            let inner = Op::Fix(fixpoint, fresh).of([body.substituted(name, either)]);
            Some(tree.op.clone().of([inner]))
        }
        // Unfolding.
        _ => (tree.free & body.bound == 0).then(|| body.substituted(name, &mut || tree.clone())),
    }
}

/// A quantifier of CTL* moves inwards.
fn of_paths(path: Quantifier, body: &Tree) -> Option<Tree> {
    let quantified = |part: &Tree| Op::Path(path).of([part.clone()]);
    match (path, &body.op) {
        _ if body.is_state_formula() => Some(body.clone()),
        (_, Op::Temporal(None, Tense::Next))
        | (Quantifier::Exists, Op::Temporal(None, Tense::Finally))
        | (Quantifier::Forall, Op::Temporal(None, Tense::Globally)) => {
            Some(quantified(&body.map(quantified)))
        }
        (Quantifier::Exists, Op::Or) | (Quantifier::Forall, Op::And) => Some(body.map(quantified)),
        _ => None,
    }
}

/// The axioms of dynamic logic, and the fixpoint that iteration stands for.
fn of_programs(quantifier: Quantifier, program: &Program, body: &Tree) -> Option<Tree> {
    let exists = quantifier == Quantifier::Exists;
    let along = |program: &Rc<Program>, body| Op::Modal(quantifier, (**program).clone()).of([body]);
    let either = |a, b| if exists { a | b } else { a & b };
    Some(match program {
        Program::Label(_) => return None,
        Program::Test(test) if exists => test.clone() & body.clone(),
        Program::Test(test) => Op::Implies.of([test.clone(), body.clone()]),
        Program::Sequence(a, b) => along(a, along(b, body.clone())),
        Program::Choice(a, b) => either(along(a, body.clone()), along(b, body.clone())),
        Program::Plus(a) => along(a, along(&Rc::new(Program::Star(a.clone())), body.clone())),
        Program::Star(a) => {
            let name = unused_variable(body)?;
            let again = along(a, Op::Variable(name).of([]));
            let fixpoint = if exists { Fixpoint::Mu } else { Fixpoint::Nu };
            Op::Fix(fixpoint, name).of([either(body.clone(), again)])
        }
    })
}

fn unused_variable(tree: &Tree) -> Option<usize> {
    Some((tree.free | tree.bound).trailing_ones())
        .filter(|&name| name < 64)
        .map(|name| name as usize)
}
