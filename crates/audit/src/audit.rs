//! The streaming audit: takes draws as they come, and looks at each doubling of their number.

use std::mem;

use laws::AnyLaw;

use crate::battery::resolution::KEPT;
use crate::budget::{Budget, checked_alpha};
use crate::case::Opening;
use crate::counter::{CHUNK, Counter, SETTLE_EVERY, Stray};
use crate::counting::Settings;
use crate::error::Error;
use crate::hash::mix;
use crate::history::History;
use crate::judge::Hearing;
use crate::law::Law;
use crate::limits::{FIRST_LOOK, MAX_LAG, MAX_LAGS};
use crate::precision::Precision;
use crate::report::{Look, Report, Verdict};
use crate::transform::{Rounding, Slack, Transform, Unplaced};
use crate::wire::Tallies;
use crate::{charts, outlook};

/// So many draws are kept, and the rounding is inferred from them anew at each look.
const OPENING: usize = 1 << 16;
/// Smaller slices are gathered into batches of this size.
const BATCH: usize = 1 << 18;
/// Larger slices are cut to this size, which bounds the memory.
const LARGEST_BATCH: usize = 1 << 19;

/// An audit of one stream of draws.
///
/// It uses rayon's current pool and under 200 MiB. The result depends only on the draws: not on
/// the number of threads, nor on how the draws are cut into slices.
///
/// ```
/// use audit::{Audit, Verdict};
///
/// let mut audit = Audit::new("uniform".parse()?).alpha(1e-9)?;
/// let golden_steps: Vec<f64> = (1..5000).map(|i| (f64::from(i) * 0.618034).fract()).collect();
/// for slice in golden_steps.chunks(100) {
///     if !audit.feed(slice) {
///         break;
///     }
/// }
/// let report = audit.finish()?;
/// assert_eq!((report.verdict, report.failed_at), (Verdict::Fail, Some(256)));
/// # Ok::<(), audit::Error>(())
/// ```
#[derive(Debug)]
pub struct Audit {
    law: AnyLaw,
    alpha: f64,
    settings: Settings,
    stored_as: Option<Precision>,
    opening: Vec<f64>,
    /// Draws after the opening that do not yet make a batch.
    pending: Vec<f64>,
    counter: Option<Counter>,
    history: History,
    /// How the law contradicted itself at one of the draws.
    fault_of_law: Option<Error>,
}

impl Audit {
    /// The default chance that a sound sampler fails.
    pub const DEFAULT_ALPHA: f64 = 1e-6;

    /// An audit of draws that should be independent and follow `law`.
    pub fn new(law: Law) -> Audit {
        Audit {
            law: law.0,
            alpha: Audit::DEFAULT_ALPHA,
            settings: Settings {
                lags: Vec::new(),
                is_ordered: true,
            },
            stored_as: None,
            opening: Vec::new(),
            pending: Vec::new(),
            counter: None,
            history: History::default(),
            fault_of_law: None,
        }
    }

    /// Sets the most often that a sound sampler may fail, over all tests and all looks.
    pub fn alpha(self, alpha: f64) -> Result<Audit, Error> {
        let alpha = checked_alpha(alpha)?;
        self.unstarted().map(|audit| Audit { alpha, ..audit })
    }

    /// Tests correlation at these lags as well as at 1 to 64.
    ///
    /// If there are from 2 to 8, every two of them are also tested for a recurrence such as
    /// `u[i] = u[i-55] - u[i-24]`, which no correlation shows.
    pub fn lags(mut self, lags: &[usize]) -> Result<Audit, Error> {
        let mut lags = lags.to_vec();
        lags.sort_unstable();
        lags.dedup();
        if lags.len() > MAX_LAGS || !lags.iter().all(|lag| (1..=MAX_LAG).contains(lag)) {
            return Err(Error::Lags);
        }
        self.settings.lags = lags;
        self.unstarted()
    }

