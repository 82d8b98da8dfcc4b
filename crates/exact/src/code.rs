//! The functions that a sweep calls.

use enumerate::WordMap;
use vector::Isa;

/// A pure function from states to a sampler's values, applied to many at once.
///
/// Every `Fn(u64) -> f64` is one. Implement it yourself only for a sampler that already works on
/// batches, such as one in another language.
pub trait ValueMap: Sync {
    /// Writes the values of the states `first`, `first + 1` and so on.
    fn tabulate(&self, first: u64, values: &mut [f64]);
}

impl<F: Fn(u64) -> f64 + Sync> ValueMap for F {
    fn tabulate(&self, first: u64, values: &mut [f64]) {
        Isa::current().run(
            #[inline(always)]
            || {
                for (offset, value) in values.iter_mut().enumerate() {
                    *value = self(first + offset as u64);
                }
            },
        );
    }
}

/// The code under study. A sweep calls it once for a batch of states, not for each.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Code<'a> {
    /// For [`Question::preimages`](crate::Question::preimages).
    Map(&'a dyn WordMap),
    /// For [`Question::bins`](crate::Question::bins).
    Sampler(&'a dyn ValueMap),
    /// For [`Question::orbits`](crate::Question::orbits).
    Generator {
        /// The transition.
        next: &'a dyn WordMap,
        /// What is tallied along the long cycles, in place of the state itself.
        output: Option<&'a dyn WordMap>,
    },
}
