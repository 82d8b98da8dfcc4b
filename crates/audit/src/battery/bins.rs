//! Bins of equal probability, at several scales: all together, and the worst one alone.

use libm::log;

use crate::bounds::{self, Spread};
use crate::case::{Case, Judge, Power, Topic};
use crate::cause::Cause;
use crate::counting::CountsNothing;
use crate::equal_cells::{fits_outside, overall, too_even, worst_cell};
use crate::histogram::{BIN_BITS, fold};
use crate::law::LawFacts;
use crate::lead::{Detail, Lead};
use crate::transform::{GRAIN, Slack};
use crate::urns::URN_BITS;
use crate::words;

/// A grid is tested once it expects this many in each cell.
const LEAST_EXPECTED: u64 = 2;
/// An error is diffuse if all bins add this many times as much to chi-square as the worst stretch,
/// and there are at least [`NARROW`] of them.
const DIFFUSE: f64 = 8.0;
const NARROW: usize = 1024;
/// An error is local if its stretch holds at most this much of the law.
const LOCAL: f64 = 0.125;
/// Among all the stretches that are tried, chance seldom gives one with this much deviance.
const STANDS_OUT: f64 = 16.0;
/// Where rounding errors blur some bins more than others, chi-square also tries only those that
/// may be off by at most these shares.
const SHARP: [f64; 2] = [0.01, 0.2];
/// The number of kinds of lead.
const KINDS: f64 = 4.0;

/// It reads the shared histogram and urns.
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
            let ln_p = too_uneven(counts, spread, &slack.of_all_bins(bins));
            uneven.push(Lead::new(ln_p, move || {
                let mut detail = worst_stretch(case);
                let miss = detail.observed - detail.expected;
                let excess = spread.statistic() - spread.usual_statistic();
                if detail.cause.is_none()
                    && bins >= NARROW
                    && excess > DIFFUSE * miss * miss / detail.expected
                {
                    detail.cause = Some(Cause::DiffuseErrors);
                }
                let over_all = overall(spread, bins, "bins");
                detail.message = format!("{}; {over_all}", detail.message);
                detail
            }));
            even.push(too_even(spread, bins, "bins"));
        }
        let single = scales.iter().map(|counts| {
            let slack = slack.of_bins(counts.len());
            Lead::new(worst_cell(counts, |bin| slack[bin]).1, move || {
                worst_stretch(case)
            })
        });
        let kinds: [_; KINDS as usize] = [
            Lead::strongest(uneven),
            Lead::strongest(single),
            Lead::strongest(even),
            commonest_value(case, slack),
        ];
        Lead::strongest_of_kinds(kinds)
    }

    fn excludes(&self, case: Case, power: Power) -> Vec<String> {
        // Of a normal law, the test of moments says more than two bins can.
        let scales = [2, 16, 4096].into_iter();
        let scales = scales.filter(|&bins| bins > 2 || !case.law.is_normal());
        let fault = |bins: usize| {
            let share = words::at_least(100.0 * least_error(case, power, bins)?);
            let bins = words::count(bins as u64);
            Some(format!(
                "an error of {share}% in any one of {bins} bins of equal probability"
            ))
        };
        scales.filter_map(fault).collect()
    }
}

/// The p-value of chi-square, if each bin may be off by its share in `slack`.
fn too_uneven(counts: &[u64], spread: Spread, slack: &[f64]) -> f64 {
    let most = slack.iter().copied().fold(0.0, f64::max);
    // Given their total, some of the bins are multinomial too.
    let of_sharp_bins = |limit: f64| {
        let sharp = || {
            counts
                .iter()
                .zip(slack)
                .filter(|&(_, &slack)| slack <= limit)
        };
        let most = sharp().map(|(_, &slack)| slack).reduce(f64::max)?;
        let counts = Vec::from_iter(sharp().map(|(&count, _)| count));
        Some(Spread::new(&counts).too_large(2.0 * most / (1.0 - most)))
    };
    let limits = SHARP.into_iter().filter(|&limit| limit < most);
    let all = Vec::from_iter(
        limits
            .filter_map(of_sharp_bins)
            .chain([spread.too_large(most)]),
    );
    all.iter().copied().fold(0.0, f64::min) + log(all.len() as f64)
}

