//! The user's compiled code, run with a guard against crashes, endless loops and hidden state.
//!
//! Each thread has its own copy of the library, so globals that serve as scratch space or as tables
//! do no harm. A thread notes each batch before it calls it. If the call goes wrong, the thread stops
//! where it is, and the watcher replays that batch one state at a time on a spare copy.

mod library;
mod purity;
mod trap;
mod watcher;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;

use self::library::Library;
use super::code::{Code, Function};
use super::source::Source;

pub(super) struct Native {
    name: String,
    functions: Vec<Function>,
    /// One for each worker thread.
    libraries: &'static [Library],
    spare: &'static Library,
    timeout: Duration,
    /// The states on which the code is tried again and again, and what it first gave on them.
    probes: Vec<(Function, u64)>,
    answers: OnceLock<Vec<u64>>,
    /// Whether its globals are shared or never settle, so that every value must be computed twice.
    is_suspect: AtomicBool,
    /// Why a worker has stopped, if it caught the code contradicting itself.
    contradiction: OnceLock<String>,
}

impl Native {
    pub(super) fn load(
        source: &Source,
        function: Function,
        states: Range<u64>,
        threads: usize,
        timeout: Duration,
    ) -> Result<&'static Native> {
        let compiled = source.compile(function, states.end > 1 << 32)?;
        trap::install();
        let copies = (0..=threads).map(|copy| Library::load(&compiled, copy, &source.name()));
        let copies = copies.collect::<Result<Vec<_>>>()?.leak();
        Ok(Box::leak(Box::new(Native {
            name: source.name(),
            probes: purity::probes(&compiled.functions, states),
            is_suspect: AtomicBool::new(compiled.has_shared_generator()?),
            functions: compiled.functions,
            libraries: &copies[..threads],
            spare: &copies[threads],
            timeout,
            answers: OnceLock::new(),
            contradiction: OnceLock::new(),
        })))
    }

    fn library(&self) -> &'static Library {
        &self.libraries[rayon::current_thread_index().expect("only workers call the code")]
    }

    /// How many of the first results of a batch are computed twice.
    fn to_recheck(&self, count: usize) -> usize {
        if self.is_suspect.load(Ordering::Relaxed) {
            count
        } else {
            count.min(1)
        }
    }

    /// Computes some of a batch's results again, singly and backwards. If one differs, it never returns.
    fn recheck(&self, function: Function, count: usize, pair: impl Fn(usize) -> (u64, u64)) {
        for (state, result) in (0..self.to_recheck(count)).rev().map(pair) {
            let again = self.library().evaluate(function, state);
            if again != result {
                let _ =
                    self.contradiction
                        .set(self.contradiction(function, state, [result, again]));
                trap::stop_for_ever();
            }
        }
    }
}

impl Code for Native {
    fn apply(&self, function: Function, words: &mut [u32]) {
        let states = words[..self.to_recheck(words.len())].to_vec();
        self.library().apply(function, words);
        self.recheck(function, states.len(), |at| {
            (states[at].into(), words[at].into())
        });
    }

    fn tabulate(&self, function: Function, first: u32, images: &mut [u32]) {
        let first = u64::from(first);
        self.library().tabulate(function, first, images);
        self.recheck(function, images.len(), |at| {
            (first + at as u64, images[at].into())
        });
    }

    fn sample(&self, first: u64, values: &mut [f64]) {
        self.library().sample(first, values);
        self.recheck(Function::Sample, values.len(), |at| {
            (first + at as u64, library::bits_of(values[at]))
        });
    }

    fn has_output(&self) -> bool {
        self.functions.contains(&Function::Output)
    }

    fn fingerprint(&self) -> Result<u32> {
        self.probe()
    }

    fn watch(
        &self,
        tick: Duration,
        start: Box<dyn FnOnce()>,
        is_done: &mut dyn FnMut() -> bool,
    ) -> Result<()> {
        let diverted = trap::divert_output();
        start();
        watcher::watch(self, tick, is_done)?;
        diverted.restore();
        Ok(())
    }
}
