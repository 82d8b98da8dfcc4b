//! Marsaglia and Tsang, "A simple method for generating gamma variables", ACM TOMS 26(3), 2000.

use core::fmt;

use libm::{log, pow, sqrt};
use rand_core::Rng;

use super::arithmetic::{intermediate, stored};
use super::ziggurat::uni;
use super::{ATTEMPTS, Arithmetic, Exhausted, Rnor, Sampler, X87};

/// The gamma sampler of unit scale, with [`Rnor`] and its uniforms on one generator.
///
/// From shape 1 up it is verified against a public transcription of the article's routine. Below 1
/// it is a reconstruction of the authors' rule: a variate of shape α + 1, times U^(1/α).
#[derive(Clone, Copy, Debug)]
pub struct Gamma2000<A = X87> {
    normal: Rnor<A>,
    d: f64,
    c: f64,
    /// 1/α, for a shape α below 1.
    boost: Option<f64>,
}

impl<A: Arithmetic> Gamma2000<A> {
    /// The sampler for `shape`, which is first rounded as `A` stores it.
    ///
    /// # Errors
    ///
    /// [`InvalidShape`] unless the shape is from 1e-37 to 1e37, which binary32 holds in full.
    pub fn new(shape: f64) -> Result<Self, InvalidShape> {
        if !(1e-37..=1e37).contains(&shape) {
            return Err(InvalidShape);
        }
        let shape = stored::<A>(shape);
        let boost = (shape < 1.0).then(|| 1.0 / shape);
        let drawn_shape = boost.map_or(shape, |_| stored::<A>(shape + 1.0));
        let d = stored::<A>(drawn_shape - 1.0 / 3.0);
        let c = stored::<A>(1.0 / sqrt(9.0 * d));
        Ok(Gamma2000 {
            normal: Rnor::new(),
            d,
            c,
            boost,
        })
    }

    #[inline(always)]
    fn unboosted<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        for _ in 0..ATTEMPTS {
            let x = self.normal.try_sample(words)?;
            let root = stored::<A>(1.0 + intermediate::<A>(self.c * x));
            if root <= 0.0 {
                continue;
            }
            let v = stored::<A>(intermediate::<A>(root * root) * root);
            let u = stored::<A>(uni(words));
            let square = intermediate::<A>(x * x);
            if u < 1.0 - 0.0331 * square * square
                || log(u) < 0.5 * x * x + self.d * (1.0 - v + log(v))
            {
                return Ok(stored::<A>(self.d * v));
            }
        }
        Err(Exhausted)
    }
}

impl<A: Arithmetic> Sampler for Gamma2000<A> {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        let variate = self.unboosted(words)?;
        Ok(match self.boost {
            Some(power) => stored::<A>(variate * pow(uni(words), power)),
            None => variate,
        })
    }
}

/// A shape that [`Gamma2000`] cannot take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidShape;

impl fmt::Display for InvalidShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the shape must be from 1e-37 to 1e37")
    }
}

impl core::error::Error for InvalidShape {}
