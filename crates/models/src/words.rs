//! A generator chosen at run time. It is called once a batch, so that each sampler is compiled once
//! and still takes a word in a few instructions.

use std::convert::Infallible;

use prng_cores::{Jump, Mcg16807, Mwc8222, Stream};
use rand_core::{Rng, TryRng, utils};

/// Small enough that a sweep over many seeds, with a few values from each, wastes little.
const BATCH: usize = 128;

pub(crate) trait Batches: Send {
    fn refill(&mut self, batch: &mut [u32; BATCH]);

    /// Skips `words` in logarithmic time, or says that it cannot.
    fn jump(&mut self, _words: u64) -> bool {
        false
    }
}

/// A machine with jump-ahead.
pub(crate) struct Jumping<M: Jump>(pub(crate) M::State);

impl<M: Jump> Batches for Jumping<M> {
    fn refill(&mut self, batch: &mut [u32; BATCH]) {
        let mut stream = Stream::<M>::new(self.0);
        batch.fill_with(|| stream.next_u32());
        self.0 = stream.state();
    }

    fn jump(&mut self, words: u64) -> bool {
        self.0 = M::jump(self.0, words);
        true
    }
}

impl Batches for Mwc8222 {
    fn refill(&mut self, batch: &mut [u32; BATCH]) {
        batch.fill_with(|| self.next_u32());
    }
}

impl Batches for Stream<Mcg16807> {
    fn refill(&mut self, batch: &mut [u32; BATCH]) {
        batch.fill_with(|| self.next_u32());
    }
}

pub(crate) struct WordSupply {
    generator: Box<dyn Batches>,
    batch: [u32; BATCH],
    used: usize,
}

impl WordSupply {
    pub(crate) fn new(generator: impl Batches + 'static) -> WordSupply {
        WordSupply {
            generator: Box::new(generator),
            batch: [0; BATCH],
            used: BATCH,
        }
    }

    /// As [`Batches::jump`].
    pub(crate) fn jump(&mut self, words: u64) -> bool {
        let from_batch = words.min((BATCH - self.used) as u64);
        let jumped = self.generator.jump(words - from_batch);
        if jumped {
            self.used += from_batch as usize;
        }
        jumped
    }
}

impl TryRng for WordSupply {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        let mut index = self.used;
        if index >= BATCH {
            self.generator.refill(&mut self.batch);
            index = 0;
        }
        self.used = index + 1;
        Ok(self.batch[index])
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}
