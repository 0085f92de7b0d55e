//! Which parts of a formula are printed as definitions, and where.

use rustc_hash::FxHashMap;

use crate::formula::{Formula, Term, TermId, VarId};
use crate::id::IdVec;

/// A part with at most this many symbols is easier to read in place than under a name.
const SMALL: u32 = 16;

/// For the top level and for each binder, the terms defined there, operands first. A system of
/// equations is one binder, which goes by its first variable.
///
/// A term that stands negated in its fixpoint is marked. It is defined by its negation, because a
/// definition must be positive in its variables.
pub(super) struct Sharing(FxHashMap<Option<VarId>, Vec<(TermId, bool)>>);

/// How a term occurs in the formula.
#[derive(Clone, Copy, Default)]
struct Usage {
    count: u32,
    /// The parity of the negations on one path from the root. Between an open term and a binder
    /// of its variables, all paths have the same.
    negated: bool,
}

impl Sharing {
    pub fn of(formula: &Formula) -> Self {
        let table = &formula.terms.table;
        let (usage, binders) = usage(formula);
        let innermost = innermost_binders(formula, &usage, &binders);
        let mut size = IdVec::filled(table.len(), 1u32);
        let mut defined: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, &term) in table.iter() {
            size[id] = term.operands().map(|part| size[part]).fold(size[id], u32::saturating_add);
            let is_system = matches!(term, Term::Equation { .. });
            if usage[id].count > 1 && (size[id] > SMALL || is_system) {
                size[id] = 1;
                let binder = innermost[id];
                if let Some(binder) = binder {
                    // A fixpoint that holds a definition is large, however small its body is.
                    size[binder] = SMALL;
                }
                let (variable, negated) = match binder.map(|at| (at, table[at])) {
                    Some((at, Term::Fix(_, x, _))) => {
                        (Some(x), usage[at].negated != usage[id].negated)
                    }
                    Some((_, Term::Equation { variable, .. })) => (Some(variable), false),
                    _ => (None, false),
                };
                defined.entry(variable).or_default().push((id, negated));
            }
        }
        Self(defined)
    }

    pub fn defined_at(&self, binder: Option<VarId>) -> &[(TermId, bool)] {
        self.0.get(&binder).map_or(&[], Vec::as_slice)
    }
}

/// The usage of each term, and the binder of each variable.
fn usage(formula: &Formula) -> (IdVec<TermId, Usage>, FxHashMap<VarId, TermId>) {
    let mut usage = IdVec::filled(formula.terms.table.len(), Usage::default());
    let mut binders = FxHashMap::default();
    let mut system_of_rest = FxHashMap::default();
    usage[formula.root].count = 1;
    for (id, &term) in formula.terms.table.iter().rev() {
        if usage[id].count == 0 {
            continue;
        }
        if let Term::Fix(_, variable, _) = term {
            binders.insert(variable, id);
        } else if let Term::Equation { variable, rest, .. } = term {
            let system = system_of_rest.remove(&id).filter(|_| usage[id].count == 1).unwrap_or(id);
            binders.insert(variable, system);
            system_of_rest.insert(rest, system);
        }
        let negated = usage[id].negated != matches!(term, Term::Not(_));
        for operand in term.operands() {
            usage[operand] = Usage { count: usage[operand].count + 1, negated };
        }
    }
    (usage, binders)
}

/// For each open term, the innermost binder of a variable that is free in it.
///
/// Inner binders have smaller ids. So the binders, in order, each claim the unclaimed terms on the
/// way up from their variable; the terms already claimed are skipped by going to their binder.
fn innermost_binders(
    formula: &Formula,
    usage: &IdVec<TermId, Usage>,
    binders: &FxHashMap<VarId, TermId>,
) -> IdVec<TermId, Option<TermId>> {
    let table = &formula.terms.table;
    let mut parents: IdVec<TermId, Vec<TermId>> = IdVec::filled(table.len(), Vec::new());
    let mut variables = Vec::new();
    for (id, &term) in table.iter().filter(|&(id, _)| usage[id].count > 0) {
        term.operands().for_each(|operand| parents[operand].push(id));
        if let Term::Var(variable) = term {
            variables.extend(binders.get(&variable).map(|&binder| (binder, id)));
        }
    }
    variables.sort_unstable();
    let mut innermost = IdVec::filled(table.len(), None);
    let mut shortcut: IdVec<TermId, Option<TermId>> = IdVec::filled(table.len(), None);
    for (binder, variable) in variables {
        let mut pending = vec![variable];
        while let Some(id) = pending.pop() {
            if id == binder {
                continue;
            }
            match shortcut[id].replace(binder) {
                None => {
                    innermost[id] = Some(binder);
                    pending.extend(&parents[id]);
                }
                Some(inner) => pending.push(inner),
            }
        }
    }
    innermost
}
