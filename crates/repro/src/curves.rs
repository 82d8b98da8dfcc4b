//! Histograms of a sampler's first N draws: exactly those of a plain loop, but on every core and
//! in vector lanes.
//!
//! 1. The stream of *words* is cut into stretches, and jump-ahead starts one lane on each.
//! 2. The lanes take a word each in lock-step. A [`Shortcut`] guesses the bin in binary32, without
//!    a branch; the real sampler decides whatever is too close to call.
//! 3. A lane assumes that a draw begins at its first word. Where that was wrong, the false and the
//!    true draws fall into step within a few words, and the counts are corrected up to there.
//!
//! ```
//! use prng_cores::{Machine, Mwc};
//! use repro::curves::{DrawCounter, RnorShortcut};
//!
//! let mut walk = DrawCounter::<RnorShortcut, Mwc>::new(Mwc::START);
//! walk.advance_to(1_000_000)?;
//! assert_eq!(walk.counts().iter().sum::<u64>(), 1_000_000);
//! # Ok::<(), samplers::historical::Exhausted>(())
//! ```

mod binning;
mod chart;
mod control;
mod cursor;
mod curve;
mod cycle;
mod finite;
mod grid;
mod lanes;
mod shortcut;
#[cfg(test)]
mod tests;
mod variants;
mod verdict;
mod walk;
mod word_law;
mod ziggurats;

pub use grid::FineBins;
pub use lanes::SplitState;
pub use shortcut::{Guess, MontyPython, Shortcut};
pub use walk::DrawCounter;
pub use ziggurats::RnorShortcut;

// Other names for the same types, which programs outside may use.
pub use {
    DrawCounter as Walk, FineBins as Grid, RnorShortcut as Ziggurat, SplitState as Registers,
};

pub(crate) use binning::Binning;
pub(crate) use chart::ExcessChart;
pub(crate) use control::count as control_counts;
pub(crate) use curve::{Curve, doublings, draws_text, mwc_seeds};
pub(crate) use cycle::{Cycle, difference};
pub(crate) use finite::FinitePeriod;
pub(crate) use shortcut::RUniform;
pub(crate) use variants::{EveryNth, Feistel, Murmur3, Scrambled, Scrambler};
pub(crate) use verdict::Curves;
pub(crate) use word_law::ziggurat_law;
pub(crate) use ziggurats::{MatlabShortcut, RnorOn201Bins};
