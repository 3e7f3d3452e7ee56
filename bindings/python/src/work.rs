//! Long work runs on threads of its own, while the caller's waits without the GIL and heeds signals.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Once, mpsc};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::errors::raised;

const BETWEEN_SIGNALS: Duration = Duration::from_millis(20);
/// Work that should take less stays on the caller's thread, as others take 0.1 ms to start.
const SHORT: Duration = Duration::from_millis(5);
/// That of a main thread, on which the command does the same work.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    /// Whether nobody waits for this thread's work any more.
    static IS_ABANDONED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

fn stop_if_abandoned() {
    let is_abandoned = IS_ABANDONED.with(|flag| flag.get().is_some_and(|flag| flag.load(Relaxed)));
    if is_abandoned && !std::thread::panicking() {
        resume_unwind(Box::new(()));
    }
}

/// After a signal's exception, the work ends at its next report of progress. The pool is new each
/// time, since a forked process, as `multiprocessing` makes them, would wait for ever for an old one.
pub fn long<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> hdlgen::Result<T> + Send + 'static,
) -> PyResult<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| hdlgen::binding::on_progress(stop_if_abandoned));
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let flag = is_abandoned.clone();
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .start_handler(move |_| IS_ABANDONED.with(|own| _ = own.set(flag.clone())))
        .build()
        .map_err(|error| PyOSError::new_err(error.to_string()))?;
    let (sender, mut receiver) = mpsc::channel();
    pool.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(work))));
    loop {
        let waiting = &mut receiver;
        if let Ok(outcome) = py.detach(move || waiting.recv_timeout(BETWEEN_SIGNALS)) {
            return outcome.unwrap_or_else(|panic| resume_unwind(panic)).map_err(raised);
        }
        py.check_signals().inspect_err(|_| is_abandoned.store(true, Relaxed))?;
    }
}

/// The size up to which words of one job are known to be short work.
#[derive(Default)]
pub struct Pace(AtomicU64);

impl Pace {
    /// Does the work on a word of so many bits or items, as [`long`] work unless it is known better.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        size: u64,
        work: impl FnOnce() -> hdlgen::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let timed = move || {
            let start = Instant::now();
            work().map(|result| (result, start.elapsed()))
        };
        let (result, time) = match size < self.0.load(Relaxed) {
            true => py.detach(timed).map_err(raised)?,
            false => long(py, timed)?,
        };
        // Time need not grow in step with size, so each word vouches only for twice its own.
        if time < SHORT {
            self.0.fetch_max(2 * size + 1, Relaxed);
        } else {
            self.0.fetch_min(size / 2, Relaxed);
        }
        Ok(result)
    }
}
