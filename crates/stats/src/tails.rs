//! Both tails of the gamma, chi-square, beta, binomial and Poisson laws.
//!
//! Those of `statrs` are plain floats, which underflow. These are logarithms.

use crate::error::{Error, require, require_finite_size, require_number, require_probability};
use crate::p_value::PValue;
use crate::special::{ln_beta_lower, ln_gamma_lower, ln_gamma_upper};
use core::f64::consts::LN_2;

/// The probabilities of being at most, and at least, some value. Each is accurate however small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tails {
    /// P(X ≤ x).
    pub lower: PValue,
    /// P(X ≥ x).
    pub upper: PValue,
}

impl Tails {
    /// Twice the smaller tail, but at most 1.
    pub fn two_sided(self) -> PValue {
        PValue::capped(self.lower.min(self.upper).ln() + LN_2)
    }

    /// The tails of a continuous law, from the logarithm of the lower one.
    pub(crate) fn from_ln_lower(ln: f64) -> Tails {
        let lower = PValue::capped(ln);
        let upper = lower.complement();
        Tails { lower, upper }
    }

    pub(crate) fn mirrored(self) -> Tails {
        Tails {
            lower: self.upper,
            upper: self.lower,
        }
    }
}

/// The upper limit bounds the work, and leaves room for any `u64` count.
fn require_shape(name: &'static str, shape: f64) -> Result<(), Error> {
    let holds = (1e-9..=(1u128 << 65) as f64).contains(&shape);
    require(holds, name, shape, "from 1e-9 to 2^65")
}

/// The tails at `x` of the gamma law of unit scale: the regularised incomplete gamma functions.
pub fn gamma_tails(shape: f64, x: f64) -> Result<Tails, Error> {
    require_shape("the shape", shape)?;
    require_number("x", x)?;
    Ok(if x <= 0.0 {
        Tails::from_ln_lower(f64::NEG_INFINITY)
    } else if x == f64::INFINITY {
        Tails::from_ln_lower(0.0)
    } else if x - shape < 0.99 {
        Tails::from_ln_lower(ln_gamma_lower(shape, x))
    } else {
        Tails::from_ln_lower(ln_gamma_upper(shape, x)).mirrored()
    })
}

/// The tails at `x` of the chi-square law with `df` degrees of freedom.
pub fn chi_square_tails(df: f64, x: f64) -> Result<Tails, Error> {
    require_shape("half the degrees of freedom", 0.5 * df)?;
    gamma_tails(0.5 * df, 0.5 * x)
}

/// The tails at `x` of the beta law: the regularised incomplete beta function and its complement.
pub fn beta_tails(a: f64, b: f64, x: f64) -> Result<Tails, Error> {
    require_number("x", x)?;
    let x = x.clamp(0.0, 1.0);
    beta_tails_between(a, b, x, 1.0 - x)
}

/// [`beta_tails`] at `x = odds / (1 + odds)`, accurate even where `x` would round to 1.
///
/// Student's law has P(|T| ≥ t) = `beta_tails_at_odds(0.5, df / 2, t * t / df)?.upper`.
pub fn beta_tails_at_odds(a: f64, b: f64, odds: f64) -> Result<Tails, Error> {
    require(odds >= 0.0, "the odds", odds, "at least 0")?;
    let y = 1.0 / (1.0 + odds);
    let x = if odds < 1.0 { odds * y } else { 1.0 - y };
    beta_tails_between(a, b, x, y)
}

fn beta_tails_between(a: f64, b: f64, x: f64, y: f64) -> Result<Tails, Error> {
    require_shape("the first shape", a)?;
    require_shape("the second shape", b)?;
    let lower = |a, b, x, y| match x {
        0.0 => Tails::from_ln_lower(f64::NEG_INFINITY),
        _ => Tails::from_ln_lower(ln_beta_lower(a, b, x, y)),
    };
    // This is x ≤ (a + 1)/(a + b + 2), in the very terms that the fraction divides by.
    Ok(if a * y - b * x >= x - y {
        lower(a, b, x, y)
    } else {
        lower(b, a, y, x).mirrored()
    })
}

/// The exact tails at `count` of the number of successes in `trials` trials of probability `p`.
///
/// Both tails include `count` itself.
pub fn binomial_tails(count: u64, trials: u64, p: f64) -> Result<Tails, Error> {
    require_probability("the probability of success", p)?;
    let allowed = "at most the number of trials";
    require(count <= trials, "the count", count as f64, allowed)?;
    let (successes, failures) = (count as f64, (trials - count) as f64);
    Ok(Tails {
        lower: match trials - count {
            0 => PValue::ONE,
            _ => beta_tails(successes + 1.0, failures, p)?.upper,
        },
        upper: match count {
            0 => PValue::ONE,
            _ => beta_tails(successes, failures + 1.0, p)?.lower,
        },
    })
}

/// The exact tails at `count` of the Poisson law. Both include `count` itself.
pub fn poisson_tails(count: u64, mean: f64) -> Result<Tails, Error> {
    require_finite_size("the mean", mean)?;
    Ok(Tails {
        lower: gamma_tails(count as f64 + 1.0, mean)?.upper,
        upper: match count {
            0 => PValue::ONE,
            _ => gamma_tails(count as f64, mean)?.lower,
        },
    })
}
