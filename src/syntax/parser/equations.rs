//! Systems of equations, `mu X = formula;`, at the start of a text or of round brackets.
//!
//! An equation may use a later one, so the names of all are found before any is read.

use rustc_hash::FxHashSet;

use super::declared::Opening;
use super::scope::Meaning;
use super::state::{Parsed, Parser};
use crate::id::IdVec;
use crate::limits::deeper;
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::span::Span;
use crate::syntax::tree::{BinderId, Connective, Expr, ExprId, Extremum, Modality, Phrase};
use crate::syntax::tree::{Program, ProgramId, Tree};
use crate::syntax::words::binder;

impl Parser<'_> {
    /// Passes over the text once, for the names of its equations.
    pub(super) fn find_equations(&mut self) {
        let rest = &self.text[self.token.span.start()..];
        if !matches!(self.logic, Logic::Mu | Logic::Ltmu) || !rest.contains('=') {
            return;
        }
        let (mut open, mut token) = (Vec::new(), self.token);
        // After `var μs: 0..9;`, the text `μs = 1` is a comparison.
        let mut declared = FxHashSet::default();
        while token.kind != Kind::End {
            let (word, next) = (token.span.of(self.text), self.after(token));
            match token.kind {
                Kind::OpenRound => open.push(token.span),
                Kind::CloseRound => drop(open.pop()),
                _ if next.kind == Kind::Colon => drop(declared.insert(word)),
                Kind::Word if !declared.contains(word) => {
                    if let Some((_, name)) = self.head(token) {
                        self.systems.names.entry(open.last().copied()).or_default().push(name);
                    }
                }
                _ => {}
            }
            token = next;
        }
    }

    /// The kind and the name of the equation that starts with this token.
    fn head(&self, first: Token) -> Option<(Extremum, Token)> {
        let (kind, attached) = binder(first.span.of(self.text))?;
        let name = match (attached.len(), first.span.end()) {
            (0, _) => self.after(first),
            (length, end) => Token { span: Span::new(end - length, end), ..first },
        };
        (name.is_name() && self.after(name).kind == Kind::Equals).then_some((kind, name))
    }

    pub(super) fn opens_system(&self, opening: Token) -> bool {
        !self.systems.names.is_empty() && self.systems.names.contains_key(&Some(opening.span))
    }

    /// What `block` reads, under the equations that it meets among its definitions.
    #[inline(never)]
    pub(super) fn system(
        &mut self,
        opening: Opening,
        block: fn(&mut Self) -> Parsed<Phrase>,
    ) -> Parsed {
        let Some(names) = self.systems.names.remove(&opening) else { return Ok(block(self)?.expr) };
        let (height, start) = (self.scope.height(), self.systems.read.len());
        let mut seen = FxHashSet::default();
        for token in names {
            let name = token.name(self.text);
            if !seen.insert(name.clone()) {
                let message = format!("{} has two equations", quote(&name));
                return Err(Fault::new(token.span, message, "give each equation its own variable"));
            }
            let variable = self.tree.binders.push(name.to_string());
            self.systems.variables.insert(token.span, variable);
            self.scope.bind_by_equation(name, variable);
        }
        let outer = self.systems.depth.replace(self.depth);
        let Phrase { expr: mut rest, span } = block(self)?;
        self.systems.depth = outer;
        self.scope.unwind(height);
        for (first, kind, variable, value) in self.systems.read.drain(start..).rev() {
            rest =
                self.tree.push(Expr::Equation { kind, variable, value, rest }, first.span.to(span));
        }
        self.systems.firsts.insert(rest);
        Ok(rest)
    }

    /// Reads `mu X = formula;`, if that is here and may be.
    pub(super) fn equation(&mut self) -> Parsed<bool> {
        let first = self.token;
        let head = self.head(first).filter(|_| self.systems.depth == Some(self.depth));
        let Some((kind, name)) = head else { return Ok(false) };
        let Some(variable) = self.systems.variables.remove(&name.span) else { return Ok(false) };
        self.resume_at(name.span.start());
        self.new_name("a fixpoint variable")?;
        self.advance();
        let value = self.phrase()?.expr;
        if !self.eat(Kind::Semicolon) {
            return Err(self.expected_operator("the `;` that ends an equation"));
        }
        self.systems.read.push((first, kind, variable, value));
        Ok(true)
    }

    /// Is this the variable of an equation in the block that is being read?
    pub(super) fn has_equation(&self, name: &str) -> bool {
        self.systems.depth == Some(self.depth)
            && matches!(self.scope.meaning(name), Some(Meaning::Variable { binder: None, .. }))
    }

    /// Checks that each equation is positive in the variables of its system, and uses no others.
    pub(super) fn check_systems(&self) -> Parsed<()> {
        if self.systems.firsts.is_empty() {
            return Ok(());
        }
        let tree = &self.tree;
        let fault = |occurrence: ExprId, place: &str, hint: &str| {
            let span = tree.spans[occurrence];
            let message = format!("the variable {} occurs {place}", quote(span.of(self.text)));
            Err(Fault::new(span, message, hint))
        };
        let mut is_solved = IdVec::filled(tree.binders.len(), false);
        for &expr in tree.exprs.values() {
            if let Expr::Equation { variable, .. } = expr {
                is_solved[variable] = true;
            }
        }
        let mut uses: IdVec<ExprId, Uses> = IdVec::default();
        for (id, &expr) in tree.exprs.iter() {
            let below = tree.operands(id).map(|a| uses[a]).fold(Uses::default(), Uses::and);
            let own = match expr {
                Expr::Variable(x) => {
                    Uses { outermost: Some((x, id)), plain: is_solved[x].then_some(id), ..below }
                }
                Expr::Not(_) => below.negation(),
                Expr::Connective(Connective::Implies, a, b) => uses[a].negation().and(uses[b]),
                Expr::Connective(Connective::Iff | Connective::Xor, ..) => {
                    below.and(below.negation())
                }
                Expr::Modal(Modality::Diamond, r, _) => below.and(tests(tree, r, &uses)),
                Expr::Modal(Modality::Box, r, _) => below.and(tests(tree, r, &uses).negation()),
                Expr::Fix(_, x, _) => below.outside(x),
                Expr::Equation { variable, value, .. } => {
                    let outermost = below.outside(variable).outermost;
                    if let Some((_, at)) = outermost.filter(|_| self.systems.firsts.contains(&id)) {
                        let hint = "a system uses only its own variables; \
                                    make the binder around it one of its equations";
                        return fault(
                            at,
                            "within a system of equations that does not bind it",
                            hint,
                        );
                    }
                    if let Some(at) = uses[value].negated {
                        let hint = "an equation needs an even number of negations above each \
                                    variable; the left of `->` and a test in `[ ]` count as one \
                                    each, and `<->` negates both sides";
                        return fault(at, "negated in an equation", hint);
                    }
                    Uses { outermost, ..Uses::default() }
                }
                _ => below,
            };
            uses.push(own);
        }
        Ok(())
    }
}

