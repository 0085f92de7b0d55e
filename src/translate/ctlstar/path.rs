//! Path formulas in negation normal form, shared and simplified. Their atoms are state formulas.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::allowance::{Allowance, Spent};
use crate::formula::TermId;
use crate::id::{IdVec, Interner, id};
use crate::limits::deeper;
use crate::syntax::tree::{Binary, Connective, Expr, ExprId, Unary};
use crate::translate::notation::{Phi, Translation};

id! {
    /// An interned [`Path`]. Its operands have smaller ids.
    PathId
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Path {
    State(TermId),
    And(PathId, PathId),
    Or(PathId, PathId),
    Next(PathId),
    Until(PathId, PathId),
    Release(PathId, PathId),
}

/// Formulas in increasing order, each once.
pub(super) type Conjunction = Vec<PathId>;

/// What can be done to a path without making a formula false, as its shape shows. These are
/// Etessami and Holzmann's pure eventualities and purely universal formulas.
#[derive(Clone, Copy, Default)]
struct Survives {
    /// `F φ` is `φ`.
    adding_a_prefix: bool,
    /// `G φ` is `φ`.
    dropping_a_prefix: bool,
}

pub(super) struct Paths<'t> {
    t: &'t Translation<'t>,
    table: Interner<PathId, Path>,
    survives: IdVec<PathId, Survives>,
    of_node: FxHashMap<(ExprId, bool), PathId>,
    /// For the nodes that occur with both signs.
    negations: FxHashMap<PathId, PathId>,
    /// `G φ` for conjunctions `φ`.
    always: FxHashMap<PathId, PathId>,
}

impl Index<PathId> for Paths<'_> {
    type Output = Path;

    fn index(&self, id: PathId) -> &Path {
        &self.table[id]
    }
}

impl<'t> Paths<'t> {
    pub fn new(t: &'t Translation) -> Self {
        let (table, survives, of_node, negations, always) = Default::default();
        Self { t, table, survives, of_node, negations, always }
    }

    /// A node of the tree, or its negation.
    pub fn of(&mut self, node: ExprId, positive: bool) -> PathId {
        if let Some(&known) = self.of_node.get(&(node, positive)) {
            return known;
        }
        let path = match self.t.of(node) {
            // Negating drops double negations.
            Some(s) => self.of_state(if positive { s.negated() } else { s }.negated()),
            None => deeper(|| self.of_path_node(node, positive)),
        };
        self.of_node.insert((node, positive), path);
        if let Some(&negation) = self.of_node.get(&(node, !positive)) {
            self.negations.extend([(path, negation), (negation, path)]);
        }
        path
    }

