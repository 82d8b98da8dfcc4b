//! Marsaglia's three-shift registers, and the outputs that were built on them.

use crate::{Jump, Machine, Seeding};

/// The register `j ^= j << A; j ^= j >> B; j ^= j << C`, which emits its new value.
///
/// The shifts must be below 32. Zero is a fixed point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Xorshift<const A: u32, const B: u32, const C: u32>;

/// The paper's map `T`, of period 2³² − 1, emitting `T(j)`. Verified as part of Matlab's `randn`.
pub type Shr0 = Xorshift<13, 17, 5>;

/// What Marsaglia's 1999 posting calls SHR3. Its first two shifts are swapped, so its period is
/// not maximal. Verified against the posting's check value.
pub type Shr99 = Xorshift<17, 13, 5>;

/// A linear map over GF(2), as the image of each bit.
type Matrix = [u32; 32];

const fn apply(matrix: &Matrix, mut vector: u32) -> u32 {
    let mut image = 0;
    while vector != 0 {
        image ^= matrix[vector.trailing_zeros() as usize];
        vector &= vector - 1;
    }
    image
}

impl<const A: u32, const B: u32, const C: u32> Xorshift<A, B, C> {
    /// Entry `k` takes 2^k steps.
    const DOUBLINGS: &'static [Matrix; 64] = &{
        let mut powers = [[0; 32]; 64];
        let mut entry = 0;
        while entry < 64 * 32 {
            let (k, bit) = (entry / 32, entry % 32);
            powers[k][bit] = match k {
                0 => Self::shift(1 << bit),
                _ => apply(&powers[k - 1], powers[k - 1][bit]),
            };
            entry += 1;
        }
        powers
    };

    #[inline(always)]
    const fn shift(mut j: u32) -> u32 {
        j ^= j << A;
        j ^= j >> B;
        j ^ (j << C)
    }
}

impl<const A: u32, const B: u32, const C: u32> Machine for Xorshift<A, B, C> {
    type State = u32;
    const START: u32 = 123456789;

    #[inline(always)]
    fn transition(j: u32) -> u32 {
        Self::shift(j)
    }

    #[inline(always)]
    fn output(j: u32) -> u32 {
        Self::shift(j)
    }

    fn is_frozen(j: u32) -> bool {
        Self::shift(j) == j
    }
}

impl<const A: u32, const B: u32, const C: u32> Jump for Xorshift<A, B, C> {
    fn jump(j: u32, steps: u64) -> u32 {
        (0..64)
            .filter(|k| steps >> k & 1 == 1)
            .fold(j, |j, k| apply(&Self::DOUBLINGS[k], j))
    }
}

/// The generator of Marsaglia and Tsang's Ziggurat (2000): the register of [`Shr0`], emitting
/// `j + T(j)`. That sum misses 36% of all words. Verified against `rnorrexp.c`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shr3;

impl Machine for Shr3 {
    type State = u32;
    const START: u32 = Shr0::START;

    #[inline(always)]
    fn transition(j: u32) -> u32 {
        Shr0::transition(j)
    }

    #[inline(always)]
    fn output(j: u32) -> u32 {
        j.wrapping_add(Shr0::transition(j))
    }

    fn is_frozen(j: u32) -> bool {
        Shr0::is_frozen(j)
    }
}

impl Jump for Shr3 {
    fn jump(j: u32, steps: u64) -> u32 {
        Shr0::jump(j, steps)
    }
}

/// The seeding of `rnorrexp.c`: the seed is exclusive-ored into the starting state. So the seed
/// 123456789 gives the frozen state 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct XorSeeding;

impl<M: Machine<State = u32>> Seeding<M> for XorSeeding {
    type Seed = u32;

    fn state(seed: u32) -> u32 {
        M::START ^ seed
    }
}
