//! A named text.

use std::sync::Arc;

use super::dialect::Dialect;
use super::encoding;
use super::mcrl2::Specification;

/// The text of a file, with the name that messages call it by. Clones share the text.
///
/// ```
/// use mudecide::{Question, Source};
///
/// let document = Source::new("safety.ctl", "# expect: valid\nAG p -> p").read(None)?;
/// assert_eq!(document.entries()[0].question(), Some(Question::Valid));
/// # Ok::<(), mudecide::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    named: Arc<Named>,
    dialect: Option<Dialect>,
    is_conjoined: bool,
    specification: Option<Specification>,
}

#[derive(Debug)]
struct Named {
    name: String,
    text: String,
}

impl Source {
    /// The longest text that is read, in bytes of UTF-8.
    pub const MAX_BYTES: usize = 128 << 20;

    /// How deeply brackets and operators may be nested.
    pub const MAX_DEPTH: usize = 1_000_000;

    /// A source for text that is already decoded.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let named = Arc::new(Named { name: name.into(), text: encoding::tidy(text.into()) });
        Self { named, dialect: None, is_conjoined: false, specification: None }
    }

    /// A source for the bytes of a file in UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// Bytes of another encoding are ignored in comments. Elsewhere, reading reports them.
    pub fn decode(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        Self::new(name, encoding::decode(bytes.as_ref()))
    }

    /// Reads the text with the precedence and the spellings of another tool.
    ///
    /// ```
    /// use mudecide::{Dialect, Formula, Logic, Source};
    ///
    /// let source = Source::new("claim.ltl", "a U b U c").with_dialect(Dialect::Spin);
    /// let grouped = Formula::parse("(a U b) U c", Logic::Ltl)?;
    /// assert_eq!(source.read(None)?.into_formula()?.to_string(), grouped.to_string());
    /// # Ok::<(), mudecide::ParseError>(())
    /// ```
    #[must_use]
    pub fn with_dialect(self, dialect: impl Into<Option<Dialect>>) -> Self {
        Self { dialect: dialect.into(), ..self }
    }

    /// If `conjoin`, each line is a formula, and the text stands for their conjunction.
    #[must_use]
    pub fn conjoined(self, conjoin: bool) -> Self {
        Self { is_conjoined: conjoin, ..self }
    }

    /// Takes the sorts, functions and actions of an mCRL2 formula from a process specification.
    #[must_use]
    pub fn with_specification(self, specification: impl Into<Option<Specification>>) -> Self {
        Self { specification: specification.into(), ..self }
    }

    pub(crate) fn specification(&self) -> Option<&Specification> {
        self.specification.as_ref()
    }

    pub(crate) fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    pub(crate) fn is_conjoined(&self) -> bool {
        self.is_conjoined
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.named.name
    }

    /// The decoded text. Its lines end with `\n`.
    pub fn text(&self) -> &str {
        &self.named.text
    }

    /// The number, from one, of the line that holds a byte.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        1 + self.text().as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }
}
