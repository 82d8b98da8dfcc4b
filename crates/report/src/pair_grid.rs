//! Counts of pairs in a square of equally likely cells, as a heat map.

use crate::plot::HeatMap;

/// The darkest shade stands for at least so many standard deviations, so that chance looks pale.
const LEAST_LIMIT: f64 = 6.0;

/// Shades each cell by its distance from the mean count, in standard deviations.
pub(crate) fn heat_map(title: &str, x_label: &str, y_label: &str, counts: &[u64]) -> HeatMap {
    let mean = counts.iter().sum::<u64>() as f64 / counts.len() as f64;
    let score = |&count: &u64| (count as f64 - mean) / mean.sqrt();
    let scores: Vec<f64> = counts.iter().map(score).collect();
    let limit = scores.iter().fold(LEAST_LIMIT, |most, z| z.abs().max(most));
    HeatMap::new(title, x_label, y_label, counts.len().isqrt(), scores)
        .ranges([0.0, 1.0], [0.0, 1.0])
        .limit(limit)
}
