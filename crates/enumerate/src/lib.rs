//! Parallel sweeps over every state of a generator.

pub mod orbits;
pub mod preimages;
