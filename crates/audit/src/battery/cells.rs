//! Successive pairs and triples in grids of cells, and sums of draws at the chosen lags.

use laws::AnyLaw;
use vector::Isa;

use crate::bounds::Spread;
use crate::case::{Case, Judge, Topic};
use crate::cause::Cause;
use crate::counting::{Count, Position, Run, Settings, add, empty_into, zeroed};
use crate::equal_cells::{overall, too_even, worst_cell};
use crate::histogram::fold;
use crate::lead::{Detail, Lead};
use crate::transform::Slack;
use crate::words;

const PAIR_BITS: u32 = 8;
const TRIPLE_BITS: u32 = 5;
/// Every two of the chosen lags are tested for a recurrence, if there are at most this many.
const MOST_RECURRENCE_LAGS: usize = 8;
/// How a draw is combined with two earlier ones in the search for a recurrence.
const RECURRENCES: [[&str; 2]; 5] = [
    ["+", "+"],
    ["+", "-"],
    ["-", "+"],
    ["-", "-"],
    ["xor", "xor"],
];

#[derive(Debug)]
pub(crate) struct CellsTest {
    pub(crate) pairs: Vec<u64>,
    pub(crate) triples: Vec<u64>,
    /// The pairs of lags that are searched for a recurrence, the shorter first.
    lag_pairs: Vec<[usize; 2]>,
    /// For each of `lag_pairs` and of [`RECURRENCES`], 16 counts.
    pub(crate) recurrences: Vec<u64>,
}

pub(crate) struct CellsWorker {
    pairs: Box<[u32; 1 << (2 * PAIR_BITS)]>,
    triples: Box<[u32; 1 << (3 * TRIPLE_BITS)]>,
    recurrences: Vec<u32>,
}

impl Count for CellsTest {
    type Worker = CellsWorker;

    fn new(Settings { lags, .. }: &Settings) -> CellsTest {
        let before = |at: usize| lags[..at].iter().map(move |&short| [short, lags[at]]);
        let lag_pairs: Vec<_> = match lags.len() {
            ..=MOST_RECURRENCE_LAGS => (0..lags.len()).flat_map(before).collect(),
            _ => Vec::new(),
        };
        CellsTest {
            pairs: vec![0; 1 << (2 * PAIR_BITS)],
            triples: vec![0; 1 << (3 * TRIPLE_BITS)],
            recurrences: vec![0; lag_pairs.len() * RECURRENCES.len() * 16],
            lag_pairs,
        }
    }

    fn worker(&self, _: &AnyLaw) -> CellsWorker {
        CellsWorker {
            pairs: zeroed(),
            triples: zeroed(),
            recurrences: vec![0; self.recurrences.len()],
        }
    }

    fn memory(&self) -> usize {
        let longest_lag = self.lag_pairs.last().map_or(0, |&[_, long]| long);
        longest_lag.max(2)
    }

    #[inline(always)]
    fn count_run(&self, worker: &mut CellsWorker, _: Isa, run: &Run) {
        // Tuples do not overlap, and the first of the run may have begun before it.
        let begun = |size: u64| ((run.origin + run.from as u64) % size) as usize;
        let tuples = |size: u64| &run.bytes[run.from - begun(size)..];
        let pairs = &mut *worker.pairs;
        for &pair in tuples(2).as_chunks().0 {
            let cell = &mut pairs[usize::from(u16::from_be_bytes(pair))];
            *cell = cell.wrapping_add(1);
        }
        count_triples(&mut worker.triples, tuples(3));
        count_recurrences(&mut worker.recurrences, &self.lag_pairs, run);
    }

    fn settle(&mut self, workers: Vec<&mut CellsWorker>, _: Position) {
        for worker in workers {
            empty_into(&mut self.pairs, &mut worker.pairs[..]);
            empty_into(&mut self.triples, &mut worker.triples[..]);
            empty_into(&mut self.recurrences, &mut worker.recurrences);
        }
    }

    fn merge(&mut self, other: &CellsTest) {
        add(&mut self.pairs, &other.pairs);
        add(&mut self.triples, &other.triples);
        add(&mut self.recurrences, &other.recurrences);
    }
}

