//! What a family of formulas is.

use fastrand::Rng;

use crate::instance::Question;

/// The question, and its answer if that is known.
pub type Answer = (Question, Option<bool>);
pub const SATISFIABLE: Answer = (Question::Sat, Some(true));
pub const UNSATISFIABLE: Answer = (Question::Sat, Some(false));
pub const VALID: Answer = (Question::Valid, Some(true));
pub const INVALID: Answer = (Question::Valid, Some(false));
pub const OPEN: Answer = (Question::Sat, None);

/// The name, the logic, the answer, the sizes, and the formula of each size.
pub type Family =
    (&'static str, &'static str, Answer, &'static [usize], fn(usize, &mut Rng) -> String);
