//! Finer patterns among neighbouring streams than a 16 × 16 grid of pairs can show.

use rayon::prelude::*;

use super::context::Context;
use super::evidence::{best_of, cost, of_clumping};
use super::report::{Finding, Test};
use super::result::TestResult;
use super::scan::{Relation, SINGLE_DRAWS, add_counts, scan};
use super::uniforms::Columns;

/// How many neighbours, and how many bits of each.
const PATTERNS: [(usize, u32); 4] = [(2, 8), (3, 2), (3, 3), (3, 5)];
/// A draw is judged alone only if there is a stream for so many cells, which bounds the work.
const CELLS_PER_STREAM: usize = 16;

/// The last of each tuple picks the column. It is fresh, so the tuples may overlap.
#[derive(Clone)]
struct TupleCells {
    members: usize,
    bits: u32,
    counts: Vec<u32>,
}

impl TupleCells {
    fn count(&mut self, column: &[u8]) {
        let (mut cell, mask) = (0, self.counts.len() - 1);
        for (stream, byte) in column.iter().enumerate() {
            cell = (cell << self.bits | usize::from(byte >> (8 - self.bits))) & mask;
            self.counts[cell] += u32::from(stream + 1 >= self.members);
        }
    }
}

impl Relation for TupleCells {
    fn clear(&mut self) {
        self.counts.fill(0);
    }

    fn absorb(&mut self, other: &TupleCells) {
        add_counts(&mut self.counts, &other.counts);
    }

    fn judge(&self) -> (f64, [f64; 4]) {
        (of_clumping(&self.counts, 1 << self.bits), [0.0; 4])
    }

    fn describe(&self) -> String {
        let tuples = if self.members == 2 {
            "pairs"
        } else {
            "triples"
        };
        let shape = vec![(1 << self.bits).to_string(); self.members].join(" x ");
        describe_cells(&self.counts, tuples, &shape)
    }
}

/// Names the cell that is furthest from its share.
pub(super) fn describe_cells(counts: &[u32], tuples: &str, shape: &str) -> String {
    let total: u32 = counts.iter().sum();
    let expected = f64::from(total) / counts.len() as f64;
    let worst = best_of(
        counts
            .iter()
            .map(|&count| (f64::from(count) - expected).abs()),
    );
    format!(
        "their {tuples} fill {shape} equally likely cells unevenly, and one holds {}",
        crate::words::against(counts[worst].into(), tuples, expected)
    )
}

pub(super) fn test(columns: &Columns, context: &Context) -> TestResult {
    let choice = cost(PATTERNS.len());
    let bar = context.bar + choice;
    let fits = |&&(members, _): &&(usize, u32)| members <= columns.streams;
    let patterns: Vec<&(usize, u32)> = PATTERNS.iter().filter(fits).collect();
    let scan_of = |&&(members, bits): &&(usize, u32)| {
        let counts = vec![0; 1 << (members as u32 * bits)];
        let is_full = counts.len() <= CELLS_PER_STREAM * columns.streams;
        let singles = if is_full { SINGLE_DRAWS } else { 0 };
        let empty = TupleCells {
            members,
            bits,
            counts,
        };
        scan(empty, [singles, columns.length], bar, |draw, cells| {
            cells.count(columns.draw(draw))
        })
    };
    let scans: Vec<_> = patterns.par_iter().map(scan_of).collect();
    let evidence: Vec<f64> = scans.iter().map(|scan| scan.evidence - choice).collect();

    let scope = format!("{} patterns", patterns.len());
    let result = TestResult::new(Test::Neighbours, scope, &evidence, context, |index| {
        let (scan, first) = (&scans[index], &[0, 1, 2][..patterns[index].0]);
        let message = format!(
            "Neighbouring {}s are dependent, such as {}: {}.",
            context.seeds.noun(),
            context.seeds.phrase(first),
            scan.describe(bar)
        );
        Finding::new(message)
            .in_streams(first, context)
            .at_draw(scan.draw())
            .at_distance(1)
    });
    result.keep(1)
}
