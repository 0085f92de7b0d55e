//! How tightly each binary operator binds, here and in other tools.

use crate::syntax::dialect::Dialect;

/// Operators that bind alike in every dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Iff,
    Implies,
    Or,
    Xor,
    And,
    /// `U`, `S` and their like.
    Until,
    /// Promela's `|`, `^` and `&`, which work on bits.
    BitOr,
    BitXor,
    BitAnd,
}

/// A greater level binds tighter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(u8);

impl Level {
    pub const LOOSEST: Self = Self(0);
}

#[derive(Clone, Copy)]
enum Groups {
    Left,
    Right,
}

impl Class {
    /// The rows are from the grammars: `parsetl.yy` of Spot, `spin.y` of Spin, `grammar.y` of NuSMV
    /// and `tcsformulaparser.mly` of MLSolver's library.
    fn row(self, dialect: Option<Dialect>) -> (u8, Groups) {
        use Dialect::{MlSolver, Smv, Spin, Spot};
        use Groups::{Left, Right};
        match (self, dialect) {
            (Self::Iff, None) => (1, Left),
            (Self::Iff, Some(MlSolver)) => (1, Right),
            (Self::Iff, Some(Spot)) => (2, Right),
            (Self::Iff | Self::Implies, Some(Spin)) => (2, Left),
            (Self::Implies, _) => (2, Right),
            (Self::Iff, Some(Smv)) => (3, Left),
            (Self::Or | Self::Xor, Some(MlSolver)) => (4, Right),
            (Self::Or, _) | (Self::Xor, Some(Smv)) => (4, Left),
            (Self::Xor, _) => (5, Left),
            (Self::And, _) => (6, Left),
            (Self::Until, Some(Spin | Smv)) => (7, Left),
            (Self::Until, _) => (7, Right),
            (Self::BitOr, _) => (8, Left),
            (Self::BitXor, _) => (9, Left),
            (Self::BitAnd, _) => (10, Left),
        }
    }

    pub fn level(self, dialect: Option<Dialect>) -> Level {
        Level(self.row(dialect).0)
    }

    /// The loosest level that its right operand may have without brackets.
    pub fn right_level(self, dialect: Option<Dialect>) -> Level {
        match self.row(dialect) {
            (level, Groups::Left) => Level(level + 1),
            (level, Groups::Right) => Level(level),
        }
    }

    /// Is `a self b second c` read as `(a self b) second c`?
    pub fn precedes(self, second: Self, dialect: Option<Dialect>) -> bool {
        second.level(dialect) < self.right_level(dialect)
    }
}
