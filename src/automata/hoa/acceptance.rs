//! Acceptance conditions, as parity conditions and as disjunctions.

use rustc_hash::FxHashMap;

use super::HoaError;
use super::description::{Recurrence, Set};
use super::expression::{Boolean, BooleanId, Booleans, Grammar};
use super::tokens::{Token, Tokens};
use crate::id::IdVec;

/// The reader of what follows `Acceptance:`.
pub(super) struct Acceptance {
    /// The number of acceptance sets.
    sets: usize,
    pub condition: Booleans<Recurrence>,
}

impl Acceptance {
    pub fn read(tokens: &mut Tokens) -> Result<Self, HoaError> {
        let sets = tokens.number("the number of acceptance sets")?;
        let mut acceptance = Self { sets, condition: Booleans::default() };
        acceptance.expression(tokens)?;
        Ok(acceptance)
    }

    /// Reads marks such as `{0 2}`, if there are any. They are given in increasing order.
    pub fn marks(&self, tokens: &mut Tokens) -> Result<Vec<Set>, HoaError> {
        let mut marks = Vec::new();
        if tokens.eat("{") {
            while let Token::Number(_) = tokens.peek() {
                marks.push(tokens.index("set", "Acceptance:", self.sets)?);
            }
            tokens.expect("}")?;
        }
        marks.sort_unstable();
        Ok(marks)
    }
}

impl Grammar for Acceptance {
    type Atom = Recurrence;

    fn table(&mut self) -> &mut Booleans<Recurrence> {
        &mut self.condition
    }

    fn atom(
        &mut self,
        tokens: &mut Tokens,
        place: &mut usize,
    ) -> Result<Boolean<Recurrence>, HoaError> {
        let Token::Word(word @ ("Inf" | "Fin")) = tokens.peek() else {
            return Err(tokens.expected("`Inf`, `Fin`, `t`, `f` or `(`"));
        };
        tokens.advance();
        tokens.expect("(")?;
        *place = tokens.place();
        let complement = tokens.eat("!");
        let set = tokens.index("set", "Acceptance:", self.sets)?;
        tokens.expect(")")?;
        Ok(Boolean::Atom(Recurrence { infinitely: word == "Inf", set, complement }))
    }
}

impl Booleans<Recurrence> {
    /// The value of the condition, or the byte of the first part that has none.
    fn fold<V: Default>(
        &self,
        constant: impl Fn(bool) -> V,
        atom: impl Fn(Recurrence) -> Option<V>,
        mut join: impl FnMut(bool, [V; 2]) -> Option<V>,
    ) -> Result<V, usize> {
        let mut values: IdVec<BooleanId, V> = IdVec::default();
        for (id, &node) in self.nodes.iter() {
            let mut take = |operand| std::mem::take(&mut values[operand]);
            let value = match node {
                Boolean::Constant(value) => Some(constant(value)),
                Boolean::Atom(recurrence) => atom(recurrence),
                Boolean::And(a, b) => join(true, [take(a), take(b)]),
                Boolean::Or(a, b) => join(false, [take(a), take(b)]),
                Boolean::Shared(_) | Boolean::Not(_) => None,
            };
            values.push(value.ok_or(self.places[id])?);
        }
        Ok(values.ids().last().map(|root| std::mem::take(&mut values[root])).unwrap_or_default())
    }
}

/// A parity condition: a run accepts if the least priority that it meets infinitely often is even.
///
/// `Inf(a) | rest` accepts a run that meets `a` infinitely often, `Fin(a) & rest` rejects it, and
/// both leave other runs to `rest`. Conditions of that form are the parity conditions, whatever
/// the numbers of the sets and whatever `acc-name:` says. All four conventions, Büchi, co-Büchi,
/// `t` and `f` are among them.
pub(super) struct Parity {
    /// The priority of each set that the condition names.
    priorities: FxHashMap<Set, usize>,
    /// The priority of a transition that is in none of those.
    unmarked: usize,
}

impl Parity {
    /// The error is the byte at which the condition ceases to be a parity condition.
    pub fn of(condition: &Booleans<Recurrence>) -> Result<Self, usize> {
        let constant = |otherwise| Verdicts { sets: Vec::new(), otherwise };
        let atom = |Recurrence { infinitely, set, complement }| {
            (!complement)
                .then(|| Verdicts { sets: vec![(set, infinitely)], otherwise: !infinitely })
        };
        let Verdicts { sets, otherwise } = condition.fold(constant, atom, Verdicts::join)?;
        let priority = |rank: usize, accepts: bool| 2 * rank + usize::from(!accepts);
        let ranked = sets.iter().zip((0..sets.len()).rev());
        let priorities = ranked.map(|(&(set, accepts), rank)| (set, priority(rank, accepts)));
        Ok(Self { priorities: priorities.collect(), unmarked: priority(sets.len(), otherwise) })
    }

    pub fn priority(&self, marks: &[Set]) -> usize {
        let named = marks.iter().filter_map(|set| self.priorities.get(set));
        named.fold(self.unmarked, |least, &priority| least.min(priority))
    }
}

/// The last of `sets` that a run meets infinitely often decides whether it accepts.
#[derive(Default)]
struct Verdicts {
    sets: Vec<(Set, bool)>,
    otherwise: bool,
}

impl Verdicts {
    fn join(and: bool, mut operands: [Self; 2]) -> Option<Self> {
        // The shorter operand is looked at first, so that a long chain takes linear time.
        operands.sort_by_key(|operand| operand.sets.len());
        let [short, long] = operands;
        // Whether it is a conjunction of `Fin`s under `&`, or a disjunction of `Inf`s under `|`.
        let overrules = |operand: &Self| {
            operand.otherwise == and && operand.sets.iter().all(|&(_, accepts)| accepts != and)
        };
        let (first, mut rest) = match (short, long) {
            (short, _) if short.sets.is_empty() && short.otherwise != and => return Some(short),
            (short, long) if overrules(&short) => (short, long),
            (short, long) if overrules(&long) => (long, short),
            _ => return None,
        };
        rest.sets.extend(first.sets);
        Some(rest)
    }
}

/// The condition as a disjunction of conjunctions, unless distributing copies more than `most`
/// atoms. The error is the byte at which it would.
pub(super) fn disjuncts(
    condition: &Booleans<Recurrence>,
    mut most: usize,
) -> Result<Vec<Vec<Recurrence>>, usize> {
    let constant = |value| vec![Vec::new(); usize::from(value)];
    condition.fold(
        constant,
        |atom| Some(vec![vec![atom]]),
        |and, mut operands| {
            operands.sort_by_key(|operand| (operand.len(), operand.first().map(Vec::len)));
            let [short, mut long] = operands;
            match &short[..] {
                _ if !and => long.extend(short),
                [only] => {
                    most = most.checked_sub((1 + only.len()).saturating_mul(long.len()))?;
                    long.iter_mut().for_each(|other| other.extend(only));
                }
                _ => {
                    let pairs = short.iter().flat_map(|a| long.iter().map(move |b| (a, b)));
                    let joined = pairs.map(|(a, b)| {
                        most = most.checked_sub(1 + a.len() + b.len())?;
                        Some([&a[..], &b[..]].concat())
                    });
                    return joined.collect();
                }
            }
            Some(long)
        },
    )
}
