//! The summed counts of the streams in a merge.

use std::collections::BTreeMap;

use crate::battery::Counts;
use crate::counting::{Count, Settings};

/// Sums are kept under so many other roundings.
const MOST_OTHERS: usize = 6;

#[derive(Debug)]
pub(super) struct Totals {
    /// Of the streams that ran to their end, each under its likeliest rounding.
    pub(super) finished: Counts,
    /// Of those that a failure stopped.
    pub(super) stopped: Counts,
    /// As `finished`, but with each stream under this rounding if it fits.
    ///
    /// A short stream may fit several roundings, and the likeliest is not always the true one. Such
    /// slips add up. The roundings with the shortest names, which are the plainest, are kept.
    others: BTreeMap<(usize, String), Counts>,
}

impl Totals {
    pub(super) fn new(settings: &Settings) -> Totals {
        Totals {
            finished: Counts::new(settings),
            stopped: Counts::new(settings),
            others: BTreeMap::new(),
        }
    }

    pub(super) fn draws(&self) -> u64 {
        self.finished.histogram.draws + self.stopped.histogram.draws
    }

    pub(super) fn add_finished(&mut self, counts: &Counts, others: &[(String, Counts)]) {
        for (name, _) in others {
            // A name that was dropped is dropped again, so the order of the streams does not matter.
            self.others
                .entry((name.len(), name.clone()))
                .or_insert_with(|| {
                    let mut so_far = Counts::new(&counts.settings);
                    so_far.merge(&self.finished);
                    so_far
                });
            if self.others.len() > MOST_OTHERS {
                self.others.pop_last();
            }
        }
        for ((_, name), total) in &mut self.others {
            let own = others.iter().find(|other| other.0 == *name);
            total.merge(own.map_or(counts, |own| &own.1));
        }
        self.finished.merge(counts);
    }

    /// The sums of the finished streams under the other roundings.
    pub(super) fn others(&self) -> impl Iterator<Item = &Counts> {
        self.others.values()
    }
}
