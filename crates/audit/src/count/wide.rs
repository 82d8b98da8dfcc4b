//! The byte multiplications that the compiler does not find by itself.
#![allow(unsafe_code)]

use vector::Isa;

use super::lags::NEAR_LAGS;

/// The sums of `lags::rank_products`, if `isa` has a faster way to them than plain code.
///
/// `scores` starts [`NEAR_LAGS`] before `ranks`, whose length is a multiple of 32 up to 2048.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn rank_products(isa: Isa, ranks: &[u8], scores: &[i8]) -> Option<[i32; NEAR_LAGS]> {
    #[cfg(target_arch = "x86_64")]
    if isa != Isa::SCALAR && is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, as just checked.
        return Some(unsafe { avx2::rank_products(ranks, scores) });
    }
    None
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::{cast, cast_slice, pod_read_unaligned};

    use super::NEAR_LAGS;

    /// Lags that share each load of the ranks.
    const GROUP: usize = 8;

    #[target_feature(enable = "avx2")]
    pub(super) fn rank_products(ranks: &[u8], scores: &[i8]) -> [i32; NEAR_LAGS] {
        let mut sums = [0; NEAR_LAGS];
        for (group, sums) in sums.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            let scores: &[u8] = cast_slice(&scores[NEAR_LAGS - GROUP * (group + 1)..]);
            let mut lanes = [_mm256_setzero_si256(); GROUP];
            let windows = scores.windows(32 + GROUP).step_by(32);
            for (ranks, window) in ranks.as_chunks::<32>().0.iter().zip(windows) {
                for (back, lane) in lanes.iter_mut().enumerate() {
                    let scores = pod_read_unaligned(&window[GROUP - 1 - back..][..32]);
                    *lane = _mm256_add_epi16(*lane, _mm256_maddubs_epi16(cast(*ranks), scores));
                }
            }
            for (sum, lane) in sums.iter_mut().zip(lanes) {
                let pairs: [i32; 8] = cast(_mm256_madd_epi16(lane, _mm256_set1_epi16(1)));
                *sum = pairs.into_iter().fold(0, i32::wrapping_add);
            }
        }
        sums
    }
}
