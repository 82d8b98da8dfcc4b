//! One stream, counted under each rounding that it may have gone through.

use crate::counter::{Counter, SETTLE_EVERY, Stray};
use crate::counting::Settings;
use crate::transform::{Knots, Lens, Recording};

/// The likeliest comes first. There are none before the first look, and at least one after it.
#[derive(Debug, Default)]
pub(crate) struct Readings(Vec<Counter>);

impl Readings {
    pub(crate) fn all(&self) -> &[Counter] {
        &self.0
    }

    /// The number of draws that the likeliest has counted.
    pub(crate) fn position(&self) -> u64 {
        self.0.first().map_or(0, |counter| counter.position)
    }

    /// Replaces the roundings. One that stays keeps its counts, and a new one starts from nothing.
    pub(crate) fn renew(
        &mut self,
        recordings: Vec<Recording>,
        salt: u64,
        knots: &Knots,
        settings: &Settings,
    ) {
        let mut old = std::mem::take(&mut self.0);
        old.retain(|counter| counter.lens.transform.salt == salt);
        for recording in recordings {
            let is_same =
                |counter: &Counter| counter.lens.recording().rounding == recording.rounding;
            self.0.push(match old.iter().position(is_same) {
                Some(at) => old.swap_remove(at),
                None => Counter::new(Lens::new(recording, knots, salt), settings),
            });
        }
    }

    /// Has each count the draws that `from` gives for its position. One that meets a draw which it
    /// cannot place is dropped. If all do, the one that got furthest stays, with that draw.
    pub(crate) fn count<'a>(&mut self, from: impl Fn(u64) -> &'a [f64]) -> Result<(), Stray> {
        let mut strayed: Option<(Counter, Stray)> = None;
        for mut counter in std::mem::take(&mut self.0) {
            let draws = from(counter.position);
            let stray = (!draws.is_empty()).then(|| counter.count(draws).err());
            let Some(stray) = stray.flatten() else {
                self.0.push(counter);
                continue;
            };
            if (strayed.as_ref()).is_none_or(|(_, other)| other.index < stray.index) {
                strayed = Some((counter, stray));
            }
        }
        if let Some((counter, stray)) = strayed.filter(|_| self.0.is_empty()) {
            self.0.push(counter);
            return Err(stray);
        }
        if self.position().is_multiple_of(SETTLE_EVERY) {
            self.0.iter_mut().for_each(Counter::settle);
        }
        Ok(())
    }

    /// Brings the counts up to date, and drops the roundings that a draw has ruled out, unless all are.
    pub(crate) fn settle(&mut self) {
        self.0.iter_mut().for_each(Counter::settle);
        let gives_all = |counter: &Counter| counter.counts.support.off_grid.is_none();
        if self.0.iter().any(gives_all) {
            self.0.retain(gives_all);
        }
    }

    /// Drops so many of the likeliest, under which the draws have failed.
    pub(crate) fn drop_first(&mut self, count: usize) {
        self.0.drain(..count);
    }
}
