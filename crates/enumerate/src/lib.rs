//! Parallel sweeps over every state of a generator. What they give is a count, not an estimate.
//!
//! | To find | Use |
//! |---|---|
//! | the exact distribution of a first output | [`histogram`] |
//! | the distribution along one orbit | [`orbit_histogram`] |
//! | how many sources each output of a map has | [`preimages`], or [`Cosets`] if it is `m x + L(x)` |
//! | the cycles of a transition | [`orbits`] |
//! | anything else that can be counted | [`sweep`] with a [`Tally`] |
//!
//! Sweeps run on the current rayon pool, with the processor's widest vector instructions. No result
//! depends on either.
//!
//! ```
//! use enumerate::{QUIET, histogram};
//! use prng_cores::{Cong, Machine};
//!
//! // The low bits of a congruential generator are perfectly even over any 2^16 states in a row.
//! let counts = histogram(&(0..=0xffff), 4, |c| Cong::output(c) as usize % 4, QUIET);
//! assert_eq!(counts, [0x4000; 4]);
//! ```

mod census;
mod cosets;
mod histogram;
mod map;
pub mod orbits;
pub mod preimages;
mod sweep;

pub use census::Census;
pub use cosets::Cosets;
pub use histogram::{histogram, orbit_histogram};
pub use map::{Error, WordMap};
pub use sweep::{Progress, QUIET, Tally, sweep};
