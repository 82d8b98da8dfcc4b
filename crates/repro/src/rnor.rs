//! The numbers of RNOR, for the kernels that each copy a part of it.
//!
//! Those copies stay apart, since each is shaped for its own loop. The tests of each compare it
//! with the real sampler.

use samplers::historical::{Layers, Rnor, X87};

pub(crate) const LAYERS: &Layers<128> = Rnor::<X87>::LAYERS;

/// The greatest magnitude of a signed word. Times `LAYERS.w[layer]`, it is the layer's width.
pub(crate) const WORD_RANGE: f64 = (1u32 << 31) as f64;

/// `UNI` is 0.5 plus this times a signed word.
pub(crate) const UNI_STEP: f64 = 0.2328306e-9;

/// Where the tail begins, as the program stores it.
pub(crate) const TAIL_START: f64 = 3.442_62_f32 as f64;

/// The mean of the exponential that the tail proposes: 1 / [`TAIL_START`], as the program has it.
pub(crate) const TAIL_SCALE: f64 = 0.2904764;

/// The word times the layer's width, rounded once to binary32, as on an x87.
#[inline(always)]
pub(crate) fn candidate(word: f64, layer: usize) -> f64 {
    f64::from((word * LAYERS.w[layer]) as f32)
}

/// How many words choose any one layer.
pub(crate) const LAYER_WORDS: u64 = 1 << 25;

/// How many of the words that choose `layer` take its fast path: those strictly between ±k.
pub(crate) fn fast_words(layer: usize) -> u64 {
    let (k, layer) = (i64::from(LAYERS.k[layer]), layer as i64);
    ((k - 1 - layer).div_euclid(128) - (-k - layer).div_euclid(128)).max(0) as u64
}
