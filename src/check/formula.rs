//! The checker's own negation normal form and priorities, and the test that a certificate's table
//! of formulas is that normal form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::components;
use crate::certificate::rejection::{
    Checked, Place, Rejection, RejectionKind, blame, each, require,
};
use crate::formula::{ActionSet, ActionSetId, Closure, Fixpoint, Formula, Node, NodeId, Priority};
use crate::formula::{Term, TermId};
use crate::id::{Id, IdVec};

/// Whether a table is for the goal, or for its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Goal,
    Negation,
}

/// The negation normal form of the goal with its priorities, in which μ is even.
pub fn prioritised(goal: &Formula) -> Closure {
    let mut table = normal_form(goal, Side::Goal);
    let derived = priorities(&table, &equations(goal).collect(), Fixpoint::Mu);
    for (id, &derived) in derived.iter() {
        if let (Node::Fix { priority, .. }, Some(derived)) = (&mut table.nodes[id], derived) {
            *priority = derived;
        }
    }
    table
}

/// A graph of formulas in negation normal form, with all priorities zero.
///
/// Entry 2t is term t and entry 2t + 1 its negation; those that the root does not reach mean nothing.
/// As in every table, an operand is a variable if it does not come before its formula. The entries
/// of an equation are the fixpoint that its variable stands for.
fn normal_form(goal: &Formula, side: Side) -> Closure {
    let terms = &goal.terms;
    let mut action_sets = terms.action_sets.to_vec();
    let all = action_sets.push(ActionSet::ALL);
    let entry = entries(goal);
    let node = |term: Term, positive: bool| {
        let of = |operand: TermId| entry[operand][usize::from(!positive)];
        match (term, positive) {
            (Term::Var(_) | Term::Not(_), _) => Node::False,
            (Term::True, true) | (Term::False, false) => Node::True,
            (Term::True, false) | (Term::False, true) => Node::False,
            (Term::Atom(atom), _) => Node::Literal { atom, positive },
            (Term::And(a, b), true) | (Term::Or(a, b), false) => Node::And(of(a), of(b)),
            (Term::And(a, b), false) | (Term::Or(a, b), true) => Node::Or(of(a), of(b)),
            (Term::Box(set, a), true) | (Term::Diamond(set, a), false) => Node::Box(set, of(a)),
            (Term::Box(set, a), false) | (Term::Diamond(set, a), true) => Node::Diamond(set, of(a)),
            // On a word, box and diamond agree. In the goal "next" is always the box.
            (Term::Next(a), _) if side == Side::Goal => Node::Box(all, of(a)),
            (Term::Next(a), _) => Node::Diamond(all, of(a)),
            (Term::Fix(kind, variable, a) | Term::Equation { kind, variable, value: a, .. }, _) => {
                let kind = if positive { kind } else { kind.dual() };
                Node::Fix { kind, variable, priority: 0, body: of(a) }
            }
        }
    };
    let both = |(_, &term): (TermId, &Term)| [node(term, true), node(term, false)];
    Closure {
        nodes: terms.table.iter().flat_map(both).collect(),
        root: entry[goal.root][usize::from(side == Side::Negation)],
        atoms: terms.atoms.to_vec(),
        actions: terms.actions.to_vec(),
        action_sets,
        variables: IdVec::default(),
        is_nested: false,
    }
}

/// The entries that stand for each term and for its negation. A variable stands for its binder.
fn entries(goal: &Formula) -> IdVec<TermId, [NodeId; 2]> {
    let mut binders = IdVec::filled(goal.terms.variables.len(), None);
    for (id, &term) in goal.terms.table.iter() {
        if let Term::Fix(_, variable, _) | Term::Equation { variable, .. } = term {
            binders[variable] = Some(id);
        }
    }
    let mut entries: IdVec<TermId, [NodeId; 2]> = IdVec::default();
    for (id, &term) in goal.terms.table.iter() {
        entries.push(match term {
            Term::Not(a) => [entries[a][1], entries[a][0]],
            Term::Var(variable) => own(binders[variable].unwrap_or(id)),
            Term::Equation { rest, .. } => entries[rest],
            _ => own(id),
        });
    }
    entries
}

