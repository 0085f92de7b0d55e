//! The state of the evaluation of data: values, variables and the steps that are left.

use rustc_hash::FxHashSet;

use super::signature::Signature;
use super::stop::{Found, Stop};
use super::values::{Content, UnknownId, Value, ValueId, Values};
use crate::id::IdVec;
use crate::syntax::mcrl2::{Data, VariableId};

pub(super) struct Evaluator<'a> {
    pub data: &'a Data,
    pub signature: Signature<'a>,
    pub values: Values,
    /// The value of each variable that is in scope.
    pub environment: IdVec<VariableId, ValueId>,
    steps_left: usize,
    /// How deeply equations are being applied.
    pub calls: usize,
    /// The values that quantifiers and parameters have had, and how many each.
    seen: FxHashSet<(VariableId, ValueId)>,
    pub counts: IdVec<VariableId, usize>,
}

impl AsMut<Self> for Evaluator<'_> {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

/// A disjunction, or else a conjunction, of values that may be missing.
pub(super) struct Junction {
    decisive: bool,
    value: Found<bool>,
}

impl Junction {
    /// `decisive` is the value of one operand that is that of the whole.
    pub fn new(decisive: bool) -> Self {
        Self { decisive, value: Ok(!decisive) }
    }

    /// Says whether later operands still matter.
    pub fn add(&mut self, operand: Found<bool>) -> bool {
        let is_decided = matches!(operand, Ok(value) if value == self.decisive);
        if is_decided || (self.value.is_ok() && operand.is_err()) {
            self.value = operand;
        }
        !is_decided
    }

    pub fn value(self) -> Found<bool> {
        self.value
    }

    pub fn of(decisive: bool, operands: impl IntoIterator<Item = Found<bool>>) -> Found<bool> {
        let mut junction = Self::new(decisive);
        operands.into_iter().all(|operand| junction.add(operand));
        junction.value
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(data: &'a Data, steps: usize) -> Self {
        let mut values = Values::default();
        let unset = values.add(Value::Bool(false));
        Self {
            data,
            signature: Signature::of(data),
            values,
            environment: IdVec::filled(data.variables.len(), unset),
            steps_left: steps,
            calls: 0,
            seen: FxHashSet::default(),
            counts: IdVec::filled(data.variables.len(), 0),
        }
    }

    /// Once this has failed, it always does.
    pub fn spend(&mut self, steps: usize) -> Found<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        if self.steps_left > 0 { Ok(()) } else { Err(Stop::Exhausted) }
    }

    /// Keeps count of the values of a variable, to say which is to blame at the limit.
    pub fn note(&mut self, variable: VariableId, value: ValueId) {
        let is_new = self.seen.insert((variable, value));
        self.counts[variable] = self.counts[variable].saturating_add(usize::from(is_new));
    }

    pub fn add(&mut self, value: Value) -> Found<ValueId> {
        self.spend(1 + value.parts().len())?;
        Ok(self.values.add(value))
    }

    pub fn depends_on(&self, unknown: UnknownId) -> Stop {
        Stop::Infinite(self.values.unknowns[unknown].variable)
    }

    /// Stops unless the values have neither unknowns nor opaque names.
    pub fn require_plain(&self, values: &[ValueId]) -> Found<()> {
        match self.values.content(values) {
            Content { opaque: Some(name), .. } => Err(Stop::Opaque(name)),
            Content { unknown: Some(unknown), .. } => Err(self.depends_on(unknown)),
            _ => Ok(()),
        }
    }
}

pub(super) type Bindings = Vec<(VariableId, ValueId)>;

/// Runs `inner` while some variables have other values.
pub(super) fn with<'a, S: AsMut<Evaluator<'a>>, T>(
    owner: &mut S,
    mut bindings: Bindings,
    inner: impl FnOnce(&mut S) -> T,
) -> T {
    let swap = |owner: &mut S, (variable, value): &mut (VariableId, ValueId)| {
        std::mem::swap(&mut owner.as_mut().environment[*variable], value);
    };
    bindings.iter_mut().for_each(|binding| swap(owner, binding));
    let result = inner(owner);
    bindings.iter_mut().rev().for_each(|binding| swap(owner, binding));
    result
}
