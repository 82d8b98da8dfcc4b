//! Sums of products of scores at each lag.
//!
//! A score is one of the 16 odd numbers from −15 to 15. That loses under 1% of a correlation, makes
//! every sum an exact integer, and lets one instruction take 32 products.

use vector::Isa;

use crate::histogram::Histogram;
use crate::transform::Sight;

/// Lags from 1 to this are always tested.
pub(crate) const NEAR_LAGS: usize = 64;
/// The variance of a score.
pub(crate) const SCORE_VARIANCE: f64 = 85.0;
/// The number of draws that [`Isa::lagged_products`] takes.
const SPAN: usize = 2048;
const TOP_RANK: i8 = 15;

/// What a draw is scored by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Score {
    Value,
    /// The distance from the median.
    Magnitude,
}

/// A sum of products for each of [`Score::BOTH`].
pub(crate) type Products = [i64; 2];

impl Score {
    pub(crate) const BOTH: [Score; 2] = [Score::Value, Score::Magnitude];

    /// The rank, from 0 to 15, of the draw whose u has this top byte.
    #[inline(always)]
    pub(crate) fn rank(self, byte: u8) -> u8 {
        match self {
            Score::Value => byte >> 4,
            Score::Magnitude if byte < 128 => (127 - byte) >> 3,
            Score::Magnitude => (byte - 128) >> 3,
        }
    }

    #[inline(always)]
    pub(crate) fn of(self, byte: u8) -> i8 {
        (2 * self.rank(byte)) as i8 - TOP_RANK
    }

    /// The sum of the scores of `draws` whose ranks add up to `ranks`.
    pub(crate) fn sum(ranks: u64, draws: u64) -> i64 {
        2 * ranks as i64 - i64::from(TOP_RANK) * draws as i64
    }

    /// The mean score of all draws, and its mean square over that of a sound sampler, or 1 if that
    /// is more. Tests of order discount both, so that a wrong or a lumpy law does not set them off.
    pub(crate) fn mean_and_inflation(self, histogram: &Histogram) -> (f64, f64) {
        let (counts, n) = (histogram.folded(8), histogram.draws as f64);
        let mean = |power: i32| {
            let terms = (0..=u8::MAX).zip(&counts);
            let term = |(byte, &count)| f64::from(self.of(byte)).powi(power) * count as f64;
            terms.map(term).sum::<f64>() / n
        };
        (mean(1), (mean(2) / SCORE_VARIANCE).max(1.0))
    }
}

/// At least this share of a small correlation is left in scores, after a rounding with this `sight`.
pub(crate) fn kept_of_correlation(sight: &Sight) -> f64 {
    /// That of normal values and their magnitudes, with no rounding.
    const KEPT_BY_RANKS: f64 = 0.88;
    // The share of a magnitude's variance that lies between cells, and not within them.
    let between = 1.0 - 4.0 * sight.mean(|spot| spot.width() * spot.width());
    if between > 0.5 {
        KEPT_BY_RANKS * between * between
    } else {
        0.0
    }
}

/// The sums over the draws from `from` on that have a draw `lag` before them in `bytes`.
#[inline(always)]
pub(crate) fn at_lag(bytes: &[u8], from: usize, lag: usize) -> Products {
    let from = from.max(lag).min(bytes.len());
    let (later, earlier) = (&bytes[from..], &bytes[from.saturating_sub(lag)..]);
    let mut sums = [0; 2];
    for (later, earlier) in later.chunks(SPAN).zip(earlier.chunks(SPAN)) {
        for (sum, score) in sums.iter_mut().zip(Score::BOTH) {
            let product = |(&a, &b)| i32::from(score.of(a)) * i32::from(score.of(b));
            let products = later.iter().zip(earlier).map(product);
            *sum += i64::from(products.fold(0, i32::wrapping_add));
        }
    }
    sums
}

/// Adds [`at_lag`] for each of the near lags to `sums`.
///
/// The fast instruction multiplies an unsigned byte by a signed one. So the later draw of each pair
/// goes in as its rank, and the earlier as its score. A score is twice the rank less 15, and so
///
/// ```text
/// Σ score · earlier score  =  2 · Σ rank · earlier score  −  15 · Σ earlier score
/// ```
///
/// The last sum is over a window that slides back by one draw from each lag to the next. Places
/// with no draw hold 0, and add nothing to either sum.
#[inline(always)]
pub(crate) fn add_near(isa: Isa, bytes: &[u8], from: usize, sums: &mut [Products]) {
    for start in (from..bytes.len()).step_by(SPAN) {
        let (before, length) = (start.min(NEAR_LAGS), SPAN.min(bytes.len() - start));
        for score in Score::BOTH {
            let (mut ranks, mut scores) = ([0; SPAN], [0; NEAR_LAGS + SPAN]);
            for (to, &byte) in ranks.iter_mut().zip(&bytes[start..start + length]) {
                *to = score.rank(byte);
            }
            let known = scores[NEAR_LAGS - before..].iter_mut();
            for (to, &byte) in known.zip(&bytes[start - before..start + length]) {
                *to = score.of(byte);
            }
            let at_lag_0 = scores[NEAR_LAGS..].iter().map(|&score| i16::from(score));
            let mut window = i32::from(at_lag_0.fold(0, i16::wrapping_add));
            for (back, products) in isa.lagged_products(&ranks, &scores).into_iter().enumerate() {
                let entering = NEAR_LAGS - 1 - back;
                window += i32::from(scores[entering]) - i32::from(scores[entering + length]);
                let sum = 2 * products - i32::from(TOP_RANK) * window;
                sums[back][score as usize] += i64::from(sum);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::mix;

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
        for score in Score::BOTH {
            let scores = (0..=255).map(|byte| f64::from(score.of(byte)));
            assert_eq!(scores.clone().sum::<f64>(), 0.0);
            assert_eq!(scores.map(|s| s * s).sum::<f64>(), 256.0 * SCORE_VARIANCE);
        }
    }
}
