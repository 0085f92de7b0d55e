//! The options that say how a text is written, beyond its logic.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mudecide::{Dialect, ParseError, Source, Specification};
use serde::{Deserialize, Serialize};

use super::{Failure, files};

/// How each formula of a command is written.
#[derive(clap::Args, Clone, Debug, Default, Serialize, Deserialize)]
#[command(about = None, long_about = None)]
pub struct Notation {
    /// Read precedence and spellings as this tool has them
    #[arg(long, value_parser = dialects(), ignore_case = true, help_heading = "Input")]
    #[serde(with = "by_name")]
    pub dialect: Option<Dialect>,
    /// Each line is a formula, and the file stands for their conjunction
    #[arg(long, help_heading = "Input")]
    conjoin: bool,
    /// Take the sorts, constants and actions of mCRL2 formulas from this specification
    #[arg(long, value_name = "FILE.mcrl2", help_heading = "Input")]
    #[serde(skip)]
    spec: Option<PathBuf>,
    #[arg(skip)]
    specification: Option<Loaded>,
}

/// A specification with its text, as which a batch hands it to its workers.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
struct Loaded(Arc<str>, Specification);

impl From<Loaded> for String {
    fn from(loaded: Loaded) -> Self {
        loaded.0.to_string()
    }
}

impl TryFrom<String> for Loaded {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        Self::read(&Source::new("<specification>", text))
    }
}

impl Loaded {
    fn read(source: &Source) -> Result<Self, ParseError> {
        Ok(Self(source.text().into(), Specification::read(source)?))
    }
}

impl Notation {
    pub fn spec(&self) -> Option<&Path> {
        self.spec.as_deref()
    }

    /// The same options, with the file of `--spec` read.
    pub fn loaded(&self) -> Result<Self, Failure> {
        let source = self.spec().map(files::source).transpose()?;
        Ok(Self { specification: source.as_ref().map(Loaded::read).transpose()?, ..self.clone() })
    }

    /// The options must be [`Self::loaded`].
    pub fn apply(&self, source: Source) -> Source {
        let specification = self.specification.as_ref().map(|loaded| loaded.1.clone());
        source.with_dialect(self.dialect).conjoined(self.conjoin).with_specification(specification)
    }
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| name.parse())
}

/// A batch hands the dialect to its workers by name.
mod by_name {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Dialect;

    pub fn serialize<S: Serializer>(dialect: &Option<Dialect>, to: S) -> Result<S::Ok, S::Error> {
        dialect.map(Dialect::name).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Dialect>, D::Error> {
        let name = Option::<String>::deserialize(from)?;
        name.map(|name| name.parse().map_err(serde::de::Error::custom)).transpose()
    }
}
