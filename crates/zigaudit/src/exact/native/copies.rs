//! What the workers and the watcher share: every loaded copy of the code.

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::Result;

use super::library::Library;
use crate::exact::c_file::Compiled;

pub(super) struct Copies {
    /// That of the C file.
    pub(super) name: String,
    /// One for each worker thread.
    pub(super) workers: &'static [Library],
    /// For the watcher's replays.
    pub(super) spare: &'static Library,
    /// How long one state may take.
    pub(super) timeout: Duration,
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
        let load = |copy| Library::load(compiled, copy, &name);
        Ok(Copies {
            workers: (0..threads).map(load).collect::<Result<Vec<_>>>()?.leak(),
            spare: Box::leak(Box::new(load(threads)?)),
            name,
            timeout,
            contradiction: OnceLock::new(),
        })
    }

    /// The copy of the worker that asks.
    pub(super) fn mine(&self) -> &'static Library {
        &self.workers[rayon::current_thread_index().expect("only workers call the code")]
    }
}
