//! Sums of products of scores at each lag.
//!
//! A score is one of the 16 odd numbers from −15 to 15. That loses under 1% of a correlation, makes
//! every sum an exact integer, and lets one instruction take 32 products.

use vector::Isa;

/// Lags from 1 to this are always tested.
pub(crate) const NEAR_LAGS: usize = 64;
/// The variance of a score.
pub(crate) const SCORE_VARIANCE: f64 = 85.0;
/// So many products that 16-bit lanes cannot overflow.
const SPAN: usize = 2048;

/// The rank, from 0 to 15, of the value (kind 0) or of the magnitude (kind 1) of u's top byte.
#[inline(always)]
fn rank(kind: usize, byte: u8) -> u8 {
    match kind {
        0 => byte >> 4,
        _ if byte < 128 => (127 - byte) >> 3,
        _ => (byte - 128) >> 3,
    }
}

#[inline(always)]
fn score(kind: usize, byte: u8) -> i8 {
    (2 * rank(kind, byte)) as i8 - 15
}

/// The sums, for values and for magnitudes, over the draws from `from` on that have a draw `lag`
/// before them in `bytes`.
#[inline(always)]
pub(super) fn at_lag(bytes: &[u8], from: usize, lag: usize) -> [i64; 2] {
    let from = from.max(lag).min(bytes.len());
    let (later, earlier) = (&bytes[from..], &bytes[from.saturating_sub(lag)..]);
    let mut sums = [0; 2];
    for (later, earlier) in later.chunks(SPAN).zip(earlier.chunks(SPAN)) {
        for (kind, sum) in sums.iter_mut().enumerate() {
            let product = |(&a, &b)| i32::from(score(kind, a)) * i32::from(score(kind, b));
            let products = later.iter().zip(earlier).map(product);
            *sum += i64::from(products.fold(0, i32::wrapping_add));
        }
    }
    sums
}

/// Adds [`at_lag`] for each of the near lags to `sums`.
#[inline(always)]
pub(super) fn add_near(isa: Isa, bytes: &[u8], from: usize, sums: &mut [[i64; 2]]) {
    for start in (from..bytes.len()).step_by(SPAN) {
        let (before, end) = (start.min(NEAR_LAGS), bytes.len().min(start + SPAN));
        for kind in [0, 1] {
            let (mut ranks, mut scores) = ([0; SPAN], [0; NEAR_LAGS + SPAN]);
            for (to, &byte) in ranks.iter_mut().zip(&bytes[start..end]) {
                *to = rank(kind, byte);
            }
            let known = scores[NEAR_LAGS - before..].iter_mut();
            for (to, &byte) in known.zip(&bytes[start - before..end]) {
                *to = score(kind, byte);
            }
            // A score is twice the rank less 15, so the sum of the earlier scores comes in too.
            let later = scores[NEAR_LAGS..].iter().map(|&score| i16::from(score));
            let mut earlier = i32::from(later.fold(0, i16::wrapping_add));
            for (back, products) in rank_products(isa, &ranks, &scores).into_iter().enumerate() {
                let entering = NEAR_LAGS - 1 - back;
                earlier += i32::from(scores[entering]) - i32::from(scores[entering + end - start]);
                sums[back][kind] += i64::from(2 * products - 15 * earlier);
            }
        }
    }
}

/// For each lag from 1, the sum of each rank times the score that lag before it.
#[inline(always)]
fn rank_products(
    isa: Isa,
    ranks: &[u8; SPAN],
    scores: &[i8; NEAR_LAGS + SPAN],
) -> [i32; NEAR_LAGS] {
    if let Some(sums) = super::wide::rank_products(isa, ranks, scores) {
        return sums;
    }
    let (ranks, scores) = (ranks.map(i16::from), scores.map(i16::from));
    std::array::from_fn(|back| {
        let pairs = ranks.iter().zip(&scores[NEAR_LAGS - 1 - back..]);
        let products = pairs.map(|(&rank, &score)| i32::from(rank) * i32::from(score));
        products.fold(0, i32::wrapping_add)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uniform::mix;

    #[test]
    fn every_instruction_set_gives_the_plain_sums() {
        let noise: Vec<u8> = (0..5000).map(|i| mix(i) as u8).collect();
        for (bytes, from) in [(&noise[..], 0), (&noise[..], 70), (&[255; 4500], 3)] {
            let plain: Vec<_> = (1..=NEAR_LAGS).map(|l| at_lag(bytes, from, l)).collect();
            for isa in Isa::available() {
                let mut sums = [[0; 2]; NEAR_LAGS];
                add_near(isa, bytes, from, &mut sums);
                assert_eq!(sums[..], plain, "{isa}");
            }
        }
    }

    #[test]
    fn scores_are_centred_with_the_stated_variance() {
        for kind in 0..2 {
            let scores = (0..=255).map(|byte| f64::from(score(kind, byte)));
            assert_eq!(scores.clone().sum::<f64>(), 0.0);
            assert_eq!(scores.map(|s| s * s).sum::<f64>(), 256.0 * SCORE_VARIANCE);
        }
    }
}
