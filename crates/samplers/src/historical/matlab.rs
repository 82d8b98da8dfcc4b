//! Matlab's legacy samplers.

use libm::{log, sqrt};
use rand_core::Rng;

use super::tables::MATLAB_EDGES as EDGES;
use super::{Exhausted, Sampler, bell, first_accepted, signed};

/// `randn` from Matlab 5 to 7.6: the 64-layer Ziggurat of Marsaglia and Tsang (1984), over SHR0 +
/// CONG. Verified against real Matlab output on all six paths, and against MathWorks' generated C.
///
/// One word gives both the layer (its low 6 bits) and the value. Wedge and cap take one more, and
/// each try at the tail two more. Values beyond 2.776994 pass through `ln`.
#[derive(Clone, Copy, Debug, Default)]
pub struct MatlabRandn;

impl MatlabRandn {
    /// The edges of the layers. A word whose low six bits are `i` proposes `EDGES[i + 1]` times
    /// its signed value over 2³¹, and that is returned at once if it is within `EDGES[i]` of 0.
    pub const EDGES: &'static [f64; 65] = &EDGES;
}

/// Its factor is one unit in the last place below 2⁻³², which keeps it from 0.
#[inline(always)]
fn uniform<R: Rng + ?Sized>(words: &mut R) -> f64 {
    0.5 + signed(words.next_u32()) * 2.328306436538696e-10
}

impl Sampler for MatlabRandn {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        let word = words.next_u32();
        let layer = (word & 63) as usize;
        let (inner, outer) = (EDGES[layer], EDGES[layer + 1]);
        let r = signed(word) / 2147483648.0 * outer;
        // 96.85% of outputs.
        if r.abs() <= inner {
            return Ok(r);
        }

        // No point of the wedge is rejected: those above the density go to the cap or the tail.
        let x = (r.abs() - inner) / (outer - inner);
        let y = uniform(words);
        let cap = 0.4878992 - 0.4878992 * x;
        if x + y > 1.301198 {
            return Ok(r.signum() * cap);
        }
        if x + y <= 0.9689279 {
            return Ok(r);
        }
        if y > 12.67706 - 12.37586 * bell(cap) {
            return Ok(r.signum() * cap);
        }
        if bell(outer) + y * 0.01958303 / outer <= bell(r) {
            return Ok(r);
        }
        first_accepted(|| {
            let a = log(uniform(words)) / 2.776994;
            let b = -2.0 * log(uniform(words));
            (b > a * a).then(|| r.signum() * (2.776994 - a))
        })
    }
}

/// `rand` of Matlab 4: the top 31 bits of a word, over 2³¹ − 1. Verified on three real values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matlab4Rand;

impl Matlab4Rand {
    #[inline(always)]
    fn draw<R: Rng + ?Sized>(words: &mut R) -> f64 {
        f64::from(words.next_u32() >> 1) * 4.656612875245797e-10
    }
}

impl Sampler for Matlab4Rand {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        Ok(Matlab4Rand::draw(words))
    }
}

/// `randn` of Matlab 4: the polar method over [`Matlab4Rand`], which discards the second variate of
/// each pair. Verified on four real values. Every value passes through `ln`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matlab4Randn;

impl Sampler for Matlab4Randn {
    #[inline]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        first_accepted(|| {
            let a = 2.0 * Matlab4Rand::draw(words) - 1.0;
            let b = 2.0 * Matlab4Rand::draw(words) - 1.0;
            let t = b * b + a * a;
            (t <= 1.0).then(|| a * sqrt(-2.0 * log(t) / t))
        })
    }
}
