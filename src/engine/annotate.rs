//! Adds annotations to an NW proof, which makes it a BT proof.
