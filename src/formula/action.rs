//! Actions, and the sets of actions that label modalities.

use crate::id::id;

id! {
    /// An action that the input names.
    ActionId
}
id! {
    /// An interned [`ActionSet`].
    ActionSetId
}

/// The label of a transition. No formula can tell two unnamed actions apart, so one stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Unnamed,
    Named(ActionId),
}

/// A finite set of named actions, or the complement of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ActionSet {
    /// The set holds every action but those listed.
    pub complement: bool,
    /// In increasing order.
    pub listed: Vec<ActionId>,
}

impl ActionSet {
    pub const ALL: Self = Self { complement: true, listed: Vec::new() };

    pub fn only(action: ActionId) -> Self {
        Self { complement: false, listed: vec![action] }
    }

    pub fn contains(&self, action: Action) -> bool {
        match action {
            Action::Unnamed => self.complement,
            Action::Named(id) => self.listed.binary_search(&id).is_ok() != self.complement,
        }
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let has = |set: &Self, action| set.contains(Action::Named(action));
        if self.complement {
            other.complement && !other.listed.iter().any(|&action| has(self, action))
        } else {
            self.listed.iter().all(|&action| has(other, action))
        }
    }

    pub fn complemented(mut self) -> Self {
        self.complement = !self.complement;
        self
    }

    pub fn union(self, other: Self) -> Self {
        let complement = self.complement || other.complement;
        let mut listed = [&self.listed[..], &other.listed[..]].concat();
        listed.sort();
        listed.dedup();
        listed.retain(|&id| {
            (self.contains(Action::Named(id)) || other.contains(Action::Named(id))) != complement
        });
        Self { complement, listed }
    }

    pub fn intersection(self, other: Self) -> Self {
        self.complemented().union(other.complemented()).complemented()
    }
}
