//! The store of the game: positions, the moves played from them, and who wins them.

mod arena;
mod macrostate;
mod packing;
mod region;
mod satisfiable;

pub use arena::{Arena, Edge, Status, Win};
pub(crate) use arena::{MoveId, RegionId};
pub use macrostate::Macrostate;
pub(crate) use macrostate::PositionId;
pub use region::{Region, Regions};
pub use satisfiable::{Satisfiable, Truths};
