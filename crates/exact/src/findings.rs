//! The result of any sweep.

use crate::bins::BinFindings;
use crate::orbits::OrbitFindings;
use crate::preimages::PreimageFindings;

/// The result of a [`Sweep`](crate::Sweep), of the variant that its question names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SweepFindings {
    /// How many sources each output has.
    Preimages(PreimageFindings),
    /// The exact distribution of a sampler.
    Bins(BinFindings),
    /// Every cycle.
    Orbits(OrbitFindings),
}
