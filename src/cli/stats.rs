//! Sizes and times by phase, for `--stats`.

use std::fmt;
use std::time::Instant;

use mudecide::Stats;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::output::columns;

/// The solver's statistics together with the times of the command's own phases.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    /// The method that found the answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    decided_by: Option<String>,
    /// The method that found the BT proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proved_by: Option<String>,
    counts: Named<u64>,
    seconds: Named<f64>,
}

/// Values in the order in which they were taken. In JSON they are an object.
#[derive(Clone, Debug, Default, PartialEq)]
struct Named<T>(Vec<(String, T)>);

impl Measures {
    pub fn include(&mut self, stats: &Stats) {
        self.decided_by = stats.decided_by().map(str::to_owned);
        self.add(stats);
    }

    pub fn include_proof(&mut self, stats: &Stats) {
        self.proved_by = stats.decided_by().map(str::to_owned);
        self.add(stats);
    }

    fn add(&mut self, stats: &Stats) {
        self.counts.0.extend(stats.counts().iter().map(|&(name, count)| (name.to_owned(), count)));
        let times = stats.times().iter();
        self.seconds.0.extend(times.map(|(name, time)| (name.to_string(), time.as_secs_f64())));
    }

    pub fn count(&mut self, name: &str, count: usize) {
        self.counts.0.push((name.to_owned(), count as u64));
    }

    /// Adds the time from `since` until now to a phase.
    pub fn time(&mut self, phase: &str, since: Instant) {
        let seconds = since.elapsed().as_secs_f64();
        match self.seconds.0.iter_mut().find(|(name, _)| name == phase) {
            Some((_, sum)) => *sum += seconds,
            None => self.seconds.0.push((phase.to_owned(), seconds)),
        }
    }
}

impl fmt::Display for Measures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.counts.0.iter().map(|(name, n)| vec![name.clone(), n.to_string()]);
        let times = self.seconds.0.iter().map(|(name, s)| vec![name.clone(), format!("{s:.6} s")]);
        let methods = [("decided_by", &self.decided_by), ("proved_by", &self.proved_by)];
        let method =
            methods.into_iter().filter_map(|(name, by)| Some(vec![name.into(), by.clone()?]));
        f.write_str(&columns(&counts.chain(times).chain(method).collect::<Vec<_>>()))
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let values = std::collections::BTreeMap::deserialize(deserializer)?;
        Ok(Self(values.into_iter().collect()))
    }
}
