//! Branch-free binary32 guesses at what a sampler does with its next two words.
//!
//! The conditions are joined with `&` and `|`, since `&&` and `||` would keep the compiler from
//! vectorising them.

use rand_core::Rng;
use samplers::historical::{Exhausted, MontyNormal, RNorm, RUnif, Sampler, X87};

use super::grid::{FineBins, TOLERANCE};

/// What a sampler does with its next two words.
#[derive(Clone, Copy, Debug)]
pub struct Guess {
    /// If not, the other fields mean nothing, and the sampler itself must be asked.
    pub(super) is_sure: bool,
    /// Whether the second word is used up too.
    pub(super) takes_two: bool,
    /// Whether the sampler gives nothing, and starts afresh on the next word.
    pub(super) is_rejected: bool,
    pub(super) value: f32,
}

/// A sampler, with a guess at it that is right whenever it is sure.
pub trait Shortcut: Copy {
    /// The bins in which its draws are counted.
    const GRID: FineBins;

    /// The guess. It must be inlined and free of branches, or the lanes will be slow.
    fn guess(first: u32, second: u32) -> Guess;

    /// A cheaper guess that is sure less often, to be tried first.
    #[inline(always)]
    fn glance(first: u32, second: u32) -> Guess {
        Self::guess(first, second)
    }

    /// One draw of the sampler itself.
    fn draw(words: &mut impl Rng) -> Result<f64, Exhausted>;
}

/// A word read as a signed integer, scaled into [−1, 1].
#[inline(always)]
pub(super) fn signed_fraction(word: u32) -> f32 {
    word.cast_signed() as f32 * (1.0 / (1u32 << 31) as f32)
}

/// An unsigned word scaled into [0, 1]. Only signed conversions vectorise before AVX-512.
#[inline(always)]
fn unsigned_fraction(word: u32) -> f32 {
    signed_fraction(word >> 1)
}

/// eᵗ − 1 to the fourth order.
#[inline(always)]
pub(super) fn rough_expm1(t: f32) -> f32 {
    t + (t * t) * ((0.5 + t * (1.0 / 6.0)) + (t * t) * (1.0 / 24.0))
}

/// e^(−x²/2), within 0.14% up to 3.45 and within 4e-6 up to 2.51.
#[inline(always)]
pub(super) fn rough_bell(x: f32) -> f32 {
    let square = |y: f32| y * y;
    let root = 1.0 + rough_expm1(x * x * (-1.0 / 32.0));
    square(square(square(square(root))))
}

/// Marsaglia and Tsang's Monty Python normal, in x87 arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct MontyPython;

impl Shortcut for MontyPython {
    const GRID: FineBins = FineBins::NORMAL;

    #[inline(always)]
    fn guess(first: u32, second: u32) -> Guess {
        const WIDTH: f32 = 2.506628;
        const STRETCH: f32 = 0.8857913;
        /// Five times the error of either height.
        const MARGIN: f32 = 5e-5;

        let x = signed_fraction(first) * WIDTH;
        let y = unsigned_fraction(second);
        let cap = STRETCH * (WIDTH - x.abs());
        let beyond_square = x.abs() - 1.17741;
        let above_body = y - 2.0 * rough_bell(x);
        let inside_cap = y - (1.0 + STRETCH - 2.0 * STRETCH * rough_bell(cap));
        let takes_two = beyond_square > 0.0;
        let is_cap = takes_two & (above_body > MARGIN) & (inside_cap > MARGIN);
        Guess {
            is_sure: (beyond_square.abs() > TOLERANCE)
                & (!takes_two | (above_body < -MARGIN) | is_cap),
            takes_two,
            is_rejected: false,
            value: if is_cap { cap.copysign(x) } else { x },
        }
    }

    #[inline(always)]
    fn draw(words: &mut impl Rng) -> Result<f64, Exhausted> {
        MontyNormal::<X87>::new().try_sample(words)
    }
}

/// R's `runif`, or with `NORMAL` its `pnorm(rnorm())`, whose bins are equally likely ones of `rnorm`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RUniform<const NORMAL: bool>;

impl<const NORMAL: bool> Shortcut for RUniform<NORMAL> {
    const GRID: FineBins = FineBins::UNIFORM;

    #[inline(always)]
    fn guess(first: u32, _second: u32) -> Guess {
        Guess {
            is_sure: true,
            takes_two: NORMAL,
            is_rejected: false,
            value: unsigned_fraction(first),
        }
    }

    fn draw(words: &mut impl Rng) -> Result<f64, Exhausted> {
        if NORMAL {
            let x = RNorm.try_sample(words)?;
            // Not `statrs`: its cdf is good to 1e-10, which could move some of 2^32 draws to
            // another bin.
            Ok(0.5 * libm::erfc(-x * std::f64::consts::FRAC_1_SQRT_2))
        } else {
            RUnif.try_sample(words)
        }
    }
}
