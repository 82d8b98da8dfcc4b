//! Everything that the battery remembers of the draws, in a size that does not grow with them.

use serde::{Deserialize, Serialize};

use crate::MAX_LAGS;
use crate::count::NEAR_LAGS;

/// The histogram has 2¹⁶ bins.
pub(crate) const BIN_BITS: u32 = 16;
/// Tails are counted down to a probability of 2⁻⁶⁴. Beyond, one draw is too many.
pub(crate) const DEEPEST: u32 = 64;
pub(crate) const PAIR_BITS: u32 = 8;
pub(crate) const TRIPLE_BITS: u32 = 5;
/// Every two of the chosen lags are tested for a recurrence, if there are at most this many.
pub(crate) const MOST_RECURRENCE_LAGS: usize = 8;
/// How a draw is combined with two earlier ones in the search for a recurrence.
pub(crate) const RECURRENCES: [[&str; 2]; 5] = [
    ["+", "+"],
    ["+", "-"],
    ["-", "+"],
    ["-", "-"],
    ["xor", "xor"],
];

/// The draw furthest out on one side.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Extreme {
    /// The probability beyond it.
    pub(crate) tail: f64,
    pub(crate) index: u64,
    pub(crate) value: f64,
}

/// The far part of one tail.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Side {
    /// At `k`, the draws with a tail probability from 2⁻ᵏ⁻¹ to 2⁻ᵏ, for `k` past the histogram.
    pub(crate) depths: Vec<u64>,
    pub(crate) extreme: Option<Extreme>,
}

impl Side {
    pub(crate) fn new() -> Side {
        Side {
            depths: vec![0; DEEPEST as usize + 1],
            extreme: None,
        }
    }

    pub(crate) fn record(&mut self, draw: Extreme) {
        let depth = 1022u64.saturating_sub(draw.tail.to_bits() >> 52);
        if depth > BIN_BITS.into() {
            self.depths[depth.min(DEEPEST.into()) as usize] += 1;
        }
        self.challenge(draw);
    }

    fn challenge(&mut self, draw: Extreme) {
        let holds = |best: Extreme| (best.tail, best.index) <= (draw.tail, draw.index);
        if !self.extreme.is_some_and(holds) {
            self.extreme = Some(draw);
        }
    }

    pub(crate) fn absorb(&mut self, other: &Side) {
        add(&mut self.depths, &other.depths);
        other.extreme.into_iter().for_each(|e| self.challenge(e));
    }
}

/// Sums over the draws, each taken in standard deviations from the law's mean.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sums {
    pub(crate) values: f64,
    pub(crate) squares: f64,
    /// The least and the greatest draw, in their own units.
    pub(crate) range: [f64; 2],
}

impl Sums {
    pub(crate) const EMPTY: Sums = Sums {
        values: 0.0,
        squares: 0.0,
        range: [f64::MAX, f64::MIN],
    };

    /// Rounds, so the order of the calls matters. The sums stay finite, as JSON needs.
    pub(crate) fn absorb(&mut self, other: &Sums) {
        let finite = |sum: f64| f64::max(sum, f64::MIN).min(f64::MAX);
        self.values = finite(self.values + other.values);
        self.squares = finite(self.squares + other.squares);
        self.range[0] = self.range[0].min(other.range[0]);
        self.range[1] = self.range[1].max(other.range[1]);
    }
}

/// A stretch of draws that came again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Repeat {
    /// The index at which it came again.
    pub(crate) again: u64,
    /// The index at which it came first.
    pub(crate) first: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub(crate) draws: u64,
    pub(crate) bins: Vec<u64>,
    /// The lower and the upper tail.
    pub(crate) sides: [Side; 2],
    pub(crate) sums: Sums,
    pub(crate) pairs: Vec<u64>,
    pub(crate) triples: Vec<u64>,
    /// The lags that the user chose, in order.
    pub(crate) chosen_lags: Vec<usize>,
    /// For each of [`Tally::lags`], the sums of products of values and of magnitudes.
    pub(crate) products: Vec<[i64; 2]>,
    /// For each of [`Tally::lags`], the number of products.
    pub(crate) terms: Vec<u64>,
    /// For each of [`Tally::lag_pairs`] and of [`RECURRENCES`], 16 counts.
    pub(crate) recurrences: Vec<u64>,
    pub(crate) repeat: Option<Repeat>,
}

pub(crate) fn add<T: Copy + Into<u64>>(totals: &mut [u64], counts: &[T]) {
    for (total, &count) in totals.iter_mut().zip(counts) {
        *total += count.into();
    }
}

