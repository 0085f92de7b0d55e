//! Warnings about propositions that look like something else.

use rustc_hash::FxHashSet;

use super::scope::Free;
use super::state::Parser;
use crate::syntax::diagnostic::{Fault, MAX_WARNINGS, quote};
use crate::syntax::lexer::Kind;
use crate::syntax::logic::Logic;
use crate::syntax::words::{ctl_prefix, ltl_prefix};

/// How many of the enclosing binders a proposition is compared with, and how many of its own ends.
const NEAREST: usize = 16;

impl Parser<'_> {
    pub(super) fn warn_of_lookalikes(&mut self) {
        let bound: FxHashSet<&str> = self.tree.binders.values().map(String::as_str).collect();
        let unquoted = self.scope.free.iter().filter(|free| free.token.kind == Kind::Word);
        let warnings = unquoted.filter_map(|free| {
            let name = free.token.span.of(self.text);
            let hint = if bound.contains(name) {
                "it is also a fixpoint variable, but stands outside that fixpoint's brackets".into()
            } else {
                self.like_variable(free, name)
                    .or_else(|| self.like_glued(name))
                    .or_else(|| self.like_syntax(name))?
            };
            let message = format!("{} is read as a proposition", quote(name));
            Some(Fault::new(free.token.span, message, format!("{hint}; quote it if this is meant")))
        });
        let warnings: Vec<_> = warnings.take(MAX_WARNINGS).collect();
        self.warnings.extend(warnings);
    }

    fn like_variable(&self, free: &Free, name: &str) -> Option<String> {
        let around =
            std::iter::successors(free.within, |inner| self.scope.outer.get(inner).copied());
        let meant = around.take(NEAREST).find(|&variable| {
            resembles(name, &self.tree.binders[variable], self.scope.used.contains(&variable))
        })?;
        Some(format!("it looks like the variable {}, mistyped", quote(&self.tree.binders[meant])))
    }

    /// `FAck`, where `Ack` occurs too.
    fn like_glued(&self, name: &str) -> Option<String> {
        let count = match self.logic {
            _ if self.dialect.is_some() => 0,
            Logic::Ctl => ctl_prefix(name),
            Logic::CtlStar => name.bytes().take_while(|letter| b"AEFGX".contains(letter)).count(),
            Logic::Ltlf if name.starts_with("wX") || name.starts_with("WX") => 2,
            Logic::Ltl | Logic::Ltlf => {
                let past = name.bytes().take_while(|letter| b"FGXYZOH".contains(letter)).count();
                if name[past..].starts_with(char::is_lowercase) { past } else { ltl_prefix(name) }
            }
            _ => 0,
        };
        let mut splits = (1..=count.min(NEAREST)).map(|at| name.split_at(at));
        let (operators, rest) = splits.rfind(|&(_, rest)| self.scope.meaning(rest).is_some())?;
        let meant = quote(&format!("{operators} {rest}"));
        Some(format!("{} occurs too, so it may mean {meant}", quote(rest)))
    }

    fn like_syntax(&self, name: &str) -> Option<String> {
        let is_atom = |rest: &str| rest.starts_with(char::is_lowercase);
        let (ctl, ltl) = (ctl_prefix(name), ltl_prefix(name));
        let hint = if name == "1" || name.eq_ignore_ascii_case("true") {
            "the constant is `true`"
        } else if name == "0" || name.eq_ignore_ascii_case("false") {
            "the constant is `false`"
        } else if ctl > 0 && is_atom(&name[ctl..]) {
            match self.logic {
                Logic::Ctl | Logic::CtlStar => "an operator needs a blank after it, as in `AG p`",
                _ => "it looks like CTL, which needs `--logic ctl` and a blank, as in `AG p`",
            }
        } else if ltl > 0 && is_atom(&name[ltl..]) && (ltl > 1 || name.len() == 2) {
            match self.logic.has_paths() {
                true => "an operator needs a blank after it, as in `F p`",
                false => "it looks like LTL, which needs `--logic ltl`",
            }
        } else {
            return None;
        };
        Some(hint.to_owned())
    }
}

/// A variable that never occurs is more likely to have been mistyped, so it needs less likeness.
fn resembles(name: &str, variable: &str, used: bool) -> bool {
    const LONGEST: usize = 32;
    let stem = |word: &'_ str| word.trim_end_matches(|c: char| c.is_numeric() || c == '\'').len();
    let (name_stem, variable_stem) = (&name[..stem(name)], &variable[..stem(variable)]);
    let is_capital = |word: &str| word.starts_with(char::is_uppercase);
    let is_xyz = |stem: &str| matches!(stem, "x" | "y" | "z" | "X" | "Y" | "Z");
    let one_slip = || {
        (3..=LONGEST).contains(&variable_stem.len())
            && name.len() <= LONGEST
            && strsim::osa_distance(name, variable) <= 1
    };
    name.eq_ignore_ascii_case(variable)
        || (is_capital(name) && (name_stem == variable_stem || is_xyz(name_stem)))
        || one_slip()
        || (!used && is_xyz(name_stem) && is_xyz(variable_stem))
        || (!used && is_capital(name) && is_capital(variable) && name_stem.len() == 1)
}
