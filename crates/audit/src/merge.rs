//! Judging several independent streams as one run.

use std::collections::BTreeMap;
use std::f64::consts::{LN_2, LN_10};

use libm::{exp10, log1p, log10};
use serde::{Deserialize, Serialize};

use crate::battery::checked_alpha;
use crate::judge::{Case, LEAST_LOG10_P};
use crate::tally::{Sums, Tally};
use crate::uniform::Slack;
use crate::{Error, Finding, Law, Look, Report, Verdict, bounds, words};

const UNMERGED: &str = "the resolution and copies tests, and the test for a mean that is too \
                        exact, do not merge: each stream had its own. Nor are the streams \
                        compared with each other.";

/// All that the audit of one stream leaves for a [`Merge`]. Store it with serde.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tallies {
    pub(crate) report: Report,
    pub(crate) fingerprint: u64,
    pub(crate) slack: Slack,
    pub(crate) tally: Tally,
}

/// What is kept of a stream once its counts are in the sum.
#[derive(Debug)]
struct Part {
    name: String,
    report: Report,
    sums: Sums,
}

/// Independent streams of one sampler, judged as one run. The order of adding does not matter.
///
/// Half of alpha goes to one look at the summed counts. The other half goes to the streams that
/// failed by themselves, since among many streams some do so by chance.
#[derive(Debug, Default)]
pub struct Merge {
    /// By fingerprint.
    parts: BTreeMap<u64, Part>,
    /// The sum of the streams that ran to their end, and of those that a failure stopped.
    totals: Option<[Tally; 2]>,
    /// The most that any stream's coarseness excuses.
    slack: Slack,
}

impl Merge {
    /// Adds a stream, which findings and errors call `name`.
    pub fn add(&mut self, name: &str, tallies: Tallies) -> Result<(), Error> {
        let Tallies {
            report,
            fingerprint,
            slack,
            tally,
        } = tallies;
        let refuse = |reason: String| Err(Error::Merge(format!("{name} {reason}")));
        if !tally.is_well_formed() || checked_alpha(report.alpha).is_err() {
            return refuse("is corrupt: its counts do not agree with each other".to_owned());
        }
        if let Some(same) = self.parts.get(&fingerprint) {
            return refuse(format!(
                "is the same stream as {}: they begin with the same draws",
                same.name
            ));
        }
        let totals =
            (self.totals).get_or_insert_with(|| [(); 2].map(|()| Tally::new(&tally.chosen_lags)));
        if let Some(Part {
            name: other,
            report: known,
            ..
        }) = self.parts.values().next()
        {
            if report.law != known.law {
                return refuse(format!(
                    "was tested against {}, but {other} against {}",
                    report.law, known.law
                ));
            }
            if tally.chosen_lags != totals[0].chosen_lags {
                return refuse(format!("was tested at other lags than {other}"));
            }
        }
        if totals[0].draws + totals[1].draws + tally.draws > Tally::MOST_DRAWS {
            return refuse("takes the run past 2^55 draws".to_owned());
        }
        totals[usize::from(report.verdict == Verdict::Fail)].absorb(&tally);
        self.slack.anywhere = self.slack.anywhere.max(slack.anywhere);
        self.slack.everywhere = self.slack.everywhere.max(slack.everywhere);
        let (name, sums) = (name.to_owned(), tally.sums);
        self.parts.insert(fingerprint, Part { name, report, sums });
        Ok(())
    }

