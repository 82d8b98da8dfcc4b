//! Bounds on p-values that hold at every sample size and every level.
//!
//! *Evidence* is -ln of such a bound: independent uniforms reach evidence `e` with probability at
//! most exp(-e). Picking the best of `m` tests therefore costs ln `m`.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use libm::{exp, lgamma, log, sqrt};

use crate::bounds::{binomial_at_least, binomial_at_most};

/// Counts this few standard deviations from their mean are given no evidence, to save time.
const UNREMARKABLE: f64 = 3.0;

/// What it costs to pick the best of `tests`.
pub(super) fn cost(tests: usize) -> f64 {
    log(tests.max(1) as f64)
}

/// What it costs to pick `draw` (from 0) out of `draws`.
///
/// Bad seeding shows early, so half of the level is shared as 1/(t(t + 1)) and half evenly.
pub(super) fn draw_cost(draw: usize, draws: usize) -> f64 {
    let t = draw as f64 + 1.0;
    -log(0.5 / (t * (t + 1.0)) + 0.5 / draws as f64)
}

/// The place of the first largest value.
pub(super) fn best_of(values: impl IntoIterator<Item = f64>) -> usize {
    let best = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
    values
        .into_iter()
        .enumerate()
        .fold((0, f64::NEG_INFINITY), best)
        .0
}

/// Hoeffding's bound for a score whose moment generating function is at most the normal's.
pub(super) fn of_score(z: f64) -> f64 {
    0.5 * z * z - LN_2
}

/// Chernoff's bound for the sum of the squares of `count` independent such scores.
pub(super) fn of_squares(sum: f64, count: usize) -> f64 {
    let count = count as f64;
    0.5 * count * divergence((sum / count).max(1.0))
}

/// Chernoff's two-sided bound for the sum of `count` standard exponentials.
pub(super) fn of_exponentials(sum: f64, count: usize) -> f64 {
    let count = count as f64;
    count * divergence((sum / count).max(f64::EPSILON)) - LN_2
}

fn divergence(ratio: f64) -> f64 {
    ratio - 1.0 - log(ratio)
}

/// The binomial law's two-sided bound for `hits` in `trials` of probability `p`.
pub(super) fn of_hits(hits: u64, trials: u64, p: f64) -> f64 {
    let expected = trials as f64 * p;
    if (hits as f64 - expected).abs() < UNREMARKABLE * sqrt(expected) {
        return 0.0;
    }
    -binomial_at_least(hits, trials, p).min(binomial_at_most(hits, trials, p)) - LN_2
}

/// Evidence that the rows of a table do not spread their counts uniformly over `width` cells.
///
/// This is the log-likelihood ratio of Pólya's urn to the uniform law, averaged over urns of many
/// sizes. The ratio has mean 1 even if earlier outcomes choose the row of later ones, so Markov's
/// inequality bounds it however sparse the table is. It is about as keen as Pearson's test.
pub(super) fn of_clumping(counts: &[u32], width: usize) -> f64 {
    if pearson_score(counts, width) < UNREMARKABLE {
        return 0.0;
    }
    let cells = census(counts.iter().copied());
    let rows = census(counts.chunks(width).map(|row| row.iter().sum()));
    let total: u32 = counts.iter().sum();
    let largest = (total / counts.len() as u32).max(1).ilog2() as i32 + 8;
    let growth = |census: &BTreeMap<u32, f64>, balls: f64| -> f64 {
        let (start, step) = (lgamma(balls), log(balls));
        let rise = |count: f64| lgamma(balls + count) - start - count * step;
        let each = census
            .iter()
            .map(|(&count, times)| times * rise(count.into()));
        each.sum()
    };
    ln_mean_exp((-8..=largest).map(|power| {
        let balls = libm::exp2(power.into());
        growth(&cells, balls) - growth(&rows, balls * width as f64)
    }))
}

/// Evidence that counts are more even than chance leaves them, as when seeds sweep a range.
///
/// As [`of_clumping`], with urns that are drawn from without replacement.
pub(super) fn of_evenness(counts: &[u32]) -> f64 {
    if pearson_score(counts, counts.len()) > -2.0 {
        return 0.0;
    }
    let cells = census(counts.iter().copied());
    let (total, width) = (f64::from(counts.iter().sum::<u32>()), counts.len() as f64);
    let decay = |balls: f64, count: f64| match count <= balls {
        true => lgamma(balls + 1.0) - lgamma(balls - count + 1.0) - count * log(balls),
        false => f64::NEG_INFINITY,
    };
    ln_mean_exp((-10..=4).map(|power| {
        let balls = (total / width * (1.0 + libm::exp2(power.into()))).ceil();
        let each = cells
            .iter()
            .map(|(&count, times)| times * decay(balls, count.into()));
        each.sum::<f64>() - decay(balls * width, total)
    }))
}

