//! The points that one rounding can give.

use std::fmt;

use super::binary::Binary;
use super::cell::Cell;
use super::decimal::{Decimal, power_of_ten};
use crate::precision::{Precision, Step};
use crate::words;

/// A shift or a change of unit in doubles leaves a value within this share of a step of its point.
pub(crate) const NOISE: f64 = 1.0 / (1u32 << 20) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grid {
    Binary(Binary),
    Decimal(Decimal),
    Even(Step),
}

impl Grid {
    pub(crate) const DOUBLE: Grid = Grid::Binary(Binary::DOUBLE);

    pub(crate) fn of(precision: Precision) -> Grid {
        let count = |count: u32| count.min(400) as i32;
        match precision {
            Precision::Float64 => Grid::DOUBLE,
            Precision::Float32 => Grid::Binary(Binary::SINGLE),
            Precision::Float16 => Grid::Binary(Binary::HALF),
            Precision::BFloat16 => Grid::Binary(Binary::BRAIN),
            Precision::Decimals(places) => Grid::Decimal(Decimal::places(count(places))),
            Precision::Digits(digits) => Grid::Decimal(Decimal::digits(count(digits))),
            Precision::Step(step) | Precision::Floor(step) => Grid::Even(step),
        }
    }

    /// Its step, if its points are evenly spaced.
    pub(crate) fn step(self) -> Option<Step> {
        match self {
            Grid::Even(step) => Some(step),
            Grid::Decimal(decimal) if decimal.digits.is_none() => {
                Step::new(power_of_ten(-decimal.places?), 0.0).ok()
            }
            _ => None,
        }
    }

    pub(crate) fn narrow_format(self) -> Option<Binary> {
        match self {
            Grid::Binary(binary) if binary != Binary::DOUBLE => Some(binary),
            _ => None,
        }
    }

    /// The cell of the point that is nearest to `x`.
    #[inline(always)]
    pub(crate) fn cell(self, x: f64) -> Cell {
        match self {
            Grid::Binary(binary) => binary.cell(x),
            Grid::Decimal(decimal) => decimal.cell(x),
            Grid::Even(step) => step.cell(x),
        }
    }

    /// Whether `x` is the point of its `cell`, but for the errors of arithmetic in doubles.
    #[inline(always)]
    pub(super) fn is_on(self, x: f64, cell: Cell) -> bool {
        match self {
            Grid::Binary(binary) => binary.is_on(x, cell),
            _ => (x - cell.value).abs() <= NOISE * cell.width() + 4.0 * f64::EPSILON * x.abs(),
        }
    }

    /// Whether the grid is so fine at `x` that those errors would put many a double on it, and `x`
    /// is not exactly on it.
    pub(super) fn is_on_by_chance(self, x: f64) -> bool {
        let cell = self.cell(x);
        let is_doubtful = cell.value != x && cell.width() < 256.0 * f64::EPSILON * x.abs();
        is_doubtful && !matches!(self, Grid::Decimal(decimal) if decimal.spells(x))
    }
}

impl Step {
    #[inline(always)]
    pub(super) fn cell(self, x: f64) -> Cell {
        let steps = ((x - self.offset) / self.size).round_ties_even();
        let point = Cell::new(steps * self.size + self.offset, self.size, self.size);
        let double = Binary::DOUBLE.cell(x);
        if steps.is_finite() {
            double.or_wider(point)
        } else {
            double
        }
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Grid::Binary(binary) => f.write_str(binary.name),
            Grid::Decimal(decimal) => decimal.fmt(f),
            Grid::Even(Step { size, offset: 0.0 }) => {
                write!(f, "multiples of {}", words::step(*size))
            }
            Grid::Even(Step { size, offset }) => {
                let (size, offset) = (words::step(*size), words::exact(*offset));
                write!(f, "steps of {size} from {offset}")
            }
        }
    }
}
