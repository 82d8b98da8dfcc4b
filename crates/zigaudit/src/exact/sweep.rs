//! The three sweeps behind one face. Each holds its settings and all that it has counted, so that a
//! checkpoint or a shard is simply a sweep, stored.

use std::ops::Range;

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

use super::code::Code;
use super::document::Document;
use super::{bins, orbits, preimages};
use store::{Job, Shard};

/// What a sweep is given to work with. None of it changes the result.
#[derive(Clone, Copy)]
pub(super) struct Means<'a> {
    pub(super) code: &'a dyn Code,
    /// In bytes.
    pub(super) memory: u64,
    /// Whether short steps are worth some speed, because each may be saved.
    pub(super) is_checkpointed: bool,
    pub(super) progress: enumerate::Progress<'a>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Sweep {
    Preimages(preimages::Sweep),
    Bins(bins::Sweep),
    Orbits(orbits::Sweep),
}

impl Sweep {
    /// Adds the settings that only this kind of sweep has.
    pub(super) fn describe(&self, job: Job) -> Job {
        match self {
            Sweep::Preimages(sweep) => job.with("--skip-zero", sweep.skip_zero),
            Sweep::Bins(sweep) => sweep.describe(job),
            Sweep::Orbits(_) => job,
        }
    }

    /// The states of the whole job, which are all that the code may be called on.
    pub(super) fn states(&self) -> Range<u64> {
        match self {
            Sweep::Preimages(sweep) => states(sweep.bits, sweep.skip_zero),
            Sweep::Bins(sweep) => states(sweep.bits, sweep.skip_zero),
            Sweep::Orbits(sweep) => states(sweep.bits, false),
        }
    }

    /// At most how much progress is still to come. It is 0 when the sweep is done.
    pub(super) fn work_left(&self, means: Means) -> Result<u64> {
        match self {
            Sweep::Preimages(sweep) => Ok(length(&sweep.outputs_left)),
            Sweep::Bins(sweep) => Ok(length(&sweep.states_left)),
            Sweep::Orbits(sweep) => sweep.work_left(means),
        }
    }

    /// Does some of the work that is left.
    pub(super) fn advance(&mut self, means: Means) -> Result<()> {
        match self {
            Sweep::Preimages(sweep) => sweep.advance(means),
            Sweep::Bins(sweep) => sweep.advance(means),
            Sweep::Orbits(sweep) => sweep.advance(means),
        }
    }

    /// Adds another finished shard of the same job.
    pub(super) fn merge(&mut self, other: Sweep) -> Result<()> {
        match (self, other) {
            (Sweep::Preimages(mine), Sweep::Preimages(theirs)) => mine.merge(theirs),
            (Sweep::Bins(mine), Sweep::Bins(theirs)) => mine.merge(theirs)?,
            _ => bail!("it holds another kind of sweep"),
        }
        Ok(())
    }

    /// The result of the whole job, for the file or model called `subject`.
    pub(super) fn document(&self, subject: &str) -> Result<Document> {
        match self {
            Sweep::Preimages(sweep) => sweep.document(subject),
            Sweep::Bins(sweep) => sweep.document(subject),
            Sweep::Orbits(sweep) => sweep.document(subject),
        }
    }
}

pub(super) fn states(bits: u32, skip_zero: bool) -> Range<u64> {
    skip_zero.into()..1 << bits
}

pub(super) fn length(range: &Range<u64>) -> u64 {
    range.end.saturating_sub(range.start)
}

/// One shard's share of `whole`. Shares differ in length by one at most.
pub(super) fn share(whole: Range<u64>, shard: Shard) -> Range<u64> {
    let cut = |index: u32| {
        let offset = u128::from(length(&whole)) * u128::from(index) / u128::from(shard.count());
        whole.start + offset as u64
    };
    cut(shard.index())..cut(shard.index() + 1)
}

/// Removes up to `most` numbers from the start of `left`, and gives them.
pub(super) fn take(left: &mut Range<u64>, most: u64) -> Range<u64> {
    let taken = left.start..left.start + most.min(length(left));
    left.start = taken.end;
    taken
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_tile_the_whole_even_when_there_are_more_shards_than_states() {
        for (whole, count) in [(1..1 << 48, Shard::MAX_COUNT), (1..4, 7), (0..100, 1)] {
            let end = (0..count).fold(whole.start, |start, index| {
                let part = share(whole.clone(), Shard::new(index, count).unwrap());
                assert_eq!(part.start, start);
                part.end
            });
            assert_eq!(end, whole.end);
        }
    }
}
