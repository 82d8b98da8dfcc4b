//! Dependence between the same draw of streams that are a fixed distance apart.

use rayon::prelude::*;

use super::context::Context;
use super::evidence::{best_of, cost, draw_cost};
use super::grid::PairGrid;
use super::report::{Distance, Finding, Test};
use super::result::TestResult;
use super::scan::{SINGLE_DRAWS, Scan, scan};
use super::streams::Seeds;
use super::uniforms::Columns;
use crate::case::Power;
use crate::transform::Sight;
use crate::{scores, words};

/// Every distance up to this one is tried, and beyond it the powers of two.
const NEAR: usize = 64;
/// Distances with a correlation above this are listed by it, and before the others.
const CLOSE: f64 = 0.5;

/// The pairs of streams that are `steps` apart in one loop over seeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Offset {
    steps: usize,
    /// Streams in one step of that loop.
    stride: usize,
    /// Streams in one run of that loop. No pair spans two runs.
    run: usize,
}

impl Offset {
    fn rows(self) -> usize {
        self.steps * self.stride
    }

    fn count(self, column: &[u8], grid: &mut PairGrid) {
        for run in column.chunks(self.run) {
            grid.count(run, &run[self.rows()..]);
        }
    }
}

fn offsets(seeds: &Seeds) -> Vec<Offset> {
    let along = |stride: usize, count: usize| {
        let is_tried = |steps: &usize| *steps <= NEAR || steps.is_power_of_two();
        let run = stride * count;
        (1..count)
            .filter(is_tried)
            .map(move |steps| Offset { steps, stride, run })
    };
    match seeds {
        Seeds::Grid(outer, inner) => along(inner.len(), outer.len())
            .chain(along(1, inner.len()))
            .collect(),
        _ => along(1, seeds.count()).collect(),
    }
}

/// Also gives the result at each distance, and the pairs at the worst one.
pub(super) fn test(columns: &Columns, context: &Context) -> (TestResult, Vec<Distance>, Vec<u32>) {
    let offsets = offsets(context.seeds);
    let choice = cost(offsets.len());
    let bar = context.bar + choice;
    let scan_at = |offset: &Offset| {
        let count = |draw, grid: &mut PairGrid| offset.count(columns.draw(draw), grid);
        scan(PairGrid::EMPTY, [SINGLE_DRAWS, columns.length], bar, count)
    };
    let scans: Vec<Scan<PairGrid>> = offsets.par_iter().map(scan_at).collect();
    let evidence: Vec<f64> = scans.iter().map(|scan| scan.evidence - choice).collect();

    // In the inner loop of an untold grid, the pairs that span two runs dilute the correlation.
    let within_runs = |index: usize| {
        let offset = offsets[index];
        let run = square_side(context.seeds).filter(|&side| offset.rows() < side)?;
        let mut grid = PairGrid::EMPTY;
        Offset { run, ..offset }.count(columns.draw(scans[index].draw()), &mut grid);
        let is_closer = grid.closeness() > CLOSE.max(scans[index].tally.closeness() + 0.01);
        is_closer.then(|| (run, grid.closeness()))
    };
    // A badly seeded linear generator fails at every distance. The one to name has near copies.
    let weight = |index: usize| {
        let closeness = within_runs(index).map_or(scans[index].tally.closeness(), |(_, r)| r);
        if closeness > CLOSE { closeness } else { 0.0 }
    };
    let describe = |index: usize| {
        let (offset, scan) = (offsets[index], &scans[index]);
        let pair = [0, offset.rows()];
        let (name, example) = (name(offset, context.seeds), context.seeds.phrase(&pair));
        let mut message = format!(
            "{name} are dependent, such as {example}: {}.",
            scan.describe(bar)
        );
        if let Some((run, r)) = within_runs(index) {
            message +=
                &format!(" Within each run of {run} streams, the correlation reaches {r:.3}.");
        }
        let finding = Finding::new(message).in_streams(&pair, context);
        finding.at_draw(scan.draw()).at_distance(offset.steps)
    };
    let scope = format!("{} distances", offsets.len());
    let result = TestResult::ordered(Test::Distance, scope, &evidence, context, weight, describe);
    let distances = offsets.iter().enumerate().map(|(index, offset)| Distance {
        distance: offset.steps,
        streams_apart: offset.rows(),
        correlation: scans[index].tally.closeness(),
        log10_p: context.log10_p(evidence[index]),
    });
    let worst = result
        .failing
        .first()
        .copied()
        .unwrap_or_else(|| best_of(evidence.iter().copied()));
    (
        result,
        distances.collect(),
        scans[worst].tally.counts().to_vec(),
    )
}

/// The side of the grid that the streams may come from, although the caller did not say so.
fn square_side(seeds: &Seeds) -> Option<usize> {
    let side = seeds.count().isqrt();
    let is_square = side > NEAR && side * side == seeds.count();
    (is_square && !matches!(seeds, Seeds::Grid(..))).then_some(side)
}

fn name(offset: Offset, seeds: &Seeds) -> String {
    let steps = offset.steps;
    let (axis, part) = match seeds {
        Seeds::List(seeds) => (seeds, ""),
        Seeds::Grid(outer, inner) if offset.stride == inner.len() => {
            (outer, " in their first part")
        }
        Seeds::Grid(_, inner) => (inner, " in their second part"),
        _ => {
            return match square_side(seeds).filter(|&side| steps.is_multiple_of(side)) {
                Some(side) => format!(
                    "Streams at distance {steps}, which is distance {} in the outer loop of a \
                     {side} x {side} grid,",
                    steps / side
                ),
                None => format!("Streams at distance {steps}"),
            };
        }
    };
    let gap = |first: usize| axis[first + steps].abs_diff(axis[first]);
    match (0..axis.len() - steps).all(|first| gap(first) == gap(0)) {
        true if gap(0) == steps as u128 => format!("Seeds at distance {steps}{part}"),
        true => format!(
            "Seeds that differ by {}{part}, at distance {steps} in the list,",
            gap(0)
        ),
        false => format!("Seeds at distance {steps} in the list{part}"),
    }
}

/// The correlations that a pass rules out: those that would be found 99 times in 100.
pub(super) fn excluded(
    streams: usize,
    length: usize,
    sight: &Sight,
    context: &Context,
) -> Vec<String> {
    // Distances, kinds of window, tests of a grid, and two sides.
    let shared = context.bar + cost(offsets(context.seeds).len() * 3 * 6 * 2);
    let first = (
        draw_cost(0, length.min(SINGLE_DRAWS)),
        1,
        "at the first draw",
    );
    let pooled = (cost(length.ilog2() as usize + 1), length, "over all draws");
    let sentence = |(choice, draws, place): (f64, usize, &str)| {
        let pairs = (streams - 1) * draws;
        let r = (libm::sqrt(2.0 * (shared + choice)) + Power::MARGIN) / libm::sqrt(pairs as f64);
        let r = r / scores::kept_of_correlation(sight);
        let (noun, size) = (context.seeds.noun(), words::at_least(r));
        (0.0..0.5).contains(&r).then(|| {
            format!("a rank correlation of {size} or more between neighbouring {noun}s {place}")
        })
    };
    [first, pooled]
        .into_iter()
        .take(length)
        .filter_map(sentence)
        .collect()
}
