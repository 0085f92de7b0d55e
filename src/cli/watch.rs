//! A watchdog that enforces the limits wherever the time goes, and draws the progress line.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressStyle};
use mudecide::{Control, Destination, Limit};

use super::options::Limits;
use super::{Failure, Status, output};

/// How often memory is measured.
const POLL: Duration = Duration::from_millis(5);
/// How long cancelled work has to return by itself, with its statistics.
const GRACE: Duration = Duration::from_millis(200);
/// The first phase. It does not listen to a cancellation, so it gets no time of grace.
const READING: &str = "reading";
/// Work shorter than this gets no progress line.
const QUIET: Duration = Duration::from_secs(1);
/// The progress line of work that counts its steps.
const BAR: &str = "{bar:24} {percent:>3}% {msg}";

/// Watches work that builds up a result `T`.
///
/// At a limit it cancels the work. Work that does not listen, such as reading, is abandoned:
/// the watchdog reports the result as far as it has got, and ends the process.
pub struct Watch<T> {
    shared: Arc<Shared<T>>,
    watchdog: Option<thread::Thread>,
}

struct Shared<T> {
    started: Instant,
    limits: Limits,
    control: Control,
    state: Mutex<State<T>>,
}

struct State<T> {
    result: T,
    phase: &'static str,
    reached: Option<(Limit, Instant)>,
    /// The steps that are done and all steps, if the work counts them.
    steps: Option<(usize, usize)>,
    line: Option<ProgressBar>,
    finished: bool,
}

impl<T: Default + Send + 'static> Watch<T> {
    /// Starts the clock. There is a thread only if there is a limit, or a terminal for `progress`.
    pub fn start(
        limits: Limits,
        progress: bool,
        result: T,
        abandon: impl FnOnce(T, Limit) -> Status + Send + 'static,
    ) -> Self {
        let state = State {
            result,
            phase: READING,
            reached: None,
            steps: None,
            line: None,
            finished: false,
        };
        let (started, control) = (Instant::now(), Control::new());
        let shared = Arc::new(Shared { started, limits, control, state: Mutex::new(state) });
        let progress = progress && io::stderr().is_terminal();
        let watchdog =
            (progress || limits.timeout.is_some() || limits.memory.is_some()).then(|| {
                let shared = Arc::clone(&shared);
                thread::spawn(move || shared.guard(progress, abandon)).thread().clone()
            });
        Self { shared, watchdog }
    }

    /// The handle that is cancelled at a limit.
    pub fn control(&self) -> Control {
        self.shared.control.clone()
    }

    /// The limit that has been reached, if any.
    pub fn reached(&self) -> Option<Limit> {
        self.shared.lock().reached.map(|(limit, _)| limit)
    }

    /// The limit behind a stop, which the library knows only as a cancellation.
    pub fn cause(&self, limit: Limit) -> Limit {
        self.reached().unwrap_or(limit)
    }

    /// Names what is being done, for the progress line and the log.
    pub fn phase(&self, phase: &'static str) {
        log::info!("{phase}");
        self.shared.lock().phase = phase;
    }

    /// Changes the result. No limit is enforced meanwhile, so this must be quick and small.
    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut state = self.shared.lock();
        state.clear_line();
        change(&mut state.result)
    }

    /// As [`Self::update`], for work of which this many steps are done, out of that many.
    pub fn advance(&self, steps: (usize, usize), change: impl FnOnce(&mut T)) {
        let mut state = self.shared.lock();
        if state.steps.replace(steps).is_none() {
            state.clear_line();
        }
        change(&mut state.result);
    }

    /// Writes to standard error, clear of the progress line.
    pub fn tell(&self, message: impl std::fmt::Display) {
        self.update(|_| output::tell(message));
    }

    /// Writes to a path. The process is not ended while a plain file is half written, but it is
    /// while a pipe keeps it waiting.
    pub fn write(&self, path: &Path, text: &str) -> Result<(), Failure> {
        if Destination::new(path).is_plain() && !output::is_dash(path) {
            return self.update(|_| output::write(path, text));
        }
        self.shared.lock().clear_line();
        output::write(path, text)
    }

    /// Stops watching, and gives the result.
    pub fn finish(&self) -> T {
        let result = self.shared.lock().finish();
        self.watchdog.iter().for_each(thread::Thread::unpark);
        result
    }
}

