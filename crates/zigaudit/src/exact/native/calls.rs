//! The C functions as a sweep calls them: a batch at a time, with some results computed twice.

use std::sync::atomic::Ordering;

use exact::{ValueMap, WordMap};

use super::copies::Copies;
use super::library::bits_of;
use super::trap;
use crate::exact::function::Function;

pub(super) struct CFunction {
    pub(super) copies: &'static Copies,
    pub(super) function: Function,
    /// Off for the probe, which compares results itself.
    pub(super) rechecks: bool,
}

impl CFunction {
    /// How many of the first results of a batch are computed twice.
    fn to_recheck(&self, count: usize) -> usize {
        match (
            self.rechecks,
            self.copies.is_suspect.load(Ordering::Relaxed),
        ) {
            (false, _) => 0,
            (true, false) => count.min(1),
            (true, true) => count,
        }
    }

    /// Computes some of a batch's results again, singly and backwards. If one differs, it never returns.
    fn recheck(&self, count: usize, pair: impl Fn(usize) -> (u64, u64)) {
        let CFunction {
            copies, function, ..
        } = *self;
        for (state, result) in (0..self.to_recheck(count)).rev().map(pair) {
            let again = copies.mine().evaluate(function, state);
            if again != result {
                let results = [result, again].map(|bits| match function {
                    Function::Sample => format!("{:?}", f64::from_bits(bits)),
                    _ => bits.to_string(),
                });
                let message = copies.hidden_state(&function.to_string(), state, results);
                let _ = copies.contradiction.set(message);
                trap::stop_for_ever();
            }
        }
    }
}

impl WordMap for CFunction {
    fn apply(&self, words: &mut [u32]) {
        let states = words[..self.to_recheck(words.len())].to_vec();
        self.copies.mine().apply(self.function, words);
        self.recheck(states.len(), |at| (states[at].into(), words[at].into()));
    }

    fn tabulate(&self, first: u32, images: &mut [u32]) {
        let first = u64::from(first);
        self.copies.mine().tabulate(self.function, first, images);
        self.recheck(images.len(), |at| (first + at as u64, images[at].into()));
    }
}

impl ValueMap for CFunction {
    fn tabulate(&self, first: u64, values: &mut [f64]) {
        self.copies.mine().sample(first, values);
        self.recheck(values.len(), |at| (first + at as u64, bits_of(values[at])));
    }
}
