//! State formulas with data, as one system of equations.
//!
//! Starting at the root, each fixpoint gets an equation for each tuple of values with which it is
//! reached. Negations are pushed inward on the way, so that all equations are positive.

use rustc_hash::FxHashMap;

use super::cases::each_case;
use super::evaluator::{Bindings, Evaluator, with};
use super::instance::Instance;
use super::scopes::{Fixpoint, Scopes};
use super::stop::{Located, Stop};
use super::values::{Value, ValueId};
use crate::id::{Id, IdVec, Interner};
use crate::limits::deeper;
use crate::syntax::Span;
use crate::syntax::mcrl2::{Expression, VariableId};
use crate::syntax::tree::{BinderId, Connective, Expr, ExprId, Extremum, Modality, Program};
use crate::syntax::tree::{ProgramId, Quantifier, StateForm};

/// What a node of the new tree costs, in steps.
const NODE: usize = 4;

/// A node of the old tree, with the values of the variables on which it depends.
type Key = (ExprId, Vec<ValueId>);

/// What the data alone says of a formula. If that is nothing, perhaps with a reason.
type Settled = Result<bool, Option<Located>>;

pub(super) struct States<'a, 'i> {
    base: &'i mut Instance<'a>,
    scopes: &'i Scopes<'a>,
    settled: FxHashMap<Key, Settled>,
    built: FxHashMap<(Key, bool), ExprId>,
    /// For each new binder: the old one, its sign, and the values around it and of its parameters.
    equations: Interner<BinderId, (BinderId, bool, Vec<ValueId>)>,
}

impl<'a> AsMut<Evaluator<'a>> for States<'a, '_> {
    fn as_mut(&mut self) -> &mut Evaluator<'a> {
        &mut self.base.evaluator
    }
}

/// Fills the new tree. The conjuncts of the old one stay, each as an abbreviation.
pub(super) fn instantiate(base: &mut Instance) -> Result<(), Located> {
    let (source, scopes) = (base.source, Scopes::of(base)?);
    let (settled, built, equations) = Default::default();
    let mut states = States { base, scopes: &scopes, settled, built, equations };
    let mut rest = states.conjuncts(source.root)?;
    let mut values: IdVec<BinderId, ExprId> = IdVec::default();
    while values.len() < states.equations.len() {
        let (old, positive, tuple) = states.equations[BinderId::new(values.len())].clone();
        let fixpoint = &scopes.fixpoints[&old];
        let bindings: Bindings = fixpoint.variables().zip(tuple).collect();
        values.push(with(&mut states, bindings, |own| own.formula(fixpoint.body, positive))?);
    }
    // An outer binder has a lesser number.
    let mut order: Vec<_> = states.equations.iter().map(|(new, key)| (key.0, new, key.1)).collect();
    order.sort_unstable();
    for (old, variable, positive) in order.into_iter().rev() {
        let is_least = (scopes.fixpoints[&old].kind == Extremum::Least) == positive;
        let kind = if is_least { Extremum::Least } else { Extremum::Greatest };
        rest = states.add(Expr::Equation { kind, variable, value: values[variable], rest })?;
    }
    base.tree.spans[rest] = source.spans[source.root];
    base.tree.root = rest;
    Ok(())
}

impl States<'_, '_> {
    fn add(&mut self, expr: Expr) -> Result<ExprId, Located> {
        self.base.spend(NODE)?;
        Ok(self.base.tree.push(expr, Span::default()))
    }

    fn conjuncts(&mut self, id: ExprId) -> Result<ExprId, Located> {
        let expr = deeper(|| match self.base.source.exprs[id] {
            Expr::Connective(Connective::And, a, b) => {
                Ok(Expr::Connective(Connective::And, self.conjuncts(a)?, self.conjuncts(b)?))
            }
            _ => Ok(Expr::Abbreviation { meaning: self.formula(id, true)?, operand: None }),
        })?;
        Ok(self.base.tree.push(expr, self.base.source.spans[id]))
    }

    fn key(&mut self, id: ExprId) -> Result<Key, Located> {
        let needed = &self.scopes.needed[id];
        self.base.spend(1 + needed.len())?;
        Ok((id, needed.iter().map(|&x| self.base.evaluator.environment[x]).collect()))
    }

    /// The formula, or its negation, under the present values of the variables.
    fn formula(&mut self, id: ExprId, positive: bool) -> Result<ExprId, Located> {
        let key = (self.key(id)?, positive);
        if let Some(&known) = self.built.get(&key) {
            return Ok(known);
        }
        let built = match self.settle(id) {
            Ok(value) => self.add(Expr::Constant(value == positive))?,
            Err(_) => deeper(|| self.unsettled(id, positive))?,
        };
        self.built.insert(key, built);
        Ok(built)
    }

