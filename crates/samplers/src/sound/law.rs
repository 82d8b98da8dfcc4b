//! The distributions and their parameters.

use core::fmt;

use super::gamma::Gamma;
use super::ziggurat::Ziggurat;

/// A normal, exponential or gamma distribution whose parameters have been checked.
///
/// Parameters so large that `f64` values would overflow are refused. A value beyond the range of
/// `f32` is infinite in a fill of `f32`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Law {
    pub(super) method: Method,
    /// Goes into the seeding, so that laws of different shapes have unrelated streams.
    pub(super) tag: u64,
    pub(super) location: f64,
    pub(super) scale: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Ziggurat(Ziggurat),
    Gamma(Gamma),
}

impl Law {
    /// The normal with mean 0 and standard deviation 1.
    pub const STANDARD_NORMAL: Law = Law {
        method: Method::Ziggurat(Ziggurat::Normal),
        tag: 0,
        location: 0.0,
        scale: 1.0,
    };

    /// The normal with a finite `mean` and a positive standard deviation `sd`.
    pub fn normal(mean: f64, sd: f64) -> Result<Law, ParameterError> {
        if !mean.is_finite() {
            return Err(ParameterError::NotFinite {
                name: "mean",
                value: mean,
            });
        }
        let scale = positive("standard deviation", sd)?;
        Law {
            location: mean,
            scale,
            ..Law::STANDARD_NORMAL
        }
        .within_range(40.0)
    }

    /// The exponential with a positive `rate`, and so with mean `1 / rate`.
    pub fn exponential(rate: f64) -> Result<Law, ParameterError> {
        Law::scaled_gamma(1.0, 1.0 / positive("rate", rate)?)
    }

    /// The gamma with any positive `shape` and `scale`, and so with mean `shape * scale`.
    ///
    /// A very small shape has much of its mass below the least positive float, which rounds to 0.
    pub fn gamma(shape: f64, scale: f64) -> Result<Law, ParameterError> {
        Law::scaled_gamma(positive("shape", shape)?, positive("scale", scale)?)
    }

    fn scaled_gamma(shape: f64, scale: f64) -> Result<Law, ParameterError> {
        let method = if shape == 1.0 {
            Method::Ziggurat(Ziggurat::Exponential)
        } else {
            Method::Gamma(Gamma::new(shape))
        };
        let law = Law {
            method,
            tag: shape.to_bits(),
            location: 0.0,
            scale,
        };
        law.within_range(shape + 40.0 * libm::sqrt(shape) + 800.0)
    }

    /// A standard value passes `reach` with a chance below 1e-340.
    fn within_range(self, reach: f64) -> Result<Law, ParameterError> {
        let largest = self.location.abs() + self.scale * reach;
        if largest.is_finite() {
            Ok(self)
        } else {
            Err(ParameterError::Overflow)
        }
    }
}

fn positive(name: &'static str, value: f64) -> Result<f64, ParameterError> {
    if !value.is_finite() {
        Err(ParameterError::NotFinite { name, value })
    } else if value <= 0.0 {
        Err(ParameterError::NotPositive { name, value })
    } else {
        Ok(value)
    }
}

/// Why parameters do not make a [`Law`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterError {
    /// A parameter is infinite or NaN.
    NotFinite {
        /// Which parameter.
        name: &'static str,
        /// What it was.
        value: f64,
    },
    /// A parameter that must be positive is zero or negative.
    NotPositive {
        /// Which parameter.
        name: &'static str,
        /// What it was.
        value: f64,
    },
    /// Values of the distribution would be too large for an `f64`.
    Overflow,
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFinite { name, value } => write!(f, "the {name} must be finite, not {value}"),
            Self::NotPositive { name, value } => {
                write!(f, "the {name} must be positive, not {value:?}")
            }
            Self::Overflow => f.write_str("these parameters give values too large for an f64"),
        }
    }
}

impl core::error::Error for ParameterError {}
