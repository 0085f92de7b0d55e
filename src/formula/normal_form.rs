//! Negation normal form, with equal subformulas shared.
//!
//! Closed fixpoints that differ only in the names of their variables are shared too. To find them,
//! each variable is named by the height of its binder, which does not depend on the context.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{ActionSet, ActionSetId, AtomId, Closure, Fixpoint, Formula, Node, NodeId};
use super::{Term, TermId, Terms, VarId};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::deeper;

id! {
    /// An interned [`Shape`].
    ShapeId
}

/// A formula in negation normal form as a tree, whose variables are named by `V`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape<V> {
    Constant(bool),
    Literal(AtomId, bool),
    Var(V),
    And(ShapeId, ShapeId),
    Or(ShapeId, ShapeId),
    Diamond(ActionSetId, ShapeId),
    Box(ActionSetId, ShapeId),
    Fix(Fixpoint, V, ShapeId),
}

impl<V> Shape<V> {
    fn operands(self) -> impl Iterator<Item = ShapeId> {
        let operands = match self {
            Self::Constant(_) | Self::Literal(..) | Self::Var(_) => [None, None],
            Self::And(a, b) | Self::Or(a, b) => [Some(a), Some(b)],
            Self::Diamond(_, a) | Self::Box(_, a) | Self::Fix(_, _, a) => [Some(a), None],
        };
        operands.into_iter().flatten()
    }
}

/// What a nameless shape calls a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Nameless {
    Height(u32),
    /// The variable of an equation means the same everywhere, as a proposition does.
    Solved(Signed),
}

/// A variable of the normal form. A binder that occurs both plain and negated gives two.
type Signed = (VarId, bool);

/// How many binders are nested in a term, and the greatest such height of a variable in it.
#[derive(Clone, Copy, Default)]
struct Heights {
    own: u32,
    variables: u32,
}

/// The closure of `formula` and of some closed terms, with all priorities zero; which of its
/// fixpoints are equations; and the nodes of those terms.
pub(super) fn normal_form(
    formula: &Formula,
    parts: &[TermId],
) -> (Closure, FixedBitSet, Vec<NodeId>) {
    let terms = &formula.terms;
    let mut action_sets = terms.action_sets.clone();
    let mut normaliser = Normaliser::new(terms, action_sets.intern(ActionSet::ALL));
    let roots = [formula.root].into_iter().chain(parts.iter().copied());
    let roots: Vec<_> = roots.map(|root| normaliser.shape(root, true).0).collect();
    let (nodes, mut parts) = tie(&normaliser.shapes, &roots);
    let root = parts.remove(0);
    let is_equation =
        |node: &Node| matches!(*node, Node::Fix { variable, .. } if normaliser.is_solved(variable));
    let equations: FixedBitSet =
        nodes.iter().filter(|(_, node)| is_equation(node)).map(|(id, _)| id.index()).collect();
    let closure = Closure {
        nodes,
        root,
        atoms: terms.atoms.to_vec(),
        actions: terms.actions.to_vec(),
        action_sets: action_sets.to_vec(),
        variables: terms.variables.clone(),
        is_nested: equations.is_clear(),
    };
    (closure, equations, parts)
}

struct Normaliser<'a> {
    terms: &'a Terms,
    all_actions: ActionSetId,
    heights: IdVec<TermId, Heights>,
    /// It is zero for the variable of an equation.
    binder_height: IdVec<VarId, u32>,
    shapes: Interner<ShapeId, Shape<Signed>>,
    nameless: Interner<ShapeId, Shape<Nameless>>,
    /// For the nameless shape of a closed fixpoint, the shape that stands for it.
    closed: FxHashMap<ShapeId, ShapeId>,
    done: IdVec<TermId, [Option<(ShapeId, ShapeId)>; 2]>,
}

impl<'a> Normaliser<'a> {
    fn new(terms: &'a Terms, all_actions: ActionSetId) -> Self {
        let mut heights: IdVec<TermId, _> = IdVec::filled(terms.table.len(), Heights::default());
        let mut binder_height = IdVec::filled(terms.variables.len(), 0);
        // The first pass finds the heights of the binders, which the second reads at the variables.
        for _ in 0..if terms.variables.len() == 0 { 0 } else { 2 } {
            for (id, &term) in terms.table.iter() {
                heights[id] = match term {
                    Term::True | Term::False | Term::Atom(_) => Heights::default(),
                    Term::Var(variable) => Heights { own: 0, variables: binder_height[variable] },
                    Term::Not(a) | Term::Next(a) | Term::Diamond(_, a) | Term::Box(_, a) => {
                        heights[a]
                    }
                    Term::And(a, b) | Term::Or(a, b) => Heights {
                        own: heights[a].own.max(heights[b].own),
                        variables: heights[a].variables.max(heights[b].variables),
                    },
                    Term::Fix(_, variable, a) => {
                        binder_height[variable] = heights[a].own + 1;
                        Heights { own: heights[a].own + 1, ..heights[a] }
                    }
                    Term::Equation { rest, .. } => heights[rest],
                };
            }
        }
        Self {
            terms,
            all_actions,
            heights,
            binder_height,
            shapes: Interner::default(),
            nameless: Interner::default(),
            closed: FxHashMap::default(),
            done: IdVec::filled(terms.table.len(), [None; 2]),
        }
    }

    fn is_solved(&self, variable: VarId) -> bool {
        self.binder_height[variable] == 0
    }

    /// The shape and the nameless shape of a term, or of its negation.
    fn shape(&mut self, term: TermId, positive: bool) -> (ShapeId, ShapeId) {
        if let Some(done) = self.done[term][usize::from(positive)] {
            return done;
        }
        let done = deeper(|| self.new_shape(term, positive));
        self.done[term][usize::from(positive)] = Some(done);
        done
    }

