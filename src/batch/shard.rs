//! Dividing a run among machines, and finding the parts of it that result files lack.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::row::{Key, Row};
use crate::cli::output::count;

/// How many faulty shards of one run are named.
const MOST_NAMED: usize = 100;

/// Every `parts`-th formula of a run, from the `part`-th on. It is written `2/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    part: usize,
    parts: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { part: 1, parts: 1 };

    pub fn select<T>(self, all: Vec<T>) -> Vec<T> {
        all.into_iter().skip(self.part - 1).step_by(self.parts).collect()
    }

    fn size(self, total: usize) -> usize {
        total.saturating_sub(self.part - 1).div_ceil(self.parts)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        let shard = numbers.map(|(part, parts)| Self { part, parts });
        shard
            .filter(|shard| (1..=shard.parts).contains(&shard.part))
            .ok_or("expected K/N with K from 1 to N, such as 2/8")
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.part, self.parts)
    }
}

/// The rows that result files have of the runs that they belong to.
#[derive(Default)]
pub struct Census(BTreeMap<Whole, BTreeMap<usize, BTreeSet<Key>>>);

/// A run, as far as its rows tell.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Whole {
    label: Option<String>,
    total: usize,
    parts: usize,
}

impl Census {
    /// Counts the rows of one file. Files that have the same label can complete each other.
    pub fn add(&mut self, label: Option<&str>, rows: &[Row]) {
        // A resumed run may have other formulas than it began with, so the last row counts.
        let Some((total, last)) = rows.iter().rev().find_map(|row| Some((row.total?, row.shard)))
        else {
            return;
        };
        let last = last.unwrap_or(Shard::WHOLE);
        let whole = Whole { label: label.map(str::to_owned), total, parts: last.parts };
        let found = self.0.entry(whole).or_default();
        for row in rows {
            let shard = row.shard.filter(|shard| shard.parts == last.parts).unwrap_or(last);
            found.entry(shard.part).or_default().insert(row.key.clone());
        }
    }

    /// A sentence for each shard that is missing or unfinished.
    pub fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::new();
        for (Whole { label, total, parts }, found) in &self.0 {
            let place = label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default();
            let gap = |part| {
                let shard = Shard { part, parts: *parts };
                let name = if *parts == 1 { "the run".into() } else { format!("shard {shard}") };
                let due = count(shard.size(*total), "formula");
                match found.get(&part).map(BTreeSet::len) {
                    None => Some(format!("{place}{name} is missing, with its {due}")),
                    Some(rows) if rows < shard.size(*total) => {
                        Some(format!("{place}{name} is unfinished: it has {rows} of {due}"))
                    }
                    Some(_) => None,
                }
            };
            let mut all = (1..=*parts.min(total)).filter_map(gap);
            gaps.extend(all.by_ref().take(MOST_NAMED));
            gaps.extend(
                all.next().map(|_| format!("{place}more shards are missing or unfinished")),
            );
        }
        gaps
    }
}
