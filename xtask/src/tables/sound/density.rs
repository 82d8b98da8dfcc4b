//! The two decreasing densities, scaled so that `f(0) = 1`, in high precision.

use dashu_float::FBig;
use dashu_float::ops::Abs;
use dashu_float::round::mode::HalfEven;

pub(super) type Real = FBig<HalfEven>;

const PRECISION: usize = 160;

/// The same number, ready for high-precision arithmetic.
pub(super) fn real(x: f64) -> Real {
    let exact = Real::try_from(x).expect("the tables hold finite numbers");
    exact.with_precision(PRECISION).value()
}

pub(super) fn nearest(x: &Real) -> f64 {
    x.to_f64().value()
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Density {
    HalfNormal,
    Exponential,
}

impl Density {
    /// Eleven bits choose a slot, and the normal spends one of them on the sign.
    pub(super) fn slots(self) -> usize {
        match self {
            Density::HalfNormal => 1024,
            Density::Exponential => 2048,
        }
    }

    /// `f(x)` in double precision, for first guesses only.
    pub(super) fn roughly(self, x: f64) -> f64 {
        match self {
            Density::HalfNormal => (-x * x / 2.0).exp(),
            Density::Exponential => (-x).exp(),
        }
    }

    pub(super) fn at(self, x: &Real) -> Real {
        match self {
            Density::HalfNormal => (-(x * x) / 2u8).exp(),
            Density::Exponential => (-x).exp(),
        }
    }

    /// `-f'(x) / f(x)`.
    pub(super) fn decay(self, x: &Real) -> Real {
        match self {
            Density::HalfNormal => x.clone(),
            Density::Exponential => real(1.0),
        }
    }

    /// An upper bound of `|f''| / f` between `left` and `right`, which are not negative.
    pub(super) fn curvature_bound(self, left: &Real, right: &Real) -> Real {
        match self {
            // `f'' / f = x^2 - 1` is increasing, so its size is largest at an end.
            Density::HalfNormal => (left * left - 1u8).abs().max((right * right - 1u8).abs()),
            Density::Exponential => real(1.0),
        }
    }

    pub(super) fn total_area(self) -> Real {
        match self {
            Density::HalfNormal => (Real::pi(PRECISION) / 2u8).sqrt(),
            Density::Exponential => real(1.0),
        }
    }

    /// The area to the right of `x`, given `y = f(x)`.
    pub(super) fn area_beyond(self, x: &Real, y: &Real) -> Real {
        match self {
            // The area to the left is `f(x) (x + x^3/3 + x^5/(3 5) + ...)`.
            Density::HalfNormal => {
                let (square, negligible) = (x * x, real(1e-50));
                let (mut sum, mut term, mut odd) = (real(0.0), x.clone(), 1u32);
                while term > negligible {
                    sum += &term;
                    odd += 2;
                    term = term * &square / odd;
                }
                self.total_area() - y * sum
            }
            Density::Exponential => y.clone(),
        }
    }
}