    /// Says how the draws were stored, if that is known.
    pub fn stored_as(mut self, precision: impl Into<Option<Precision>>) -> Result<Audit, Error> {
        self.stored_as = precision.into();
        self.unstarted()
    }

    /// Leaves out the tests of dependence, for draws whose order means nothing.
    pub(crate) fn marginal_only(mut self) -> Audit {
        self.settings.is_ordered = false;
        self
    }

    fn unstarted(self) -> Result<Audit, Error> {
        self.opening
            .is_empty()
            .then_some(self)
            .ok_or(Error::Started)
    }

    /// Takes the next draws. Gives `false` once the audit has failed, and ignores any more.
    ///
    /// It also stops at a draw where a law of your own has no valid tails, which
    /// [`finish`](Audit::finish) then reports.
    pub fn feed(&mut self, mut draws: &[f64]) -> bool {
        // However the caller cuts the stream, counting must stop at the same places: at each look,
        // and whenever the workers must be settled. So each turn takes draws up to the next stop,
        // puts them where they belong, and then does what is due at that stop.
        while !draws.is_empty() && !self.has_stopped() {
            let to_look = self.history.next_look() - self.fed();
            let to_look = usize::try_from(to_look).unwrap_or(usize::MAX);
            let to_settle = (SETTLE_EVERY - self.fed() % SETTLE_EVERY) as usize;
            let taken = self.take(draws, to_look.min(to_settle).min(LARGEST_BATCH));
            draws = &draws[taken..];
            if taken == to_look {
                self.look();
            } else if taken == to_settle || self.pending.len() == BATCH {
                self.count_pending();
            }
        }
        !self.has_stopped()
    }

    /// Takes at most `room` of `draws`, and says how many. They go to one of three places.
    fn take(&mut self, draws: &[f64], room: usize) -> usize {
        let mut taken = room.min(draws.len());
        if self.opening.len() < OPENING {
            // Kept, since a later look may find another rounding and count them again.
            self.opening.extend(&draws[..taken]);
        } else if self.pending.is_empty() && taken >= room.min(BATCH) {
            // Enough to keep the threads busy, so whole chunks are counted where they lie.
            taken -= taken % CHUNK;
            self.count(&draws[..taken]);
        } else {
            // Too few, so they wait for more.
            taken = taken.min(BATCH - self.pending.len());
            self.pending.extend(&draws[..taken]);
        }
        taken
    }

    /// Audits up to `draws` results of `sampler`, and stops early if they fail.
    pub fn run(mut self, draws: u64, mut sampler: impl FnMut() -> f64) -> Result<Report, Error> {
        let (mut left, mut batch) = (draws, Vec::new());
        while left > 0 && !self.has_stopped() {
            let size = left
                .min(self.history.next_look() - self.fed())
                .min(BATCH as u64);
            batch.clear();
            batch.extend((0..size).map(|_| sampler()));
            self.feed(&batch);
            left -= size;
        }
        self.finish()
    }

    /// The looks so far.
    pub fn looks(&self) -> &[Look] {
        &self.history.looks
    }

    /// Takes a last look at whatever came after the last doubling, and reports.
    pub fn finish(self) -> Result<Report, Error> {
        self.finish_with_tallies().map(|(report, _)| report)
    }

    /// [`Audit::finish`], and the tallies that a [`Merge`](crate::Merge) needs.
    pub fn finish_with_tallies(mut self) -> Result<(Report, Tallies), Error> {
        let is_judgeable = self.fed() >= FIRST_LOOK || self.opening.iter().any(|x| !x.is_finite());
        if is_judgeable && !self.has_stopped() && self.fed() > self.history.judged() {
            self.look();
        }
        if let Some(error) = self.fault_of_law {
            return Err(error);
        }
        let counter = self
            .counter
            .as_ref()
            .ok_or(Error::TooFewDraws(self.fed()))?;
        let (hearing, history) = (self.hearing(counter), &self.history);
        let (verdict, draws) = (history.verdict(), history.judged());
        let report = Report {
            verdict,
            law: self.law.to_string(),
            alpha: self.alpha,
            draws,
            failed_at: (verdict == Verdict::Fail).then_some(draws),
            precision: counter.transform.rounding.to_string(),
            stored_as: self.stored_as,
            bits: history.bits.map(|bits| (10.0 * bits).round() / 10.0),
            excluded: outlook::excluded(hearing, verdict),
            notes: outlook::notes(hearing, verdict, draws),
            charts: charts::of(hearing.case(), &counter.counts),
            findings: history.findings.clone(),
            looks: history.looks.clone(),
        };
        let tallies = Tallies::new(
            report.clone(),
            self.fingerprint(),
            hearing.slack,
            &counter.counts,
        );
        Ok((report, tallies))
    }