/// The entries of a term and of its negation.
fn own(id: TermId) -> [NodeId; 2] {
    [NodeId::new(2 * id.index()), NodeId::new(2 * id.index() + 1)]
}

fn equations(goal: &Formula) -> impl Iterator<Item = NodeId> {
    let terms = goal.terms.table.iter();
    terms.filter(|(_, term)| matches!(term, Term::Equation { .. })).flat_map(|(id, _)| own(id))
}

/// The priority of each fixpoint: the least number of its parity that is no smaller than the priority
/// of any fixpoint around it in its component whose variable occurs. Those of kind `even` are even.
/// Around one of the `equations` are those that come after it in the table.
///
/// So on every cycle the least priority has the parity of the outermost fixpoint.
fn priorities(
    table: &Closure,
    equations: &FxHashSet<NodeId>,
    even: Fixpoint,
) -> IdVec<NodeId, Option<Priority>> {
    let nodes = &table.nodes;
    let variables = |(id, node): (NodeId, &Node)| node.operands().filter(move |&to| to >= id);
    let binders: FxHashSet<_> = nodes.iter().flat_map(variables).collect();
    let mut component = IdVec::filled(nodes.len(), None);
    if !binders.is_empty() {
        for part in components(&nodes.ids().collect::<Vec<_>>(), |id| nodes[id].operands()) {
            part.iter().for_each(|&id| component[id] = Some(part[0]));
        }
    }
    let mut priorities = IdVec::filled(nodes.len(), None);
    let mut floors: IdVec<NodeId, Priority> = IdVec::filled(nodes.len(), 0);
    let mut of_last_equation = FxHashMap::default();
    for (id, &node) in nodes.iter().rev() {
        let system = component[id].filter(|_| equations.contains(&id));
        let last = system.map(|part| of_last_equation.entry(part).or_insert(0));
        let mut floor = floors[id].max(last.as_deref().copied().unwrap_or(0));
        if let Node::Fix { kind, .. } = node {
            let priority =
                if floor.is_multiple_of(2) == (kind == even) { floor } else { floor + 1 };
            priorities[id] = Some(priority);
            floor = if binders.contains(&id) || last.is_some() { priority } else { floor };
            last.into_iter().for_each(|last| *last = priority);
        }
        for operand in node.operands().filter(|&to| to < id && component[to] == component[id]) {
            floors[operand] = floors[operand].max(floor);
        }
    }
    priorities
}

/// Checks that `table` is the negation normal form of the goal, or of its negation, with some equal
/// formulas shared and the right priorities.
pub fn check_table(table: &Closure, goal: &Formula, side: Side) -> Checked {
    let equations: FxHashSet<_> = equations(goal).collect();
    let image = image(table, &normal_form(goal, side), &equations)
        .and_then(|image| keeps_order(&image, goal).map(|()| image))
        .map_err(|fault| Rejection::new(format!("the evidence is for another formula: {fault}")));
    let image = blame(RejectionKind::Formula, image)?;
    let equations = equations.iter().filter_map(|&id| image[id]).collect();
    let derived =
        priorities(table, &equations, if side == Side::Goal { Fixpoint::Mu } else { Fixpoint::Nu });
    let checked = each(Place::Formula, table.nodes.iter(), |(id, node)| {
        require!(
            node.priority() == derived[id],
            "its priority must be {}",
            derived[id].unwrap_or(0)
        );
        Ok(())
    });
    blame(RejectionKind::Formula, checked)
}

/// For each entry of the checker's normal form that the root reaches, its entry in a table.
type Image = IdVec<NodeId, Option<NodeId>>;

/// Checks that in each system an earlier equation has a later entry, and likewise its negation.
fn keeps_order(image: &Image, goal: &Formula) -> Checked {
    // For each equation and its negation, the entry of the first equation from it on that has one.
    let mut firsts: FxHashMap<TermId, [Option<NodeId>; 2]> = FxHashMap::default();
    for (id, &term) in goal.terms.table.iter() {
        let Term::Equation { rest, .. } = term else { continue };
        let mut first = firsts.get(&rest).copied().unwrap_or_default();
        for (inner, entry) in first.iter_mut().zip(own(id)) {
            let Some(outer) = image[entry] else { continue };
            let n = outer.index();
            require!(*inner <= Some(outer), "its formula {n} is an equation out of order");
            *inner = Some(outer);
        }
        firsts.insert(id, first);
    }
    Ok(())
}

