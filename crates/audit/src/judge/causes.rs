//! Likely causes of a failure. They are guesses for the reader, and never decide a verdict.

use libm::log2;
use stats::Pooling;

use super::Case;
use super::resolution::pairs;
use super::tails::probability;
use crate::uniform::Transform;
use crate::{Law, words};

pub(super) const GRAINY: &str =
    "a uniform of 23 bits or more explains this, as in single-precision samplers";

/// A rival law is tried on so many of the opening draws, in so many bins.
const SAMPLE: usize = 4096;
const BINS: u32 = 32;

/// An order in the values themselves.
pub(super) fn pattern(case: Case) -> Option<String> {
    let values = case.stream?.opening;
    let share = |holds: &dyn Fn(f64, f64) -> bool| {
        let steps = values.windows(2).filter(|step| holds(step[0], step[1]));
        steps.count() as f64 / (values.len() - 1) as f64
    };
    let repeats = share(&|a, b| a == b);
    let repeats_at_two = values.windows(3).filter(|run| run[0] == run[2]).count() as f64;
    let chance_repeats = repeats_at_two / values.len() as f64;
    let mirrors = share(&|a, b| (case.law.cdf(a) - case.law.sf(b)).abs() < 1e-4 && a != b);
    let cause = if repeats == 1.0 {
        "every value is the same: a stuck generator, or one that is seeded anew for each draw \
         (or sorted input, if the values are rounded)"
    } else if repeats < 0.99 && share(&|a, b| a <= b).max(share(&|a, b| a >= b)) > 0.99 {
        "the input is sorted; give the draws in the order in which they were made"
    } else if repeats > chance_repeats + 0.2 {
        "values are emitted twice in a row, as when a cached spare is not cleared"
    } else if mirrors > 0.4 || looks_mirrored(case) {
        "antithetic pairs: each value comes with its mirror image"
    } else if case.law.cdf(0.0) == 0.5 && looks_folded(case) {
        "the signs are lost: every value is on one side of 0"
    } else {
        return None;
    };
    Some(cause.to_owned())
}

/// Whether the bins differ as chance makes them, and yet each equals its mirror image.
fn looks_mirrored(case: Case) -> bool {
    let bins = case.tally.folded_bins(6);
    let mirrored: u64 = bins
        .iter()
        .zip(bins.iter().rev())
        .map(|(a, b)| a.abs_diff(*b))
        .sum();
    let neighbouring: u64 = bins.windows(2).map(|pair| pair[0].abs_diff(pair[1])).sum();
    let by_chance = (64.0 * case.draws()).sqrt();
    (mirrored as f64) < 0.2 * by_chance && neighbouring as f64 > 0.5 * by_chance
}

/// Whether the draws are all on one side of 0, and of the right size.
fn looks_folded(case: Case) -> bool {
    let [least, most] = case.tally.sums.range;
    let quarters = case.tally.folded_bins(2);
    let outer = (quarters[0] + quarters[3]) as f64 / case.draws();
    let is_one_sided = least >= 0.0 || most <= 0.0;
    is_one_sided && (outer - 0.5).abs() < 2.0 / case.draws().sqrt()
}

/// More equal values than rounding explains, and than a uniform of 23 bits would give.
pub(super) fn few_values(case: Case) -> Option<String> {
    let stream = case.stream?;
    let (values, ties) = stream.ties();
    let by_rounding = stream.ties_by_rounding(&values);
    let bits = log2(pairs(values.len()) / ties);
    // Ties at one or two values only are a pile, as after clipping.
    let runs = || values.chunk_by(|a, b| a == b);
    let is_widespread = runs().filter(|run| run.len() > 1).count() >= runs().count().min(8);
    (is_widespread && ties > 1.5 * by_rounding + 30.0 && bits < 21.5).then(|| {
        format!(
            "too few different values: a draw carries about {bits:.0} bits, where a uniform of 23 \
             would be excused"
        )
    })
}

/// Another law that the draws do fit.
pub(super) fn misfit(case: Case) -> Option<String> {
    let trial = Trial::new(case);
    let own = trial.misfit(case.law).map_or(f64::INFINITY, |m| m.0);
    let fitting = |(law, slip): (Law, Option<&'static str>)| {
        let (statistic, is_plausible) = trial.misfit(&law)?;
        (is_plausible && statistic < own - 20.0).then_some((statistic, law, slip))
    };
    // From the likeliest: a slip, one wrong parameter, several, and another family; in each, the
    // roundest parameters first.
    let (mean, sd) = trial.moments();
    let (law_mean, law_sd) = case.law.moments().unwrap_or((mean, sd));
    let changes = [
        (law_mean, sd),
        (mean, law_sd),
        (mean, law_sd * mean / law_mean),
    ];
    let simple = changes.map(|(mean, sd)| case.law.refit(mean, sd));
    let is_near = |law: &Law| {
        trial
            .misfit(law)
            .is_none_or(|(statistic, _)| statistic < 500.0)
    };
    let refits = simple
        .into_iter()
        .flatten()
        .chain(case.law.refits(mean, sd));
    let rivals = (case.law.mix_ups().map(|(law, slip)| (law, Some(slip)))).chain(
        refits
            .filter(is_near)
            .flat_map(|law| law.roundings())
            .map(|law| (law, None)),
    );
    let fits: Vec<_> = rivals.filter_map(fitting).collect();
    let best = fits.iter().map(|fit| fit.0).reduce(f64::min)?;
    let allowance = |slip: Option<&str>| if slip.is_some() { 30.0 } else { 14.0 };
    let (_, law, slip) = fits
        .into_iter()
        .find(|fit| fit.0 < best + allowance(fit.2))?;
    Some(match slip {
        Some(slip) => format!("{slip}: the draws fit {law}"),
        None => format!("{}, and the draws fit {law}", difference(case.law, &law)),
    })
}

