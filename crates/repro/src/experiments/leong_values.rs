//! The values of χ² that Leong et al. (2005) published, which the textbook statistic does not give.

use anyhow::Result;
use prng_cores::{Machine, Shr3};
use report::Table;

use super::leong::DRAWS;
use crate::curves::{Cycle, FineBins, RnorOn201Bins, control_counts, difference};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::PASSING;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "leong-values",
    title: "The values of Leong et al., by an inferred recipe",
    files: &["leong_phases.csv", "leong_curve.csv"],
    cpu_seconds: 10,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

/// The least and the greatest χ² of their five trials.
const PUBLISHED: [f64; 2] = [1119.0, 1167.0];
/// So many starts, evenly spaced, span the cycle.
const PHASES: u64 = 61;
const PHASE_SPACING: u64 = 1 << 26;
/// The curve in their Figure 1 fits best if it starts so many draws after the published state.
const CURVE_START: u64 = 75_000_000;
const CURVE_STEP: u64 = 500_000_000;

/// χ² by the recipe, and the number of bins that it keeps.
fn chi_square(counts: &[u64]) -> Result<(f64, usize)> {
    let edges = Vec::from_iter((0..=FineBins::LEONG.bins).map(|bin| FineBins::LEONG.edge(bin)));
    let draws = counts.iter().sum::<u64>() as f64;
    let expected = stats::normal_bins(&edges)?
        .into_iter()
        .map(|p| (draws * p).trunc());
    let kept = counts
        .iter()
        .zip(expected)
        .filter(|&(_, expected)| expected > 0.0);
    let term = |(&count, expected): (&u64, f64)| {
        (count as f64 - expected) * (count as f64 - expected) / expected
    };
    Ok((kept.clone().map(term).sum(), kept.count()))
}

fn range(values: &[f64]) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], &x: &f64| [low.min(x), high.max(x)];
    values.iter().fold([f64::INFINITY, 0.0], widen)
}

fn run(lab: &Lab) -> Result<Findings> {
    let cycle = Cycle::<RnorOn201Bins, Shr3>::new(
        Shr3::START,
        u32::MAX.into(),
        &lab.progress(0.6, 1 << 32),
    )?;
    let counts = |draws| anyhow::Ok(cycle.after(draws)?.1);

    let from = |start: u64| {
        let run = difference(&counts(start + DRAWS)?, &counts(start)?);
        anyhow::Ok((start, chi_square(&run)?.0))
    };
    let coarse = (1..=PHASES).map(|phase| from(phase * PHASE_SPACING));
    let mut trials: Vec<(u64, f64)> = coarse.collect::<Result<_>>()?;
    // χ² changes quickly with the start, so the two extremes get a closer look.
    trials.sort_by(|a, b| a.1.total_cmp(&b.1));
    for (start, _) in [trials[0], trials[trials.len() - 1]] {
        for quarters in [1, 2, 3, 5, 6, 7] {
            trials.push(from(start - PHASE_SPACING + quarters * PHASE_SPACING / 4)?);
        }
    }
    trials.sort_by_key(|trial| trial.0);
    let rows = trials
        .iter()
        .map(|(start, statistic)| row![start, format!("{statistic:.1}")]);
    let phases = Table::new(&["start", "chi_square"], rows);
    let statistics = Vec::from_iter(trials.iter().map(|trial| trial.1));

    let mut curve = Table::empty(&["n", "chi_square"]);
    let before = counts(CURVE_START)?;
    for draws in (1..=DRAWS / CURVE_STEP).map(|step| step * CURVE_STEP) {
        let (statistic, _) = chi_square(&difference(&counts(CURVE_START + draws)?, &before))?;
        curve.push(row![draws, format!("{statistic:.1}")]);
    }

    let mut findings = Findings::default();
    findings.csv("leong_phases.csv", &phases);
    findings.csv("leong_curve.csv", &curve);
    let ([low, high], [least, greatest]) = (range(&statistics), PUBLISHED);
    findings.require(
        low <= least && greatest <= high,
        "the recipe does not span the published values",
    );
    let (control, bins) = chi_square(&control_counts(FineBins::LEONG, 0, 1 << 28, &|_| ()))?;
    let p = stats::chi_square_tails(bins as f64 - 1.0, control)?.upper;
    findings.require(p.value() > PASSING, "the control fails under the recipe");
    findings.text(format!(
        "Their five trials of 2e10 draws gave χ² from {least} to {greatest}. Their 200 bins give less if \
         the outer ones are pooled, as above, and more if they are not. Their program is unknown, so this \
         recipe is inferred from the curve in their Figure 1: take 201 equal bins on [−7, 7], cut each \
         expected count down to a whole number, and leave out the bins that then expect 0."
    ));
    findings.text(format!(
        "From {} starts around SHR3's cycle, the recipe gives χ² from {low:.0} to {high:.0}, which \
         holds all five trials. Other starts may give a little more or less. Their curve is matched by a \
         start {} draws after the published state, and that start is fitted. A test in \
         `crates/repro/tests` compares it with points read from their figure. \
         Under the same recipe, 2^28 sound draws give χ² = {control:.0} on {bins} bins.",
        trials.len(),
        report::grouped(CURVE_START)
    ));
    Ok(findings)
}
