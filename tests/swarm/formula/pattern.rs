//! Patterns, in which the tables of laws and of requirements are written.

use std::iter::Peekable;

use super::{Op, Program, Quantifier, Tense, Tree};

/// Reads a pattern. `a`, `b` and `c` become the first atoms, and stand for any formula. There is no
/// precedence: a binary formula within another has brackets.
pub fn pattern(text: &str) -> Tree {
    let spaced = text.replace('(', " ( ").replace(')', " ) ").replace('!', " ! ");
    let mut tokens = spaced.split_whitespace().peekable();
    let tree = binary(&mut tokens);
    assert_eq!(tokens.next(), None, "in the pattern {text}");
    tree
}

fn binary<'t>(tokens: &mut Peekable<impl Iterator<Item = &'t str>>) -> Tree {
    let left = unary(tokens);
    match tokens.next_if(|&token| token != ")") {
        Some(token) => operator(token).of([left, unary(tokens)]),
        None => left,
    }
}

fn unary<'t>(tokens: &mut Peekable<impl Iterator<Item = &'t str>>) -> Tree {
    match tokens.next().expect("an operand") {
        "(" => {
            let inner = binary(tokens);
            assert_eq!(tokens.next(), Some(")"));
            inner
        }
        token => {
            let op = operator(token);
            let operand = (op.arity() == 1).then(|| unary(tokens));
            op.of(operand)
        }
    }
}

fn operator(token: &str) -> Op {
    match token {
        "a" => Op::Atom(0),
        "b" => Op::Atom(1),
        "c" => Op::Atom(2),
        "true" | "false" => Op::Constant(token == "true"),
        "!" => Op::Not,
        "&" => Op::And,
        "|" => Op::Or,
        "->" => Op::Implies,
        "<->" => Op::Iff,
        "<>" => Op::Modal(Quantifier::Exists, Program::ANY),
        "[]" => Op::Modal(Quantifier::Forall, Program::ANY),
        _ => {
            let (quantifier, letter) = match token.split_at(1) {
                ("E", letter) => (Some(Quantifier::Exists), letter),
                ("A", letter) => (Some(Quantifier::Forall), letter),
                _ => (None, token),
            };
            let row = Tense::ALL.iter().find(|row| row.1 == letter);
            Op::Temporal(quantifier, row.unwrap_or_else(|| panic!("no operator {token}")).0)
        }
    }
}

/// What the parts of a pattern stand for.
#[derive(Default)]
pub struct Binding {
    pub formulas: [Option<Tree>; 3],
    /// The one program of all its modalities.
    program: Option<Program>,
}

impl Binding {
    /// Extends the binding so that the pattern stands for the tree, if that can be done.
    pub fn unify(&mut self, pattern: &Tree, tree: &Tree) -> bool {
        let alike = match (&pattern.op, &tree.op) {
            (Op::Atom(index), _) => {
                return self.formulas[*index].get_or_insert_with(|| tree.clone()) == tree;
            }
            (Op::Modal(wanted, _), Op::Modal(quantifier, program)) => {
                wanted == quantifier
                    && self.program.get_or_insert_with(|| program.clone()) == program
            }
            (wanted, op) => wanted == op,
        };
        alike && pattern.operands.iter().zip(&tree.operands).all(|(a, b)| self.unify(a, b))
    }

    /// What the pattern stands for. `any` gives a formula for each letter that is not bound yet.
    pub fn instance(&mut self, pattern: &Tree, any: &mut impl FnMut() -> Tree) -> Tree {
        let op = match (&pattern.op, &self.program) {
            (Op::Atom(index), _) => return self.formulas[*index].get_or_insert_with(any).clone(),
            (Op::Modal(quantifier, _), Some(program)) => Op::Modal(*quantifier, program.clone()),
            (op, _) => op.clone(),
        };
        op.of(pattern.operands.iter().map(|operand| self.instance(operand, any)))
    }
}
