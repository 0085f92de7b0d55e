//! Finding the shards of a run that its result files lack.

use std::collections::{BTreeMap, BTreeSet};

use super::row::{Key, Row};
use super::shard::Shard;
use crate::cli::output::count;

/// How many faulty shards of one run are named.
const MOST_NAMED: usize = 100;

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