/// Makes a text under the limits and writes it. At a limit, a note says that there is no `noun`.
pub fn produce(
    limits: Limits,
    noun: &'static str,
    path: &Path,
    make: impl FnOnce(&Watch<bool>) -> Result<Result<String, Limit>, Failure>,
) -> Result<Status, Failure> {
    let give_up = move |limit| {
        output::tell(format_args!("note: no {noun}: {limit}"));
        Status::Unknown
    };
    let abandon = move |written, limit| if written { Status::Yes } else { give_up(limit) };
    let watch = Watch::start(limits, true, false, abandon);
    let written = make(&watch).and_then(|made| match made {
        // A pager may keep standard output waiting, and is not to be drawn over.
        Ok(text) if output::is_dash(path) => {
            watch.finish();
            output::print(text).map(|_| Ok(()))
        }
        Ok(text) => {
            watch.write(path, &text)?;
            watch.update(|written| *written = true);
            Ok(Ok(()))
        }
        Err(limit) => Ok(Err(limit)),
    });
    watch.finish();
    Ok(written?.map_or_else(give_up, |()| Status::Yes))
}

impl<T: Default> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn remaining(&self) -> Option<Duration> {
        self.limits.timeout.map(|timeout| timeout.saturating_sub(self.started.elapsed()))
    }

    fn guard(&self, progress: bool, abandon: impl FnOnce(T, Limit) -> Status) {
        let mut pause = if self.limits.memory.is_some() { POLL } else { 20 * POLL };
        loop {
            let remaining = self.remaining().filter(|remaining| !remaining.is_zero());
            thread::park_timeout(remaining.map_or(pause, |remaining| remaining.min(pause)));
            let mut state = self.lock();
            if state.finished {
                return;
            }
            let memory = self.limits.memory.map(|allowed| (resident_memory(), allowed));
            let limit = match memory {
                Some((used, allowed)) if used > allowed => Some(Limit::Memory),
                _ => self.remaining().filter(Duration::is_zero).map(|_| Limit::Time),
            };
            state.reached = state.reached.or(limit.map(|limit| (limit, Instant::now())));
            if let Some((limit, since)) = state.reached {
                self.control.cancel();
                pause = POLL;
                let growing = memory.is_some_and(|(used, allowed)| used - used / 32 > allowed);
                if growing || state.phase == READING || since.elapsed() >= GRACE {
                    // The lock stays held, so the work cannot report a second time.
                    abandon(state.finish(), limit).exit();
                }
            } else if progress && self.started.elapsed() >= QUIET {
                state.draw_line(self.started.elapsed(), self.control.positions());
            }
        }
    }
}

impl<T: Default> State<T> {
    fn finish(&mut self) -> T {
        self.clear_line();
        self.finished = true;
        std::mem::take(&mut self.result)
    }

    fn clear_line(&mut self) {
        self.line.take().inspect(ProgressBar::finish_and_clear);
    }

    fn draw_line(&mut self, elapsed: Duration, positions: u64) {
        let mut message = format!("{}: {} s", self.phase, elapsed.as_secs());
        if positions > 1 {
            message += &format!(", {} positions", HumanCount(positions));
        }
        let bar = self.steps.and_then(|_| ProgressStyle::with_template(BAR).ok());
        let style = bar.unwrap_or_else(ProgressStyle::default_spinner);
        let line = self.line.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style));
        if let Some((done, all)) = self.steps {
            line.set_length(all as u64);
            line.set_position(done as u64);
        }
        line.set_message(format!("{message}, {}", HumanBytes(resident_memory())));
        line.tick();
    }
}

/// The bytes that this process holds, or 0 where the system does not tell.
pub fn resident_memory() -> u64 {
    // On Linux `memory_stats` may walk the page tables, which stalls a solver that holds gigabytes.
    let counted = std::fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        let kilobytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
        Some(kilobytes.parse::<u64>().ok()? << 10)
    });
    counted.or_else(|| Some(memory_stats::memory_stats()?.physical_mem as u64)).unwrap_or(0)
}
