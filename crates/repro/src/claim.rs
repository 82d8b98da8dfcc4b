//! A statement of the paper, and what the measurement says of it.

use std::fmt;

/// One row of `claims.csv`.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    /// A name that stays the same between releases, such as `shr3-missed-outputs`.
    pub(crate) id: &'static str,
    /// Where the paper makes it, such as `3.1` or `appendix`.
    pub(crate) section: &'static str,
    /// The statement, in our words.
    pub(crate) claim: &'static str,
    /// The figure or word that the paper gives.
    pub(crate) paper: String,
    pub(crate) measured: String,
    /// What the measurement must be for `confirmed`, and for `corrected` if that is possible.
    pub(crate) rule: &'static str,
    pub(crate) verdict: Ruling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    /// True as stated.
    Confirmed,
    /// The effect is real, but a figure or a detail is wrong.
    Corrected,
    Refuted,
}

impl Ruling {
    /// The rule of [`Ruling::of_draws`].
    pub(crate) const DRAWS_RULE: &str =
        "N is within a factor of 4; corrected if the flaw shows, but at another N";

    pub(crate) fn of(as_stated: bool, in_substance: bool) -> Ruling {
        match (as_stated, in_substance) {
            (true, _) => Ruling::Confirmed,
            (false, true) => Ruling::Corrected,
            (false, false) => Ruling::Refuted,
        }
    }

    /// For "detectable after about 2^`paper` draws". `measured` is infinite if nothing shows.
    pub(crate) fn of_draws(paper: f64, measured: f64) -> Ruling {
        Ruling::of((measured - paper).abs() <= 2.0, measured.is_finite())
    }
}

impl fmt::Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Ruling::Confirmed => "confirmed",
            Ruling::Corrected => "corrected",
            Ruling::Refuted => "refuted",
        })
    }
}
