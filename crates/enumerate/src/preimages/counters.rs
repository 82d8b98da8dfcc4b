//! The counters of one window. What overflows one is carried to a side table.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use vector::{Isa, prefetch};

use super::buckets::{Buckets, LINE};
use super::plan::MemoryPlan;
use crate::{Census, Tally};

/// So many outputs overflowed that the side tables would exceed their share of the memory.
#[derive(Debug)]
pub(super) struct TooManyCarries;

pub(super) trait SourceCounter: bytemuck::Pod + Into<u64> + Send + Sync {
    /// Adds one, and says whether the counter wrapped round to zero.
    fn increment(&mut self) -> bool;

    fn census(counters: &[Self]) -> Census;
}

impl SourceCounter for u8 {
    #[inline(always)]
    fn increment(&mut self) -> bool {
        *self = self.wrapping_add(1);
        *self == 0
    }

    fn census(counters: &[u8]) -> Census {
        Isa::current().run(
            #[inline(always)]
            || Census::of_counters(counters),
        )
    }
}

impl SourceCounter for u32 {
    #[inline(always)]
    fn increment(&mut self) -> bool {
        *self = self.wrapping_add(1);
        *self == 0
    }

    fn census(counters: &[u32]) -> Census {
        let runs = counters.chunk_by(|a, b| a == b);
        runs.map(|run| (run[0].into(), run.len() as u64)).collect()
    }
}

/// One bucket's counters.
struct Slice<'a, C> {
    counters: &'a mut [C],
    /// How often each counter has wrapped round, for those that have.
    carries: HashMap<u32, u32>,
    /// Whether the counters no longer hold what an earlier pass left in them.
    is_started: bool,
}

pub(super) struct Counters<'a, C> {
    slices: Vec<Slice<'a, C>>,
    width: u64,
    bucket_bits: u32,
    carries_left: AtomicUsize,
}

impl<'a, C: SourceCounter> Counters<'a, C> {
    pub(super) fn new(bytes: &'a mut [u8], width: usize, plan: &MemoryPlan) -> Self {
        let bucket_bits = plan.bucket_bits - size_of::<C>().ilog2();
        let counters: &mut [C] = &mut bytemuck::cast_slice_mut(bytes)[..width.next_power_of_two()];
        let slices = counters.chunks_mut(1 << bucket_bits).map(|counters| Slice {
            counters,
            carries: HashMap::new(),
            is_started: false,
        });
        Counters {
            slices: slices.collect(),
            width: width as u64,
            bucket_bits,
            carries_left: AtomicUsize::new(plan.most_carries),
        }
    }

    /// A bucket has 2 to this power outputs.
    pub(super) fn bucket_bits(&self) -> u32 {
        self.bucket_bits
    }

    /// Counts all that the threads have sorted.
    pub(super) fn count(&mut self, sorted: &[&Buckets]) -> Result<(), TooManyCarries> {
        let slices = self.slices.par_iter_mut().enumerate();
        slices.try_for_each(|(bucket, slice)| {
            let blocks = sorted.iter().flat_map(|buckets| buckets.contents(bucket));
            slice.prepare(blocks.clone().map(<[u32]>::len).sum());
            let mut blocks = blocks.peekable();
            while let Some(block) = blocks.next() {
                let following = blocks.peek().copied().unwrap_or(block);
                slice.count(block, following, &self.carries_left)?;
            }
            Ok(())
        })
    }

    pub(super) fn into_census(self) -> Census {
        let parts = self.slices.into_par_iter().map(Slice::into_census);
        let all = parts.reduce(Census::default, |mut all, part| {
            all.merge(part);
            all
        });
        // Some counters at zero belong to no output, and some were never looked at.
        let reached = || all.rows().filter(|&(sources, _)| sources > 0);
        let missed = self.width - reached().map(|(_, outputs)| outputs).sum::<u64>();
        reached().chain([(0, missed)]).collect()
    }
}

impl<C: SourceCounter> Slice<'_, C> {
    /// Brings the counters into the cache in order, which is far quicker than at random.
    fn prepare(&mut self, outputs: usize) {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(self.counters);
        if outputs > 0 && !self.is_started {
            bytes.fill(0);
            self.is_started = true;
        } else if outputs > bytes.len() / 256 {
            let lines = bytes.as_chunks::<64>().0;
            std::hint::black_box(lines.iter().fold(0, |any, line| any | line[0]));
        }
    }

    /// Counts one block, and meanwhile fetches the one that follows it.
    #[inline(never)]
    fn count(
        &mut self,
        block: &[u32],
        following: &[u32],
        left: &AtomicUsize,
    ) -> Result<(), TooManyCarries> {
        // The length is a power of two, and masking by it spares a bounds check.
        let counters = &mut *self.counters;
        let Some(mask) = counters.len().checked_sub(1) else {
            return Ok(());
        };
        let (lines, rest) = block.as_chunks::<LINE>();
        let mut count = |offset: u32| {
            let index = offset as usize & mask;
            if counters[index].increment() {
                carry(&mut self.carries, index as u32, left)?;
            }
            Ok(())
        };
        for (line, offsets) in lines.iter().enumerate() {
            prefetch(following, line * LINE);
            for &offset in offsets {
                count(offset)?;
            }
        }
        rest.iter().copied().try_for_each(count)
    }

    /// Right in every row but that of no sources.
    fn into_census(self) -> Census {
        let mut census = Census::default();
        if !self.is_started {
            return census;
        }
        for (&offset, &carries) in &self.carries {
            let rest = std::mem::replace(&mut self.counters[offset as usize], C::zeroed());
            census.add(
                (u64::from(carries) << (8 * size_of::<C>())) + rest.into(),
                1,
            );
        }
        census.merge(C::census(self.counters));
        census
    }
}

#[cold]
#[inline(never)]
fn carry(
    carries: &mut HashMap<u32, u32>,
    offset: u32,
    left: &AtomicUsize,
) -> Result<(), TooManyCarries> {
    let count = carries.entry(offset).or_default();
    *count += 1;
    if *count == 1 {
        let take = |left: usize| left.checked_sub(1);
        (left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take)).or(Err(TooManyCarries))?;
    }
    Ok(())
}
