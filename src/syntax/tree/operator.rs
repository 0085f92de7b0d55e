//! The operators of all logics.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    Implies,
    Iff,
    Xor,
}

impl Connective {
    /// Its truth table.
    pub fn holds(self, a: bool, b: bool) -> bool {
        match self {
            Self::And => a && b,
            Self::Or => a || b,
            Self::Implies => !a || b,
            Self::Iff => a == b,
            Self::Xor => a != b,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Modality {
    Diamond,
    Box,
}

impl Modality {
    pub fn dual(self) -> Self {
        if self == Self::Box { Self::Diamond } else { Self::Box }
    }
}

/// Which fixpoint a binder takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extremum {
    Least,
    Greatest,
}

/// The paths, or the values, that a formula speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    All,
    Some,
}

impl Quantifier {
    pub fn dual(self) -> Self {
        if self == Self::All { Self::Some } else { Self::All }
    }
}

/// A temporal operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Next,
    /// On a finite word, it is also true at the end. No other logic has it.
    WeakNext,
    Finally,
    Globally,
}

/// A temporal operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

/// A past operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PastUnary {
    Yesterday,
    /// It is also true at the start.
    WeakYesterday,
    Once,
    Historically,
}

/// A past operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PastBinary {
    Since,
    Trigger,
}

/// An operator that is written as one letter before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Prefix {
    Quantifier(Quantifier),
    Future(Unary),
    Past(PastUnary),
}
