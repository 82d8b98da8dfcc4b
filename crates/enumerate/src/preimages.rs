//! The preimage census of an arbitrary map, by partitioning.
//!
//! A counter for each output would take 4 GiB and miss the cache at every step. So each *pass*
//! evaluates the whole map but keeps only the outputs in one *window*. It sorts them into *buckets*
//! whose counters fit the cache, and when its buffers are full it counts one bucket at a time.

mod buckets;
mod counters;
mod plan;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use memmap2::MmapMut;
use rayon::prelude::*;
use vector::Isa;

use self::buckets::{BATCH, Buckets};
use self::counters::{Counters, SourceCounter, TooManyCarries};
use self::plan::MemoryPlan;
use crate::map::{Aligned, mask_of};
use crate::{Census, Error, Progress, QUIET, Tally, WordMap};

/// More would save passes, but cost as much in buckets that no longer fit the cache.
const AMPLE_MEMORY: u64 = 1 << 30;
/// Less would take thousands of passes.
const LEAST_MEMORY: u64 = 8 << 20;
/// How many inputs a thread claims at a time.
const CLAIM: u64 = 1 << 18;

/// Counts how many outputs of a map have no source, one source, two, and so on.
///
/// ```
/// use enumerate::preimages::Preimages;
///
/// // Modulo 2^16, 256 numbers have the square 0, and most numbers are not squares.
/// let square = |x: u32| x.wrapping_mul(x);
/// let census = Preimages::of(&square).bits(16).census()?;
/// assert_eq!(census.outputs_with(0), 54612);
/// assert_eq!(census.states(), 1 << 16);
/// # Ok::<(), enumerate::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Preimages<'a> {
    map: &'a dyn WordMap,
    bits: u32,
    first_input: u64,
    outputs: Range<u64>,
    memory: u64,
    progress: Progress<'a>,
}

impl<'a> Preimages<'a> {
    /// The census of all 2³² inputs and outputs, in at most 1 GiB.
    pub fn of(map: &'a dyn WordMap) -> Self {
        Preimages {
            map,
            bits: 32,
            first_input: 0,
            outputs: 0..u64::MAX,
            memory: AMPLE_MEMORY,
            progress: QUIET,
        }
    }

    /// Visits only the inputs below 2^`bits`, and keeps only the low `bits` bits of each output.
    pub fn bits(self, bits: u32) -> Self {
        Preimages { bits, ..self }
    }

    /// Leaves out the input 0, at which a shift register is stuck.
    pub fn skip_zero(self, skip: bool) -> Self {
        let first_input = skip.into();
        Preimages {
            first_input,
            ..self
        }
    }

    /// Counts only these outputs. The censuses of disjoint ranges [merge](Tally) into the whole.
    pub fn outputs(self, outputs: Range<u64>) -> Self {
        Preimages { outputs, ..self }
    }

    /// Uses at most this many bytes, at the cost of more passes. The least is 8 MiB.
    pub fn memory(self, bytes: u64) -> Self {
        let memory = bytes.min(AMPLE_MEMORY);
        Preimages { memory, ..self }
    }

