//! One loaded copy of the compiled code.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, anyhow};
use libloading::os::unix::{Library as Handle, RTLD_LOCAL, RTLD_NOW};

use super::globals;
use super::trap::{self, Trap};
use crate::exact::c_file::Compiled;
use crate::exact::function::Function;

type Tabulate = unsafe extern "C" fn(first: u64, out: *mut c_void, count: u64);
type Apply = unsafe extern "C" fn(words: *mut u32, count: u64);

/// The states of a call.
#[derive(Clone)]
pub(super) struct CallStates {
    pub(super) function: Function,
    /// A batch has consecutive states or listed ones, and the other field is empty.
    consecutive: Range<u64>,
    listed: Vec<u32>,
}

impl CallStates {
    pub(super) fn states(&self) -> impl Iterator<Item = u64> {
        let listed = self.listed.iter().map(|&state| state.into());
        self.consecutive.clone().chain(listed)
    }
}

/// The loops of `loops.c` around one function.
struct Loops {
    function: Function,
    tabulate: Tabulate,
    /// Only a function of words has this one.
    apply: Option<Apply>,
}

/// Aligned so that two threads' bookkeeping shares no cache line.
#[repr(align(128))]
pub(super) struct LoadedCopy {
    loops: Vec<Loops>,
    pub(super) trap: Trap,
    /// Its lock is also the door to the code: a call begins only while its thread holds it.
    latest: Mutex<CallStates>,
}

impl LoadedCopy {
    /// Loads copy number `copy`, for good.
    pub(super) fn load(compiled: &Compiled, copy: usize, name: &str) -> Result<LoadedCopy> {
        // The loader gives each file its own globals, and would give one file the same ones again.
        let path = compiled.folder.path().join(format!("copy-{copy}.so"));
        std::fs::copy(&compiled.path, &path)
            .with_context(|| format!("cannot write {}", path.display()))?;
        // SAFETY: running the user's code is what was asked for.
        let handle = unsafe { Handle::open(Some(&path), RTLD_NOW | RTLD_LOCAL) }.map_err(|error| {
            let reason = format!("{:#}", anyhow!(error));
            match reason.split_once("undefined symbol: ") {
                Some((_, symbol)) => anyhow!("{name} is missing the function `{symbol}`: it is declared or called, and never defined"),
                None => anyhow!("cannot load {name} once compiled ({reason}); TMPDIR must allow programs to run"),
            }
        })?;
        let handle: &Handle = Box::leak(Box::new(handle));
        let mut loops = Vec::new();
        // SAFETY: `loops.c` defines these names with these types, and the library is never unloaded.
        unsafe {
            for &function in &compiled.functions {
                let apply = handle.get::<Apply>(format!("zigaudit_apply_{function}"));
                loops.push(Loops {
                    function,
                    tabulate: *handle.get::<Tabulate>(format!("zigaudit_tabulate_{function}"))?,
                    apply: apply.ok().map(|found| *found),
                });
            }
            **handle.get::<*mut extern "C" fn()>("zigaudit_on_exit")? = trap::on_exit;
        }
        let latest = CallStates {
            function: compiled.functions[0],
            consecutive: 0..0,
            listed: Vec::new(),
        };
        Ok(LoadedCopy {
            loops,
            trap: Trap::default(),
            latest: Mutex::new(latest),
        })
    }

    /// The call that is under way, or was the last.
    pub(super) fn latest(&self) -> CallStates {
        self.door().clone()
    }

    fn door(&self) -> MutexGuard<'_, CallStates> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn loops(&self, function: Function) -> &Loops {
        let found = self.loops.iter().find(|loops| loops.function == function);
        found.expect("its loops were compiled")
    }

    /// Notes the states of a call, and gives the lock under which that call must begin.
    fn note(
        &self,
        function: Function,
        consecutive: Range<u64>,
        listed: &[u32],
    ) -> MutexGuard<'_, CallStates> {
        let mut latest = self.door();
        (latest.function, latest.consecutive) = (function, consecutive);
        listed.clone_into(&mut latest.listed);
        latest
    }

    fn enter(&'static self, door: MutexGuard<'_, CallStates>, call: impl FnOnce()) {
        self.assert_empty(&door);
        self.trap.around(|| {
            // The trap shows the call by now, and the watcher needs the lock if it never returns.
            drop(door);
            call();
        });
    }

    /// If it returns, no thread is in the code, and none can enter while the lock is held.
    fn assert_empty(&self, _door: &MutexGuard<'_, CallStates>) {
        assert!(
            self.trap.call().is_none(),
            "a copy serves one thread at a time"
        );
    }

    pub(super) fn apply(&'static self, function: Function, words: &mut [u32]) {
        let apply = self
            .loops(function)
            .apply
            .expect("it is a function of words");
        let door = self.note(function, 0..0, words);
        // SAFETY: the loop touches `count` words and no others.
        self.enter(door, || unsafe {
            apply(words.as_mut_ptr(), words.len() as u64)
        });
    }

    pub(super) fn tabulate(&'static self, function: Function, first: u64, images: &mut [u32]) {
        self.fill(function, first, images);
    }

    pub(super) fn sample(&'static self, first: u64, values: &mut [f64]) {
        self.fill(Function::Sample, first, values);
    }

    fn fill<T: bytemuck::Pod>(&'static self, function: Function, first: u64, out: &mut [T]) {
        assert_eq!(
            size_of::<T>(),
            if function == Function::Sample { 8 } else { 4 }
        );
        let tabulate = self.loops(function).tabulate;
        let count = out.len() as u64;
        let door = self.note(function, first..first + count, &[]);
        // SAFETY: the loop writes `count` results of the size just checked, and any bits are a `T`.
        self.enter(door, || unsafe {
            tabulate(first, out.as_mut_ptr().cast(), count)
        });
    }

    /// The bits of one result.
    pub(super) fn evaluate(&'static self, function: Function, state: u64) -> u64 {
        let (mut image, mut value) = ([0], [0.0]);
        if function == Function::Sample {
            self.sample(state, &mut value);
            return bits_of(value[0]);
        }
        self.tabulate(function, state, &mut image);
        image[0].into()
    }

    /// A checksum of this copy's global variables, and of this thread's thread-local ones.
    pub(super) fn globals(&self) -> u32 {
        let door = self.door();
        self.assert_empty(&door);
        let inside = self
            .loops
            .first()
            .map_or(0, |loops| loops.tabulate as usize);
        // SAFETY: only the copy's own code writes its variables, and until `door` is dropped no call
        // of that code is under way.
        unsafe { globals::checksum(inside) }
    }
}

/// A value's bits, with all NaNs alike.
pub(super) fn bits_of(value: f64) -> u64 {
    if value.is_nan() { f64::NAN } else { value }.to_bits()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::c_file::CFile;

    #[test]
    #[should_panic = "one thread at a time"]
    fn the_globals_are_not_read_while_a_thread_is_in_the_code() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("stuck.c");
        let text = "#include <stdint.h>\n#include <unistd.h>\n\
                    uint32_t map(uint32_t x) { for (;;) pause(); return x; }";
        std::fs::write(&path, text).unwrap();
        let file = CFile::read(&path, None, false).unwrap();
        let compiled = file.compile(Function::Map, &(0..1 << 32)).unwrap();
        let copy = &*Box::leak(Box::new(LoadedCopy::load(&compiled, 0, "stuck.c").unwrap()));
        std::thread::spawn(|| copy.evaluate(Function::Map, 0));
        while copy.trap.call().is_none() {
            std::thread::yield_now();
        }
        copy.globals();
    }
}