    fn new_shape(&mut self, id: TermId, positive: bool) -> (ShapeId, ShapeId) {
        let term = self.terms.table[id];
        let (shape, nameless) = match term {
            Term::Not(a) => return self.shape(a, !positive),
            Term::True | Term::False => {
                let value = (term == Term::True) == positive;
                (Shape::Constant(value), Shape::Constant(value))
            }
            Term::Atom(atom) => (Shape::Literal(atom, positive), Shape::Literal(atom, positive)),
            Term::Var(x) => (Shape::Var((x, positive)), Shape::Var(self.name((x, positive)))),
            Term::Equation { kind, variable, value, rest } => {
                // The formula may use the variable with either sign. What it does not use is dropped.
                let values = [true, false].map(|sign| self.shape(value, sign).0);
                let formula = self.shape(rest, positive);
                self.shapes.intern(Shape::Fix(kind, (variable, true), values[0]));
                self.shapes.intern(Shape::Fix(kind.dual(), (variable, false), values[1]));
                return formula;
            }
            Term::And(a, b) | Term::Or(a, b) => {
                let (a, b) = (self.shape(a, positive), self.shape(b, positive));
                if matches!(term, Term::And(..)) == positive {
                    (Shape::And(a.0, b.0), Shape::And(a.1, b.1))
                } else {
                    (Shape::Or(a.0, b.0), Shape::Or(a.1, b.1))
                }
            }
            Term::Diamond(set, a) | Term::Box(set, a) => {
                let a = self.shape(a, positive);
                if matches!(term, Term::Box(..)) == positive {
                    (Shape::Box(set, a.0), Shape::Box(set, a.1))
                } else {
                    (Shape::Diamond(set, a.0), Shape::Diamond(set, a.1))
                }
            }
            Term::Next(a) => {
                let a = self.shape(a, positive);
                (Shape::Box(self.all_actions, a.0), Shape::Box(self.all_actions, a.1))
            }
            Term::Fix(kind, x, a) => {
                let kind = if positive { kind } else { kind.dual() };
                let a = self.shape(a, positive);
                (
                    Shape::Fix(kind, (x, positive), a.0),
                    Shape::Fix(kind, self.name((x, positive)), a.1),
                )
            }
        };
        let (mut shape, nameless) = (self.shapes.intern(shape), self.nameless.intern(nameless));
        let Heights { own, variables } = self.heights[id];
        if matches!(term, Term::Fix(..)) && variables <= own {
            let first = *self.closed.entry(nameless).or_insert(shape);
            if first != shape && self.folds(shape, first) {
                shape = first;
            }
        }
        (shape, nameless)
    }

    fn name(&self, variable: Signed) -> Nameless {
        if self.is_solved(variable.0) {
            Nameless::Solved(variable)
        } else {
            Nameless::Height(self.binder_height[variable.0])
        }
    }

    /// Given that two shapes are the same tree, does `onto` share all that `from` shares?
    /// Only then may it stand for `from`: the checker wants one entry for each term.
    fn folds(&self, from: ShapeId, onto: ShapeId) -> bool {
        let mut images = FxHashMap::default();
        let mut pending = vec![(from, onto)];
        while let Some((from, onto)) = pending.pop() {
            match images.insert(from, onto) {
                Some(earlier) if earlier != onto => return false,
                None if from != onto => {
                    pending.extend(self.shapes[from].operands().zip(self.shapes[onto].operands()));
                }
                _ => {}
            }
        }
        true
    }
}

/// Numbers the shapes that the roots use, and turns each variable into an edge to its binder.
fn tie(
    shapes: &Interner<ShapeId, Shape<Signed>>,
    roots: &[ShapeId],
) -> (IdVec<NodeId, Node>, Vec<NodeId>) {
    let binder = |(id, shape): (ShapeId, &Shape<Signed>)| match *shape {
        Shape::Fix(_, variable, _) => Some((variable, id)),
        _ => None,
    };
    let binders: FxHashMap<Signed, ShapeId> = shapes.iter().filter_map(binder).collect();
    let target = |id: ShapeId| match &shapes[id] {
        Shape::Var(variable) => binders[variable],
        _ => id,
    };
    let mut used = IdVec::filled(shapes.len(), false);
    let mut pending = Vec::from_iter(roots.iter().copied().map(target));
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut used[id], true) {
            pending.extend(shapes[id].operands().map(target));
        }
    }
    let kept = || shapes.iter().filter(|&(id, _)| used[id]);
    let mut number = IdVec::filled(shapes.len(), NodeId::new(0));
    for (index, (id, _)) in kept().enumerate() {
        number[id] = NodeId::new(index);
    }
    let edge = |id: ShapeId| number[target(id)];
    let nodes = kept().filter_map(|(_, &shape)| match shape {
        Shape::Var(_) => None,
        Shape::Constant(value) => Some(if value { Node::True } else { Node::False }),
        Shape::Literal(atom, positive) => Some(Node::Literal { atom, positive }),
        Shape::And(a, b) => Some(Node::And(edge(a), edge(b))),
        Shape::Or(a, b) => Some(Node::Or(edge(a), edge(b))),
        Shape::Diamond(set, a) => Some(Node::Diamond(set, edge(a))),
        Shape::Box(set, a) => Some(Node::Box(set, edge(a))),
        Shape::Fix(kind, (variable, _), a) => {
            Some(Node::Fix { kind, variable, priority: 0, body: edge(a) })
        }
    });
    (nodes.collect(), roots.iter().copied().map(edge).collect())
}
