//! The exponential law.

use libm::{exp, expm1};

use crate::family::{Family, Made, POSITIVE, RATE_FOR_SCALE, positive, without_overflow};
use crate::law::Law;
use crate::split::Split;

/// `exponential[:RATE]`, by default with rate 1. Its mean is 1 / `RATE`.
pub static EXPONENTIAL: Family = Family {
    names: &["exponential", "exp", "expon"],
    parameters: "[:RATE]",
    defaults: &[1.0],
    make,
    misreadings: |rate| vec![(vec![1.0 / rate[0]], RATE_FOR_SCALE)],
    fit: |mean, _| Some(vec![1.0 / mean]),
};

struct Exponential {
    rate: f64,
}

fn make(parameters: &[f64]) -> Made {
    let rate = positive("RATE", parameters[0])?;
    without_overflow(Exponential { rate })
}

impl Law for Exponential {
    fn name(&self) -> String {
        EXPONENTIAL.write(&[self.rate])
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn tails_within(&self, x: f64) -> Split {
        Split::new(-expm1(-self.rate * x), exp(-self.rate * x))
    }

    fn mean_and_sd(&self) -> Option<(f64, f64)> {
        Some((1.0 / self.rate, 1.0 / self.rate))
    }
}
