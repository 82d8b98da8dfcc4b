//! From a draw to a uniform number: u = F(x), with rounding undone.
//!
//! A rounded value stands for a cell of numbers. Taking u at random between F at the two ends of
//! the cell makes it exactly uniform again. The random number is a hash of the draw's position.
//! An atom of the law is spread over its own probability in the same way.

use laws::{AnyLaw, Atoms, Split};

use super::cell::Cell;
use super::rounding::Rounding;
use crate::error::Error;
use crate::hash::{GOLDEN_STEP, mix};
use crate::law::LawFacts;

/// The most that the distribution function can be off because a uniform had only 23 bits.
pub(crate) const GRAIN: f64 = 1.0 / (1u32 << 23) as f64;

/// How much probability the rounding cells hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CellWidth {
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

/// Why a draw has no [`Point`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unplaced {
    /// The law cannot give it.
    Impossible,
    /// The law's tails at it are not probabilities, which is no fault of the sampler.
    BadLaw,
}

/// One end of the support.
#[derive(Clone, Copy, Debug)]
struct SupportEnd {
    at: f64,
    /// Everything from `at` to here counts as one cell.
    pile: f64,
    /// Whether a uniform that is exactly 0 gives a value at this end in sound samplers.
    is_reached: bool,
}

/// A law, together with the rounding of one stream's values.
#[derive(Clone, Debug)]
pub(crate) struct Transform {
    pub(crate) law: AnyLaw,
    pub(crate) rounding: Rounding,
    pub(crate) cell_width: CellWidth,
    is_discrete: bool,
    salt: u64,
    low: SupportEnd,
    high: SupportEnd,
}

impl Transform {
    /// Streams that are judged together need different `salt`s.
    pub(crate) fn new(law: AnyLaw, rounding: Rounding, salt: u64) -> Transform {
        let (low, high) = law.support();
        let is_discrete = law.atoms() == Atoms::Only;
        let spread = law.moments().map_or(1.0, |(_, sd)| sd);
        let end = |at: f64, inward: f64| {
            let near = law.tails(at + inward * spread * GRAIN);
            SupportEnd {
                at,
                pile: match is_discrete {
                    true => at,
                    false => pile(&law, &rounding, at, inward),
                },
                is_reached: at.is_finite() && near.at_most.min(near.above) > GRAIN / 64.0,
            }
        };
        let (low, high) = (end(low, 1.0), end(high, -1.0));
        let far = 1.0 / 65536.0;
        let probes = [
            law.quantile(far),
            law.quantile(0.5),
            law.upper_quantile(far),
        ];
        let held = |x: f64| probability(&law, rounding.cell(x.max(low.pile).min(high.pile)));
        let cell_width = match libm::log2(probes.map(held).into_iter().fold(0.0, f64::max)) {
            _ if law.has_atoms() => CellWidth::Wide,
            ..-41.0 if !rounding.is_printed() => CellWidth::Points,
            ..-21.0 => CellWidth::Narrow,
            _ => CellWidth::Wide,
        };
        Transform {
            law,
            rounding,
            cell_width,
            is_discrete,
            salt: mix(!salt),
            low,
            high,
        }
    }

    /// The values strictly between these two are in ordinary cells.
    pub(crate) fn interior(&self) -> (f64, f64) {
        (self.low.pile, self.high.pile)
    }

    /// The number in (0, 1) that places the draw at `position` within its cell.
    #[inline(always)]
    pub(super) fn dither(&self, position: u64) -> f64 {
        let word = mix(position.wrapping_mul(GOLDEN_STEP) ^ self.salt);
        f64::from_bits(word >> 12 | 1 | 1f64.to_bits()) - 1.0
    }

    /// The probability of the cell of `x`, or `None` if the law cannot give `x`.
    pub(crate) fn cell_probability(&self, x: f64) -> Option<f64> {
        self.cell(x).map(|(from, to)| to.at_most - from.at_most)
    }

