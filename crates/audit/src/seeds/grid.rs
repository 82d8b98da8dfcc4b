//! Pairs of uniforms in 16 × 16 cells, and the six tests that are read off them.
//!
//! The tests hold for any pairs that form no cycle. Given all sizes, the signs of the products
//! along a forest are fair and independent, so a sum over the root of its squared terms obeys
//! Hoeffding's bound; and each second member is fresh, which is all that the urn test needs.

use super::evidence::{best_of, cost, of_clumping, of_score};
use super::scan::Relation;

const SIDE: usize = 16;
type Scores = [i64; SIDE];

/// Both scores are uniform and symmetric about 0.
const VALUE: Scores = [-15, -13, -11, -9, -7, -5, -3, -1, 1, 3, 5, 7, 9, 11, 13, 15];
const MAGNITUDE: Scores = [7, 5, 3, 1, -1, -3, -5, -7, -7, -5, -3, -1, 1, 3, 5, 7];

const CORRELATIONS: [(&str, &Scores, &Scores); 4] = [
    ("values", &VALUE, &VALUE),
    ("magnitudes", &MAGNITUDE, &MAGNITUDE),
    (
        "the first's value and the second's magnitude",
        &VALUE,
        &MAGNITUDE,
    ),
    (
        "the first's magnitude and the second's value",
        &MAGNITUDE,
        &VALUE,
    ),
];

/// A row for each sixteenth of the first member, a column for each of the second.
#[derive(Clone, Debug)]
pub(super) struct PairGrid([u32; SIDE * SIDE]);

impl PairGrid {
    pub(super) const EMPTY: PairGrid = PairGrid([0; SIDE * SIDE]);

    /// Counts the pairs at equal positions of two runs of uniform bytes.
    pub(super) fn count(&mut self, first: &[u8], second: &[u8]) {
        for (a, b) in first.iter().zip(second) {
            self.0[usize::from(a & 0xf0 | b >> 4)] += 1;
        }
    }

    pub(super) fn counts(&self) -> &[u32] {
        &self.0
    }

    /// The sum of f(first) g(second) over the pairs.
    fn sum(&self, f: &Scores, g: &Scores) -> f64 {
        let weigh = |row: &[u32]| {
            row.iter()
                .zip(g)
                .map(|(&n, g)| i64::from(n) * g)
                .sum::<i64>()
        };
        let rows = self.0.chunks_exact(SIDE).zip(f);
        rows.map(|(row, f)| f * weigh(row)).sum::<i64>() as f64
    }

    fn correlation(&self, f: &Scores, g: &Scores) -> f64 {
        let one = &[1; SIDE];
        let mean = |f: &Scores, g: &Scores| self.sum(f, g) / self.sum(one, one);
        let (mean_f, mean_g) = (mean(f, one), mean(one, g));
        let spread_f = mean(&squared(f), one) - mean_f * mean_f;
        let spread_g = mean(one, &squared(g)) - mean_g * mean_g;
        (mean(f, g) - mean_f * mean_g) / libm::sqrt(spread_f * spread_g).max(f64::EPSILON)
    }

    /// The size of the largest correlation; 0 if there are no pairs.
    pub(super) fn closeness(&self) -> f64 {
        let sizes = CORRELATIONS.map(|(_, f, g)| self.correlation(f, g).abs());
        sizes.into_iter().fold(0.0, f64::max)
    }

    fn clumping(&self) -> f64 {
        let mut quarters = [0; 16];
        for (cell, count) in self.0.iter().enumerate() {
            quarters[cell / 64 * 4 + cell % SIDE / 4] += count;
        }
        of_clumping(&self.0, SIDE).max(of_clumping(&quarters, 4))
    }
}

fn squared(scores: &Scores) -> Scores {
    scores.map(|score| score * score)
}

impl Relation for PairGrid {
    fn clear(&mut self) {
        *self = PairGrid::EMPTY;
    }

    fn absorb(&mut self, other: &PairGrid) {
        super::scan::add_counts(&mut self.0, &other.0);
    }

    fn judge(&self) -> (f64, [f64; 4]) {
        let scores = CORRELATIONS.map(|(_, f, g)| {
            self.sum(f, g) / libm::sqrt(self.sum(&squared(f), &squared(g)).max(1.0))
        });
        let best = scores
            .map(of_score)
            .into_iter()
            .fold(self.clumping(), f64::max);
        (best - cost(6), scores)
    }

    fn describe(&self) -> String {
        let evidence = self.judge().1.map(of_score);
        let best = best_of(evidence);
        let (name, f, g) = CORRELATIONS[best];
        // A correlation is easier to act on than a cell, so it is named unless it is far weaker.
        if evidence[best] > (0.25 * self.clumping()).min(20.0) {
            let r = self.correlation(f, g);
            return format!("the rank correlation of {name} is {r:.3}, where 0 is expected");
        }
        super::neighbours::describe_cells(&self.0, "pairs", "16 x 16")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mirrored_pairs_correlate_in_both_scores() {
        let first: Vec<u8> = (0..=255).collect();
        let second: Vec<u8> = first.iter().map(|byte| !byte).collect();
        let mut grid = PairGrid::EMPTY;
        grid.count(&first, &second);
        let correlations = CORRELATIONS.map(|(_, f, g)| grid.correlation(f, g));
        assert_eq!(correlations, [-1.0, 1.0, 0.0, 0.0]);
        assert!(grid.judge().0 > 500.0);
    }
}
