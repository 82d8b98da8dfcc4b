//! The counters of one window. What overflows one is carried to a side table.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use vector::{Isa, prefetch};

use super::Plan;
use super::buckets::{Buckets, LINE};
use crate::{Census, Tally};

/// What an entry of a side table takes, with the slack of a hash table that has just grown.
pub(super) const BYTES_PER_CARRY: usize = 32;

/// So many outputs overflowed that the side tables would exceed their share of the memory.
#[derive(Debug)]
pub(super) struct TooManyCarries;

pub(super) trait Counter: bytemuck::Pod + Into<u64> + Send + Sync {
    /// Adds one, and says whether the counter wrapped round to zero.
    fn increment(&mut self) -> bool;

    fn census(counters: &[Self]) -> Census;
}

impl Counter for u8 {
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

impl Counter for u32 {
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
    bucket_bits: u32,
    carries_left: AtomicUsize,
}

impl<'a, C: Counter> Counters<'a, C> {
    pub(super) fn new(bytes: &'a mut [u8], width: usize, plan: &Plan) -> Self {
        let bucket_bits = plan.bucket_bits - size_of::<C>().ilog2();
        let counters: &mut [C] = &mut bytemuck::cast_slice_mut(bytes)[..width];
        let slices = counters.chunks_mut(1 << bucket_bits).map(|counters| Slice {
            counters,
            carries: HashMap::new(),
            is_started: false,
        });
        Counters {
            slices: slices.collect(),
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
        let mask = (1 << self.bucket_bits) - 1;
        let slices = self.slices.par_iter_mut().enumerate();
        slices.try_for_each(|(bucket, slice)| {
            let blocks = sorted.iter().flat_map(|buckets| buckets.contents(bucket));
            slice.prepare(blocks.clone().map(<[u32]>::len).sum());
            let mut blocks = blocks.peekable();
            while let Some(block) = blocks.next() {
                let following = blocks.peek().copied().unwrap_or(block);
                for (line, offsets) in block.chunks(LINE).enumerate() {
                    prefetch(following, line * LINE);
                    slice.count(offsets, mask, &self.carries_left)?;
                }
            }
            Ok(())
        })
    }

    pub(super) fn into_census(self) -> Census {
        let parts = self.slices.into_par_iter().map(Slice::into_census);
        parts.reduce(Census::default, |mut all, part| {
            all.merge(part);
            all
        })
    }
}

impl<C: Counter> Slice<'_, C> {
    /// Brings the counters into the cache in order, which is far quicker than at random.
    fn prepare(&mut self, outputs: usize) {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(self.counters);
        if outputs > 0 && !self.is_started {
            bytes.fill(0);
            self.is_started = true;
        } else if outputs > bytes.len() / 256 {
            std::hint::black_box(bytes.iter().step_by(64).fold(0, |any, byte| any | byte));
        }
    }

    #[inline(always)]
    fn count(
        &mut self,
        offsets: &[u32],
        mask: u32,
        left: &AtomicUsize,
    ) -> Result<(), TooManyCarries> {
        let counters = &mut *self.counters;
        for &offset in offsets {
            if counters[(offset & mask) as usize].increment() {
                carry(&mut self.carries, offset & mask, left)?;
            }
        }
        Ok(())
    }

    fn into_census(self) -> Census {
        if !self.is_started {
            return Census::from_iter([(0, self.counters.len() as u64)]);
        }
        let mut census = Census::default();
        for (&offset, &carries) in &self.carries {
            let rest = std::mem::replace(&mut self.counters[offset as usize], C::zeroed());
            census.add(
                (u64::from(carries) << (8 * size_of::<C>())) + rest.into(),
                1,
            );
        }
        for (sources, outputs) in C::census(self.counters).rows() {
            let zeroed = if sources == 0 { self.carries.len() } else { 0 };
            census.add(sources, outputs - zeroed as u64);
        }
        census
    }
}

#[cold]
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
