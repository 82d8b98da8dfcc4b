//! Version 1 of the body of a checkpoint or a shard. The names and the order of the fields are
//! the format, so none may change.

use std::ops::Range;

use enumerate::orbits::OrbitCensus;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) struct StoredSweep {
    pub(super) subject: String,
    pub(super) fingerprint: u32,
    pub(super) sweep: Counted,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Counted {
    Preimages {
        bits: u32,
        skip_zero: bool,
        outputs_left: Range<u64>,
        /// Pairs of sources and outputs.
        rows: Vec<(u64, u64)>,
    },
    Bins {
        bits: u32,
        skip_zero: bool,
        dist: String,
        body_bins: u32,
        edges: Vec<f64>,
        states_left: Range<u64>,
        counts: Counts,
    },
    Orbits {
        bits: u32,
        has_output: bool,
        /// Only `enumerate` can make one, and its stored form is part of that crate's interface.
        census: OrbitCensus,
    },
}

#[derive(Serialize, Deserialize)]
pub(super) struct Counts {
    pub(super) bins: Vec<u64>,
    pub(super) impossible: u64,
    pub(super) first_impossible: Option<u64>,
}
