//! What one stage of a census finds.

use std::collections::BTreeMap;

use super::census::Cycles;
use crate::Tally;

/// The cycles that one stage has found, by length.
#[derive(Default)]
pub(super) struct Found(pub(super) BTreeMap<u64, EqualCycles>);

#[derive(Default)]
pub(super) struct EqualCycles {
    pub(super) count: u64,
    /// The cycles with the earliest leaders, in order: a choice that nothing but the map decides.
    pub(super) first: Vec<NamedCycle>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NamedCycle {
    pub(super) leader_rank: u32,
    /// A state of the cycle: the least if it was found by landmarks, and otherwise the leader.
    pub(super) state: u32,
}

impl EqualCycles {
    pub(super) fn name(&mut self, cycle: NamedCycle) {
        let place = self.first.partition_point(|&other| other < cycle);
        if place < Cycles::MOST_NAMED {
            self.first.insert(place, cycle);
            self.first.truncate(Cycles::MOST_NAMED);
        }
    }
}

impl Tally for Found {
    fn merge(&mut self, other: Found) {
        for (length, theirs) in other.0 {
            let mine = self.0.entry(length).or_default();
            mine.count += theirs.count;
            theirs.first.into_iter().for_each(|cycle| mine.name(cycle));
        }
    }
}
