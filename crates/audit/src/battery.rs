//! The streaming audit: takes draws as they come, and looks at each doubling of their number.

use std::mem;

use crate::count::{CHUNK, Counter, KEPT, SETTLE_EVERY, Stray};
use crate::judge::{Case, Stream, ln_look_share};
use crate::rounding::Rounding;
use crate::uniform::{Slack, Transform, mix};
use crate::{
    Error, FIRST_LOOK, Finding, Law, Look, MAX_LAG, MAX_LAGS, Report, Tallies, Test, Verdict,
};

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
    law: Law,
    alpha: f64,
    lags: Vec<usize>,
    has_serial_tests: bool,
    opening: Vec<f64>,
    /// Draws after the opening that do not yet make a batch.
    pending: Vec<f64>,
    counter: Option<Counter>,
    looks: Vec<Look>,
    findings: Vec<Finding>,
    bits: Option<f64>,
}

impl Audit {
    /// The default chance that a sound sampler fails.
    pub const DEFAULT_ALPHA: f64 = 1e-6;

    /// An audit of draws that should be independent and follow `law`.
    pub fn new(law: Law) -> Audit {
        Audit {
            law,
            alpha: Audit::DEFAULT_ALPHA,
            lags: Vec::new(),
            has_serial_tests: true,
            opening: Vec::new(),
            pending: Vec::new(),
            counter: None,
            looks: Vec::new(),
            findings: Vec::new(),
            bits: None,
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
    pub fn lags(self, lags: &[usize]) -> Result<Audit, Error> {
        let mut lags = lags.to_vec();
        lags.sort_unstable();
        lags.dedup();
        if lags.len() > MAX_LAGS || !lags.iter().all(|lag| (1..=MAX_LAG).contains(lag)) {
            return Err(Error::Lags);
        }
        self.unstarted().map(|audit| Audit { lags, ..audit })
    }

    /// Leaves out the tests of dependence, for draws whose order means nothing.
    pub(crate) fn marginal_only(mut self) -> Audit {
        self.has_serial_tests = false;
        self
    }

    fn unstarted(self) -> Result<Audit, Error> {
        self.opening
            .is_empty()
            .then_some(self)
            .ok_or(Error::Started)
    }

    /// Takes the next draws. Gives `false` once the audit has failed, and ignores any more.
    pub fn feed(&mut self, mut draws: &[f64]) -> bool {
        while !draws.is_empty() && !self.has_failed() {
            let to_look = usize::try_from(self.next_look() - self.fed()).unwrap_or(usize::MAX);
            let to_settle = (SETTLE_EVERY - self.fed() % SETTLE_EVERY) as usize;
            let room = to_look.min(to_settle).min(LARGEST_BATCH);
            let mut taken = room.min(draws.len());
            if self.opening.len() < OPENING {
                self.opening.extend(&draws[..taken]);
            } else if self.pending.is_empty() && taken >= room.min(BATCH) {
                taken -= taken % CHUNK;
                self.count(&draws[..taken]);
            } else {
                taken = taken.min(BATCH - self.pending.len());
                self.pending.extend(&draws[..taken]);
            }
            draws = &draws[taken..];
            if taken == to_look {
                self.look();
            } else if taken == to_settle || self.pending.len() == BATCH {
                self.count_pending();
            }
        }
        !self.has_failed()
    }

    /// Audits up to `draws` results of `sampler`, and stops early if they fail.
    pub fn run(mut self, draws: u64, mut sampler: impl FnMut() -> f64) -> Result<Report, Error> {
        let (mut left, mut batch) = (draws, Vec::new());
        while left > 0 && !self.has_failed() {
            let size = left.min(self.next_look() - self.fed()).min(BATCH as u64);
            batch.clear();
            batch.extend((0..size).map(|_| sampler()));
            self.feed(&batch);
            left -= size;
        }
        self.finish()
    }

    /// The looks so far.
    pub fn looks(&self) -> &[Look] {
        &self.looks
    }

    /// Takes a last look at whatever came after the last doubling, and reports.
    pub fn finish(self) -> Result<Report, Error> {
        self.finish_with_tallies().map(|(report, _)| report)
    }

    /// [`Audit::finish`], and the tallies that a [`Merge`](crate::Merge) needs.
    pub fn finish_with_tallies(mut self) -> Result<(Report, Tallies), Error> {
        let is_judgeable = self.fed() >= FIRST_LOOK || self.opening.iter().any(|x| !x.is_finite());
        if is_judgeable && !self.has_failed() && self.fed() > self.judged() {
            self.look();
        }
        let Some(counter) = self.counter.take() else {
            return Err(Error::TooFewDraws(self.fed()));
        };
        let (case, has_failed) = (self.case(&counter), self.has_failed());
        let report = Report {
            verdict: self.verdict(),
            law: self.law.to_string(),
            alpha: self.alpha,
            draws: self.judged(),
            failed_at: has_failed.then(|| self.judged()),
            precision: counter.transform.rounding.to_string(),
            bits: self.bits.map(|bits| (10.0 * bits).round() / 10.0),
            excluded: case.excluded(self.verdict()),
            notes: Vec::new(),
            charts: case.charts(),
            findings: self.findings.clone(),
            looks: self.looks.clone(),
        };
        let tallies = Tallies {
            report: report.clone(),
            fingerprint: self.fingerprint(),
            slack: self.slack(&counter),
            tally: counter.tally,
        };
        Ok((report, tallies))
    }

    fn verdict(&self) -> Verdict {
        self.findings.first().map_or(Verdict::Pass, |f| f.verdict)
    }

    fn has_failed(&self) -> bool {
        self.verdict() == Verdict::Fail
    }

    fn fed(&self) -> u64 {
        let counted = self.counter.as_ref().map_or(0, |counter| counter.position);
        counted.max(self.opening.len() as u64) + self.pending.len() as u64
    }

    fn judged(&self) -> u64 {
        self.looks.last().map_or(0, |look| look.draws)
    }

    fn next_look(&self) -> u64 {
        (2 * self.judged()).max(FIRST_LOOK)
    }

    /// Tells streams apart, and gives each its own random numbers for undoing the rounding.
    fn fingerprint(&self) -> u64 {
        let first = self.opening.iter().take(FIRST_LOOK as usize);
        first.fold(0, |hash, x| mix(hash ^ x.to_bits()).wrapping_add(1))
    }

    fn slack(&self, counter: &Counter) -> Slack {
        let bits = (self.judged() >= KEPT).then(|| self.bits.unwrap_or(f64::INFINITY));
        counter.transform.slack(bits)
    }

    fn case<'a>(&'a self, counter: &'a Counter) -> Case<'a> {
        Case {
            law: &self.law,
            tally: &counter.tally,
            stream: Some(Stream {
                transform: &counter.transform,
                opening: &self.opening,
                urns: &counter.urns,
            }),
            slack: self.slack(counter),
            alpha: self.alpha,
            ln_share: ln_look_share(counter.tally.draws),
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
        let rounding = Rounding::infer(&self.opening);
        let counter = match self.counter.take() {
            Some(counter) if counter.transform.rounding == rounding => counter,
            _ => {
                let transform = Transform::new(self.law.clone(), rounding, self.fingerprint());
                Counter::new(transform, &self.lags, self.has_serial_tests)
            }
        };
        let counter = self.counter.insert(counter);
        if let Err(stray) = counter.count(&self.opening[counter.position as usize..]) {
            self.refuse(stray);
        }
    }

    fn refuse(&mut self, stray: Stray) {
        let Some(counter) = &self.counter else { return };
        let finding = self.case(counter).stray(stray);
        let (draws, evidence) = (finding.draws, vec![(finding.test, -finding.log10_p)]);
        self.record(draws, evidence, vec![finding]);
    }

    fn look(&mut self) {
        if self.judged() < OPENING as u64 {
            self.count_opening();
        } else {
            self.count_pending();
        }
        if self.has_failed() {
            return;
        }
        let Some(mut counter) = self.counter.take() else {
            return;
        };
        counter.settle();
        let judgement = self.case(&counter).judge();
        self.bits = judgement.bits.or(self.bits);
        self.record(counter.position, judgement.evidence, judgement.findings);
        self.counter = Some(counter);
    }

    /// A coarse finding stays until a later one of the same test replaces it, or the audit fails.
    fn record(&mut self, draws: u64, evidence: Vec<(Test, f64)>, mut findings: Vec<Finding>) {
        if findings.iter().any(|new| new.verdict == Verdict::Fail) {
            (self.findings, self.bits) = (Vec::new(), None);
        }
        self.findings
            .retain(|old| findings.iter().all(|new| new.test != old.test));
        findings.append(&mut self.findings);
        self.findings = findings;
        let verdict = self.verdict();
        self.looks.push(Look {
            draws,
            verdict,
            evidence,
        });
    }
}

pub(crate) fn checked_alpha(alpha: f64) -> Result<f64, Error> {
    let is_probability = alpha > 0.0 && alpha < 1.0;
    is_probability.then_some(alpha).ok_or(Error::Alpha(alpha))
}
