//! Seeing which words a sampler spends on a draw.

use std::convert::Infallible;

use rand_core::{Rng, TryRng, utils};
use samplers::historical::{Exhausted, Sampler};

/// A generator that remembers the words of the latest draw.
pub(crate) struct Tap<R> {
    words: R,
    spent: Vec<u32>,
}

impl<R: Rng> Tap<R> {
    pub(crate) fn new(words: R) -> Tap<R> {
        let spent = Vec::new();
        Tap { words, spent }
    }

    /// The next value of `sampler`, and the words that it took.
    pub(crate) fn draw(&mut self, sampler: impl Sampler) -> Result<(f64, &[u32]), Exhausted> {
        self.spent.clear();
        Ok((sampler.try_sample(self)?, &self.spent))
    }
}

impl<R: Rng> TryRng for Tap<R> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        let word = self.words.next_u32();
        self.spent.push(word);
        Ok(word)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}
