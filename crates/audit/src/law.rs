//! The law that draws should follow.

use std::fmt;
use std::str::FromStr;

use laws::{AnyLaw, Atoms};

use crate::error::Error;

/// A probability law: one of the [built-in families](laws::families), or one of your own. The
/// default is the standard normal.
///
/// ```
/// let law: audit::Law = "exponential:2".parse()?;
/// assert!((law.sf(300.0).ln() + 600.0).abs() < 1e-9);
/// assert!((law.quantile(0.5) - 0.5 * 2f64.ln()).abs() < 1e-15);
/// # Ok::<(), audit::Error>(())
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct Law(pub(crate) AnyLaw);

impl Law {
    /// Takes a law of your own.
    ///
    /// ```
    /// use audit::laws::{self, Split};
    /// use rand::{RngExt, SeedableRng};
    ///
    /// struct Triangle;
    ///
    /// impl laws::Law for Triangle {
    ///     fn name(&self) -> String {
    ///         "triangle".into()
    ///     }
    ///     fn support(&self) -> (f64, f64) {
    ///         (0.0, 1.0)
    ///     }
    ///     fn tails_within(&self, x: f64) -> Split {
    ///         Split::new(x * x, (1.0 - x) * (1.0 + x))
    ///     }
    /// }
    ///
    /// let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    /// let audit = audit::Audit::new(audit::Law::new(Triangle)?);
    /// audit.run(100_000, || rng.random::<f64>().sqrt())?.assert_sound();
    /// # Ok::<(), audit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Law`] if it contradicts itself at one of the points that [`AnyLaw::new`] tries.
    pub fn new(law: impl laws::Law + 'static) -> Result<Law, Error> {
        Ok(Law(AnyLaw::new(law)?))
    }

    /// P(X ≤ x), accurate however small.
    pub fn cdf(&self, x: f64) -> f64 {
        self.0.cdf(x)
    }

    /// P(X > x), accurate however small.
    pub fn sf(&self, x: f64) -> f64 {
        self.0.sf(x)
    }

    /// The least `x` with P(X ≤ x) ≥ `p`.
    pub fn quantile(&self, p: f64) -> f64 {
        self.0.quantile(p)
    }

    /// The least `x` with P(X > x) ≤ `q`: the quantile of 1 − `q`, however small `q` is.
    pub fn upper_quantile(&self, q: f64) -> f64 {
        self.0.upper_quantile(q)
    }

    /// The ends of the range of values, which may be infinite.
    pub fn support(&self) -> (f64, f64) {
        self.0.support()
    }
}

impl From<AnyLaw> for Law {
    fn from(law: AnyLaw) -> Law {
        Law(law)
    }
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Law, Error> {
        Ok(Law(text.parse()?))
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What the tests ask of a law, beyond its own methods.
pub(crate) trait LawFacts {
    fn has_atoms(&self) -> bool;
    /// The mean and the standard deviation, if both are known and fit in a double.
    fn moments(&self) -> Option<(f64, f64)>;
    /// Whether the law is its own mirror image.
    fn is_symmetric(&self) -> bool;
    /// Whether the law is uniform.
    fn is_flat(&self) -> bool;
}

impl LawFacts for AnyLaw {
    fn has_atoms(&self) -> bool {
        self.atoms() != Atoms::None
    }

    fn moments(&self) -> Option<(f64, f64)> {
        (self.mean_and_sd()).filter(|(mean, sd)| mean.is_finite() && sd.is_finite())
    }

    fn is_symmetric(&self) -> bool {
        let mirrored = 2.0 * self.quantile(0.5) - self.quantile(0.1);
        (self.sf(mirrored) - 0.1).abs() < 1e-6
    }

    fn is_flat(&self) -> bool {
        let (low, high) = self.support();
        let is_straight = |u: &f64| (self.cdf(low + u * (high - low)) - u).abs() < 1e-9;
        (high - low).is_finite() && !self.has_atoms() && [0.1, 0.3, 0.7].iter().all(is_straight)
    }
}
