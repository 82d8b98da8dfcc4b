//! The chi-square tests that are made on a grid's counts.

use std::ops::AddAssign;

use anyhow::Result;
use stats::{ChiSquare, Deviation, Pooling};

use super::grid::FineBins;

/// The bin of [`FineBins::NORMAL`] that begins at 0.
const ZERO: usize = FineBins::NORMAL.bins / 2;

/// A choice of bins. Those at the two ends are pooled until they expect 10 draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binning {
    /// 200 equal bins on [−7, 7], as in Leong et al. (2005).
    Leong,
    /// The same without pooling. Its p-values are not to be trusted.
    Unpooled,
    /// Leong's bins within ±3.43, short of the Ziggurat's tail.
    Body,
    /// The eight intervals of |x| in Table 3, the first from 3.44 and not 3.4426.
    Tail,
    /// 16 equal bins on [−4, 4].
    Sixteen,
    /// The 128 bins of [`FineBins::UNIFORM`].
    Uniform,
}

impl Binning {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Binning::Leong => "200 bins",
            Binning::Unpooled => "200 bins unpooled",
            Binning::Body => "body",
            Binning::Tail => "tail",
            Binning::Sixteen => "16 bins",
            Binning::Uniform => "128 bins",
        }
    }

    /// Our bin for one of the grid's, if the test looks at it.
    fn bin(self, fine: usize) -> Option<usize> {
        let hundredths = fine.checked_sub(ZERO).unwrap_or_else(|| ZERO - 1 - fine);
        match self {
            Binning::Leong | Binning::Unpooled => Some(fine / 7),
            Binning::Body => (hundredths < 343).then(|| (fine + 343 - ZERO) / 7),
            Binning::Tail => [344, 375, 400, 425, 450, 475, 500, 550]
                .iter()
                .rposition(|&edge| edge <= hundredths),
            Binning::Sixteen => Some((fine.saturating_sub(ZERO - 400) / 50).min(15)),
            Binning::Uniform => Some(fine),
        }
    }

    fn fold<T: Copy + Default + AddAssign>(self, fine: &[T]) -> Vec<T> {
        let mut sums = Vec::new();
        for (fine, &value) in fine.iter().enumerate() {
            if let Some(bin) = self.bin(fine) {
                sums.resize(sums.len().max(bin + 1), T::default());
                sums[bin] += value;
            }
        }
        sums
    }

    /// The law on our bins of a draw that falls in one of them.
    fn conditional(self, weights: &[f64]) -> Vec<f64> {
        let sums = self.fold(weights);
        let total: f64 = sums.iter().sum();
        sums.iter().map(|sum| sum / total).collect()
    }

    fn probabilities(self) -> Result<Vec<f64>> {
        if self == Binning::Uniform {
            return Ok(self.conditional(&[1.0; FineBins::UNIFORM.bins]));
        }
        let inner = (1..FineBins::NORMAL.bins).map(|bin| FineBins::NORMAL.edge(bin));
        let edges = [f64::NEG_INFINITY].into_iter().chain(inner);
        let edges: Vec<f64> = edges.chain([f64::INFINITY]).collect();
        Ok(self.conditional(&stats::normal_bins(&edges)?))
    }

    fn pooling(self) -> Pooling {
        match self {
            Binning::Unpooled => Pooling::None,
            _ => Pooling::Ends(10.0),
        }
    }

    /// How many of a grid's counts the test looks at.
    pub(crate) fn total(self, counts: &[u64]) -> u64 {
        self.fold(counts).iter().sum()
    }

    /// Tests a grid's counts.
    pub(crate) fn test(self, counts: &[u64]) -> Result<ChiSquare> {
        let p = self.probabilities()?;
        Ok(stats::chi_square(&self.fold(counts), &p, self.pooling())?)
    }

    /// The degrees of freedom of a test that sees so many draws.
    pub(crate) fn degrees_of_freedom(self, draws: u64) -> Result<f64> {
        let p = self.probabilities()?;
        let sound = Deviation::pooled(&p, &p, self.pooling(), draws as f64)?;
        Ok(sound.expected_chi_square(draws))
    }

    /// How a law, given as a weight for each of the grid's bins, looks to a test of `draws` draws.
    pub(crate) fn deviation(self, weights: &[f64], draws: u64) -> Result<Deviation> {
        let (p, q) = (self.probabilities()?, self.conditional(weights));
        Ok(Deviation::pooled(&p, &q, self.pooling(), draws as f64)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_have_the_stated_edges() {
        let bins =
            |binning: Binning, xs: [f64; 4]| xs.map(|x| binning.bin(FineBins::NORMAL.bin(x)));
        assert_eq!(
            bins(Binning::Leong, [-9.0, -0.001, 0.071, 9.0]),
            [0, 99, 101, 199].map(Some)
        );
        assert_eq!(
            bins(Binning::Sixteen, [-5.0, -3.499, 0.0, 3.501]),
            [0, 1, 8, 15].map(Some)
        );
        assert_eq!(
            bins(Binning::Body, [-3.431, -3.429, 3.429, 3.431]),
            [None, Some(0), Some(97), None]
        );
        assert_eq!(
            bins(Binning::Tail, [-3.439, -3.441, 3.751, -5.501]),
            [None, Some(0), Some(1), Some(7)]
        );
    }
}
