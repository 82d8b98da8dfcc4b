//! The streaming audit: takes draws as they come, and looks at each doubling of their number.

use std::mem;

use laws::AnyLaw;

use crate::budget::{Budget, checked_alpha};
use crate::case::Stream;
use crate::counter::{CHUNK, Counter, SETTLE_EVERY, Stray};
use crate::counting::Settings;
use crate::error::Error;
use crate::history::History;
use crate::identity::Identity;
use crate::inference::Inquiry;
use crate::judge::Hearing;
use crate::law::Law;
use crate::limits::{FIRST_LOOK, MAX_LAG, MAX_LAGS};
use crate::precision::{Precision, Told};
use crate::readings::Readings;
use crate::report::{Look, Report, Verdict};
use crate::rounding::Rounding;
use crate::transform::{Knots, Slack};
use crate::urns::KEPT;
use crate::wire::Tallies;
use crate::{charts, outlook, words};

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
    knots: Knots,
    alpha: f64,
    settings: Settings,
    told: Told,
    opening: Vec<f64>,
    /// Draws after the opening that do not yet make a batch.
    pending: Vec<f64>,
    identity: Identity,
    readings: Readings,
    /// The rounding that the findings in `history` went by.
    judged_under: Option<Rounding>,
    history: History,
    /// How the law, or the declared precision, was contradicted at one of the draws.
    error: Option<Error>,
}

impl Audit {
    /// The default chance that a sound sampler fails.
    pub const DEFAULT_ALPHA: f64 = 1e-6;

    /// An audit of draws that should be independent and follow `law`.
    pub fn new(law: Law) -> Audit {
        Audit {
            knots: Knots::new(&law.0),
            law: law.0,
            alpha: Audit::DEFAULT_ALPHA,
            settings: Settings {
                lags: Vec::new(),
                is_ordered: true,
            },
            told: Told::default(),
            opening: Vec::new(),
            pending: Vec::new(),
            identity: Identity::default(),
            readings: Readings::default(),
            judged_under: None,
            history: History::default(),
            error: None,
        }
    }

    /// Sets the most often that a sound sampler may fail, over all tests and all looks.
    pub fn alpha(self, alpha: f64) -> Result<Audit, Error> {
        let alpha = checked_alpha(alpha)?;
        self.unstarted().map(|audit| Audit { alpha, ..audit })
    }

    /// Tests correlation at these lags as well as at 1 to 64.
    ///
    /// Every two of them are also tested for a recurrence such as `u[i] = u[i-55] - u[i-24]`, which
    /// no correlation shows. If there are more than 8, most pairs see only the first draws, and
    /// the report says how many.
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

    /// Declares how the draws were rounded, so that nothing is inferred.
    ///
    /// A draw that contradicts it ends the audit with [`Error::Precision`].
    ///
    /// ```
    /// use rand::{RngExt, SeedableRng};
    ///
    /// let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    /// let audit = audit::Audit::new("uniform".parse()?).precision("floor:0.01".parse::<audit::Precision>()?)?;
    /// let cut_down = || (100.0 * rng.random::<f64>()).floor() / 100.0;
    /// audit.run(100_000, cut_down)?.assert_sound();
    /// # Ok::<(), audit::Error>(())
    /// ```
    pub fn precision(mut self, precision: impl Into<Option<Precision>>) -> Result<Audit, Error> {
        self.told.declared = precision.into().map(Precision::checked).transpose()?;
        self.unstarted()
    }

    /// Says what held the draws last: the type of an array, or the digits of a text.
    ///
    /// They may have been rounded more coarsely before, so the audit still infers that from the
    /// values. It does not under a discrete law, whose values lie on a grid anyway. There, a
    /// [`Float32`](Precision::Float32) stands for every atom that rounds to it.
    pub fn stored_as(mut self, precision: impl Into<Option<Precision>>) -> Result<Audit, Error> {
        self.told.stored_as = precision.into();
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
    /// It also stops at a draw that contradicts the declared precision, or where a law of your own
    /// has no valid tails. [`finish`](Audit::finish) then reports that.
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
                self.look(false);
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
        if is_judgeable && !self.has_stopped() && self.needs_last_look() {
            self.look(true);
        }
        if let Some(error) = self.error {
            return Err(error);
        }
        let readings = self.readings.all().split_first();
        let (counter, others) = readings.ok_or(Error::TooFewDraws(self.fed()))?;
        let (hearing, history) = (self.hearing(counter), &self.history);
        let (verdict, draws) = (history.verdict(), history.judged());
        let rounding = counter.lens.recording().rounding;
        let sight = (counter.lens).sight_with(others.iter().map(|other| &other.lens));
        let report = Report {
            verdict,
            law: self.law.to_string(),
            alpha: self.alpha,
            draws,
            failed_at: (verdict == Verdict::Fail).then_some(draws),
            precision: rounding.to_string(),
            precision_basis: rounding.basis,
            stored_as: self.told.stored_as,
            bits: history.bits.map(|bits| (10.0 * bits).round() / 10.0),
            excluded: outlook::excluded(hearing, &sight, verdict),
            notes: outlook::notes(hearing, verdict, draws),
            charts: charts::of(hearing.case(), &counter.counts),
            findings: history.findings.clone(),
            looks: history.looks.clone(),
        };
        let others = (others.iter())
            .map(|other| (other.lens.recording().rounding.to_string(), &other.counts));
        let slack = (hearing.slack, &sight);
        let tallies = Tallies::new(
            report.clone(),
            self.identity,
            slack,
            &counter.counts,
            others,
        );
        Ok((report, tallies))
    }

