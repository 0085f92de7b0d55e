//! LTL with past, on a finite word or a word with a loop.
//!
//! The values of a subformula repeat with the loop, but past operators delay the position from which
//! they do. Only the values that are asked for are computed.

use rustc_hash::FxHashMap;

use super::word::Word;
use super::{Valuation, shared_nodes};
use crate::certificate::model::Model;
use crate::id::IdVec;
use crate::limits::deeper;
use crate::syntax::tree::{Binary, Expr, ExprId, PastBinary, PastUnary, Tree, Unary};

pub struct Evaluation<'a> {
    tree: &'a Tree,
    word: &'a Word,
    valuation: Valuation<'a>,
    /// For each node, a position from which its values repeat with the loop.
    pub repeats_from: IdVec<ExprId, usize>,
    is_shared: IdVec<ExprId, bool>,
    known: FxHashMap<(ExprId, usize), bool>,
}

#[derive(Clone, Copy)]
enum Direction {
    Future,
    Past,
}

/// An operator that goes along the word until its operands decide it.
#[derive(Clone, Copy)]
struct Scan {
    direction: Direction,
    /// If `goal` has this value, so has the formula. Otherwise `path` must have it for the scan to go on.
    seeks: bool,
    path: Option<ExprId>,
    goal: ExprId,
    /// The value if the scan is never decided.
    otherwise: bool,
}

impl<'a> Evaluation<'a> {
    pub fn new(tree: &'a Tree, model: &'a Model, word: &'a Word) -> Self {
        let mut repeats_from: IdVec<ExprId, usize> = IdVec::default();
        for (node, expr) in tree.exprs.iter() {
            let operands = tree.operands(node).map(|operand| repeats_from[operand]).max();
            let delay = match expr {
                Expr::PastUnary(PastUnary::Yesterday | PastUnary::WeakYesterday, _) => 1,
                Expr::PastUnary(..) | Expr::PastBinary(..) => word.period(),
                _ => 0,
            };
            repeats_from.push(operands.unwrap_or(word.stem) + delay);
        }
        let (valuation, is_shared) = (Valuation::new(tree, model), shared_nodes(tree));
        Self { tree, word, valuation, repeats_from, is_shared, known: FxHashMap::default() }
    }

    pub fn value(&mut self, node: ExprId, position: usize) -> bool {
        let position = self.word.folded(position, self.repeats_from[node]);
        if !self.is_shared[node] {
            return deeper(|| self.by_definition(node, position));
        }
        if let Some(&value) = self.known.get(&(node, position)) {
            return value;
        }
        let value = deeper(|| self.by_definition(node, position));
        self.known.insert((node, position), value);
        value
    }

    fn by_definition(&mut self, node: ExprId, i: usize) -> bool {
        use Direction::{Future, Past};
        let (direction, seeks, path, goal, otherwise) = match self.tree.exprs[node] {
            Expr::Constant(value) => return value,
            Expr::Atom(name) => return self.valuation.holds(name, self.word.state(i)),
            Expr::Not(a) => return !self.value(a, i),
            Expr::Connective(connective, a, b) => {
                let left = self.value(a, i);
                let (if_false, if_true) =
                    (connective.holds(left, false), connective.holds(left, true));
                return if if_false == if_true || self.value(b, i) { if_true } else { if_false };
            }
            Expr::Unary(Unary::Next, a) => return self.word.has(i + 1) && self.value(a, i + 1),
            Expr::Unary(Unary::WeakNext, a) => {
                return !self.word.has(i + 1) || self.value(a, i + 1);
            }
            Expr::PastUnary(PastUnary::Yesterday, a) => return i > 0 && self.value(a, i - 1),
            Expr::PastUnary(PastUnary::WeakYesterday, a) => return i == 0 || self.value(a, i - 1),
            Expr::Unary(Unary::Finally, b) => (Future, true, None, b, false),
            Expr::Unary(Unary::Globally, b) => (Future, false, None, b, true),
            Expr::Binary(Binary::Until, a, b) => (Future, true, Some(a), b, false),
            Expr::Binary(Binary::WeakUntil, a, b) => (Future, true, Some(a), b, true),
            Expr::Binary(Binary::Release, a, b) => (Future, false, Some(a), b, true),
            Expr::Binary(Binary::StrongRelease, a, b) => (Future, false, Some(a), b, false),
            Expr::PastUnary(PastUnary::Once, b) => (Past, true, None, b, false),
            Expr::PastUnary(PastUnary::Historically, b) => (Past, false, None, b, true),
            Expr::PastBinary(PastBinary::Since, a, b) => (Past, true, Some(a), b, false),
            Expr::PastBinary(PastBinary::Trigger, a, b) => (Past, false, Some(a), b, true),
            // The other nodes of LTL only stand for their one operand.
            _ => return self.tree.operands(node).all(|meaning| self.value(meaning, i)),
        };
        self.scan(node, Scan { direction, seeks, path, goal, otherwise }, i)
    }

    /// The formula has the same value at all positions that the scan passes.
    fn scan(&mut self, node: ExprId, scan: Scan, start: usize) -> bool {
        let (mut next, mut passed) = (Some(start), Vec::new());
        let value = loop {
            let Some(i) = next else { break scan.otherwise };
            // A scan that comes round to its own mark is never decided.
            if let Some(&value) = self.known.get(&(node, i)) {
                break value;
            }
            self.known.insert((node, i), scan.otherwise);
            passed.push(i);
            if self.value(scan.goal, i) == scan.seeks {
                break scan.seeks;
            }
            if scan.path.is_some_and(|path| self.value(path, i) != scan.seeks) {
                break !scan.seeks;
            }
            next = match scan.direction {
                Direction::Past => i.checked_sub(1),
                Direction::Future => {
                    self.word.has(i + 1).then(|| self.word.folded(i + 1, self.repeats_from[node]))
                }
            };
        };
        self.known.extend(passed.into_iter().map(|i| ((node, i), value)));
        value
    }
}
