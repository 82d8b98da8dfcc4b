//! What the workers and the watcher share: every loaded copy of the code.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::Result;

use super::library::LoadedCopy;
use crate::exact::c_file::Compiled;
use crate::exact::function::place;

pub(super) struct Copies {
    /// That of the C file.
    pub(super) name: String,
    /// One for each worker thread.
    pub(super) workers: &'static [LoadedCopy],
    /// For the watcher's replays.
    pub(super) spare: &'static LoadedCopy,
    /// How long one state may take.
    pub(super) timeout: Duration,
    /// Whether its globals are shared or never settle, so that every value must be computed twice.
    pub(super) is_suspect: AtomicBool,
    /// Why a worker has stopped, if it caught the code contradicting itself.
    pub(super) contradiction: OnceLock<String>,
}

impl Copies {
    pub(super) fn load(
        compiled: &Compiled,
        name: String,
        threads: usize,
        timeout: Duration,
    ) -> Result<Copies> {
        let load = |copy| LoadedCopy::load(compiled, copy, &name);
        Ok(Copies {
            workers: (0..threads).map(load).collect::<Result<Vec<_>>>()?.leak(),
            spare: Box::leak(Box::new(load(threads)?)),
            name,
            timeout,
            is_suspect: AtomicBool::new(compiled.has_shared_generator()?),
            contradiction: OnceLock::new(),
        })
    }

    /// The copy of the worker that asks.
    pub(super) fn mine(&self) -> &'static LoadedCopy {
        &self.workers[rayon::current_thread_index().expect("only workers call the code")]
    }

    /// The message for a function that gave two results for one state.
    pub(super) fn hidden_state(&self, function: &str, state: u64, results: [String; 2]) -> String {
        let [first, second] = results;
        format!(
            "in {}, `{function}` has hidden global state: at {} it gave {first} and then {second}. \
             A sweep needs the result to depend on the state alone. Look for a static or global \
             variable that outlives a call, for undefined behaviour such as a shift by 32, or for \
             the C library's generators, which all threads share (if it seeds them itself, use --threads 1)",
            self.name,
            place(state)
        )
    }
}
