//! Random formulas, and slight mutations of them.

use std::fmt;

use proptest::prelude::*;

pub const ATOMS: [&str; 3] = ["p", "q", "r"];

/// The labels of modalities, with the actions that they have as a mask of a, b and an unnamed one.
pub const LABELS: [(&str, u8); 5] = [("", 7), ("a", 1), ("b", 2), ("!a", 6), ("a || b", 3)];

/// A formula in negation normal form.
#[derive(Clone)]
pub enum Mu {
    Constant(bool),
    Literal(usize, bool),
    /// Counts binders from the inside, round and round. Without a binder it is a proposition.
    Var(usize),
    /// A conjunction if the flag is set, else a disjunction.
    Junction(bool, Box<Mu>, Box<Mu>),
    /// A box if the flag is set, else a diamond.
    Modal(bool, usize, Box<Mu>),
    /// A ν if the flag is set, else a μ.
    Fix(bool, Box<Mu>),
}

/// Formulas of at most `depth` levels, whose modalities use the first `labels` labels.
pub fn formula(depth: u32, labels: usize) -> impl Strategy<Value = Mu> {
    let variable = || (0..4_usize).prop_map(Mu::Var);
    let modal = move |body: BoxedStrategy<Mu>| {
        (any::<bool>(), 0..labels, body).prop_map(|(all, label, a)| Mu::Modal(all, label, a.into()))
    };
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Mu::Constant),
        8 => (0..ATOMS.len(), any::<bool>()).prop_map(|(atom, sign)| Mu::Literal(atom, sign)),
        2 => variable(),
        10 => modal(variable().boxed()),
    ];
    let body = leaf.prop_recursive(depth, 6 * depth, 2, move |inner| {
        prop_oneof![
            6 => (any::<bool>(), inner.clone(), inner.clone())
                .prop_map(|(all, a, b)| Mu::Junction(all, a.into(), b.into())),
            2 => modal(inner.clone()),
            3 => (any::<bool>(), inner).prop_map(|(greatest, a)| Mu::Fix(greatest, a.into())),
        ]
    });
    (body, prop::collection::vec(any::<bool>(), 0..4)).prop_map(|(body, binders)| {
        binders.into_iter().fold(body, |body, greatest| Mu::Fix(greatest, body.into()))
    })
}

impl Mu {
    pub fn size(&self) -> usize {
        1 + match self {
            Self::Junction(_, a, b) => a.size() + b.size(),
            Self::Modal(_, _, a) | Self::Fix(_, a) => a.size(),
            _ => 0,
        }
    }

    /// The formula with a small change at the subformula that has this number in preorder.
    pub fn mutated(&self, at: usize) -> Self {
        let change = |a: &Self, at| Box::new(a.mutated(at));
        match (self.clone(), at) {
            (Self::Constant(value), _) => Self::Constant(!value),
            (Self::Literal(atom, sign), _) => Self::Literal(atom, !sign),
            (Self::Var(binder), _) => Self::Var(binder + 1),
            (Self::Junction(all, a, b), 0) => Self::Junction(!all, a, b),
            (Self::Modal(all, label, a), 0) => Self::Modal(!all, label, a),
            (Self::Fix(greatest, a), 0) => Self::Fix(!greatest, a),
            (Self::Junction(all, a, b), _) if at <= a.size() => {
                Self::Junction(all, change(&a, at - 1), b)
            }
            (Self::Junction(all, a, b), _) => {
                Self::Junction(all, a.clone(), change(&b, at - 1 - a.size()))
            }
            (Self::Modal(all, label, a), _) => Self::Modal(all, label, change(&a, at - 1)),
            (Self::Fix(greatest, a), _) => Self::Fix(greatest, change(&a, at - 1)),
        }
    }

    /// The text of the formula, where the binders around it are named by `scope`.
    pub fn text(&self, scope: &[&str]) -> String {
        match self {
            Self::Constant(value) => value.to_string(),
            Self::Literal(atom, sign) => {
                format!("{}{}", if *sign { "" } else { "!" }, ATOMS[*atom])
            }
            Self::Var(binder) => {
                scope.iter().rev().cycle().nth(*binder).unwrap_or(&ATOMS[0]).to_string()
            }
            Self::Junction(all, a, b) => {
                format!("({} {} {})", a.text(scope), if *all { '&' } else { '|' }, b.text(scope))
            }
            Self::Modal(true, label, a) => format!("[{}]{}", LABELS[*label].0, a.text(scope)),
            Self::Modal(false, label, a) => format!("<{}>{}", LABELS[*label].0, a.text(scope)),
            Self::Fix(greatest, a) => {
                let name = format!("X{}", scope.len());
                let body = a.text(&[scope, &[&name]].concat());
                format!("({} {name}. {body})", if *greatest { "nu" } else { "mu" })
            }
        }
    }
}

impl fmt::Debug for Mu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(&[]))
    }
}
