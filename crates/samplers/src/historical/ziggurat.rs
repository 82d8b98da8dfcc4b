//! `RNOR` and `REXP` of Marsaglia and Tsang, "The ziggurat method for generating random
//! variables", J. Stat. Software 5(8), 2000.

use core::marker::PhantomData;

use libm::{exp, log};
use rand_core::Rng;

use super::arithmetic::{intermediate, stored};
use super::layers::Layers;
use super::{ATTEMPTS, Arithmetic, Exhausted, Sampler, X87, bell, first_accepted, signed, tables};

/// The original's `UNI`. Its factor is a little below 2⁻³², which keeps it from 0 and 1.
#[inline(always)]
pub(super) fn uni<R: Rng + ?Sized>(words: &mut R) -> f64 {
    0.5 + signed(words.next_u32()) * 0.2328306e-9
}

/// The 128-layer normal Ziggurat, published over SHR3. Verified against `rnorrexp.c` and, in
/// [`Binary64`](super::Binary64), against RcppZiggurat.
///
/// One word gives both the layer (its low 7 bits) and the value (all 32). A wedge takes one more
/// word, and each try at the tail takes two. In binary64, values beyond 3.44 pass through `ln`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rnor<A = X87>(PhantomData<A>);

impl<A: Arithmetic> Rnor<A> {
    /// The tables, rounded as `A` stores them.
    pub const LAYERS: &'static Layers<128> = &tables::NORMAL.stored::<A>();

    /// The sampler.
    pub const fn new() -> Self {
        Rnor(PhantomData)
    }

    /// Like [`Sampler::try_sample`], but after a rejection `retry` supplies the next candidate.
    ///
    /// The program of Leong et al. (2005) needs it: it replaced SHR3 by KISS everywhere but there.
    ///
    /// # Errors
    ///
    /// [`Exhausted`] if the generator is stuck.
    #[inline(always)]
    pub fn try_sample_retrying_with<R: Rng + ?Sized>(
        &self,
        words: &mut R,
        mut retry: impl FnMut(&mut R) -> u32,
    ) -> Result<f64, Exhausted> {
        Self::draw(words, |words| retry(words).cast_signed().into())
    }

    #[inline(always)]
    fn signed_long<R: Rng + ?Sized>(words: &mut R) -> i64 {
        if A::LONG_HAS_64_BITS {
            words.next_u64().cast_signed()
        } else {
            words.next_u32().cast_signed().into()
        }
    }

    // The slow paths are inlined too, or the generator's state could not stay in registers.
    #[inline(always)]
    fn draw<R: Rng + ?Sized>(
        words: &mut R,
        mut retry: impl FnMut(&mut R) -> i64,
    ) -> Result<f64, Exhausted> {
        let mut h = Self::signed_long(words);
        for _ in 0..ATTEMPTS {
            let layer = (h & 127) as usize;
            let factor = if A::ROUNDS_INTERMEDIATES {
                f64::from(h as f32)
            } else {
                h as f64
            };
            let x = stored::<A>(factor * Self::LAYERS.w[layer]);
            // 97.25% of outputs end here at the first try.
            if h.unsigned_abs() < Self::LAYERS.k[layer].into() {
                return Ok(x);
            }
            if layer == 0 {
                return Self::tail(words).map(|x| if h > 0 { x } else { -x });
            }
            if Self::LAYERS.wedge_height(layer, uni(words)) < bell(x) {
                return Ok(x);
            }
            h = retry(words);
        }
        Err(Exhausted)
    }

    #[inline(always)]
    fn tail<R: Rng + ?Sized>(words: &mut R) -> Result<f64, Exhausted> {
        // A `float` even in the binary64 ports.
        const START: f64 = 3.442_62_f32 as f64;
        first_accepted(|| {
            let a = stored::<A>(-log(uni(words)) * 0.2904764);
            let b = stored::<A>(-log(uni(words)));
            (b + b >= intermediate::<A>(a * a)).then(|| stored::<A>(START + a))
        })
    }
}

impl<A: Arithmetic> Sampler for Rnor<A> {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        Self::draw(words, Self::signed_long)
    }
}

/// The 256-layer exponential Ziggurat, published over SHR3. Verified against `rnorrexp.c`.
///
/// One word gives both the layer (its low 8 bits) and the value. A wedge or the tail takes one
/// more. In binary64, which has no original, values beyond 7.69 pass through `ln`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rexp<A = X87>(PhantomData<A>);

impl<A: Arithmetic> Rexp<A> {
    /// The tables, rounded as `A` stores them.
    pub const LAYERS: &'static Layers<256> = &tables::EXPONENTIAL.stored::<A>();

    /// The sampler.
    pub const fn new() -> Self {
        Rexp(PhantomData)
    }
}

impl<A: Arithmetic> Sampler for Rexp<A> {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        for _ in 0..ATTEMPTS {
            let u = if A::LONG_HAS_64_BITS {
                words.next_u64()
            } else {
                words.next_u32().into()
            };
            let layer = (u & 255) as usize;
            let factor = if A::ROUNDS_INTERMEDIATES {
                f64::from(u as f32)
            } else {
                u as f64
            };
            let x = stored::<A>(factor * Self::LAYERS.w[layer]);
            if u < Self::LAYERS.k[layer].into() {
                return Ok(x);
            }
            if layer == 0 {
                // The original cuts 7.697117 short.
                return Ok(stored::<A>(7.69711 - log(uni(words))));
            }
            if Self::LAYERS.wedge_height(layer, uni(words)) < exp(-x) {
                return Ok(x);
            }
        }
        Err(Exhausted)
    }
}
