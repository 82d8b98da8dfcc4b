//! The strength of a result that is one among many tests.

use crate::p_value::PValue;
use core::cmp::Ordering;
use core::f64::consts::LN_10;

/// An upper bound on a p-value, kept as its logarithm. Stronger evidence compares as greater.
///
/// Unlike a [`PValue`], the bound may be above 1, so that weak results can still be ranked. A NaN
/// stays NaN and compares with nothing.
///
/// ```
/// use stats::{Evidence, PValue};
///
/// let alone = Evidence::from(PValue::new(1e-9)?);
/// let among_many = alone.best_of(1000);
/// assert!(alone > among_many && among_many > Evidence::NONE);
/// assert_eq!(among_many.log10_p().round(), -6.0);
/// # Ok::<(), stats::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence {
    ln_p: f64,
}

impl Evidence {
    /// The bound 1, which every result meets.
    pub const NONE: Evidence = Evidence { ln_p: 0.0 };

    /// The bound whose natural logarithm is `ln_p`.
    pub fn from_ln_p(ln_p: f64) -> Evidence {
        Evidence { ln_p }
    }

    /// The natural logarithm of the bound. It is positive if the bound is above 1.
    pub fn ln_p(self) -> f64 {
        self.ln_p
    }

    /// The decimal logarithm of the bound as a report gives it: from −9999 to 0, so never infinite.
    pub fn log10_p(self) -> f64 {
        (self.ln_p / LN_10).clamp(-9999.0, 0.0)
    }

    /// What is left if this was the best of so many `tests`: the bound times their number.
    #[must_use]
    pub fn best_of(self, tests: usize) -> Evidence {
        Evidence::from_ln_p(self.ln_p + libm::log(tests.max(1) as f64))
    }

    /// What is left if this test has only a share of the level: the bound over that share, whose
    /// natural logarithm is `ln_share`.
    #[must_use]
    pub fn with_ln_share(self, ln_share: f64) -> Evidence {
        Evidence::from_ln_p(self.ln_p - ln_share)
    }
}

impl From<PValue> for Evidence {
    fn from(p: PValue) -> Evidence {
        Evidence::from_ln_p(p.ln())
    }
}

impl PartialOrd for Evidence {
    fn partial_cmp(&self, other: &Evidence) -> Option<Ordering> {
        other.ln_p.partial_cmp(&self.ln_p)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_above_one_keep_their_order_and_are_reported_as_one() {
        let [weak, weaker] = [10, 100].map(|tests| Evidence::NONE.best_of(tests));
        assert!(Evidence::NONE > weak && weak > weaker);
        assert_eq!(weaker.log10_p(), 0.0);
        assert_eq!(Evidence::NONE.best_of(0), Evidence::NONE);
    }

    #[test]
    fn a_quarter_of_the_level_costs_as_much_as_four_tests() {
        let found = Evidence::from_ln_p(-20.0);
        assert_eq!(found.with_ln_share(libm::log(0.25)), found.best_of(4));
    }

    #[test]
    fn the_impossible_is_reported_as_a_number_and_nan_is_not() {
        assert_eq!(Evidence::from(PValue::ZERO).log10_p(), -9999.0);
        let broken = Evidence::from_ln_p(f64::NAN).best_of(2);
        assert!(broken.log10_p().is_nan());
        assert_eq!(broken.partial_cmp(&Evidence::NONE), None);
    }
}
