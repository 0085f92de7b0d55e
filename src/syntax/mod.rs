//! Text to formula and back: one reader per language, and diagnostics.