/// How the law that was `found` differs from the one that was `wanted`.
fn difference(wanted: &Law, found: &Law) -> String {
    if found.name() != wanted.name() {
        return "the wrong family of laws".to_owned();
    }
    let moments = found.moments().zip(wanted.moments());
    let ((mean, sd), (law_mean, law_sd)) = moments.unwrap_or(((0.0, f64::NAN), (0.0, 1.0)));
    let factor = sd / law_sd;
    let is_near = |a: f64, b: f64| (a - b).abs() < 1e-9 * sd;
    if is_near(sd, law_sd) {
        format!(
            "a wrong location: a shift of {}",
            words::number(mean - law_mean)
        )
    } else if is_near(mean, law_mean) || is_near(mean, factor * law_mean) {
        format!(
            "a wrong scale: {} times the right one",
            words::precise(factor, factor - 1.0)
        )
    } else {
        "wrong parameters (location, scale or shape)".to_owned()
    }
}

/// What rival laws are tried against: the opening draws, and the tally if it has seen more.
struct Trial<'a> {
    case: Case<'a>,
    sample: &'a [f64],
    /// The upper edge and the count of each bin, the outer ones split by depth.
    bins: Vec<(f64, u64)>,
}

impl<'a> Trial<'a> {
    fn new(case: Case<'a>) -> Trial<'a> {
        let opening = case.stream.map_or(&[][..], |stream| stream.opening);
        let sample = &opening[..opening.len().min(SAMPLE)];
        let (tally, mut below) = (case.tally, Vec::new());
        if tally.draws > sample.len() as u64 {
            let depths = BINS.ilog2()..tally.draws.ilog2();
            below.extend(
                depths
                    .clone()
                    .rev()
                    .map(|k| (case.edge(0, k), tally.beyond(0, k))),
            );
            let counts = tally.folded_bins(BINS.ilog2());
            below.extend((2..BINS - 1).map(|edge| {
                let x = case
                    .law
                    .quantile(f64::from(edge) * probability(BINS.ilog2()));
                (x, counts[..edge as usize].iter().sum())
            }));
            below.extend(depths.map(|k| {
                (
                    case.edge(1, k),
                    tally.draws.saturating_sub(tally.beyond(1, k)),
                )
            }));
            below.push((f64::INFINITY, tally.draws));
        }
        let mut seen = 0;
        let own =
            |(x, upto): (f64, u64)| (x, upto.saturating_sub(std::mem::replace(&mut seen, upto)));
        let bins = below.into_iter().map(own).collect();
        Trial { case, sample, bins }
    }

    fn moments(&self) -> (f64, f64) {
        if !self.bins.is_empty() {
            return self.case.sample_moments();
        }
        let n = self.sample.len() as f64;
        let mean = self.sample.iter().sum::<f64>() / n;
        let squares = self.sample.iter().map(|x| (x - mean) * (x - mean));
        (mean, (squares.sum::<f64>() / n).sqrt())
    }

    /// The chi-square statistic of `law`, and whether chance explains it.
    fn misfit(&self, law: &Law) -> Option<(f64, bool)> {
        let mut tests = Vec::new();
        if let Some(stream) = self.case.stream {
            let transform = Transform::new(law.clone(), stream.transform.rounding, 0);
            let mut counts = [0; BINS as usize];
            for (&x, position) in self.sample.iter().zip(0..) {
                counts[(transform.exact(x, position)?.u * f64::from(BINS)) as usize] += 1;
            }
            let p = [1.0 / f64::from(BINS); BINS as usize];
            tests.push(stats::chi_square(&counts, &p, Pooling::None).ok()?);
        }
        if !self.bins.is_empty() {
            let mut reached = 0.0;
            let step = |&(x, count): &(f64, u64)| {
                let upto = law.cdf(x).max(reached);
                (count, upto - std::mem::replace(&mut reached, upto))
            };
            let (counts, p): (Vec<u64>, Vec<f64>) = self.bins.iter().map(step).unzip();
            tests.push(stats::chi_square(&counts, &p, Pooling::Sparse(10.0)).ok()?);
        }
        let is_plausible = tests.iter().all(|test| test.p_value.value() > 1e-3);
        Some((tests.last()?.statistic, is_plausible))
    }
}
