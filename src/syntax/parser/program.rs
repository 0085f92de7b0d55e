//! Modalities, and the programs in them.
//!
//! From tightest to loosest, as in mCRL2: `!`, `&&`, `||` and `=>` on action sets; `*` and postfix
//! `+`; sequence; choice.

use super::operand::constant;
use super::regular::{Program, Stored, intersection, union};
use super::scope::Context;
use super::temporal::{Path, Unary};
use super::{Parsed, Parser};
use crate::formula::ActionSet;
use crate::syntax::Logic;
use crate::syntax::diagnostic::Fault;
use crate::syntax::lexer::{Kind, Token};

impl Parser<'_> {
    pub(super) fn modality(&mut self) -> Parsed {
        let is_box = matches!(self.token.kind, Kind::Box | Kind::OpenSquare);
        if self.logic == Logic::Lwb && matches!(self.token.kind, Kind::Box | Kind::Diamond) {
            return self.lwb_modality();
        }
        let opening = self.advance();
        let bare = matches!(opening.kind, Kind::Box | Kind::Diamond)
            || self.eat(if is_box { Kind::CloseSquare } else { Kind::CloseAngle });
        match self.logic {
            Logic::Mu | Logic::Mcf if !bare => self.labelled(opening, is_box),
            Logic::Mu | Logic::Mcf => {
                let operand = self.operand()?;
                Ok(self.terms.modal(is_box, ActionSet::ALL, operand))
            }
            Logic::Ltl if bare => {
                let operand = self.operand()?;
                let unary = if is_box { Unary::Globally } else { Unary::Finally };
                Ok(self.unary(Path::Only, unary, operand))
            }
            _ => Err(self.foreign(opening.span.to(self.previous.span))),
        }
    }

    fn labelled(&mut self, opening: Token, is_box: bool) -> Parsed {
        let mark = self.scope.mark();
        let program = self.choice()?;
        self.close(opening)?;
        if is_box {
            self.scope.enclose(mark, Context::Negation);
        }
        let operand = self.operand()?;
        Ok(match program {
            Program::Actions(set) => self.terms.modal(is_box, set, operand),
            Program::Compound(id) => self.programs.apply(&mut self.terms, is_box, id, operand),
        })
    }

    #[inline(never)]
    fn choice(&mut self) -> Parsed<Program> {
        let first = self.sequence()?;
        if !matches!(self.token.kind, Kind::Plus | Kind::Bar) {
            return Ok(first);
        }
        let mut options = vec![first];
        while self.eat(Kind::Plus) || (self.logic != Logic::Mcf && self.eat(Kind::Bar)) {
            options.push(self.sequence()?);
        }
        Ok(self.programs.choice(options))
    }

    fn sequence(&mut self) -> Parsed<Program> {
        let mut program = self.iteration()?;
        while self.eat(Kind::Dot) || self.eat(Kind::Semicolon) {
            let next = self.iteration()?;
            let stored = Stored::Sequence(self.programs.id(program), self.programs.id(next));
            program = self.programs.add(stored);
        }
        Ok(program)
    }

    fn iteration(&mut self) -> Parsed<Program> {
        let mut program = self.implication()?;
        loop {
            let repeat = match self.token.kind {
                Kind::Star => Stored::Star,
                Kind::Plus if !self.starts_formula(self.peek()) => Stored::Plus,
                _ => return Ok(program),
            };
            self.advance();
            let body = self.programs.id(program);
            program = self.programs.add(repeat(body));
        }
    }

    /// `a => b => c` is the union of the complements of all but the last, and the last.
    fn implication(&mut self) -> Parsed<Program> {
        self.joined(Kind::Implies, Self::disjunction, |mut sets| {
            let last = sets.pop();
            union(sets.into_iter().map(ActionSet::complemented).chain(last).collect())
        })
    }

    fn disjunction(&mut self) -> Parsed<Program> {
        self.joined(Kind::Or, Self::conjunction, union)
    }

    fn conjunction(&mut self) -> Parsed<Program> {
        self.joined(Kind::And, Self::primary, intersection)
    }

    /// One program, or several action sets with an operator between them.
    fn joined(
        &mut self,
        operator: Kind,
        part: fn(&mut Self) -> Parsed<Program>,
        join: fn(Vec<ActionSet>) -> ActionSet,
    ) -> Parsed<Program> {
        let first = part(self)?;
        if self.token.kind != operator {
            return Ok(first);
        }
        let mut sets = vec![action_set(first, self.token)?];
        while self.token.kind == operator {
            let operator = self.advance();
            sets.push(action_set(part(self)?, operator)?);
        }
        Ok(Program::Actions(join(sets)))
    }

    fn primary(&mut self) -> Parsed<Program> {
        if self.logic == Logic::Mu && self.at_test() {
            let test = self.operand()?;
            if !self.eat(Kind::Question) {
                return Err(self.expected("the `?` of a test", "write a test as `(formula)?`"));
            }
            return Ok(self.programs.add(Stored::Test(test)));
        }
        let (first, mut negated) = (self.token, false);
        while self.eat(Kind::Not) {
            negated = !negated;
        }
        let program = if self.token.kind == Kind::OpenRound {
            let opening = self.advance();
            let inner = self.nested(Self::choice)?;
            self.close(opening)?;
            inner
        } else {
            Program::Actions(self.actions()?)
        };
        Ok(if negated {
            Program::Actions(action_set(program, first)?.complemented())
        } else {
            program
        })
    }

    #[inline(never)]
    fn actions(&mut self) -> Parsed<ActionSet> {
        let everything = match self.token.kind {
            Kind::True => Some(true),
            Kind::False => Some(false),
            _ => constant(self.word(), self.logic),
        };
        if let Some(complement) = everything {
            self.advance();
            return Ok(ActionSet { complement, listed: Vec::new() });
        }
        let label = self.label()?;
        let known = self.terms.actions.find(&*label);
        Ok(ActionSet::only(known.unwrap_or_else(|| self.terms.actions.intern(label.into_owned()))))
    }

    #[inline(never)]
    fn at_test(&mut self) -> bool {
        let mut first = self.token;
        while first.kind == Kind::Not {
            first = self.after(first);
        }
        match first.kind {
            Kind::Diamond | Kind::Box | Kind::OpenAngle | Kind::OpenSquare => true,
            Kind::OpenRound => self.lookahead.after_match(self.text, first) == Some(Kind::Question),
            _ => self.after(first).kind == Kind::Question,
        }
    }
}

fn action_set(program: Program, operator: Token) -> Parsed<ActionSet> {
    match program {
        Program::Actions(set) => Ok(set),
        Program::Compound(_) => Err(Fault::new(
            operator.span,
            "this operator applies to sets of actions, not to other programs",
            "a choice between programs is `R + S`, and a test of a formula is `(formula)?`",
        )),
    }
}
