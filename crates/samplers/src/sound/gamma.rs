//! Marsaglia and Tsang's gamma method (2000), with tighter squeezes.
//!
//! For a normal `x` and `t = c x`, the value `d (1 + t)^3` is accepted with probability `exp(-h)`,
//! where `h = 3 d I(t)` and `I(t)` is the integral of `s^3 / (1 + s)` from 0 to `t`.
//!
//! `I(t)` is `t^4 / 4` times the mean of `1 / (1 + t v)` for a `v` in (0, 1) whose own mean is 0.8.
//! That function of `v` is convex, so it lies between its tangent and its chord, which proves
//!
//! ```text
//! 0.75 d t^4 / (1 + 0.8 t)  <=  h  <=  0.75 d t^4 (1 + 0.2 t) / (1 + t)
//! ```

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

    /// A bit for each lane whose `x`, from a layer or NaN, and `u` need [`Gamma::settle`].
    ///
    /// Any `u` above the upper bound of `h` is accepted. For `-5 < t <= -1` the left side of the
    /// comparison is not positive and the right side is, and no layer reaches `t = -2`.
    #[inline(always)]
    pub(super) fn in_doubt<L: Lanes>(&self, l: L, x: L::Reals, u: L::Reals) -> u8 {
        let t = l.mul(x, l.constant(self.c));
        let square = l.mul(t, t);
        let line = l.add(
            l.mul(t, l.constant(0.15 * self.d)),
            l.constant(0.75 * self.d),
        );
        l.not_greater(
            l.mul(u, l.add(l.constant(1.0), t)),
            l.mul(l.mul(square, line), square),
        )
    }

    /// The first normal that is accepted: `x` itself, or one drawn from `word`.
    #[inline(always)]
    pub(super) fn settle(&self, mut x: f64, mut u: f64, word: &mut impl FnMut() -> u64) -> f64 {
        loop {
            if x.is_nan() {
                x = Ziggurat::Normal.left_over(word);
            }
            if self.accepts(self.c * x, u) {
                return x;
            }
            x = Ziggurat::Normal.fast(word());
            u = unit(Scalar, word());
            if self.in_doubt(Scalar, x, u) == 0 {
                return x;
            }
        }
    }

    /// Whether `t > -1` and `1 - u < exp(-h)`, mostly decided without a logarithm.
    #[inline(always)]
    fn accepts(&self, t: f64, u: f64) -> bool {
        let quartic = 0.75 * self.d * (t * t) * (t * t);
        let least = quartic / (1.0 + 0.8 * t);
        // `exp(h) >= 1 + h + h^2 / 2`.
        if (t <= -1.0) | (u <= (1.0 - u) * least * (1.0 + 0.5 * least)) {
            return false;
        }
        let most = quartic * (1.0 + 0.2 * t) / (1.0 + t);
        // `1 - exp(-h) <= h - h^2 / 2 + h^3 / 6`.
        u > most * (1.0 - most * (0.5 - most * (1.0 / 6.0)))
            || -libm::log1p(-u) > 3.0 * integral(t) * self.d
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
