//! Options that several commands share, and the parsers of their values.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use mudecide::{Engine, Logic, Question, Setting, Tuning, TuningError};
use serde::{Deserialize, Serialize};

/// Limits for one formula, from reading it to writing its evidence.
#[derive(clap::Args, Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[command(about = None, long_about = None)]
pub struct Limits {
    /// Give up after this long, such as 10 or 0.5
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,
    /// Give up above this much memory, such as 500M or 4G
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    pub memory: Option<u64>,
}

/// How each formula is solved.
#[derive(clap::Args, Clone, Copy, Debug, Serialize, Deserialize)]
#[command(about = None, long_about = None)]
pub struct Solving {
    /// The SAT-guided search, or the slow reference that plays the proof rules one by one
    #[arg(long, value_enum, default_value = "search", help_heading = "Solving")]
    pub engine: EngineName,
    /// Race this many methods, of which there are 4; the evidence may then vary from run to run
    #[arg(long, value_name = "N", default_value = "1", help_heading = "Solving")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..))]
    pub threads: u8,
    /// Check the answer with the independent checker before giving it
    #[arg(long, help_heading = "Solving")]
    pub verify: bool,
    /// For experiments: set techniques and thresholds, as in planning=0,refusals=3; a wrong name lists them all
    #[arg(long = "set", value_name = "NAME=VALUE,…", value_parser = tuning, help_heading = "Solving")]
    #[arg(default_value = "", hide_default_value = true, hide_short_help = true)]
    #[serde(default, with = "as_text")]
    pub tuning: Tuning,
}

impl Solving {
    pub fn warn_of_idle_threads(self) {
        let (asked, most) = (self.threads, mudecide::Solver::MAX_THREADS);
        if usize::from(asked) > most {
            super::output::tell(format_args!(
                "warning: there are {most} methods to race, so --threads {asked} uses {most} threads"
            ));
        }
    }
}

/// A batch hands its tuning to the workers as the text that `--set` takes.
mod as_text {
    use serde::{Deserialize, Deserializer, Serializer};

    use super::Tuning;

    pub fn serialize<S: Serializer>(tuning: &Tuning, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(tuning)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Tuning, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

/// A name that is not in the table gets the table.
fn tuning(text: &str) -> Result<Tuning, String> {
    text.parse().map_err(|error| match error {
        TuningError::Unknown(_) => {
            let row = |row: Setting| format!("\n  {}={}: {}", row.name, row.default, row.purpose);
            format!("{error}; there are{}", Tuning::settings().map(row).collect::<String>())
        }
        _ => error.to_string(),
    })
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Serialize, Deserialize)]
pub enum EngineName {
    Search,
    Rules,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Search => Self::Search,
            EngineName::Rules => Self::Rules,
        }
    }
}

/// The name of the command that asks a question.
pub fn question_name(question: Question) -> &'static str {
    match question {
        Question::Sat => "sat",
        Question::Valid => "valid",
        Question::Entails => "entails",
        _ => "equiv",
    }
}

/// A parser for one of a few words, each of which stands for a value of the library.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let words =
        PossibleValuesParser::new(choices.iter().map(|&(word, _)| PossibleValue::new(word)));
    words.try_map(|given| {
        let choice = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&given));
        choice.map(|&(_, value)| value).ok_or("no such choice")
    })
}

pub fn logics() -> impl TypedValueParser<Value = Logic> {
    PossibleValuesParser::new(Logic::ALL.iter().map(|logic| logic.name()))
        .try_map(|name| name.parse())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).trim().parse().ok();
    let time = number.and_then(|number| Duration::try_from_secs_f64(number).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds, such as 10")
}

fn size(text: &str) -> Result<u64, &'static str> {
    match parse_size::Config::new().with_binary().parse_size(text) {
        Ok(bytes) if bytes >= 1 << 20 => Ok(bytes),
        Ok(_) => Err("expected at least 1M; a number without a unit counts bytes"),
        Err(_) => Err("expected a size such as 500M or 4G"),
    }
}
