//! The widest gap between the draws' distribution function and the law's: Kolmogorov's statistic.
//!
//! It sees an error that is small, wide and smooth, which no single bin holds enough of.

use libm::log;

use crate::case::{Case, Judge, Topic};
use crate::counting::CountsNothing;
use crate::lead::{Detail, Lead};
use crate::transform::Slack;
use crate::words;

/// It reads the shared histogram, and so measures the gap at the ends of its bins.
#[derive(Debug, Default)]
pub(crate) struct CdfTest;

impl CountsNothing for CdfTest {}

impl Judge for CdfTest {
    fn topic(&self) -> Topic {
        Topic::Law
    }

    fn lead<'a>(&'a self, case: Case<'a>, slack: Slack) -> Option<Lead<'a>> {
        let (n, bins) = (case.draws(), &case.histogram.bins);
        let (per_draw, per_bin) = (n.recip(), (bins.len() as f64).recip());
        let (mut below, mut widest) = (0, (0.0, 0.5, 0));
        for (&count, end) in bins.iter().zip(1..bins.len()) {
            below += count;
            let u = end as f64 * per_bin;
            let gap = (below as f64 * per_draw - u).abs() - slack.anywhere;
            if gap > widest.0 && gap - slack.blur(u) > widest.0 {
                widest = (gap - slack.blur(u), u, below);
            }
        }
        let (gap, u, below) = widest;
        // The inequality of Dvoretzky, Kiefer and Wolfowitz, with Massart's constant.
        Some(Lead::new(log(2.0) - 2.0 * n * gap * gap, move || {
            let (place, share) = (words::stretch(case.law, 0.0, u), below as f64 / n);
            let [seen, wanted] = [share, u].map(|x| words::precise(100.0 * x, 100.0 * (share - u)));
            let message =
                format!("{place} holds {seen}% of the draws, where the law puts {wanted}%");
            Detail::new(place, below as f64, n * u, message)
        }))
    }
}
