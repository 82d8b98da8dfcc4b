//! The hot path: from batches of draws to a [`Tally`].
//!
//! A batch takes two parallel passes. The first maps each draw to u and counts it; the second
//! counts what needs neighbours, from the top byte of each u. Counts are integers and the
//! floating-point sums are added in the order of their chunks, so threads change nothing.

mod cubic;
mod lags;
mod serial;
mod singles;
mod urns;
mod wide;

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use vector::Isa;

use crate::tally::{Repeat, Sums, Tally};
use crate::uniform::Transform;
use cubic::Cubics;
pub(crate) use lags::{NEAR_LAGS, SCORE_VARIANCE};
pub(crate) use serial::ANCHOR;
use serial::{Anchor, Serial};
use singles::{Chunk, Singles};
pub(crate) use urns::{KEPT, URN_BITS, Urns};

/// The draws of one parallel task. Batches start at a multiple of it, or within the first.
pub(crate) const CHUNK: usize = 1 << 14;
/// Up to this many draws, a table of the distribution function would cost more than it saves.
const UNTABULATED: u64 = 4096;
/// The workers' 32-bit counts must be settled at least this often.
pub(crate) const SETTLE_EVERY: u64 = 1 << 30;
/// Bounds the memory, which is 640 KiB for each.
const MOST_WORKERS: usize = 128;

/// A draw that the law cannot give.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stray {
    pub(crate) index: u64,
    pub(crate) value: f64,
}

/// One `T` for each thread that needs one.
#[derive(Debug)]
struct PerThread<T>(Vec<Mutex<Option<T>>>);

impl<T> PerThread<T> {
    fn new() -> PerThread<T> {
        PerThread((0..MOST_WORKERS).map(|_| Mutex::new(None)).collect())
    }

    fn own(&self) -> MutexGuard<'_, Option<T>> {
        let slot = &self.0[rayon::current_thread_index().unwrap_or(0) % MOST_WORKERS];
        slot.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn all(&mut self) -> impl Iterator<Item = &mut T> {
        (self.0.iter_mut()).filter_map(|slot| slot.get_mut().ok()?.as_mut())
    }
}

/// Counts one stream.
#[derive(Debug)]
pub(crate) struct Counter {
    pub(crate) transform: Transform,
    /// The counts up to the last call of [`Counter::settle`].
    pub(crate) tally: Tally,
    pub(crate) urns: Urns,
    /// The number of draws counted.
    pub(crate) position: u64,
    has_serial_tests: bool,
    cubics: Option<Cubics>,
    singles: PerThread<Singles>,
    serial: PerThread<Serial>,
    sums: Sums,
    /// The top bytes of the latest draws, as far back as the longest lag.
    bytes: Vec<u8>,
    keys: Vec<u64>,
    /// The stream's opening, and what ended it when it was last settled.
    anchors: Vec<Anchor>,
}

impl Counter {
    pub(crate) fn new(transform: Transform, lags: &[usize], has_serial_tests: bool) -> Counter {
        Counter {
            transform,
            tally: Tally::new(lags),
            urns: Urns::new(),
            position: 0,
            has_serial_tests,
            cubics: None,
            singles: PerThread::new(),
            serial: PerThread::new(),
            sums: Sums::EMPTY,
            bytes: Vec::new(),
            keys: Vec::new(),
            anchors: Vec::new(),
        }
    }

    /// Counts the next draws. After an error, only `tally` is of any use.
    pub(crate) fn count(&mut self, batch: &[f64]) -> Result<(), Stray> {
        let end = self.position + batch.len() as u64;
        if end > UNTABULATED && self.cubics.is_none() {
            self.cubics = Some(Cubics::new(&self.transform));
        }
        let history = self.bytes.len();
        self.count_singles(batch)?;
        if self.has_serial_tests {
            self.count_serial(history);
        }
        let reach = self.tally.lags().last().unwrap_or(NEAR_LAGS);
        self.bytes.drain(..self.bytes.len().saturating_sub(reach));
        self.position = end;
        Ok(())
    }

    fn count_singles(&mut self, batch: &[f64]) -> Result<(), Stray> {
        let history = self.bytes.len();
        self.bytes.resize(history + batch.len(), 0);
        let kept = KEPT.saturating_sub(self.position).min(batch.len() as u64);
        self.keys.resize(kept as usize, 0);
        let mut keys = self.keys.chunks_mut(CHUNK);
        let chunks: Vec<Chunk> = (batch.chunks(CHUNK))
            .zip(self.bytes[history..].chunks_mut(CHUNK))
            .zip((self.position..).step_by(CHUNK))
            .map(|((values, bytes), start)| Chunk {
                values,
                start,
                bytes,
                keys: keys.next().unwrap_or_default(),
            })
            .collect();
        let count = |chunk| {
            let mut singles = self.singles.own();
            let singles = singles.get_or_insert_with(Singles::new);
            let isa = Isa::current();
            isa.run(
                #[inline(always)]
                || singles.count(isa, &self.transform, self.cubics.as_ref(), chunk),
            )
        };
        for sums in chunks.into_par_iter().map(count).collect::<Vec<_>>() {
            self.sums.absorb(&sums?);
        }
        self.urns.extend(&self.keys);
        Ok(())
    }

    fn count_serial(&mut self, history: usize) {
        if self.anchors.is_empty() {
            self.anchors.extend(Anchor::new(&self.bytes, 0));
        }
        let origin = self.position - history as u64;
        let starts = (history..self.bytes.len()).into_par_iter().step_by(CHUNK);
        starts.for_each(|from| {
            let bytes = &self.bytes[..self.bytes.len().min(from + CHUNK)];
            let mut serial = self.serial.own();
            let serial = serial.get_or_insert_with(|| Serial::new(&self.tally));
            let isa = Isa::current();
            isa.run(
                #[inline(always)]
                || serial.count(isa, bytes, origin, from, &self.anchors),
            );
        });
    }

    /// Brings `tally` up to date.
    pub(crate) fn settle(&mut self) {
        let tally = &mut self.tally;
        (tally.draws, tally.sums) = (self.position, self.sums);
        self.singles.all().for_each(|own| own.empty_into(tally));
        self.serial.all().for_each(|own| own.empty_into(tally));
        if self.has_serial_tests {
            let terms = |lag| self.position.saturating_sub(lag as u64);
            tally.terms = tally.lags().map(terms).collect();
        }
        if let Some(start) = self.bytes.len().checked_sub(ANCHOR) {
            self.anchors.truncate(1);
            let latest = Anchor::new(&self.bytes[start..], self.position - ANCHOR as u64);
            self.anchors.extend(latest);
        }
    }
}

/// The earlier of two repeats.
fn earliest(a: Option<Repeat>, b: Option<Repeat>) -> Option<Repeat> {
    a.into_iter().chain(b).min()
}

/// Adds a worker's counts to the totals and clears them.
fn empty_into(totals: &mut [u64], counts: &mut [u32]) {
    crate::tally::add(totals, counts);
    counts.fill(0);
}

/// Zeroed counts whose length the compiler knows, so that it checks no index.
fn zeroed<const N: usize>() -> Box<[u32; N]> {
    let counts = vec![0; N].into_boxed_slice();
    counts.try_into().expect("the length is N")
}
