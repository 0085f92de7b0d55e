//! Warnings where tools do not agree on how operators group.

use super::infix::{Chain, Infix};
use super::precedence::Class;
use super::state::{Parser, Topic};
use crate::syntax::diagnostic::{Fault, brief};
use crate::syntax::dialect::Dialect;
use crate::syntax::logic::Logic;

const OTHERS_DIFFER: &str = "other tools group it the other way: add brackets, or say whose \
                             precedence is meant with `--dialect spot`, `spin` or `smv`";
const SPIN_DIFFERS: &str = "`spin -f` and Promela's `ltl` blocks do not agree here: add brackets";

impl Parser<'_> {
    pub(super) fn warn_of_grouping(&mut self, left: Chain, infix: Infix, right: Chain) {
        let on_left = left.top.map(|inner| (inner, infix.class));
        let on_right = right.top.map(|inner| (infix.class, inner));
        let disputed = |(first, second)| {
            self.dispute(first, second).map(|hint| (Topic::Grouping(first, second), hint))
        };
        let (found, groups_left) = match on_left.and_then(disputed) {
            None if self.is_boxed_until(left, infix) => (Some((Topic::Reach, SPIN_DIFFERS)), true),
            None => (on_right.and_then(disputed), false),
            found => (found, true),
        };
        if let Some((topic, hint)) = found
            && self.is_new(topic)
        {
            let [a, operator, b] = [left.phrase.span, infix.span, right.phrase.span]
                .map(|span| brief(span.of(self.text)));
            let message = match groups_left {
                true => format!("this is read as `({a}) {operator} {b}`"),
                false => format!("this is read as `{a} {operator} ({b})`"),
            };
            self.warn(Fault::new(infix.span, message, hint));
        }
    }

    /// Why `a first b second c` may have been meant otherwise.
    fn dispute(&self, first: Class, second: Class) -> Option<&'static str> {
        if first == second && !matches!(first, Class::Implies | Class::Until) {
            return None;
        }
        let ours = first.precedes(second, self.dialect);
        let differs = |&tool: &Dialect| first.precedes(second, Some(tool)) != ours;
        let is_boolean =
            |class| matches!(class, Class::Iff | Class::Implies | Class::Or | Class::And);
        let tools: &[_] = match (self.dialect, self.logic) {
            (None, Logic::Mcf | Logic::Lwb) => &[],
            (None, Logic::Ltl | Logic::Ltlf) => &[Dialect::Spot, Dialect::Spin, Dialect::Smv],
            (None, _) => &[Dialect::Spot, Dialect::Smv],
            // `spin -f` has one level for all Boolean operators, and groups to the left.
            (Some(Dialect::Spin), _) => {
                return (!ours && is_boolean(first) && is_boolean(second)).then_some(SPIN_DIFFERS);
            }
            (Some(_), _) => &[],
        };
        tools.iter().any(differs).then_some(OTHERS_DIFFER)
    }

    /// In Promela, `[]a U b` is `[](a U b)`, and `X a | b` is `X (a | b)`.
    fn is_boxed_until(&self, left: Chain, infix: Infix) -> bool {
        let first = || self.token_at(left.phrase.span.start()).span.of(self.text);
        let is_boxed = || matches!(first(), "[]" | "<>" | "always" | "eventually");
        match infix.class {
            Class::Until => self.dialect == Some(Dialect::Spin) && is_boxed(),
            Class::BitOr | Class::BitXor | Class::BitAnd => {
                is_boxed() || matches!(first(), "X" | "next")
            }
            _ => false,
        }
    }

    /// MLSolver reads `!a U b` as `!(a U b)`.
    #[cold]
    pub(super) fn warn_of_reach(&mut self, operand: Chain) {
        if self.is_new(Topic::Reach) {
            let span = operand.phrase.span;
            let message =
                format!("the operator before applies to all of `{}`", brief(span.of(self.text)));
            let hint = "in MLSolver's dialect `U` and `R` bind tightest of all: add brackets";
            self.warn(Fault::new(span, message, hint));
        }
    }

    /// CTL reads `A(p & q U r)` as `A((p & q) U r)`, and CTL* as LTL does.
    #[cold]
    pub(super) fn warn_of_buried_until(&mut self, path: Chain) {
        if self.is_new(Topic::BuriedUntil) {
            let message = "`U` and its like bind tighter here than the Boolean operators";
            let hint = "that is so in LTL and CTL*, but not in CTL: add brackets";
            self.warn(Fault::new(path.phrase.span, message, hint));
        }
    }
}
