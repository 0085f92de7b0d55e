//! The options that say how a text is written, beyond its logic.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mudecide::{Dialect, Source};
use serde::{Deserialize, Serialize};

/// How each formula of a command is written.
#[derive(clap::Args, Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[command(about = None, long_about = None)]
pub struct Notation {
    /// Read precedence and spellings as this tool has them
    #[arg(long, value_parser = dialects(), ignore_case = true, help_heading = "Input")]
    #[serde(with = "by_name")]
    pub dialect: Option<Dialect>,
    /// Each line is a formula, and the file stands for their conjunction
    #[arg(long, help_heading = "Input")]
    conjoin: bool,
}

impl Notation {
    pub fn apply(self, source: Source) -> Source {
        source.with_dialect(self.dialect).conjoined(self.conjoin)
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
