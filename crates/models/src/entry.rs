//! What the registry knows of one name.

use std::fmt;

use laws::Family;

use crate::generators::Generator;
use crate::method::MakeSampler;

/// One name in the registry.
#[derive(Debug)]
pub struct Entry {
    /// The name, without parameters.
    pub name: &'static str,
    /// How parameters follow the name, such as `:SHAPE`; empty if there are none.
    pub parameters: &'static str,
    /// Whether it gives words or variates.
    pub kind: Kind,
    /// What it is, in a line.
    pub summary: &'static str,
    /// Who published it, and where.
    pub origin: &'static str,
    /// How far its output is known to be the original's.
    pub status: Status,
    /// Its known flaws, each with the number of draws or seeds at which it shows.
    pub flaws: &'static [&'static str],
    pub(crate) law: Target,
    pub(crate) generator: Generator,
    pub(crate) method: MakeSampler,
}

/// The law that an entry's values should follow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub(crate) family: &'static Family,
    /// The parameters that come before the model's own.
    pub(crate) fixed: &'static [f64],
}

impl Target {
    pub(crate) const fn of(family: &'static Family) -> Target {
        Target { family, fixed: &[] }
    }

    pub(crate) fn parameters(self, of_model: &[f64]) -> Vec<f64> {
        [self.fixed, of_model].concat()
    }
}

impl Entry {
    /// What the seed means.
    pub fn seed_meaning(&self) -> &'static str {
        self.generator.seed_meaning
    }
}

/// What a model gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Variates fit for new work.
    Sound,
    /// The variates of an old program, or of an experiment on one.
    Historical,
    /// Whole numbers below 2³². Such a model can be put under a sampler.
    Words,
}

/// How far a model's output is known to be the original's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It matches third-party output, which the text names.
    Verified(&'static str),
    /// No third-party output was to be had. The text says what it follows.
    Reconstruction(&'static str),
    /// This project defines the stream.
    Original,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Status::Verified(reference) => write!(f, "verified against {reference}"),
            Status::Reconstruction(basis) => write!(f, "a reconstruction: {basis}"),
            Status::Original => f.write_str("original: verified by its own pinned known answers"),
        }
    }
}
