//! How many draws it takes to see that exact counts are not the probabilities they should be.

use std::fmt;

use anyhow::Result;
use stats::Deviation;

use crate::rule::LEVEL;

/// Exact counts `q` against the true probabilities `p`.
#[derive(Clone, Debug)]
pub(crate) struct ExactLaw {
    pub(crate) counts: Vec<u64>,
    pub(crate) p: Vec<f64>,
    pub(crate) q: Vec<f64>,
}

impl ExactLaw {
    pub(crate) fn new(counts: Vec<u64>, p: Vec<f64>) -> ExactLaw {
        let total = counts.iter().sum::<u64>() as f64;
        let q = counts.iter().map(|&count| count as f64 / total).collect();
        ExactLaw { counts, p, q }
    }

    pub(crate) fn against_uniform(counts: Vec<u64>) -> ExactLaw {
        let p = vec![1.0 / counts.len() as f64; counts.len()];
        ExactLaw::new(counts, p)
    }

    pub(crate) fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub(crate) fn epsilon(&self, bin: usize) -> f64 {
        (self.q[bin] - self.p[bin]) / self.p[bin]
    }

    /// This bin's term `p ε²` of the divergence.
    pub(crate) fn weight(&self, bin: usize) -> f64 {
        self.p[bin] * self.epsilon(bin) * self.epsilon(bin)
    }

    /// The bins, from the greatest weight down.
    pub(crate) fn worst_bins(&self) -> Vec<usize> {
        let mut bins: Vec<usize> = (0..self.p.len()).collect();
        bins.sort_by(|&a, &b| self.weight(b).total_cmp(&self.weight(a)));
        bins
    }

    pub(crate) fn detection(&self) -> Result<Detection> {
        Detection::of(Deviation::new(&self.p, &self.q)?)
    }
}

/// The two sample sizes that the report gives for each flaw, as powers of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detection {
    /// The paper's one-sigma estimate.
    pub(crate) paper: f64,
    /// What a test at level 0.01 needs for a power of 0.9.
    pub(crate) test: f64,
}

impl Detection {
    pub(crate) fn of(deviation: Deviation) -> Result<Detection> {
        Ok(Detection {
            paper: libm::log2(deviation.one_sigma_draws()),
            test: libm::log2(deviation.draws_for_power(LEVEL, 0.9)?),
        })
    }

    /// In draws of all kinds, when only this `share` of them reaches the test.
    pub(crate) fn diluted(self, share: f64) -> Detection {
        Detection {
            paper: self.paper - libm::log2(share),
            test: self.test - libm::log2(share),
        }
    }
}

impl fmt::Display for Detection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "2^{:.1} (2^{:.1} for a test)", self.paper, self.test)
    }
}
