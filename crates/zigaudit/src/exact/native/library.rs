//! One loaded copy of the compiled code.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, anyhow};
use libloading::os::unix::{Library as Handle, RTLD_LOCAL, RTLD_NOW};

use super::trap::{self, Trap};
use crate::exact::code::Function;
use crate::exact::source::Compiled;

type Tabulate = unsafe extern "C" fn(first: u64, out: *mut c_void, count: u64);
type Apply = unsafe extern "C" fn(words: *mut u32, count: u64);

/// The states of a call.
#[derive(Clone)]
pub(super) struct Batch {
    pub(super) function: Function,
    /// A batch has consecutive states or listed ones, and the other field is empty.
    consecutive: Range<u64>,
    listed: Vec<u32>,
}

impl Batch {
    pub(super) fn states(&self) -> impl Iterator<Item = u64> {
        let listed = self.listed.iter().map(|&state| state.into());
        self.consecutive.clone().chain(listed)
    }
}

/// Aligned so that two threads' bookkeeping shares no cache line.
#[repr(align(128))]
pub(super) struct Library {
    /// The loops of `loops.c`, by function.
    tabulate: [Option<Tabulate>; 4],
    apply: [Option<Apply>; 4],
    pub(super) trap: Trap,
    latest: Mutex<Batch>,
}

impl Library {
    /// Loads copy number `copy`, for good.
    pub(super) fn load(compiled: &Compiled, copy: usize, name: &str) -> Result<Library> {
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
        let (mut tabulate, mut apply) = ([None; 4], [None; 4]);
        // SAFETY: `loops.c` defines these names with these types, and the library is never unloaded.
        unsafe {
            for &function in &compiled.functions {
                tabulate[function as usize] =
                    Some(*handle.get::<Tabulate>(format!("zigaudit_tabulate_{function}"))?);
                apply[function as usize] = handle
                    .get::<Apply>(format!("zigaudit_apply_{function}"))
                    .ok()
                    .map(|found| *found);
            }
            **handle.get::<*mut extern "C" fn()>("zigaudit_on_exit")? = trap::on_exit;
        }
        let latest = Batch {
            function: compiled.functions[0],
            consecutive: 0..0,
            listed: Vec::new(),
        };
        Ok(Library {
            tabulate,
            apply,
            trap: Trap::default(),
            latest: Mutex::new(latest),
        })
    }

    /// The call that is under way, or was the last.
    pub(super) fn latest(&self) -> Batch {
        self.latest
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    fn note(&self, function: Function, consecutive: Range<u64>, listed: &[u32]) {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        (latest.function, latest.consecutive) = (function, consecutive);
        listed.clone_into(&mut latest.listed);
    }

    pub(super) fn apply(&'static self, function: Function, words: &mut [u32]) {
        let apply = self.apply[function as usize].expect("its loop was compiled");
        self.note(function, 0..0, words);
        // SAFETY: the loop touches `count` words and no others.
        self.trap
            .around(|| unsafe { apply(words.as_mut_ptr(), words.len() as u64) });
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
        let tabulate = self.tabulate[function as usize].expect("its loop was compiled");
        let count = out.len() as u64;
        self.note(function, first..first + count, &[]);
        // SAFETY: the loop writes `count` results of the size just checked, and any bits are a `T`.
        self.trap
            .around(|| unsafe { tabulate(first, out.as_mut_ptr().cast(), count) });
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
    /// No other thread may be in the copy.
    #[cfg(target_os = "linux")]
    pub(super) fn globals(&self) -> u32 {
        type Search = (usize, crc32fast::Hasher);

        unsafe extern "C" fn visit(
            object: *mut libc::dl_phdr_info,
            _: usize,
            search: *mut c_void,
        ) -> i32 {
            // SAFETY: the loader passes a valid description, and the pointer that it was given.
            let (object, (inside, checksum)) = unsafe { (&*object, &mut *search.cast::<Search>()) };
            // SAFETY: the description lists this many headers.
            let headers =
                unsafe { std::slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into()) };
            let segments = headers.iter().filter_map(|header| {
                let start = match header.p_type {
                    libc::PT_LOAD => (object.dlpi_addr + header.p_vaddr) as usize,
                    libc::PT_TLS if !object.dlpi_tls_data.is_null() => {
                        object.dlpi_tls_data as usize
                    }
                    _ => return None,
                };
                let is_variable = header.p_type == libc::PT_TLS || header.p_flags & libc::PF_W != 0;
                Some((start..start + header.p_memsz as usize, is_variable))
            });
            if !segments.clone().any(|(bytes, _)| bytes.contains(inside)) {
                return 0;
            }
            for (bytes, _) in segments.filter(|&(_, is_variable)| is_variable) {
                // SAFETY: the segment is mapped and initialised, and no thread is writing to it.
                checksum.update(unsafe {
                    std::slice::from_raw_parts(bytes.start as *const u8, bytes.len())
                });
            }
            1
        }

        let inside = self
            .tabulate
            .iter()
            .flatten()
            .next()
            .map_or(0, |&function| function as usize);
        let mut search: Search = (inside, crc32fast::Hasher::new());
        // SAFETY: `visit` gets the type of pointer that it expects, and keeps nothing.
        unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
        search.1.finalize()
    }

    /// Elsewhere globals are not looked at, and hidden state shows only in the values.
    #[cfg(not(target_os = "linux"))]
    pub(super) fn globals(&self) -> u32 {
        0
    }
}

/// A value's bits, with all NaNs alike.
pub(super) fn bits_of(value: f64) -> u64 {
    if value.is_nan() { f64::NAN } else { value }.to_bits()
}
