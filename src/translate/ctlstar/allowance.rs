//! The limit on the translation, which is exponential at worst.

use crate::syntax::tree::Tree;
use crate::syntax::{Fault, Span};

/// The steps that any text may take.
const STEPS: usize = 2_000_000;
/// The further steps for each node of the tree, so that what is linear is never refused.
const STEPS_A_NODE: usize = 8;
/// A step counts once more for each so many formulas that it handles.
const FORMULAS_A_STEP: usize = 16;

/// The steps that are left.
pub(super) struct Allowance(usize);

/// No steps are left.
pub(super) struct Spent;

impl Allowance {
    pub fn for_tree(tree: &Tree) -> Self {
        Self(STEPS + STEPS_A_NODE * tree.exprs.len())
    }

    /// Counts a step that handles this many formulas.
    pub fn step(&mut self, formulas: usize) -> Result<(), Spent> {
        self.0 = self.0.checked_sub(1 + formulas / FORMULAS_A_STEP).ok_or(Spent)?;
        Ok(())
    }
}

impl Spent {
    pub fn fault(self, path: Span) -> Fault {
        let message = format!("translating this path formula takes more than {STEPS} steps");
        let hint = "its automaton is exponential in the operators under one quantifier: give parts \
                    their own `A` or `E`, or, if there is only one path, use `--logic ltl`";
        Fault::new(path, message, hint)
    }
}
