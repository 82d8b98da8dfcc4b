//! How far some counts are from their law.

/// A deviation is a flaw if chance gives it less often than this: the level of `zigaudit check`.
pub(crate) const LEVEL: f64 = 1e-6;

/// How far chances q are from a law's chances p, over k bins, with q = p (1 + ε).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unevenness {
    /// Σ p ε²: what each draw adds to the expected chi-square statistic.
    pub divergence: f64,
    /// The paper's N = √(2k) / Σ p ε², at which that statistic has risen by one standard
    /// deviation. It is infinite if the chances agree.
    pub one_sigma_draws: f64,
}

impl Unevenness {
    pub(crate) fn new(bins: u64, divergence: f64) -> Unevenness {
        Unevenness {
            divergence,
            one_sigma_draws: stats::one_sigma_draws(bins, divergence),
        }
    }

    /// The mean for so many independent, flawless draws.
    pub(crate) fn flawless(bins: u64, draws: u64) -> Unevenness {
        Unevenness::new(bins, (bins - 1) as f64 / draws as f64)
    }
}
