//! The counts of a look, in a form for drawing.

use crate::battery::Counts;
use crate::battery::tails::{DEEPEST, SHALLOWEST, probability};
use crate::case::Case;
use crate::histogram::fold;
use crate::law::LawFacts;
use crate::report::{Charts, Stretch};
use crate::side::Side;

pub(crate) fn of(case: Case, counts: &Counts) -> Charts {
    // A bin can hold a part of an atom, and is then no stretch of values.
    let doublings = case.histogram.draws.checked_ilog2();
    let Some(doublings) = doublings.filter(|_| !case.law.has_atoms()) else {
        return Charts::default();
    };
    let observed = case
        .histogram
        .folded(doublings.saturating_sub(8).clamp(4, 8));
    let bins = observed.len() as f64;
    let edges: Vec<f64> = (0..=observed.len())
        .map(|i| case.law.quantile(i as f64 / bins))
        .collect();
    let bin = |(edges, &observed): (&[f64], &u64)| Stretch {
        low: edges[0],
        high: edges[1],
        observed,
        expected: case.draws() / bins,
    };
    let pair_bits = (doublings.saturating_sub(5) / 2).clamp(2, 6);
    Charts {
        bins: edges.windows(2).zip(&observed).map(bin).collect(),
        lower_tail: tail(case, counts, Side::Lower),
        upper_tail: tail(case, counts, Side::Upper),
        pair_side: 1 << pair_bits,
        pairs: fold(&counts.cells.pairs, 2, pair_bits),
    }
}

fn tail(case: Case, counts: &Counts, side: Side) -> Vec<Stretch> {
    let at_depth = |depth| {
        let mut ends: [f64; 2] = case.law.support().into();
        ends[side.other()] = side.edge(case.law, probability(depth));
        Stretch {
            low: ends[Side::Lower],
            high: ends[Side::Upper],
            observed: counts.tails.beyond(case, side, depth),
            expected: case.draws() * probability(depth),
        }
    };
    let tails = (SHALLOWEST..=DEEPEST).map(at_depth);
    tails
        .take_while(|tail| tail.observed > 0 || tail.expected >= 0.25)
        .collect()
}
