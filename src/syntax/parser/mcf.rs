//! What only mCRL2's formulas have: declarations, quantifiers, `val`, parameters and multi-actions.

use rustc_hash::FxHashSet;

use super::declared::{Mcf, Reach};
use super::precedence::Class;
use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, MAX_WARNINGS, quote};
use crate::syntax::lexer::Kind;
use crate::syntax::logic::Logic;
use crate::syntax::mcrl2::{Data, Expression, Reader, VariableId};
use crate::syntax::tree::{Action, ActionForm, Actions, BinderId, Expr, ExprId, Extremum};
use crate::syntax::tree::{Quantifier, StateForm};

impl Parser<'_> {
    /// Lets the reader of data go on from the current token.
    fn read<T>(&mut self, read: impl FnOnce(&mut Reader) -> Parsed<T>) -> Parsed<T> {
        let (start, Mcf { forms, binding, .. }) = (self.token.span.start(), &mut *self.mcf);
        let mut reader = Reader::new(self.text, start, &mut forms.data, binding);
        let result = read(&mut reader)?;
        let (end, gaps) = (reader.end, reader.gaps);
        self.gaps.extend(gaps);
        if end > start {
            self.resume_at(end);
        }
        Ok(result)
    }

    /// The sections that may stand before and after `form`.
    pub(super) fn sections(&mut self) -> Parsed<()> {
        self.read(|reader| reader.sections(false))
    }

    /// A state formula that starts with a word.
    #[inline(never)]
    pub(super) fn mcf_word(&mut self) -> Parsed {
        let first = self.token;
        let form = if self.at_quantifier() {
            let (quantifier, variables, body) = self.quantifier(|parser, reach| match reach {
                Reach::None => parser.operand(),
                Reach::And => Ok(parser.chain(Class::And.level(None))?.phrase.expr),
                Reach::Or => Ok(parser.chain(Class::Or.level(None))?.phrase.expr),
                Reach::All => Ok(parser.phrase()?.expr),
            })?;
            StateForm::Quantified(quantifier, variables, body)
        } else if let Some(condition) = self.val()? {
            StateForm::Val(condition)
        } else {
            let name = self.name()?;
            match self.tree.exprs[name] {
                Expr::Variable(binder) if self.token.kind == Kind::OpenRound => {
                    StateForm::Call(binder, self.data_arguments()?)
                }
                _ => return Ok(name),
            }
        };
        let form = self.mcf.forms.states.push(form);
        Ok(self.node(first, Expr::Data(form)))
    }

    /// An action formula that has no Boolean operator at its top.
    #[inline(never)]
    pub(super) fn mcf_actions(&mut self) -> Parsed<Actions> {
        let form = if self.at_quantifier() {
            let (quantifier, variables, body) = self.quantifier(Self::action_formula)?;
            ActionForm::Quantified(quantifier, variables, body)
        } else if let Some(condition) = self.val()? {
            ActionForm::Val(condition)
        } else {
            ActionForm::Label(self.multi_action()?)
        };
        Ok(Actions::Data(self.mcf.forms.actions.push(form)))
    }

    /// `a(1)|b`. It is a multiset, and `tau` is the empty one.
    fn multi_action(&mut self) -> Parsed<Vec<Action>> {
        let mut actions = Vec::new();
        loop {
            let name = self.action_name()?;
            let has_arguments = self.token.kind == Kind::OpenRound;
            let arguments = if has_arguments { self.data_arguments()? } else { Vec::new() };
            if has_arguments || name.name(self.text) != "tau" {
                let symbol = self.mcf.forms.data.symbol(&name.name(self.text));
                actions.push(Action { name: symbol, span: name.span, arguments });
            }
            if !self.eat(Kind::Bar) {
                return Ok(actions);
            }
        }
    }

    /// A `#` before an argument is a length, unless only a comment fits there.
    fn data_arguments(&mut self) -> Parsed<Vec<Expression>> {
        let mut attempt = |has_lengths| {
            self.read(|reader| {
                reader.has_lengths = has_lengths;
                reader.bracketed(Reader::expression)
            })
        };
        attempt(true).or_else(|fault| attempt(false).map_err(|_| fault))
    }

    fn val(&mut self) -> Parsed<Option<Expression>> {
        if self.word() != "val" || self.peek().kind != Kind::OpenRound {
            return Ok(None);
        }
        self.advance();
        let hint = "`val( )` holds one Boolean data expression";
        self.read(|reader| {
            reader.expect("(", hint)?;
            let condition = reader.expression()?;
            reader.expect(")", hint).map(|()| Some(condition))
        })
    }

    fn at_quantifier(&self) -> bool {
        matches!(self.word(), "forall" | "exists") && self.peek().is_name()
    }

    fn quantifier<T>(
        &mut self,
        body: impl FnOnce(&mut Self, Reach) -> Parsed<T>,
    ) -> Parsed<(Quantifier, Vec<VariableId>, T)> {
        let reach = match (self.previous.kind, self.mcf.last) {
            _ if self.mcf.binding.is_wide(self.token.span) => Reach::All,
            (Kind::Dot, Some((dot, reach))) if dot == self.previous.span => reach,
            (Kind::Not | Kind::CloseAngle | Kind::CloseSquare | Kind::Diamond | Kind::Box, _) => {
                Reach::None
            }
            (Kind::And, _) => Reach::And,
            (Kind::Or | Kind::Bar, _) => Reach::Or,
            _ => Reach::All,
        };
        let quantifier = if self.word() == "forall" { Quantifier::All } else { Quantifier::Some };
        let first = self.advance();
        let variables = self.read(|reader| reader.variables())?;
        if !self.eat(Kind::Dot) {
            return Err(self.expected("`.`", "a quantifier is written `forall d: D. formula`"));
        }
        self.mcf.last = Some((self.previous.span, reach));
        self.mcf.binding.enter(&self.mcf.forms.data, &variables);
        let body = self.nested(|parser| body(parser, reach))?;
        self.mcf.binding.leave(&self.mcf.forms.data, &variables);
        if self.infix(self.token).is_some() {
            let Mcf { forms, binding, .. } = &mut *self.mcf;
            binding.end_early(&forms.data, &variables, first.span, self.token.span);
        }
        Ok((quantifier, variables, body))
    }

    /// Reads `(n: Nat = 0, …)` if that is here, and brings the parameters into scope.
    #[inline(never)]
    pub(super) fn parameters(&mut self) -> Parsed<Vec<(VariableId, Expression)>> {
        if self.logic != Logic::Mcf || self.token.kind != Kind::OpenRound {
            return Ok(Vec::new());
        }
        let parameters = self.read(|reader| {
            reader.bracketed(|reader| {
                let variable = reader.variable()?;
                reader.expect("=", "a parameter has a first value, as in `nu X(n: Nat = 0). …`")?;
                Ok((variable, reader.expression()?))
            })
        })?;
        let (data, mut seen) = (&self.mcf.forms.data, FxHashSet::default());
        for &(variable, _) in &parameters {
            let span = data.variables[variable].span;
            if !seen.insert(data.variables[variable].name) {
                let message = format!("there are two parameters {}", quote(span.of(self.text)));
                return Err(Fault::new(span, message, "give each parameter its own name"));
            }
            self.mcf.binding.enter(data, &[variable]);
        }
        Ok(parameters)
    }

    /// A fixpoint whose body has been read. Its parameters go out of scope.
    #[inline(never)]
    pub(super) fn bound(
        &mut self,
        (kind, binder): (Extremum, BinderId),
        parameters: Vec<(VariableId, Expression)>,
        body: ExprId,
    ) -> Expr {
        if parameters.is_empty() {
            return Expr::Fix(kind, binder, body);
        }
        let Mcf { forms, binding, .. } = &mut *self.mcf;
        parameters.iter().for_each(|&(variable, _)| binding.leave(&forms.data, &[variable]));
        Expr::Data(forms.states.push(StateForm::Fix { kind, binder, parameters, body }))
    }

    /// Checks the names of the whole text, and gives the tree its data.
    pub(super) fn finish_mcf(&mut self) -> Parsed<()> {
        let forms = std::mem::take(&mut self.mcf.forms);
        if let Some((span, _)) = self.mcf.binding.strays(&forms.data).next() {
            let message = format!("{} stands outside its quantifier", quote(span.of(self.text)));
            return Err(Fault::new(span, message, "a closing bracket has ended the quantifier"));
        }
        let labels = forms.actions.values().filter_map(|form| match form {
            ActionForm::Label(actions) if !forms.data.actions.is_empty() => Some(actions),
            _ => None,
        });
        let mut seen = FxHashSet::default();
        let actions = labels.flatten().filter(|a| seen.insert((a.name, a.arguments.len())));
        let warnings = actions.filter_map(|action| undeclared(&forms.data, action));
        let warnings = warnings.chain(self.mcf.binding.warnings(self.text));
        self.warnings.extend(warnings.take(MAX_WARNINGS));
        self.tree.forms = Some(Box::new(forms));
        Ok(())
    }
}

/// A warning, if no declaration fits the action.
fn undeclared(data: &Data, action: &Action) -> Option<Fault> {
    let (name, count) = (quote(&data.symbols[action.name]), action.arguments.len());
    let (message, hint) = match data.actions.get(&action.name) {
        Some(declared) if declared.iter().any(|sorts| sorts.len() == count) => return None,
        Some(declared) => (
            format!("the action {name} is not declared with {count} argument(s)"),
            format!("its declaration has {}", declared[0].len()),
        ),
        None => {
            let hint = data.did_you_mean(action.name, data.actions.keys());
            let other = || "declare it with `act`, or give its specification with `--spec`".into();
            (format!("the action {name} is not declared"), hint.unwrap_or_else(other))
        }
    };
    Some(Fault::new(action.span, message, hint))
}
