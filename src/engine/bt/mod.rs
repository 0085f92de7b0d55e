//! The system BT as the engines use it: its rules, and the way from an NW proof to a BT proof.

pub(super) mod allowance;
pub(super) mod annotate;
pub(super) mod calculus;
pub(super) mod nw;
mod strings;
pub(super) mod sweep;
