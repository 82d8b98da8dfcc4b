//! The shortcuts of the two Ziggurats.

use rand_core::Rng;
use samplers::historical::{Exhausted, MatlabRandn, Rnor, Sampler, X87};

use super::grid::FineBins;
use super::shortcut::{Guess, Shortcut, rough_bell, rough_expm1, signed_fraction};
use crate::rnor::{LAYERS, WORD_RANGE};

/// Marsaglia and Tsang's `RNOR`, in x87 arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct RnorShortcut;

/// For each layer of a ziggurat, its width below the top 12 bits of its threshold, so that one
/// look-up gives both.
struct PackedLayers<const N: usize>([u32; N]);

const WIDTH_BITS: u32 = 20;
const WIDTH_UNIT: f64 = 4.0 / (1 << WIDTH_BITS) as f64;

/// `threshold` is the magnitude of a word at which the layer's core ends, below 2³¹.
const fn pack(width: f64, threshold: u32) -> u32 {
    threshold >> 19 << WIDTH_BITS | (width / WIDTH_UNIT + 0.5) as u32
}

impl<const N: usize> PackedLayers<N> {
    /// The width of a word's layer, and a number that is negative if the word is surely in the
    /// layer's core, and positive if it surely is not.
    #[inline(always)]
    fn of(&self, word: u32) -> (f32, i32) {
        let packed = self.0[word as usize % N];
        let units = packed & ((1 << WIDTH_BITS) - 1);
        let size = word.cast_signed().unsigned_abs() >> 19;
        (
            units.cast_signed() as f32 * WIDTH_UNIT as f32,
            size.wrapping_sub(packed >> WIDTH_BITS).cast_signed(),
        )
    }

    /// The guess that is sure only in a layer's core.
    #[inline(always)]
    fn glance(&self, word: u32) -> Guess {
        let (width, beyond_core) = self.of(word);
        Guess {
            is_sure: beyond_core < 0,
            takes_two: false,
            is_rejected: false,
            value: signed_fraction(word) * width,
        }
    }
}

impl RnorShortcut {
    const PACKED: PackedLayers<128> = {
        let (mut packed, mut i) = ([0; 128], 0);
        while i < 128 {
            packed[i] = pack(LAYERS.w[i] * WORD_RANGE, LAYERS.k[i]);
            i += 1;
        }
        PackedLayers(packed)
    };
}

impl Shortcut for RnorShortcut {
    const GRID: FineBins = FineBins::NORMAL;

    #[inline(always)]
    fn guess(first: u32, second: u32) -> Guess {
        const LAYER_AREA: f32 = 9.912563e-3;
        /// Five times the greatest error of `level`.
        const MARGIN: f32 = 0.003;

        let (width, beyond_core) = Self::PACKED.of(first);
        let value = signed_fraction(first) * width;
        let takes_two = beyond_core > 0;

        // How high the density is in the layer, from 0 to 1. A layer's height is area over width.
        let growth = rough_expm1(0.5 * (width * width - value * value));
        let level = rough_bell(width) * (growth * (width * (1.0 / LAYER_AREA)));
        let excess = (0.5 + 0.5 * signed_fraction(second)) - level;
        Guess {
            is_sure: (beyond_core < 0) | (takes_two & (first & 127 != 0) & (excess.abs() > MARGIN)),
            takes_two,
            is_rejected: takes_two & (excess > 0.0),
            value,
        }
    }

    #[inline(always)]
    fn glance(first: u32, _second: u32) -> Guess {
        Self::PACKED.glance(first)
    }

    #[inline(always)]
    fn draw(words: &mut impl Rng) -> Result<f64, Exhausted> {
        Rnor::<X87>::new().try_sample(words)
    }
}

/// The same, counted in [`FineBins::LEONG`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct RnorOn201Bins;

impl Shortcut for RnorOn201Bins {
    const GRID: FineBins = FineBins::LEONG;

    #[inline(always)]
    fn guess(first: u32, second: u32) -> Guess {
        RnorShortcut::guess(first, second)
    }

    #[inline(always)]
    fn glance(first: u32, second: u32) -> Guess {
        RnorShortcut::glance(first, second)
    }

    #[inline(always)]
    fn draw(words: &mut impl Rng) -> Result<f64, Exhausted> {
        RnorShortcut::draw(words)
    }
}

/// Matlab's `randn`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatlabShortcut;

impl MatlabShortcut {
    const PACKED: PackedLayers<64> = {
        let (mut packed, mut i) = ([0; 64], 0);
        while i < 64 {
            let (inner, outer) = (MatlabRandn::EDGES[i], MatlabRandn::EDGES[i + 1]);
            packed[i] = pack(
                outer,
                (inner / outer * WORD_RANGE).min(WORD_RANGE - 1.0) as u32,
            );
            i += 1;
        }
        PackedLayers(packed)
    };
}

impl Shortcut for MatlabShortcut {
    const GRID: FineBins = FineBins::NORMAL;

    /// Of a wedge, it is sure only of the triangle in which the sampler keeps a point untested.
    #[inline(always)]
    fn guess(first: u32, second: u32) -> Guess {
        /// The sampler's bound on x + y, less ten times the error of x.
        const TRIANGLE: f32 = 0.9689279 - 1e-3;

        let (width, beyond_core) = Self::PACKED.of(first);
        let size = signed_fraction(first).abs();
        // The core is rounded down, which can only make x greater.
        let core = ((first.cast_signed().unsigned_abs() >> 19).cast_signed() - beyond_core) as f32
            / 4096.0;
        let y = 0.5 + 0.5 * signed_fraction(second);
        let takes_two = beyond_core > 0;
        Guess {
            is_sure: (beyond_core < 0)
                | (takes_two & (size - core < (TRIANGLE - y) * (1.0 - core))),
            takes_two,
            is_rejected: false,
            value: signed_fraction(first) * width,
        }
    }

    #[inline(always)]
    fn glance(first: u32, _second: u32) -> Guess {
        Self::PACKED.glance(first)
    }

    #[inline(always)]
    fn draw(words: &mut impl Rng) -> Result<f64, Exhausted> {
        MatlabRandn.try_sample(words)
    }
}
