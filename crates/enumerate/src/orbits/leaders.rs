//! The cycles with no landmark, each found from its leader.

use std::ops::Range;

use vector::Isa;

use super::census::{Cycles, OrbitCensus};
use super::found::{Found, NamedCycle};
use super::order::StateOrder;
use super::task::OrbitTask;
use super::uniformity::{self, CycleStretch};
use crate::map::Aligned;
use crate::sweep::in_chunks;
use crate::{QUIET, Tally, WordMap};

/// Walks that begin together. The last few of a batch are slow, so batches are large.
const LANES: usize = 8192;
/// Lanes in the widest vector. Finished lanes pad a batch to a multiple of this.
const VECTOR: usize = 16;
/// In place of the rank at which a walk began, once it is over. Rank 0 is always a landmark's.
const OVER: u32 = 0;

/// Finds the cycles whose leaders have these ranks, and tallies any long one into `census`.
pub(super) fn search(task: OrbitTask, ranks: Range<u64>, census: &mut OrbitCensus) -> Found {
    let order = task.order;
    let size = ranks.end - ranks.start;
    let batches = size.div_ceil(LANES as u64);
    let walkers = in_chunks(batches, Walker::default, |walker, batches| {
        for batch in batches {
            let first = ranks.start + batch * LANES as u64;
            let lanes = LANES.min((ranks.end - first) as usize);
            Isa::current().run(
                #[inline(always)]
                || walker.walk(task.next, order, first as u32, lanes),
            );
            (task.progress)(lanes as u64 * (order.states() / size));
        }
    });
    for stretch in walkers.long {
        let mut least = [stretch.start];
        descend_to_least(task.next, order, &mut least, stretch.steps.into());
        let quiet = OrbitTask {
            progress: QUIET,
            ..task
        };
        uniformity::tally(quiet, least[0], vec![stretch], census);
    }
    walkers.found
}

/// Replaces each state, which lies on a cycle of this length, by the least state of that cycle.
pub(super) fn descend_to_least(
    next: &dyn WordMap,
    order: StateOrder,
    least: &mut [u32],
    length: u64,
) {
    let mut states = least.to_vec();
    for _ in 1..if least.is_empty() { 0 } else { length } {
        next.apply(&mut states);
        for (least, state) in least.iter_mut().zip(&mut states) {
            *state &= order.mask;
            *least = (*state).min(*least);
        }
    }
}

type LaneWords = Box<Aligned<LANES>>;

/// One thread's lanes, and what it has found with them.
#[derive(Default)]
struct Walker {
    states: LaneWords,
    /// The rank at which each walk began, or [`OVER`].
    origins: LaneWords,
    /// The same after the step that is being taken.
    survivors: LaneWords,
    /// A walk that returns to its marker is caught in a cycle of later states (Brent's method).
    markers: LaneWords,
    found: Found,
    long: Vec<CycleStretch>,
}

impl Tally for Walker {
    fn merge(&mut self, other: Walker) {
        self.found.merge(other.found);
        self.long.extend(other.long);
    }
}

impl Walker {
    /// Walks from the states of rank `first` and on, until each meets one that is not later.
    #[inline(always)]
    fn walk(&mut self, next: &dyn WordMap, order: StateOrder, first: u32, mut lanes: usize) {
        (|rank| rank).tabulate(first, &mut self.origins[..lanes]);
        (move |rank| order.state(rank)).tabulate(first, &mut self.states[..lanes]);
        for age in 1u64.. {
            if (age - 1).count_ones() <= 1 {
                self.markers[..lanes].copy_from_slice(&self.states[..lanes]);
            }
            next.apply(&mut self.states[..lanes]);
            let (walking, closed) = self.examine(order, lanes);
            if closed > 0 {
                self.note_cycles(order, lanes, age, closed);
            }
            if walking == 0 {
                return;
            }
            std::mem::swap(&mut self.origins, &mut self.survivors);
            if walking.next_multiple_of(VECTOR) <= lanes / 2 {
                let (isa, origins) = (Isa::current(), &mut self.origins[..lanes]);
                isa.retain(
                    &mut self.states[..lanes],
                    Some(origins),
                    OVER + 1..=u32::MAX,
                );
                isa.retain(origins, None, OVER + 1..=u32::MAX);
                lanes = walking.next_multiple_of(VECTOR);
                origins[walking..lanes].fill(OVER);
                self.markers[..lanes].copy_from_slice(&self.states[..lanes]);
            }
        }
    }

    /// How many walks go on, and how many have just come back to where they began.
    #[inline(always)]
    fn examine(&mut self, order: StateOrder, lanes: usize) -> (usize, u64) {
        let (mut walking, mut closed) = (0u32, 0u32);
        let before = self.origins[..lanes].iter().zip(self.markers.iter());
        let after = self.states.iter_mut().zip(self.survivors.iter_mut());
        for ((&origin, &marker), (state, survivor)) in before.zip(after) {
            *state &= order.mask;
            let rank = order.rank(*state);
            let goes_on = (rank > origin) & (*state != marker);
            *survivor = if goes_on { origin } else { OVER };
            walking = walking.wrapping_add(u32::from(*survivor != OVER));
            closed = closed.wrapping_add(u32::from((rank == origin) & (origin != OVER)));
        }
        (walking as usize, closed.into())
    }

    fn note_cycles(&mut self, order: StateOrder, lanes: usize, length: u64, count: u64) {
        let group = self.found.0.entry(length).or_default();
        group.count += count;
        // A thread meets leaders in order, so a full list of names is final.
        if group.first.len() == Cycles::MOST_NAMED && !order.is_long(length) {
            return;
        }
        for (&state, &leader_rank) in self.states[..lanes].iter().zip(self.origins.iter()) {
            if leader_rank != OVER && order.rank(state) == leader_rank {
                group.name(NamedCycle { leader_rank, state });
                if order.is_long(length) {
                    let steps = length as u32;
                    self.long.push(CycleStretch {
                        steps,
                        start: state,
                    });
                }
            }
        }
    }
}
