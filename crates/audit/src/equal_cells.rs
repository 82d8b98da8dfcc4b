//! Statistics of counts in cells that should be equally likely, for bins and for grids.

use libm::log;

use crate::bounds::{self, Spread};
use crate::cause::Cause;
use crate::lead::{Detail, Lead};
use crate::words;

/// The fullest or the emptiest of equally likely cells, and its p-value among all of them.
pub(crate) fn worst_cell(counts: &[u64], slack: f64) -> (usize, f64) {
    let (total, cells) = (counts.iter().sum(), counts.len() as f64);
    let (least, most) = (counts.iter()).fold((u64::MAX, 0), |(a, b), &c| (a.min(c), b.max(c)));
    let over = bounds::binomial_at_least(most, total, (1.0 + slack) / cells);
    let under = bounds::binomial_at_most(least, total, (1.0 - slack) / cells);
    let worst = if over <= under { most } else { least };
    let at = counts.iter().position(|&count| count == worst);
    (at.unwrap_or(0), over.min(under) + log(2.0 * cells))
}

pub(crate) fn overall(spread: Spread, cells: usize, what: &str) -> String {
    let [statistic, cells] = [spread.statistic(), cells as f64].map(words::expectation);
    format!("chi-square over {cells} {what} is {statistic}")
}

pub(crate) fn too_even(spread: Spread, cells: usize, what: &'static str) -> Lead<'static> {
    Lead::new(spread.too_small(), move || {
        let message = format!(
            "the counts are too even: {}, where chance gives about {}",
            overall(spread, cells, what),
            words::count(cells as u64 - 1)
        );
        let (place, expected) = (format!("{cells} {what}"), (cells - 1) as f64);
        Detail::new(place, spread.statistic(), expected, message).because(Cause::TooEven)
    })
}
