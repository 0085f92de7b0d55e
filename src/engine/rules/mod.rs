//! The rules engine: the rules of BT, literally.
