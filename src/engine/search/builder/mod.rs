//! Builder's moves: finding them, seeing where they lead, and planning several ahead.

mod choice;
mod context;
mod encoding;
mod mover;
mod planner;
mod propagate;
mod successors;
mod walk;

pub use choice::Move;
pub use encoding::Meaning;
pub use mover::{Mover, Query, Reply};
pub use planner::{Focused, Planners, Service};
pub use successors::{Annotated, Successors, Trail};
