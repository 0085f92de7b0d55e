//! A cursor over the tokens of data, and the reader of sorts.

use super::binding::Binding;
use super::data::{Constructor, Data, Sort, SortId, SymbolId, Variable, VariableId};
use crate::limits::deeper;
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, token_at};
use crate::syntax::source::Source;
use crate::syntax::span::Span;

pub(super) type Read<T> = Result<T, Fault>;

/// The symbols of two characters.
const PAIRS: [&str; 11] = ["=>", "||", "&&", "==", "!=", "<=", ">=", "|>", "<|", "++", "->"];

pub(in crate::syntax) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) data: &'a mut Data,
    pub(super) binding: &'a mut Binding,
    /// The end of the last token that was passed.
    pub end: usize,
    /// The next token. A `#` is taken for a comment, unless [`Self::eat_hash`] asks for it.
    pub(super) token: Span,
    is_word: bool,
    /// Whether `#` before an expression is its length.
    pub has_lengths: bool,
    /// What lay between the tokens, where it is long enough for a comment.
    pub gaps: Vec<Span>,
    depth: usize,
    /// How many nodes have been searched for the variables of a `whr`.
    pub(super) searched: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, start: usize, data: &'a mut Data, binding: &'a mut Binding) -> Self {
        let mut reader = Self {
            text,
            data,
            binding,
            end: start,
            token: Span::default(),
            is_word: false,
            has_lengths: true,
            gaps: Vec::new(),
            depth: 0,
            searched: 0,
        };
        reader.resume_at(start);
        reader
    }

    pub(super) fn resume_at(&mut self, end: usize) {
        let token = token_at(self.text, end);
        let (start, rest) = (token.span.start(), &self.text[token.span.start()..]);
        let length = match PAIRS.iter().any(|&pair| rest.starts_with(pair)) {
            true => 2,
            false => rest.chars().next().map_or(0, char::len_utf8),
        };
        self.is_word = token.kind == Kind::Word;
        self.token = if self.is_word { token.span } else { Span::new(start, start + length) };
        self.end = end;
    }

    /// The text of the next token, which is empty at the end.
    pub(super) fn peek(&self) -> &'a str {
        self.token.of(self.text)
    }

    pub(super) fn at_word(&self) -> bool {
        self.is_word
    }

    /// The kind of the token after the next, as the lexer of formulas has it.
    pub(super) fn second(&self) -> Kind {
        token_at(self.text, self.token.end()).kind
    }

    pub(super) fn advance(&mut self) -> Span {
        let token = self.token;
        if token.start() > self.end + 1 {
            self.gaps.push(Span::new(self.end, token.start()));
        }
        self.resume_at(token.end());
        token
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        (self.peek() == token).then(|| self.advance()).is_some()
    }

    pub(super) fn eat_hash(&mut self) -> bool {
        let mut rest = self.text[self.end..].trim_start();
        while rest.starts_with('%') {
            rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_start());
        }
        rest.strip_prefix('#').map(|rest| self.resume_at(self.text.len() - rest.len())).is_some()
    }

    pub fn expect(&mut self, token: &str, hint: &str) -> Read<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&quote(token), hint)) }
    }

    #[cold]
    pub(super) fn expected(&self, what: &str, hint: &str) -> Fault {
        let (span, found) = match self.peek() {
            "" => (Span::new(self.end, self.end), "the end of the input".to_owned()),
            token => (self.token, quote(token)),
        };
        Fault::new(span, format!("expected {what}, found {found}"), hint)
    }

    /// Every recursion of the reader passes through here.
    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= Source::MAX_DEPTH {
            let message = format!("the data is nested more than {} deep", Source::MAX_DEPTH);
            return Err(Fault::new(self.token, message, "each bracket and operator counts"));
        }
        self.depth += 1;
        let result = deeper(|| inner(self));
        self.depth -= 1;
        result
    }

    /// One or more items with a separator between them.
    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// One or more items, with commas between them and round brackets around them.
    pub fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        self.expect("(", "arguments stand in round brackets")?;
        let items = self.separated(",", item)?;
        self.expect(")", "arguments stand in round brackets, with `,` between them")?;
        Ok(items)
    }

    pub(super) fn name(&mut self, what: &str) -> Read<(SymbolId, Span)> {
        if !self.is_word || self.peek().starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.expected(what, "a name has letters, digits, `_` and `'`"));
        }
        Ok((self.data.symbol(self.peek()), self.advance()))
    }

    /// `x, y: S`
    pub(super) fn typed_names(&mut self, what: &str) -> Read<(Vec<(SymbolId, Span)>, SortId)> {
        let names = self.separated(",", |reader| reader.name(what))?;
        self.expect(":", "a name is declared with its sort, as in `n: Nat`")?;
        Ok((names, self.sort()?))
    }

    /// `x: S`. The variable is not yet in scope.
    pub fn variable(&mut self) -> Read<VariableId> {
        let (name, span) = self.name("the name of a variable")?;
        self.expect(":", "a variable is declared with its sort, as in `n: Nat`")?;
        let sort = Some(self.sort()?);
        Ok(self.data.variables.push(Variable { name, sort, span }))
    }

    /// `x, y: S, z: T`. They are not yet in scope.
    pub fn variables(&mut self) -> Read<Vec<VariableId>> {
        let groups = self.separated(",", |reader| reader.typed_names("the name of a variable"))?;
        let variables = groups.into_iter().flat_map(|(names, sort)| {
            names.into_iter().map(move |(name, span)| Variable { name, sort: Some(sort), span })
        });
        Ok(variables.map(|variable| self.data.variables.push(variable)).collect())
    }

    pub(super) fn sort(&mut self) -> Read<SortId> {
        match self.product()?[..] {
            [sort] => Ok(sort),
            _ => Err(self.expected("`->`", "a product of sorts is the domain of a function")),
        }
    }

    /// `S # T`, or one sort, which may be that of a function.
    pub(super) fn product(&mut self) -> Read<Vec<SortId>> {
        self.nested(|reader| {
            let mut factors = reader.factor()?;
            while reader.eat_hash() {
                factors.extend(reader.factor()?);
            }
            if !reader.eat("->") {
                return Ok(factors);
            }
            let function = Sort::Function(factors, reader.sort()?);
            Ok(vec![reader.data.sorts.intern(function)])
        })
    }

    fn factor(&mut self) -> Read<Vec<SortId>> {
        if self.eat("(") {
            let inner = self.product()?;
            return self.expect(")", "a bracket in this sort is not closed").map(|()| inner);
        }
        let word = self.peek();
        let (name, _) = self.name("a sort")?;
        let mut element = || {
            self.expect("(", "the sort of the elements follows, as in `List(Nat)`")?;
            let element = self.sort()?;
            self.expect(")", "a bracket in this sort is not closed").map(|()| element)
        };
        let sort = match word {
            "Bool" => Sort::Bool,
            "Pos" => Sort::Pos,
            "Nat" => Sort::Nat,
            "Int" => Sort::Int,
            "Real" => Sort::Real,
            "List" => Sort::List(element()?),
            "Set" | "FSet" => Sort::Set(element()?),
            "Bag" | "FBag" => Sort::Bag(element()?),
            "struct" => Sort::Struct(self.separated("|", Self::constructor)?),
            _ => Sort::Named(name),
        };
        Ok(vec![self.data.sorts.intern(sort)])
    }

    /// `c(p: S, T)?is_c`
    fn constructor(&mut self) -> Read<Constructor> {
        let function = |reader: &mut Self, what| {
            let (name, _) = reader.name(what)?;
            reader.data.functions.insert(name);
            Ok(name)
        };
        let name = function(self, "a constructor")?;
        let field = |reader: &mut Self| {
            let is_named = reader.second() == Kind::Colon;
            let projection = is_named.then(|| function(reader, "a projection")).transpose()?;
            reader.eat(":");
            Ok((projection, reader.sort()?))
        };
        let fields = if self.peek() == "(" { self.bracketed(field)? } else { Vec::new() };
        let recogniser = self.eat("?").then(|| function(self, "a recogniser")).transpose()?;
        Ok(Constructor { name, fields, recogniser })
    }
}