    fn has_stopped(&self) -> bool {
        self.history.verdict() == Verdict::Fail || self.error.is_some()
    }

    fn fed(&self) -> u64 {
        self.readings.position().max(self.opening.len() as u64) + self.pending.len() as u64
    }

    /// Whether some draws have had no look, or a constant was allowed a grid while more might come.
    fn needs_last_look(&self) -> bool {
        self.fed() > self.history.judged()
            || (self.opening.iter().all(|&x| x == self.opening[0])
                && self.judged_under
                    != Some(self.inquiry().recordings(&self.opening, true)[0].rounding))
    }

    fn inquiry(&self) -> Inquiry<'_> {
        Inquiry {
            law: &self.law,
            knots: &self.knots,
            told: self.told,
            alpha: self.alpha,
        }
    }

    fn hearing<'a>(&'a self, counter: &'a Counter) -> Hearing<'a> {
        let (history, lens) = (&self.history, &counter.lens);
        let bits = (history.judged() >= KEPT).then(|| history.bits.unwrap_or(f64::INFINITY));
        Hearing {
            law: &self.law,
            counts: &counter.counts,
            stream: Some(Stream {
                opening: &self.opening,
                latest: &counter.latest,
                lens,
                inquiry: self.inquiry(),
            }),
            slack: Slack::of(&lens.transform, &lens.sight, bits),
            budget: Budget::of_look(self.alpha, counter.counts.histogram.draws),
            lacking: &[],
        }
    }

    fn count(&mut self, batch: &[f64]) {
        if let Err(stray) = self.readings.count(|_| batch) {
            self.refuse(stray);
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

    /// Infers the roundings anew, and counts the opening under each, as far as that is not done.
    fn count_opening(&mut self, is_last: bool) {
        let is_last = is_last || self.opening.len() == OPENING;
        let recordings = self.inquiry().recordings(&self.opening, is_last);
        self.identity = Identity::of(&self.opening, &recordings[0]);
        (self.readings).renew(
            recordings,
            self.identity.fingerprint,
            &self.knots,
            &self.settings,
        );
        if let Err(stray) = self
            .readings
            .count(|counted| &self.opening[counted as usize..])
        {
            self.refuse(stray);
        }
    }

    fn refuse(
        &mut self,
        Stray {
            index,
            value,
            reason,
        }: Stray,
    ) {
        let counter = &self.readings.all()[0];
        self.error = counter
            .lens
            .transform
            .error(reason, &words::draw(index), value);
        if self.error.is_none() {
            let judgement = self.hearing(counter).refuse(index, value);
            self.history.record(index + 1, judgement);
        }
    }

    /// Judges the draws under the likeliest rounding that they do not fail under, if there is one.
    fn look(&mut self, is_last: bool) {
        if self.history.judged() < OPENING as u64 {
            self.count_opening(is_last);
        } else {
            self.count_pending();
        }
        if self.has_stopped() {
            return;
        }
        self.readings.settle();
        let mut judgements = self
            .readings
            .all()
            .iter()
            .map(|counter| self.hearing(counter).judge());
        let Some(likeliest) = judgements.next() else {
            return;
        };
        let (failed, judgement) = match likeliest.has_failed() {
            true => (1..)
                .zip(judgements)
                .find(|(_, other)| !other.has_failed())
                .unwrap_or((0, likeliest)),
            false => (0, likeliest),
        };
        self.readings.drop_first(failed);
        let rounding = self.readings.all()[0].lens.recording().rounding;
        if self.judged_under.replace(rounding) != Some(rounding) {
            self.history.retract();
        }
        self.history.record(self.readings.position(), judgement);
    }
}
