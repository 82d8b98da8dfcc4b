//! The page of `zigaudit check`.

use std::collections::BTreeMap;

use anyhow::Result;
use audit::{Charts, Report, Stretch, Verdict};
use ui::grouped;
use ui::plot::{Chart, HeatMap, Mark};

use super::Page;

/// Standard deviations within which nearly every count of a sound sampler lies.
const BAND: f64 = 3.0;

/// The most cells on a side of the pair grid, which keeps the page small enough to mail.
const MOST_PAIR_CELLS: usize = 32;

/// The report of an audit of `source`, which says what was read.
pub(crate) fn check_page(report: &Report, source: &str) -> Page {
    let mut page = Page::new(format!("Audit of draws against {}", report.law));
    page.verdict(report.verdict.to_string(), summary(report));
    page.facts([
        ("Input", source.to_owned()),
        ("Law", report.law.clone()),
        ("Draws judged", grouped(report.draws)),
        ("Precision", report.precision.clone()),
        (
            "Chance of a false alarm",
            format!("at most {:e}", report.alpha),
        ),
    ]);
    if !report.findings.is_empty() {
        page.heading("Findings");
    }
    for finding in &report.findings {
        let (test, draws) = (finding.test, grouped(finding.draws));
        let label = format!("{test}, after {draws} draws: {}", finding.message);
        page.verdict(finding.verdict.to_string(), label);
        if let Some(cause) = &finding.cause {
            page.paragraph(format!("Likely cause: {cause}"));
        }
    }
    for (heading, lines) in [
        ("What the run was long enough to exclude", &report.excluded),
        ("Notes", &report.notes),
    ] {
        if !lines.is_empty() {
            page.heading(heading);
            page.list(lines);
        }
    }
    if let Err(error) = figures(&mut page, report) {
        page.paragraph(format!("The remaining plots could not be drawn: {error:#}"));
    }
    page
}

fn summary(report: &Report) -> String {
    let draws = grouped(report.failed_at.unwrap_or(report.draws));
    match (report.verdict, report.bits) {
        (Verdict::Pass, _) => format!("No test found anything wrong in {draws} draws."),
        (Verdict::Coarse, Some(bits)) => {
            format!(
                "The law is right in {draws} draws, but each carries only about {bits:.0} bits."
            )
        }
        (Verdict::Coarse, None) => {
            format!("The law is right in {draws} draws, but they are coarse.")
        }
        (Verdict::Fail, _) => {
            format!(
                "After {draws} draws it is plain that they are not independent draws of this law."
            )
        }
    }
}

fn figures(page: &mut Page, report: &Report) -> Result<()> {
    let charts = &report.charts;
    if charts.bins.is_empty() {
        page.paragraph("There is nothing to plot: the run ended before the draws were counted.");
        return Ok(());
    }
    page.heading("Deviations by x");
    page.figure(
        deviations(&charts.bins).svg()?,
        format!(
            "The count in each of {} bins of equal probability, against the count that the law \
             gives. A sound sampler leaves the dashed band in about one bin of 370.",
            charts.bins.len()
        ),
    );
    page.heading("Tails");
    for (side, tail, sign) in [
        ("Lower", &charts.lower_tail, "below"),
        ("Upper", &charts.upper_tail, "above"),
    ] {
        tail_figure(page, side, sign, tail)?;
    }
    page.heading("Evidence against N");
    page.figure(
        evidence(report).svg()?,
        "Each test's p-value at each look, after allowing for all tests and looks. Evidence of a \
         real fault grows with N. A test that is not drawn had no evidence at any look.",
    );
    if let Some((side, scores)) = pair_scores(charts) {
        page.heading("Pair grid");
        let limit = scores.iter().fold(2.0 * BAND, |most, z| z.abs().max(most));
        let map = HeatMap::new(
            "Successive pairs",
            "F(second draw)",
            "F(first draw)",
            side,
            scores,
        );
        page.figure(
            map.ranges([0.0, 1.0], [0.0, 1.0]).limit(limit).svg()?,
            format!(
                "The count of pairs in each of {side} x {side} cells of equal probability, in \
                 standard deviations from its expectation. Independent draws give a pale speckle; \
                 a lattice gives stripes."
            ),
        );
    }
    Ok(())
}

fn deviations(bins: &[Stretch]) -> Chart {
    let points = bins.iter().map(|bin| {
        let x = match (bin.low.is_finite(), bin.high.is_finite()) {
            (true, true) => bin.low.midpoint(bin.high),
            (true, false) => bin.low,
            (false, _) => bin.high,
        };
        (x, 100.0 * (bin.observed as f64 / bin.expected - 1.0))
    });
    let points: Vec<_> = points.collect();
    let band = |sign: f64| {
        let places = points.iter().zip(bins);
        places.map(move |(&(x, _), bin)| (x, sign * 100.0 * BAND / bin.expected.sqrt()))
    };
    Chart::new("Deviations by x", "x", "draws above expectation, %")
        .series(Mark::Points, "observed", points.iter().copied())
        .series(Mark::Guide, "3 standard deviations", band(1.0))
        .series(Mark::Guide, "", band(-1.0))
}

