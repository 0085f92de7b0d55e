//! Data expressions, with the priorities of mCRL2's grammar.

use super::data::{DataId, Datum, Expression, Variable};
use super::reader::{Read, Reader};
use crate::id::Id;
use crate::syntax::diagnostic::Fault;
use crate::syntax::lexer::Kind;
use crate::syntax::span::Span;

/// How tightly an operator binds.
type Level = u8;

const LOOSEST: Level = 0;
const PREFIX: Level = 13;

/// How many nodes may be searched for the variables of `whr`s, which come after their uses.
const MOST_SEARCHED: usize = 100_000_000;

/// The level of a binary operator, and that of its right operand.
fn levels(operator: &str) -> Option<(Level, Level)> {
    let (level, groups_right) = match operator {
        "=>" => (2, true),
        "||" => (3, true),
        "&&" => (4, true),
        "==" | "!=" => (5, false),
        "<" | "<=" | ">=" | ">" | "in" => (6, false),
        "|>" => (7, true),
        "<|" => (8, false),
        "++" => (9, false),
        "+" | "-" => (10, false),
        "/" | "div" | "mod" => (11, false),
        "*" => (12, false),
        // In mCRL2 it is level with `*` and the prefixes, but none of them gives a list.
        "." => (PREFIX, false),
        _ => return None,
    };
    Some((level, level + Level::from(!groups_right)))
}

