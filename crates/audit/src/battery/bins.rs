//! Bins of equal probability, at several scales: all together, and the worst one alone.

use crate::bounds::{self, Spread};
use crate::case::{Case, Judge, Power, Topic};
use crate::cause::Cause;
use crate::counting::CountsNothing;
use crate::equal_cells::{overall, too_even, worst_cell};
use crate::histogram::{BIN_BITS, fold};
use crate::law::LawFacts;
use crate::lead::{Detail, Lead};
use crate::transform::Slack;
use crate::words;

/// A grid is tested once it expects this many in each cell.
const LEAST_EXPECTED: u64 = 2;
/// An error is diffuse if all bins add this many times as much to chi-square as the worst stretch.
const DIFFUSE: f64 = 30.0;

/// It reads the shared histogram.
#[derive(Debug, Default)]
pub(crate) struct BinsTest;

impl CountsNothing for BinsTest {}

impl Judge for BinsTest {
    fn topic(&self) -> Topic {
        Topic::Law
    }

    fn lead<'a>(&'a self, case: Case<'a>, slack: Slack) -> Option<Lead<'a>> {
        let mut scales = vec![case.histogram.bins.clone()];
        for bits in (1..BIN_BITS).rev() {
            scales.push(fold(&scales[scales.len() - 1], 1, bits));
        }

        let is_tested = |counts: &&Vec<u64>| {
            let cells = counts.len() as u64;
            cells >= 16
                && cells.ilog2().is_multiple_of(2)
                && case.histogram.draws >= LEAST_EXPECTED * cells
        };
        let (mut uneven, mut even) = (Vec::new(), Vec::new());
        for counts in scales.iter().filter(is_tested) {
            let (spread, bins) = (Spread::new(counts), counts.len());
            let ln_p = spread.too_large(slack.everywhere * bins as f64);
            uneven.push(Lead::new(ln_p, move || {
                let mut detail = worst_stretch(case);
                let miss = detail.observed - detail.expected;
                if spread.statistic() - bins as f64 > DIFFUSE * miss * miss / detail.expected {
                    detail.cause = Some(Cause::DiffuseErrors);
                }
                let over_all = overall(spread, bins, "bins");
                detail.message = format!("{}; {over_all}", detail.message);
                detail
            }));
            even.push(too_even(spread, bins, "bins"));
        }
        let single = scales.iter().map(|counts| {
            let ln_p = worst_cell(counts, slack.anywhere * counts.len() as f64).1;
            Lead::new(ln_p, move || worst_stretch(case))
        });
        let kinds = [
            Lead::strongest(uneven),
            Lead::strongest(single),
            Lead::strongest(even),
        ];
        Lead::strongest(kinds.into_iter().flatten())
    }

    fn excludes(&self, case: Case, power: Power) -> Vec<String> {
        let error = |bins: f64| {
            let share = power.shift * (bins - 1.0).sqrt() + bins * power.slack.anywhere;
            // Of a normal law, the test of moments says more than two bins can.
            (share < 1.0 && (bins > 2.0 || !case.law.is_normal())).then(|| {
                let (share, bins) = (words::percent(share), words::expectation(bins));
                format!("an error of {share} in any one of {bins} bins of equal probability")
            })
        };
        [2.0, 16.0, 4096.0].into_iter().filter_map(error).collect()
    }
}

/// The run of bins whose count is least likely: any run of 1,024 bins, or any short run of all.
fn worst_stretch(case: Case) -> Detail {
    let (n, bins) = (case.draws(), case.histogram.bins.len());
    let mut before = vec![0];
    for count in &case.histogram.bins {
        before.push(before[before.len() - 1] + count);
    }
    let tallied = |(from, to): (usize, usize)| {
        let expected = n * (to - from) as f64 / bins as f64;
        (before[to] - before[from], expected)
    };
    let surprise = |run| {
        let (count, mean) = tallied(run);
        bounds::deviance(count as f64, mean) + bounds::deviance(n - count as f64, n - mean)
    };
    let runs = |step: usize, longest: usize| {
        let widths = (step..=longest).step_by(step);
        widths.flat_map(move |width| {
            (0..=bins - width)
                .step_by(step)
                .map(move |at| (at, at + width))
        })
    };
    let all = runs(256, bins / 2).chain(runs(16, 256)).chain(runs(1, 2));
    let scored = all.map(|run| (surprise(run), run));
    let (worst, (from, to)) = scored.fold((-1.0, (0, 1)), |a, b| if b.0 > a.0 { b } else { a });

    let place = words::stretch(case.law, from as f64 / bins as f64, to as f64 / bins as f64);
    let (observed, expected) = tallied((from, to));
    let mirror = (bins - to, bins - from);
    let is_mirrored = case.law.is_symmetric()
        && (to <= mirror.0 || mirror.1 <= from)
        && (tallied(mirror).0 as f64 > expected) == (observed as f64 > expected)
        && surprise(mirror) > (worst / 5.0).max(4.0);
    let outside = [before[from], before[bins] - before[to]];
    let is_last = (outside[0] == 0 && from > 0) || (outside[1] == 0 && to < bins);
    let cause = if is_last && observed as f64 > expected {
        Some(Cause::Clipped)
    } else if from == 0 || to == bins {
        None
    } else if is_mirrored {
        Some(Cause::MirroredError)
    } else {
        Some(Cause::LocalError)
    };
    Detail::of_count(place, observed, expected).because(cause)
}
