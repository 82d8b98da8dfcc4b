//! The draws in bins of equal probability, which several tests read.

use crate::counting::{Count, DrawBlock, Position, Settings, add, empty_into, zeroed};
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
    type Worker = Box<[u32; 1 << BIN_BITS]>;

    fn new(_: &Settings) -> Histogram {
        Histogram {
            draws: 0,
            bins: vec![0; 1 << BIN_BITS],
        }
    }

    fn worker(&self, _: &Lens) -> Self::Worker {
        zeroed()
    }

    #[inline(always)]
    fn count_block(bins: &mut Self::Worker, block: &DrawBlock) {
        let bins = &mut **bins;
        for bin in block.top_bits(BIN_BITS) {
            bins[bin as usize] = bins[bin as usize].wrapping_add(1);
        }
    }

    fn settle(&mut self, workers: Vec<&mut Self::Worker>, position: Position) {
        self.draws = position.draws;
        for bins in workers {
            empty_into(&mut self.bins, &mut bins[..]);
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
        for (total, run) in folded[start..].iter_mut().zip(fine.chunks(1 << dropped)) {
            *total += run.iter().sum::<u64>();
        }
    }
    folded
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
