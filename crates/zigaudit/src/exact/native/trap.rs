//! Stopping a thread whose C code has crashed, in place of the whole process.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, AtomicU64, Ordering};

/// In place of a signal: the code called `exit`.
const EXIT: c_int = -1;

const FAULTS: [(c_int, &str); 7] = [
    (
        libc::SIGSEGV,
        "crashed with SIGSEGV (a bad pointer or index, or a stack overflow)",
    ),
    (libc::SIGBUS, "crashed with SIGBUS (a bad pointer)"),
    (
        libc::SIGFPE,
        "crashed with SIGFPE (an integer division by zero)",
    ),
    (
        libc::SIGILL,
        "crashed with SIGILL (a trap, such as compilers put for undefined behaviour)",
    ),
    (
        libc::SIGTRAP,
        "crashed with SIGTRAP (a trap, such as compilers put for undefined behaviour)",
    ),
    (
        libc::SIGABRT,
        "crashed with SIGABRT (a failed assertion, or a call of abort)",
    ),
    (EXIT, "called exit"),
];

thread_local! {
    /// The trap of the call that this thread is in. Being constant and plain, it is safe in a handler.
    static CURRENT: Cell<Option<&'static Trap>> = const { Cell::new(None) };
}

/// What other threads can see of one thread's calls.
#[derive(Default)]
pub(super) struct Trap {
    /// Counts both entries and returns, so it is odd during a call.
    crossings: AtomicU64,
    signal: AtomicI32,
}

impl Trap {
    /// Makes a call. If it crashes, the fault is recorded and this never returns.
    pub(super) fn around(&'static self, call: impl FnOnce()) {
        let before = self.crossings.load(Ordering::Relaxed);
        self.crossings.store(before + 1, Ordering::Release);
        CURRENT.set(Some(self));
        call();
        CURRENT.set(None);
        self.crossings.store(before + 2, Ordering::Release);
    }

    /// A number that identifies the call under way, if there is one.
    pub(super) fn call(&self) -> Option<u64> {
        Some(self.crossings.load(Ordering::Acquire)).filter(|crossings| crossings % 2 == 1)
    }

    /// What the code did, if it has crashed.
    pub(super) fn fault(&self) -> Option<&'static str> {
        let signal = self.signal.load(Ordering::Acquire);
        FAULTS
            .iter()
            .find(|fault| fault.0 == signal)
            .map(|fault| fault.1)
    }
}

pub(super) fn install() {
    for (signal, _) in FAULTS.into_iter().filter(|&(signal, _)| signal != EXIT) {
        // SAFETY: all zeros is a valid `sigaction`, and the handler makes only calls that are safe
        // in one. Rust gives each thread the spare stack that a stack overflow needs.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = on_signal as *const () as usize;
            action.sa_flags = libc::SA_ONSTACK;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

extern "C" fn on_signal(signal: c_int) {
    if let Some(trap) = CURRENT.get() {
        trap.signal.store(signal, Ordering::Release);
        stop_for_ever();
    }
    // SAFETY: both are safe in a handler. The fault is not the code's, so it takes its usual course.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

pub(super) extern "C" fn on_exit() {
    if CURRENT.get().is_none() {
        std::process::abort();
    }
    on_signal(EXIT);
}

/// The watcher reports why, and the thread ends with the process.
pub(super) fn stop_for_ever() -> ! {
    loop {
        // SAFETY: it only waits.
        unsafe { libc::pause() };
    }
}

/// Standard output, while its descriptor leads to standard error.
pub(super) struct Diverted(c_int);

/// Keeps what the C code prints out of the result.
pub(super) fn divert_output() -> Diverted {
    // SAFETY: these calls touch no memory, and leave both descriptors open.
    unsafe {
        let original = libc::dup(libc::STDOUT_FILENO);
        if original >= 0 {
            libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO);
        }
        Diverted(original)
    }
}

impl Diverted {
    /// Not a destructor: after a fault the code may still be printing, and there is no result.
    pub(super) fn restore(self) {
        // SAFETY: a null pointer means all streams, and the descriptor is this value's own.
        unsafe {
            libc::fflush(std::ptr::null_mut());
            libc::dup2(self.0, libc::STDOUT_FILENO);
            libc::close(self.0);
        }
    }
}
