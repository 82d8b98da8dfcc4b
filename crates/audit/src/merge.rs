//! Judging several independent streams as one run.

use std::collections::BTreeMap;
use std::f64::consts::LN_10;
use std::ops::Range;

use laws::AnyLaw;
use libm::{exp10, log10};

use crate::battery::Counts;
use crate::budget::{Budget, LEAST_LOG10_P, checked_alpha, divisor_of_stream};
use crate::counting::Count;
use crate::error::Error;
use crate::judge::Hearing;
use crate::law::Law;
use crate::limits::MOST_DRAWS;
use crate::report::{Finding, Look, Report, Verdict};
use crate::transform::Slack;
use crate::wire::{SavedAudit, Tallies};
use crate::{bounds, charts, outlook, words};

const UNMERGED: &str = "the resolution and copies tests, and the test for a mean that is too \
                        exact, do not merge: each stream had its own. Nor are the streams \
                        compared with each other.";

/// What is kept of a stream once its counts are in the sum.
#[derive(Debug)]
struct Part {
    name: String,
    report: Report,
}

/// The draws of a named stream that one part audited.
#[derive(Debug)]
struct Excerpt {
    stream: String,
    draws: Range<u64>,
    part: String,
}

#[derive(Debug)]
struct Totals {
    /// Of the streams that ran to their end.
    finished: Counts,
    /// Of those that a failure stopped.
    stopped: Counts,
}

/// Independent streams of one sampler, judged as one run. The order of adding does not matter.
///
/// Half of alpha goes to one look at the summed counts. The other half goes to the streams that
/// failed by themselves, since among many streams some do so by chance.
#[derive(Debug, Default)]
pub struct Merge {
    /// By fingerprint.
    parts: BTreeMap<u64, Part>,
    excerpts: Vec<Excerpt>,
    totals: Option<Totals>,
    /// The most that any stream's coarseness excuses.
    slack: Slack,
}

impl Merge {
    /// Adds a stream, which findings and errors call `name`.
    pub fn add(&mut self, name: &str, tallies: Tallies) -> Result<(), Error> {
        let refuse = |reason: String| Err(Error::Merge(format!("{name} {reason}")));
        let Some(counts) = tallies.counts() else {
            return refuse("is corrupt: its counts do not agree with each other".to_owned());
        };
        let (slack, report) = (tallies.slack(), tallies.report);
        if let Some(same) = self.parts.get(&tallies.fingerprint) {
            return refuse(format!(
                "is the same stream as {}: they begin with the same draws",
                same.name
            ));
        }
        let Totals { finished, stopped } = self.totals.get_or_insert_with(|| Totals {
            finished: Counts::new(&counts.settings),
            stopped: Counts::new(&counts.settings),
        });
        if let Some(other) = self.parts.values().next() {
            if report.law != other.report.law {
                return refuse(format!(
                    "was tested against {}, but {} against {}",
                    report.law, other.name, other.report.law
                ));
            }
            if counts.settings != finished.settings {
                return refuse(format!("was tested at other lags than {}", other.name));
            }
        }
        if finished.histogram.draws + stopped.histogram.draws + counts.histogram.draws > MOST_DRAWS
        {
            return refuse("takes the run past 2^55 draws".to_owned());
        }
        match report.verdict {
            Verdict::Fail => stopped.merge(&counts),
            Verdict::Pass | Verdict::Coarse => finished.merge(&counts),
        }
        self.slack.anywhere = self.slack.anywhere.max(slack.anywhere);
        self.slack.everywhere = self.slack.everywhere.max(slack.everywhere);
        let name = name.to_owned();
        self.parts
            .insert(tallies.fingerprint, Part { name, report });
        Ok(())
    }

    /// [`Merge::add`] for tallies that may say where their draws came from. The merge then does not
    /// finish if two of them share draws.
    pub fn add_saved(&mut self, name: &str, saved: SavedAudit) -> Result<(), Error> {
        self.add(name, saved.tallies)?;
        self.excerpts.extend(saved.origin.map(|origin| Excerpt {
            stream: origin.stream,
            draws: origin.skip..origin.skip.saturating_add(saved.draws),
            part: name.to_owned(),
        }));
        Ok(())
    }

    /// Judges the streams at `alpha`, or else at the least alpha of their own audits.
    ///
    /// Tallies hold only the name of their law. For a law of your own, use [`Merge::finish_against`].
    pub fn finish(self, alpha: Option<f64>) -> Result<Report, Error> {
        let name = &self.reports().next().ok_or(Error::TooFewDraws(0))?.law;
        let law = name.parse().map_err(|error| {
            Error::Law(format!(
                "{error}. For a law of your own, call `Merge::finish_against`"
            ))
        })?;
        self.judge(&law, alpha)
    }

