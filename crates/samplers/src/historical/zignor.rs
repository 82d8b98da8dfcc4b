//! Doornik, "An improved ziggurat method to generate normal random samples", 2005.

use libm::{exp, log};
use rand_core::Rng;

use super::{ATTEMPTS, Exhausted, Sampler, first_accepted, signed, tables};

/// The widths of [`Rnor`](super::Rnor)'s layers, from the base up, and a final 0.
const WIDTHS: &[f64; 129] = &{
    let mut widths = [0.0; 129];
    let mut i = 0;
    while i < 128 {
        widths[i] = tables::NORMAL.w[(128 - i) % 128] * 2147483648.0;
        i += 1;
    }
    widths
};

/// The share of each layer that lies wholly under the density.
const INNER_SHARES: &[f64; 128] = &{
    let mut shares = [0.0; 128];
    let mut i = 0;
    while i < 128 {
        shares[i] = WIDTHS[i + 1] / WIDTHS[i];
        i += 1;
    }
    shares
};

/// Doornik's uniform: the middle of one of 2³² cells. Verified against his published mean.
#[derive(Clone, Copy, Debug, Default)]
pub struct DoornikUniform;

#[inline(always)]
fn uniform<R: Rng + ?Sized>(words: &mut R) -> f64 {
    (signed(words.next_u32()) + 2147483648.5) / 4294967296.0
}

impl Sampler for DoornikUniform {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        Ok(uniform(words))
    }
}

/// `ZIGNOR`, published over MWC8222. Verified against Doornik's program.
///
/// It takes the value from one word and the layer from a second. Values beyond 3.44 pass through
/// `ln`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Zignor;

impl Sampler for Zignor {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        for _ in 0..ATTEMPTS {
            let share = 2.0 * uniform(words) - 1.0;
            let layer = (words.next_u32() & 127) as usize;
            let x = share * WIDTHS[layer];
            if share.abs() < INNER_SHARES[layer] {
                return Ok(x);
            }
            if layer == 0 {
                return first_accepted(|| {
                    let e = log(uniform(words)) / WIDTHS[1];
                    let g = log(uniform(words));
                    (-2.0 * g >= e * e).then(|| (WIDTHS[1] - e).copysign(share))
                });
            }
            let relative_height = |edge: f64| exp(-0.5 * (edge * edge - x * x));
            let bottom = relative_height(WIDTHS[layer]);
            let top = relative_height(WIDTHS[layer + 1]);
            if top + uniform(words) * (bottom - top) < 1.0 {
                return Ok(x);
            }
        }
        Err(Exhausted)
    }
}
