//! One look: from a tally to evidence and findings.
//!
//! Alpha is split over looks, then over tests, then over each test's statistics. Every `ln_p` that
//! leaves a test has been divided by its statistic's share, so a union bound covers the whole run.

mod bins;
mod causes;
mod moments;
mod outlook;
mod resolution;
mod serial;
mod tails;

use std::f64::consts::LN_10;

use libm::log;

use crate::count::{Stray, Urns};
use crate::tally::Tally;
use crate::uniform::{Slack, Transform};
use crate::{FIRST_LOOK, Finding, Law, Test, Verdict, words};

/// Each test's share of a look. Support cannot raise a false alarm, and needs none.
const SHARES: [(Test, f64); 7] = [
    (Test::Bins, 0.25),
    (Test::Tails, 0.25),
    (Test::Cells, 0.15),
    (Test::Correlation, 0.15),
    (Test::Copies, 0.01),
    (Test::Resolution, 0.07),
    (Test::Moments, 0.12),
];

pub(crate) const LEAST_LOG10_P: f64 = -9999.0;

/// The logarithm of the share of item `rank`, from 0, of an endless list whose shares add up to 1.
/// Half goes to the first `half` items.
fn ln_share(rank: u32, half: f64) -> f64 {
    let place = f64::from(rank) + half;
    log(half / (place * (place + 1.0)))
}

/// The logarithm of the share of the look at `draws`. A last, partial look takes the share of the
/// doubling that never came.
pub(crate) fn ln_look_share(draws: u64) -> f64 {
    let doublings = (draws.max(FIRST_LOOK) - 1).ilog2() + 1 - FIRST_LOOK.ilog2();
    ln_share(doublings, 16.0)
}

/// What a finding says, before the test and the level are added.
struct Detail {
    place: String,
    observed: f64,
    expected: f64,
    message: String,
    /// The likely cause, as far as this one test can tell.
    hint: Option<String>,
}

/// A statistic's p-value, and a way to put it in words should it matter.
struct Lead<'a> {
    ln_p: f64,
    describe: Box<dyn FnOnce() -> Detail + 'a>,
}

impl<'a> Lead<'a> {
    fn new(ln_p: f64, describe: impl FnOnce() -> Detail + 'a) -> Lead<'a> {
        let describe = Box::new(describe);
        Lead { ln_p, describe }
    }

    /// The strongest of `leads`, which share the level equally.
    fn strongest(leads: impl IntoIterator<Item = Lead<'a>>) -> Option<Lead<'a>> {
        let leads: Vec<Lead> = leads.into_iter().collect();
        let ln_count = log(leads.len() as f64);
        let best = leads.into_iter().min_by(|a, b| a.ln_p.total_cmp(&b.ln_p))?;
        let ln_p = best.ln_p + ln_count;
        Some(Lead { ln_p, ..best })
    }
}

/// What only a stream that is being read has: a merged one has neither draws nor one rounding.
#[derive(Clone, Copy)]
pub(crate) struct Stream<'a> {
    pub(crate) transform: &'a Transform,
    /// The first draws.
    pub(crate) opening: &'a [f64],
    pub(crate) urns: &'a Urns,
}

/// All that a look goes by.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub(crate) law: &'a Law,
    pub(crate) tally: &'a Tally,
    pub(crate) stream: Option<Stream<'a>>,
    pub(crate) slack: Slack,
    pub(crate) alpha: f64,
    /// The logarithm of this look's share of alpha.
    pub(crate) ln_share: f64,
}

/// What a look found.
#[derive(Default)]
pub(crate) struct Judgement {
    pub(crate) evidence: Vec<(Test, f64)>,
    /// Either failures or coarse findings, the strongest first.
    pub(crate) findings: Vec<Finding>,
    /// The bits in a draw, if they are few.
    pub(crate) bits: Option<f64>,
}

impl<'a> Case<'a> {
    fn draws(&self) -> f64 {
        self.tally.draws as f64
    }

