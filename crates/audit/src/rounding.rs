//! How values were rounded on their way here: which numbers each recorded value stands for.
//!
//! This is arithmetic only. `inference` chooses a rounding, and `transform` joins it to the law.

mod binary;
mod cell;
mod decimal;
mod grid;

use std::fmt;

pub(crate) use binary::Binary;
pub(crate) use cell::Cell;
pub(crate) use decimal::{Decimal, decade, power_of_ten, shortest_digits};
pub(crate) use grid::{Grid, NOISE};

use crate::precision::{Basis, Precision};

/// What befell the values after their first rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Then {
    Nothing,
    /// They were rounded again.
    Rounded(Grid),
    /// Numbers of a narrow format were printed with just the digits that tell them apart.
    Shortest,
}

/// One rounding, or two on top of each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounding {
    pub(crate) first: Grid,
    pub(crate) then: Then,
    /// Whether the first rounding cut down, rather than go to the nearest point.
    pub(crate) is_floor: bool,
    /// Whether the sampler may have computed in the narrow format that held the values.
    pub(crate) has_narrow_arithmetic: bool,
    pub(crate) basis: Basis,
}

impl Rounding {
    pub(crate) fn to(first: Grid) -> Rounding {
        Rounding {
            first,
            then: Then::Nothing,
            is_floor: false,
            has_narrow_arithmetic: true,
            basis: Basis::Inferred,
        }
    }

    pub(crate) fn declared(precision: Precision) -> Rounding {
        Rounding {
            is_floor: matches!(precision, Precision::Floor(_)),
            basis: Basis::Declared,
            ..Rounding::to(Grid::of(precision))
        }
    }

    pub(crate) fn and(self, then: Then) -> Rounding {
        Rounding { then, ..self }
    }

    /// The grid of the last rounding.
    pub(crate) fn last(&self) -> Grid {
        match self.then {
            Then::Rounded(grid) => grid,
            Then::Nothing | Then::Shortest => self.first,
        }
    }

    /// The narrowest binary format that the values went through.
    pub(crate) fn binary(&self) -> Binary {
        let narrow = self.first.narrow_format().or(self.last().narrow_format());
        narrow.unwrap_or(Binary::DOUBLE)
    }

    /// The value that the number `x` is recorded as.
    pub(crate) fn record(&self, x: f64) -> f64 {
        let nearest = self.first.cell(x);
        let point = match self.is_floor && nearest.value > x {
            true => self.first.cell(nearest.value - 2.0 * nearest.below),
            false => nearest,
        };
        self.last().cell(point.value).value
    }

    /// The numbers that are recorded as `x` is. A value that this rounding cannot give is rounded.
    pub(crate) fn cell(&self, x: f64) -> Cell {
        self.place(x).0
    }

    /// The [`Rounding::cell`] of `x`, and whether this rounding can give `x`.
    pub(crate) fn place(&self, x: f64) -> (Cell, bool) {
        let nearest = self.first.cell(x);
        let is_on = match self.then {
            Then::Nothing => self.first.is_on(x, nearest),
            Then::Shortest => {
                let digits = Grid::Decimal(Decimal::digits(self.shortest_digits()));
                self.first.is_on(x, nearest) || digits.is_on(x, digits.cell(x))
            }
            Then::Rounded(second) => return self.place_twice(x, nearest, second),
        };
        (self.lean(nearest), is_on)
    }

    /// The most digits that it takes to tell two numbers of the format apart.
    fn shortest_digits(&self) -> i32 {
        2 - decade(self.binary().epsilon)
    }

    fn lean(&self, cell: Cell) -> Cell {
        if self.is_floor { cell.cut_down() } else { cell }
    }

    /// `x` stands for every point of the first grid that the second rounds to it.
    fn place_twice(&self, x: f64, nearest: Cell, second: Grid) -> (Cell, bool) {
        let stored = second.cell(x);
        let (is_stored, miss) = (second.is_on(x, stored), (x - nearest.value).abs());
        // A step that was fitted to the values is not exact, and so neither are its ties.
        let is_rough = matches!(self.first, Grid::Even(_));
        let is_near = miss <= 0.625 * stored.width() + 4.0 * f64::EPSILON * x.abs();
        if 16.0 * stored.width() <= nearest.width() {
            // A shift or a change of unit in a narrow format adds a few errors of its own.
            let is_nearly = matches!(second, Grid::Binary(_))
                && miss <= 3.0 * stored.width() + nearest.width() / 1024.0;
            return (self.lean(nearest), is_stored && (is_near || is_nearly));
        }
        // A far power of ten comes out a little differently from its two sides.
        let is_same = |value: f64| (value - stored.value).abs() <= NOISE * stored.width();
        let lands = |point: &Cell| is_same(second.cell(point.value).value);
        let [low, high] = stored.ends(0.0).map(|end| self.first.cell(end));
        let next_up = || self.first.cell(low.value + 2.0 * low.above);
        let next_down = || self.first.cell(high.value - 2.0 * high.below);
        let least = Some(low).filter(lands).unwrap_or_else(next_up);
        let greatest = Some(high).filter(lands).unwrap_or_else(next_down);
        match least.value <= greatest.value && lands(&least) {
            true => (self.lean(least).through(self.lean(greatest)), is_stored),
            false => (self.lean(nearest), is_stored && is_rough && is_near),
        }
    }

