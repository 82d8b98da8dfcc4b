//! What can be wrong with an argument.

use core::fmt;

/// Why a statistic could not be computed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A number is outside its range, or is NaN.
    OutOfRange {
        /// What the number stands for.
        name: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed, in words.
        allowed: &'static str,
    },
    /// Two slices that describe the same bins have these different lengths.
    LengthMismatch(usize, usize),
    /// Fewer than two bins are possible, or are left after pooling.
    TooFewBins,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::OutOfRange {
                name,
                value,
                allowed,
            } => write!(f, "{name} is {value:?}, but must be {allowed}"),
            Error::LengthMismatch(left, right) => {
                write!(f, "cannot compare {left} bins with {right} bins")
            }
            Error::TooFewBins => f.write_str("a chi-square test needs two bins after pooling"),
        }
    }
}

impl core::error::Error for Error {}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<(), Error> {
    holds.then_some(()).ok_or(Error::OutOfRange {
        name,
        value,
        allowed,
    })
}

pub(crate) fn require_probability(name: &'static str, p: f64) -> Result<(), Error> {
    require((0.0..=1.0).contains(&p), name, p, "from 0 to 1")
}

pub(crate) fn require_finite_size(name: &'static str, x: f64) -> Result<(), Error> {
    let holds = x.is_finite() && x >= 0.0;
    require(holds, name, x, "finite and not negative")
}

pub(crate) fn require_number(name: &'static str, x: f64) -> Result<(), Error> {
    require(!x.is_nan(), name, x, "a number")
}
