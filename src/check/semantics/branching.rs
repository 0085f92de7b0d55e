//! CTL, by labelling states backwards, as Clarke, Emerson and Sistla do. CTL* also has
//! [`super::paths`].

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Valuation, paths, shared_nodes};
use crate::certificate::model::{Model, StateId};
use crate::id::{Id, IdVec};
use crate::limits::deeper;
use crate::syntax::tree::{Binary, Expr, ExprId, Quantifier, Tree, Unary};

pub struct Evaluation<'a> {
    pub tree: &'a Tree,
    pub model: &'a Model,
    pub is_path: IdVec<ExprId, bool>,
    /// A path formula took too many steps, so the values mean nothing.
    has_given_up: bool,
    valuation: Valuation<'a>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    is_shared: IdVec<ExprId, bool>,
    known: FxHashMap<(ExprId, StateId), bool>,
    labelled: FxHashMap<ExprId, FixedBitSet>,
}

impl<'a> Evaluation<'a> {
    /// Each state of the model has a successor.
    pub fn new(tree: &'a Tree, model: &'a Model) -> Self {
        let mut predecessors = IdVec::filled(model.states.len(), Vec::new());
        for (id, state) in model.states.iter() {
            state.transitions.iter().for_each(|&(_, target)| predecessors[target].push(id));
        }
        let (valuation, is_shared) = (Valuation::new(tree, model), shared_nodes(tree));
        let (known, labelled) = Default::default();
        let (is_path, has_given_up) = (tree.path_formulas(), false);
        Self {
            tree,
            model,
            is_path,
            has_given_up,
            valuation,
            predecessors,
            is_shared,
            known,
            labelled,
        }
    }

    /// The value of the whole formula in the initial state, if it could be found.
    pub fn verdict(mut self) -> Option<bool> {
        let value = self.value(self.tree.root, self.model.initial);
        (!self.has_given_up).then_some(value)
    }

    pub fn value(&mut self, node: ExprId, state: StateId) -> bool {
        if !self.is_shared[node] && !matches!(self.tree.exprs[node], Expr::Quantified(..)) {
            return deeper(|| self.by_definition(node, state));
        }
        if let Some(states) = self.labelled.get(&node) {
            return states.contains(state.index());
        }
        if let Some(&value) = self.known.get(&(node, state)) {
            return value;
        }
        let value = deeper(|| self.by_definition(node, state));
        self.known.insert((node, state), value);
        value
    }

    fn by_definition(&mut self, node: ExprId, state: StateId) -> bool {
        match self.tree.exprs[node] {
            Expr::Constant(value) => value,
            Expr::Atom(name) => self.valuation.holds(name, state),
            Expr::Not(a) => !self.value(a, state),
            Expr::Connective(connective, a, b) => {
                let left = self.value(a, state);
                let (if_false, if_true) =
                    (connective.holds(left, false), connective.holds(left, true));
                if if_false == if_true || self.value(b, state) { if_true } else { if_false }
            }
            Expr::Quantified(quantifier, path) => {
                let all = quantifier == Quantifier::All;
                let is_ctl = matches!(self.tree.exprs[path], Expr::Unary(..) | Expr::Binary(..))
                    && self.tree.operands(path).all(|operand| !self.is_path[operand]);
                if is_ctl && let Expr::Unary(Unary::Next, a) = self.tree.exprs[path] {
                    let mut targets = self.model.states[state].transitions.iter();
                    return targets.any(|&(_, target)| self.value(a, target) != all) != all;
                }
                let states = if is_ctl { self.label(all, path) } else { self.search(all, path) };
                self.labelled.entry(node).or_insert(states).contains(state.index())
            }
            // The other state formulas of CTL only stand for their one operand.
            _ => self.tree.operands(node).all(|meaning| self.value(meaning, state)),
        }
    }

    /// The states in which a path formula holds on all paths, or on some.
    fn search(&mut self, all: bool, path: ExprId) -> FixedBitSet {
        let found = if self.has_given_up { None } else { paths::on_some_path(self, (path, !all)) };
        self.has_given_up |= found.is_none();
        let mut states = found.unwrap_or_default();
        if all {
            states.toggle_range(..);
        }
        states
    }

    /// The same, for one operator on state formulas.
    fn label(&mut self, all: bool, path: ExprId) -> FixedBitSet {
        let operands: Vec<_> = self.tree.operands(path).collect();
        let mut labels = |operand| -> Vec<bool> {
            self.model.states.ids().map(|state| self.value(operand, state)).collect()
        };
        let (a, b) = (labels(operands[0]), operands.get(1).map(|&b| labels(b)).unwrap_or_default());
        let until = |all, path: &dyn Fn(usize) -> bool, goal: &dyn Fn(usize) -> bool| {
            self.until(all, path, goal)
        };
        let not = |mut states: FixedBitSet| {
            states.toggle_range(..);
            states
        };
        match self.tree.exprs[path] {
            Expr::Unary(Unary::Finally, _) => until(all, &|_| true, &|s| a[s]),
            Expr::Unary(..) => not(until(!all, &|_| true, &|s| !a[s])),
            Expr::Binary(Binary::Until, ..) => until(all, &|s| a[s], &|s| b[s]),
            Expr::Binary(Binary::StrongRelease, ..) => until(all, &|s| b[s], &|s| a[s] && b[s]),
            Expr::Binary(Binary::Release, ..) => not(until(!all, &|s| !a[s], &|s| !b[s])),
            _ => not(until(!all, &|s| !b[s], &|s| !a[s] && !b[s])),
        }
    }

    /// The states from which all paths, or some, stay within `path` until they reach `goal`.
    fn until(
        &self,
        all: bool,
        path: &dyn Fn(usize) -> bool,
        goal: &dyn Fn(usize) -> bool,
    ) -> FixedBitSet {
        let states = &self.model.states;
        let mut missing: IdVec<StateId, usize> =
            states.values().map(|state| if all { state.transitions.len() } else { 1 }).collect();
        let mut pending: Vec<_> = states.ids().filter(|state| goal(state.index())).collect();
        let mut reached = FixedBitSet::with_capacity(states.len());
        reached.extend(pending.iter().map(|state| state.index()));
        while let Some(target) = pending.pop() {
            for &state in &self.predecessors[target] {
                missing[state] = missing[state].saturating_sub(1);
                if missing[state] == 0 && path(state.index()) && !reached.put(state.index()) {
                    pending.push(state);
                }
            }
        }
        reached
    }
}