    /// Reports progress, in outputs.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Preimages { progress, ..self }
    }

    /// Takes the census, on the threads of the current rayon pool.
    pub fn census(&self) -> Result<Census, Error> {
        let end = self.outputs.end.min(u64::from(mask_of(self.bits)?) + 1);
        let outputs = self.outputs.start.min(end)..end;
        let mut memory = self.memory;
        while memory >= LEAST_MEMORY {
            let plan = MemoryPlan::new(memory, outputs.end - outputs.start, 1 << self.bits);
            if let Some(mut space) = Workspace::new(&plan) {
                return Ok(self.in_passes(outputs, &mut space));
            }
            memory /= 2;
        }
        Err(Error::Memory {
            needed: LEAST_MEMORY,
        })
    }

    fn in_passes(&self, outputs: Range<u64>, space: &mut Workspace) -> Census {
        let mut census = Census::default();
        let width = space.counters.len() as u64;
        for window in windows(outputs, width) {
            let meter = Meter::new(&window, self.progress);
            if let Ok(part) = self.pass::<u8>(window.clone(), space, &meter) {
                census.merge(part);
                continue;
            }
            for window in windows(window, width / 4) {
                let part = self.pass::<u32>(window, space, &meter);
                census.merge(part.expect("2^32 inputs carry out of 32 bits once at most"));
            }
        }
        census
    }

    fn pass<C: SourceCounter>(
        &self,
        window: Range<u64>,
        space: &mut Workspace,
        meter: &Meter,
    ) -> Result<Census, TooManyCarries> {
        let width = window.end - window.start;
        let mut counters = Counters::<C>::new(&mut space.counters, width as usize, &space.plan);
        let mut workers: Vec<_> = (space.buffers.iter_mut())
            .map(|buffer| (Buckets::new(buffer, counters.bucket_bits(), width), 0..0))
            .collect();
        let (unclaimed, end) = (AtomicU64::new(self.first_input), 1 << self.bits);
        let claim = || {
            let start = unclaimed.fetch_add(CLAIM, Ordering::Relaxed).min(end);
            meter.reach(window.start + width * start.min(end - 1) / end);
            start..end.min(start + CLAIM)
        };
        loop {
            let filled = workers.par_iter_mut();
            let more = filled.map(|(buckets, inputs)| self.fill(buckets, inputs, &claim, &window));
            let more = more.reduce(|| false, |a, b| a || b);
            let sorted: Vec<&Buckets> = workers.iter().map(|(buckets, _)| buckets).collect();
            counters.count(&sorted)?;
            if !more {
                meter.reach(window.end);
                return Ok(counters.into_census());
            }
        }
    }

    /// Sorts outputs into emptied buckets until they are full, and says whether inputs are left.
    fn fill(
        &self,
        buckets: &mut Buckets,
        inputs: &mut Range<u64>,
        claim: &impl Fn() -> Range<u64>,
        window: &Range<u64>,
    ) -> bool {
        let (isa, mask) = (Isa::current(), u32::MAX >> (32 - self.bits));
        let (low, high) = (window.start as u32, (window.end - 1) as u32);
        let mut batch = Aligned::<BATCH>::default();
        buckets.clear();
        while buckets.has_room() {
            if inputs.is_empty() {
                *inputs = claim();
            }
            let batch = &mut batch[..BATCH.min((inputs.end - inputs.start) as usize)];
            if batch.is_empty() {
                return false;
            }
            self.map.tabulate(inputs.start as u32, batch);
            inputs.start += batch.len() as u64;
            if mask != u32::MAX {
                (|output| output & mask).apply(batch);
            }
            let kept = isa.retain(batch, None, low..=high);
            isa.run(
                #[inline(always)]
                || buckets.sort(&batch[..kept], low),
            );
        }
        true
    }
}

fn windows(outputs: Range<u64>, width: u64) -> impl Iterator<Item = Range<u64>> {
    let end = outputs.end;
    (outputs.step_by(width as usize)).map(move |start| start..end.min(start + width))
}

/// Reports how far through a window the passes are, and never twice if one is repeated.
struct Meter<'a> {
    reached: AtomicU64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    fn new(window: &Range<u64>, progress: Progress<'a>) -> Self {
        let reached = AtomicU64::new(window.start);
        Meter { reached, progress }
    }

    fn reach(&self, output: u64) {
        let before = self.reached.fetch_max(output, Ordering::Relaxed);
        (self.progress)(output.saturating_sub(before));
    }
}

/// The large allocations, which all passes share.
struct Workspace {
    plan: MemoryPlan,
    counters: MmapMut,
    buffers: Vec<MmapMut>,
}

impl Workspace {
    fn new(plan: &MemoryPlan) -> Option<Workspace> {
        let allocate = |bytes| {
            let pages = MmapMut::map_anon(bytes).ok()?;
            // Without huge pages the census is slower, and no less right.
            #[cfg(target_os = "linux")]
            let _ = pages.advise(memmap2::Advice::HugePage);
            Some(pages)
        };
        let buffers = (0..plan.workers).map(|_| allocate(plan.buffer_bytes));
        Some(Workspace {
            plan: *plan,
            counters: allocate(plan.counter_bytes)?,
            buffers: buffers.collect::<Option<_>>()?,
        })
    }
}

#[cfg(test)]
mod tests;
