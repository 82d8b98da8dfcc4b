//! SHR3 as a 64-bit `long` changes it.

use core::convert::Infallible;

use rand_core::{TryRng, utils};

/// What the unmodified `rnorrexp.c` runs on 64-bit Linux or macOS: [`Shr3`](crate::Shr3)'s shifts
/// and sum on a 64-bit register. Verified against such a build.
///
/// `next_u64` is one output, and `next_u32` is the low half of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shr3Lp64 {
    j: u64,
}

impl Shr3Lp64 {
    /// Starts with `j` in the register. Zero is a fixed point.
    pub const fn new(j: u64) -> Shr3Lp64 {
        Shr3Lp64 { j }
    }
}

impl TryRng for Shr3Lp64 {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|long| long as u32)
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let old = self.j;
        self.j ^= self.j << 13;
        self.j ^= self.j >> 17;
        self.j ^= self.j << 5;
        Ok(old.wrapping_add(self.j))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}
