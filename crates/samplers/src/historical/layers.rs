//! The layers of Marsaglia and Tsang's Ziggurats.

use super::arithmetic::{Arithmetic, stored};

/// The tables of a Ziggurat, under the names that they have in the original.
///
/// Layer 0 is the base, which holds the tail; the others run from the top down.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layers<const N: usize> {
    /// A word of smaller magnitude lies wholly under the density.
    pub k: [u32; N],
    /// The layer's width divided by the range of a word: 2³¹ for [`Rnor`](super::Rnor), 2³² for [`Rexp`](super::Rexp).
    pub w: [f64; N],
    /// The density at the layer's outer edge, scaled so that `f[0]` is 1.
    pub f: [f64; N],
}

impl<const N: usize> Layers<N> {
    pub(super) const fn stored<A: Arithmetic>(mut self) -> Self {
        let mut i = 0;
        while i < N {
            self.w[i] = stored::<A>(self.w[i]);
            self.f[i] = stored::<A>(self.f[i]);
            i += 1;
        }
        self
    }

    /// The height of a point in the wedge of `layer`.
    #[inline(always)]
    pub(super) fn wedge_height(&self, layer: usize, uniform: f64) -> f64 {
        self.f[layer] + uniform * (self.f[layer - 1] - self.f[layer])
    }
}
