//! Marsaglia's congruential generator.

use crate::{Jump, Machine};

/// The paper's map `R`: `c = 69069 c + 1234567`, of period 2³², emitting its new value. Verified
/// against Marsaglia's 1999 check value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cong;

impl Cong {
    /// The paper's `R₀`.
    pub const MULTIPLIER: u32 = 69069;
    const INCREMENT: u32 = 1234567;
}

impl Machine for Cong {
    type State = u32;
    const START: u32 = 380116160;

    #[inline(always)]
    fn transition(c: u32) -> u32 {
        affine(Cong::MULTIPLIER, Cong::INCREMENT, c)
    }

    #[inline(always)]
    fn output(c: u32) -> u32 {
        Cong::transition(c)
    }
}

impl Jump for Cong {
    fn jump(mut c: u32, mut steps: u64) -> u32 {
        let (mut multiplier, mut increment) = (Cong::MULTIPLIER, Cong::INCREMENT);
        while steps != 0 {
            if steps & 1 == 1 {
                c = affine(multiplier, increment, c);
            }
            increment = affine(multiplier, increment, increment);
            multiplier = multiplier.wrapping_mul(multiplier);
            steps >>= 1;
        }
        c
    }
}

#[inline(always)]
fn affine(multiplier: u32, increment: u32, c: u32) -> u32 {
    multiplier.wrapping_mul(c).wrapping_add(increment)
}
