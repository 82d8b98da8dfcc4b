//! The user's compiled code, run with a guard against crashes, endless loops and hidden state.
//!
//! Each thread has its own copy of the library, so globals that serve as scratch space or as tables
//! do no harm. A thread notes each batch before it calls it. If the call goes wrong, the thread stops
//! where it is, and the watcher replays that batch one state at a time on a spare copy.

mod c_guard;
mod calls;
mod copies;
mod globals;
mod library;
mod trap;
mod watcher;

use std::ops::Range;
use std::time::Duration;

use anyhow::Result;
use exact::Code;

use self::c_guard::CGuard;
use self::calls::CFunction;
use self::copies::Copies;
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
    let compiled = file.compile(function, &states)?;
    trap::install();
    rayon::broadcast(|_| trap::keep_spare_stack());
    let copies = Copies::load(&compiled, file.name(), threads, timeout)?;
    let copies = &*Box::leak(Box::new(copies));
    let has_output = compiled.functions.contains(&Function::Output);
    let code = |rechecks| {
        let of = |function| {
            &*Box::leak(Box::new(CFunction {
                copies,
                function,
                rechecks,
            }))
        };
        match function {
            Function::Sample => Code::Sampler(of(function)),
            Function::Map | Function::Output => Code::Map(of(function)),
            Function::Next => Code::Generator {
                next: of(function),
                output: has_output.then(|| of(Function::Output) as _),
            },
        }
    };
    let guard = CGuard::new(copies, code(false), states);
    Ok((code(true), Box::leak(Box::new(guard))))
}
