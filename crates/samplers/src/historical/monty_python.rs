//! Marsaglia and Tsang, "The Monty Python method for generating random variables", ACM TOMS 24(3),
//! 1998.
//!
//! The density is folded into a rectangle of area 1. Its cap is turned over and stretched into the
//! upper right corner, and the sliver between body and cap stands for the tail.

use core::f64::consts::LN_2;
use core::marker::PhantomData;

use libm::{exp, log};
use rand_core::Rng;

use super::arithmetic::{intermediate, stored};
use super::{Arithmetic, Exhausted, Sampler, X87, first_accepted, signed};

/// The normal sampler, published over MWC. Verified against the article's listing and, in
/// [`Binary64`](super::Binary64), against K. Dolan's transcription.
///
/// It takes one word for 47% of outputs and two for nearly all others; each try at the tail takes
/// two more. In binary64, values beyond 2.506628 pass through `ln`. The article's optional pretest
/// is left out, as in its listing.
#[derive(Clone, Copy, Debug, Default)]
pub struct MontyNormal<A = X87>(PhantomData<A>);

impl<A: Arithmetic> MontyNormal<A> {
    /// The sampler.
    pub const fn new() -> Self {
        MontyNormal(PhantomData)
    }
}

impl<A: Arithmetic> Sampler for MontyNormal<A> {
    #[expect(
        clippy::approx_constant,
        reason = "the listing has seven digits of ln 2"
    )]
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        const WIDTH: f64 = 2.506628;
        let unsigned_uniform = |words: &mut R| f64::from(words.next_u32()) * 2.328306e-10;

        let x = stored::<A>(signed(words.next_u32()) * 1.167239e-9);
        if x.abs() < 1.17741 {
            return Ok(x);
        }
        let y = stored::<A>(unsigned_uniform(words));
        if log_is_below(y, 0.6931472 - 0.5 * intermediate::<A>(x * x)) {
            return Ok(x);
        }
        let cap = stored::<A>(0.8857913 * (WIDTH - x.abs())) * x.signum();
        if log_is_below(
            1.8857913 - y,
            0.5718733 - 0.5 * intermediate::<A>(cap * cap),
        ) {
            return Ok(cap);
        }
        first_accepted(|| {
            let v = stored::<A>(signed(words.next_u32()) * 4.656613e-10);
            let x = stored::<A>(-log(v.abs()) * 0.3989423);
            let y = stored::<A>(-log(unsigned_uniform(words)));
            let sign = if v > 0.0 { 1.0 } else { -1.0 };
            (y + y >= intermediate::<A>(x * x)).then(|| sign * stored::<A>(WIDTH + x))
        })
    }
}

/// More than the error of [`rough_log`].
const ROUGH_LOG_MARGIN: f64 = 1e-3;

/// `log(y) < bound`, for a bound above −700, without the logarithm unless it is close.
#[inline(always)]
fn log_is_below(y: f64, bound: f64) -> bool {
    let rough = rough_log(y);
    if (rough - bound).abs() > ROUGH_LOG_MARGIN {
        rough < bound
    } else {
        log(y) < bound
    }
}

/// The exponent, and a cubic in the fraction. Zero gives −709.
#[inline(always)]
fn rough_log(y: f64) -> f64 {
    let exponent = (y.to_bits() >> 52) as i32 - 1023;
    let t = f64::from_bits(y.to_bits() & (u64::MAX >> 12) | 1f64.to_bits()) - 1.0;
    (f64::from(exponent) * LN_2 + 0.98745 * t) + t * t * (0.11464 * t - 0.40841)
}

/// The exponential sampler: a reconstruction, since the article gives its constants and no program.
///
/// The choice of uniforms, the binary64 arithmetic and the tail rule are ours.
#[derive(Clone, Copy, Debug, Default)]
pub struct MontyExponential;

impl Sampler for MontyExponential {
    #[inline]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        const WIDTH: f64 = 4.0;
        const CAP_WIDTH: f64 = 2.0 * LN_2;
        const STRETCH: f64 = CAP_WIDTH / (WIDTH - CAP_WIDTH);
        let mut uniform = || (f64::from(words.next_u32()) + 0.5) / 4294967296.0;

        let x = WIDTH * uniform();
        if x < CAP_WIDTH {
            return Ok(x);
        }
        let y = uniform() / WIDTH;
        if y < exp(-x) {
            return Ok(x);
        }
        // The article's cubic reshapes the cap so that it clears the body.
        let z = STRETCH * (WIDTH - x);
        let cap = z * (0.58242 + z * (0.16259 + z * 0.1));
        let slope = 0.58242 + z * (2.0 * 0.16259 + z * 0.3);
        if y > 0.25 - STRETCH * slope * (exp(-cap) - 0.25) {
            return Ok(cap);
        }
        Ok(WIDTH - log(uniform()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error's slope is at most 0.03, so between these points it moves by less than 1e-6.
    #[test]
    fn the_rough_logarithm_stays_inside_its_margin() {
        for scale in [1.0, 0.5, 2f64.powi(-32)] {
            for step in 0..=1 << 16 {
                let y = scale * (1.0 + f64::from(step) / 65536.0);
                assert!(
                    (rough_log(y) - log(y)).abs() < 0.6 * ROUGH_LOG_MARGIN,
                    "{y}"
                );
            }
        }
        assert!(log_is_below(0.0, -700.0));
    }
}
