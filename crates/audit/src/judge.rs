//! One look: from the counts to evidence and findings.
//!
//! A [`Hearing`] is all that the look goes by, and each test sees its [`Case`]. The test answers
//! with a [`Lead`]: a p-value, and words for it. A lead that chance does not explain becomes an
//! [`Objection`]. Those that the diagnosis keeps are the [`Finding`]s of the [`Judgement`].

use crate::battery::{Counts, Test, support};
use crate::budget::{Budget, LEAST_LOG10_P};
use crate::case::{Case, Judge, Opening, Topic};
use crate::cause::Cause;
use crate::diagnosis;
use crate::lead::Lead;
use crate::objection::Objection;
use crate::report::{Finding, Verdict};
use crate::transform::{GRAIN, Slack};

/// All that one look goes by.
#[derive(Clone, Copy)]
pub(crate) struct Hearing<'a> {
    pub(crate) law: &'a laws::AnyLaw,
    pub(crate) counts: &'a Counts,
    pub(crate) opening: Option<Opening<'a>>,
    pub(crate) slack: Slack,
    pub(crate) budget: Budget,
    /// The tests whose counts are missing, as those of a new test are from an old saved audit.
    pub(crate) lacking: &'a [Test],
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

impl<'a> Hearing<'a> {
    pub(crate) fn case(self) -> Case<'a> {
        Case {
            law: self.law,
            histogram: &self.counts.histogram,
            opening: self.opening,
        }
    }

    pub(crate) fn tests(self) -> Vec<(Test, &'a dyn Judge)> {
        let mut tests = self.counts.tests();
        tests.retain(|(test, _)| !self.lacking.contains(test));
        tests
    }

    pub(crate) fn judge(self) -> Judgement {
        let (mut evidence, mut objections) = (Vec::new(), Vec::new());
        for (test, judge) in self.tests() {
            let Some(strict) = judge.lead(self.case(), Slack::default()) else {
                continue;
            };
            evidence.push((test, self.budget.log10_p(test, strict.evidence).abs()));
            objections.extend(self.weigh(test, judge, strict));
        }
        for (test, judge) in self.tests() {
            if objections.iter().all(|earlier| earlier.test != test) {
                objections.extend(judge.plain_coarseness(self.case()).map(|detail| Objection {
                    test,
                    topic: judge.topic(),
                    verdict: Verdict::Coarse,
                    log10_p: LEAST_LOG10_P,
                    detail,
                }));
            }
        }
        let bits = objections.iter().find_map(|found| found.detail.bits);
        objections.sort_by(|a, b| a.log10_p.total_cmp(&b.log10_p));
        if objections.iter().any(|o| o.verdict == Verdict::Fail) {
            diagnosis::explain_failure(self.case(), self.counts, &mut objections);
        }
        let draws = self.counts.histogram.draws;
        let findings = objections.into_iter().map(|o| o.into_finding(draws));
        Judgement {
            evidence,
            findings: findings.collect(),
            bits,
        }
    }

    /// A test that objects to the exact law fails the stream only if it also objects to every law
    /// within the slack. Otherwise the stream is coarse.
    fn weigh(self, test: Test, judge: &'a dyn Judge, strict: Lead<'a>) -> Option<Objection> {
        let log10_p = |lead: &Lead| self.budget.log10_p(test, lead.evidence);
        let objects = |lead: &Lead| self.budget.is_beyond_chance(log10_p(lead));
        let (strict, topic) = (Some(strict).filter(objects)?, judge.topic());
        let can_fail = topic != Topic::Bits;
        let lenient = can_fail.then(|| judge.lead(self.case(), self.slack));
        let (verdict, lead) = match lenient.flatten().filter(objects) {
            Some(lead) => (Verdict::Fail, lead),
            None => (Verdict::Coarse, strict),
        };
        let (log10_p, mut detail) = (log10_p(&lead), (lead.describe)());
        if can_fail && verdict == Verdict::Coarse {
            detail.cause = Some(
                match self.slack.doubles > 0 && self.slack.anywhere > GRAIN {
                    true => Cause::RoundingErrors,
                    false => Cause::Grain,
                },
            );
        }
        Some(Objection {
            test,
            topic,
            verdict,
            log10_p,
            detail,
        })
    }

    /// The judgement on a draw that the law cannot give.
    pub(crate) fn refuse(self, index: u64, value: f64) -> Judgement {
        let mut detail = support::describe(self.law, index, value);
        detail.cause = (detail.cause).or_else(|| diagnosis::misfit(self.case(), self.counts));
        let objection = Objection {
            test: Test::Support,
            topic: Topic::Law,
            verdict: Verdict::Fail,
            log10_p: LEAST_LOG10_P,
            detail,
        };
        Judgement {
            evidence: vec![(Test::Support, -LEAST_LOG10_P)],
            findings: vec![objection.into_finding(index + 1)],
            bits: None,
        }
    }
}