    /// The tails at both ends of the cell of `x`, or `None` if the law cannot give `x`.
    fn cell(&self, x: f64) -> Option<(Split, Split)> {
        let cell = self.rounding.cell(x);
        if self.is_discrete {
            let is_number = x.is_finite() && cell.value == x;
            let edges = is_number.then(|| edges(&self.law, cell));
            return edges.filter(|(from, to)| from != to);
        }
        let is_outside = (x < self.low.at && self.low.at - cell.value >= cell.above)
            || (x > self.high.at && cell.value - self.high.at >= cell.below);
        if !x.is_finite() || is_outside {
            return None;
        }
        let edges_at = |x| edges(&self.law, self.rounding.cell(x));
        Some(if x <= self.low.pile {
            (Split::BELOW_ALL, edges_at(self.low.pile).1)
        } else if x >= self.high.pile {
            (edges_at(self.high.pile).0, Split::ABOVE_ALL)
        } else if self.cell_width != CellWidth::Points {
            edges(&self.law, cell)
        } else {
            let tails = self.law.tails(x);
            (tails, tails)
        })
    }

    /// Where the draw `x` at `position` lies.
    pub(crate) fn exact(&self, x: f64, position: u64) -> Result<Point, Unplaced> {
        let (from, to) = self.cell(x).ok_or(Unplaced::Impossible)?;
        if !(from.is_valid() && to.is_valid()) {
            return Err(Unplaced::BadLaw);
        }
        let share = self.dither(position);
        let lower = from.at_most + share * (to.at_most - from.at_most);
        let upper = to.above + (1.0 - share) * (from.above - to.above);
        let is_at_reached_end = (x <= self.low.pile && self.low.is_reached)
            || (x >= self.high.pile && self.high.is_reached);
        let least = if is_at_reached_end { GRAIN } else { 0.0 };
        Ok(Point {
            u: lower.min(1.0 - f64::EPSILON),
            tail: lower.min(upper).max(least),
        })
    }

    /// The error for a draw `x` that met [`Unplaced::BadLaw`].
    pub(crate) fn blame_law(&self, x: f64) -> Error {
        let (from, to) = self.cell(x).unwrap_or((Split::BELOW_ALL, Split::ABOVE_ALL));
        let Split { at_most, above } = if from.is_valid() { to } else { from };
        Error::Law(format!(
            "{} is not a law: its tails at the draw {x:?} are {at_most:?} and {above:?}, which \
             are not probabilities that add up to 1",
            self.law
        ))
    }
}

/// The tails at both ends of a cell.
fn edges(law: &AnyLaw, cell: Cell) -> (Split, Split) {
    let x = cell.value;
    if cell.width() > 2.0 * f64::EPSILON * x.abs() {
        return (law.tails(x - cell.below), law.tails(x + cell.above));
    }
    // The ends of a double's own cell are not doubles.
    let halfway = |neighbour| law.tails_between(x, neighbour);
    (halfway(x.next_down()), halfway(x.next_up()))
}

pub(super) fn probability(law: &AnyLaw, cell: Cell) -> f64 {
    let (from, to) = edges(law, cell);
    to.at_most - from.at_most
}

/// The last value of the stretch at an end of the support in which arithmetic, rather than the
/// law, decides which number comes out: underflow at 0, and crowded last digits elsewhere.
fn pile(law: &AnyLaw, rounding: &Rounding, end: f64, inward: f64) -> f64 {
    if !end.is_finite() {
        return end;
    }
    let (low, high) = law.support();
    let is_crowded = |distance: f64| {
        let held = probability(law, rounding.binary.cell(end + inward * distance));
        distance < (high - low) / 128.0 && held > 2.0 * GRAIN
    };
    let mut distance = rounding.underflow.max(law.underflows_below());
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
                assert!((from.at_most - reached).abs() < 1e-12, "{law} at {x}");
                reached = to.at_most;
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
    fn the_next_double_past_an_end_is_outside() {
        let transform = transform("uniform", &[1.0 / 3.0]);
        for x in [1f64.next_up(), -1e-320, f64::NAN, f64::INFINITY] {
            assert_eq!(transform.exact(x, 0), Err(Unplaced::Impossible));
        }
        assert!(transform.exact(1.0, 0).unwrap().u < 1.0);
    }
}