/// The map from `own` onto `table` that keeps the root, the connectives, the operands, and which
/// operands are variables, apart from those of `equations`. The two then have the same traces.
fn image(table: &Closure, own: &Closure, equations: &FxHashSet<NodeId>) -> Checked<Image> {
    // A set of actions can be long and label many modalities, so two sets are compared once.
    let mut equal_sets = FxHashSet::default();
    let mut image = IdVec::filled(own.nodes.len(), None);
    let mut used = IdVec::filled(table.nodes.len(), false);
    let mut pending = vec![(own.root, table.root)];
    while let Some((mine, theirs)) = pending.pop() {
        let n = theirs.index();
        if let Some(earlier) = image[mine].replace(theirs) {
            require!(earlier == theirs, "its formulas {} and {n} should be one", earlier.index());
            continue;
        }
        used[theirs] = true;
        let compared = match (own.nodes[mine], table.nodes[theirs]) {
            (Node::Diamond(a, _), Node::Diamond(b, _)) | (Node::Box(a, _), Node::Box(b, _)) => {
                !equal_sets.insert((a, b))
            }
            _ => false,
        };
        if !compared {
            let (expected, found) = (head(own, mine), head(table, theirs));
            require!(
                expected == found,
                "its formula {n} is {found} where the input has {expected}"
            );
        }
        for (a, b) in own.nodes[mine].operands().zip(table.nodes[theirs].operands()) {
            require!(
                (a < mine) == (b < theirs) || equations.contains(&a),
                "its formula {n} has other variables than the input"
            );
            pending.push((a, b));
        }
    }
    let unused = used.values().position(|&used| !used);
    unused.map_or(Ok(image), |n| {
        Err(Rejection::new(format!("its formula {n} is no part of the input")))
    })
}

/// The outermost connective of a formula, with names in place of numbers.
#[derive(PartialEq, Eq)]
enum Head<'a> {
    Plain(&'static str),
    Literal { name: &'a str, positive: bool },
    Modality { kind: &'static str, complement: bool, listed: Vec<&'a str> },
}

fn head(table: &Closure, id: NodeId) -> Head<'_> {
    let modality = |kind, set: ActionSetId| {
        let ActionSet { complement, listed } = &table.action_sets[set];
        let mut listed: Vec<_> = listed.iter().map(|&id| table.actions[id].as_str()).collect();
        listed.sort_unstable();
        Head::Modality { kind, complement: *complement, listed }
    };
    match table.nodes[id] {
        Node::True => Head::Plain("true"),
        Node::False => Head::Plain("false"),
        Node::Literal { atom, positive } => Head::Literal { name: &table.atoms[atom], positive },
        Node::And(..) => Head::Plain("a conjunction"),
        Node::Or(..) => Head::Plain("a disjunction"),
        Node::Diamond(set, _) => modality("diamond", set),
        Node::Box(set, _) => modality("box", set),
        Node::Fix { kind: Fixpoint::Mu, .. } => Head::Plain("a least fixpoint"),
        Node::Fix { kind: Fixpoint::Nu, .. } => Head::Plain("a greatest fixpoint"),
    }
}

impl std::fmt::Display for Head<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Plain(words) => f.write_str(words),
            Self::Literal { name, positive: true } => write!(f, "{name:?}"),
            Self::Literal { name, positive: false } => write!(f, "the negation of {name:?}"),
            Self::Modality { kind, complement: false, listed } => {
                write!(f, "a {kind} over {listed:?}")
            }
            Self::Modality { kind, listed, .. } if listed.is_empty() => write!(f, "a {kind}"),
            Self::Modality { kind, listed, .. } => write!(f, "a {kind} over all but {listed:?}"),
        }
    }
}