    /// Judges the streams at `alpha`, or else at the least alpha of their own audits.
    pub fn finish(mut self, alpha: Option<f64>) -> Result<Report, Error> {
        let [mut total, stopped] = self.totals.take().ok_or(Error::TooFewDraws(0))?;
        let reports = || self.parts.values().map(|part| &part.report);
        let alpha = checked_alpha(alpha.unwrap_or(reports().map(|r| r.alpha).fold(1.0, f64::min)))?;
        let law: Law = reports().next().ok_or(Error::TooFewDraws(0))?.law.parse()?;

        let mut findings = self.own_findings(Verdict::Fail, alpha);
        // A stream's length must not depend on its draws, so one that stopped early is left out,
        // unless the verdict is settled anyway.
        let is_settled = !findings.is_empty();
        let is_pooled = |part: &&Part| is_settled || part.report.verdict != Verdict::Fail;
        if is_settled {
            total.absorb(&stopped);
        }
        total.sums = Sums::EMPTY;
        (self.parts.values().filter(is_pooled)).for_each(|part| total.sums.absorb(&part.sums));
        // Knowing that the rest passed raises a probability by at most the inverse of this.
        let ln_all_pass: f64 = reports().map(|report| log1p(-report.alpha)).sum();
        let case = Case {
            law: &law,
            tally: &total,
            stream: None,
            slack: self.slack,
            alpha,
            ln_share: ln_all_pass - LN_2,
        };
        let mut evidence = Vec::new();
        if total.draws > 0 {
            let judgement = case.judge();
            findings.extend(judgement.findings);
            evidence = judgement.evidence;
        } else if !is_settled {
            let reason = "every stream stopped at a failure that is too weak for this alpha; \
                          audit them again with it";
            return Err(Error::Merge(reason.to_owned()));
        }
        let coarse = self.own_findings(Verdict::Coarse, alpha);
        let least_bits = reports().filter_map(|report| report.bits).reduce(f64::min);
        let bits = least_bits.filter(|_| !coarse.is_empty());
        findings.extend(coarse);
        findings.sort_by(|a, b| {
            b.verdict
                .cmp(&a.verdict)
                .then(a.log10_p.total_cmp(&b.log10_p))
        });

        let verdict = findings.first().map_or(Verdict::Pass, |f| f.verdict);
        let draws = self
            .parts
            .values()
            .filter(is_pooled)
            .map(|p| p.report.draws)
            .sum();
        let mut precisions: Vec<&str> = reports().map(|report| &*report.precision).collect();
        precisions.sort_unstable();
        precisions.dedup();
        let left_out = self.parts.values().filter(|part| !is_pooled(part)).map(|part| {
            let (name, streams) = (&part.name, words::count(self.parts.len() as u64));
            format!("{name} failed by itself, but too weakly to count among {streams} streams; it is left out.")
        });
        Ok(Report {
            verdict,
            law: law.to_string(),
            alpha,
            draws,
            failed_at: (verdict == Verdict::Fail).then_some(draws),
            precision: precisions.join(", "),
            bits,
            findings,
            excluded: case.excluded(verdict),
            notes: left_out.chain([UNMERGED.to_owned()]).collect(),
            looks: vec![Look {
                draws,
                verdict,
                evidence,
            }],
            charts: case.charts(),
        })
    }

    /// The strongest of the streams' own findings of one kind, if chance does not explain them.
    ///
    /// For each j, this asks how often j of the streams reach the j-th least p-value.
    fn own_findings(&self, verdict: Verdict, alpha: f64) -> Vec<Finding> {
        let first = |part| Some((Part::finding(part, verdict)?, &part.name));
        let mut found: Vec<(&Finding, &String)> = self.parts.values().filter_map(first).collect();
        found.sort_by(|a, b| a.0.log10_p.total_cmp(&b.0.log10_p));
        let streams = self.parts.len() as u64;
        let jointly = |((finding, _), rank): (&(&Finding, _), u64)| {
            let p = exp10(finding.log10_p).max(f64::MIN_POSITIVE);
            let ln_p = bounds::binomial_at_least(rank, streams, p);
            // Half of alpha, and of that 1/(j(j + 1)), or all of it for the only stream.
            let shares = if streams == 1 {
                2
            } else {
                2 * rank * (rank + 1)
            };
            ln_p / LN_10 + log10(shares as f64)
        };
        let log10_p = found.iter().zip(1..).map(jointly).fold(0.0, f64::min);
        let named = |&(finding, name): &(&Finding, &String)| Finding {
            message: format!("in {name}, {}", finding.message),
            log10_p: log10_p.max(LEAST_LOG10_P),
            ..finding.clone()
        };
        let counts = log10_p <= log10(alpha);
        found
            .first()
            .filter(|_| counts)
            .map(named)
            .into_iter()
            .collect()
    }
}

impl Part {
    fn finding(&self, verdict: Verdict) -> Option<&Finding> {
        self.report.findings.iter().find(|f| f.verdict == verdict)
    }
}
