//! On which data variables each part of a formula depends.

use rustc_hash::FxHashMap;

use super::instance::Instance;
use super::stop::Located;
use crate::id::IdVec;
use crate::syntax::mcrl2::{Expression, VariableId};
use crate::syntax::tree::{ActionForm, Actions, ActionsId, BinderId, Expr, ExprId, Extremum};
use crate::syntax::tree::{Program, ProgramId, StateForm};

pub(super) struct Fixpoint<'a> {
    pub kind: Extremum,
    pub body: ExprId,
    pub parameters: &'a [(VariableId, Expression)],
    /// The other variables on which its body depends.
    pub around: Vec<VariableId>,
}

impl Fixpoint<'_> {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.around.iter().copied().chain(self.parameters.iter().map(|&(x, _)| x))
    }
}

pub(super) struct Scopes<'a> {
    /// The data variables that are free in each node, or around a fixpoint that it calls.
    pub needed: IdVec<ExprId, Vec<VariableId>>,
    pub fixpoints: FxHashMap<BinderId, Fixpoint<'a>>,
}

/// The free variables of both kinds, each sorted.
#[derive(Clone, Default)]
struct Free {
    data: Vec<VariableId>,
    calls: Vec<BinderId>,
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

fn free_in<'e>(all: impl IntoIterator<Item = &'e Expression>) -> Vec<VariableId> {
    all.into_iter().flat_map(|expression| &expression.free).copied().collect()
}

fn without(variables: &[VariableId], bound: &[VariableId]) -> Vec<VariableId> {
    variables.iter().copied().filter(|x| bound.binary_search(x).is_err()).collect()
}

impl<'a> Scopes<'a> {
    pub fn of(base: &mut Instance<'a>) -> Result<Self, Located> {
        let (source, forms) = (base.source, base.forms);
        let in_programs = in_programs(base)?;
        let (mut free, mut fixpoints) = (IdVec::<ExprId, Free>::default(), FxHashMap::default());
        for (id, &expr) in source.exprs.iter() {
            let mut own = Free::default();
            for operand in source.operands(id) {
                own.data.extend(&free[operand].data);
                own.calls.extend(&free[operand].calls);
            }
            let mut fix = |kind, binder, parameters: &'a [(VariableId, Expression)], body| {
                let bound: Vec<_> = parameters.iter().map(|&(x, _)| x).collect();
                let Free { data, calls }: &Free = &free[body];
                let calls: Vec<_> = calls.iter().copied().filter(|&x| x != binder).collect();
                let around = without(data, &bound);
                let data = [around.clone(), free_in(parameters.iter().map(|(_, first)| first))];
                fixpoints
                    .insert(binder, (Fixpoint { kind, body, parameters, around }, calls.clone()));
                Free { data: data.concat(), calls }
            };
            match expr {
                Expr::Variable(binder) => own.calls.push(binder),
                Expr::Modal(_, program, _) => own.data.extend(&in_programs[program]),
                Expr::Fix(kind, binder, body) => own = fix(kind, binder, &[], body),
                Expr::Data(form) => match &forms.states[form] {
                    StateForm::Val(condition) => own.data = free_in([condition]),
                    StateForm::Quantified(_, bound, body) => {
                        let Free { data, calls } = &free[*body];
                        own = Free { data: without(data, bound), calls: calls.clone() };
                    }
                    StateForm::Fix { kind, binder, parameters, body } => {
                        own = fix(*kind, *binder, parameters, *body);
                    }
                    StateForm::Call(binder, arguments) => {
                        own = Free { data: free_in(arguments), calls: vec![*binder] };
                    }
                },
                _ => {}
            }
            base.spend(own.data.len() + own.calls.len())?;
            free.push(Free { data: sorted(own.data), calls: sorted(own.calls) });
        }
        // A call needs what is around its fixpoint. Outer fixpoints have lesser numbers.
        let mut scopes = Self { needed: IdVec::default(), fixpoints: FxHashMap::default() };
        for binder in source.binders.ids() {
            if let Some((mut fixpoint, calls)) = fixpoints.remove(&binder) {
                fixpoint.around = scopes.with_calls(base, &fixpoint.around, &calls)?;
                scopes.fixpoints.insert(binder, fixpoint);
            }
        }
        for Free { data, calls } in free.values() {
            let needed = scopes.with_calls(base, data, calls)?;
            scopes.needed.push(needed);
        }
        Ok(scopes)
    }

    fn with_calls(
        &self,
        base: &mut Instance,
        data: &[VariableId],
        calls: &[BinderId],
    ) -> Result<Vec<VariableId>, Located> {
        let around = calls.iter().flat_map(|binder| &self.fixpoints[binder].around);
        let all: Vec<_> = data.iter().chain(around).copied().collect();
        base.spend(all.len()).map(|()| sorted(all))
    }
}

/// The free variables of each program.
fn in_programs(base: &mut Instance) -> Result<IdVec<ProgramId, Vec<VariableId>>, Located> {
    let (source, forms) = (base.source, base.forms);
    let mut in_actions: IdVec<ActionsId, Vec<VariableId>> = IdVec::default();
    for actions in source.actions.values() {
        let free = match actions {
            Actions::Constant(_) | Actions::Label(_) => Vec::new(),
            Actions::Not(a) => in_actions[*a].clone(),
            Actions::And(parts) | Actions::Or(parts) => {
                parts.iter().flat_map(|&part| &in_actions[part]).copied().collect()
            }
            Actions::Data(form) => match &forms.actions[*form] {
                ActionForm::Val(condition) => free_in([condition]),
                ActionForm::Quantified(_, bound, body) => without(&in_actions[*body], bound),
                ActionForm::Label(all) => free_in(all.iter().flat_map(|action| &action.arguments)),
            },
        };
        base.spend(free.len())?;
        in_actions.push(sorted(free));
    }
    let mut all: IdVec<ProgramId, Vec<VariableId>> = IdVec::default();
    for &program in source.programs.values() {
        let free = match program {
            Program::Step(actions) => in_actions[actions].clone(),
            Program::Sequence(r, s) | Program::Choice(r, s) => [&all[r][..], &all[s]].concat(),
            Program::Star(r) | Program::Plus(r) => all[r].clone(),
            Program::Test(_) => Vec::new(),
        };
        base.spend(free.len())?;
        all.push(sorted(free));
    }
    Ok(all)
}
