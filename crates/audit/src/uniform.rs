//! From a draw to a uniform number: u = F(x), with rounding undone.
//!
//! A rounded value stands for a cell of numbers. Taking u at random between F at the two ends of
//! the cell makes it exactly uniform again. The random number is a hash of the draw's position.

use serde::{Deserialize, Serialize};

use crate::Law;
use crate::rounding::{Binary, Cell, Rounding};

/// The most that the distribution function can be off because a uniform had only 23 bits.
pub(crate) const GRAIN: f64 = 1.0 / (1u32 << 23) as f64;

/// How far the probability of a stretch may be off in a sampler that is only coarse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Slack {
    /// In any one stretch: a step of a 23-bit uniform, or a few rounding errors of float32.
    pub(crate) anywhere: f64,
    /// In all bins at once.
    pub(crate) everywhere: f64,
}

/// How much probability the rounding cells hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cells {
    /// Under 2⁻⁴¹, so that they are points to every test.
    Points,
    /// Under 2⁻²¹, so that the distribution function is straight within them.
    Narrow,
    Wide,
}

/// Where a draw lies in its law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// From 0 to below 1.
    pub(crate) u: f64,
    /// The probability beyond the draw on its own side, accurate however small.
    pub(crate) tail: f64,
}

/// P(X ≤ x) and P(X > x).
type Tails = (f64, f64);

/// One end of the support.
#[derive(Clone, Copy, Debug)]
struct End {
    at: f64,
    /// Everything from `at` to here counts as one cell.
    pile: f64,
    /// Whether a uniform that is exactly 0 gives a value at this end in sound samplers.
    is_reached: bool,
}

/// A law, together with the rounding of one stream's values.
#[derive(Clone, Debug)]
pub(crate) struct Transform {
    pub(crate) law: Law,
    pub(crate) rounding: Rounding,
    pub(crate) cells: Cells,
    salt: u64,
    low: End,
    high: End,
}

