//! Marsaglia's lag-256 multiply-with-carry generator.

use core::convert::Infallible;

use rand_core::{SeedableRng, TryRng, utils};

/// MWC8222, of period about 2⁸²²², as Doornik (2005) seeds it. Verified against his program.
///
/// Words are joined into wider outputs as in [`Stream`](crate::Stream). [`SeedableRng`] takes
/// Doornik's one seed word, unscrambled; `seed_from_u64` keeps the low half of its argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mwc8222 {
    lags: [u32; 256],
    carry: u32,
    position: u8,
}

impl Mwc8222 {
    /// Fills the state from a congruential generator started at `seed`. The default seed is 0.
    pub fn new(mut seed: u32) -> Mwc8222 {
        let mut next = || {
            seed = seed.wrapping_mul(1664525).wrapping_add(1013904223);
            seed
        };
        // The original skips a zero. The word after it is never zero.
        let lags = core::array::from_fn(|_| match next() {
            0 => next(),
            word => word,
        });
        Mwc8222 {
            lags,
            carry: 362436,
            position: 0,
        }
    }
}

impl TryRng for Mwc8222 {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        let lag = &mut self.lags[usize::from(self.position)];
        let product = 809430660 * u64::from(*lag) + u64::from(self.carry);
        (*lag, self.carry) = (product as u32, (product >> 32) as u32);
        self.position = self.position.wrapping_add(1);
        Ok(*lag)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}

impl SeedableRng for Mwc8222 {
    type Seed = [u8; 4];

    fn from_seed(seed: [u8; 4]) -> Mwc8222 {
        Mwc8222::new(u32::from_le_bytes(seed))
    }

    fn seed_from_u64(seed: u64) -> Mwc8222 {
        Mwc8222::new(seed as u32)
    }
}
