//! A probability that is kept as its logarithm.

use crate::error::{Error, require, require_probability};
use alloc::format;
use alloc::string::String;
use core::cmp::Ordering;
use core::f64::consts::{LN_2, LN_10};
use core::fmt;

/// A probability that is kept as its logarithm, so that it never underflows.
///
/// It prints two significant digits, or as many as the format's precision asks for.
///
/// ```
/// let p = stats::PValue::from_ln(-5000.0 * std::f64::consts::LN_10)?;
/// assert_eq!(p.to_string(), "1e-5000");
/// assert_eq!(format!("{:.3}", stats::PValue::new(0.012345)?), "0.0123");
/// assert!(p > stats::PValue::ZERO);
/// # Ok::<(), stats::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PValue {
    /// Never NaN, positive or negative zero, so the order is total.
    ln: f64,
}

impl PValue {
    /// An impossible event.
    pub const ZERO: PValue = PValue {
        ln: f64::NEG_INFINITY,
    };

    /// A certain event.
    pub const ONE: PValue = PValue { ln: 0.0 };

    /// The probability `p`, from 0 to 1.
    pub fn new(p: f64) -> Result<PValue, Error> {
        require_probability("a probability", p)?;
        Ok(PValue::capped(libm::log(p)))
    }

    /// The probability whose natural logarithm is `ln`, which is at most 0.
    pub fn from_ln(ln: f64) -> Result<PValue, Error> {
        require(ln <= 0.0, "a log-probability", ln, "at most 0")?;
        Ok(PValue::capped(ln))
    }

    pub(crate) fn capped(ln: f64) -> PValue {
        debug_assert!(!ln.is_nan());
        // Adding 0 turns −0 into 0. A comparison would not do: on aarch64 it compiles to a minimum
        // that keeps −0.
        PValue {
            ln: ln.min(0.0) + 0.0,
        }
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.ln
    }

    /// The decimal logarithm.
    pub fn log10(self) -> f64 {
        self.ln / LN_10
    }

    /// The probability itself, which is 0 below about 5e-324.
    pub fn value(self) -> f64 {
        libm::exp(self.ln)
    }

    pub(crate) fn complement(self) -> PValue {
        PValue::capped(if self.ln > -LN_2 {
            libm::log(-libm::expm1(self.ln))
        } else {
            libm::log1p(-self.value())
        })
    }

    fn with_digits(self, digits: usize) -> String {
        if self == PValue::ZERO {
            return "0".into();
        }
        let mut exponent = libm::floor(self.log10());
        let mut mantissa = libm::exp10(self.log10() - exponent);
        if decimal(mantissa, digits - 1) == "10" {
            (mantissa, exponent) = (1.0, exponent + 1.0);
        }
        if exponent >= -3.0 {
            decimal(self.value(), digits - 1 + -exponent as usize)
        } else {
            format!("{}e{exponent}", decimal(mantissa, digits - 1))
        }
    }
}

/// `x` to so many decimal places, without trailing zeros.
fn decimal(x: f64, places: usize) -> String {
    let text = format!("{x:.places$}");
    match places {
        0 => text,
        _ => text.trim_end_matches('0').trim_end_matches('.').into(),
    }
}

impl fmt::Display for PValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(2).clamp(1, 15);
        // Unlike `pad`, this does not take the precision for a greatest width.
        f.pad_integral(true, "", &self.with_digits(digits))
    }
}

impl Eq for PValue {}

impl Ord for PValue {
    fn cmp(&self, other: &PValue) -> Ordering {
        self.ln.total_cmp(&other.ln)
    }
}

impl PartialOrd for PValue {
    fn partial_cmp(&self, other: &PValue) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