/// Some occurrences of the free variables of a formula.
#[derive(Clone, Copy, Default)]
struct Uses {
    /// One of the variable that is bound furthest out.
    outermost: Option<(BinderId, ExprId)>,
    /// One of the variable of an equation, under an even number of negations.
    plain: Option<ExprId>,
    /// The same, under an odd number.
    negated: Option<ExprId>,
}

impl Uses {
    fn and(self, other: Self) -> Self {
        Self {
            outermost: self.outermost.into_iter().chain(other.outermost).min(),
            plain: self.plain.or(other.plain),
            negated: self.negated.or(other.negated),
        }
    }

    fn negation(self) -> Self {
        Self { plain: self.negated, negated: self.plain, ..self }
    }

    /// What is left outside a binder. Those further out have smaller numbers.
    fn outside(self, variable: BinderId) -> Self {
        Self { outermost: self.outermost.filter(|&(free, _)| free < variable), ..self }
    }
}

/// What the tests in a program use.
fn tests(tree: &Tree, program: ProgramId, uses: &IdVec<ExprId, Uses>) -> Uses {
    deeper(|| match tree.programs[program] {
        Program::Step(_) => Uses::default(),
        Program::Test(test) => uses[test],
        Program::Star(r) | Program::Plus(r) => tests(tree, r, uses),
        Program::Sequence(r, s) | Program::Choice(r, s) => {
            tests(tree, r, uses).and(tests(tree, s, uses))
        }
    })
}