impl Reader<'_> {
    pub fn expression(&mut self) -> Read<Expression> {
        let (first, outer) = (self.data.nodes.len(), self.data.variables.len());
        let start =
            if self.text[self.end..].starts_with('#') { self.end } else { self.token.start() };
        let root = self.datum()?;
        let free = self.data.nodes.values().skip(first).filter_map(|node| match *node {
            Datum::Variable(variable) if variable.index() < outer => Some(variable),
            _ => None,
        });
        Ok(Expression {
            root,
            span: Span::new(start.min(self.end), self.end),
            free: free.collect(),
        })
    }

    pub(super) fn datum(&mut self) -> Read<DataId> {
        let (first, outer) = (self.data.nodes.len(), self.data.variables.len());
        let mut body = self.chain(LOOSEST)?;
        while self.eat("whr") {
            let assignments = self.separated(",", |reader| {
                let (name, span) = reader.name("the name of a variable")?;
                reader.expect("=", "a where clause is written `… whr x = value end`")?;
                let value = reader.nested(Self::datum)?;
                Ok((reader.data.variables.push(Variable { name, sort: None, span }), value))
            })?;
            self.expect("end", "a where clause is written `… whr x = value end`")?;
            self.searched += (body.index() + 1 - first) * assignments.len();
            if self.searched > MOST_SEARCHED {
                let message = "these where clauses are too long to read";
                return Err(Fault::new(self.token, message, "declare a function with `map`"));
            }
            for node in (first..=body.index()).map(DataId::new) {
                let data = &mut *self.data;
                let name = match data.nodes[node] {
                    Datum::Apply(name, ref arguments) if arguments.is_empty() => name,
                    Datum::Variable(x) if x.index() < outer => data.variables[x].name,
                    _ => continue,
                };
                let named = assignments.iter().find(|&&(x, _)| data.variables[x].name == name);
                named.into_iter().for_each(|&(x, _)| data.nodes[node] = Datum::Variable(x));
            }
            body = self.data.nodes.push(Datum::Where(body, assignments));
        }
        Ok(body)
    }

    fn chain(&mut self, loosest: Level) -> Read<DataId> {
        self.nested(|reader| {
            let mut left = reader.operand(loosest)?;
            while let Some((level, right)) = levels(reader.peek())
                && level >= loosest
            {
                let operator = reader.data.symbol(reader.peek());
                reader.advance();
                let operands = vec![left, reader.chain(right)?];
                left = reader.data.nodes.push(Datum::Apply(operator, operands));
            }
            Ok(left)
        })
    }

    fn operand(&mut self, level: Level) -> Read<DataId> {
        let has_length = self.has_lengths && self.eat_hash();
        let word = if has_length { "#" } else { self.peek() };
        let datum = match word {
            "#" | "!" | "-" => {
                if !has_length {
                    self.advance();
                }
                Datum::Apply(self.data.symbol(word), vec![self.chain(PREFIX)?])
            }
            "forall" | "exists" | "lambda" if self.second() == Kind::Word => self.binder(level)?,
            _ => return self.applied(),
        };
        Ok(self.data.nodes.push(datum))
    }

    #[inline(never)]
    fn binder(&mut self, level: Level) -> Read<Datum> {
        let (word, span) = (self.peek(), self.advance());
        let variables = self.variables()?;
        self.expect(".", "a binder is written as in `forall n: Nat. n >= 0`")?;
        self.binding.enter(self.data, &variables);
        let body = self.chain(if self.binding.is_wide(span) { LOOSEST } else { level })?;
        self.binding.leave(self.data, &variables);
        if levels(self.peek()).is_some() {
            self.binding.end_early(self.data, &variables, span, self.token);
        }
        Ok(match word {
            "lambda" => Datum::Unsupported("functions as values"),
            _ => Datum::Quantified { universal: word == "forall", variables, body },
        })
    }

    /// A primary expression, and the applications and updates that follow it.
    fn applied(&mut self) -> Read<DataId> {
        let mut datum = self.primary()?;
        loop {
            if self.peek() == "(" {
                self.bracketed(Self::datum)?;
            } else if self.eat("[") {
                let hint = "a function is updated as in `f[argument -> value]`";
                self.datum()?;
                self.expect("->", hint)?;
                self.datum()?;
                self.expect("]", hint)?;
            } else {
                return Ok(datum);
            }
            datum = self.data.nodes.push(Datum::Unsupported("functions as values"));
        }
    }

    fn primary(&mut self) -> Read<DataId> {
        let word = self.peek();
        if !self.at_word() && !matches!(word, "(" | "[" | "{") {
            let hint = "data is written as in mCRL2, such as `n + 1`, `d1` or `[1, 2]`";
            return Err(self.expected("a data expression", hint));
        }
        let span = self.advance();
        let datum = match word {
            "(" => {
                let inner = self.datum()?;
                return self.expect(")", "a bracket in this data is not closed").map(|()| inner);
            }
            "[" if self.eat("]") => Datum::List(Vec::new()),
            "[" => {
                let elements = self.separated(",", Self::datum)?;
                self.expect("]", "a list is written `[a, b, c]`")?;
                Datum::List(elements)
            }
            "{" => self.braces()?,
            _ if self.peek() == "(" => {
                Datum::Apply(self.data.symbol(word), self.bracketed(Self::datum)?)
            }
            "true" | "false" => Datum::Bool(word == "true"),
            _ => word.parse().map(Datum::Number).unwrap_or_else(|_| {
                let name = self.data.symbol(word);
                let variable = self.binding.mention(name, span);
                variable.map_or(Datum::Apply(name, Vec::new()), Datum::Variable)
            }),
        };
        Ok(self.data.nodes.push(datum))
    }

    /// What follows `{`.
    #[inline(never)]
    fn braces(&mut self) -> Read<Datum> {
        let (start, bag) = (self.end, Datum::Unsupported("bags"));
        let variable = (self.second() == Kind::Colon).then(|| self.variable().ok()).flatten();
        let datum = if let Some(variable) = variable.filter(|_| self.eat("|")) {
            self.binding.enter(self.data, &[variable]);
            let condition = self.datum()?;
            self.binding.leave(self.data, &[variable]);
            Datum::Comprehension(variable, condition)
        } else {
            self.resume_at(start);
            match self.peek() {
                "}" => Datum::Set(Vec::new()),
                ":" if self.eat(":") => bag,
                _ => {
                    let elements = self.separated(",", |reader| {
                        let element = reader.datum()?;
                        let count = reader.eat(":").then(|| reader.datum()).transpose()?;
                        Ok(count.is_none().then_some(element))
                    })?;
                    elements.into_iter().collect::<Option<_>>().map_or(bag, Datum::Set)
                }
            }
        };
        self.expect("}", "a set is written `{a, b}` or `{ n: Nat | n < 3 }`").map(|()| datum)
    }
}
