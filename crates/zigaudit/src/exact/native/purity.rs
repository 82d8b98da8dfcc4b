//! Noticing that the code's results depend on more than the state.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, bail};

use super::copies::Copies;
use super::trap;
use crate::exact::c_file::Compiled;
use crate::exact::function::{Function, place};

const PROBES: u64 = 1024;

/// States from all over the range, each with every function in turn.
fn probes(functions: &[Function], states: Range<u64>) -> Vec<(Function, u64)> {
    let count = states.end - states.start;
    let scattered = (0..PROBES.min(count)).map(|index| {
        let fraction = u128::from(index.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        states.start + ((fraction * u128::from(count)) >> 64) as u64
    });
    let with_functions = |state| functions.iter().map(move |&function| (function, state));
    scattered.flat_map(with_functions).collect()
}

/// The code, with what it takes to catch it giving two results for one state.
pub(super) struct CheckedCode {
    pub(super) copies: Copies,
    /// The states on which the code is tried again and again, and what it first gave on them.
    probes: Vec<(Function, u64)>,
    answers: OnceLock<Vec<u64>>,
    /// Whether its globals are shared or never settle, so that every value must be computed twice.
    is_suspect: AtomicBool,
}

impl CheckedCode {
    pub(super) fn new(copies: Copies, compiled: &Compiled, states: Range<u64>) -> Result<Self> {
        Ok(CheckedCode {
            copies,
            probes: probes(&compiled.functions, states),
            answers: OnceLock::new(),
            is_suspect: AtomicBool::new(compiled.has_shared_generator()?),
        })
    }

    /// How many of the first results of a batch are computed twice.
    pub(super) fn to_recheck(&self, count: usize) -> usize {
        match self.is_suspect.load(Ordering::Relaxed) {
            true => count,
            false => count.min(1),
        }
    }

    /// Computes some of a batch's results again, singly and backwards. If one differs, it never returns.
    pub(super) fn recheck(
        &self,
        function: Function,
        count: usize,
        pair: impl Fn(usize) -> (u64, u64),
    ) {
        for (state, result) in (0..self.to_recheck(count)).rev().map(pair) {
            let again = self.copies.mine().evaluate(function, state);
            if again != result {
                let contradiction = self.contradiction(function, state, [result, again]);
                let _ = self.copies.contradiction.set(contradiction);
                trap::stop_for_ever();
            }
        }
    }

    /// Checks that every thread's copy gives the first answers, in the opposite order, and gives
    /// their checksum.
    pub(super) fn probe(&self) -> Result<u32> {
        let answers = self.answers.get_or_init(|| self.first_answers());
        let checks = rayon::broadcast(|_| {
            for (&(function, state), &answer) in self.probes.iter().zip(answers).rev() {
                let again = self.copies.mine().evaluate(function, state);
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
        let library = self.copies.mine();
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

    fn contradiction(&self, function: Function, state: u64, results: [u64; 2]) -> String {
        let [first, second] = results.map(|bits| match function {
            Function::Sample => format!("{:?}", f64::from_bits(bits)),
            _ => bits.to_string(),
        });
        format!(
            "in {}, `{function}` has hidden global state: at {} it gave {first} and then {second}. \
             A sweep needs the result to depend on the state alone. Look for a static or global \
             variable that outlives a call, for undefined behaviour such as a shift by 32, or for \
             the C library's generators, which all threads share (if it seeds them itself, use --threads 1)",
            self.copies.name,
            place(state)
        )
    }
}
