//! Ending with a message and exit code 2 when memory runs out, where the process would abort.
//!
//! It ends at once, since unwinding needs memory. No output is left half written, because a file
//! gets its name only when it is whole.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, ErrorKind};
use std::panic;

const MESSAGE: &[u8] =
    b"error: out of memory; ask for less at once, or for fewer --threads, or allow the process more\n";

/// The system's allocator, except that a failure ends the process with a message and exit code 2.
///
/// A program makes it the `#[global_allocator]`, and calls [`Allocator::watch`] first in `main`.
#[derive(Clone, Copy, Debug)]
pub struct Allocator;

impl Allocator {
    /// Also catches a lack of memory outside the allocator. While a thread starts, `std` answers
    /// that with a panic and glibc with an abort; and a stack that cannot grow is a fault.
    pub fn watch() {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            let text = panic.payload_as_str().unwrap_or_default();
            if text.contains("os error") || text.contains("Os {") {
                Allocator::exit_if_refused();
            }
            usual(panic);
        }));
        #[cfg(unix)]
        system::watch();
    }

    /// Ends the process in the same way if the last error of this thread was a lack of memory.
    /// It is for a handler of `SIGABRT`, and is safe in one.
    pub fn exit_if_refused() {
        if io::Error::last_os_error().kind() == ErrorKind::OutOfMemory {
            system::give_up();
        }
    }
}

// SAFETY: each method hands its arguments to `System`, whose contract is the same, and returns what
// that gives. A failure neither unwinds nor allocates.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `alloc`, and every block came from `System`.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        system::give_up();
    }
    block
}

#[cfg(unix)]
mod system {
    use std::ffi::c_int;
    use std::hint::black_box;
    use std::sync::atomic::{AtomicBool, Ordering};

    /// More than the main thread uses. The other threads get all of their stacks when they start.
    const STACK_BYTES: usize = 512 << 10;

    pub(super) fn watch() {
        // SAFETY: the handler makes only calls that are safe in one.
        unsafe { libc::signal(libc::SIGABRT, on_abort as *const () as usize) };
        // If there is no room, the allocator finds that out first.
        drop(black_box(Vec::<u8>::with_capacity(STACK_BYTES)));
        grow_stack();
    }

    #[inline(never)]
    fn grow_stack() {
        black_box(&[black_box(0u8); STACK_BYTES]);
    }

    extern "C" fn on_abort(signal: c_int) {
        super::Allocator::exit_if_refused();
        // SAFETY: both are safe in a handler. The abort takes its usual course.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }

    /// The first thread to come speaks and ends the process, and any others wait for that.
    #[cold]
    pub(super) fn give_up() -> ! {
        static IS_ENDING: AtomicBool = AtomicBool::new(false);
        let message = super::MESSAGE;
        // SAFETY: the pointer and the length are those of a slice. These calls take no lock, and
        // are safe in a handler.
        unsafe {
            while IS_ENDING.swap(true, Ordering::Relaxed) {
                libc::pause();
            }
            libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
            libc::_exit(2)
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::io::{self, Write};

    #[cold]
    pub(super) fn give_up() -> ! {
        let _ = io::stderr().write_all(super::MESSAGE);
        std::process::exit(2)
    }
}
