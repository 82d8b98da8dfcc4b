//! A generator that knows how many words it has given.

use std::convert::Infallible;

use prng_cores::{Jump, Machine};
use rand_core::{TryRng, utils};

/// A place in a stream of words.
pub(super) struct Cursor<'a, M: Machine> {
    /// Words that come before the output of `state`.
    pub(super) pending: &'a [u32],
    pub(super) state: M::State,
    /// The number of the next word.
    pub(super) position: u64,
}

impl<M: Jump> Cursor<'_, M> {
    /// Word number `position` of the stream that begins at `origin`.
    pub(super) fn at(origin: M::State, position: u64) -> Self {
        Cursor {
            pending: &[],
            state: M::jump(origin, position),
            position,
        }
    }
}

impl<M: Machine> TryRng for Cursor<'_, M> {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.position += 1;
        Ok(self.pending.split_off_first().copied().unwrap_or_else(|| {
            let word = M::output(self.state);
            self.state = M::transition(self.state);
            word
        }))
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}