    /// A stricter and slower test than that of [`Rounding::place`], which doubles do not pass by
    /// chance.
    pub(crate) fn gives(&self, x: f64) -> bool {
        let is_exact = match self.then {
            Then::Shortest => self.is_shortest(x),
            Then::Nothing | Then::Rounded(_) => !self.last().is_on_by_chance(x),
        };
        is_exact && self.place(x).1
    }

    /// Whether `x` is a number of the format, rounded to as many digits as `x` has.
    fn is_shortest(&self, x: f64) -> bool {
        let number = self.first.cell(x).value;
        let last_digit = || power_of_ten(decade(x) + 1 - shortest_digits(x));
        number == x || (number - x).abs() <= 0.5 * last_digit() + f64::EPSILON * x.abs()
    }

    /// Sets the ends of each value's cell, less `origin`. A value that this rounding cannot give
    /// gets NaN.
    ///
    /// The usual roundings have loops of their own, so that the compiler can vectorise them.
    #[inline(always)]
    pub(crate) fn ends(&self, values: &[f64], origin: f64, bottoms: &mut [f64], tops: &mut [f64]) {
        let places = bottoms.iter_mut().zip(tops).zip(values);
        let ends = |(cell, is_on): (Cell, bool)| {
            let [bottom, top] = cell.ends(origin);
            (if is_on { bottom } else { f64::NAN }, top)
        };
        match (self.first, self.first.step(), self.then, self.is_floor) {
            (Grid::Binary(binary), _, Then::Nothing, false) => {
                for ((bottom, top), &x) in places {
                    let cell = binary.cell(x);
                    (*bottom, *top) = ends((cell, binary.is_on(x, cell)));
                }
            }
            (_, Some(step), Then::Nothing, false) => {
                for ((bottom, top), &x) in places {
                    let cell = step.cell(x);
                    (*bottom, *top) = ends((cell, Grid::Even(step).is_on(x, cell)));
                }
            }
            (Grid::Decimal(decimal), _, Then::Nothing, false) => {
                for ((bottom, top), &x) in places {
                    let cell = decimal.cell(x);
                    (*bottom, *top) = ends((cell, Grid::Decimal(decimal).is_on(x, cell)));
                }
            }
            _ => places.for_each(|((bottom, top), &x)| (*bottom, *top) = ends(self.place(x))),
        }
    }
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_floor {
            f.write_str("cut down to ")?;
        }
        self.first.fmt(f)?;
        match self.then {
            Then::Nothing | Then::Shortest => Ok(()),
            Then::Rounded(second @ Grid::Binary(_)) => write!(f, " stored as {second}"),
            Then::Rounded(second @ Grid::Decimal(_)) => write!(f, " printed to {second}"),
            Then::Rounded(second @ Grid::Even(_)) => write!(f, " rounded to {second}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::precision::Step;

    fn grids() -> [Grid; 7] {
        let away = Decimal {
            ties_away: true,
            ..Decimal::places(2)
        };
        [
            Grid::Binary(Binary::HALF),
            Grid::Binary(Binary::BRAIN),
            Grid::Decimal(Decimal::places(1)),
            Grid::Decimal(Decimal::digits(3)),
            Grid::Decimal(away),
            Grid::Even(Step::new(1.0 / 64.0, 0.0).unwrap()),
            Grid::Even(Step::new(0.0254, 0.003).unwrap()),
        ]
    }

    fn numbers() -> impl Iterator<Item = f64> {
        (0..4000).map(|i| libm::sinh(f64::from(i - 2000) / 347.0 + 1e-4))
    }

    #[test]
    fn a_recorded_value_stands_for_exactly_the_numbers_that_give_it() {
        for (first, second) in grids().into_iter().flat_map(|a| grids().map(|b| (a, b))) {
            let rounding = Rounding::to(first).and(Then::Rounded(second));
            let record = |x: f64| rounding.record(x);
            for x in numbers() {
                let (cell, is_on) = rounding.place(record(x));
                let ([low, high], hair) = (cell.ends(0.0), 1e-7 * cell.width());
                assert!(is_on && low <= x && x <= high, "{rounding} at {x}");
                let gives = [low - hair, low + hair, high - hair, high + hair].map(record);
                let same = gives.map(|value| value == record(x));
                assert_eq!(same, [false, true, true, false], "{rounding} at {x}");
            }
        }
    }

    #[test]
    fn the_fast_loops_give_the_cells_of_single_values() {
        for rounding in grids().map(Rounding::to) {
            let recorded = numbers().map(|x| rounding.cell(x).value);
            let values = Vec::from_iter(recorded.chain(numbers()));
            let (mut bottoms, mut tops) = (values.clone(), values.clone());
            rounding.ends(&values, 0.5, &mut bottoms, &mut tops);
            for ((&x, bottom), top) in values.iter().zip(bottoms).zip(tops) {
                let (cell, is_on) = rounding.place(x);
                let [low, high] = cell.ends(0.5);
                assert_eq!(bottom.is_nan(), !is_on, "{rounding} at {x}");
                assert!(!is_on || (bottom - low).abs().max((top - high).abs()) < 1e-12);
            }
        }
    }
}