/// One value that comes far more often than any other, and than a uniform of 23 bits allows.
fn commonest_value<'a>(case: Case<'a>, slack: Slack) -> Option<Lead<'a>> {
    let (draws, n) = (case.histogram.draws, case.draws());
    let [urns, _] = case.urns.at(draws)?;
    let crowd = *urns.crowds.first()?;
    let width = 1.0 / (1u64 << URN_BITS[0]) as f64;
    let allowed = width + 2.0 * (GRAIN + slack.blur(crowd.u));
    let chance = allowed.max(2.0 * urns.usual_crowd() as f64 / n);
    // Any draw can be the one that the others equal.
    let ln_p = log(n) + bounds::binomial_at_least(crowd.size - 1, draws, chance);
    Some(Lead::new(ln_p, move || {
        let (place, times) = (words::draw(crowd.first), words::count(crowd.size));
        let known = case
            .stream
            .and_then(|stream| stream.opening.get(crowd.first as usize));
        let value = known.map_or_else(|| words::quantile(case.law, crowd.u), |&x| x);
        let value = words::value(case.law, value);
        let message = format!("the value of {place}, about {value}, comes {times} times");
        let bins = &case.histogram.bins;
        let (below, from) = bins.split_at((crowd.u * bins.len() as f64) as usize);
        let is_cut_off = |beyond: &[u64]| {
            beyond.iter().all(|&count| count == 0) && n * beyond.len() as f64 > bins.len() as f64
        };
        let cause = match is_cut_off(below) || is_cut_off(&from[1..]) {
            true => Cause::Clipped,
            false => Cause::OneValue { value },
        };
        Detail::new(place, crowd.size as f64, 1.0, message).because(cause)
    }))
}

/// The least share by which the probability of one of so many `bins` is sure to be caught off.
fn least_error(case: Case, power: Power, bins: usize) -> Option<f64> {
    let (draws, n, p) = (case.histogram.draws, case.draws(), 1.0 / bins as f64);
    let slack = power.slack.of_bins(bins).into_iter().fold(0.0, f64::max);
    let needed = power.nats + log(KINDS * f64::from(BIN_BITS) * 2.0 * bins as f64);
    let is_caught = |error: &f64| {
        let count = |sign: f64| {
            let p = p * (1.0 + sign * error);
            n * p - sign * Power::MARGIN * (n * p * (1.0 - p)).sqrt()
        };
        let over = bounds::binomial_at_least(count(1.0) as u64, draws, p * (1.0 + slack));
        let under = bounds::binomial_at_most(count(-1.0).ceil() as u64, draws, p * (1.0 - slack));
        over.max(under) <= -needed
    };
    // A cell that lies across an end of the bin spreads a part of the error outside it.
    let kept = 1.0 - 0.5 * power.sight.widest() * bins as f64 / (1.0 - p);
    let usual = slack + (2.0 * needed * (1.0 - p) / (n * p)).sqrt();
    let errors = std::iter::successors(Some(usual), |error| Some(1.02 * error));
    let error = errors
        .take_while(|&error| error < 0.9 * kept)
        .find(is_caught)?;
    (kept > 0.7).then(|| error / kept)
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
    let in_u = [(from, to), mirror].map(|(a, b)| (a as f64 / bins as f64, b as f64 / bins as f64));
    let is_local = worst > STANDS_OUT
        && in_u[0].1 - in_u[0].0 <= LOCAL
        && fits_outside(case.histogram, &in_u[..1 + usize::from(is_mirrored)]);
    let cause = if is_last && is_local && observed as f64 > expected {
        Some(Cause::Clipped)
    } else if from == 0 || to == bins || !is_local {
        None
    } else if is_mirrored {
        Some(Cause::MirroredError)
    } else {
        Some(Cause::LocalError)
    };
    Detail::of_count(place, observed, expected).because(cause)
}
