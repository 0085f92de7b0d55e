//! What the label of a transition in a model is to a formula.

use rustc_hash::FxHashMap;

use super::{Action, ActionId, Patterns, Terms};

/// Matches labels with the actions that a formula names.
pub(crate) struct Labels<'a> {
    terms: &'a Terms,
    by_normal_form: FxHashMap<String, ActionId>,
    patterns: Patterns<ActionId>,
}

impl<'a> Labels<'a> {
    pub fn of(terms: &'a Terms) -> Self {
        // In quotes a formula can spell one label in two ways. Then the first stands for the rest.
        let names = terms.actions.iter().rev();
        let by_normal_form = names.map(|(id, name)| (normal_form(name), id)).collect();
        Self { terms, by_normal_form, patterns: Patterns::among(&terms.actions) }
    }

    /// The action that is spelled as the label is, or else has the same normal form, or else is
    /// the narrowest pattern that it matches.
    pub fn action(&self, label: &str) -> Action {
        let alike = || {
            let normal = normal_form(label);
            let named = self.terms.actions.find(&normal);
            let named = named.or_else(|| self.by_normal_form.get(&normal).copied());
            named.or_else(|| self.patterns.narrowest(&self.terms.actions, &normal))
        };
        self.terms.actions.find(label).or_else(alike).map_or(Action::Unnamed, Action::Named)
    }
}

/// A label as the readers of formulas spell it. Blanks count only between two words, and a
/// multi-action `b|a` is a multiset, in which `tau` is nothing.
fn normal_form(label: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
    let (mut bag, mut action) = (Vec::new(), String::new());
    let (mut depth, mut blank) = (0_usize, false);
    for c in label.chars() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if c == '|' && depth == 0 {
            bag.push(std::mem::take(&mut action));
        } else if !c.is_whitespace() {
            if blank && is_word(c) && action.ends_with(is_word) {
                action.push(' ');
            }
            action.push(c);
        }
        blank = c.is_whitespace();
    }
    bag.push(action);
    bag.retain(|action| action != "tau");
    bag.sort_unstable();
    if bag.is_empty() { "tau".to_owned() } else { bag.join("|") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blanks_and_the_order_of_a_multi_action_do_not_count() {
        for (label, normal) in [
            (" send( d1, [3 , -4] ) ", "send(d1,[3,-4])"),
            ("b | tau|a(x|y)|b", "a(x|y)|b|b"),
            ("tau|tau", "tau"),
            ("PUT  !1 !2", "PUT!1!2"),
            ("open \t door", "open door"),
        ] {
            assert_eq!(normal_form(label), normal);
        }
    }
}