#[inline(always)]
fn count_triples(counts: &mut [u32; 1 << (3 * TRIPLE_BITS)], bytes: &[u8]) {
    const SPAN: usize = 3 * 256;
    let top = |byte: &u8| u16::from(byte >> (8 - TRIPLE_BITS));
    let mut cells = [0; SPAN];
    for start in (0..bytes.len().saturating_sub(2)).step_by(SPAN) {
        // Finding the cell at every position with vectors is quicker than at each third without.
        let triples = bytes[start..]
            .iter()
            .zip(&bytes[start + 1..])
            .zip(&bytes[start + 2..]);
        let found = triples.len().min(SPAN);
        for (cell, ((a, b), c)) in cells.iter_mut().zip(triples) {
            *cell = (top(a) << TRIPLE_BITS | top(b)) << TRIPLE_BITS | top(c);
        }
        for [cell, ..] in &cells.as_chunks::<3>().0[..found.div_ceil(3)] {
            let count = &mut counts[usize::from(*cell) % (1 << (3 * TRIPLE_BITS))];
            *count = count.wrapping_add(1);
        }
    }
}

/// Each combination holds a fresh draw, so in a sound stream they are independent and uniform.
fn count_recurrences(counts: &mut [u32], lag_pairs: &[[usize; 2]], &Run { bytes, from, .. }: &Run) {
    let tables = counts.chunks_mut(16 * RECURRENCES.len());
    for (tables, &[short, long]) in tables.zip(lag_pairs) {
        for at in from.max(long)..bytes.len() {
            let (x, y, z) = (bytes[at], bytes[at - short], bytes[at - long]);
            let (sum, difference) = (x.wrapping_add(y), x.wrapping_sub(y));
            let combined: [u8; RECURRENCES.len()] = [
                sum.wrapping_add(z),
                sum.wrapping_sub(z),
                difference.wrapping_add(z),
                difference.wrapping_sub(z),
                x ^ y ^ z,
            ];
            for (table, byte) in combined.into_iter().enumerate() {
                tables[16 * table + usize::from(byte >> 4)] += 1;
            }
        }
    }
}

impl Judge for CellsTest {
    fn topic(&self) -> Topic {
        Topic::Order
    }

    fn lead<'a>(&'a self, case: Case<'a>, slack: Slack) -> Option<Lead<'a>> {
        let (mut uneven, mut single, mut even) = (Vec::new(), Vec::new(), Vec::new());
        let pairs = (2..=PAIR_BITS).map(|bits| (2, bits, &self.pairs, "cells of pairs"));
        let triples = (1..=TRIPLE_BITS).map(|bits| (3, bits, &self.triples, "cells of triples"));
        for (dimensions, bits, all, what) in pairs.chain(triples) {
            let cells = 1 << (dimensions * bits);
            // The bounds hold for sparse cells too, and a lattice shows before every cell is visited.
            if all.iter().sum::<u64>() < cells as u64 / 2 {
                continue;
            }
            let counts = fold(all, dimensions, bits);
            let slack = libm::pow(
                1.0 + slack.anywhere * f64::from(1 << bits),
                dimensions.into(),
            ) - 1.0;
            let (spread, (at, ln_p)) = (Spread::new(&counts), worst_cell(&counts, slack));
            let (observed, expected) =
                (counts[at], counts.iter().sum::<u64>() as f64 / cells as f64);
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
                let message = format!(
                    "successive draws depend on each other: {over_all}; {place} came {times}"
                );
                Detail::new(place, observed as f64, expected, message).because(Cause::Lattice)
            };
            uneven.push(Lead::new(spread.too_large(slack), describe));
            single.push(Lead::new(ln_p, describe));
            even.push(too_even(spread, cells, what));
        }
        let kinds = [uneven, single, even, self.recurrence_leads(slack)];
        Lead::strongest(kinds.into_iter().filter_map(Lead::strongest))
    }
}

impl CellsTest {
    fn recurrence_leads(&self, slack: Slack) -> Vec<Lead<'static>> {
        let names = (self.lag_pairs.iter()).flat_map(|&lags| RECURRENCES.map(|how| (lags, how)));
        let mut leads = Vec::new();
        for (counts, ([short, long], [first, second])) in self.recurrences.chunks(16).zip(names) {
            let spread = Spread::new(counts);
            // A cell is two runs of u at most.
            leads.push(Lead::new(
                spread.too_large(32.0 * slack.anywhere),
                move || {
                    let place = format!("u[i] {first} u[i-{short}] {second} u[i-{long}]");
                    let over_all = overall(spread, 16, "bins");
                    let message = format!("{place} is not uniform modulo 1: {over_all}");
                    Detail::new(place, spread.statistic(), 15.0, message)
                        .because(Cause::LaggedRecurrence)
                },
            ));
        }
        leads
    }
}
