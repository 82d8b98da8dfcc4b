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
//! use repro::curves::{Walk, Ziggurat};
//!
//! let mut walk = Walk::<Ziggurat, Mwc>::new(Mwc::START);
//! walk.advance_to(1_000_000)?;
//! assert_eq!(walk.counts().iter().sum::<u64>(), 1_000_000);
//! # Ok::<(), samplers::historical::Exhausted>(())
//! ```

mod control;
mod cursor;
mod curve;
mod cycle;
mod grid;
mod lanes;
mod layout;
mod shortcut;
#[cfg(test)]
mod tests;
mod walk;
mod word_law;

pub use grid::Grid;
pub use lanes::Registers;
pub use shortcut::{Guess, MontyPython, Shortcut, Ziggurat};
pub use walk::Walk;

pub(crate) use curve::{Curve, Curves, doublings, draws_text, mwc_seeds};
pub(crate) use layout::Layout;
pub(crate) use shortcut::RUniform;
pub(crate) use word_law::ziggurat_law;
