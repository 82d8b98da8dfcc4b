//! A machine with its current state, as a `rand_core` generator.

use core::convert::Infallible;
use core::fmt;

use rand_core::{SeedableRng, TryRng, utils};

use crate::{Jump, KissState, Machine, MwcState, Seeding, Shr0CongState};

/// A running generator.
///
/// `next_u32` is one output. `next_u64` is two, the first in the low half, and `fill_bytes` writes
/// outputs in little-endian order.
///
/// Through [`SeedableRng`], nothing is scrambled and zero is not replaced. `from_seed` reads the
/// registers as little-endian words, in the order of the state's fields. `seed_from_u64` starts from
/// [`Machine::START`], sets the first register to the seed's low half, and exclusive-ors the high
/// half into the second register if there is one.
pub struct Stream<M: Machine> {
    state: M::State,
}

impl<M: Machine> Stream<M> {
    /// A stream whose first word is the output of `state`.
    #[inline(always)]
    pub const fn new(state: M::State) -> Self {
        Stream { state }
    }

    /// A stream started by the seeding `P`.
    pub fn seeded<P: Seeding<M>>(seed: P::Seed) -> Self {
        Stream::new(P::state(seed))
    }

    /// The state whose output is the next word.
    #[inline(always)]
    pub fn state(&self) -> M::State {
        self.state
    }
}

impl<M: Jump> Stream<M> {
    /// Skips `words` outputs.
    pub fn jump(&mut self, words: u64) {
        self.state = M::jump(self.state, words);
    }
}

impl<M: Machine> TryRng for Stream<M> {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        let word = M::output(self.state);
        self.state = M::transition(self.state);
        Ok(word)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}

impl<M: Machine<State: Registers>> SeedableRng for Stream<M> {
    type Seed = <M::State as Registers>::Bytes;

    fn from_seed(seed: Self::Seed) -> Self {
        let mut state = M::START;
        for (register, bytes) in state.registers().zip(seed.as_ref().as_chunks().0) {
            *register = u32::from_le_bytes(*bytes);
        }
        Stream::new(state)
    }

    fn seed_from_u64(seed: u64) -> Self {
        let mut state = M::START;
        for (index, register) in state.registers().enumerate() {
            match index {
                0 => *register = seed as u32,
                1 => *register ^= (seed >> 32) as u32,
                _ => {}
            }
        }
        Stream::new(state)
    }
}

/// A state made of 32-bit registers. It has no path outside the crate, which seals it.
#[allow(unreachable_pub)]
pub trait Registers {
    type Bytes: Clone + Default + AsRef<[u8]> + AsMut<[u8]>;

    fn registers(&mut self) -> impl Iterator<Item = &mut u32>;
}

impl Registers for u32 {
    type Bytes = [u8; 4];

    fn registers(&mut self) -> impl Iterator<Item = &mut u32> {
        [self].into_iter()
    }
}

impl Registers for MwcState {
    type Bytes = [u8; 8];

    fn registers(&mut self) -> impl Iterator<Item = &mut u32> {
        [&mut self.z, &mut self.w].into_iter()
    }
}

impl Registers for Shr0CongState {
    type Bytes = [u8; 8];

    fn registers(&mut self) -> impl Iterator<Item = &mut u32> {
        [&mut self.c, &mut self.j].into_iter()
    }
}

impl Registers for KissState {
    type Bytes = [u8; 16];

    fn registers(&mut self) -> impl Iterator<Item = &mut u32> {
        [&mut self.z, &mut self.w, &mut self.j, &mut self.c].into_iter()
    }
}

// Derived, these three would ask the same of `M`, which is only a marker.
impl<M: Machine> Clone for Stream<M> {
    fn clone(&self) -> Self {
        Stream::new(self.state)
    }
}

impl<M: Machine> PartialEq for Stream<M> {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

impl<M: Machine> Eq for Stream<M> {}

impl<M: Machine> fmt::Debug for Stream<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Stream").field(&self.state).finish()
    }
}