    fn has_stopped(&self) -> bool {
        self.history.verdict() == Verdict::Fail || self.fault_of_law.is_some()
    }

    fn fed(&self) -> u64 {
        let counted = self.counter.as_ref().map_or(0, |counter| counter.position);
        counted.max(self.opening.len() as u64) + self.pending.len() as u64
    }

    /// Tells streams apart, and gives each its own random numbers for undoing the rounding.
    fn fingerprint(&self) -> u64 {
        let first = self.opening.iter().take(FIRST_LOOK as usize);
        first.fold(0, |hash, x| mix(hash ^ x.to_bits()).wrapping_add(1))
    }

    fn hearing<'a>(&'a self, counter: &'a Counter) -> Hearing<'a> {
        let (history, transform) = (&self.history, &counter.transform);
        let bits = (history.judged() >= KEPT).then(|| history.bits.unwrap_or(f64::INFINITY));
        Hearing {
            law: &self.law,
            counts: &counter.counts,
            opening: Some(Opening {
                values: &self.opening,
                transform,
            }),
            slack: Slack::of(transform, bits),
            budget: Budget::of_look(self.alpha, counter.counts.histogram.draws),
            lacking: &[],
        }
    }

    fn count(&mut self, batch: &[f64]) {
        let Some(counter) = &mut self.counter else {
            return;
        };
        match counter.count(batch) {
            Ok(()) if counter.position.is_multiple_of(SETTLE_EVERY) => counter.settle(),
            Ok(()) => {}
            Err(stray) => self.refuse(stray),
        }
    }

    fn count_pending(&mut self) {
        let mut batch = mem::take(&mut self.pending);
        if !batch.is_empty() {
            self.count(&batch);
        }
        batch.clear();
        self.pending = batch;
    }

    /// Counts the rest of the opening, or all of it again if the rounding now looks different.
    fn count_opening(&mut self) {
        let rounding = Rounding::of(&self.opening, &self.law, self.stored_as);
        let counter = match self.counter.take() {
            Some(counter) if counter.transform.rounding == rounding => counter,
            _ => {
                let transform = Transform::new(self.law.clone(), rounding, self.fingerprint());
                Counter::new(transform, &self.settings)
            }
        };
        let counter = self.counter.insert(counter);
        if let Err(stray) = counter.count(&self.opening[counter.position as usize..]) {
            self.refuse(stray);
        }
    }

    fn refuse(&mut self, stray: Stray) {
        let Some(counter) = &self.counter else { return };
        match stray.reason {
            Unplaced::Impossible => {
                let judgement = self.hearing(counter).refuse(stray.index, stray.value);
                self.history.record(stray.index + 1, judgement);
            }
            Unplaced::BadLaw => self.fault_of_law = Some(counter.transform.blame_law(stray.value)),
        }
    }

    fn look(&mut self) {
        if self.history.judged() < OPENING as u64 {
            self.count_opening();
        } else {
            self.count_pending();
        }
        if self.has_stopped() {
            return;
        }
        let Some(mut counter) = self.counter.take() else {
            return;
        };
        counter.settle();
        let judgement = self.hearing(&counter).judge();
        self.history.record(counter.position, judgement);
        self.counter = Some(counter);
    }
}