/// A ratio shows an error of a few percent, which counts on a logarithmic axis would hide.
fn tail_figure(page: &mut Page, side: &str, sign: &str, tail: &[Stretch]) -> Result<()> {
    let edge = |stretch: &Stretch| {
        if sign == "below" {
            stretch.high
        } else {
            stretch.low
        }
    };
    let depths = || {
        (4..)
            .map(f64::from)
            .zip(tail)
            .filter(|(_, stretch)| stretch.expected >= 4.0)
    };
    let ratios =
        depths().map(|(depth, stretch)| (depth, stretch.observed as f64 / stretch.expected));
    let band = |sign: f64| {
        depths().map(move |(depth, stretch)| {
            (
                depth,
                (1.0 + sign * BAND / stretch.expected.sqrt()).max(0.0),
            )
        })
    };
    let chart = Chart::new(
        &format!("{side} tail"),
        "depth k: the tail of probability 2^-k",
        "observed / expected",
    )
    .series(Mark::Points, "observed", ratios)
    .series(Mark::Guide, "3 standard deviations", band(1.0))
    .series(Mark::Guide, "", band(-1.0));
    page.figure(
        chart.svg()?,
        "A tail that is cut off falls to 0. The table has the values of x, and goes deeper.",
    );

    // Past the expected end of the data, only the deepest tail with each count is news.
    let is_news = |index: usize, stretch: &Stretch| {
        let next = tail.get(index + 1).map_or(0, |next| next.observed);
        stretch.expected >= 0.25 || stretch.observed > next
    };
    let rows = (tail.iter().enumerate())
        .filter(|(index, stretch)| is_news(*index, stretch))
        .map(|(index, stretch)| {
            vec![
                (index + 4).to_string(),
                format!("{sign} {}", number(edge(stretch))),
                grouped(stretch.observed),
                expectation(stretch.expected),
            ]
        });
    page.table(&["k", "x", "Observed", "Expected"], rows);
    Ok(())
}

fn evidence(report: &Report) -> Chart {
    let threshold = -report.alpha.log10();
    let ceiling = 10.0 * threshold.max(3.0);
    let mut curves = BTreeMap::<_, Vec<_>>::new();
    for look in &report.looks {
        for &(test, evidence) in &look.evidence {
            let point = ((look.draws as f64).log2(), evidence.min(ceiling));
            curves.entry(test).or_default().push(point);
        }
    }
    let last = (report.draws as f64).log2().max(9.0);
    let axis = format!("-log10 p, up to {ceiling:.0}");
    let mut chart = Chart::new("Evidence against N", "log2 N", &axis)
        .series(
            Mark::Guide,
            "a test objects above this line",
            [(8.0, threshold), (last, threshold)],
        )
        .series(Mark::Guide, "", [(8.0, 0.0), (last, 0.0)]);
    for (test, points) in curves {
        if points.iter().any(|&(_, evidence)| evidence > 0.0) {
            let mark = if points.len() > 1 {
                Mark::Line
            } else {
                Mark::Points
            };
            chart = chart.series(mark, &test.to_string(), points);
        }
    }
    chart
}

/// The side of the grid, and each cell's distance from the mean count in standard deviations.
fn pair_scores(charts: &Charts) -> Option<(usize, Vec<f64>)> {
    let total: u64 = charts.pairs.iter().sum();
    if total == 0 {
        return None;
    }
    let fold = charts.pair_side.div_ceil(MOST_PAIR_CELLS);
    let side = charts.pair_side.div_ceil(fold);
    let mut counts = vec![0; side * side];
    for (cell, count) in charts.pairs.iter().enumerate() {
        let (row, column) = (cell / charts.pair_side, cell % charts.pair_side);
        counts[row / fold * side + column / fold] += count;
    }
    let mean = total as f64 / counts.len() as f64;
    let score = |count: u64| (count as f64 - mean) / mean.sqrt();
    Some((side, counts.into_iter().map(score).collect()))
}

/// Enough digits to tell the deep tails of a bounded law apart.
fn number(value: f64) -> String {
    let short: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    match short.abs() {
        0.0 | 1e-4..1e9 => short.to_string(),
        _ => format!("{short:e}"),
    }
}

fn expectation(count: f64) -> String {
    match count {
        100.0.. => grouped(count.round() as u64),
        0.1.. => format!("{count:.2}"),
        _ => format!("{count:.1e}"),
    }
}
