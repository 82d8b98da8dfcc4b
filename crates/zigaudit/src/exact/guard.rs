//! Keeping an eye on code that may crash, hang or contradict itself.

use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result};

/// How often the code is looked in on.
pub(super) const TICK: Duration = Duration::from_millis(20);

/// What watches over running code. Only the worker threads may call that code, or ask for its
/// fingerprint, and only under [`supervise`].
pub(super) trait Guard: Sync {
    /// A digest of what the code gives on a fixed sample of states. It fails if that has changed.
    fn fingerprint(&self) -> Result<u32>;

    /// Calls `start`, and then `is_done`, which waits up to a [`TICK`], until it says so. It fails if
    /// the code crashes, hangs or contradicts itself meanwhile; the process must then end.
    fn watch(&self, start: Box<dyn FnOnce()>, is_done: &mut dyn FnMut() -> bool) -> Result<()>;
}

/// For a built-in model, which does none of that.
pub(super) struct Unguarded;

impl Guard for Unguarded {
    fn fingerprint(&self) -> Result<u32> {
        Ok(0)
    }

    fn watch(&self, start: Box<dyn FnOnce()>, is_done: &mut dyn FnMut() -> bool) -> Result<()> {
        start();
        while !is_done() {}
        Ok(())
    }
}

/// Runs `task` on the worker threads, while this thread watches for code that never comes back.
pub(super) fn supervise<T: Send + 'static>(
    guard: &dyn Guard,
    task: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    let start = move || rayon::spawn(move || drop(sender.send(task())));
    let mut result = None;
    guard.watch(Box::new(start), &mut || {
        result = receiver.recv_timeout(TICK).ok();
        result.is_some()
    })?;
    result.context("the sweep ended without a result")?
}
