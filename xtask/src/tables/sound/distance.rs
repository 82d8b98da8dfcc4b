//! The distribution that ideal bits give with a rounded table, beside the true one.
//!
//! The cells are the tail and the intervals between the widths of neighbouring layers, so each
//! left-over region lies in one cell. Every magnitude of every layer is counted, in integers.

use std::fmt;

use super::density::{Density, Real, nearest, real};
use super::layout::{COLUMN_HEIGHT, Region};

const MAGNITUDES: u128 = 1 << 52;

#[derive(Debug)]
pub(super) struct Distance {
    cells: usize,
    pub(super) total_variation: f64,
    largest_relative_error: f64,
    /// Nadler's estimate of the draws that a chi-square test needs: `sqrt(2k) / sum(p eps^2)`.
    draws: f64,
}

impl Distance {
    pub(super) fn of(density: Density, regions: &[Region]) -> Distance {
        let (mut absolute, mut largest, mut chi_square) = (0.0, 0.0_f64, 0.0);
        let mut beyond_last = real(0.0);
        let ideal = ideal_probabilities(regions);
        let total = density.total_area();
        for (q, region) in ideal.iter().zip(regions) {
            let x = real(region.x);
            let beyond = density.area_beyond(&x, &density.at(&x)) / &total;
            let p = &beyond - &beyond_last;
            let (error, p) = (nearest(&(q - &p)).abs(), nearest(&p));
            absolute += error;
            largest = largest.max(error / p);
            chi_square += error * error / p;
            beyond_last = beyond;
        }
        // The normal's two sides are mirror images: twice the cells, with the same sums.
        let cells = ideal.len() * (2048 / regions.len());
        Distance {
            cells,
            total_variation: absolute / 2.0,
            largest_relative_error: largest,
            draws: (2.0 * cells as f64).sqrt() / chi_square,
        }
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "| {} | {:.1e} | {:.1e} | {:.1e} |",
            self.cells, self.total_variation, self.largest_relative_error, self.draws
        )
    }
}

/// The chance of each cell, from the tail inwards.
fn ideal_probabilities(regions: &[Region]) -> Vec<Real> {
    // Every width is between 2^-8 and 2^4, so 2^60 times it is an integer of at most 64 bits.
    let layers = regions.iter().take_while(|region| region.x > 0.0);
    let widths: Vec<u128> = layers
        .map(|region| (region.x * (1u64 << 60) as f64) as u128)
        .collect();
    let slots = regions.len() as u128;
    let slow_slots = slots - widths.len() as u128;

    let mut slow = vec![0; regions.len()];
    for (j, region) in regions.iter().enumerate() {
        slow[j] += region.threshold;
        slow[region.alias] += COLUMN_HEIGHT - region.threshold;
    }
    let mut fast_beyond_last = 0;
    let probability = |(edge, slow): (u128, u128)| {
        let fast_beyond: u128 = widths
            .iter()
            .map(|&width| magnitudes_beyond(edge, width))
            .sum();
        let fast = fast_beyond - std::mem::replace(&mut fast_beyond_last, fast_beyond);
        let share = |count: u128, of: u128| real(1.0) * count / of;
        share(fast, MAGNITUDES * slots) + share(slow_slots * slow, slots * slots * COLUMN_HEIGHT)
    };
    widths
        .iter()
        .copied()
        .chain([0])
        .zip(slow)
        .map(probability)
        .collect()
}

/// How many of the magnitudes `m` have `(m + 1/2) / 2^52 * width >= edge`.
fn magnitudes_beyond(edge: u128, width: u128) -> u128 {
    MAGNITUDES.saturating_sub((2 * MAGNITUDES * edge).div_ceil(width) / 2)
}
