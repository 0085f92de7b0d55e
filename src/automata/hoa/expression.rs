//! Boolean expressions, which HOA uses for labels and for acceptance conditions.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use super::HoaError;
use super::tokens::{Token, Tokens};
use crate::limits::deeper;

/// A reading of `t`, `f`, `&`, `|` and brackets, over atoms of its own.
pub(super) trait Algebra {
    type Value;

    fn constant(&self, value: bool) -> Self::Value;

    fn atom(&self, tokens: &mut Tokens) -> Result<Self::Value, HoaError>;

    /// The conjunction or else the disjunction, or why it is refused.
    fn join(&self, and: bool, operands: [Self::Value; 2]) -> Result<Self::Value, &'static str>;

    fn expression(&self, tokens: &mut Tokens) -> Result<Self::Value, HoaError> {
        self.chain(tokens, false)
    }

    fn chain(&self, tokens: &mut Tokens, and: bool) -> Result<Self::Value, HoaError> {
        let part =
            |tokens: &mut _| if and { self.operand(tokens) } else { self.chain(tokens, true) };
        let mut value = part(tokens)?;
        while tokens.eat(if and { "&" } else { "|" }) {
            let operator = tokens.at - 1;
            let operands = [value, part(tokens)?];
            value = self.join(and, operands).map_err(|why| tokens.error_at(operator, why))?;
        }
        Ok(value)
    }

    fn operand(&self, tokens: &mut Tokens) -> Result<Self::Value, HoaError> {
        deeper(|| match tokens.peek() {
            Token::Word(word @ ("t" | "f")) => {
                tokens.advance();
                Ok(self.constant(word == "t"))
            }
            Token::Symbol("(") => {
                tokens.advance();
                let value = self.expression(tokens)?;
                tokens.expect(")").map(|()| value)
            }
            _ => self.atom(tokens),
        })
    }
}

/// Labels, read as sets of letters.
pub(super) struct Labels<'a> {
    variables: BddVariableSet,
    pub aliases: FxHashMap<&'a str, Bdd>,
}

impl Labels<'_> {
    /// The most that the library for decision diagrams takes.
    pub const MOST_PROPOSITIONS: usize = u16::MAX as usize - 2;
    /// Reading has no time limit, so a short label must not be able to fill the memory.
    const MOST_NODES: usize = 1 << 18;

    pub fn new(propositions: usize) -> Self {
        let variables = BddVariableSet::new_anonymous(propositions as u16);
        Self { variables, aliases: FxHashMap::default() }
    }

    /// The number of letters, unless it is beyond counting.
    pub fn letters(&self) -> Option<usize> {
        1_usize.checked_shl(self.variables.num_vars().into())
    }

    /// The letter in which proposition `i` holds if bit `i` of `index` is set.
    pub fn letter(&self, index: usize) -> Bdd {
        let variables = self.variables.variables().into_iter();
        variables.fold(self.constant(true), |letter, variable| {
            letter.var_select(variable, index >> variable.to_index() & 1 == 1)
        })
    }
}

impl Algebra for Labels<'_> {
    type Value = Bdd;

    fn constant(&self, value: bool) -> Bdd {
        if value { self.variables.mk_true() } else { self.variables.mk_false() }
    }

    fn atom(&self, tokens: &mut Tokens) -> Result<Bdd, HoaError> {
        match tokens.peek() {
            Token::Symbol("!") => {
                tokens.advance();
                Ok(self.operand(tokens)?.not())
            }
            Token::Alias(name) => {
                let unknown = || tokens.error(format!("no `Alias:` before this defines `{name}`"));
                let set = self.aliases.get(name).ok_or_else(unknown)?;
                tokens.advance();
                Ok(set.clone())
            }
            Token::Number(_) => {
                let index = tokens.index("proposition", "AP:", self.variables.num_vars().into())?;
                Ok(self.variables.mk_var(BddVariable::from_index(index)))
            }
            _ => {
                Err(tokens.expected("the number of a proposition, an alias, `t`, `f`, `!` or `(`"))
            }
        }
    }

    fn join(&self, and: bool, [left, right]: [Bdd; 2]) -> Result<Bdd, &'static str> {
        let operator = if and { op_function::and } else { op_function::or };
        Bdd::binary_op_with_limit(Self::MOST_NODES, &left, &right, operator).ok_or(
            "the decision diagram of this label is too large; \
             list related propositions next to each other in `AP:`",
        )
    }
}
