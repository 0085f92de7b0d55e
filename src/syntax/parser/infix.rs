//! Binary operators, by precedence climbing.

use super::precedence::{Class, Level};
use super::scope::Context;
use super::state::{Parsed, Parser};
use crate::syntax::dialect::Dialect::{MlSolver, Smv, Spin, Spot};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::span::Span;
use crate::syntax::tree::{Binary, Connective, Expr, PastBinary, Phrase};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Connective(Connective),
    ImpliedBy,
    Future(Binary),
    Past(PastBinary),
}

/// An occurrence of a binary operator.
#[derive(Clone, Copy)]
pub(super) struct Infix {
    meaning: Meaning,
    pub class: Class,
    pub span: Span,
}

/// Operands with binary operators between them.
#[derive(Clone, Copy)]
pub(super) struct Chain {
    pub phrase: Phrase,
    /// The outermost operator, unless there is only one operand.
    pub top: Option<Class>,
    /// Whether `U` or its like stands among Boolean operators, without brackets.
    pub buries_until: bool,
}

impl Parser<'_> {
    /// A formula that reaches as far as it can.
    pub(super) fn phrase(&mut self) -> Parsed<Phrase> {
        Ok(self.chain(Level::LOOSEST)?.phrase)
    }

    pub(super) fn chain(&mut self, loosest: Level) -> Parsed<Chain> {
        let (first, mark) = (self.token.span, self.scope.mark());
        let phrase = Phrase { expr: self.operand()?, span: first.to(self.previous.span) };
        let mut left = Chain { phrase, top: None, buries_until: false };
        while let Some(infix) = self.infix(self.token)
            && infix.class.level(self.dialect) >= loosest
        {
            self.resume_at(infix.span.end());
            if infix.meaning == Meaning::Connective(Connective::Implies) {
                self.scope.enclose(mark, Context::Negation);
            }
            let middle = self.scope.mark();
            let tighter = infix.class.right_level(self.dialect);
            let right = self.nested(|parser| parser.chain(tighter))?;
            match infix.meaning {
                Meaning::Connective(Connective::Iff | Connective::Xor) => {
                    self.scope.enclose(mark, Context::Iff);
                }
                Meaning::ImpliedBy => self.scope.enclose(middle, Context::Negation),
                _ => {}
            }
            left = self.combine(left, infix, right);
        }
        Ok(left)
    }

    /// The binary operator that a token is, or starts with.
    #[inline(never)]
    pub(super) fn infix(&self, token: Token) -> Option<Infix> {
        use Connective::{And, Iff, Implies, Or, Xor};
        let (word, dialect) = (token.span.of(self.text), self.dialect);
        let temporal = self.logic.is_temporal();
        let (connective, class) = match (token.kind, word, dialect) {
            (Kind::CloseRound | Kind::End, ..) => return None,
            (_, "|", Some(Spin)) => (Or, Class::BitOr),
            (_, "^", Some(Spin)) => (Xor, Class::BitXor),
            (_, "&", Some(Spin)) => (And, Class::BitAnd),
            (Kind::Iff, ..) => (Iff, Class::Iff),
            (Kind::Implies, ..) => (Implies, Class::Implies),
            (Kind::Or | Kind::Bar, ..) => (Or, Class::Or),
            (Kind::And, ..) => (And, Class::And),
            (_, "v", _) if self.logic == Logic::Lwb => (Or, Class::Or),
            (_, "<~~>", Some(MlSolver)) => (Xor, Class::Xor),
            (_, "<==", Some(MlSolver)) => {
                let (meaning, class) = (Meaning::ImpliedBy, Class::Implies);
                return Some(Infix { meaning, class, span: token.span });
            }
            _ if !temporal => return None,
            (_, "and", _) | (Kind::Star, _, Some(Spot)) => (And, Class::And),
            (_, "or", _) | (Kind::Plus, _, Some(Spot)) => (Or, Class::Or),
            (_, "implies", _) => (Implies, Class::Implies),
            (_, "xor" | "^" | "⊕", _) => (Xor, Class::Xor),
            (_, "xnor", Some(Smv)) => (Iff, Class::Xor),
            (_, "equivalent", Some(Spin)) => (Iff, Class::Iff),
            (Kind::Word, ..) if self.logic.has_paths() => return self.temporal_infix(token),
            _ => return None,
        };
        Some(Infix { meaning: Meaning::Connective(connective), class, span: token.span })
    }

    fn temporal_infix(&self, token: Token) -> Option<Infix> {
        let (word, start) = (token.span.of(self.text), token.span.start());
        let (letter, length) = match (word, self.dialect) {
            ("until" | "stronguntil", Some(Spin)) => ("U", word.len()),
            ("weakuntil", Some(Spin)) => ("W", word.len()),
            ("release", Some(Spin)) => ("R", word.len()),
            (_, Some(Spot)) if word.starts_with(['U', 'R', 'V', 'W', 'M']) => (&word[..1], 1),
            _ => (word, word.len()),
        };
        let past = PastBinary::named(letter).filter(|_| self.logic.has_past());
        let meaning = Binary::named(letter).map(Meaning::Future).or(past.map(Meaning::Past))?;
        Some(Infix { meaning, class: Class::Until, span: Span::new(start, start + length) })
    }

    #[inline(never)]
    fn combine(&mut self, left: Chain, infix: Infix, right: Chain) -> Chain {
        self.warn_of_grouping(left, infix, right);
        let (a, b) = (left.phrase.expr, right.phrase.expr);
        let expr = match infix.meaning {
            Meaning::Connective(connective) => Expr::Connective(connective, a, b),
            Meaning::ImpliedBy => Expr::Connective(Connective::Implies, b, a),
            Meaning::Future(operator) => Expr::Binary(operator, a, b),
            Meaning::Past(operator) => Expr::PastBinary(operator, a, b),
        };
        let span = left.phrase.span.to(right.phrase.span);
        let has_until = |chain: Chain| chain.buries_until || chain.top == Some(Class::Until);
        Chain {
            phrase: Phrase { expr: self.tree.push(expr, span), span },
            top: Some(infix.class),
            buries_until: infix.class != Class::Until && (has_until(left) || has_until(right)),
        }
    }
}
