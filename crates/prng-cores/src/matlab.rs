//! Matlab's legacy uniform generators.

use crate::{Machine, Shr0};

/// `rand` from Matlab 5 to 7.3: subtract-with-borrow on 32 numbers of 53 bits, with a shift
/// register exclusive-ored into each fraction. Verified on 42 real values, from states 0 and 1.
///
/// It makes floating-point numbers and no words, so it has no `rand_core` traits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatlabRand {
    lags: [u64; 32],
    position: usize,
    borrow: bool,
    j: u32,
}

impl MatlabRand {
    const RANGE: u64 = 1 << 53;

    /// `rand('state', seed)`. State 0 is the one at start-up.
    pub fn new(seed: u32) -> MatlabRand {
        let start = if seed == 0 { 1 << 31 } else { seed };
        let mut j = start;
        let lags = core::array::from_fn(|_| {
            (0..53).fold(0, |bits, _| {
                j = Shr0::transition(j);
                bits << 1 | u64::from(j >> 19 & 1)
            })
        });
        MatlabRand {
            lags,
            position: 0,
            borrow: false,
            j: start,
        }
    }

    /// The next value of `rand`.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        let lag = |ahead: usize| self.lags[(self.position + ahead) % 32];
        let (difference, borrow) = lag(20).overflowing_sub(lag(5) + u64::from(self.borrow));
        let x = difference % Self::RANGE;
        self.lags[self.position % 32] = x;
        (self.position, self.borrow) = ((self.position + 1) % 32, borrow);

        let low = self.j;
        self.j = Shr0::transition(low);
        let mask = u64::from(self.j & 0xf_ffff) << 32 | u64::from(low);
        let scaled = |integer: u64| integer as f64 / Self::RANGE as f64;
        match x {
            // As in Moler's textbook; no real output has confirmed it.
            0 => scaled(mask),
            _ => f64::from_bits(scaled(x).to_bits() ^ mask),
        }
    }
}

/// The generator of Matlab 4, `x = 16807 x mod (2³¹ − 1)`. Verified on seven real values.
///
/// It emits its new value in the top 31 bits of the word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mcg16807;

impl Mcg16807 {
    pub(crate) const MODULUS: u32 = (1 << 31) - 1;
}

impl Machine for Mcg16807 {
    type State = u32;
    const START: u32 = 1144108930;

    #[inline(always)]
    fn transition(x: u32) -> u32 {
        (16807 * u64::from(x) % u64::from(Mcg16807::MODULUS)) as u32
    }

    #[inline(always)]
    fn output(x: u32) -> u32 {
        Mcg16807::transition(x) << 1
    }

    fn is_frozen(x: u32) -> bool {
        x.is_multiple_of(Mcg16807::MODULUS)
    }
}
