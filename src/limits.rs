//! Limits on time, memory and stack, and cancelling from another thread.
//!
//! All that the solver asks of its platform is here, since a browser has it in another way.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(crate) use platform::{Instant, deeper};

/// Why work stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time allowed has passed.
    #[error("the time limit was reached")]
    Time,
    /// The process holds more memory than allowed.
    #[error("the memory limit was reached")]
    Memory,
    /// [`Control::cancel`] was called.
    #[error("the work was cancelled")]
    Cancelled,
    /// No limit at all: the solver has met a bug of its own, and gives no answer rather than a wrong
    /// one. [`Outcome::internal_error`](crate::Outcome::internal_error) says more.
    #[error("the solver stopped at an internal error")]
    InternalError,
}

/// A handle by which another thread watches or cancels a solver. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    positions: AtomicU64,
    proof_steps: AtomicU64,
}

impl Control {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops all work under this handle, now and later, with [`Limit::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// How many game positions have been built under this handle.
    pub fn positions(&self) -> u64 {
        self.0.positions.load(Ordering::Relaxed)
    }

    /// The most steps that an attempt at a BT proof has come to under this handle.
    #[must_use]
    pub fn proof_steps(&self) -> u64 {
        self.0.proof_steps.load(Ordering::Relaxed)
    }
}

/// The limits of one run. Every long loop calls [`Budget::check`].
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    memory: Option<u64>,
    controls: Vec<Control>,
    memory_read_at: Cell<Instant>,
    /// In a relay, the budget that counts in place of all the above.
    leader: Option<Arc<Mutex<Budget>>>,
}

impl Budget {
    /// Reading the resident size is a system call, so it is done only this often.
    const MEMORY_INTERVAL: Duration = Duration::from_millis(2);

    /// A budget whose time starts now. `memory` is in bytes, for the whole process.
    pub fn new(timeout: Option<Duration>, memory: Option<u64>, control: Control) -> Self {
        let now = Instant::now();
        Self {
            deadline: timeout.and_then(|timeout| now.checked_add(timeout)),
            memory,
            controls: vec![control],
            memory_read_at: Cell::new(now),
            leader: None,
        }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(None, None, Control::new())
    }

    /// The same limits, with one more way to cancel.
    pub fn also_under(&self, control: Control) -> Self {
        let mut budget = self.clone();
        budget.controls.push(control);
        budget
    }

    /// A budget for work that outlives this run. It and its clones have these limits until it is
    /// told to [follow](Self::follow) others.
    pub fn relay(&self) -> Self {
        let leader = Some(Arc::new(Mutex::new(self.clone())));
        Self { deadline: None, memory: None, controls: Vec::new(), leader, ..self.clone() }
    }

    /// Gives a relay the limits of another run.
    pub fn follow(&self, run: &Self) {
        if let Some(mut leader) = self.leader() {
            *leader = run.clone();
        }
    }

    fn leader(&self) -> Option<MutexGuard<'_, Self>> {
        Some(self.leader.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The time that is left, if it is limited.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Costs some tens of nanoseconds.
    pub fn check(&self) -> Result<(), Limit> {
        self.leader().map_or(Ok(()), |leader| leader.check())?;
        if self.controls.iter().any(|control| control.0.cancelled.load(Ordering::Relaxed)) {
            return Err(Limit::Cancelled);
        }
        if self.deadline.is_none() && self.memory.is_none() {
            return Ok(());
        }
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Limit::Time);
        }
        if let Some(allowed) = self.memory
            && now - self.memory_read_at.get() >= Self::MEMORY_INTERVAL
        {
            if platform::memory_in_use().is_some_and(|used| used > allowed) {
                return Err(Limit::Memory);
            }
            self.memory_read_at.set(now);
        }
        Ok(())
    }

    /// Reports how far a BT proof has come.
    pub fn count_proof_steps(&self, steps: usize) {
        for control in &self.controls {
            control.0.proof_steps.fetch_max(steps as u64, Ordering::Relaxed);
        }
    }

    /// Reports one more game position to whoever watches.
    pub fn count_position(&self) {
        self.leader().inspect(|leader| leader.count_position());
        for control in &self.controls {
            control.0.positions.fetch_add(1, Ordering::Relaxed);
        }
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
mod platform {
    pub use std::time::Instant;

    /// The resident size of the process, in bytes.
    pub fn memory_in_use() -> Option<u64> {
        memory_stats::memory_stats().map(|used| used.physical_mem as u64)
    }

    /// Runs one level of a recursion whose depth depends on the input, on a stack that grows.
    pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
        stacker::maybe_grow(128 << 10, 4 << 20, level)
    }
}

/// WebAssembly in a browser. There `std`'s clock panics, and starting a thread fails, so work that
/// is meant for several threads must also get by with one.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod platform {
    pub use web_time::Instant;

    /// The size of the module's memory, in bytes. It never shrinks.
    pub fn memory_in_use() -> Option<u64> {
        const PAGE: u64 = 64 << 10;
        Some(std::arch::wasm32::memory_size::<0>() as u64 * PAGE)
    }

    /// The stack of calls is the browser's, and cannot grow. Its overflow is an exception in the
    /// calling script.
    pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
        level()
    }
}
