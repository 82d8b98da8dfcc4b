//! Where the bins lie, and finding a value's bin quickly.

use audit::Law;
use vector::Isa;

use super::Counts;

/// States that are sampled and counted at a time.
pub(super) const BATCH: usize = 1024;
/// No bin should hold fewer states than 2 to this power.
const LEAST_BITS: u32 = 4;
/// The body of the law is cut into this many cells of equal width. Few of them hold an edge.
const CELLS: usize = 1 << 13;
/// The chance of lying beyond the cells, on each side.
const BEYOND_CELLS: f64 = 1.0 / 1024.0;

/// The edges of `body` equally likely bins, whose outer two are halved as often as the states allow.
pub(super) fn edges(law: &Law, body: u32, bits: u32) -> Vec<f64> {
    let finest = 1u64 << bits.saturating_sub(LEAST_BITS).max(1);
    let body = u64::from(body).min(finest);
    let halves = (1..)
        .map(|halvings| body << halvings)
        .take_while(|&parts| parts <= finest);
    let tails = halves.map(|parts| 1.0 / parts as f64);
    let mut edges: Vec<f64> = (1..body)
        .map(|bin| law.quantile(bin as f64 / body as f64))
        .collect();
    // A median of zero is found as a tiny number, where the distribution function rounds to 1/2.
    for edge in edges
        .iter_mut()
        .filter(|edge| law.cdf(**edge) == 0.5 && law.cdf(0.0) == 0.5)
    {
        *edge = 0.0;
    }
    edges.extend(tails.flat_map(|tail| [law.quantile(tail), law.upper_quantile(tail)]));
    edges.sort_by(f64::total_cmp);
    // Near the end of a law's range, doubles may be too coarse to keep two quantiles apart.
    edges.retain(|&edge| edge.is_finite() && law.cdf(edge) > 0.0 && law.sf(edge) > 0.0);
    edges.dedup_by(|upper, lower| probability(law, *lower, *upper) <= 0.0);
    edges
}

/// The chance of a value between two edges, accurate in either tail.
pub(super) fn probability(law: &Law, lower: f64, upper: f64) -> f64 {
    match law.cdf(upper) {
        below @ ..=0.5 => below - law.cdf(lower),
        _ => law.sf(lower) - law.sf(upper),
    }
}

/// A bin holds the values from its lower edge up to, but without, its upper edge. The last one also
/// holds the upper end of the law's range, if that is finite.
pub(super) struct Grid {
    /// With the least possible value first, and the least impossible one beyond them last.
    edges: Vec<f64>,
    origin: f64,
    cells_per_unit: f64,
    /// For each cell, the number of edges before it and the number up to its end.
    edges_by_cell: Box<[[u16; 2]; CELLS]>,
}

impl Grid {
    pub(super) fn new(law: &Law, inner: &[f64]) -> Grid {
        let (low, high) = law.support();
        let origin = law.quantile(BEYOND_CELLS);
        let mut grid = Grid {
            edges: [&[low.max(f64::MIN)], inner, &[high.next_up()]].concat(),
            origin,
            cells_per_unit: CELLS as f64 / (law.upper_quantile(BEYOND_CELLS) - origin),
            edges_by_cell: Box::new([[0; 2]; CELLS]),
        };
        if !grid.cells_per_unit.is_normal() {
            (grid.origin, grid.cells_per_unit) = (0.0, 1.0);
        }
        let cells: Vec<usize> = grid
            .edges
            .iter()
            .map(|&edge| grid.cell(edge).into())
            .collect();
        for (cell, edges) in grid.edges_by_cell.iter_mut().enumerate() {
            *edges = [cell, cell + 1].map(|end| cells.partition_point(|&of| of < end) as u16);
        }
        grid
    }

    /// Never decreases as `value` grows, so comparing cells agrees with comparing values. NaN gives 0.
    #[inline(always)]
    fn cell(&self, value: f64) -> u16 {
        const LAST: f64 = (CELLS - 1) as f64;
        let place = (value - self.origin) * self.cells_per_unit;
        let place = if place > 0.0 { place } else { 0.0 };
        let place = if place < LAST { place } else { LAST };
        // Adding 2^52 leaves the rounded number in the low bits, which vectorises where `as` does not.
        (place + (1u64 << 52) as f64).to_bits() as u16
    }

    /// Counts the values of the states from `first` on.
    pub(super) fn count(&self, first: u64, values: &[f64], counts: &mut Counts) {
        let mut cells = [0; BATCH];
        Isa::current().run(
            #[inline(always)]
            || {
                for (cell, &value) in cells.iter_mut().zip(values) {
                    *cell = self.cell(value);
                }
            },
        );
        let mut strays = Vec::new();
        let bins = &mut counts.bins[..];
        for (at, &cell) in cells[..values.len()].iter().enumerate() {
            let [mut passed, end] = self.edges_by_cell[usize::from(cell) % CELLS].map(usize::from);
            if passed != end {
                passed += self.edges[passed..end].partition_point(|&edge| edge <= values[at]);
            }
            match bins.get_mut(passed.wrapping_sub(1)) {
                Some(count) => *count += 1,
                None => strays.push(at),
            }
        }
        for at in strays {
            counts.stray(first + at as u64, values[at]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LAWS: [&str; 9] = [
        "normal",
        "normal:1e6,1e-3",
        "exponential:1e-9",
        "uniform:-1,3",
        "gamma:0.01",
        "t:0.5",
        "beta:0.1,0.1",
        "lognormal:0,30",
        "chi-square:900",
    ];

    #[test]
    fn every_bin_has_a_chance_and_the_chances_sum_to_one() {
        for (law, bits) in LAWS
            .into_iter()
            .flat_map(|law| [(law, 1), (law, 9), (law, 48)])
        {
            let law: Law = law.parse().unwrap();
            let ends = [
                &[f64::NEG_INFINITY],
                &edges(&law, 100, bits)[..],
                &[f64::INFINITY],
            ]
            .concat();
            let chances = ends.windows(2).map(|bin| probability(&law, bin[0], bin[1]));
            assert!(chances.clone().all(|chance| chance > 0.0), "{law} {bits}");
            assert!((chances.sum::<f64>() - 1.0).abs() < 1e-9, "{law} {bits}");
        }
    }

    #[test]
    fn values_at_and_beside_every_edge_are_counted_as_by_comparison() {
        for law in LAWS {
            let law: Law = law.parse().unwrap();
            let (inner, (low, high)) = (edges(&law, 128, 32), law.support());
            let marks =
                inner
                    .iter()
                    .copied()
                    .chain([low, high, 0.0, -0.0, f64::MIN, f64::MAX, f64::NAN]);
            let between = inner.windows(2).map(|bin| bin[0].midpoint(bin[1]));
            let values: Vec<f64> = marks
                .flat_map(|x| [x.next_down(), x, x.next_up()])
                .chain(between)
                .collect();

            let (mut fast, mut plain) = (Counts::new(&inner), Counts::new(&inner));
            Grid::new(&law, &inner).count(5, &values, &mut fast);
            for (state, &value) in (5..).zip(&values) {
                if value.is_finite() && (low..=high).contains(&value) {
                    plain.bins[inner.iter().filter(|&&edge| edge <= value).count()] += 1;
                } else {
                    plain.stray(state, value);
                }
            }
            assert_eq!(format!("{fast:?}"), format!("{plain:?}"), "{law}");
        }
    }
}
