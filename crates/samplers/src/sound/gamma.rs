//! Marsaglia and Tsang's gamma method (2000), with a tighter squeeze.
//!
//! For a normal `x` and `t = c x`, the value `d (1 + t)^3` is accepted with probability `exp(-h)`,
//! where `h = 3 d I(t)` and `I(t)` is the integral of `s^3 / (1 + s)` from 0 to `t`.

use vector::{Lanes, Scalar};

use super::bits::unit;
use super::ziggurat::Ziggurat;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gamma {
    d: f64,
    c: f64,
    /// `-1 / shape` for a shape below 1, whose values are those of `shape + 1` made smaller.
    pub(super) shrink_rate: Option<f64>,
}

impl Gamma {
    pub(super) fn new(shape: f64) -> Gamma {
        let shrink_rate = (shape < 1.0).then(|| -1.0 / shape);
        let d = if shape < 1.0 { shape + 1.0 } else { shape } - 1.0 / 3.0;
        let c = 1.0 / (3.0 * libm::sqrt(d));
        Gamma { d, c, shrink_rate }
    }

    /// A bit for each lane whose normal `x` (or NaN) and uniform `u` need [`Gamma::settle`].
    ///
    /// `1 - exp(-h) <= h <= 0.75 d t^4 / min(1, 1 + t)`, so any `u` above that is accepted.
    #[inline(always)]
    pub(super) fn in_doubt<L: Lanes>(&self, l: L, x: L::Reals, u: L::Reals) -> u8 {
        let t = l.mul(x, l.constant(self.c));
        let square = l.mul(t, t);
        let bound = l.mul(l.mul(square, l.constant(0.75 * self.d)), square);
        let one = l.constant(1.0);
        l.not_greater(l.mul(u, l.min(l.add(one, t), one)), bound)
    }

    /// The first normal that is accepted: `x` itself, or one drawn from `word`.
    #[inline(always)]
    pub(super) fn settle(&self, mut x: f64, mut u: f64, word: &mut impl FnMut() -> u64) -> f64 {
        loop {
            if x.is_nan() {
                x = Ziggurat::Normal.left_over(word);
            } else if self.accepts(self.c * x, u) {
                return x;
            } else {
                x = Ziggurat::Normal.fast(Scalar, word());
                u = unit(Scalar, word());
            }
            if self.in_doubt(Scalar, x, u) == 0 {
                return x;
            }
        }
    }

    #[inline(always)]
    fn accepts(&self, t: f64, u: f64) -> bool {
        // `u <= g - g^2 / 2 <= 1 - exp(-g)` for some `g <= h` rejects without a logarithm.
        let g = 0.75 * self.d * (t * t) * (t * t) / (1.0 + t).max(1.0);
        t > -1.0 && u > g - 0.5 * g * g && -libm::log1p(-u) > 3.0 * integral(t) * self.d
    }

    /// `d (1 + t)^3`, in a form that keeps the low bits of a small `t`.
    #[inline(always)]
    pub(super) fn value(&self, x: f64) -> f64 {
        let t = self.c * x;
        let w = 1.0 + t;
        let near = self.d + self.d * (t * (3.0 + t * (3.0 + t)));
        let far = self.d * (w * w * w);
        if t > -0.25 { near } else { far }
    }
}

/// `I(t)`, by its series where the closed form would cancel.
fn integral(t: f64) -> f64 {
    if t.abs() < 1.0 / 64.0 {
        let series = (4..13)
            .rev()
            .fold(0.0, |sum, n| 1.0 / f64::from(n) - t * sum);
        t * t * (t * t) * series
    } else {
        t * (1.0 - t * (0.5 - t / 3.0)) - libm::log1p(t)
    }
}

/// `value * exp(power)` for `power <= 0`, without a branch or a table so that it vectorises.
#[inline(always)]
pub(super) fn shrink(value: f64, power: f64) -> f64 {
    /// Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    /// The first 32 bits of ln 2, and the rest.
    const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
    /// `2^k` is applied as `2^(k + BIAS) 2^-BIAS`, so that a subnormal result is rounded once.
    const BIAS: u64 = 600;
    const INVERSE_FACTORIALS: [f64; 14] = {
        let (mut inverses, mut n, mut factorial) = ([1.0; 14], 1, 1);
        while n < 14 {
            factorial *= n as u64;
            inverses[n] = 1.0 / factorial as f64;
            n += 1;
        }
        inverses
    };

    let power = if power > -1000.0 { power } else { -1000.0 };
    let rounded = power * core::f64::consts::LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = power - k * LN_2[0] - k * LN_2[1];
    let mut series = INVERSE_FACTORIALS[13];
    for n in (0..13).rev() {
        series = series * r + INVERSE_FACTORIALS[n];
    }
    let scale = f64::from_bits(rounded.to_bits().wrapping_add(1023 + BIAS) << 52);
    value * series * scale * f64::from_bits((1023 - BIAS) << 52)
}
