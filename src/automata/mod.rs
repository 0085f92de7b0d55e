//! The binary-tree determinization. This module knows no formulas.

mod tree;

pub(crate) use tree::{Colour, Leaf, Name, Names, Step, Tree};
