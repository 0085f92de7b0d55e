//! The value of a data expression, by the equations of the specification.

use super::cases::each_case;
use super::evaluator::{Bindings, Evaluator, Junction, with};
use super::stop::{Found, MOST_CALLS, Stop};
use super::values::{Content, Value, ValueId};
use crate::limits::deeper;
use crate::syntax::mcrl2::{DataId, Datum, Rule, Sort, SortId, SymbolId, VariableId};

impl Evaluator<'_> {
    pub fn value(&mut self, datum: DataId) -> Found<ValueId> {
        self.spend(1)?;
        deeper(|| match &self.data.nodes[datum] {
            &Datum::Bool(value) => self.add(Value::Bool(value)),
            &Datum::Number(number) => self.add(Value::Number(number)),
            &Datum::Variable(variable) => Ok(self.environment[variable]),
            Datum::Apply(function, arguments) => self.application(*function, arguments),
            Datum::List(elements) => self.all(elements).and_then(|all| self.add(Value::List(all))),
            Datum::Set(elements) => self.all(elements).and_then(|all| self.set(all)),
            &Datum::Comprehension(variable, condition) => self.comprehension(variable, condition),
            Datum::Quantified { universal, variables, body } => {
                let mut junction = Junction::new(!universal);
                each_case(self, variables, |own, _| Ok(junction.add(own.truth(*body))))?;
                self.add(Value::Bool(junction.value()?))
            }
            Datum::Where(body, assignments) => {
                let values = assignments.iter().map(|&(x, value)| Ok((x, self.value(value)?)));
                let values = values.collect::<Found<_>>()?;
                with(self, values, |own| own.value(*body))
            }
            Datum::Unsupported(what) => Err(Stop::Unsupported(what)),
        })
    }

    pub fn truth(&mut self, datum: DataId) -> Found<bool> {
        let value = self.value(datum)?;
        self.as_truth(value)
    }

    pub fn as_truth(&self, value: ValueId) -> Found<bool> {
        match self.values[value] {
            Value::Bool(value) => Ok(value),
            Value::Opaque(name, _) => Err(Stop::Opaque(name)),
            _ => Err(Stop::NotBoolean),
        }
    }

    fn all(&mut self, data: &[DataId]) -> Found<Vec<ValueId>> {
        data.iter().map(|&datum| self.value(datum)).collect()
    }

    pub fn set(&mut self, mut elements: Vec<ValueId>) -> Found<ValueId> {
        self.require_plain(&elements)?;
        elements.sort_unstable();
        elements.dedup();
        self.add(Value::Set(elements))
    }

    fn comprehension(&mut self, variable: VariableId, condition: DataId) -> Found<ValueId> {
        let mut elements = Vec::new();
        each_case(self, &[variable], |own, _| {
            elements.extend(own.truth(condition)?.then_some(own.environment[variable]));
            Ok(true)
        })?;
        self.set(elements)
    }

    /// The connectives and `if` evaluate only what they need.
    fn application(&mut self, function: SymbolId, arguments: &[DataId]) -> Found<ValueId> {
        match (self.data.symbols[function].as_str(), arguments) {
            (connective @ ("&&" | "||" | "=>"), &[a, b]) => {
                let mut junction = Junction::new(connective != "&&");
                if junction.add(self.truth(a).map(|a| a != (connective == "=>"))) {
                    junction.add(self.truth(b));
                }
                self.add(Value::Bool(junction.value()?))
            }
            ("if", &[condition, then, otherwise]) => {
                let condition = self.value(condition)?;
                if let Value::Bool(condition) = self.values[condition] {
                    return self.value(if condition { then } else { otherwise });
                }
                let arguments = vec![condition, self.value(then)?, self.value(otherwise)?];
                self.apply(function, arguments)
            }
            _ => self.all(arguments).and_then(|arguments| self.apply(function, arguments)),
        }
    }

    fn apply(&mut self, function: SymbolId, arguments: Vec<ValueId>) -> Found<ValueId> {
        let rewritten = self.rewrite(function, &arguments)?;
        let constructors: Vec<_> = self.signature.named(function, arguments.len()).collect();
        let mut fits = Junction::new(true);
        for (constructor, ..) in constructors {
            let fields = constructor.fields.iter().zip(&arguments);
            fits.add(Junction::of(false, fields.map(|(&(_, sort), &a)| self.inhabits(a, sort))));
        }
        let is_mapping = self.signature.results(function, arguments.len()).next().is_some();
        match (rewritten, fits.value()?) {
            (Some(_), true) if is_mapping => return Err(Stop::Ambiguous(function)),
            (Some(value), _) => return Ok(value),
            (None, true) => return self.add(Value::Built(function, arguments)),
            (None, false) => {}
        }
        if let Some(value) = self.selected(function, &arguments)? {
            return Ok(value);
        }
        let name = self.data.symbols[function].as_str();
        if let Some(value) = self.predefined(name, &arguments)? {
            return Ok(value);
        }
        // What is left is a value only if nothing could make it equal to another.
        let content = self.values.content(&arguments);
        let mut results = self.signature.results(function, arguments.len());
        let is_declared = self.data.functions.contains(&function);
        let is_name = name.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let is_free = match is_declared {
            true => is_mapping && results.all(|sort| self.signature.is_abstract(sort)),
            false => !self.data.is_complete && (is_name || (name == "-" && arguments.len() == 1)),
        };
        drop(results);
        match content {
            Content { unknown: Some(unknown), .. } if is_declared || self.is_predefined(name) => {
                Err(self.depends_on(unknown))
            }
            Content { unknown: None, .. } if is_free => {
                self.add(Value::Opaque(function, arguments))
            }
            _ if !is_declared && !self.is_predefined(name) => Err(Stop::Opaque(function)),
            Content { opaque: Some(name), .. } => Err(Stop::Opaque(name)),
            _ => Err(Stop::Undefined(function)),
        }
    }

    /// The value of a projection or a recogniser.
    fn selected(&mut self, function: SymbolId, arguments: &[ValueId]) -> Found<Option<ValueId>> {
        let &[argument] = arguments else { return Ok(None) };
        let Value::Built(name, fields) = &self.values[argument] else { return Ok(None) };
        let mut truth = None;
        for (own, sort, _) in self.signature.named(*name, fields.len()) {
            if let Some(at) = own.fields.iter().position(|field| field.0 == Some(function)) {
                return Ok(Some(fields[at]));
            }
            if self.signature.constructors(sort).iter().any(|c| c.recogniser == Some(function)) {
                truth = Some(own.recogniser == Some(function));
            }
        }
        truth.map(|truth| self.add(Value::Bool(truth))).transpose()
    }

    /// The value that the equations give, if one applies. Those of an overloaded name must agree.
    pub fn rewrite(&mut self, function: SymbolId, arguments: &[ValueId]) -> Found<Option<ValueId>> {
        let Some(rules) = self.data.rules.get(&function) else { return Ok(None) };
        if self.calls >= MOST_CALLS {
            return Err(Stop::TooDeep(function));
        }
        let is_overloaded = self.signature.results(function, arguments.len()).nth(1).is_some();
        let mut found = Ok(None);
        self.calls += 1;
        for rule in rules.iter().filter(|rule| rule.patterns.len() == arguments.len()) {
            found = match (found, self.by_rule(rule, arguments)) {
                (Ok(Some(a)), Ok(Some(b))) if a != b => Err(Stop::Ambiguous(function)),
                (_, Ok(Some(value))) => Ok(Some(value)),
                (Ok(None), Err(stop)) => Err(stop),
                (found, _) => found,
            };
            match found {
                Ok(Some(_)) if !is_overloaded => break,
                Err(Stop::Ambiguous(_) | Stop::TooDeep(_) | Stop::Exhausted) => break,
                _ => {}
            }
        }
        self.calls -= 1;
        found
    }

    fn by_rule(&mut self, rule: &Rule, arguments: &[ValueId]) -> Found<Option<ValueId>> {
        let mut bindings = Vec::new();
        if !self.match_all(&rule.patterns, arguments, &mut bindings)? {
            return Ok(None);
        }
        with(self, bindings, |own| {
            let applies = rule.condition.map_or(Ok(true), |condition| own.truth(condition))?;
            applies.then(|| own.value(rule.value)).transpose()
        })
    }

    fn match_all(
        &mut self,
        patterns: &[DataId],
        values: &[ValueId],
        bindings: &mut Bindings,
    ) -> Found<bool> {
        let each =
            patterns.iter().zip(values).map(|(&p, &v)| deeper(|| self.matches(p, v, bindings)));
        Ok(patterns.len() == values.len() && Junction::of(false, each)?)
    }

    fn matches(&mut self, pattern: DataId, value: ValueId, bindings: &mut Bindings) -> Found<bool> {
        let data = self.data;
        if let Datum::Variable(variable) = data.nodes[pattern] {
            self.spend(1 + bindings.len())?;
            if let Some(&(_, earlier)) = bindings.iter().find(|&&(x, _)| x == variable) {
                return self.alike(earlier, value);
            }
            bindings.push((variable, value));
            return data.variables[variable].sort.map_or(Ok(true), |s| self.inhabits(value, s));
        }
        self.spend(1 + self.values[value].parts().len())?;
        match (&data.nodes[pattern], self.values[value].clone()) {
            (Datum::Bool(_) | Datum::Number(_), _) => {
                self.value(pattern).and_then(|literal| self.alike(literal, value))
            }
            (Datum::Apply(name, parts), Value::Built(own, values) | Value::Opaque(own, values))
                if *name == own =>
            {
                self.match_all(parts, &values, bindings)
            }
            (_, Value::Opaque(name, _)) => Err(Stop::Opaque(name)),
            (_, Value::Unknown(unknown)) => Err(self.depends_on(unknown)),
            (Datum::List(parts), Value::List(values)) => self.match_all(parts, &values, bindings),
            (Datum::Set(parts), Value::Set(values)) => Ok(parts.is_empty() && values.is_empty()),
            (Datum::Apply(operator, parts), Value::List(values))
                if data.symbols[*operator] == "|>" && !values.is_empty() =>
            {
                let tail = self.add(Value::List(values[1..].to_vec()))?;
                self.match_all(parts, &[values[0], tail], bindings)
            }
            _ => Ok(false),
        }
    }

    /// Whether a value is of a sort, as far as its top tells.
    pub fn inhabits(&mut self, value: ValueId, sort: SortId) -> Found<bool> {
        let sort = self.signature.meaning(sort);
        let least = match (&self.values[value], &self.data.sorts[sort]) {
            (Value::Opaque(..), _) | (Value::Bool(_), Sort::Bool) => return Ok(true),
            (_, Sort::Named(name)) if !self.data.definitions.contains_key(name) => return Ok(true),
            (number, Sort::Int | Sort::Real) => return Ok(number.is_number()),
            (number, Sort::Pos) if number.is_number() => 1,
            (number, Sort::Nat) if number.is_number() => 0,
            (Value::List(all), &Sort::List(element)) | (Value::Set(all), &Sort::Set(element)) => {
                let Some(&first) = all.first() else { return Ok(true) };
                return deeper(|| self.inhabits(first, element));
            }
            (Value::Built(name, fields), _) => {
                return Ok(self
                    .signature
                    .named(*name, fields.len())
                    .any(|(_, own, _)| own == sort));
            }
            (&Value::Unknown(unknown), _) => {
                let own = self.values.unknowns[unknown].sort.map(|own| self.signature.name(own));
                let is_list = matches!(self.data.sorts[sort], Sort::List(_));
                let same =
                    self.values.unknowns[unknown].sort.map(|own| self.signature.meaning(own));
                return Ok(same == Some(sort) || (is_list && own == Some("List")));
            }
            _ => return Ok(false),
        };
        let least = self.add(Value::Number(least))?;
        Ok(self.order(value, least)?.is_ge())
    }
}