    fn of_path_node(&mut self, node: ExprId, positive: bool) -> PathId {
        type Join<'t> = fn(&mut Paths<'t>, PathId, PathId) -> PathId;
        let [and, or, until, release]: [Join<'t>; 4] = match positive {
            true => [Self::and, Self::or, Self::until, Self::release],
            false => [Self::or, Self::and, Self::release, Self::until],
        };
        match self.t.tree.exprs[node] {
            Expr::Not(a) => self.of(a, !positive),
            Expr::Connective(connective @ (Connective::Iff | Connective::Xor), a, b) => {
                let agree = (connective == Connective::Iff) == positive;
                let [both, neither] = [true, false].map(|sign| {
                    let (a, b) = (self.of(a, sign), self.of(b, sign == agree));
                    self.and(a, b)
                });
                self.or(both, neither)
            }
            Expr::Connective(connective, a, b) => {
                let a = self.of(a, positive != (connective == Connective::Implies));
                let b = self.of(b, positive);
                if connective == Connective::And { and(self, a, b) } else { or(self, a, b) }
            }
            Expr::Unary(operator, a) => {
                let [top, bottom] = [positive, !positive].map(|value| self.of_constant(value));
                let a = self.of(a, positive);
                match operator {
                    Unary::Next | Unary::WeakNext => self.next(a),
                    Unary::Finally => until(self, top, a),
                    Unary::Globally => release(self, bottom, a),
                }
            }
            Expr::Binary(operator, a, b) => {
                let (a, b) = (self.of(a, positive), self.of(b, positive));
                let (outer, left, right) = match operator {
                    Binary::Until => (until, a, b),
                    Binary::Release => (release, a, b),
                    Binary::WeakUntil => (release, b, or(self, a, b)),
                    Binary::StrongRelease => (until, b, and(self, a, b)),
                };
                outer(self, left, right)
            }
            // The other path formulas only stand for their one operand.
            _ => {
                let meaning = self.t.tree.operands(node).next();
                self.of(meaning.expect("a path formula has an operand"), positive)
            }
        }
    }

    pub fn state(&self, id: PathId) -> Option<Phi<'t>> {
        match self[id] {
            Path::State(term) => Some(self.t.phi(term)),
            _ => None,
        }
    }

    pub fn constant(&self, id: PathId) -> Option<bool> {
        self.state(id)?.constant()
    }

    /// Is one of these sorted formulas known as the negation of another?
    pub fn clash(&self, all: &[PathId]) -> bool {
        let mut negations = all.iter().filter_map(|formula| self.negations.get(formula));
        negations.any(|negation| all.binary_search(negation).is_ok())
    }

    /// Is it, like `G F p`, the same on all paths that share a suffix?
    pub fn ignores_prefixes(&self, id: PathId) -> bool {
        self.survives[id].adding_a_prefix && self.survives[id].dropping_a_prefix
    }

    /// Splits formulas at their `&`s into one state formula and the others. Of these, all such as
    /// `F G a` and `F G b` are joined in `F (G a & G b)`.
    pub fn conjunction(
        &mut self,
        mut pending: Vec<PathId>,
        allowance: &mut Allowance,
    ) -> Result<(Phi<'t>, Conjunction), Spent> {
        let (mut now, mut all, mut seen) =
            (self.t.constant(true), Vec::new(), FxHashSet::default());
        let top = self.of_constant(true);
        let mut in_the_end = top;
        while let Some(formula) = pending.pop() {
            match self[formula] {
                _ if !seen.insert(formula) => {}
                Path::State(s) => now = now.and(self.t.phi(s)),
                Path::And(a, b) => pending.extend([b, a]),
                Path::Until(_, goal) if self.ignores_prefixes(formula) => {
                    in_the_end = self.and(in_the_end, goal);
                }
                _ => all.push(formula),
            }
        }
        allowance.step(seen.len())?;
        if in_the_end != top {
            all.push(self.until(top, in_the_end));
        }
        all.sort_unstable();
        Ok((now, all))
    }

    fn of_state(&mut self, s: Phi) -> PathId {
        self.add(Path::State(s.id))
    }

    fn of_constant(&mut self, value: bool) -> PathId {
        self.of_state(self.t.constant(value))
    }

    fn and(&mut self, a: PathId, b: PathId) -> PathId {
        match self.state(a).zip(self.state(b)) {
            Some((a, b)) => self.of_state(a.and(b)),
            None => self.only_one_matters(a, b, true).unwrap_or_else(|| self.add(Path::And(a, b))),
        }
    }

    fn or(&mut self, a: PathId, b: PathId) -> PathId {
        match self.state(a).zip(self.state(b)) {
            Some((a, b)) => self.of_state(a.or(b)),
            None => self.only_one_matters(a, b, false).unwrap_or_else(|| self.add(Path::Or(a, b))),
        }
    }

    /// The operand that equals the whole, under a connective with this neutral value.
    fn only_one_matters(&self, a: PathId, b: PathId, neutral: bool) -> Option<PathId> {
        match (self.constant(a), self.constant(b)) {
            (Some(value), _) => Some(if value == neutral { b } else { a }),
            (_, Some(value)) => Some(if value == neutral { a } else { b }),
            _ => (a == b).then_some(a),
        }
    }

    fn next(&mut self, a: PathId) -> PathId {
        if self.ignores_prefixes(a) { a } else { self.add(Path::Next(a)) }
    }

    fn until(&mut self, a: PathId, b: PathId) -> PathId {
        let is_idle = self.survives[b].adding_a_prefix || self.constant(a) == Some(false) || a == b;
        if is_idle { b } else { self.add(Path::Until(a, b)) }
    }

    /// `G` goes into a conjunction, so that its parts show their shapes.
    fn release(&mut self, a: PathId, b: PathId) -> PathId {
        match (self.constant(a), self[b]) {
            _ if self.survives[b].dropping_a_prefix || a == b => b,
            (Some(true), _) => b,
            (Some(false), Path::And(left, right)) => {
                if let Some(&known) = self.always.get(&b) {
                    return known;
                }
                let [left, right] = [left, right].map(|part| deeper(|| self.release(a, part)));
                let both = self.and(left, right);
                *self.always.entry(b).or_insert(both)
            }
            _ => self.add(Path::Release(a, b)),
        }
    }

    fn add(&mut self, path: Path) -> PathId {
        let id = self.table.intern(path);
        if self.survives.len() < self.table.len() {
            let of = |operand| self.survives[operand];
            let (adding_a_prefix, dropping_a_prefix) = match path {
                Path::State(_) => (self.constant(id).is_some(), self.constant(id).is_some()),
                Path::And(a, b) | Path::Or(a, b) => (
                    of(a).adding_a_prefix && of(b).adding_a_prefix,
                    of(a).dropping_a_prefix && of(b).dropping_a_prefix,
                ),
                Path::Next(a) => (of(a).adding_a_prefix, of(a).dropping_a_prefix),
                Path::Until(a, b) if self.constant(a).is_some() => (true, of(b).dropping_a_prefix),
                Path::Release(a, b) if self.constant(a).is_some() => (of(b).adding_a_prefix, true),
                Path::Until(..) | Path::Release(..) => (false, false),
            };
            self.survives.push(Survives { adding_a_prefix, dropping_a_prefix });
        }
        id
    }
}
