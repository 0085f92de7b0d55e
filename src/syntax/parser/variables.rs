//! Variables with finitely many values. Each value is a proposition, such as `door = ajar`, and a
//! comparison abbreviates the cases in which it is true.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::declared::Value;
use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, brief, quote};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::span::Span;
use crate::syntax::tree::{Connective, Declaration, Expr, ExprId, NameId};

/// The most values that a variable may have.
const MAX_VALUES: usize = 1024;
const SHAPES: &str = "a variable is declared as `var door: {shut, ajar};` or `var level: 0..4;`";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::Unequal => self,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
        }
    }

    fn orders(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

/// A side of a comparison. A symbol may be the name of a variable.
#[derive(Clone, Copy)]
struct Side<'a> {
    value: Value<'a>,
    span: Span,
}

#[derive(Clone, Copy)]
struct Comparison<'a>(Side<'a>, Relation, Side<'a>);

impl<'a> Parser<'a> {
    pub(super) fn at_declaration(&self) -> bool {
        self.word() == "var"
            && self.logic.is_temporal()
            && self.peek().kind == Kind::Word
            && matches!(self.after(self.long_name(self.peek())).kind, Kind::Colon | Kind::Comma)
    }

    /// `var x, y: values;`
    #[inline(never)]
    pub(super) fn declaration(&mut self) -> Parsed<()> {
        self.advance();
        let mut names = Vec::new();
        while names.is_empty() || self.eat(Kind::Comma) {
            if self.token.kind != Kind::Word || self.word().starts_with(char::is_numeric) {
                return Err(self.expected("the name of a variable", SHAPES));
            }
            self.token = self.long_name(self.token);
            names.push(self.new_name("a variable")?.span);
        }
        if !self.eat(Kind::Colon) {
            return Err(self.expected("`:`", SHAPES));
        }
        let values = self.values()?;
        if !self.eat(Kind::Semicolon) {
            return Err(self.expected("the `;` that ends a declaration", SHAPES));
        }
        names.into_iter().try_for_each(|name| self.declare(name, &values))
    }

