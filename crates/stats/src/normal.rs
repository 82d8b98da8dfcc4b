//! Probabilities of the standard normal law, accurate in the far tail.

use crate::error::{Error, require, require_number};
use crate::tails::{Tails, gamma_tails};
use alloc::vec::Vec;
use core::f64::consts::{FRAC_1_SQRT_2, LN_2, TAU};

/// P(Z ≥ x), which underflows beyond 37. The `erfc` of `statrs` is good to only about 1e-10.
fn survival(x: f64) -> f64 {
    0.5 * libm::erfc(x * FRAC_1_SQRT_2)
}

/// The tails at `x` of the standard normal law.
pub fn normal_tails(x: f64) -> Result<Tails, Error> {
    require_number("x", x)?;
    let smaller = Tails::from_ln_lower(if x.abs() < 30.0 {
        libm::log(survival(x.abs()))
    } else {
        gamma_tails(0.5, 0.5 * x * x)?.upper.ln() - LN_2
    });
    Ok(if x < 0.0 { smaller } else { smaller.mirrored() })
}

/// P(lower ≤ Z < upper) for a standard normal Z. Either end may be infinite.
///
/// About eleven digits are right however narrow or far out the bin is, down to 1e-300.
pub fn normal_between(lower: f64, upper: f64) -> Result<f64, Error> {
    require_number("the lower edge", lower)?;
    let allowed = "at least the lower edge";
    require(upper >= lower, "the upper edge", upper, allowed)?;
    let width = upper - lower;
    Ok(if width * upper.abs().max(1.0) < 2e-3 {
        // A difference of tails would cancel, while Simpson's rule is exact to rounding.
        let height = |x: f64| libm::exp(-0.5 * x * x);
        let heights = height(lower) + 4.0 * height(lower + 0.5 * width) + height(upper);
        width * heights / (6.0 * libm::sqrt(TAU))
    } else if upper <= 0.0 {
        survival(-upper) - survival(-lower)
    } else {
        survival(lower) - survival(upper)
    })
}

/// The probability that a standard normal falls between each pair of neighbouring `edges`.
pub fn normal_bins(edges: &[f64]) -> Result<Vec<f64>, Error> {
    edges
        .windows(2)
        .map(|bin| normal_between(bin[0], bin[1]))
        .collect()
}
