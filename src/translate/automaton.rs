//! An automaton on words as a system of equations, with one for each state q and priority i:
//!
//! ```text
//! σ q_i = ⋁ label & ()r_j     over the edges from q, each to a state r with a priority j
//! ```
//!
//! σ is ν for an even priority and μ for an odd one, and a lesser priority is further out.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::automata::{Alternating, Boolean, BooleanId, NodeId};
use crate::id::{Id, IdVec};
use crate::syntax::tree::{BinderId, Connective, Expr, ExprId, Extremum, NameId, Tree, Unary};
use crate::syntax::{Logic, Source, Span};

/// The tree of "the automaton accepts the word". It is one abbreviation, whose text is `span`.
pub(crate) fn acceptance(automaton: &Alternating, source: &Source, span: Span) -> Tree {
    let mut tree = Tree::new(source.clone(), Logic::Hoa);
    tree.atoms = automaton.propositions.iter().cloned().collect();
    let variables = variables(automaton, &mut tree);
    let mut t = Spelling { tree, span: span.emptied() };
    let labels = t.labels(automaton);
    let values = automaton.nodes.values().map(|node| {
        let edges = node.edges.iter().map(|(label, targets)| {
            let steps = targets.iter().map(|&(to, priority)| {
                let variable = t.add(Expr::Variable(variables[&(priority, to)]));
                t.add(Expr::Unary(Unary::Next, variable))
            });
            let mut parts: Vec<_> = steps.collect();
            if !matches!(t.tree.exprs[labels[*label]], Expr::Constant(true)) {
                parts.insert(0, labels[*label]);
            }
            t.join(Connective::And, parts)
        });
        let edges = edges.collect();
        t.join(Connective::Or, edges)
    });
    let values: IdVec<NodeId, ExprId> = values.collect();
    // All variables of a state have one value.
    let of_node: FxHashMap<_, _> = variables.iter().map(|(&(_, node), &x)| (node, x)).collect();
    let starts = automaton.initial.iter().map(|nodes| {
        let start = |node| of_node.get(node).map_or(values[*node], |&x| t.add(Expr::Variable(x)));
        let nodes = nodes.iter().map(start).collect();
        t.join(Connective::And, nodes)
    });
    let starts = starts.collect();
    let mut rest = t.join(Connective::Or, starts);
    for (&(priority, node), &variable) in variables.iter().rev() {
        let kind = if priority % 2 == 0 { Extremum::Greatest } else { Extremum::Least };
        rest = t.add(Expr::Equation { kind, variable, value: values[node], rest });
    }
    let mut tree = t.tree;
    tree.root = tree.push(Expr::Abbreviation { meaning: rest, operand: None }, span);
    tree
}

/// A variable for each priority with which a state is entered, from the outermost on.
fn variables(automaton: &Alternating, tree: &mut Tree) -> BTreeMap<(usize, NodeId), BinderId> {
    let edges = automaton.nodes.values().flat_map(|node| &node.edges);
    let mut entered: Vec<_> =
        edges.flat_map(|(_, targets)| targets).map(|&(node, priority)| (priority, node)).collect();
    entered.sort_unstable();
    entered.dedup();
    let mut counts = IdVec::filled(automaton.nodes.len(), 0_usize);
    entered.iter().for_each(|&(_, node)| counts[node] += 1);
    let named = entered.into_iter().map(|(priority, node)| {
        let name = &automaton.nodes[node].name;
        let name = if counts[node] == 1 { name.clone() } else { format!("{name}_{priority}") };
        ((priority, node), tree.binders.push(name))
    });
    named.collect()
}

struct Spelling {
    tree: Tree,
    span: Span,
}

impl Spelling {
    fn add(&mut self, expr: Expr) -> ExprId {
        self.tree.push(expr, self.span)
    }

    fn join(&mut self, connective: Connective, parts: Vec<ExprId>) -> ExprId {
        let joined = parts.into_iter().reduce(|a, b| self.add(Expr::Connective(connective, a, b)));
        joined.unwrap_or_else(|| self.add(Expr::Constant(connective == Connective::And)))
    }

    fn labels(&mut self, automaton: &Alternating) -> IdVec<BooleanId, ExprId> {
        let mut of: IdVec<BooleanId, ExprId> = IdVec::default();
        for &label in automaton.labels.nodes.values() {
            of.push(match label {
                Boolean::Constant(value) => self.add(Expr::Constant(value)),
                Boolean::Atom(index) => self.add(Expr::Atom(NameId::new(index))),
                Boolean::Shared(a) => of[a],
                Boolean::Not(a) => self.add(Expr::Not(of[a])),
                Boolean::And(a, b) => self.add(Expr::Connective(Connective::And, of[a], of[b])),
                Boolean::Or(a, b) => self.add(Expr::Connective(Connective::Or, of[a], of[b])),
            });
        }
        of
    }
}
