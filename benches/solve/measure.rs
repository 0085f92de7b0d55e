//! Running the solvers on each formula, one family at a time.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use mudecide::Certificate;

use crate::instance::Instance;
use crate::options::Options;
use crate::peer::Peer;
use crate::{process, shuffle, tokens};

/// A larger certificate is not read to count the states of its model.
const READABLE: u64 = 1 << 24;

/// The runs that follow a solved formula get this many times the time, so that ratios are not cut off.
pub const PATIENCE: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Solved(Duration),
    Wrong(Duration),
    /// It ended with no answer.
    Failed(Duration),
    /// It reached a limit, or was not tried after missing smaller sizes.
    Missed,
}

impl Outcome {
    /// The time in seconds, if the answer was right.
    pub fn solved(self) -> Option<f64> {
        if let Self::Solved(time) = self { Some(time.as_secs_f64()) } else { None }
    }
}

/// All that was measured on one formula.
pub struct Row<'a> {
    pub instance: &'a Instance,
    pub ours: Outcome,
    pub peer: Option<(Peer, Outcome)>,
    pub shuffled: Option<Outcome>,
    /// Solving with `--certificate`.
    pub written: Option<Outcome>,
    pub checked: Option<Outcome>,
    /// Of the model in the certificate.
    pub states: Option<usize>,
}

impl Row<'_> {
    pub fn is_unsound(&self) -> bool {
        let runs = [Some(self.ours), self.shuffled, self.written, self.checked];
        runs.iter().any(|run| matches!(run, Some(Outcome::Wrong(_))))
    }
}

/// The rows in the order of `instances`.
pub fn all<'a>(instances: &'a [Instance], options: &Options) -> io::Result<Vec<Row<'a>>> {
    let bench = Bench { options, files: Mutex::default() };
    let queue = Mutex::new(instances.chunk_by(Instance::is_sibling_of).enumerate());
    let next = || queue.lock().expect("no job panics").next();
    let job = || -> io::Result<Vec<_>> {
        let scratch = tempfile::tempdir()?;
        let families = std::iter::from_fn(next);
        families.map(|(place, family)| Ok((place, bench.family(family, scratch.path())?))).collect()
    };
    let mut families = thread::scope(|scope| -> io::Result<Vec<_>> {
        // Shuffling recurses as deep as the brackets of a formula go.
        let start = |_| thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, job);
        let jobs = (0..options.jobs.get()).map(start).collect::<io::Result<Vec<_>>>()?;
        let mut families = Vec::new();
        for job in jobs {
            families.extend(job.join().expect("no job panics")?);
        }
        Ok(families)
    })?;
    families.sort_by_key(|&(place, _)| place);
    Ok(families.into_iter().flat_map(|(_, rows)| rows).collect())
}

struct Bench<'o> {
    options: &'o Options,
    /// The open files under `--out`, by set and solver.
    files: Mutex<BTreeMap<(String, &'static str), File>>,
}

