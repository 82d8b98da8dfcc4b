//! How Matlab, R and RcppZiggurat turn a seed into a state.

use crate::{KissLeong, KissState, Machine, Mcg16807, Mwc, MwcState, Seeding};
use crate::{Shr0Cong, Shr0CongState, Shr3};

/// Matlab's `randn('state', s)` for [`Shr0Cong`], and its `rand('seed', s)` for [`Mcg16807`].
///
/// `randn('state', [a b])` needs no seeding: it is the state with `c = a` and `j = b`.
#[derive(Clone, Copy, Debug, Default)]
pub struct MatlabSeeding;

impl Seeding<Shr0Cong> for MatlabSeeding {
    type Seed = u32;

    fn state(seed: u32) -> Shr0CongState {
        let j = if seed == 0 { 521288629 } else { seed };
        Shr0CongState { c: 362436069, j }
    }
}

impl Seeding<Mcg16807> for MatlabSeeding {
    type Seed = u32;

    /// From 2¹⁵ up, this follows MathWorks' generated C; no real output has confirmed it.
    fn state(seed: u32) -> u32 {
        match ((seed & 0x7fff) << 16) + (seed & 0x8000) + (seed >> 16) {
            0 => Mcg16807::START,
            x => x.min(Mcg16807::MODULUS - 1),
        }
    }
}

/// R's `set.seed(s)` for Marsaglia-Multicarry. Verified against R 4.2.2.
///
/// R guards against zero registers only, so a few seeds, such as 500990680, freeze one.
#[derive(Clone, Copy, Debug, Default)]
pub struct RSeeding;

impl Seeding<Mwc> for RSeeding {
    type Seed = i32;

    fn state(seed: i32) -> MwcState {
        let scramble = |x: u32| x.wrapping_mul(69069).wrapping_add(1);
        let z = (0..51).fold(seed.cast_unsigned(), |x, _| scramble(x));
        MwcState {
            z: z.max(1),
            w: scramble(z).max(1),
        }
    }
}

/// RcppZiggurat's `zsetseedMT` and `zsetseedLZLLV`: as [`XorSeeding`](crate::XorSeeding) on the
/// shift register, except that the seed which would freeze it acts as 0. Verified against 0.1.8.
#[derive(Clone, Copy, Debug, Default)]
pub struct RcppSeeding;

impl Seeding<Shr3> for RcppSeeding {
    type Seed = u32;

    fn state(seed: u32) -> u32 {
        match Shr3::START ^ seed {
            0 => Shr3::START,
            j => j,
        }
    }
}

impl Seeding<KissLeong> for RcppSeeding {
    type Seed = u32;

    fn state(seed: u32) -> KissState {
        let j = <RcppSeeding as Seeding<Shr3>>::state(seed);
        KissState {
            j,
            ..KissLeong::START
        }
    }
}
