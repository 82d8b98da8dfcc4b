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
    pub(crate) verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// True as stated.
    Confirmed,
    /// The effect is real, but a figure or a detail is wrong.
    Corrected,
    Refuted,
}

impl Verdict {
    /// The rule of [`Verdict::of_draws`].
    pub(crate) const DRAWS_RULE: &str =
        "N is within a factor of 4; corrected if the flaw shows, but at another N";

    pub(crate) fn of(as_stated: bool, in_substance: bool) -> Verdict {
        match (as_stated, in_substance) {
            (true, _) => Verdict::Confirmed,
            (false, true) => Verdict::Corrected,
            (false, false) => Verdict::Refuted,
        }
    }

    /// For "detectable after about 2^`paper` draws". `measured` is infinite if nothing shows.
    pub(crate) fn of_draws(paper: f64, measured: f64) -> Verdict {
        Verdict::of((measured - paper).abs() <= 2.0, measured.is_finite())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Confirmed => "confirmed",
            Verdict::Corrected => "corrected",
            Verdict::Refuted => "refuted",
        })
    }
}
