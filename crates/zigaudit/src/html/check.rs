//! The page of `zigaudit check`.

use std::collections::BTreeMap;

use anyhow::Result;
use audit::{Charts, Report, Stretch, Verdict};
use ui::grouped;
use ui::plot::{Chart, HeatMap, Mark};

use super::Page;

/// Standard deviations within which nearly every count of a sound sampler lies.
const BAND: f64 = 3.0;

/// The k of the widest tail in [`Charts`].
const FIRST_DEPTH: u32 = 4;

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
        deviations("x", &charts.bins).svg()?,
        format!(
            "The count in each of {} bins of equal probability, against the count that the law \
             gives. A sound sampler leaves the dashed band in about one bin of 370.",
            charts.bins.len()
        ),
    );
    if is_crowded(&charts.bins) {
        page.figure(
            deviations("F(x)", &evenly_spaced(&charts.bins)).svg()?,
            "The same bins, spaced by probability, since this law crowds them together in x.",
        );
    }
    page.heading("Tails");
    let caption =
        "A tail that is cut off falls to 0. The values of x are in the tables at the end.";
    page.figure(tail("Lower tail", &charts.lower_tail).svg()?, caption);
    page.figure(tail("Upper tail", &charts.upper_tail).svg()?, caption);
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
    page.heading("Counts in the tails");
    let lower = tail_rows(&charts.lower_tail, |tail| {
        format!("x < {}", number(tail.high))
    });
    let upper = tail_rows(&charts.upper_tail, |tail| {
        format!("x > {}", number(tail.low))
    });
    page.table(&["k", "Lower tail", "Observed", "Expected"], lower);
    page.table(&["k", "Upper tail", "Observed", "Expected"], upper);
    Ok(())
}

/// Whether the middle half of the bins takes under a tenth of the axis.
fn is_crowded(bins: &[Stretch]) -> bool {
    let span = |outer: usize| bins[bins.len() - outer].low - bins[outer].low;
    span(bins.len() / 4) < span(1) / 10.0
}

fn evenly_spaced(bins: &[Stretch]) -> Vec<Stretch> {
    let mut even = bins.to_vec();
    for (index, bin) in even.iter_mut().enumerate() {
        [bin.low, bin.high] = [index, index + 1].map(|edge| edge as f64 / bins.len() as f64);
    }
    even
}

fn deviations(axis: &str, bins: &[Stretch]) -> Chart {
    let point = |run: &[Stretch]| {
        let (low, high) = (run[0].low, run[run.len() - 1].high);
        let x = match &run[run.len() / 2] {
            middle if run.len() > 1 => middle.low,
            _ if !low.is_finite() => high,
            _ if !high.is_finite() => low,
            _ => low.midpoint(high),
        };
        let excess = run
            .iter()
            .map(|bin| bin.observed as f64 / bin.expected - 1.0);
        (x, 100.0 * excess.sum::<f64>() / run.len() as f64)
    };
    let band = |sign: f64| {
        let height = move |bin: &[Stretch]| sign * 100.0 * BAND / bin[0].expected.sqrt();
        bins.chunks(1).map(move |bin| (point(bin).0, height(bin)))
    };
    let chart = Chart::new("Counts in bins", axis, "draws above expectation, %")
        .series(Mark::Points, "one bin", bins.chunks(1).map(point))
        .series(Mark::Guide, "3 standard deviations of one bin", band(1.0))
        .series(Mark::Guide, "", band(-1.0));
    // A slight error over a wide stretch shows only in the mean of many bins.
    match bins.len() / 16 {
        0 | 1 => chart,
        run => chart.series(
            Mark::Line,
            &format!("mean of {run} bins"),
            bins.chunks(run).map(point),
        ),
    }
}

/// A ratio shows an error of a few percent, which counts on a logarithmic axis would hide.
fn tail(title: &str, depths: &[Stretch]) -> Chart {
    let all = || (FIRST_DEPTH..).map(f64::from).zip(depths);
    let shown = || all().filter(|(_, tail)| tail.expected >= 4.0);
    let ratios = shown().map(|(depth, tail)| (depth, tail.observed as f64 / tail.expected));
    let band = |sign: f64| {
        let height = move |tail: &Stretch| (1.0 + sign * BAND / tail.expected.sqrt()).max(0.0);
        shown().map(move |(depth, tail)| (depth, height(tail)))
    };
    Chart::new(
        title,
        "k: the tail of probability 2^-k",
        "observed / expected",
    )
    .series(Mark::Points, "observed", ratios)
    .series(Mark::Guide, "3 standard deviations", band(1.0))
    .series(Mark::Guide, "", band(-1.0))
}

/// Past the expected end of the data, only the deepest tail with each count gets a row.
fn tail_rows(depths: &[Stretch], place: fn(&Stretch) -> String) -> Vec<Vec<String>> {
    let deeper = depths.iter().skip(1).map(|tail| tail.observed).chain([0]);
    let rows = (FIRST_DEPTH..).zip(depths).zip(deeper);
    rows.filter(|((_, tail), deeper)| tail.expected >= 0.25 || tail.observed > *deeper)
        .map(|((depth, tail), _)| {
            let (observed, expected) = (grouped(tail.observed), expectation(tail.expected));
            vec![depth.to_string(), place(tail), observed, expected]
        })
        .collect()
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
    let mut chart = Chart::new("Evidence at each look", "log2 N", &axis)
        .series(
            Mark::Guide,
            "a test objects above this line",
            [(8.0, threshold), (last, threshold)],
        )
        // One point draws nothing, and keeps zero on the axis.
        .series(Mark::Guide, "", [(8.0, 0.0)]);
    if curves
        .values()
        .flatten()
        .all(|&(_, evidence)| evidence == 0.0)
    {
        let looks = report
            .looks
            .iter()
            .map(|look| ((look.draws as f64).log2(), 0.0));
        return chart.series(Mark::Points, "all tests", looks);
    }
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

#[cfg(test)]
mod tests {
    use audit::{Audit, Law};

    use super::*;

    fn page_of(law: &str, draws: &[f64], source: &str) -> String {
        let mut audit = Audit::new(law.parse::<Law>().unwrap());
        audit.feed(draws);
        check_page(&audit.finish().unwrap(), source).html()
    }

    #[test]
    fn the_page_has_every_plot_and_needs_nothing_else() {
        let lattice = Vec::from_iter((1..=4096).map(|i| (f64::from(i) * 2f64.sqrt()).fract()));
        let html = page_of("uniform", &lattice, "<script>.csv");
        assert!(html.contains("class=\"verdict fail\"") && html.contains("&lt;script&gt;.csv"));
        assert_eq!(html.matches("<svg").count(), 5);
        assert!(page_of("beta:0.05,1", &lattice, "").contains("spaced by probability"));
        for outside in ["<script", "src=", "href=", "url("] {
            assert!(!html.contains(outside), "{outside}");
        }
    }

    #[test]
    fn a_failure_before_the_first_look_still_has_a_page() {
        let html = page_of("normal", &[f64::NAN; 256], "draws");
        assert!(html.contains("NaN") && html.contains("nothing to plot"));
    }
}
