//! Evidence as text, LaTeX, DOT and HTML.
