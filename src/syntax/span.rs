//! Places in a text.

/// A stretch of a source, in bytes. [`crate::Source::MAX_BYTES`] keeps them within 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span(u32, u32);

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self(start as u32, end as u32)
    }

    pub fn start(self) -> usize {
        self.0 as usize
    }

    pub fn end(self) -> usize {
        self.1 as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == self.1
    }

    pub fn to(self, last: Self) -> Self {
        Self(self.0, last.1)
    }

    /// The empty span at its start.
    pub fn emptied(self) -> Self {
        Self(self.0, self.0)
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start()..self.end()]
    }

    pub fn lines(self, text: &str) -> impl Iterator<Item = Self> {
        self.of(text).split('\n').scan(self.start(), |start, line| {
            let span = Self::new(*start, *start + line.len());
            *start = span.end() + 1;
            Some(span)
        })
    }
}
