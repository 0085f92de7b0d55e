//! Boolean expressions, which HOA uses for labels and for acceptance conditions.

use super::HoaError;
use super::tokens::{Token, Tokens};
use crate::id::{IdVec, id};
use crate::limits::deeper;

id! {
    /// A [`Boolean`]. Its operands have smaller ids.
    BooleanId
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Boolean<A> {
    Constant(bool),
    Atom(A),
    /// An expression that may be used elsewhere too. No other operand is.
    Shared(BooleanId),
    Not(BooleanId),
    And(BooleanId, BooleanId),
    Or(BooleanId, BooleanId),
}

/// Expressions over atoms of one kind.
pub(crate) struct Booleans<A> {
    pub nodes: IdVec<BooleanId, Boolean<A>>,
    /// The byte at which the operator of each stands.
    pub places: IdVec<BooleanId, usize>,
}

impl<A> Default for Booleans<A> {
    fn default() -> Self {
        Self { nodes: IdVec::default(), places: IdVec::default() }
    }
}

impl<A> Booleans<A> {
    pub fn push(&mut self, node: Boolean<A>, place: usize) -> BooleanId {
        self.places.push(place);
        self.nodes.push(node)
    }
}

/// A reader of `t`, `f`, `&`, `|` and brackets, over atoms of its own.
pub(super) trait Grammar {
    type Atom;

    fn table(&mut self) -> &mut Booleans<Self::Atom>;

    /// `place` is where it starts, unless this moves it to its operator.
    fn atom(
        &mut self,
        tokens: &mut Tokens,
        place: &mut usize,
    ) -> Result<Boolean<Self::Atom>, HoaError>;

    fn expression(&mut self, tokens: &mut Tokens) -> Result<BooleanId, HoaError> {
        self.chain(tokens, false)
    }

    fn chain(&mut self, tokens: &mut Tokens, and: bool) -> Result<BooleanId, HoaError> {
        let part = |own: &mut Self, tokens: &mut Tokens| match and {
            true => own.operand(tokens),
            false => own.chain(tokens, true),
        };
        let mut left = part(self, tokens)?;
        loop {
            let place = tokens.place();
            if !tokens.eat(if and { "&" } else { "|" }) {
                return Ok(left);
            }
            let right = part(self, tokens)?;
            let both = if and { Boolean::And(left, right) } else { Boolean::Or(left, right) };
            left = self.table().push(both, place);
        }
    }

    fn operand(&mut self, tokens: &mut Tokens) -> Result<BooleanId, HoaError> {
        let mut place = tokens.place();
        deeper(|| {
            let node = match tokens.peek() {
                Token::Word(word @ ("t" | "f")) => {
                    tokens.advance();
                    Boolean::Constant(word == "t")
                }
                Token::Symbol("(") => {
                    tokens.advance();
                    let inner = self.expression(tokens)?;
                    return tokens.expect(")").map(|()| inner);
                }
                _ => self.atom(tokens, &mut place)?,
            };
            Ok(self.table().push(node, place))
        })
    }
}
