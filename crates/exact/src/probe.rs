//! Noticing that the code's results depend on more than the state.

use std::ops::Range;

use crate::code::{Code, ValueMap};
use crate::error::Error;

const PROBED_STATES: u64 = 1024;
/// 2^64 over the golden ratio, whose multiples spread evenly.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// What some code gave on 1024 fixed states from all over their range.
///
/// Sweeps probe their code themselves. Only a caller of
/// [`Sweep::finish_checked`](crate::Sweep::finish_checked) needs a probe of its own.
pub struct Probe<'a> {
    /// Each state with every function in turn, and the bits of the result.
    answers: Vec<(Probed<'a>, u64, u64)>,
}

/// One function of the code.
#[derive(Clone, Copy)]
enum Probed<'a> {
    Words(&'static str, &'a dyn enumerate::WordMap),
    Values(&'a dyn ValueMap),
}

impl<'a> Probe<'a> {
    /// Calls the code, on this thread.
    pub fn new(code: Code<'a>, states: Range<u64>) -> Probe<'a> {
        let functions = match code {
            Code::Map(map) => vec![Probed::Words("map", map)],
            Code::Sampler(sampler) => vec![Probed::Values(sampler)],
            Code::Generator { next, output } => {
                let output = output.map(|output| Probed::Words("output", output));
                [Probed::Words("next", next)]
                    .into_iter()
                    .chain(output)
                    .collect()
            }
        };
        let count = states.end.saturating_sub(states.start);
        let mut answers = Vec::new();
        for index in 0..PROBED_STATES.min(count) {
            let fraction = u128::from(index.wrapping_mul(GOLDEN_STEP));
            let state = states.start + ((fraction * u128::from(count)) >> 64) as u64;
            for &function in &functions {
                answers.push((function, state, function.bits_at(state)));
            }
        }
        Probe { answers }
    }

    /// Calls the code again, in the opposite order and on every thread of the current rayon pool.
    /// Another result is an [`Error::HiddenState`].
    pub fn check(&self) -> Result<(), Error> {
        let checks = rayon::broadcast(|_| {
            for &(function, state, answer) in self.answers.iter().rev() {
                let again = function.bits_at(state);
                if again != answer {
                    return Err(function.contradiction(state, [answer, again]));
                }
            }
            Ok(())
        });
        checks.into_iter().collect()
    }

    /// A checksum of the results. Stored files hold it, so the states and their order are fixed.
    pub fn fingerprint(&self) -> u32 {
        let mut checksum = crc32fast::Hasher::new();
        for (_, _, answer) in &self.answers {
            checksum.update(&answer.to_le_bytes());
        }
        checksum.finalize()
    }
}

/// Does `work`, and fails unless the code gives the same results before and after it.
pub(crate) fn around(
    code: Code,
    states: Range<u64>,
    work: impl FnOnce() -> Result<(), Error>,
) -> Result<(), Error> {
    let probe = Probe::new(code, states);
    probe.check()?;
    work()?;
    probe.check()
}

impl Probed<'_> {
    /// All NaNs are alike.
    fn bits_at(self, state: u64) -> u64 {
        let (mut image, mut value) = ([0], [0.0]);
        match self {
            Probed::Words(_, map) => {
                map.tabulate(state as u32, &mut image);
                image[0].into()
            }
            Probed::Values(sampler) => {
                sampler.tabulate(state, &mut value);
                if value[0].is_nan() {
                    f64::NAN
                } else {
                    value[0]
                }
                .to_bits()
            }
        }
    }

    fn contradiction(self, state: u64, bits: [u64; 2]) -> Error {
        let (function, results) = match self {
            Probed::Words(name, _) => (name, bits.map(|word| word.to_string())),
            Probed::Values(_) => (
                "sample",
                bits.map(|bits| format!("{:?}", f64::from_bits(bits))),
            ),
        };
        Error::HiddenState {
            function,
            state,
            results,
        }
    }
}
