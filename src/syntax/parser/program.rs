//! Modalities, and the programs in them.
//!
//! From tightest to loosest, as in mCRL2: `!`, `&&`, `||` and `=>` on action sets; `*` and postfix
//! `+`; sequence; choice.

use super::declared::Reach;
use super::scope::Context;
use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::Fault;
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::tree::{Actions, ActionsId, Expr, Modality, Prefix, Program, ProgramId};
use crate::syntax::tree::{Tree, Unary};
use crate::syntax::words::constant;

/// A program that has been read. An action formula stays open to the Boolean operators.
#[derive(Clone, Copy)]
enum Part {
    Actions(ActionsId),
    Compound(ProgramId),
}

impl Parser<'_> {
    pub(super) fn modality(&mut self) -> Parsed {
        let is_box = matches!(self.token.kind, Kind::Box | Kind::OpenSquare);
        if self.logic == Logic::Lwb && matches!(self.token.kind, Kind::Box | Kind::Diamond) {
            return self.lwb_modality();
        }
        let opening = self.advance();
        let bare = matches!(opening.kind, Kind::Box | Kind::Diamond)
            || self.eat(if is_box { Kind::CloseSquare } else { Kind::CloseAngle });
        let modality = if is_box { Modality::Box } else { Modality::Diamond };
        match self.logic {
            Logic::Mu | Logic::Mcf if !bare => self.labelled(opening, modality),
            Logic::Mu | Logic::Mcf => {
                let operand = self.operand()?;
                Ok(self.node(opening, Expr::Step(modality, operand)))
            }
            logic if bare && logic.has_paths() => {
                let operator = if is_box { Unary::Globally } else { Unary::Finally };
                self.prefix(opening, Prefix::Future(operator))
            }
            _ => Err(self.foreign(opening.span.to(self.previous.span))),
        }
    }

    fn labelled(&mut self, opening: Token, modality: Modality) -> Parsed {
        let mark = self.scope.mark();
        let program = self.regular()?;
        self.close(opening)?;
        if modality == Modality::Box {
            self.scope.enclose(mark, Context::Negation);
        }
        let operand = self.operand()?;
        let program = self.program(program);
        Ok(self.node(opening, Expr::Modal(modality, program, operand)))
    }

    fn program(&mut self, part: Part) -> ProgramId {
        match part {
            Part::Actions(actions) => self.tree.programs.push(Program::Step(actions)),
            Part::Compound(program) => program,
        }
    }

    fn compound(&mut self, program: Program) -> Part {
        Part::Compound(self.tree.programs.push(program))
    }

    /// The choice among some programs. Those that are action formulas make one step.
    fn choice_among(&mut self, options: Vec<Part>) -> Part {
        let (mut steps, mut compounds) = (Vec::new(), Vec::new());
        for option in options {
            match option {
                Part::Actions(actions) => steps.push(actions),
                Part::Compound(program) => compounds.push(program),
            }
        }
        let mut compounds = compounds.into_iter();
        let first = match steps.is_empty().then(|| compounds.next()).flatten() {
            Some(program) => Part::Compound(program),
            None => Part::Actions(self.tree.actions.push(Actions::Or(steps))),
        };
        compounds.fold(first, |left, right| {
            let left = self.program(left);
            self.compound(Program::Choice(left, right))
        })
    }

    /// A whole program. In MLSolver a choice binds tighter than a sequence.
    #[inline(never)]
    fn regular(&mut self) -> Parsed<Part> {
        match self.dialect {
            Some(Dialect::MlSolver) => self.sequence(|parser| parser.choice(Self::iteration)),
            _ => self.choice(|parser| parser.sequence(Self::iteration)),
        }
    }

    fn choice(&mut self, part: fn(&mut Self) -> Parsed<Part>) -> Parsed<Part> {
        let first = part(self)?;
        if !matches!(self.token.kind, Kind::Plus | Kind::Bar) {
            return Ok(first);
        }
        let mut options = vec![first];
        while self.eat(Kind::Plus) || (self.logic != Logic::Mcf && self.eat(Kind::Bar)) {
            options.push(part(self)?);
        }
        Ok(self.choice_among(options))
    }

    fn sequence(&mut self, part: fn(&mut Self) -> Parsed<Part>) -> Parsed<Part> {
        let mut program = part(self)?;
        while self.eat(Kind::Dot) || self.eat(Kind::Semicolon) {
            let next = part(self)?;
            let both = Program::Sequence(self.program(program), self.program(next));
            program = self.compound(both);
        }
        Ok(program)
    }

    fn iteration(&mut self) -> Parsed<Part> {
        let mut program = self.implication()?;
        loop {
            let repeat = match self.token.kind {
                Kind::Star => Program::Star,
                Kind::Plus if !self.starts_formula(self.peek()) => Program::Plus,
                _ => return Ok(program),
            };
            self.advance();
            let body = self.program(program);
            program = self.compound(repeat(body));
        }
    }

    /// The body of a quantifier in an action formula.
    pub(super) fn action_formula(&mut self, reach: Reach) -> Parsed<ActionsId> {
        let dot = self.previous;
        let body = match reach {
            Reach::None => self.primary(),
            Reach::And => self.conjunction(),
            Reach::Or => self.disjunction(),
            Reach::All => self.implication(),
        };
        action_set(body?, dot)
    }

    /// `a => b => c` is the union of the complements of all but the last, and the last.
    fn implication(&mut self) -> Parsed<Part> {
        self.joined(Kind::Implies, Self::disjunction, |tree, mut parts| {
            for premise in parts.iter_mut().rev().skip(1) {
                *premise = tree.actions.push(Actions::Not(*premise));
            }
            Actions::Or(parts)
        })
    }

    fn disjunction(&mut self) -> Parsed<Part> {
        self.joined(Kind::Or, Self::conjunction, |_, parts| Actions::Or(parts))
    }

    fn conjunction(&mut self) -> Parsed<Part> {
        self.joined(Kind::And, Self::primary, |_, parts| Actions::And(parts))
    }

    /// One program, or several action sets with an operator between them.
    fn joined(
        &mut self,
        operator: Kind,
        part: fn(&mut Self) -> Parsed<Part>,
        join: fn(&mut Tree, Vec<ActionsId>) -> Actions,
    ) -> Parsed<Part> {
        let first = part(self)?;
        if self.token.kind != operator {
            return Ok(first);
        }
        let mut sets = vec![action_set(first, self.token)?];
        while self.token.kind == operator {
            let operator = self.advance();
            sets.push(action_set(part(self)?, operator)?);
        }
        let joined = join(&mut self.tree, sets);
        Ok(Part::Actions(self.tree.actions.push(joined)))
    }

    fn primary(&mut self) -> Parsed<Part> {
        if self.logic == Logic::Mu && self.at_test() {
            let test = self.operand()?;
            if !self.eat(Kind::Question) {
                return Err(self.expected("the `?` of a test", "write a test as `(formula)?`"));
            }
            return Ok(self.compound(Program::Test(test)));
        }
        let (first, mut negated) = (self.token, false);
        while self.eat(Kind::Not) {
            negated = !negated;
        }
        let program = if self.token.kind == Kind::OpenRound {
            let opening = self.advance();
            let inner = self.nested(Self::regular)?;
            self.close(opening)?;
            inner
        } else {
            let actions = self.actions()?;
            Part::Actions(self.tree.actions.push(actions))
        };
        Ok(if negated {
            Part::Actions(self.tree.actions.push(Actions::Not(action_set(program, first)?)))
        } else {
            program
        })
    }

    #[inline(never)]
    fn actions(&mut self) -> Parsed<Actions> {
        let everything = match self.token.kind {
            Kind::True => Some(true),
            Kind::False => Some(false),
            _ => constant(self.word(), self.logic),
        };
        if let Some(all) = everything {
            self.advance();
            return Ok(Actions::Constant(all));
        }
        if self.logic == Logic::Mcf {
            return self.mcf_actions();
        }
        let label = self.label()?;
        let known = self.tree.labels.find(&*label);
        Ok(Actions::Label(known.unwrap_or_else(|| self.tree.labels.intern(label.into_owned()))))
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

fn action_set(program: Part, operator: Token) -> Parsed<ActionsId> {
    match program {
        Part::Actions(set) => Ok(set),
        Part::Compound(_) => Err(Fault::new(
            operator.span,
            "this operator applies to sets of actions, not to other programs",
            "a choice between programs is `R + S`, and a test of a formula is `(formula)?`",
        )),
    }
}
