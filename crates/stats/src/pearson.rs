//! Pearson's chi-square test, and the pooling of bins that are too sparse for it.
//!
//! The test of `statrs` pools nothing, and its p-value underflows.

use crate::error::{Error, require, require_finite_size, require_probability};
use crate::p_value::PValue;
use crate::tails::chi_square_tails;
use alloc::vec::Vec;
use core::ops::Range;

/// How neighbouring bins are merged before a test. It depends on expected counts only.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pooling {
    /// Every bin stands alone. With expected counts below about 5, p-values come out too small.
    None,
    /// The first and the last bin each take in neighbours until they expect this count.
    Ends(f64),
    /// Bins are merged, from both ends towards the likeliest, until each expects this count.
    Sparse(f64),
}

impl Pooling {
    /// The runs of bins that are merged. They cover `p` in order, and none has probability 0.
    pub(crate) fn groups(self, p: &[f64], draws: f64) -> Result<Vec<Range<usize>>, Error> {
        let (at_ends, inside) = match self {
            Pooling::None => (0.0, 0.0),
            Pooling::Ends(least) => (least, 0.0),
            Pooling::Sparse(least) => (least, least),
        };
        require_finite_size("the least expected count", at_ends)?;
        // The lengths of the complete groups, going inwards from one end.
        let lengths = |bins: &mut dyn Iterator<Item = &f64>| {
            let (mut lengths, mut length, mut mass) = (Vec::new(), 0, 0.0);
            for p in bins {
                (length, mass) = (length + 1, mass + p);
                let least = if lengths.is_empty() { at_ends } else { inside };
                if mass > 0.0 && mass * draws >= least {
                    lengths.push(length);
                    (length, mass) = (0, 0.0);
                }
            }
            lengths
        };
        let peak = (0..p.len()).fold(0, |best, i| if p[i] > p[best] { i } else { best });
        let mut left = lengths(&mut p[..peak].iter());
        let mut right = lengths(&mut p[peak + 1..].iter().rev());

        // What is left over on both sides goes with the peak, and is merged if still too sparse.
        let mut middle = left.iter().sum::<usize>()..p.len() - right.iter().sum::<usize>();
        let is_end = left.is_empty() || right.is_empty();
        if p[middle.clone()].iter().sum::<f64>() * draws < if is_end { at_ends } else { inside } {
            match left.pop() {
                Some(length) => middle.start -= length,
                None => middle.end += right.pop().unwrap_or(0),
            }
        }
        left.push(middle.len());
        left.extend(right.iter().rev());
        if left.len() < 2 {
            return Err(Error::TooFewBins);
        }
        let mut end = 0;
        let ranges = left.into_iter().map(|length| {
            end += length;
            end - length..end
        });
        Ok(ranges.collect())
    }
}

/// Checks that `p` is a law on `bins` bins.
pub(crate) fn require_law(p: &[f64], bins: usize) -> Result<(), Error> {
    if p.len() != bins {
        return Err(Error::LengthMismatch(bins, p.len()));
    }
    for &p in p {
        require_probability("a bin's probability", p)?;
    }
    let total = p.iter().fold(0.0, |sum, p| sum + p);
    let holds = (total - 1.0).abs() <= 1e-6;
    require(holds, "the sum of the probabilities", total, "1")
}

/// The outcome of [`chi_square`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChiSquare {
    /// Σ (observed − expected)² / expected. Infinite if a bin of probability 0 is not empty.
    pub statistic: f64,
    /// The degrees of freedom: one less than the number of bins after pooling.
    pub df: usize,
    /// The upper tail of the chi-square law at the statistic.
    pub p_value: PValue,
}

/// Pearson's test of `counts` against the bin probabilities `p`, which must sum to 1.
pub fn chi_square(counts: &[u64], p: &[f64], pooling: Pooling) -> Result<ChiSquare, Error> {
    require_law(p, counts.len())?;
    let total = |counts: &[u64]| counts.iter().map(|&n| u128::from(n)).sum::<u128>() as f64;
    let draws = total(counts);
    require(draws > 0.0, "the sum of the counts", draws, "at least 1")?;
    let groups = pooling.groups(p, draws)?;
    let df = groups.len() - 1;
    let terms = groups.into_iter().map(|group| {
        let expected = draws * p[group.clone()].iter().sum::<f64>();
        let excess = total(&counts[group]) - expected;
        excess * excess / expected
    });
    let is_impossible = counts.iter().zip(p).any(|(&n, &p)| n > 0 && p == 0.0);
    let statistic = if is_impossible {
        f64::INFINITY
    } else {
        terms.sum()
    };
    Ok(ChiSquare {
        statistic,
        df,
        p_value: chi_square_tails(df as f64, statistic)?.upper,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    #[test]
    fn ends_leave_inner_bins_alone() {
        let p = [0.02, 0.04, 0.01, 0.03, 0.8, 0.01, 0.09];
        let groups = |pooling: Pooling| pooling.groups(&p, 100.0).unwrap();
        assert_eq!(groups(Pooling::None).len(), 7);
        assert_eq!(
            groups(Pooling::Ends(5.0)),
            [0..2, 2..3, 3..4, 4..5, 5..6, 6..7]
        );
        assert_eq!(groups(Pooling::Sparse(5.0)), [0..2, 2..6, 6..7]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn pooled_bins_cover_all_and_none_is_sparse(
            weights in prop::collection::vec(0u8..20, 1..40),
            least in 0u8..60,
        ) {
            let expected: Vec<f64> = weights.into_iter().map(f64::from).collect();
            let least = f64::from(least);
            if let Ok(groups) = Pooling::Sparse(least).groups(&expected, 1.0) {
                prop_assert!(groups.iter().cloned().flatten().eq(0..expected.len()));
                for group in groups {
                    let count: f64 = expected[group].iter().sum();
                    prop_assert!(count >= least && count > 0.0);
                }
            } else {
                prop_assert!(expected.iter().sum::<f64>() < 3.0 * least + 20.0);
            }
        }
    }
}