    fn values(&mut self) -> Parsed<Vec<Value<'a>>> {
        let start = self.token.span;
        let mut values = Vec::new();
        if self.eat_word("{") {
            while values.is_empty() || self.eat(Kind::Comma) {
                values.push(self.value()?);
            }
            if !self.eat_word("}") {
                return Err(self.expected("`,` or `}`", SHAPES));
            }
        } else if let Value::Number(low) = self.value()?
            && self.eat_dots()
            && let Value::Number(high) = self.value()?
        {
            values.extend((low..=high).take(MAX_VALUES + 1).map(Value::Number));
        }
        values.sort_unstable();
        values.dedup();
        let span = start.to(self.previous.span);
        match values.len() {
            0 => Err(Fault::new(span, "this is no set of values", SHAPES)),
            1..=MAX_VALUES => Ok(values),
            _ => {
                let message = format!("a variable may have at most {MAX_VALUES} values");
                Err(Fault::new(span, message, "keep only the values that the formula tells apart"))
            }
        }
    }

    fn value(&mut self) -> Parsed<Value<'a>> {
        let side = self.side(self.token).ok_or_else(|| self.expected("a value", SHAPES))?;
        self.resume_at(side.span.end());
        Ok(side.value)
    }

    fn declare(&mut self, span: Span, values: &[Value<'a>]) -> Parsed<()> {
        let name = span.of(self.text);
        if self.variables.contains_key(name) || self.scope.meaning(name).is_some() {
            let message = format!("{} is declared twice, or after its use", quote(name));
            return Err(Fault::new(span, message, "declare each variable once, before all else"));
        }
        self.spend(values.len(), span)?;
        let atoms = values.iter().map(|value| self.tree.atoms.intern(format!("{name} = {value}")));
        let atoms: Vec<_> = atoms.collect();
        self.variables.insert(name, values.iter().copied().zip(atoms.iter().copied()).collect());
        self.tree.declarations.push(Declaration { name: name.to_owned(), values: atoms });
        Ok(())
    }

    /// A comparison, if one with a declared variable starts here.
    #[inline(never)]
    pub(super) fn comparison(&mut self) -> Parsed<Option<ExprId>> {
        let is_variable = |side: Side| self.domain(side).is_some();
        let Some(Comparison(left, relation, right)) = self.comparison_at(self.token) else {
            return match self.side(self.token).filter(|&side| is_variable(side)) {
                Some(side)
                    if !self.is_applied(self.token) || self.peek().kind == Kind::OpenAngle =>
                {
                    let message =
                        format!("the variable {} is no formula", quote(side.span.of(self.text)));
                    Err(Fault::new(side.span, message, "compare it with a value or a variable"))
                }
                _ => Ok(None),
            };
        };
        let is_value = matches!(left.value, Value::Number(_)) || self.has_value(right, left.value);
        let comparison = match is_variable(left) {
            true => Comparison(left, relation, right),
            false if is_variable(right) && is_value => Comparison(right, relation.mirrored(), left),
            false => return Ok(None),
        };
        self.resume_at(right.span.end());
        let span = left.span.to(right.span);
        self.check(comparison, span)?;
        let meaning = self.cases(comparison, span.emptied())?;
        Ok(Some(self.tree.push(Expr::Abbreviation { meaning, operand: None }, span)))
    }

    fn comparison_at(&self, first: Token) -> Option<Comparison<'a>> {
        let left = self.side(first)?;
        let sign = self.token_at(left.span.end());
        let with_equals = self.text[sign.span.end()..].starts_with('=');
        let relation = match (sign.kind, sign.span.of(self.text), with_equals) {
            (Kind::Equals, ..) => Relation::Equal,
            (Kind::Not, _, true) | (_, "≠", false) => Relation::Unequal,
            (Kind::OpenAngle, _, false) => Relation::Less,
            (Kind::OpenAngle, _, true) | (_, "≤", false) => Relation::AtMost,
            (Kind::CloseAngle, _, false) => Relation::Greater,
            (Kind::CloseAngle, _, true) | (_, "≥", false) => Relation::AtLeast,
            _ => return None,
        };
        let right = self.side(self.token_at(sign.span.end() + usize::from(with_equals)))?;
        Some(Comparison(left, relation, right))
    }

    fn side(&self, first: Token) -> Option<Side<'a>> {
        let word =
            if first.kind == Kind::Minus { self.after(first) } else { self.long_name(first) };
        let (text, span) = (word.span.of(self.text), first.span.to(word.span));
        let value = match (first.kind, text.parse::<i64>()) {
            (Kind::Minus, Ok(number)) => Value::Number(-number),
            (Kind::Word, Ok(number)) => Value::Number(number),
            (Kind::Word, _) => Value::Symbol(text),
            _ => return None,
        };
        Some(Side { value, span })
    }

    fn domain(&self, side: Side<'a>) -> Option<&[(Value<'a>, NameId)]> {
        let Value::Symbol(name) = side.value else { return None };
        self.variables.get(name).map(Vec::as_slice)
    }

    fn has_value(&self, variable: Side<'a>, value: Value<'a>) -> bool {
        let domain = self.domain(variable).unwrap_or_default();
        domain.binary_search_by_key(&value, |&(own, _)| own).is_ok()
    }

    /// The first side is a variable.
    fn check(
        &mut self,
        Comparison(variable, relation, other): Comparison<'a>,
        span: Span,
    ) -> Parsed<()> {
        let [name, operand] = [variable, other].map(|side| quote(side.span.of(self.text)));
        let is_numeric = |side: Side<'a>| {
            let greatest =
                self.domain(side).and_then(<[_]>::last).map_or(side.value, |last| last.0);
            matches!(greatest, Value::Number(_))
        };
        let (is_value, is_variable) =
            (self.has_value(variable, other.value), self.domain(other).is_some());
        let numbers = is_numeric(variable) && is_numeric(other);
        let values = || {
            let values = self
                .domain(variable)
                .unwrap_or_default()
                .iter()
                .map(|(value, _)| value.to_string());
            format!("its values are {}", brief(&values.collect::<Vec<_>>().join(", ")))
        };
        if is_value && is_variable {
            let message = format!("{operand} is both a variable and a value of {name}");
            return Err(Fault::new(other.span, message, "rename one of them"));
        }
        if !(is_value || is_variable || numbers && relation.orders()) {
            let fault =
                Fault::new(other.span, format!("{operand} is not a value of {name}"), values());
            if !numbers {
                return Err(fault);
            }
            self.warn(fault);
        }
        if relation.orders() && !numbers {
            return Err(Fault::new(span, "only numbers have an order", "compare with `=` or `!=`"));
        }
        Ok(())
    }

    /// The disjunction over the values of the first side, which is a variable.
    fn cases(
        &mut self,
        Comparison(variable, relation, other): Comparison<'a>,
        span: Span,
    ) -> Parsed {
        if relation == Relation::Unequal {
            let equal = self.cases(Comparison(variable, Relation::Equal, other), span)?;
            return Ok(self.tree.push(Expr::Not(equal), span));
        }
        let mut own = self.domain(variable).unwrap_or_default().to_vec();
        let before = self.tree.exprs.len();
        let mut all = None;
        if let Some(mut others) = self.domain(other).map(<[_]>::to_vec) {
            // In this order, each value is related to all that the one before it is, and to more.
            if matches!(relation, Relation::Less | Relation::AtMost) {
                own.reverse();
                others.reverse();
            }
            let (mut others, mut related) = (others.into_iter().peekable(), None);
            for (value, atom) in own {
                if relation == Relation::Equal {
                    while others.next_if(|other| other.0 < value).is_some() {}
                    related = None;
                }
                while let Some((_, atom)) =
                    others.next_if(|other| relation.holds(value.cmp(&other.0)))
                {
                    let case = self.tree.push(Expr::Atom(atom), span);
                    related = Some(self.or(related, case, span));
                }
                if let Some(related) = related {
                    let case = self.tree.push(Expr::Atom(atom), span);
                    let both =
                        self.tree.push(Expr::Connective(Connective::And, case, related), span);
                    all = Some(self.or(all, both, span));
                }
            }
        } else {
            for (_, atom) in own.into_iter().filter(|own| relation.holds(own.0.cmp(&other.value))) {
                let case = self.tree.push(Expr::Atom(atom), span);
                all = Some(self.or(all, case, span));
            }
        }
        self.spend((self.tree.exprs.len() - before) / 2, span)?;
        Ok(all.unwrap_or_else(|| self.tree.push(Expr::Constant(false), span)))
    }

    fn or(&mut self, left: Option<ExprId>, right: ExprId, span: Span) -> ExprId {
        left.map_or(right, |left| {
            self.tree.push(Expr::Connective(Connective::Or, left, right), span)
        })
    }

    /// A declaration that has the values with which the text compares a name.
    #[cold]
    pub(super) fn likely_declaration(&self, name: &str) -> Option<String> {
        let (mut values, mut seen, mut token) = (Vec::new(), FxHashSet::default(), self.first);
        while token.kind != Kind::End {
            let value = match self.comparison_at(token) {
                Some(Comparison(left, _, right)) if left.value == Value::Symbol(name) => {
                    Some(right.value)
                }
                Some(Comparison(left, _, right)) if right.value == Value::Symbol(name) => {
                    Some(left.value)
                }
                _ => None,
            };
            values.extend(value.filter(|&value| seen.insert(value)));
            token = self.after(self.long_name(token));
        }
        let values = match (values.iter().min()?, values.iter().max()?) {
            (&Value::Number(low), &Value::Number(high)) => {
                format!("{}..{}", low.min(0), high.saturating_add(1))
            }
            (first, last) if first == last => format!("{{{first}, other}}"),
            _ => format!(
                "{{{}}}",
                values.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")
            ),
        };
        Some(format!("var {name}: {values};"))
    }
}
