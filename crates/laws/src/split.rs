//! The two tails at one point.

/// How a point x splits a law's probability.
///
/// Both parts are kept because `1 - at_most` would round a far upper tail to 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Split {
    /// P(X ≤ x).
    pub at_most: f64,
    /// P(X > x).
    pub above: f64,
}

impl Split {
    /// The split below every value.
    pub const BELOW_ALL: Split = Split::new(0.0, 1.0);
    /// The split above every value.
    pub const ABOVE_ALL: Split = Split::new(1.0, 0.0);

    /// From P(X ≤ x) and P(X > x).
    pub const fn new(at_most: f64, above: f64) -> Split {
        Split { at_most, above }
    }

    /// Whether both parts are from 0 to 1 and add up to 1, within rounding errors.
    pub fn is_valid(self) -> bool {
        let is_probability = |p: f64| (0.0..=1.0).contains(&p);
        is_probability(self.at_most)
            && is_probability(self.above)
            && (self.at_most + self.above - 1.0).abs() <= TOLERANCE
    }

    /// The split of a law that is symmetric about 0, from the tail `beyond` |x|.
    pub(crate) fn symmetric(x: f64, beyond: f64) -> Split {
        if x < 0.0 {
            Split::new(beyond, 1.0 - beyond)
        } else {
            Split::new(1.0 - beyond, beyond)
        }
    }

    /// The split of a continuous law. `stats` refuses only a NaN here, as parameters are checked.
    pub(crate) fn continuous(tails: Result<stats::Tails, stats::Error>) -> Split {
        tails.map_or(Split::new(f64::NAN, f64::NAN), |tails| {
            Split::new(tails.lower.value(), tails.upper.value())
        })
    }

    pub(crate) fn midpoint(self, other: Split) -> Split {
        Split::new(
            self.at_most.midpoint(other.at_most),
            self.above.midpoint(other.above),
        )
    }
}

/// An error in a probability that is put down to rounding.
pub(crate) const TOLERANCE: f64 = 1e-9;
