//! What names stand for, and the check that each variable is positive.
//!
//! Whether a place is negated is known only later, as in `X -> p`. So binders and variables are
//! logged in the order of the text, each negation marks the run of the log that it encloses, and
//! one sweep at the end compares every variable with its binder.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::Token;
use crate::syntax::span::Span;
use crate::syntax::tree::{BinderId, DefinitionId, NameId};

/// A position in the log.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// With the place of its first occurrence.
    Proposition(NameId, Span),
    /// That of an equation has no `binder` in the log: its system checks its sign.
    Variable { variable: BinderId, binder: Option<Mark> },
    /// A definition that mentions a variable has an `anchor`, and must be positive as one is.
    Definition { definition: DefinitionId, anchor: Option<Mark>, height: usize },
}

#[derive(Clone, Copy)]
pub(super) enum Context {
    Negation,
    Iff,
}

/// How many negations and iffs enclose an event.
#[derive(Clone, Copy, Default)]
struct Enclosure {
    negations: i32,
    iffs: i32,
}

impl Enclosure {
    fn count(&mut self, context: Context, amount: i32) {
        match context {
            Context::Negation => self.negations += amount,
            Context::Iff => self.iffs += amount,
        }
    }
}

struct Event {
    /// For an occurrence, its place and its binder.
    occurrence: Option<(Span, Mark)>,
    /// The difference from the event before.
    change: Enclosure,
}

/// The first occurrence of a proposition, with the innermost variable that is bound there.
pub(super) struct Free {
    pub token: Token,
    pub within: Option<BinderId>,
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    meanings: FxHashMap<Cow<'a, str>, Meaning>,
    /// The names introduced and still in force, each with the meaning that it hides.
    hidden: Vec<(Cow<'a, str>, Option<Meaning>)>,
    log: Vec<Event>,
    next_change: Enclosure,
    innermost: Option<BinderId>,
    pub outer: FxHashMap<BinderId, BinderId>,
    pub used: FxHashSet<BinderId>,
    pub free: Vec<Free>,
}

impl<'a> Scope<'a> {
    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).copied()
    }

    /// Looks a name up, and logs the occurrence.
    pub fn mention(&mut self, name: &str, span: Span) -> Option<Meaning> {
        let meaning = *self.meanings.get(name)?;
        if let Meaning::Variable { variable, .. } = meaning {
            self.used.insert(variable);
        }
        if let Meaning::Variable { binder: Some(binder), .. }
        | Meaning::Definition { anchor: Some(binder), .. } = meaning
        {
            self.log(Some((span, binder)));
        }
        Some(meaning)
    }

    pub fn add_proposition(&mut self, name: Cow<'a, str>, token: Token, atom: NameId) {
        self.meanings.insert(name, Meaning::Proposition(atom, token.span));
        self.free.push(Free { token, within: self.innermost });
    }

    pub fn bind(&mut self, name: Cow<'a, str>, variable: BinderId) {
        let binder = self.log(None);
        self.enter(name, variable, Some(binder));
    }

    pub fn bind_by_equation(&mut self, name: Cow<'a, str>, variable: BinderId) {
        self.enter(name, variable, None);
    }

    fn enter(&mut self, name: Cow<'a, str>, variable: BinderId, binder: Option<Mark>) {
        self.introduce(name, Meaning::Variable { variable, binder });
        self.outer.extend(self.innermost.replace(variable).map(|outer| (variable, outer)));
    }

    /// Adds a definition, whose text began at `start`, to the block that began at height `block`.
    pub fn define(
        &mut self,
        name: Cow<'a, str>,
        span: Span,
        definition: DefinitionId,
        start: Mark,
        block: usize,
    ) -> Result<(), Fault> {
        match self.meanings.get(&name) {
            Some(&Meaning::Proposition(_, first)) => {
                let message = format!("{} is used before it is defined", quote(&name));
                let hint = "a definition can use only those above it; recursion needs `mu` or `nu`";
                return Err(Fault::new(first, message, hint));
            }
            Some(&Meaning::Definition { height, .. }) if height >= block => {
                let message = format!("{} is defined twice", quote(&name));
                return Err(Fault::new(span, message, "give each definition its own name"));
            }
            _ => {}
        }
        let bound_outside = |event: &Event| event.occurrence.is_some_and(|(_, by)| by.0 < start.0);
        let open = block > 0 && self.log[start.0..].iter().any(bound_outside);
        let anchor = open.then(|| self.log(None));
        self.introduce(name, Meaning::Definition { definition, anchor, height: self.height() });
        Ok(())
    }

    fn introduce(&mut self, name: Cow<'a, str>, meaning: Meaning) {
        let hidden = self.meanings.insert(name.clone(), meaning);
        self.hidden.push((name, hidden));
    }

    pub fn height(&self) -> usize {
        self.hidden.len()
    }

    /// Forgets the names introduced since the scope had this height.
    pub fn unwind(&mut self, height: usize) {
        for (name, hidden) in self.hidden.drain(height..).rev() {
            let ended = match hidden {
                Some(meaning) => self.meanings.insert(name, meaning),
                None => self.meanings.remove(&name),
            };
            if let Some(Meaning::Variable { variable, .. }) = ended {
                self.innermost = self.outer.get(&variable).copied();
            }
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.log.len())
    }

    /// Puts all that was logged since `start` in a context.
    pub fn enclose(&mut self, start: Mark, context: Context) {
        if let Some(first) = self.log.get_mut(start.0) {
            first.change.count(context, 1);
            self.next_change.count(context, -1);
        }
    }

    fn log(&mut self, occurrence: Option<(Span, Mark)>) -> Mark {
        self.log.push(Event { occurrence, change: std::mem::take(&mut self.next_change) });
        Mark(self.log.len() - 1)
    }

    pub fn check_polarity(&self, text: &str) -> Result<(), Fault> {
        let mut enclosures: Vec<Enclosure> = Vec::with_capacity(self.log.len());
        let mut here = Enclosure::default();
        for event in &self.log {
            here.negations += event.change.negations;
            here.iffs += event.change.iffs;
            enclosures.push(here);
            let Some((span, binder)) = event.occurrence else { continue };
            let (place, hint) = if here.iffs != enclosures[binder.0].iffs {
                ("under `<->`", "each side of an iff is also negated, so no fixpoint need exist")
            } else if (here.negations - enclosures[binder.0].negations) % 2 != 0 {
                let hint = "a fixpoint needs an even number of negations above its variable; \
                            the left of `->` and a test in `[ ]` count as one each";
                ("under an odd number of negations", hint)
            } else {
                continue;
            };
            let message = format!("the bound variable {} occurs {place}", quote(span.of(text)));
            return Err(Fault::new(span, message, hint));
        }
        Ok(())
    }
}
