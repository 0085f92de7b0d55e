//! Relatives of a formula: equivalent, opposite, weaker, or nearly the same.

use fastrand::Rng;

use super::laws::by_some_law;
use super::{Fixpoint, Language, Op, Quantifier, Tense, Tree};

/// Rewriting may add this many operators.
const GROWTH: usize = 24;

/// An equivalent formula, by some laws at random places. `any` gives closed formulas.
pub fn rewritten(
    tree: &Tree,
    language: Language,
    rng: &mut Rng,
    any: &mut impl FnMut() -> Tree,
) -> Tree {
    let (mut current, mut steps) = (tree.clone(), rng.usize(1..=4));
    for _ in 0..8 * steps {
        let place = rng.usize(..current.size);
        let Some(part) = by_some_law(current.at(place).0, language, rng, any) else { continue };
        let next = current.with(place, &part);
        if next.size <= tree.size + GROWTH {
            (current, steps) = (next, steps - 1);
        }
        if steps == 0 {
            break;
        }
    }
    current
}

/// The negation of a closed formula, pushed inwards.
pub fn dual(tree: &Tree) -> Tree {
    /// `flipped` has the variables whose binders have become their duals.
    fn pushed(tree: &Tree, negate: bool, flipped: u64) -> Tree {
        let operand = |index: usize, negate| pushed(&tree.operands[index], negate, flipped);
        match (&tree.op, tree.op.dual()) {
            (Op::Not, _) => operand(0, !negate),
            (Op::Implies, _) if negate => operand(0, false) & operand(1, true),
            (Op::Variable(name), _) if negate == (flipped >> name & 1 == 1) => tree.clone(),
            (Op::Variable(_), _) => !tree.clone(),
            (op, Some(dual)) if negate || op.binds() != 0 => {
                let flipped = if negate { flipped | op.binds() } else { flipped & !op.binds() };
                let operands = tree.operands.iter().map(|operand| pushed(operand, negate, flipped));
                if negate { dual.of(operands) } else { op.clone().of(operands) }
            }
            _ if negate => !pushed(tree, false, flipped),
            _ => tree.map(|operand| pushed(operand, false, flipped)),
        }
    }
    pushed(tree, true, 0)
}

/// A formula that the given one entails, and that is mostly one step weaker.
pub fn weakened(tree: &Tree, language: Language, rng: &mut Rng) -> Tree {
    let mut attempt = || {
        let place = rng.usize(..tree.size);
        let (part, polarity) = tree.at(place);
        let changed = if polarity? { weaker(part)? } else { stronger(part)? };
        language.has(&changed.op).then(|| tree.with(place, &changed))
    };
    (0..8).find_map(|_| attempt()).unwrap_or_else(|| tree.clone())
}

fn weaker(tree: &Tree) -> Option<Tree> {
    if let (&Op::Fix(Fixpoint::Mu, outer), [body]) = (&tree.op, &tree.operands[..])
        && matches!(body.op, Op::Fix(Fixpoint::Nu, inner) if inner != outer)
    {
        return Some(body.op.clone().of([tree.op.clone().of([body.operands[0].clone()])]));
    }
    Some(weaker_operator(&tree.op)?.of(tree.operands.clone()))
}

fn stronger(tree: &Tree) -> Option<Tree> {
    Some(weaker_operator(&tree.op.dual()?)?.dual()?.of(tree.operands.clone()))
}

fn weaker_operator(op: &Op) -> Option<Op> {
    Some(match *op {
        Op::And => Op::Or,
        Op::Fix(Fixpoint::Mu, name) => Op::Fix(Fixpoint::Nu, name),
        Op::Temporal(path, Tense::Until) => Op::Temporal(path, Tense::WeakUntil),
        Op::Temporal(path, Tense::StrongRelease) => Op::Temporal(path, Tense::Release),
        Op::Temporal(Some(Quantifier::Forall), tense) => {
            Op::Temporal(Some(Quantifier::Exists), tense)
        }
        Op::Path(Quantifier::Forall) => Op::Path(Quantifier::Exists),
        Op::Temporal(None, Tense::Next) => Op::Temporal(None, Tense::WeakNext),
        Op::Temporal(None, Tense::Yesterday) => Op::Temporal(None, Tense::WeakYesterday),
        Op::Temporal(None, Tense::Historically) => Op::Temporal(None, Tense::Once),
        Op::Temporal(path, Tense::Globally) => Op::Temporal(path, Tense::Finally),
        _ => return None,
    })
}

/// The formula with one small change, which may or may not change its meaning.
pub fn mutated(tree: &Tree, rng: &mut Rng) -> Tree {
    let place = rng.usize(..tree.size);
    let part = tree.at(place).0;
    let changed = match (&part.op, part.op.dual()) {
        (&Op::Temporal(Some(path), tense), _) if rng.bool() => {
            Op::Temporal(Some(path.dual()), tense).of(part.operands.clone())
        }
        (_, Some(dual)) => dual.of(part.operands.clone()),
        _ if part.free == 0 => !part.clone(),
        _ => Op::Constant(rng.bool()).of([]),
    };
    tree.with(place, &changed)
}
