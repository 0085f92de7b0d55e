//! The finitely many cases of a quantifier, of which some stand for infinitely many values.
//!
//! A variable of an infinite sort is first an [`Unknown`]. Each exception that this turns up is then
//! a case of its own. So `n: Nat` under `val(n < 3)` has the cases 0, almost all, 1, 2 and 3.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::evaluator::{Evaluator, with};
use super::stop::{Found, Stop};
use super::values::{Unknown, UnknownId, Value, ValueId};
use crate::limits::deeper;
use crate::syntax::mcrl2::{Sort, SortId, VariableId};

/// What a case costs, in steps.
const CASE: usize = 4;

/// Gives the variables their values in each case, and calls `visit` with the unknowns among them.
/// That says whether to go on.
pub(super) fn each_case<'a, S: AsMut<Evaluator<'a>>>(
    owner: &mut S,
    variables: &[VariableId],
    mut visit: impl FnMut(&mut S, &[UnknownId]) -> Found<bool>,
) -> Found<()> {
    let own = owner.as_mut();
    let typed: Vec<_> =
        variables.iter().flat_map(|&x| Some((x, own.data.variables[x].sort?))).collect();
    let mut cases: IndexSet<_, FxBuildHasher> = own.tuples(&typed)?.into_iter().collect();
    let mut next = 0;
    while let Some(case) = cases.get_index(next).cloned() {
        next += 1;
        // Each case has exceptions of its own, so it runs on copies of its unknowns.
        let own = owner.as_mut();
        let unknowns = own.values.unknowns_in(&case);
        let (mut copies, mut values) = (Vec::new(), case.clone());
        own.spend(CASE + case.len())?;
        for &unknown in &unknowns {
            let copy = own.values.unknowns.push(own.values.unknowns[unknown].clone());
            let value = own.standing_for(copy)?;
            values = own.substituted(&values, unknown, value)?;
            copies.push(copy);
        }
        variables.iter().zip(&case).for_each(|(&variable, &value)| own.note(variable, value));
        let bindings = variables.iter().copied().zip(values).collect();
        if !with(owner, bindings, |owner| visit(owner, &copies))? {
            break;
        }
        let own = owner.as_mut();
        for (&unknown, &copy) in unknowns.iter().zip(&copies) {
            for exception in own.exceptions(copy)? {
                cases.insert(own.substituted(&case, unknown, exception)?);
            }
        }
    }
    Ok(())
}

impl Evaluator<'_> {
    /// The values for which an unknown does not stand.
    pub(super) fn exceptions(&mut self, unknown: UnknownId) -> Found<Vec<ValueId>> {
        let Unknown { variable, bound, ref exceptions, .. } = self.values.unknowns[unknown];
        let (mut all, count) = (exceptions.clone(), usize::try_from(bound).unwrap_or(usize::MAX));
        self.counts[variable] = self.counts[variable].max(count);
        self.spend(count.saturating_mul(CASE).saturating_add(all.len()))?;
        all.extend((1..=bound).map(|number| self.values.add(Value::Number(number))));
        let mut seen = rustc_hash::FxHashSet::default();
        all.retain(|&value| seen.insert(value));
        Ok(all)
    }

    fn standing_for(&mut self, unknown: UnknownId) -> Found<ValueId> {
        self.add(match self.values.unknowns[unknown].sort {
            Some(_) => Value::Unknown(unknown),
            None => Value::Linear { unknown, scale: 1, offset: 0 },
        })
    }

    /// The values, with `by` for an unknown. A number goes with its sign, and is not scaled further.
    pub(super) fn substituted(
        &mut self,
        values: &[ValueId],
        unknown: UnknownId,
        by: ValueId,
    ) -> Found<Vec<ValueId>> {
        let one = |own: &mut Self, value: ValueId| match own.values[value].clone() {
            _ if own.values.content(&[value]).unknown.is_none() => Ok(value),
            Value::Linear { unknown: other, scale: -1, offset: 0 } if other == unknown => {
                Ok(own.predefined("-", &[by])?.unwrap_or(by))
            }
            other if other.unknown() == Some(unknown) => Ok(by),
            Value::Built(name, fields) => own
                .substituted(&fields, unknown, by)
                .and_then(|all| own.add(Value::Built(name, all))),
            Value::List(all) => {
                own.substituted(&all, unknown, by).and_then(|all| own.add(Value::List(all)))
            }
            _ => Ok(value),
        };
        self.spend(values.len())?;
        values.iter().map(|&value| deeper(|| one(self, value))).collect()
    }

    /// Each choice of a shape for each sort. The unknowns are blamed on the variable beside it.
    fn tuples(&mut self, sorts: &[(VariableId, SortId)]) -> Found<Vec<Vec<ValueId>>> {
        let mut tuples = vec![Vec::new()];
        for (length, &(variable, sort)) in (1..).zip(sorts) {
            let shapes = deeper(|| self.shapes(variable, sort))?;
            self.counts[variable] = self.counts[variable].max(shapes.len());
            self.spend(tuples.len().saturating_mul(shapes.len()).saturating_mul(CASE + length))?;
            let longer = tuples.iter().flat_map(|tuple: &Vec<ValueId>| {
                shapes.iter().map(move |&shape| [&tuple[..], &[shape]].concat())
            });
            tuples = longer.collect();
        }
        Ok(tuples)
    }

    /// Values, perhaps with unknowns, of which each value of the sort is an instance of one.
    fn shapes(&mut self, variable: VariableId, sort: SortId) -> Found<Vec<ValueId>> {
        let mut unknown = |sort| {
            let unknown = Unknown { variable, sort, bound: 0, exceptions: Vec::new() };
            self.values.unknowns.push(unknown)
        };
        let mut numbers = |scale| Value::Linear { unknown: unknown(None), scale, offset: 0 };
        let constructors = self.signature.constructors(sort).to_vec();
        let shapes = match &self.data.sorts[self.signature.meaning(sort)] {
            Sort::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Sort::Pos => vec![numbers(1)],
            Sort::Nat => vec![Value::Number(0), numbers(1)],
            Sort::Int => vec![Value::Number(0), numbers(1), numbers(-1)],
            Sort::Real => return Err(Stop::Infinite(variable)),
            Sort::Set(_) | Sort::Bag(_) | Sort::Function(..) => {
                return Err(Stop::Unlisted(variable));
            }
            Sort::Named(name) if !self.data.definitions.contains_key(name) => {
                return Err(Stop::UndeclaredSort(variable, *name));
            }
            _ if constructors.iter().any(|c| self.data.rules.contains_key(&c.name))
                && constructors.iter().all(|c| !self.data.maps.contains_key(&c.name)) =>
            {
                return Err(Stop::Unlisted(variable));
            }
            _ if constructors.is_empty() || self.signature.is_recursive(sort) => {
                vec![Value::Unknown(unknown(Some(sort)))]
            }
            _ => {
                let mut shapes = Vec::new();
                for constructor in constructors {
                    let fields: Vec<_> =
                        constructor.fields.iter().map(|f| (variable, f.1)).collect();
                    let tuples = self.tuples(&fields)?.into_iter();
                    shapes.extend(tuples.map(|fields| Value::Built(constructor.name, fields)));
                }
                shapes
            }
        };
        shapes.into_iter().map(|shape| self.add(shape)).collect()
    }
}
