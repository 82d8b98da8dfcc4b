//! An [`audit::seeds::Report`] as `zigaudit seeds` writes it. `source` says what was read, in any
//! words.
//!
//! ```
//! use audit::seeds::{Seeds, Streams, audit};
//!
//! // Each of 64 seeds gives the same 64 values.
//! let stream = |_| (1..=64).map(|draw| (f64::from(draw) * 2f64.sqrt()).fract());
//! let values = (1..=64).flat_map(stream).collect();
//! let streams = Streams::new(Seeds::List((1..=64).collect()), values)?;
//! let found = audit(&streams, &"uniform".parse()?, 1e-6)?;
//!
//! assert!(report::seeds::text(&found, "copies").starts_with("input      copies\n"));
//! assert!(report::seeds::json(&found, "copies").contains(r#""verdict": "fail""#));
//! assert!(report::seeds::page(&found, "copies").contains("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use audit::Verdict;
use audit::seeds::{Report, Summary};

use crate::document::Document;
use crate::number::grouped;
use crate::pair_grid;
use crate::plot::{Chart, Mark};
use crate::table::Table;

/// Rises when a field of the JSON changes its meaning or goes, but not when one is added.
const JSON_VERSION: u32 = 1;

/// What `seeds` prints: the input, a line for each test, the verdict and the findings.
pub fn text(report: &Report, source: &str) -> String {
    let mut text = Document::default();
    text.facts(facts(report, source));
    if !report.tests.is_empty() {
        let line = |[test, result, p, scope]: [String; 4]| {
            format!("{test:<11} {result:<16} {p:<13} {scope}")
        };
        text.lines(Vec::from_iter(rows(report).map(line)).join("\n"));
    }
    text.verdict(report.verdict.to_string(), conclusion(report));
    text.list(report.findings.iter().map(ToString::to_string));
    text.list((report.excluded.iter()).map(|fault| format!("It excludes {fault}.")));
    text.text()
}

/// The object that `seeds --json` prints.
pub fn json(report: &Report, source: &str) -> String {
    crate::json::versioned(JSON_VERSION, source, report)
}

/// The page of `seeds --report`: the verdict, the findings, every test, and plots of the evidence.
pub fn page(report: &Report, source: &str) -> String {
    let mut page = Document::new("zigaudit seeds");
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
    if !report.tests.is_empty() {
        page.heading("Tests");
        page.table(Table::new(
            &["Test", "Result", "Bound", "Scope"],
            rows(report),
        ));
        add_distances(&mut page, report);
        add_columns(&mut page, report);
        add_pairs(&mut page, report);
    }
    page.html()
}

fn facts(report: &Report, source: &str) -> [(&'static str, String); 5] {
    let [streams, draws] =
        [report.streams, report.draws_per_stream].map(|count| grouped(count as u64));
    [
        ("input", source.to_owned()),
        ("streams", format!("{streams} of length {draws}")),
        (
            "precision",
            format!("{}, {}", report.precision, report.precision_basis),
        ),
        ("law", report.law.clone()),
        ("alpha", format!("{:e}", report.alpha)),
    ]
}

fn rows(report: &Report) -> impl Iterator<Item = [String; 4]> {
    report.tests.iter().map(|summary| row(summary, report))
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
        (Some(log10_p), failing) if failing >= summary.cases => ("fail".to_owned(), bound(log10_p)),
        (Some(log10_p), failing) => {
            let [failing, cases] = [failing, summary.cases].map(|count| grouped(count as u64));
            (format!("{failing} of {cases} fail"), bound(log10_p))
        }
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
        Verdict::Coarse if report.bits.is_none() => {
            format!("nothing was found in {values} values but errors of few bits or of rounding.")
        }
        Verdict::Coarse => {
            format!("no dependence was found in {values} values, but they carry few bits.")
        }
        Verdict::Fail => format!("these are not independent streams of {}.", report.law),
    }
}

fn add_distances(page: &mut Document, report: &Report) {
    let distances = report
        .distances
        .iter()
        .map(|at| ((at.streams_apart as f64).log2(), at.log10_p));
    let chart = evidence(
        "Dependence by distance",
        "log2 of streams apart",
        distances,
        report,
    );
    page.figure(
        chart,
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
        page.figure(chart.series(Mark::Points, "", sizes), caption);
    }
}

fn add_columns(page: &mut Document, report: &Report) {
    let columns = report
        .columns
        .iter()
        .enumerate()
        .map(|(draw, &p)| (draw as f64 + 1.0, p));
    let chart = evidence("The law of each draw", "draw", columns, report);
    page.figure(chart, "Each point is one draw, across all streams.");
}

fn add_pairs(page: &mut Document, report: &Report) {
    let counts = Vec::from_iter(report.pairs.iter().copied().map(u64::from));
    page.figure(
        pair_grid::heat_map(
            "Pairs at the worst distance",
            "later stream",
            "earlier stream",
            &counts,
        ),
        "The axes are cumulative probabilities. Red cells hold too many pairs and blue too few, in \
         standard errors.",
    );
}

/// Plots -log10 p, from 1 up so that the axis can be logarithmic, with the line of failure.
fn evidence(
    title: &str,
    x_label: &str,
    points: impl Iterator<Item = (f64, f64)>,
    report: &Report,
) -> Chart {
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
}
