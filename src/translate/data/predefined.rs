//! mCRL2's predefined functions on Booleans, whole numbers, lists and finite sets.

use std::cmp::Ordering;

use super::evaluator::{Evaluator, Junction};
use super::stop::{Found, Stop};
use super::values::{UnknownId, Value, ValueId};
use crate::limits::deeper;

const NAMES: [&str; 18] = [
    "if", "in", "div", "mod", "min", "max", "succ", "pred", "abs", "exp", "sqrt", "floor", "ceil",
    "round", "head", "tail", "rhead", "rtail",
];

/// `scale * unknown + offset`, or a number, whose scale is 0.
#[derive(Clone, Copy)]
struct Line {
    unknown: Option<UnknownId>,
    scale: i128,
    offset: i128,
}

/// The least value of the sort that a cast such as `Int2Nat` leads to.
fn cast(name: &str) -> Option<i128> {
    let least = |sort| match sort {
        "Pos" => Some(1),
        "Nat" => Some(0),
        "Int" | "Real" => Some(i128::MIN),
        _ => None,
    };
    let (from, to) = name.split_once('2')?;
    least(from).and(least(to))
}

fn checked<T>(result: Option<T>) -> Found<T> {
    result.ok_or(Stop::Overflow)
}

impl Evaluator<'_> {
    pub(super) fn is_predefined(&self, name: &str) -> bool {
        let is_operator = name.starts_with(|c: char| c.is_ascii_punctuation() && c != '_');
        is_operator || NAMES.contains(&name) || cast(name).is_some()
    }

    /// The value, if a predefined function has this name and a value for these arguments.
    pub(super) fn predefined(
        &mut self,
        name: &str,
        arguments: &[ValueId],
    ) -> Found<Option<ValueId>> {
        if !self.is_predefined(name) {
            return Ok(None);
        }
        let truth = match (name, arguments) {
            ("==", &[a, b]) => self.equal(a, b)?,
            ("!=", &[a, b]) => !self.equal(a, b)?,
            ("<", &[a, b]) | (">", &[b, a]) => self.less(a, b)?,
            ("<=", &[a, b]) | (">=", &[b, a]) => self.at_most(a, b)?,
            ("!", &[a]) if matches!(self.values[a], Value::Set(_)) => {
                return Err(Stop::Unsupported("complements of sets"));
            }
            ("!", &[a]) => !self.as_truth(a)?,
            ("in", &[a, b]) => match self.values[b].clone() {
                Value::List(all) | Value::Set(all) => {
                    Junction::of(true, all.into_iter().map(|element| self.equal(a, element)))?
                }
                _ => return Ok(None),
            },
            _ => match arguments.iter().map(|&a| self.line(a)).collect::<Option<Vec<_>>>() {
                Some(lines) => return self.arithmetic(name, arguments, &lines),
                None => return self.collection(name, arguments),
            },
        };
        self.add(Value::Bool(truth)).map(Some)
    }

    fn line(&self, value: ValueId) -> Option<Line> {
        match self.values[value] {
            Value::Number(offset) => Some(Line { unknown: None, scale: 0, offset }),
            Value::Linear { unknown, scale, offset } => {
                Some(Line { unknown: Some(unknown), scale, offset })
            }
            _ => None,
        }
    }

    /// `a + factor * b`
    fn sum(&self, a: Line, factor: i128, b: Line) -> Found<Line> {
        if let Some((unknown, _)) = a.unknown.zip(b.unknown).filter(|(a, b)| a != b) {
            return Err(self.depends_on(unknown));
        }
        let sum = |a: i128, b: i128| checked(factor.checked_mul(b).and_then(|b| a.checked_add(b)));
        let (scale, offset) = (sum(a.scale, b.scale)?, sum(a.offset, b.offset)?);
        Ok(Line { unknown: a.unknown.or(b.unknown).filter(|_| scale != 0), scale, offset })
    }

    fn arithmetic(
        &mut self,
        name: &str,
        ids: &[ValueId],
        lines: &[Line],
    ) -> Found<Option<ValueId>> {
        let number = |offset| Line { unknown: None, scale: 0, offset };
        let is_known = lines.iter().all(|line| line.unknown.is_none());
        let line =
            match (name, lines) {
                ("+", &[a, b]) => self.sum(a, 1, b)?,
                ("-", &[a, b]) => self.sum(a, -1, b)?,
                ("-", &[a]) => self.sum(number(0), -1, a)?,
                ("succ", &[a]) => self.sum(a, 1, number(1))?,
                ("pred", &[a]) => self.sum(a, -1, number(1))?,
                ("*", &[a, b] | &[b, a]) if a.unknown.is_none() => {
                    self.sum(number(0), a.offset, b)?
                }
                ("floor" | "ceil" | "round", &[a]) => a,
                ("min" | "max", &[a, b]) => {
                    if self.order(ids[0], ids[1])?.is_le() == (name == "min") { a } else { b }
                }
                ("abs", &[a]) => {
                    let sign = if self.sign(a)?.is_lt() { -1 } else { 1 };
                    self.sum(number(0), sign, a)?
                }
                (_, &[a]) if cast(name).is_some() => match cast(name) {
                    Some(least @ 0..) if self.sign(self.sum(a, -1, number(least))?)?.is_lt() => {
                        return Ok(None);
                    }
                    _ => a,
                },
                ("sqrt", &[a]) if is_known && a.offset >= 0 => number(a.offset.isqrt()),
                (_, &[Line { offset: a, .. }, Line { offset: b, .. }]) if is_known => match name {
                    "div" if b > 0 => number(a.div_euclid(b)),
                    "mod" if b > 0 => number(a.rem_euclid(b)),
                    "/" if a.checked_rem(b) == Some(0) => number(a / b),
                    "/" if b != 0 => return Err(Stop::Unsupported("fractions")),
                    "exp" if b >= 0 => {
                        number(checked(u32::try_from(b).ok().and_then(|b| a.checked_pow(b)))?)
                    }
                    _ => return Ok(None),
                },
                _ => return Ok(None),
            };
        let Line { unknown, scale, offset } = line;
        let linear = |unknown| Value::Linear { unknown, scale, offset };
        self.add(unknown.map_or(Value::Number(offset), linear)).map(Some)
    }

    fn collection(&mut self, name: &str, arguments: &[ValueId]) -> Found<Option<ValueId>> {
        use Value::{List, Number, Set};
        self.spend(arguments.iter().map(|&a| self.values[a].parts().len()).sum())?;
        let values: Vec<_> = arguments.iter().map(|&a| &self.values[a]).collect();
        let value = match (name, &values[..]) {
            ("#", [List(all) | Set(all)]) => Number(all.len() as i128),
            ("head", [List(all)]) => return Ok(all.first().copied()),
            ("rhead", [List(all)]) => return Ok(all.last().copied()),
            (".", &[List(all), &Number(at)]) => {
                return Ok(usize::try_from(at).ok().and_then(|at| all.get(at).copied()));
            }
            ("tail", [List(all)]) if !all.is_empty() => List(all[1..].to_vec()),
            ("rtail", [List(all)]) if !all.is_empty() => List(all[..all.len() - 1].to_vec()),
            ("|>", [_, List(all)]) => List([&arguments[..1], all].concat()),
            ("<|", [List(all), _]) => List([all, &arguments[1..]].concat()),
            ("++", [List(a), List(b)]) => List([&a[..], b].concat()),
            ("+", [Set(a), Set(b)]) => return self.set([&a[..], b].concat()).map(Some),
            ("-" | "*", [Set(a), Set(b)]) => {
                let keeps = |element: &ValueId| b.binary_search(element).is_ok() == (name == "*");
                Set(a.iter().copied().filter(keeps).collect())
            }
            _ => return Ok(None),
        };
        self.add(value).map(Some)
    }

    /// The sign for almost all values of the unknown. The others become exceptions.
    fn sign(&mut self, line: Line) -> Found<Ordering> {
        let Some(unknown) = line.unknown else { return Ok(line.offset.cmp(&0)) };
        let root = checked(line.offset.checked_div(line.scale).and_then(i128::checked_neg))?;
        let bound = &mut self.values.unknowns[unknown].bound;
        *bound = root.max(*bound);
        Ok(line.scale.cmp(&0))
    }

    /// What the specification's own equations say of a comparison.
    fn declared(&mut self, operator: &str, a: ValueId, b: ValueId) -> Found<Option<bool>> {
        let Some(operator) = self.data.symbols.find(operator) else { return Ok(None) };
        self.rewrite(operator, &[a, b])?.map(|truth| self.as_truth(truth)).transpose()
    }

    fn equal(&mut self, a: ValueId, b: ValueId) -> Found<bool> {
        use Value::{Opaque, Unknown};
        if a == b {
            return Ok(true);
        }
        match (&self.values[a], &self.values[b]) {
            (Opaque(..) | Unknown(_), _) | (_, Opaque(..) | Unknown(_)) => {}
            (x, y) if x.is_number() && y.is_number() => {}
            (x, y) if std::mem::discriminant(x) == std::mem::discriminant(y) => {}
            _ => return Err(Stop::Incomparable),
        }
        self.declared("==", a, b)?.map_or_else(|| self.same(a, b, Self::equal), Ok)
    }

    /// Whether they are the same term. They may be of different sorts.
    pub(super) fn alike(&mut self, a: ValueId, b: ValueId) -> Found<bool> {
        Ok(a == b || self.same(a, b, Self::alike)?)
    }

    /// Of two different terms, whose parts are compared by `parts`.
    fn same(
        &mut self,
        a: ValueId,
        b: ValueId,
        parts: fn(&mut Self, ValueId, ValueId) -> Found<bool>,
    ) -> Found<bool> {
        self.spend(1 + self.values[a].parts().len() + self.values[b].parts().len())?;
        if let Some((a, b)) = self.line(a).zip(self.line(b)) {
            let Line { unknown, scale, offset } = self.sum(a, -1, b)?;
            let Some(unknown) = unknown else { return Ok(offset == 0) };
            let root = checked(offset.checked_div(scale).and_then(i128::checked_neg))?;
            if root > 0 && offset % scale == 0 {
                let root = self.add(Value::Number(root))?;
                self.values.unknowns[unknown].exceptions.push(root);
            }
            return Ok(false);
        }
        let (these, those) = match (self.values[a].clone(), self.values[b].clone()) {
            (Value::Opaque(name, _), _) | (_, Value::Opaque(name, _)) => {
                return Err(Stop::Opaque(name));
            }
            (Value::Unknown(unknown), _) => return self.except(unknown, b),
            (_, Value::Unknown(unknown)) => return self.except(unknown, a),
            (Value::Built(f, these), Value::Built(g, those)) if f == g => (these, those),
            (Value::List(these), Value::List(those)) => (these, those),
            _ => return Ok(false),
        };
        let pairs = these.iter().zip(&those).map(|(&a, &b)| deeper(|| parts(self, a, b)));
        Ok(these.len() == those.len() && Junction::of(false, pairs)?)
    }

    /// An unknown differs from a plain value, which so becomes an exception.
    fn except(&mut self, unknown: UnknownId, value: ValueId) -> Found<bool> {
        self.require_plain(&[value])?;
        // With an equality of the specification's own, other terms may be equal to it too.
        if self.data.symbols.find("==").is_some_and(|equal| self.data.rules.contains_key(&equal)) {
            return Err(self.depends_on(unknown));
        }
        let sort = self.values.unknowns[unknown].sort;
        if sort.map_or(Ok(false), |sort| self.inhabits(value, sort))? {
            self.values.unknowns[unknown].exceptions.push(value);
        }
        Ok(false)
    }

    fn less(&mut self, a: ValueId, b: ValueId) -> Found<bool> {
        if let (Value::Set(these), Value::Set(those)) = (&self.values[a], &self.values[b]) {
            let is_subset = these.iter().all(|element| those.binary_search(element).is_ok());
            return self.spend(these.len()).map(|()| is_subset && a != b);
        }
        self.declared("<", a, b)?.map_or_else(|| Ok(self.order(a, b)?.is_lt()), Ok)
    }

    fn at_most(&mut self, a: ValueId, b: ValueId) -> Found<bool> {
        let mut either = Junction::new(true);
        if either.add(self.equal(a, b)) {
            either.add(self.less(a, b));
        }
        self.declared("<=", a, b)?.map_or_else(|| either.value(), Ok)
    }

    /// Lists are ordered as in a dictionary, and so are the values of a `struct`.
    pub(super) fn order(&mut self, a: ValueId, b: ValueId) -> Found<Ordering> {
        if let Some((a, b)) = self.line(a).zip(self.line(b)) {
            return self.sign(self.sum(a, -1, b)?);
        }
        self.spend(1 + self.values[a].parts().len() + self.values[b].parts().len())?;
        let (these, those) = match (self.values[a].clone(), self.values[b].clone()) {
            _ if a == b => return Ok(Ordering::Equal),
            (Value::Bool(a), Value::Bool(b)) => return Ok(a.cmp(&b)),
            (Value::List(these), Value::List(those)) => (these, those),
            (Value::Built(f, these), Value::Built(g, those)) => {
                let mut orders = self.signature.named(f, these.len()).flat_map(|(_, sort, i)| {
                    let others = self.signature.named(g, those.len());
                    others.filter(move |other| other.1 == sort).map(move |(.., j)| i.cmp(&j))
                });
                let order = orders.next().ok_or(Stop::Incomparable)?;
                match (order, orders.all(|other| other == order)) {
                    (_, false) => return Err(Stop::Ambiguous(f)),
                    (Ordering::Equal, _) => {}
                    _ => return Ok(order),
                }
                drop(orders);
                (these, those)
            }
            (Value::Set(_), Value::Set(_)) => return Err(Stop::Unsupported("orders on sets")),
            _ => return self.require_plain(&[a, b]).and(Err(Stop::Incomparable)),
        };
        for (&a, &b) in these.iter().zip(&those) {
            match deeper(|| self.order(a, b))? {
                Ordering::Equal => {}
                order => return Ok(order),
            }
        }
        Ok(these.len().cmp(&those.len()))
    }
}
