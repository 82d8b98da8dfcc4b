//! `exact bins`: the exact distribution of a sampler's value, over all its states.

mod findings;
mod grid;

use std::ops::Range;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use audit::Law;
use enumerate::{QUIET, Tally};
use serde::{Deserialize, Serialize};

use self::grid::{BATCH, Grid};
use super::document;
use super::sweep::{self, Means};
use store::{Job, Shard};

/// A step doubles until it takes this long. Between steps, the sweep can be saved.
const STEP_TIME: Duration = Duration::from_millis(250);

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Sweep {
    pub(super) bits: u32,
    pub(super) skip_zero: bool,
    dist: String,
    /// How many equally likely bins were asked for.
    body_bins: u32,
    /// The edges between bins. The ends of the law's range are the outer two.
    edges: Vec<f64>,
    pub(super) states_left: Range<u64>,
    counts: Counts,
    /// How many states the next step takes.
    #[serde(skip)]
    stride: u64,
}

#[derive(Debug, Serialize, Deserialize)]
struct Counts {
    bins: Vec<u64>,
    /// Values that are infinite, or outside the range of the law.
    impossible: u64,
    first_impossible: Option<u64>,
    #[serde(skip)]
    first_nan: Option<u64>,
}

impl Counts {
    fn new(edges: &[f64]) -> Counts {
        Counts {
            bins: vec![0; edges.len() + 1],
            impossible: 0,
            first_impossible: None,
            first_nan: None,
        }
    }

    /// Records a state whose value is in no bin.
    fn stray(&mut self, state: u64, value: f64) {
        self.impossible += 1;
        let first = if value.is_nan() {
            &mut self.first_nan
        } else {
            &mut self.first_impossible
        };
        *first = least(*first, Some(state));
    }
}

impl Tally for Counts {
    fn merge(&mut self, other: Counts) {
        self.bins.merge(other.bins);
        self.impossible += other.impossible;
        self.first_impossible = least(self.first_impossible, other.first_impossible);
        self.first_nan = least(self.first_nan, other.first_nan);
    }
}

fn least(a: Option<u64>, b: Option<u64>) -> Option<u64> {
    a.into_iter().chain(b).min()
}

impl Sweep {
    pub(super) fn new(
        law: &Law,
        body_bins: u32,
        bits: u32,
        skip_zero: bool,
        shard: Shard,
    ) -> Result<Sweep> {
        let edges = grid::edges(law, body_bins, bits);
        ensure!(
            !edges.is_empty(),
            "the law {law} is too narrow for doubles to tell its bins apart"
        );
        Ok(Sweep {
            bits,
            skip_zero,
            dist: law.to_string(),
            body_bins,
            counts: Counts::new(&edges),
            edges,
            states_left: sweep::share(sweep::states(bits, skip_zero), shard),
            stride: 0,
        })
    }

    pub(super) fn describe(&self, job: Job) -> Job {
        (job.with("--dist", &self.dist))
            .with("--bins", self.body_bins)
            .with("--skip-zero", self.skip_zero)
    }

    pub(super) fn advance(&mut self, means: Means) -> Result<()> {
        let grid = Grid::new(&self.dist.parse()?, &self.edges);
        self.stride = self
            .stride
            .max((4 * BATCH * rayon::current_num_threads()) as u64);
        let states = sweep::take(&mut self.states_left, self.stride);
        let (began, batches) = (
            Instant::now(),
            sweep::length(&states).div_ceil(BATCH as u64),
        );
        let count_batch = |counts: &mut Counts, batch: u64| {
            let first = states.start + batch * BATCH as u64;
            let mut values = [0.0; BATCH];
            let values = &mut values[..(states.end - first).min(BATCH as u64) as usize];
            means.code.sample(first, values);
            grid.count(first, values, counts);
        };
        let counts = enumerate::sweep(
            &(0..batches),
            || Counts::new(&self.edges),
            count_batch,
            QUIET,
        );
        if let Some(state) = counts.first_nan {
            let hint = if state == 0 {
                "; --skip-zero leaves that state out"
            } else {
                ""
            };
            bail!("the sampler gives NaN at {}{hint}", document::state(state));
        }
        self.counts.merge(counts);
        (means.progress)(sweep::length(&states));
        if began.elapsed() < STEP_TIME {
            self.stride *= 2;
        }
        Ok(())
    }

    pub(super) fn merge(&mut self, other: Sweep) -> Result<()> {
        ensure!(self.edges == other.edges, "its bins have other edges");
        self.counts.merge(other.counts);
        Ok(())
    }
}