/// Pearson's statistic, given the rows' totals, in standard deviations from its mean.
fn pearson_score(counts: &[u32], width: usize) -> f64 {
    let freedom = width as f64 - 1.0;
    let (mut excess, mut variance) = (0.0, 0.0);
    for row in counts.chunks(width) {
        let total = f64::from(row.iter().sum::<u32>());
        if total > 1.0 {
            let squares: u64 = row.iter().map(|&count| u64::from(count).pow(2)).sum();
            excess += width as f64 * squares as f64 / total - total - freedom;
            variance += 2.0 * freedom * (1.0 - 1.0 / total);
        }
    }
    if variance > 0.0 {
        excess / sqrt(variance)
    } else {
        0.0
    }
}

/// How often each count above 1 occurs. Smaller ones add nothing to either ratio.
fn census(counts: impl Iterator<Item = u32>) -> BTreeMap<u32, f64> {
    let mut census = BTreeMap::new();
    for count in counts.filter(|&count| count > 1) {
        *census.entry(count).or_default() += 1.0;
    }
    census
}

fn ln_mean_exp(terms: impl Iterator<Item = f64>) -> f64 {
    let terms: Vec<f64> = terms.collect();
    let top = terms.iter().copied().fold(0.0, f64::max);
    let sum: f64 = terms.iter().map(|term| exp(term - top)).sum();
    (top + log(sum / terms.len() as f64)).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks P(evidence ≥ e) ≤ exp(-e) over a whole law, and gives the largest evidence.
    fn assert_bounded(mut outcomes: Vec<(f64, f64)>) -> f64 {
        outcomes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut tail = 0.0;
        for &(evidence, probability) in &outcomes {
            tail += probability;
            assert!(tail <= exp(-evidence) * (1.0 + 1e-9), "{evidence}: {tail}");
        }
        assert!((tail - 1.0).abs() < 1e-9);
        outcomes[0].0
    }

    fn ln_factorial(count: u32) -> f64 {
        lgamma(f64::from(count) + 1.0)
    }

    #[test]
    fn clumping_is_bounded_over_every_table() {
        let total = 40;
        let mut outcomes = Vec::new();
        for a in 0..=total {
            for b in 0..=total - a {
                for c in 0..=total - a - b {
                    let counts = [a, b, c, total - a - b - c];
                    let ways = ln_factorial(total) - counts.map(ln_factorial).iter().sum::<f64>();
                    outcomes.push((counts, exp(ways - 80.0 * LN_2)));
                }
            }
        }
        for (width, keenness) in [(4, 50.0), (2, 24.0)] {
            let judged = outcomes
                .iter()
                .map(|(counts, p)| (of_clumping(counts, width), *p));
            assert!(assert_bounded(judged.collect()) > keenness);
        }
    }

    #[test]
    fn evenness_is_bounded_by_the_chance_of_a_level_table() {
        for (each, width) in [(1, 256), (16, 16), (100, 256)] {
            let total = each * width;
            let surprise = f64::from(total) * log(width.into()) - ln_factorial(total)
                + f64::from(width) * ln_factorial(each);
            let evidence = of_evenness(&vec![each; width as usize]);
            assert!(
                0.2 * surprise < evidence && evidence < surprise,
                "{each}: {evidence}"
            );
        }
    }

    #[test]
    fn hits_and_signs_are_bounded_over_the_binomial_law() {
        let law = |p: f64, judge: &dyn Fn(u32) -> f64| {
            let outcome = |hits: u32| {
                let ways = ln_factorial(200) - ln_factorial(hits) - ln_factorial(200 - hits);
                let each = f64::from(hits) * log(p) + f64::from(200 - hits) * log(1.0 - p);
                (judge(hits), exp(ways + each))
            };
            assert_bounded((0..=200).map(outcome).collect())
        };
        let score = |hits: u32| (2.0 * f64::from(hits) - 200.0) / sqrt(200.0);
        assert!(law(0.0625, &|hits| of_hits(hits.into(), 200, 0.0625)) > 500.0);
        assert!(law(0.5, &|hits| of_score(score(hits))) > 99.0);
        assert!(law(0.5, &|hits| of_squares(score(hits).powi(2), 1)) > 90.0);
    }

    #[test]
    fn exponentials_are_bounded_by_the_gamma_law() {
        for (count, sum) in [(2, 1e-4), (2, 30.0), (1000, 800.0), (1000, 1250.0)] {
            let exact = -stats::gamma_tails(count as f64, sum)
                .unwrap()
                .two_sided()
                .ln();
            let evidence = of_exponentials(sum, count);
            assert!(exact - 4.0 < evidence && evidence < exact, "{count}, {sum}");
        }
    }

    #[test]
    fn the_draws_share_the_level() {
        let shares: f64 = (0..100).map(|draw| exp(-draw_cost(draw, 100))).sum();
        assert!(0.99 < shares && shares <= 1.0);
    }
}
