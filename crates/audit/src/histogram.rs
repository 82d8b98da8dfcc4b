//! The draws in bins of equal probability, which several tests read.

use crate::counting::{Count, DrawBlock, Position, Settings, add};
use crate::scatter::Scatter;
use crate::transform::Lens;

/// There are 2¹⁶ bins.
pub(crate) const BIN_BITS: u32 = 16;

#[derive(Debug)]
pub(crate) struct Histogram {
    pub(crate) draws: u64,
    pub(crate) bins: Vec<u64>,
}

impl Histogram {
    /// The counts in 2^`bits` bins of equal probability.
    pub(crate) fn folded(&self, bits: u32) -> Vec<u64> {
        fold(&self.bins, 1, bits)
    }
}

impl Count for Histogram {
    type Worker = Scatter<{ 1 << BIN_BITS }>;

    fn new(_: &Settings) -> Histogram {
        Histogram {
            draws: 0,
            bins: vec![0; 1 << BIN_BITS],
        }
    }

    fn worker(&self, _: &Lens) -> Self::Worker {
        Scatter::new()
    }

    #[inline(always)]
    fn count_block(bins: &mut Self::Worker, block: &DrawBlock) {
        bins.add(block.bins, |&bin| bin);
    }

    fn settle(&mut self, workers: Vec<&mut Self::Worker>, position: Position) {
        self.draws = position.draws;
        for bins in workers {
            bins.empty_into(&mut self.bins);
        }
    }

    fn merge(&mut self, other: &Histogram) {
        self.draws += other.draws;
        add(&mut self.bins, &other.bins);
    }
}

/// Merges the cells of a cube in `dimensions` dimensions until each side has 2^`bits`.
pub(crate) fn fold(cells: &[u64], dimensions: u32, bits: u32) -> Vec<u64> {
    let fine_bits = cells.len().ilog2() / dimensions;
    let dropped = fine_bits - bits;
    let mut folded = vec![0; 1 << (dimensions * bits)];
    for (row, fine) in cells.chunks(1 << fine_bits).enumerate() {
        let coordinate = |axis| (row >> (axis * fine_bits + dropped)) & ((1 << bits) - 1);
        let start: usize = (0..dimensions - 1)
            .map(|axis| coordinate(axis) << ((axis + 1) * bits))
            .sum();
        let totals = &mut folded[start..];
        match dropped {
            0 => add(totals, fine),
            1 => add_runs::<2>(totals, fine),
            2 => add_runs::<4>(totals, fine),
            _ => (totals.iter_mut().zip(fine.chunks(1 << dropped)))
                .for_each(|(total, run)| *total += run.iter().sum::<u64>()),
        }
    }
    folded
}

/// A loop over runs of unknown length is slow if they are short.
fn add_runs<const LENGTH: usize>(totals: &mut [u64], fine: &[u64]) {
    for (total, run) in totals.iter_mut().zip(fine.as_chunks::<LENGTH>().0) {
        *total += run.iter().sum::<u64>();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_keeps_the_axes_apart() {
        let mut cube = [0; 512];
        cube[0o725] = 3;
        assert_eq!(fold(&cube, 3, 1), [0, 0, 0, 0, 0, 3, 0, 0]);
        assert_eq!(fold(&cube, 3, 2)[0b11_01_10], 3);
        assert_eq!(fold(&cube, 1, 3)[7], 3);
    }
}
