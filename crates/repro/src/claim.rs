//! A test of one sentence of the paper.

use std::fmt;

use crate::rule::{Rule, Ruling};

/// One row of `claims.csv`.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    /// A name that stays the same between releases, such as `shr3-missed-outputs`.
    pub(crate) id: &'static str,
    /// Where the paper makes it, such as `3.1` or `appendix`.
    pub(crate) section: &'static str,
    /// A name for the paper's sentence. Rows that test one sentence share it, and count once.
    pub(crate) statement: &'static str,
    /// What this row tests, in our words.
    pub(crate) claim: &'static str,
    /// The figure or word that the paper gives.
    pub(crate) paper: String,
    pub(crate) measured: String,
    pub(crate) basis: Basis,
    pub(crate) rule: Rule,
}

impl Claim {
    pub(crate) fn verdict(&self) -> Ruling {
        self.rule.ruling()
    }
}

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// A count of every state, or other arithmetic that involves no chance.
    Exact,
    /// Draws from some seeds.
    Sampled,
    /// An argument, which no run could overturn.
    Proved,
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Basis::Exact => "exact",
            Basis::Sampled => "sampled",
            Basis::Proved => "proved",
        })
    }
}
