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
        // in one. A stack overflow needs `keep_spare_stack` too.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = on_signal as *const () as usize;
            action.sa_flags = libc::SA_ONSTACK;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

/// Makes sure that this thread has a stack on which to handle the overflow of its own.
///
/// A Rust program gives each thread one. A host in another language does not.
pub(super) fn keep_spare_stack() {
    thread_local! {
        static SPARE: Option<SpareStack> = SpareStack::unless_there_is_one();
    }
    SPARE.with(|_| {});
}

struct SpareStack(Vec<u8>);

impl SpareStack {
    const BYTES: usize = 256 << 10;

    fn unless_there_is_one() -> Option<SpareStack> {
        // SAFETY: all zeros is a valid `stack_t`, and this call only writes to it.
        let present = unsafe {
            let mut present: libc::stack_t = std::mem::zeroed();
            libc::sigaltstack(std::ptr::null(), &mut present);
            present
        };
        (present.ss_flags & libc::SS_DISABLE != 0).then(|| {
            let mut stack = SpareStack(Vec::with_capacity(SpareStack::BYTES));
            stack.register(0);
            stack
        })
    }

    fn register(&mut self, ss_flags: c_int) {
        let stack = libc::stack_t {
            ss_sp: self.0.as_mut_ptr().cast(),
            ss_size: self.0.capacity(),
            ss_flags,
        };
        // SAFETY: nothing else uses the bytes, and `drop` withdraws them before they are freed.
        unsafe { libc::sigaltstack(&stack, std::ptr::null_mut()) };
    }
}

impl Drop for SpareStack {
    fn drop(&mut self) {
        self.register(libc::SS_DISABLE);
    }
}

extern "C" fn on_signal(signal: c_int) {
    if let Some(trap) = CURRENT.get() {
        trap.signal.store(signal, Ordering::Release);
        stop_for_ever();
    }
    if signal == libc::SIGABRT {
        ui::Allocator::exit_if_refused();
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
