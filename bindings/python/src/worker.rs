//! Long work runs on a thread of its own. The caller waits without the interpreter's lock, and
//! watches for signals and the deadline.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use mudecide::{Control, Limit, Solver};
use pyo3::prelude::*;

use crate::errors::{internal, unknown};

/// How long Ctrl-C may go unnoticed.
const POLL: Duration = Duration::from_millis(20);
/// How long after the deadline the work may still hand in what it has found.
const GRACE: Duration = Duration::from_millis(500);

/// The limits of one call, taken from the attributes of `Settings`, which has checked them.
#[derive(Clone, Copy, Default, FromPyObject)]
pub struct Limits {
    timeout: Option<f64>,
    memory: Option<u64>,
    threads: usize,
}

type Job<State> = Box<dyn FnOnce(&mut State) + Send>;

/// A thread that owns a state and does jobs on it in turn. It ends when this is dropped.
pub struct Worker<State>(Sender<Job<State>>);

impl<State: Send + 'static> Worker<State> {
    pub fn new(mut state: State) -> PyResult<Self> {
        let (jobs, queue) = mpsc::channel::<Job<State>>();
        let work = move || queue.into_iter().for_each(|job| job(&mut state));
        thread::Builder::new().name("mudecide".into()).spawn(work)?;
        Ok(Self(jobs))
    }

    /// Does a job, which is given a solver with the limits. After a signal or the deadline that
    /// solver is cancelled, and the job is left to end by itself.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        limits: Limits,
        job: impl FnOnce(&mut State, Solver) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let (start, control) = (Instant::now(), Control::new());
        let timeout = limits.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let timeout = timeout.unwrap_or(Duration::MAX);
        let mut solver = Solver::new().control(control.clone()).threads(limits.threads);
        if timeout < Duration::MAX {
            solver = solver.timeout(timeout);
        }
        if let Some(bytes) = limits.memory {
            solver = solver.memory(bytes);
        }
        let (reply, mut replies) = mpsc::channel();
        // If the thread has died, the job is dropped with `reply`, and that is noticed below.
        let _ = self.0.send(Box::new(move |state| drop(reply.send(job(state, solver)))));
        loop {
            // A receiver can be lent to another thread only exclusively.
            let replies = &mut replies;
            match py.detach(move || replies.recv_timeout(POLL)) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(internal("the solver has panicked, which is a bug in mudecide"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            py.check_signals().inspect_err(|_| control.cancel())?;
            if let Some(overdue) = start.elapsed().checked_sub(timeout) {
                control.cancel();
                if overdue > GRACE {
                    return Err(unknown(Limit::Time));
                }
            }
        }
    }
}

/// Does one job that needs a solver.
pub fn solving<T: Send + 'static>(
    py: Python<'_>,
    limits: Limits,
    job: impl FnOnce(Solver) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    Worker::new(())?.run(py, limits, |(), solver| job(solver))
}

/// Does one job that has no limits.
pub fn aside<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    solving(py, Limits::default(), |_| job())
}