    /// [`Merge::finish`] for streams that were audited against `law`.
    pub fn finish_against(self, law: &Law, alpha: Option<f64>) -> Result<Report, Error> {
        match self.parts.values().next() {
            Some(Part { name, report }) if report.law != law.to_string() => Err(Error::Merge(
                format!("{name} was tested against {}, not {law}", report.law),
            )),
            _ => self.judge(&law.0, alpha),
        }
    }

    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.parts.values().map(|part| &part.report)
    }

    fn refuse_overlaps(&mut self) -> Result<(), Error> {
        (self.excerpts).sort_by(|a, b| (&a.stream, a.draws.start).cmp(&(&b.stream, b.draws.start)));
        let mut neighbours = self.excerpts.iter().zip(self.excerpts.iter().skip(1));
        match neighbours.find(|(a, b)| a.stream == b.stream && a.draws.end > b.draws.start) {
            Some((earlier, later)) => Err(Error::Merge(format!(
                "{} is the same stream as {}: their draws of {} overlap",
                later.part, earlier.part, later.stream
            ))),
            None => Ok(()),
        }
    }

    fn judge(mut self, law: &AnyLaw, alpha: Option<f64>) -> Result<Report, Error> {
        self.refuse_overlaps()?;
        let Totals {
            finished: mut total,
            stopped,
        } = self.totals.take().ok_or(Error::TooFewDraws(0))?;
        let own_alphas = || self.reports().map(|report| report.alpha);
        let alpha = checked_alpha(alpha.unwrap_or(own_alphas().fold(1.0, f64::min)))?;

        let mut findings = self.own_findings(Verdict::Fail, alpha);
        // A stream's length must not depend on its draws, so one that stopped early is left out,
        // unless the verdict is settled anyway.
        let is_settled = !findings.is_empty();
        let is_pooled = |part: &&Part| is_settled || part.report.verdict != Verdict::Fail;
        let (pooled, left_out): (Vec<&Part>, Vec<&Part>) = self.parts.values().partition(is_pooled);
        if is_settled {
            total.merge(&stopped);
        }
        let tests = total.tests().into_iter().map(|(test, _)| test);
        let lacking: Vec<_> = tests
            .filter(|test| !Tallies::TESTS.contains(test))
            .collect();
        let hearing = Hearing {
            law,
            counts: &total,
            opening: None,
            slack: Slack {
                doubles: law.rounding_errors(),
                ..self.slack
            },
            budget: Budget::of_merge(alpha, own_alphas()),
            lacking: &lacking,
        };
        let mut evidence = Vec::new();
        if total.histogram.draws > 0 {
            let judgement = hearing.judge();
            findings.extend(judgement.findings);
            evidence = judgement.evidence;
        } else if !is_settled {
            let reason = "every stream stopped at a failure that is too weak for this alpha; \
                          audit them again with it";
            return Err(Error::Merge(reason.to_owned()));
        }
        let coarse = self.own_findings(Verdict::Coarse, alpha);
        let least_bits = self
            .reports()
            .filter_map(|report| report.bits)
            .reduce(f64::min);
        let bits = least_bits.filter(|_| !coarse.is_empty());
        findings.extend(coarse);
        findings.sort_by(|a, b| {
            b.verdict
                .cmp(&a.verdict)
                .then(a.log10_p.total_cmp(&b.log10_p))
        });

        let verdict = findings.first().map_or(Verdict::Pass, |f| f.verdict);
        let lengths = || pooled.iter().map(|part| part.report.draws);
        let draws = lengths().fold(0, u64::saturating_add);
        let mut precisions: Vec<&str> = self.reports().map(|report| &*report.precision).collect();
        precisions.sort_unstable();
        precisions.dedup();
        let mut notes: Vec<String> = left_out
            .iter()
            .map(|part| self.why_left_out(part))
            .collect();
        notes.push(UNMERGED.to_owned());
        notes.extend(outlook::notes(
            hearing,
            verdict,
            lengths().max().unwrap_or(0),
        ));
        Ok(Report {
            verdict,
            law: law.to_string(),
            alpha,
            draws,
            failed_at: (verdict == Verdict::Fail).then_some(draws),
            precision: precisions.join(", "),
            stored_as: None,
            bits,
            findings,
            excluded: outlook::excluded(hearing, verdict),
            notes,
            looks: vec![Look {
                draws,
                verdict,
                evidence,
            }],
            charts: charts::of(hearing.case(), &total),
        })
    }

    fn why_left_out(&self, part: &Part) -> String {
        let (name, streams) = (&part.name, words::count(self.parts.len() as u64));
        format!(
            "{name} failed by itself, but too weakly to count among {streams} streams; it is left out."
        )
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
            ln_p / LN_10 + log10(divisor_of_stream(rank, streams))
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