impl Bench<'_> {
    /// After some misses, a solver is not tried on the larger sizes.
    fn family<'a>(&self, family: &'a [Instance], scratch: &Path) -> io::Result<Vec<Row<'a>>> {
        let peer = Peer::of(&family[0])?.and_then(|peer| Some((peer, peer.program(self.options)?)));
        let mut configurations = peer.map_or(Vec::new(), |(peer, _)| peer.configurations());
        let mut rows: Vec<Row> = Vec::new();
        for instance in family {
            let goes_on = |outcome: fn(&Row) -> Option<Outcome>| {
                let misses = rows.iter().filter_map(outcome).filter(|run| run.solved().is_none());
                misses.count() < self.options.misses.get()
            };
            let ours =
                if goes_on(|row| Some(row.ours)) { self.ours(instance)? } else { Outcome::Missed };
            self.record(instance, "mudecide", ours)?;
            let mut row = Row {
                instance,
                ours,
                peer: None,
                shuffled: None,
                written: None,
                checked: None,
                states: None,
            };
            if let Some((peer, program)) = peer {
                let mut outcome = Outcome::Missed;
                if goes_on(|row| Some(row.peer?.1)) {
                    let command = || peer.command(program, instance, scratch);
                    outcome = self.best_of(peer, instance, command, &mut configurations)?;
                }
                self.record(instance, peer.name(), outcome)?;
                row.peer = Some((peer, outcome));
            }
            if ours.solved().is_some() {
                self.follow_up(&mut row, scratch)?;
            }
            rows.push(row);
        }
        Ok(rows)
    }

    /// The timed run. An answer that was not known counts only if a second run verifies it.
    fn ours(&self, instance: &Instance) -> io::Result<Outcome> {
        let (question, time) = (instance.question, self.options.timeout);
        let command = self.asking(instance, &instance.path);
        if instance.expected.get().is_some() {
            return self.solve(instance, command, time);
        }
        let take = |line: &str| Some(instance.expected.set(question.read_answer(line)?).is_ok());
        let outcome = self.run(instance, command, time, take)?;
        if outcome.solved().is_none() {
            return Ok(outcome);
        }
        let mut verify = self.asking(instance, &instance.path);
        verify.arg("--verify");
        Ok(match self.solve(instance, verify, time * PATIENCE)? {
            Outcome::Solved(_) => outcome,
            unverified => unverified,
        })
    }

    /// The command that asks mudecide the question of `instance` about `file`.
    fn asking(&self, instance: &Instance, file: &Path) -> Command {
        let mut command = self.options.command(instance.question.command());
        command.arg(file);
        command
    }

    /// Runs each configuration, but only as long as it could still be the fastest. The fastest goes
    /// first on the next size.
    fn best_of(
        &self,
        peer: Peer,
        instance: &Instance,
        command: impl Fn() -> io::Result<Command>,
        configurations: &mut [&[&str]],
    ) -> io::Result<Outcome> {
        let (mut best, mut time) = (Outcome::Missed, self.options.timeout);
        for at in 0..configurations.len() {
            let mut command = command()?;
            command.args(configurations[at]);
            let answer = |line: &str| peer.answer(line, instance.question);
            match self
                .run(instance, command, time, |line| Some(instance.is_right(answer(line)?)))?
            {
                Outcome::Solved(faster) if faster <= time => {
                    (best, time) = (Outcome::Solved(faster), faster);
                    configurations.swap(0, at);
                }
                outcome if best == Outcome::Missed => best = outcome,
                _ => {}
            }
        }
        Ok(best)
    }

    /// The runs of `--shuffle` and `--evidence`.
    fn follow_up(&self, row: &mut Row, scratch: &Path) -> io::Result<()> {
        let (instance, time) = (row.instance, self.options.timeout * PATIENCE);
        if let Some(seed) = self.options.shuffle {
            let file = scratch.join(format!("shuffled.{}", instance.logic()));
            fs::write(&file, shuffle::shuffled(&tokens::read(instance)?, instance.logic(), seed))?;
            row.shuffled = Some(self.solve(instance, self.asking(instance, &file), time)?);
        }
        if self.options.evidence {
            let folder = tempfile::tempdir_in(scratch)?;
            let certificate = folder.path().join("certificate.json");
            let mut write = self.asking(instance, &instance.path);
            write.arg("--certificate").arg(&certificate);
            row.written = Some(match self.solve(instance, write, time)? {
                Outcome::Solved(time) if !certificate.exists() => Outcome::Failed(time),
                outcome => outcome,
            });
            if row.written.and_then(Outcome::solved).is_some() {
                let mut check = self.options.command("check");
                check.arg(&certificate).arg(&instance.path);
                let verdict = |line: &str| {
                    matches!(line, "ACCEPTED" | "REJECTED").then_some(line == "ACCEPTED")
                };
                row.checked = Some(self.run(instance, check, time, verdict)?);
                if fs::metadata(&certificate)?.len() <= READABLE {
                    let read = Certificate::from_json(&fs::read_to_string(&certificate)?);
                    row.states = read.ok().and_then(|read| Some(read.model()?.state_count()));
                }
            }
        }
        Ok(())
    }

    fn solve(&self, instance: &Instance, command: Command, time: Duration) -> io::Result<Outcome> {
        let right = |line: &str| Some(instance.is_right(instance.question.read_answer(line)?));
        self.run(instance, command, time, right)
    }

    /// `judge` says of a line of output whether it is the right answer, if it is an answer.
    fn run(
        &self,
        instance: &Instance,
        command: Command,
        time: Duration,
        judge: impl Fn(&str) -> Option<bool>,
    ) -> io::Result<Outcome> {
        let limits = self.options.limits(time);
        let Some(finished) = process::run(command, limits)? else { return Ok(Outcome::Missed) };
        Ok(match finished.output.lines().find_map(judge) {
            Some(true) => Outcome::Solved(finished.time),
            Some(false) => Outcome::Wrong(finished.time),
            None => {
                let last = finished.output.trim().lines().next_back().unwrap_or("no output");
                eprintln!("{}: no answer: {last:.200}", instance.name);
                Outcome::Failed(finished.time)
            }
        })
    }

    /// Reports a result at once, so that a run that is broken off still leaves its rows.
    fn record(
        &self,
        instance: &Instance,
        solver: &'static str,
        outcome: Outcome,
    ) -> io::Result<()> {
        let word = |is_right| {
            instance.expected.get().map(|&yes| instance.question.answer(yes == is_right))
        };
        let expected = word(true);
        let (answer, time) = match outcome {
            Outcome::Solved(time) => (expected.unwrap_or("UNKNOWN"), time),
            Outcome::Wrong(time) => (word(false).unwrap_or("UNKNOWN"), time),
            Outcome::Failed(time) => ("ERROR", time),
            Outcome::Missed => ("UNKNOWN", self.options.timeout),
        };
        let seconds = time.as_secs_f64();
        eprintln!("{:<60} {solver:<10} {seconds:>7.3} {answer}", instance.name);
        let Some(out) = &self.options.out else { return Ok(()) };
        let mut files = self.files.lock().expect("no job panics");
        let file = match files.entry((instance.set.clone(), solver)) {
            Entry::Occupied(open) => open.into_mut(),
            Entry::Vacant(new) => {
                let folder = out.join(&instance.set);
                fs::create_dir_all(&folder)?;
                new.insert(File::create(folder.join(format!("{solver}.jsonl")))?)
            }
        };
        let row = serde_json::json!({
            "file": instance.name, "answer": answer, "expected": expected, "seconds": seconds,
            "timeout": self.options.timeout.as_secs_f64(),
        });
        file.write_all(format!("{row}\n").as_bytes())
    }
}