    /// The strongest evidence of `test` against every distribution function within `slack` of the law's.
    fn lead(self, test: Test, slack: Slack) -> Option<Lead<'a>> {
        match test {
            Test::Bins => bins::lead(self, slack),
            Test::Tails => tails::lead(self, slack.anywhere),
            Test::Cells => serial::cells(self, slack.anywhere),
            Test::Correlation => serial::correlation(self),
            Test::Copies => serial::copies(self),
            Test::Moments => moments::lead(self, slack.anywhere),
            Test::Support | Test::Resolution => None,
        }
    }

    pub(crate) fn judge(self) -> Judgement {
        let mut judgement = Judgement::default();
        let (mut resolution, bits) = resolution::lead(self).unzip();
        for (test, share) in SHARES {
            let log10_p = |lead: &Lead| {
                let ln_p = lead.ln_p - log(share) - self.ln_share;
                (ln_p / LN_10).clamp(LEAST_LOG10_P, 0.0)
            };
            let objects = |lead: &Lead| log10_p(lead) <= libm::log10(self.alpha);
            let strict = match test {
                Test::Resolution => resolution.take(),
                _ => self.lead(test, Slack::default()),
            };
            let Some(strict) = strict else { continue };
            judgement.evidence.push((test, log10_p(&strict).abs()));
            if !objects(&strict) {
                continue;
            }
            let (verdict, lead) = match self.lead(test, self.slack).filter(objects) {
                Some(lead) => (Verdict::Fail, lead),
                None => (Verdict::Coarse, strict),
            };
            let log10_p = log10_p(&lead);
            let mut detail = (lead.describe)();
            if test == Test::Resolution {
                judgement.bits = bits;
            } else if verdict == Verdict::Coarse {
                detail.hint = Some(causes::GRAINY.to_owned());
            }
            let finding = detail.into_finding(test, verdict, self.tally.draws, log10_p);
            judgement.findings.push(finding);
        }
        if let (None, Some((detail, bits))) = (judgement.bits, resolution::of_rounding(self)) {
            let finding = detail.into_finding(
                Test::Resolution,
                Verdict::Coarse,
                self.tally.draws,
                LEAST_LOG10_P,
            );
            judgement.findings.push(finding);
            judgement.bits = Some(bits);
        }
        judgement
            .findings
            .sort_by(|a, b| a.log10_p.total_cmp(&b.log10_p));
        if judgement
            .findings
            .iter()
            .any(|f| f.verdict == Verdict::Fail)
        {
            self.explain_failure(&mut judgement.findings);
        }
        judgement
    }

    /// Drops the findings that only echo another, and names the cause.
    fn explain_failure(self, findings: &mut Vec<Finding>) {
        findings.retain(|finding| finding.verdict == Verdict::Fail);
        let own =
            |wanted: &dyn Fn(&Finding) -> bool| findings.iter().find(|f| wanted(f))?.cause.clone();
        let too_even = own(&|finding| finding.cause.as_deref() == Some(bins::TOO_EVEN));
        // A repeat doubles every fluctuation, so it is the cause of whatever else was found.
        let repeat = own(&|finding| finding.test == Test::Copies);
        let misfit = causes::misfit(self);

        // The serial tests take the law for granted, so a wrong law sets them off as well.
        let is_serial =
            |f: &Finding| matches!(f.test, Test::Cells | Test::Correlation | Test::Copies);
        let mut is_law_wrong = misfit.is_some() && !findings.iter().all(is_serial);
        findings.retain(|finding| {
            is_law_wrong |= !is_serial(finding) && repeat.is_none();
            !(is_law_wrong && is_serial(finding))
        });
        let general = causes::pattern(self).or(misfit).or(repeat).or(too_even);
        if let Some(cause) = general.or_else(|| causes::few_values(self)) {
            findings.iter_mut().for_each(|finding| finding.cause = None);
            findings[0].cause = Some(cause);
        }
    }

    /// The finding for a draw that the law cannot give.
    pub(crate) fn stray(self, Stray { index, value }: Stray) -> Finding {
        let (place, (low, high)) = (words::draw(index), self.law.support());
        let (what, hint) = if value.is_nan() {
            let hint = "a missing value, 0/0, or the root or logarithm of a negative number";
            ("NaN".to_owned(), Some(hint.to_owned()))
        } else if value.is_infinite() {
            let hint = "the logarithm of a uniform that was exactly 0, or an overflow";
            (format!("{value} (infinity)"), Some(hint.to_owned()))
        } else {
            let [value, low, high] = [value, low, high].map(words::exact);
            let what = format!("{value}, outside the law's range of {low} to {high}");
            (what, causes::misfit(self))
        };
        let detail = Detail {
            message: format!("{place} is {what}"),
            place,
            observed: value,
            expected: f64::NAN,
            hint,
        };
        detail.into_finding(Test::Support, Verdict::Fail, index + 1, LEAST_LOG10_P)
    }
}

impl Detail {
    /// A count of draws in one place.
    fn of_count(place: String, observed: u64, expected: f64) -> Detail {
        Detail {
            message: format!(
                "{place} holds {}",
                words::against(observed, "draws", expected)
            ),
            place,
            observed: observed as f64,
            expected,
            hint: None,
        }
    }

    fn into_finding(self, test: Test, verdict: Verdict, draws: u64, log10_p: f64) -> Finding {
        let finite = |x: f64| x.is_finite().then_some(x);
        Finding {
            test,
            verdict,
            draws,
            place: self.place,
            observed: finite(self.observed),
            expected: finite(self.expected),
            log10_p,
            message: self.message,
            cause: self.hint,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shares_never_add_up_to_more_than_alpha() {
        assert!(SHARES.iter().map(|(_, share)| share).sum::<f64>() < 1.0 + 1e-12);
        let looks = (8..64).map(|power| libm::exp(ln_look_share(1 << power)));
        assert!(looks.sum::<f64>() < 1.0);
        assert_eq!(ln_look_share(257), ln_look_share(512));
        assert!(ln_look_share(257) < ln_look_share(256));
    }
}
