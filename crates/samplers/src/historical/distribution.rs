//! Each sampler as a `rand` distribution.

use rand::distr::Distribution;
use rand_core::Rng;

use super::{Arithmetic, DoornikUniform, Gamma2000, Matlab4Rand, Matlab4Randn, MatlabRandn};
use super::{MontyExponential, MontyNormal, RNorm, RUnif, Rexp, Rnor, Sampler, Zignor};

macro_rules! distributions {
    ($($sampler:ident $(<$mode:ident>)?),+) => {$(
        /// Gives NaN if the generator is stuck.
        impl$(<$mode: Arithmetic>)? Distribution<f64> for $sampler$(<$mode>)? {
            #[inline]
            fn sample<R: Rng + ?Sized>(&self, words: &mut R) -> f64 {
                self.try_sample(words).unwrap_or(f64::NAN)
            }
        }
    )+};
}

distributions!(
    Rnor<A>,
    Rexp<A>,
    Gamma2000<A>,
    MontyNormal<A>,
    MontyExponential
);
distributions!(
    MatlabRandn,
    Matlab4Rand,
    Matlab4Randn,
    RUnif,
    RNorm,
    DoornikUniform,
    Zignor
);