/// The finaliser of SplitMix64.
#[inline(always)]
pub(crate) fn mix(mut word: u64) -> u64 {
    word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

impl Transform {
    /// Streams that are judged together need different `salt`s.
    pub(crate) fn new(law: Law, rounding: Rounding, salt: u64) -> Transform {
        let (low, high) = law.support();
        let spread = law.moments().map_or(1.0, |(_, sd)| sd);
        let end = |at: f64, inward: f64| {
            let near = at + inward * spread * GRAIN;
            let (lower, upper) = law.tails(near);
            End {
                at,
                pile: pile(&law, &rounding, at, inward),
                is_reached: at.is_finite() && lower.min(upper) > GRAIN / 64.0,
            }
        };
        let (low, high) = (end(low, 1.0), end(high, -1.0));
        let far = 1.0 / 65536.0;
        let probes = [
            law.quantile(far),
            law.quantile(0.5),
            law.upper_quantile(far),
        ];
        let probability = |x: f64| {
            let (from, to) = edges(&law, rounding.cell(x.max(low.pile).min(high.pile)));
            to.0 - from.0
        };
        let cells = match libm::log2(probes.map(probability).into_iter().fold(0.0, f64::max)) {
            ..-41.0 if !rounding.is_printed() => Cells::Points,
            ..-21.0 => Cells::Narrow,
            _ => Cells::Wide,
        };
        Transform {
            law,
            rounding,
            cells,
            salt: mix(!salt),
            low,
            high,
        }
    }

    /// The values strictly between these two are in ordinary cells.
    pub(crate) fn interior(&self) -> (f64, f64) {
        (self.low.pile, self.high.pile)
    }

    /// What coarseness excuses in this stream. `bits` is what the resolution test found a draw to
    /// carry, which is infinite if it found no lack, and `None` until it has had its last look.
    pub(crate) fn slack(&self, bits: Option<f64>) -> Slack {
        const ROUNDING_ERRORS: f64 = 6.0;
        let body = (1..16).map(|i| self.law.quantile(f64::from(i) / 16.0));
        let body: Vec<f64> = body
            .filter(|&x| self.low.pile < x && x < self.high.pile)
            .collect();
        let widest = |cell: &dyn Fn(f64) -> Cell| {
            let cells = body.iter().map(|&x| edges(&self.law, cell(x)));
            cells.map(|(from, to)| to.0 - from.0).fold(0.0, f64::max)
        };
        let mut anywhere = GRAIN;
        if self.rounding.binary == Binary::SINGLE {
            anywhere = GRAIN.max(ROUNDING_ERRORS * widest(&|x| Binary::SINGLE.cell(x)));
        }
        // A grid that moved every bin would have shown as collisions, unless rounding hid it.
        let is_fine = bits.is_some_and(|bits| match self.cells {
            Cells::Points => bits >= 26.0,
            _ => bits.is_infinite() && widest(&|x| self.rounding.cell(x)) <= GRAIN / 3.0,
        });
        let everywhere = if is_fine { GRAIN / 4.0 } else { anywhere };
        Slack {
            anywhere,
            everywhere,
        }
    }

    /// The number in (0, 1) that places the draw at `position` within its cell.
    #[inline(always)]
    pub(crate) fn dither(&self, position: u64) -> f64 {
        let word = mix(position.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ self.salt);
        f64::from_bits(word >> 12 | 1 | 1f64.to_bits()) - 1.0
    }

    /// The tails at both ends of the cell of `x`, or `None` if the law cannot give `x`.
    pub(crate) fn cell(&self, x: f64) -> Option<(Tails, Tails)> {
        let cell = self.rounding.cell(x);
        let is_outside = (x < self.low.at && self.low.at - cell.value >= cell.above)
            || (x > self.high.at && cell.value - self.high.at >= cell.below);
        if !x.is_finite() || is_outside {
            return None;
        }
        let edges_at = |x| edges(&self.law, self.rounding.cell(x));
        Some(if x <= self.low.pile {
            ((0.0, 1.0), edges_at(self.low.pile).1)
        } else if x >= self.high.pile {
            (edges_at(self.high.pile).0, (1.0, 0.0))
        } else if self.cells != Cells::Points {
            edges(&self.law, cell)
        } else {
            let tails = self.law.tails(x);
            (tails, tails)
        })
    }

    /// Where the draw `x` at `position` lies, or `None` if the law cannot give it.
    pub(crate) fn exact(&self, x: f64, position: u64) -> Option<Point> {
        let (from, to) = self.cell(x)?;
        let share = self.dither(position);
        let lower = from.0 + share * (to.0 - from.0);
        let upper = to.1 + (1.0 - share) * (from.1 - to.1);
        let is_at_reached_end = (x <= self.low.pile && self.low.is_reached)
            || (x >= self.high.pile && self.high.is_reached);
        let least = if is_at_reached_end { GRAIN } else { 0.0 };
        Some(Point {
            u: lower.min(1.0 - f64::EPSILON),
            tail: lower.min(upper).max(least),
        })
    }
}

/// The tails at both ends of a cell.
fn edges(law: &Law, cell: Cell) -> (Tails, Tails) {
    let x = cell.value;
    if cell.width() > 2.0 * f64::EPSILON * x.abs() {
        return (law.tails(x - cell.below), law.tails(x + cell.above));
    }
    // The ends of a double's own cell are not doubles.
    let centre = law.tails(x);
    let halfway = |neighbour| {
        let (lower, upper) = law.tails(neighbour);
        (lower.midpoint(centre.0), upper.midpoint(centre.1))
    };
    (halfway(x.next_down()), halfway(x.next_up()))
}

/// The last value of the stretch at an end of the support in which arithmetic, rather than the
/// law, decides which number comes out: underflow at 0, and crowded last digits elsewhere.
fn pile(law: &Law, rounding: &Rounding, end: f64, inward: f64) -> f64 {
    if !end.is_finite() {
        return end;
    }
    let (low, high) = law.support();
    let is_crowded = |distance: f64| {
        let (from, to) = edges(law, rounding.binary.cell(end + inward * distance));
        distance < (high - low) / 128.0 && to.0 - from.0 > 2.0 * GRAIN
    };
    let mut distance = rounding.underflow;
    if end != 0.0 {
        let step = rounding.binary.cell(end).width();
        distance = if is_crowded(step) { step } else { 0.0 };
        while distance > 0.0 && is_crowded(distance) {
            distance *= 2.0;
        }
    }
    let cell = rounding.cell(end + inward * distance);
    // A value whose cell only touches the support is not the last one inside it.
    let reach = if inward > 0.0 { cell.above } else { cell.below };
    if inward * (cell.value - end) + reach > 0.0 {
        cell.value
    } else {
        end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn transform(law: &str, values: &[f64]) -> Transform {
        Transform::new(law.parse().unwrap(), Rounding::infer(values), 1)
    }

    #[test]
    fn the_cells_of_rounded_values_tile_the_unit_interval() {
        let values: Vec<f64> = (0..=100).map(|i| f64::from(i) / 100.0).collect();
        for law in ["beta:0.3,0.2", "uniform"] {
            let (transform, mut reached) = (transform(law, &values), 0.0);
            for &x in &values {
                let (from, to) = transform.cell(x).unwrap();
                assert!((from.0 - reached).abs() < 1e-12, "{law} at {x}");
                reached = to.0;
            }
            assert_eq!(reached, 1.0);
            assert_eq!(transform.cell(1.01), None);
        }
    }

    #[test]
    fn zero_is_ordinary_only_where_sound_samplers_give_it() {
        let tail = |law| {
            let point = transform(law, &[1.0 / 3.0, 1e-200]).exact(0.0, 5);
            point.unwrap().tail
        };
        assert!(tail("gamma:0.001") > 1e-3);
        assert_eq!(tail("exponential"), GRAIN);
        assert!(tail("gamma:3") < 1e-300);
    }

    #[test]
    fn a_grid_is_excused_in_every_bin_only_if_the_draws_may_have_one() {
        let third = 1.0 / 3.0;
        for (value, bits, is_excused) in [
            (third, None, true),
            (third, Some(23.0), true),
            (third, Some(32.0), false),
            (f64::from(third as f32), Some(f64::INFINITY), false),
            (f64::from(third as f32), Some(29.0), true),
            (0.33333, Some(f64::INFINITY), true),
        ] {
            let slack = transform("normal", &[value]).slack(bits);
            assert_eq!(slack.everywhere >= GRAIN, is_excused, "{value} {bits:?}");
            assert!(slack.anywhere >= GRAIN);
        }
    }

    #[test]
    fn the_next_double_past_an_end_is_outside() {
        let transform = transform("uniform", &[1.0 / 3.0]);
        for x in [1f64.next_up(), -1e-320, f64::NAN, f64::INFINITY] {
            assert_eq!(transform.exact(x, 0), None);
        }
        assert!(transform.exact(1.0, 0).unwrap().u < 1.0);
    }
}
