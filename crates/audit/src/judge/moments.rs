//! The mean and the variance.
//!
//! They are taken of the normal score of each draw's bin, which is bounded and has the same known
//! distribution under every law. So the test holds also for laws that have no variance.

use std::f64::consts::{PI, SQRT_2};
use std::sync::LazyLock;

use libm::log;

use super::{Case, Detail, Lead};
use crate::{Law, bounds, words};

const BITS: u32 = 10;

/// The normal score at the middle of each bin, and its square.
static SCORES: LazyLock<[Vec<f64>; 2]> = LazyLock::new(|| {
    let middles = (0..1 << BITS).map(|bin| (f64::from(bin) + 0.5) / f64::from(1 << BITS));
    let scores: Vec<f64> = middles.map(|u| Law::default().quantile(u)).collect();
    let squares = scores.iter().map(|z| z * z).collect();
    [scores, squares]
});

impl Case<'_> {
    /// The mean and the standard deviation of the draws.
    pub(super) fn sample_moments(&self) -> (f64, f64) {
        let (mean, sd) = self.law.moments().unwrap_or((0.0, 1.0));
        let shift = self.tally.sums.values / self.draws();
        let variance = self.tally.sums.squares / self.draws() - shift * shift;
        (mean + sd * shift, sd * variance.max(0.0).sqrt())
    }
}

pub(super) fn lead(case: Case<'_>, slack: f64) -> Option<Lead<'_>> {
    let counts = case.tally.folded_bins(BITS);
    let leads = SCORES.iter().enumerate().map(|(power, scores)| {
        let ln_p = bounds::score_sum(&counts, scores, slack) + log(2.0);
        let weighted = counts
            .iter()
            .zip(scores)
            .map(|(&c, score)| c as f64 * score);
        let mean_score = weighted.sum::<f64>() / case.draws();
        Lead::new(ln_p, move || describe(case, power, mean_score))
    });
    Lead::strongest(leads.chain(too_exact(case)))
}

fn describe(case: Case, power: usize, mean_score: f64) -> Detail {
    let (place, fault) = match power {
        0 => ("mean", if mean_score > 0.0 { "high" } else { "low" }),
        _ if mean_score > 1.0 => ("standard deviation", "far from the median"),
        _ => ("standard deviation", "near the median"),
    };
    let (mean, sd) = case.sample_moments();
    let (observed, expected, figures) = match case.law.moments() {
        Some((law_mean, law_sd)) => {
            let [mean_text, law_mean_text] =
                [mean, law_mean].map(|x| words::precise(x, mean - law_mean));
            let [sd_text, law_sd_text] = [sd, law_sd].map(|x| words::precise(x, sd - law_sd));
            let figures = format!(
                "their mean is {mean_text} and their standard deviation {sd_text}, where the \
                 law's are {law_mean_text} and {law_sd_text}"
            );
            ([mean, sd][power], [law_mean, law_sd][power], figures)
        }
        None => {
            let found = words::number(mean_score);
            let score = ["normal score", "squared normal score"][power];
            let figures = format!("their mean {score} is {found}, where the law's is {power}");
            (mean_score, power as f64, figures)
        }
    };
    Detail {
        place: place.to_owned(),
        observed,
        expected,
        message: format!("the draws lie too {fault}: {figures}"),
        hint: None,
    }
}

/// Whether the sample's mean, and for a normal law its variance, are too close to the law's.
///
/// A sum of n draws whose density is at most M has a density of at most √2·M/√n (Rogozin, Ball).
/// Rounding moves the sum by less than `blur` at least half of the time, which costs a factor 2.
fn too_exact(case: Case<'_>) -> Option<Lead<'_>> {
    const GREATEST_DENSITY: f64 = 0.4;
    let (law_mean, law_sd) = case.law.moments()?;
    let is_normal = case.law.name() == "normal";
    if !is_normal && case.law.name() != "uniform" {
        return None;
    }
    let (n, sums, rounding) = (
        case.draws(),
        case.tally.sums,
        case.stream?.transform.rounding,
    );
    let grain = rounding.cell(law_mean.abs() + 4.0 * law_sd).width() / law_sd;
    let blur = (grain + 1e-14) * n.sqrt() + n * grain * grain;
    let chance = |miss: f64, density: f64| (4.0 * (miss.abs() + blur) * density).min(1.0);
    let mut p = chance(sums.values, SQRT_2 * GREATEST_DENSITY / n.sqrt());
    if is_normal {
        // This is chi-square, and independent of the mean. It may have been set to n or to n − 1.
        let squares = sums.squares - sums.values * sums.values / n;
        let miss = (squares - n).abs().min((squares - n + 1.0).abs());
        p *= chance(miss, 2.0 / (4.0 * PI * (n - 3.0)).sqrt());
        p *= 1.0 - log(p);
    }
    Some(Lead::new(log(p), move || {
        let (mean, _) = case.sample_moments();
        let [miss, usual] =
            [(mean - law_mean).abs(), law_sd / n.sqrt()].map(|x| words::rounded(x, 2));
        Detail {
            place: "mean".to_owned(),
            observed: mean,
            expected: law_mean,
            message: format!(
                "the mean is too exact: it misses the law's by {miss}, where chance gives about {usual}"
            ),
            hint: Some("the values were standardised or centred after they were drawn".to_owned()),
        }
    }))
}
