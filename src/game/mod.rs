//! Rabin games and their solver. This module knows no formulas.
