//! What one test of seeds hands back.

use super::context::Context;
use super::report::{Finding, Summary, Test};

/// A test lists at most so many findings.
const LISTED: usize = 3;

/// One test's summary and findings.
pub(super) struct TestResult {
    pub(super) summary: Summary,
    pub(super) findings: Vec<Finding>,
    /// The cases that fail, the worst first.
    pub(super) failing: Vec<usize>,
    pub(super) evidence: f64,
}

impl TestResult {
    /// Judges cases whose evidence already allows for their number, and describes the worst.
    pub(super) fn new(
        test: Test,
        scope: String,
        evidence: &[f64],
        context: &Context,
        describe: impl Fn(usize) -> Finding,
    ) -> TestResult {
        TestResult::ordered(test, scope, evidence, context, |_| 0.0, describe)
    }

    /// As [`TestResult::new`], but the worst cases are those of the greatest `weight`.
    pub(super) fn ordered(
        test: Test,
        scope: String,
        evidence: &[f64],
        context: &Context,
        weight: impl Fn(usize) -> f64,
        describe: impl Fn(usize) -> Finding,
    ) -> TestResult {
        let cases = (0..evidence.len()).filter(|&case| evidence[case] >= context.bar);
        let mut cases: Vec<(usize, f64)> = cases.map(|case| (case, weight(case))).collect();
        cases.sort_by(|a, b| {
            b.1.total_cmp(&a.1)
                .then(evidence[b.0].total_cmp(&evidence[a.0]))
        });
        let failing: Vec<usize> = cases.into_iter().map(|(case, _)| case).collect();
        let finding = |&case: &usize| Finding {
            test,
            log10_p: context.log10_p(evidence[case]),
            ..describe(case)
        };
        let findings = failing.iter().take(LISTED).map(finding).collect();
        let cases = evidence.len();
        let evidence = evidence.iter().copied().fold(0.0, f64::max);
        let log10_p = Some(context.log10_p(evidence));
        let summary = Summary {
            test,
            scope,
            log10_p,
            failing: failing.len(),
            cases,
        };
        TestResult {
            summary,
            findings,
            failing,
            evidence,
        }
    }

    pub(super) fn skipped(test: Test, reason: &str) -> TestResult {
        let summary = Summary {
            test,
            scope: reason.to_owned(),
            log10_p: None,
            failing: 0,
            cases: 0,
        };
        TestResult {
            summary,
            findings: Vec::new(),
            failing: Vec::new(),
            evidence: 0.0,
        }
    }

    /// Lists fewer findings, where more would repeat them.
    pub(super) fn keep(mut self, findings: usize) -> TestResult {
        self.findings.truncate(findings);
        self
    }
}