    fn unsettled(&mut self, id: ExprId, positive: bool) -> Result<ExprId, Located> {
        let (source, forms) = (self.base.source, self.base.forms);
        let signed = |modality: Modality| if positive { modality } else { modality.dual() };
        let expr = match source.exprs[id] {
            Expr::Not(a) => return self.formula(a, !positive),
            Expr::Defined(name) => {
                return self.formula(source.definitions[name].body.expr, positive);
            }
            Expr::Connective(Connective::Iff | Connective::Xor, a, b) => {
                let [a, not_a] = [self.formula(a, true)?, self.formula(a, false)?];
                let [b, not_b] = [self.formula(b, positive)?, self.formula(b, !positive)?];
                let halves =
                    vec![self.join(false, vec![not_a, b])?, self.join(false, vec![not_b, a])?];
                return self.join(true, halves);
            }
            Expr::Connective(connective, a, b) => {
                let a = self.formula(a, positive != (connective == Connective::Implies))?;
                let both = vec![a, self.formula(b, positive)?];
                return self.join((connective == Connective::And) == positive, both);
            }
            Expr::Step(modality, a) => Expr::Step(signed(modality), self.formula(a, positive)?),
            Expr::Modal(modality, program, a) => {
                Expr::Modal(signed(modality), self.program(program)?, self.formula(a, positive)?)
            }
            Expr::Variable(binder) | Expr::Fix(_, binder, _) => {
                self.call(id, binder, &[], positive)?
            }
            Expr::Data(form) => match &forms.states[form] {
                StateForm::Val(condition) => {
                    Expr::Constant(self.base.truth(condition)? == positive)
                }
                StateForm::Quantified(quantifier, variables, body) => {
                    let all = *quantifier == Quantifier::All;
                    let cases = self.cases(all, variables, *body, positive)?;
                    return self.join(all == positive, cases);
                }
                StateForm::Fix { binder, parameters, .. } => {
                    let first: Vec<_> = parameters.iter().map(|(_, value)| value).collect();
                    self.call(id, *binder, &first, positive)?
                }
                StateForm::Call(binder, arguments) => {
                    self.call(id, *binder, &Vec::from_iter(arguments), positive)?
                }
            },
            _ => unreachable!("constants are settled, and mCRL2 has no other formulas"),
        };
        self.add(expr)
    }

    /// A conjunction, or else a disjunction, without the constants that make no difference.
    fn join(&mut self, and: bool, mut parts: Vec<ExprId>) -> Result<ExprId, Located> {
        let exprs = &self.base.tree.exprs;
        parts.retain(|&part| !matches!(exprs[part], Expr::Constant(value) if value == and));
        let Some((&first, rest)) = parts.split_first() else {
            return self.add(Expr::Constant(and));
        };
        let connective = if and { Connective::And } else { Connective::Or };
        rest.iter()
            .try_fold(first, |left, &right| self.add(Expr::Connective(connective, left, right)))
    }

    /// The body of a quantifier in each case. One with an unknown must make no difference.
    fn cases(
        &mut self,
        all: bool,
        variables: &[VariableId],
        body: ExprId,
        positive: bool,
    ) -> Result<Vec<ExprId>, Located> {
        let span = self.base.forms.data.variables[variables[0]].span;
        let mut cases = Ok(Vec::new());
        let visit = |own: &mut Self, unknowns: &[_]| {
            let case = match (unknowns.first(), own.settle(body)) {
                (_, Ok(value)) if value == all => return Ok(true),
                (None, _) => own.formula(body, positive),
                (Some(_), Err(Some(reason))) => Err(reason),
                (Some(&unknown), _) => Err((own.base.evaluator.depends_on(unknown), span)),
            };
            match (case, &mut cases) {
                (Ok(case), Ok(cases)) => cases.push(case),
                (case, _) => cases = case.map(|_| Vec::new()),
            }
            Ok(cases.is_ok())
        };
        each_case(self, variables, visit).map_err(|stop| (stop, span))?;
        cases
    }

    /// The variable of the equation for a fixpoint with these arguments.
    fn call(
        &mut self,
        at: ExprId,
        binder: BinderId,
        arguments: &[&Expression],
        positive: bool,
    ) -> Result<Expr, Located> {
        let Fixpoint { around, parameters, .. } = &self.scopes.fixpoints[&binder];
        if arguments.len() != parameters.len() {
            return Err((Stop::Arity(parameters.len()), self.base.source.spans[at]));
        }
        let values = self.base.arguments(arguments.iter().copied())?;
        let own = &mut self.base.evaluator;
        for ((&value, argument), &(x, _)) in values.iter().zip(arguments).zip(*parameters) {
            let sort = own.data.variables[x].sort;
            let fits = |sort| own.inhabits(value, sort)?.then_some(()).ok_or(Stop::Misfit(sort));
            sort.map_or(Ok(()), fits).map_err(|stop| (stop, argument.span))?;
            own.note(x, value);
        }
        let tuple = around.iter().map(|&x| own.environment[x]).chain(values).collect();
        let variable = self.equations.intern((binder, positive, tuple));
        if self.base.tree.binders.len() < self.equations.len() {
            self.base.spend(NODE + around.len())?;
            let name = self.name(variable);
            self.base.tree.binders.push(name);
        }
        Ok(Expr::Variable(variable))
    }

