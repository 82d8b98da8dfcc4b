//! The user's compiled code, run with a guard against crashes, endless loops and hidden state.
//!
//! Each thread has its own copy of the library, so globals that serve as scratch space or as tables
//! do no harm. A thread notes each batch before it calls it. If the call goes wrong, the thread stops
//! where it is, and the watcher replays that batch one state at a time on a spare copy.

mod copies;
mod globals;
mod library;
mod purity;
mod trap;
mod watcher;

use std::ops::Range;
use std::time::Duration;

use anyhow::Result;
use exact::{Code, ValueMap, WordMap};

use self::copies::Copies;
use self::purity::CheckedCode;
use super::c_file::CFile;
use super::function::Function;
use super::guard::Guard;

/// Compiles and loads `function` for the threads of the global pool, for good.
pub(super) fn load(
    file: &CFile,
    function: Function,
    states: Range<u64>,
    threads: usize,
    timeout: Duration,
) -> Result<(Code<'static>, &'static dyn Guard)> {
    let compiled = file.compile(function, states.end > 1 << 32)?;
    trap::install();
    rayon::broadcast(|_| trap::keep_spare_stack());
    let copies = Copies::load(&compiled, file.name(), threads, timeout)?;
    let checked = &*Box::leak(Box::new(CheckedCode::new(copies, &compiled, states)?));
    let words = |function| &*Box::leak(Box::new(CWords { checked, function })) as &dyn WordMap;
    let has_output = compiled.functions.contains(&Function::Output);
    let code = match function {
        Function::Sample => Code::Sampler(checked),
        Function::Map | Function::Output => Code::Map(words(function)),
        Function::Next => Code::Generator {
            next: words(function),
            output: has_output.then(|| words(Function::Output)),
        },
    };
    Ok((code, checked))
}

/// One of the code's functions from words to words.
struct CWords {
    checked: &'static CheckedCode,
    function: Function,
}

impl WordMap for CWords {
    fn apply(&self, words: &mut [u32]) {
        let &CWords { checked, function } = self;
        let states = words[..checked.to_recheck(words.len())].to_vec();
        checked.copies.mine().apply(function, words);
        checked.recheck(function, states.len(), |at| {
            (states[at].into(), words[at].into())
        });
    }

    fn tabulate(&self, first: u32, images: &mut [u32]) {
        let (&CWords { checked, function }, first) = (self, u64::from(first));
        checked.copies.mine().tabulate(function, first, images);
        checked.recheck(function, images.len(), |at| {
            (first + at as u64, images[at].into())
        });
    }
}

impl ValueMap for CheckedCode {
    fn tabulate(&self, first: u64, values: &mut [f64]) {
        self.copies.mine().sample(first, values);
        self.recheck(Function::Sample, values.len(), |at| {
            (first + at as u64, library::bits_of(values[at]))
        });
    }
}

impl Guard for CheckedCode {
    fn fingerprint(&self) -> Result<u32> {
        self.probe()
    }

    fn watch(&self, start: Box<dyn FnOnce()>, is_done: &mut dyn FnMut() -> bool) -> Result<()> {
        let diverted = trap::divert_output();
        start();
        watcher::watch(&self.copies, is_done)?;
        diverted.restore();
        Ok(())
    }
}
