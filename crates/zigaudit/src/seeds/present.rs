//! The report of `zigaudit seeds` as text, as JSON and as a page.

use anyhow::Result;
use audit::Verdict;
use audit::seeds::{Report, Summary};
use serde::Serialize;
use ui::grouped;
use ui::plot::{Chart, HeatMap, Mark};

use crate::html::Page;

const JSON_VERSION: u32 = 1;

pub(super) fn json(report: &Report, source: &str) -> Result<String> {
    #[derive(Serialize)]
    struct Document<'a> {
        version: u32,
        source: &'a str,
        #[serde(flatten)]
        report: &'a Report,
    }
    Ok(serde_json::to_string_pretty(&Document {
        version: JSON_VERSION,
        source,
        report,
    })? + "\n")
}

fn facts(report: &Report, source: &str) -> [(&'static str, String); 4] {
    let [streams, draws] =
        [report.streams, report.draws_per_stream].map(|count| grouped(count as u64));
    [
        ("input", source.to_owned()),
        (
            "streams",
            format!("{streams} of length {draws}, {}", report.precision),
        ),
        ("law", report.law.clone()),
        ("alpha", format!("{:e}", report.alpha)),
    ]
}

fn row(summary: &Summary, report: &Report) -> [String; 4] {
    let has_finding = report
        .findings
        .iter()
        .any(|finding| finding.test == summary.test);
    let (result, p) = match (summary.log10_p, summary.failing) {
        (None, _) => ("not run".to_owned(), String::new()),
        (Some(_), 0) if has_finding => ("coarse".to_owned(), String::new()),
        (Some(log10_p), 0) => ("pass".to_owned(), bound(log10_p)),
        (Some(log10_p), 1) => ("fail".to_owned(), bound(log10_p)),
        (Some(log10_p), failing) => (format!("fail x {failing}"), bound(log10_p)),
    };
    [summary.test.to_string(), result, p, summary.scope.clone()]
}

fn bound(log10_p: f64) -> String {
    if log10_p > -1.0 {
        String::new()
    } else {
        format!("p <= 1e{}", log10_p.ceil())
    }
}

fn conclusion(report: &Report) -> String {
    let values = grouped(report.draws);
    match report.verdict {
        Verdict::Pass => format!("nothing was found in {values} values."),
        Verdict::Coarse => {
            format!("no dependence was found in {values} values, but they carry few bits.")
        }
        Verdict::Fail => format!("these are not independent streams of {}.", report.law),
    }
}

pub(super) fn text(report: &Report, source: &str) -> String {
    let mut lines: Vec<String> = facts(report, source)
        .map(|(key, value)| format!("{key:<8} {value}"))
        .into();
    if !report.tests.is_empty() {
        lines.push(String::new());
    }
    for [test, result, p, scope] in report.tests.iter().map(|summary| row(summary, report)) {
        lines.push(format!("{test:<11} {result:<12} {p:<13} {scope}"));
    }
    lines.push(format!("\n{}: {}", report.verdict, conclusion(report)));
    lines.extend(report.findings.iter().map(|finding| format!("- {finding}")));
    lines.extend(
        report
            .excluded
            .iter()
            .map(|fault| format!("- It excludes {fault}.")),
    );
    lines.join("\n") + "\n"
}

pub(super) fn page(report: &Report, source: &str) -> Result<Page> {
    let mut page = Page::new("zigaudit seeds");
    page.verdict(report.verdict.to_string(), conclusion(report));
    page.facts(facts(report, source));
    if !report.findings.is_empty() {
        page.heading("Findings");
        for finding in &report.findings {
            page.paragraph(finding.to_string());
        }
    }
    for fault in &report.excluded {
        page.paragraph(format!("The run excludes {fault}."));
    }
    if report.tests.is_empty() {
        return Ok(page);
    }
    page.heading("Tests");
    let rows = report
        .tests
        .iter()
        .map(|summary| row(summary, report).into());
    page.table(&["Test", "Result", "Bound", "Scope"], rows);

    let distances = report
        .distances
        .iter()
        .map(|at| ((at.streams_apart as f64).log2(), at.log10_p));
    let chart = evidence(
        "Dependence by distance",
        "log2 of streams apart",
        distances,
        report,
    )?;
    page.figure(
        &chart,
        "Each point is one distance, with all of its pairs and draws.",
    );
    let failing = report
        .distances
        .iter()
        .filter(|at| at.log10_p <= report.alpha.log10());
    let sizes: Vec<(f64, f64)> = failing
        .map(|at| ((at.streams_apart as f64).log2(), at.correlation))
        .collect();
    if sizes.len() > 1 {
        let chart = Chart::new(
            "Closeness by distance",
            "log2 of streams apart",
            "rank correlation",
        );
        let caption =
            "The largest correlation at each distance that fails. At 1, the draws are near copies.";
        page.figure(chart.series(Mark::Points, "", sizes).svg()?, caption);
    }
    let columns = report
        .columns
        .iter()
        .enumerate()
        .map(|(draw, &p)| (draw as f64 + 1.0, p));
    let chart = evidence("The law of each draw", "draw", columns, report)?;
    page.figure(&chart, "Each point is one draw, across all streams.");

    let expected = report
        .pairs
        .iter()
        .map(|&count| f64::from(count))
        .sum::<f64>()
        / report.pairs.len() as f64;
    let scores: Vec<f64> = report
        .pairs
        .iter()
        .map(|&count| (f64::from(count) - expected) / expected.sqrt())
        .collect();
    let limit = scores
        .iter()
        .fold(6.0, |limit, score| score.abs().max(limit));
    let title = "Pairs at the worst distance";
    let map = HeatMap::new(
        title,
        "later stream",
        "earlier stream",
        scores.len().isqrt(),
        scores,
    );
    page.figure(
        &map.ranges([0.0, 1.0], [0.0, 1.0]).limit(limit).svg()?,
        "The axes are cumulative probabilities. Red cells hold too many pairs and blue too few, in standard errors.",
    );
    Ok(page)
}

/// Plots -log10 p, from 1 up so that the axis can be logarithmic, with the line of failure.
fn evidence(
    title: &str,
    x_label: &str,
    points: impl Iterator<Item = (f64, f64)>,
    report: &Report,
) -> Result<String> {
    let points: Vec<(f64, f64)> = points.map(|(x, log10_p)| (x, 1.0 - log10_p)).collect();
    let ends = points
        .iter()
        .fold([f64::MAX, f64::MIN], |[low, high], &(x, _)| {
            [low.min(x), high.max(x)]
        });
    let line = [ends[0] - 0.5, ends[1] + 0.5].map(|x| (x, 1.0 - report.alpha.log10()));
    let chart = Chart::new(title, x_label, "1 - log10 p").log_y();
    chart
        .series(Mark::Points, "", points)
        .series(Mark::Guide, "fail above", line)
        .svg()
}