pub(crate) fn add_products(totals: &mut [[i64; 2]], products: &[[i64; 2]]) {
    let totals = totals.as_flattened_mut().iter_mut();
    totals
        .zip(products.as_flattened())
        .for_each(|(a, b)| *a += b);
}

impl Tally {
    /// So many draws that no sum overflows.
    pub(crate) const MOST_DRAWS: u64 = 1 << 55;

    pub(crate) fn new(chosen_lags: &[usize]) -> Tally {
        let mut tally = Tally {
            draws: 0,
            bins: vec![0; 1 << BIN_BITS],
            sides: [Side::new(), Side::new()],
            sums: Sums::EMPTY,
            pairs: vec![0; 1 << (2 * PAIR_BITS)],
            triples: vec![0; 1 << (3 * TRIPLE_BITS)],
            chosen_lags: chosen_lags.to_vec(),
            products: Vec::new(),
            terms: Vec::new(),
            recurrences: Vec::new(),
            repeat: None,
        };
        tally.products = vec![[0; 2]; tally.lags().count()];
        tally.terms = vec![0; tally.products.len()];
        tally.recurrences = vec![0; tally.lag_pairs().len() * RECURRENCES.len() * 16];
        tally
    }

    /// The lags at which correlations are summed, in order.
    pub(crate) fn lags(&self) -> impl Iterator<Item = usize> + Clone {
        let far = self.chosen_lags.iter().copied();
        (1..=NEAR_LAGS).chain(far.filter(|&lag| lag > NEAR_LAGS))
    }

    /// The pairs of lags that are searched for a recurrence, the shorter first.
    pub(crate) fn lag_pairs(&self) -> Vec<[usize; 2]> {
        let lags = &self.chosen_lags;
        if lags.len() > MOST_RECURRENCE_LAGS {
            return Vec::new();
        }
        let before = |at: usize| lags[..at].iter().map(move |&short| [short, lags[at]]);
        (0..lags.len()).flat_map(before).collect()
    }

    /// The counts in 2^`bits` bins of equal probability.
    pub(crate) fn folded_bins(&self, bits: u32) -> Vec<u64> {
        fold(&self.bins, 1, bits)
    }

    /// The draws beyond the point on `side` (0 is the lower) past which 2^−`depth` should lie.
    pub(crate) fn beyond(&self, side: usize, depth: u32) -> u64 {
        let counts = match (BIN_BITS.checked_sub(depth), side) {
            (None, _) => &self.sides[side].depths[depth as usize..],
            (Some(bits), 0) => &self.bins[..1 << bits],
            (Some(bits), _) => &self.bins[self.bins.len() - (1 << bits)..],
        };
        counts.iter().sum()
    }

    /// Whether a tally from outside has the right shape, and no count that its draws cannot give.
    pub(crate) fn is_well_formed(&self) -> bool {
        let lags = &self.chosen_lags;
        if lags.len() > MAX_LAGS || !lags.is_sorted() || self.draws > Tally::MOST_DRAWS {
            return false;
        }
        let blank = Tally::new(lags);
        let total = |counts: &[u64]| counts.iter().map(|&c| u128::from(c)).sum::<u128>();
        let fits = |counts: &[u64], like: &[u64], times: usize| {
            counts.len() == like.len() && total(counts) <= u128::from(self.draws) * times as u128
        };
        let mut products = self.products.as_flattened().iter();
        total(&self.bins) == self.draws.into()
            && fits(&self.bins, &blank.bins, 1)
            && fits(&self.pairs, &blank.pairs, 1)
            && fits(&self.triples, &blank.triples, 1)
            && fits(&self.terms, &blank.terms, blank.terms.len())
            && fits(
                &self.recurrences,
                &blank.recurrences,
                blank.recurrences.len() / 16,
            )
            && self
                .sides
                .iter()
                .all(|side| fits(&side.depths, &blank.sides[0].depths, 1))
            && self.products.len() == blank.products.len()
            && products.all(|sum| sum.unsigned_abs() <= 225 * self.draws)
    }

    /// Adds the counts of an independent stream.
    pub(crate) fn absorb(&mut self, other: &Tally) {
        self.draws += other.draws;
        add(&mut self.bins, &other.bins);
        (self.sides.iter_mut().zip(&other.sides)).for_each(|(side, other)| side.absorb(other));
        self.sums.absorb(&other.sums);
        add(&mut self.pairs, &other.pairs);
        add(&mut self.triples, &other.triples);
        add_products(&mut self.products, &other.products);
        add(&mut self.terms, &other.terms);
        add(&mut self.recurrences, &other.recurrences);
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
