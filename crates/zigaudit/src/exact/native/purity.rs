//! Noticing that the code's results depend on more than the state.

use std::ops::Range;
use std::sync::atomic::Ordering;

use anyhow::{Result, bail};

use super::Native;
use crate::exact::code::Function;
use crate::exact::document;
use crate::exact::sweep::length;

const PROBES: u64 = 1024;

/// States from all over the range, each with every function in turn.
pub(super) fn probes(functions: &[Function], states: Range<u64>) -> Vec<(Function, u64)> {
    let scattered = (0..PROBES.min(length(&states))).map(|index| {
        let fraction = u128::from(index.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        states.start + ((fraction * u128::from(length(&states))) >> 64) as u64
    });
    let with_functions = |state| functions.iter().map(move |&function| (function, state));
    scattered.flat_map(with_functions).collect()
}

impl Native {
    /// Checks that every thread's copy gives the first answers, in the opposite order, and gives
    /// their checksum.
    pub(super) fn probe(&self) -> Result<u32> {
        let answers = self.answers.get_or_init(|| self.first_answers());
        let checks = rayon::broadcast(|_| {
            for (&(function, state), &answer) in self.probes.iter().zip(answers).rev() {
                let again = self.library().evaluate(function, state);
                if again != answer {
                    bail!(self.contradiction(function, state, [answer, again]));
                }
            }
            Ok(())
        });
        checks.into_iter().collect::<Result<()>>()?;
        let bytes: Vec<u8> = answers
            .iter()
            .flat_map(|answer| answer.to_le_bytes())
            .collect();
        Ok(crc32fast::hash(&bytes))
    }

    /// Scratch space and tables are the same after the same calls. A counter or a stream is not,
    /// and may change a result only once in a billion calls.
    fn first_answers(&self) -> Vec<u64> {
        let library = self.library();
        let run = || {
            let results = self
                .probes
                .iter()
                .map(|&(function, state)| library.evaluate(function, state));
            (results.collect(), library.globals())
        };
        let [(answers, _), (_, before), (_, after)] = [run(), run(), run()];
        self.is_suspect.fetch_or(before != after, Ordering::Relaxed);
        answers
    }

    pub(super) fn contradiction(
        &self,
        function: Function,
        state: u64,
        results: [u64; 2],
    ) -> String {
        let [first, second] = results.map(|bits| match function {
            Function::Sample => format!("{:?}", f64::from_bits(bits)),
            _ => bits.to_string(),
        });
        format!(
            "in {}, `{function}` has hidden global state: at {} it gave {first} and then {second}. \
             A sweep needs the result to depend on the state alone. Look for a static or global \
             variable that outlives a call, for undefined behaviour such as a shift by 32, or for \
             the C library's generators, which all threads share (if it seeds them itself, use --threads 1)",
            self.name,
            document::state(state)
        )
    }
}
