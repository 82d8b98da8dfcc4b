//! Dependence between draws: cells of pairs and triples, correlations, and repeats.

use std::f64::consts::LN_2;

use libm::log;

use super::bins::{overall, too_even, worst_cell};
use super::{Case, Detail, Lead};
use crate::bounds::{self, Spread};
use crate::count::{ANCHOR, SCORE_VARIANCE};
use crate::tally::{PAIR_BITS, RECURRENCES, TRIPLE_BITS, fold};
use crate::words;

const LATTICE: &str = "successive uniforms are related, as on the lattice of a linear generator";

pub(super) fn cells(case: Case<'_>, slack: f64) -> Option<Lead<'_>> {
    let (mut uneven, mut single, mut even) = (Vec::new(), Vec::new(), Vec::new());
    let pairs = (2..=PAIR_BITS).map(|bits| (2, bits, &case.tally.pairs, "cells of pairs"));
    let triples = (1..=TRIPLE_BITS).map(|bits| (3, bits, &case.tally.triples, "cells of triples"));
    for (dimensions, bits, all, what) in pairs.chain(triples) {
        let cells = 1 << (dimensions * bits);
        // The bounds hold for sparse cells too, and a lattice shows before every cell is visited.
        if all.iter().sum::<u64>() < cells as u64 / 2 {
            continue;
        }
        let counts = fold(all, dimensions, bits);
        let slack = libm::pow(1.0 + slack * f64::from(1 << bits), dimensions.into()) - 1.0;
        let (spread, (at, ln_p)) = (Spread::new(&counts), worst_cell(&counts, slack));
        let (observed, expected) = (counts[at], counts.iter().sum::<u64>() as f64 / cells as f64);
        let describe = move || {
            let side = |axis: u32| {
                let bin = (at >> (axis * bits)) & ((1 << bits) - 1);
                let [from, to] = [bin, bin + 1].map(|edge| edge as f64 / f64::from(1 << bits));
                words::stretch(case.law, from, to)
            };
            let sides: Vec<String> = (0..dimensions).rev().map(side).collect();
            let place = sides.join(", then ");
            let (over_all, times) = (
                overall(spread, cells, what),
                words::against(observed, "times", expected),
            );
            Detail {
                message: format!(
                    "successive draws depend on each other: {over_all}; {place} came {times}"
                ),
                hint: Some(LATTICE.to_owned()),
                ..Detail::of_count(place, observed, expected)
            }
        };
        uneven.push(Lead::new(spread.too_large(slack), describe));
        single.push(Lead::new(ln_p, describe));
        even.push(too_even(spread, cells, what));
    }
    let kinds = [uneven, single, even, recurrences(case, slack)];
    Lead::strongest(kinds.into_iter().filter_map(Lead::strongest))
}

fn recurrences(case: Case<'_>, slack: f64) -> Vec<Lead<'_>> {
    let names =
        (case.tally.lag_pairs().into_iter()).flat_map(|lags| RECURRENCES.map(|r| (lags, r)));
    let lead =
        |(counts, ([short, long], [first, second])): (&[u64], ([usize; 2], [&'static str; 2]))| {
            let spread = Spread::new(counts);
            // A cell is two runs of u at most.
            Lead::new(spread.too_large(32.0 * slack), move || {
                let place = format!("u[i] {first} u[i-{short}] {second} u[i-{long}]");
                Detail {
                    message: format!(
                        "{place} is not uniform modulo 1: {}",
                        overall(spread, 16, "bins")
                    ),
                    place,
                    observed: spread.statistic(),
                    expected: 15.0,
                    hint: Some(
                        "a lagged Fibonacci or shift-register generator with these lags".to_owned(),
                    ),
                }
            })
        };
    case.tally
        .recurrences
        .chunks(16)
        .zip(names)
        .map(lead)
        .collect()
}

pub(super) fn correlation(case: Case<'_>) -> Option<Lead<'_>> {
    let tally = case.tally;
    let lags = tally.lags().zip(&tally.products).zip(&tally.terms);
    let statistics: Vec<_> = (lags.filter(|&(_, &terms)| terms > 0))
        .flat_map(|((lag, sums), &terms)| [0, 1].map(|kind| (lag, kind, sums[kind], terms)))
        .collect();
    // Half of the level goes to all lags alike, and half to the short ones, where most faults are.
    let ln_share = |lag: usize| {
        let short = 0.5 / (lag as f64 * (lag as f64 + 1.0));
        log(0.5 / statistics.len() as f64 + 0.5 * short) - LN_2
    };
    let promise = |&(lag, _, sum, terms): &(_, _, i64, u64)| {
        let scaled = sum as f64 / SCORE_VARIANCE;
        0.5 * scaled * scaled / terms as f64 + ln_share(lag)
    };
    let best = (statistics.iter()).max_by(|a, b| promise(a).total_cmp(&promise(b)));
    let &(lag, kind, sum, terms) = best?;
    let ln_p = bounds::lag_sum(sum, terms) - ln_share(lag);
    Some(Lead::new(ln_p, move || {
        let r = sum as f64 / (terms as f64 * SCORE_VARIANCE);
        let [found, usual] = [r, 1.0 / (terms as f64).sqrt()].map(|x| words::rounded(x, 2));
        let hint = match (kind, lag) {
            (0, 1) => "each draw keeps part of the one before: a filter, a Markov chain, or \
                       first draws of consecutive seeds"
                .to_owned(),
            (_, 1) => "neighbouring draws share a scale or some bits, or come from related seeds"
                .to_owned(),
            _ => format!(
                "streams from related seeds are interleaved, or the generator feeds back at lag {lag}"
            ),
        };
        Detail {
            place: format!("lag {lag}"),
            observed: r,
            expected: 0.0,
            message: format!(
                "{} at lag {lag} have a rank correlation of {found}, where chance gives 0 ± {usual}",
                ["values", "magnitudes"][kind]
            ),
            hint: Some(hint),
        }
    }))
}

pub(super) fn copies(case: Case<'_>) -> Option<Lead<'_>> {
    let repeat = case.tally.repeat?;
    // Each draw ends a copy of either anchor only if 16 fresh bytes are what they must be.
    let ln_p = log(2.0 * case.draws()) - 8.0 * ANCHOR as f64 * LN_2;
    Some(Lead::new(ln_p, move || {
        let (place, first) = (words::draw(repeat.again), words::draw(repeat.first));
        let distance = words::count(repeat.again - repeat.first);
        Detail {
            message: format!("the {ANCHOR} draws from {place} repeat those from {first}"),
            place,
            observed: 1.0,
            expected: 0.0,
            hint: Some(format!(
                "the stream repeats itself after {distance} draws: a short period, a generator \
                 that was seeded again, or data that was joined twice"
            )),
        }
    }))
}
