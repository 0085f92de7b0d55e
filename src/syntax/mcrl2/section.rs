//! The sections of declarations, in a process specification or around a formula.

use std::sync::Arc;

use super::binding::Binding;
use super::data::{Constructor, Data, Datum, Rule, Sort, Specification, VariableId};
use super::reader::{Read, Reader};
use crate::syntax::diagnostic::{Fault, ParseError, quote};
use crate::syntax::source::Source;
use crate::syntax::span::Span;

/// The words that open a section in a file with a formula.
const SECTIONS: [&str; 6] = ["sort", "cons", "map", "var", "eqn", "act"];
/// Those that only a process specification has.
const PROCESS_SECTIONS: [&str; 3] = ["glob", "proc", "init"];

const ENDS: &str = "each declaration ends with `;`";

impl Specification {
    /// Reads the data and the actions of a `.mcrl2` file. Its processes are passed over.
    ///
    /// # Errors
    ///
    /// If a declaration does not follow mCRL2's grammar.
    pub fn read(source: &Source) -> Result<Self, ParseError> {
        let text = source.text();
        let read = |binding: &mut Binding| {
            if text.len() > Source::MAX_BYTES {
                let message = format!("the input is longer than {} MiB", Source::MAX_BYTES >> 20);
                return Err(Fault::new(Span::default(), message, "leave out the processes"));
            }
            let mut data = Data { is_complete: true, ..Data::default() };
            let mut reader = Reader::new(text, 0, &mut data, binding);
            reader.sections(true)?;
            if reader.end == 0 || !reader.peek().is_empty() {
                let hint = "an mCRL2 specification has sections such as `sort`, `act` and `proc`";
                return Err(reader.expected("a section", hint));
            }
            Ok(data)
        };
        let mut binding = Binding::default();
        let data = read(&mut binding).and_then(|data| match binding.widened(&data) {
            Some(mut binding) => read(&mut binding),
            None => Ok(data),
        });
        data.map(|data| Self(Arc::new(data))).map_err(|fault| ParseError::new(source, fault))
    }
}

impl Reader<'_> {
    /// Reads sections for as long as there are any.
    pub fn sections(&mut self, has_processes: bool) -> Read<()> {
        let opens = |word: &str| {
            SECTIONS.contains(&word) || (has_processes && PROCESS_SECTIONS.contains(&word))
        };
        // Those of a `var` section hold in the `eqn` section after it.
        let mut variables: Vec<VariableId> = Vec::new();
        while opens(self.peek()) {
            let section = self.advance().of(self.text);
            let goes_on = |reader: &Self| {
                let word = reader.peek();
                let is_form = word == "form" && !has_processes;
                let starts = reader.at_word() || matches!(section, "eqn" | "proc" | "init");
                starts && !word.is_empty() && !opens(word) && !is_form
            };
            while goes_on(self) {
                match section {
                    "sort" => self.sorts()?,
                    "cons" => self.constructors()?,
                    "map" | "glob" => self.maps()?,
                    "var" => {
                        let declared = self.variables()?;
                        self.binding.enter(self.data, &declared);
                        variables.extend(declared);
                    }
                    "eqn" => self.rule()?,
                    "act" => self.actions()?,
                    _ => self.pass_process(),
                }
                self.expect(";", ENDS)?;
            }
            if section != "var" {
                self.binding.leave(self.data, &std::mem::take(&mut variables));
            }
        }
        self.binding.leave(self.data, &variables);
        Ok(())
    }

    /// Goes on to the next `;`. A `#` on the way is no comment.
    fn pass_process(&mut self) {
        loop {
            while self.eat_hash() {}
            if matches!(self.peek(), ";" | "") {
                return;
            }
            self.advance();
        }
    }

    /// `A, B` or `A = sort`
    fn sorts(&mut self) -> Read<()> {
        let names = self.separated(",", |reader| reader.name("the name of a sort"))?;
        let definition = (names.len() == 1 && self.eat("=")).then(|| self.sort()).transpose()?;
        for (name, span) in names {
            let earlier = self.data.definitions.insert(name, definition);
            if earlier.is_some_and(|earlier| earlier != definition) {
                let message = format!("the sort {} is declared twice", quote(span.of(self.text)));
                return Err(Fault::new(span, message, "give each sort its own name"));
            }
        }
        Ok(())
    }

    fn constructors(&mut self) -> Read<()> {
        let (names, sort) = self.typed_names("the name of a constructor")?;
        let (fields, built) = match &self.data.sorts[sort] {
            Sort::Function(domain, built) => (domain.iter().map(|&s| (None, s)).collect(), *built),
            _ => (Vec::new(), sort),
        };
        for (name, _) in names {
            let constructor = Constructor { name, fields: fields.clone(), recogniser: None };
            self.data.constructors.push((constructor, built));
            self.data.functions.insert(name);
        }
        Ok(())
    }

    fn maps(&mut self) -> Read<()> {
        let groups = self.separated(",", |reader| reader.typed_names("the name of a function"))?;
        for (names, sort) in groups {
            for (name, _) in names {
                self.data.maps.entry(name).or_default().push(sort);
                self.data.functions.insert(name);
            }
        }
        Ok(())
    }

    /// `condition -> left = right`. One whose left side is not a function's can never apply.
    fn rule(&mut self) -> Read<()> {
        let (mut condition, mut left) = (None, self.datum()?);
        if self.eat("->") {
            (condition, left) = (Some(left), self.datum()?);
        }
        self.expect("=", "an equation is written `f(x) = value;` or `condition -> f(x) = value;`")?;
        let value = self.datum()?;
        if let Datum::Apply(function, patterns) = self.data.nodes[left].clone() {
            self.data.rules.entry(function).or_default().push(Rule { condition, patterns, value });
        }
        Ok(())
    }

    /// `a, b` or `a, b: S # T`
    fn actions(&mut self) -> Read<()> {
        let names = self.separated(",", |reader| reader.name("the name of an action"))?;
        let sorts = if self.eat(":") { self.product()? } else { Vec::new() };
        for (name, _) in names {
            self.data.actions.entry(name).or_default().push(sorts.clone());
        }
        Ok(())
    }
}
