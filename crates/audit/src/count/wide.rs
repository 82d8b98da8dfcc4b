//! The vector code that the compiler does not find by itself. Each function gives `None` where
//! the processor has nothing better than the plain loop, whose result it otherwise gives exactly.
#![allow(unsafe_code)]
#![cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]

use vector::Isa;

use super::cubic::Piece;
use super::lags::NEAR_LAGS;

#[cfg(target_arch = "x86_64")]
fn allows_avx2(isa: Isa) -> bool {
    isa != Isa::SCALAR && is_x86_feature_detected!("avx2")
}

/// The sums of `lags::rank_products`.
///
/// `scores` starts [`NEAR_LAGS`] before `ranks`, whose length is a multiple of 32 up to 2048.
pub(super) fn rank_products(isa: Isa, ranks: &[u8], scores: &[i8]) -> Option<[i32; NEAR_LAGS]> {
    #[cfg(target_arch = "x86_64")]
    if allows_avx2(isa) {
        // SAFETY: the processor has AVX2, as just checked.
        return Some(unsafe { avx2::rank_products(ranks, scores) });
    }
    None
}

/// Replaces each of `places`, whose number is a multiple of 4, by its piece's value there.
pub(super) fn evaluate(
    isa: Isa,
    pieces: &[Piece],
    indices: &[u32],
    places: &mut [f64],
) -> Option<()> {
    #[cfg(target_arch = "x86_64")]
    if allows_avx2(isa) {
        // SAFETY: the processor has AVX2, as just checked.
        unsafe { avx2::evaluate(pieces, indices, places) };
        return Some(());
    }
    None
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::{cast, cast_slice, pod_read_unaligned};

    use super::{NEAR_LAGS, Piece};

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

    /// Loads four pieces whole and transposes them, which is quicker than four gathers.
    #[target_feature(enable = "avx2")]
    pub(super) fn evaluate(pieces: &[Piece], indices: &[u32], places: &mut [f64]) {
        let places = places.as_chunks_mut::<4>().0.iter_mut();
        for (t, indices) in places.zip(indices.as_chunks::<4>().0) {
            let halves = |lane: usize| cast::<_, [__m128d; 2]>(pieces[indices[lane] as usize].0);
            let (p, q, r, s) = (halves(0), halves(1), halves(2), halves(3));
            let coefficients = |half: usize| {
                let even = _mm256_set_m128d(r[half], p[half]);
                let odd = _mm256_set_m128d(s[half], q[half]);
                (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd))
            };
            let ((a, b), (c, d), place) = (coefficients(0), coefficients(1), cast(*t));
            let step = |sum, coefficient| _mm256_add_pd(coefficient, _mm256_mul_pd(place, sum));
            *t = cast(step(step(step(d, c), b), a));
        }
    }
}
