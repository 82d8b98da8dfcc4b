//! Every cycle of an arbitrary map, without a mark for each state.
//!
//! The states are put in a scrambled order, and the first state of a cycle in that order is its
//! *leader*. The first thousandth of the states are *landmarks*. Walking from each landmark to the
//! next gives a graph small enough to keep, with every cycle that passes through one. Any other
//! cycle is short. To find those, each remaining state walks until it meets an earlier one, which
//! takes seven steps on average: only a leader comes back to itself first. All these walks are
//! independent, so thousands advance at once in vector registers.

mod census;
mod found;
mod landmarks;
mod leaders;
mod order;
mod task;
mod uniformity;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub use self::census::{Cycles, LongCycle, OrbitCensus};
use self::found::Found;
use self::order::StateOrder;
use self::task::OrbitTask;
use crate::map::mask_of;
use crate::{Error, Progress, QUIET, WordMap};

/// One state in 2 to this power is a landmark, if the memory allows.
const SPACING_BITS: u32 = 10;
/// With fewer landmarks there would be too few walks to fill the vector registers.
const WIDEST_SPACING_BITS: u32 = 16;
/// A node of the graph, a place on a path through it, and a stretch of a long cycle.
const BYTES_PER_LANDMARK: u64 = 28;
const BYTES_PER_THREAD: u64 = 512 << 10;

/// Finds every cycle of a transition.
///
/// ```
/// use enumerate::orbits::Orbits;
///
/// // Multiply-with-carry in base 256. Its modulus 249 * 256 - 1 is a safe prime: two long cycles.
/// let next = |z: u32| 249 * (z & 0xff) + (z >> 8);
/// let census = Orbits::of(&next).bits(16).census()?;
/// assert_eq!((census.cycles[0].length, census.cycles[0].count), (31871, 2));
/// assert_eq!(census.fixed_points().unwrap().least_states, [0, 63743]);
/// assert_eq!(census.cyclic_states(), 63744);
/// # Ok::<(), enumerate::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Orbits<'a> {
    next: &'a dyn WordMap,
    output: Option<&'a dyn WordMap>,
    bits: u32,
    spacing_bits: u32,
    memory: u64,
    progress: Progress<'a>,
}

impl<'a> Orbits<'a> {
    /// The census of all 2³² states, in at most 112 MiB and half a MiB for each thread.
    pub fn of(next: &'a dyn WordMap) -> Self {
        Orbits {
            next,
            output: None,
            bits: 32,
            spacing_bits: SPACING_BITS,
            memory: u64::MAX,
            progress: QUIET,
        }
    }

    /// Tallies this function of the state along long cycles, in place of the state itself.
    pub fn output(self, output: &'a dyn WordMap) -> Self {
        let output = Some(output);
        Orbits { output, ..self }
    }

    /// Visits only the states below 2^`bits`, and keeps only the low `bits` bits of each successor.
    pub fn bits(self, bits: u32) -> Self {
        Orbits { bits, ..self }
    }

    /// Uses at most this many bytes, at the cost of up to half as many steps again.
    pub fn memory(self, memory: u64) -> Self {
        Orbits { memory, ..self }
    }

    /// Reports progress, in the units of [`Orbits::work_left`].
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Orbits { progress, ..self }
    }

    /// Takes the census, on the threads of the current rayon pool.
    pub fn census(&self) -> Result<OrbitCensus, Error> {
        let mut census = OrbitCensus::default();
        while self.work_left(&census)? > 0 {
            self.advance(&mut census)?;
        }
        Ok(census)
    }

    /// At most how much progress is still to be reported. It is 0 when `census` is complete.
    pub fn work_left(&self, census: &OrbitCensus) -> Result<u64, Error> {
        let (states, landmarks) = (self.order()?.states(), self.landmarks()?);
        Ok(match census.searched {
            0 => (u64::from((states / landmarks).ilog2()) + 2) * states,
            searched => u64::from((states / searched).max(1).ilog2()) * states,
        })
    }

    /// Does the next of about a dozen stages of the census. Between two, it can be stored.
    pub fn advance(&self, census: &mut OrbitCensus) -> Result<(), Error> {
        let (order, start) = (self.order()?, census.searched);
        let task = OrbitTask {
            next: self.next,
            output: self.output,
            order,
            progress: self.progress,
        };
        let (found, end) = match start {
            0 => {
                let count = self.landmarks()?;
                (landmarks::search(task, count, census), count)
            }
            _ if start >= order.states() => return Ok(()),
            _ => {
                let end = order.states().min(2 * start);
                (leaders::search(task, start..end, census), end)
            }
        };
        self.record(found, order, census);
        let is_complete = census.cyclic_states() == order.states();
        census.searched = if is_complete { order.states() } else { end };
        Ok(())
    }

    fn order(&self) -> Result<StateOrder, Error> {
        mask_of(self.bits).map(StateOrder::new)
    }

    fn landmarks(&self) -> Result<u64, Error> {
        let threads = rayon::current_num_threads() as u64 * BYTES_PER_THREAD;
        let count = |spacing: u32| 1u64 << self.bits.saturating_sub(spacing);
        let bytes = |count: u64| count * BYTES_PER_LANDMARK + threads;
        let mut counts = (self.spacing_bits..=WIDEST_SPACING_BITS).map(count);
        let needed = bytes(count(WIDEST_SPACING_BITS));
        (counts.find(|&count| bytes(count) <= self.memory)).ok_or(Error::Memory { needed })
    }

    /// Adds a stage's cycles, whose leaders all come after those of the earlier stages.
    fn record(&self, found: Found, order: StateOrder, census: &mut OrbitCensus) {
        let earlier = census.cycles.drain(..).map(|all| (all.length, all));
        let mut by_length: BTreeMap<u64, Cycles> = earlier.collect();
        for (length, group) in found.0 {
            let cycles = by_length.entry(length).or_insert(Cycles {
                length,
                count: 0,
                least_states: Vec::new(),
            });
            cycles.count += group.count;
            let room = Cycles::MOST_NAMED.saturating_sub(cycles.least_states.len());
            let named = group.first.into_iter().take(room);
            let mut states: Vec<u32> = named.map(|cycle| cycle.state).collect();
            if census.searched > 0 {
                leaders::descend_to_least(self.next, order, &mut states, length);
            }
            cycles.least_states.extend(states);
            cycles.least_states.sort_unstable();
        }
        census.cycles.extend(by_length.into_values().rev());
        (census.long_cycles).sort_by_key(|long| (Reverse(long.length), long.least_state));
    }
}

#[cfg(test)]
mod tests;
