//! The trusted checker. It shares no code with the engines or the game solver.
