//! Bins of equal probability, at several scales: all together, and the worst one alone.

use libm::log;

use super::{Case, Detail, Lead};
use crate::bounds::{self, Spread};
use crate::tally::{BIN_BITS, fold};
use crate::uniform::Slack;
use crate::words;

/// A grid is tested once it expects this many in each cell.
const LEAST_EXPECTED: u64 = 2;
pub(super) const TOO_EVEN: &str = "quasi-random, stratified or evenly spaced values, or a generator that has \
                        used up much of its period; they are not independent draws";

const DIFFUSE: &str = "small errors in many narrow bins, as when the generator gives some words \
                       more often than others, or has too few states";

pub(super) fn lead(case: Case<'_>, slack: Slack) -> Option<Lead<'_>> {
    let mut scales = vec![case.tally.bins.clone()];
    for bits in (1..BIN_BITS).rev() {
        scales.push(fold(&scales[scales.len() - 1], 1, bits));
    }

    let is_tested = |counts: &&Vec<u64>| {
        let cells = counts.len() as u64;
        cells >= 16 && cells.ilog2().is_multiple_of(2) && case.tally.draws >= LEAST_EXPECTED * cells
    };
    let (mut uneven, mut even) = (Vec::new(), Vec::new());
    for counts in scales.iter().filter(is_tested) {
        let (spread, bins) = (Spread::new(counts), counts.len());
        let ln_p = spread.too_large(slack.everywhere * bins as f64);
        uneven.push(Lead::new(ln_p, move || {
            let mut detail = worst_stretch(case);
            let miss = detail.observed - detail.expected;
            if spread.statistic() - bins as f64 > 30.0 * miss * miss / detail.expected {
                detail.hint = Some(DIFFUSE.to_owned());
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

/// The fullest or the emptiest of equally likely cells, and its p-value among all of them.
pub(super) fn worst_cell(counts: &[u64], slack: f64) -> (usize, f64) {
    let (total, cells) = (counts.iter().sum(), counts.len() as f64);
    let (least, most) = (counts.iter()).fold((u64::MAX, 0), |(a, b), &c| (a.min(c), b.max(c)));
    let over = bounds::binomial_at_least(most, total, (1.0 + slack) / cells);
    let under = bounds::binomial_at_most(least, total, (1.0 - slack) / cells);
    let worst = if over <= under { most } else { least };
    let at = counts.iter().position(|&count| count == worst);
    (at.unwrap_or(0), over.min(under) + log(2.0 * cells))
}

pub(super) fn overall(spread: Spread, cells: usize, what: &str) -> String {
    let [statistic, cells] = [spread.statistic(), cells as f64].map(words::expectation);
    format!("chi-square over {cells} {what} is {statistic}")
}

pub(super) fn too_even(spread: Spread, cells: usize, what: &'static str) -> Lead<'static> {
    Lead::new(spread.too_small(), move || Detail {
        place: format!("{cells} {what}"),
        observed: spread.statistic(),
        expected: (cells - 1) as f64,
        message: format!(
            "the counts are too even: {}, where chance gives about {}",
            overall(spread, cells, what),
            words::count(cells as u64 - 1)
        ),
        hint: Some(TOO_EVEN.to_owned()),
    })
}

/// The run of bins whose count is least likely: any run of 1,024 bins, or any short run of all.
fn worst_stretch(case: Case) -> Detail {
    let (n, bins) = (case.draws(), case.tally.bins.len());
    let mut before = vec![0];
    for count in &case.tally.bins {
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
    let suspects = "look at the table entry, constant or rejection test (in a ziggurat, the \
                    wedge) that covers this stretch";
    let outside = [before[from], before[bins] - before[to]];
    let is_last = (outside[0] == 0 && from > 0) || (outside[1] == 0 && to < bins);
    let hint = if is_last && observed as f64 > expected {
        Some(
            "a cut-off tail: values pile up here and none lies beyond, as after clipping"
                .to_owned(),
        )
    } else if from == 0 || to == bins {
        None
    } else if is_mirrored {
        Some(format!(
            "the other side has the same error, so the magnitude is wrong: {suspects}"
        ))
    } else {
        Some(format!("a local error: {suspects}"))
    };
    Detail {
        hint,
        ..Detail::of_count(place, observed, expected)
    }
}
