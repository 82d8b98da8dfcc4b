//! What a sampler or a generator does on every one of its states. The results are counts, not
//! estimates, and beside each stands what a flawless sampler or a random map would give.
//!
//! | To find | Use |
//! |---|---|
//! | how far a sampler is from its law, and after how many draws that shows | [`bins::of`] |
//! | how many outputs of a map have no source, one source, two, and so on | [`preimages::of`] |
//! | every cycle of a transition, and how even the output is along the long ones | [`orbits::of`] |
//! | any of these in shards, with checkpoints, or under a memory cap | [`Sweep`] |
//!
//! ```
//! use exact::States;
//! use exact::bins::Flaw;
//!
//! // The sum of five digits in base 16 has the right mean and variance, but no tails.
//! let sample = |state: u64| {
//!     let sum: u64 = (0..5).map(|digit| state >> (4 * digit) & 15).sum();
//!     (sum as f64 - 37.5) / 106.25f64.sqrt()
//! };
//! let found = exact::bins::of(sample, &"normal".parse()?, 16, States::of_bits(20))?;
//! assert_eq!(found.flaw, Some(Flaw::Overall));
//! assert_eq!(found.bins[0].count, 0);
//! assert!(found.detection.draws < 1e5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A closure is inlined into a loop over a batch of states. Sweeps run on the current rayon pool,
//! and no result depends on its size. The code must give the same result whenever it is given the
//! same state. Every sweep checks that on a fixed sample of states, before it begins and at its end.
//!
//! [`SweepFindings::json`] writes what `zigaudit exact --json` prints. With the feature `report`,
//! `SweepFindings::document` gives its text, CSV and web page, and Markdown.

mod any_sweep;
pub mod bins;
mod code;
#[cfg(feature = "report")]
mod documents;
mod error;
mod findings;
mod merge;
pub mod orbits;
pub mod preimages;
mod probe;
mod question;
mod resources;
mod states;
mod subject;
mod sweep;
mod unevenness;
mod wire;

pub use code::{Code, ValueMap};
pub use enumerate::WordMap;
pub use error::{Error, Mismatch};
pub use findings::SweepFindings;
pub use merge::merge;
pub use probe::Probe;
pub use question::Question;
pub use resources::Resources;
pub use states::States;
pub use store::{Shard, Stored};
pub use subject::Subject;
pub use sweep::Sweep;
pub use unevenness::Unevenness;
