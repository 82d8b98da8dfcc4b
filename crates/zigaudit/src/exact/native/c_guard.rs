//! The guard of C code: the library's probe, a look at the globals, and the watcher.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use anyhow::{Result, bail};
use exact::{Code, Probe};

use super::copies::Copies;
use super::{trap, watcher};
use crate::exact::guard::Guard;

pub(super) struct CGuard {
    copies: &'static Copies,
    code: Code<'static>,
    states: Range<u64>,
    /// Made on first use, because only a worker may call the code.
    probe: OnceLock<Probe<'static>>,
}

impl CGuard {
    pub(super) fn new(copies: &'static Copies, code: Code<'static>, states: Range<u64>) -> CGuard {
        CGuard {
            copies,
            code,
            states,
            probe: OnceLock::new(),
        }
    }

    /// Scratch space and tables are the same after the same calls. A counter or a stream is not,
    /// and may change a result only once in a billion calls.
    fn first_probe(&self) -> Probe<'static> {
        let run = || {
            let probe = Probe::new(self.code, self.states.clone());
            (probe, self.copies.mine().globals())
        };
        let [(probe, _), (_, before), (_, after)] = [run(), run(), run()];
        (self.copies.is_suspect).fetch_or(before != after, Ordering::Relaxed);
        probe
    }
}

impl Guard for CGuard {
    fn fingerprint(&self) -> Result<u32> {
        let probe = self.probe.get_or_init(|| self.first_probe());
        match probe.check() {
            Err(exact::Error::HiddenState {
                function,
                state,
                results,
            }) => {
                bail!(self.copies.hidden_state(function, state, results))
            }
            checked => Ok(checked.map(|()| probe.fingerprint())?),
        }
    }

    fn watch(&self, start: Box<dyn FnOnce()>, is_done: &mut dyn FnMut() -> bool) -> Result<()> {
        let diverted = trap::divert_output();
        start();
        watcher::watch(self.copies, is_done)?;
        diverted.restore();
        Ok(())
    }
}