    /// `X_3_true` for `X(3, true)`. Longer values are left out.
    fn name(&self, variable: BinderId) -> String {
        let (old, _, tuple) = &self.equations[variable];
        let own = &self.base.evaluator;
        let parts = tuple.iter().filter_map(|&value| match own.values[value] {
            Value::Bool(value) => Some(value.to_string()),
            Value::Number(number @ 0..) => Some(number.to_string()),
            Value::Built(name, _) => Some(own.data.symbols[name].clone()),
            _ => None,
        });
        parts.fold(self.base.source.binders[*old].clone(), |name, part| name + "_" + &part)
    }

    fn program(&mut self, id: ProgramId) -> Result<ProgramId, Located> {
        self.base.spend(NODE)?;
        let program = deeper(|| {
            Ok(match self.base.source.programs[id] {
                Program::Step(actions) => Program::Step(self.base.actions(actions)?),
                Program::Sequence(r, s) => Program::Sequence(self.program(r)?, self.program(s)?),
                Program::Choice(r, s) => Program::Choice(self.program(r)?, self.program(s)?),
                Program::Star(r) => Program::Star(self.program(r)?),
                Program::Plus(r) => Program::Plus(self.program(r)?),
                Program::Test(_) => unreachable!("mCRL2 has no tests"),
            })
        })?;
        Ok(self.base.tree.programs.push(program))
    }

    /// The value of a formula in every state of every model, if its data decides that.
    fn settle(&mut self, id: ExprId) -> Settled {
        let key = self.key(id)?;
        if let Some(&known) = self.settled.get(&key) {
            return known;
        }
        self.base.spend(NODE)?;
        let settled = deeper(|| self.settle_anew(id));
        self.settled.insert(key, settled);
        settled
    }

    fn settle_anew(&mut self, id: ExprId) -> Settled {
        let (source, forms) = (self.base.source, self.base.forms);
        match source.exprs[id] {
            Expr::Constant(value) => Ok(value),
            Expr::Not(a) => Ok(!self.settle(a)?),
            Expr::Defined(name) => self.settle(source.definitions[name].body.expr),
            Expr::Connective(Connective::Iff, a, b) => Ok(self.settle(a)? == self.settle(b)?),
            Expr::Connective(connective, a, b) => {
                let decisive = connective != Connective::And;
                let a = self.settle(a).map(|a| a != (connective == Connective::Implies));
                if matches!(a, Ok(a) if a == decisive) {
                    a
                } else {
                    either(decisive, a, self.settle(b))
                }
            }
            Expr::Step(modality, a) | Expr::Modal(modality, _, a) => {
                let idle = modality == Modality::Box;
                match (self.settle(a), source.exprs[id]) {
                    (Ok(value), _) if value == idle => Ok(idle),
                    (after, Expr::Modal(_, program, _)) => match self.is_empty(program) {
                        Ok(true) => Ok(idle),
                        empty => Err(empty.err().or(after.err().flatten())),
                    },
                    (after, _) => Err(after.err().flatten()),
                }
            }
            Expr::Fix(_, _, body) => self.settle(body),
            Expr::Data(form) => match &forms.states[form] {
                StateForm::Val(condition) => Ok(self.base.truth(condition)?),
                StateForm::Quantified(quantifier, variables, body) => {
                    let decisive = *quantifier == Quantifier::Some;
                    let mut all = Ok(!decisive);
                    let visit = |own: &mut Self, _: &[_]| {
                        all = either(decisive, all, own.settle(*body));
                        Ok(!matches!(all, Ok(value) if value == decisive))
                    };
                    let span = forms.data.variables[variables[0]].span;
                    each_case(self, variables, visit).map_err(|stop| (stop, span))?;
                    all
                }
                StateForm::Fix { parameters, body, .. } => {
                    let values = self.base.arguments(parameters.iter().map(|(_, value)| value))?;
                    let bindings = parameters.iter().map(|&(x, _)| x).zip(values).collect();
                    with(self, bindings, |own| own.settle(*body))
                }
                StateForm::Call(..) => Err(None),
            },
            _ => Err(None),
        }
    }

    /// Whether the data leaves a program no path.
    fn is_empty(&mut self, id: ProgramId) -> Result<bool, Located> {
        self.base.spend(1)?;
        deeper(|| match self.base.source.programs[id] {
            Program::Step(actions) => {
                let set = self.base.set(actions)?;
                Ok(self.base.sets.constant(set) == Some(false))
            }
            Program::Sequence(r, s) => match self.is_empty(r) {
                Ok(true) => Ok(true),
                first => self.is_empty(s).and_then(|second| if second { Ok(true) } else { first }),
            },
            Program::Choice(r, s) => Ok(self.is_empty(r)? && self.is_empty(s)?),
            Program::Plus(r) => self.is_empty(r),
            Program::Star(_) | Program::Test(_) => Ok(false),
        })
    }
}

/// A disjunction if `decisive` is true, and else a conjunction.
fn either(decisive: bool, a: Settled, b: Settled) -> Settled {
    match (a, b) {
        (Ok(value), _) | (_, Ok(value)) if value == decisive => Ok(value),
        (Ok(_), other) | (other, Ok(_)) => other,
        (Err(a), Err(b)) => Err(a.or(b)),
    }
}
