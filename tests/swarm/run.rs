//! Runs numbered cases on several threads. A case depends on the seed and its number alone.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{process, thread};

use fastrand::Rng;
use fixedbitset::FixedBitSet;

use crate::case::Case;
use crate::census::{Census, Check};
use crate::draw;
use crate::examine::{Failure, examine};
use crate::shrink::shrink;

/// The cases of the run in `cargo test`.
const QUICK: u64 = 20_000;

/// A thread takes this many cases at a time.
const BATCH: u64 = 250;

/// No batch is begun after this many failures.
const FAILURES: usize = 5;

/// The bits for each case in the table that tells new questions from old, and the most in all.
const TABLE: (u64, u64) = (64, 1 << 31);

/// A thread that is at one case for this long is taken to hang. Shrinking takes less.
const HANG: Duration = Duration::from_secs(120);

const PROGRESS: Duration = Duration::from_secs(60);

pub struct Plan {
    seed: u64,
    cases: Range<u64>,
    threads: u64,
}

/// The case that a thread is at, and since when.
type Current = Mutex<Option<(u64, Instant)>>;

/// What the threads have found so far.
struct Findings {
    census: Census,
    seen: FixedBitSet,
    failures: Vec<String>,
    reported: Instant,
}

impl Plan {
    pub fn from_environment() -> Self {
        let number = |name: &str, default: u64| match std::env::var(name) {
            Ok(text) => text.parse().unwrap_or_else(|_| panic!("{name} is not a number: {text}")),
            Err(_) => default,
        };
        let first = number("MUDECIDE_FIRST", 0);
        let cores = thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
        Self {
            seed: number("MUDECIDE_SEED", 1),
            cases: first..first.saturating_add(number("MUDECIDE_CASES", QUICK)),
            threads: number("MUDECIDE_THREADS", cores).max(1),
        }
    }

    /// Whether it has enough cases to reach everything.
    pub fn is_representative(&self) -> bool {
        self.cases.end - self.cases.start >= QUICK
    }

    /// What was reached, and a report of each failure.
    pub fn run(&self) -> (Census, Vec<String>) {
        let start = Instant::now();
        let bits = (self.cases.end - self.cases.start).saturating_mul(TABLE.0).clamp(1, TABLE.1);
        let findings = Mutex::new(Findings {
            census: Census::default(),
            seen: FixedBitSet::with_capacity(bits as usize),
            failures: Vec::new(),
            reported: start,
        });
        let next = AtomicU64::new(self.cases.start);
        let current: Vec<_> = (0..self.threads).map(|_| Mutex::new(None)).collect();
        let (alive, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            for current in &current {
                let (alive, next, findings) = (alive.clone(), &next, &findings);
                scope.spawn(move || {
                    self.work(next, current, findings);
                    *current.lock().unwrap() = None;
                    drop(alive);
                });
            }
            drop(alive);
            while ended.recv_timeout(HANG / 4) == Err(RecvTimeoutError::Timeout) {
                current.iter().for_each(|current| self.watch(current));
            }
        });
        let Findings { mut census, failures, .. } = findings.into_inner().unwrap();
        census.time = start.elapsed();
        (census, failures)
    }

    /// A thread cannot be stopped, so one that hangs ends the process.
    fn watch(&self, current: &Current) {
        if let Some((number, start)) = *current.lock().unwrap()
            && start.elapsed() > HANG
        {
            let case = draw::case(&mut self.rng(number));
            let report =
                format!("Failure: it or its variant hangs ({})\n{case}", self.again(number));
            // The test harness would keep what is printed, and lose it.
            writeln!(io::stderr(), "{report}").ok();
            process::exit(1);
        }
    }

    fn rng(&self, number: u64) -> Rng {
        let mut hasher = DefaultHasher::new();
        (self.seed, number).hash(&mut hasher);
        Rng::with_seed(hasher.finish())
    }

    /// The variables that repeat a case.
    fn again(&self, number: u64) -> String {
        format!("MUDECIDE_SEED={} MUDECIDE_FIRST={number} MUDECIDE_CASES=1", self.seed)
    }

    fn work(&self, next: &AtomicU64, current: &Current, findings: &Mutex<Findings>) {
        while findings.lock().unwrap().failures.len() < FAILURES {
            let first = next.fetch_add(BATCH, Ordering::Relaxed);
            if first >= self.cases.end {
                return;
            }
            let mut census = Census::default();
            let mut numbers = first..self.cases.end.min(first + BATCH);
            let failure = numbers.find_map(|number| {
                *current.lock().unwrap() = Some((number, Instant::now()));
                let (case, failure) = *self.attempt(number, &mut census).err()?;
                Some(self.report(number, case, failure))
            });
            findings.lock().unwrap().add(census, failure);
        }
    }

    /// Examines a case, and sometimes a variant that must have the same answer.
    fn attempt(&self, number: u64, census: &mut Census) -> Result<(), Box<(Case, Failure)>> {
        let mut rng = self.rng(number);
        let case = draw::case(&mut rng);
        let answer = examine(&case, census).map_err(|failure| (case.clone(), failure))?;
        if let Some(variant) = answer.and_then(|answer| draw::variant(&case, answer, &mut rng))
            && examine(&variant, census).map_err(|failure| (variant, failure))?.is_some()
        {
            census.note(Check::Variant);
        }
        Ok(())
    }

    fn report(&self, number: u64, case: Case, failure: Failure) -> String {
        let (case, Failure { kind, detail }) = shrink(case, failure);
        let extra = case.extra.map(|extra| format!(", in the check {extra:?}")).unwrap_or_default();
        let again = self.again(number);
        format!("Failure: {kind}{extra} ({again})\n{case}\n{detail}\n")
    }
}

impl Findings {
    fn add(&mut self, mut census: Census, failure: Option<String>) {
        for hash in census.hashes.drain(..) {
            let bit = hash % self.seen.len() as u64;
            self.census.distinct += u64::from(!self.seen.put(bit as usize));
        }
        self.census.absorb(census);
        self.failures.extend(failure);
        if self.reported.elapsed() >= PROGRESS {
            self.reported = Instant::now();
            println!("{} formulas, {} failures", self.census.formulas, self.failures.len());
        }
    }
}
