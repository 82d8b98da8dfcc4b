//! The two ends of a law.

use std::fmt;
use std::ops::{Index, IndexMut};

use laws::{AnyLaw, Split};

/// An end of a law. It indexes a pair, in which the lower end comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub(crate) const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// The half of the law in which the distribution function is `u`.
    pub(crate) fn at(u: f64) -> Side {
        if u < 0.5 { Side::Lower } else { Side::Upper }
    }

    pub(crate) fn other(self) -> Side {
        [Side::Upper, Side::Lower][self]
    }

    /// The value beyond which the probability on this side is `p`.
    pub(crate) fn edge(self, law: &AnyLaw, p: f64) -> f64 {
        match self {
            Side::Lower => law.quantile(p),
            Side::Upper => law.upper_quantile(p),
        }
    }

    /// The probability on this side of a point.
    pub(crate) fn of(self, split: Split) -> f64 {
        [split.at_most, split.above][self]
    }

    /// The double that is `steps` further out than `x`.
    pub(crate) fn outward(self, x: f64, steps: u32) -> f64 {
        let next = [f64::next_down, f64::next_up][self];
        (0..steps).fold(x, |x, _| next(x))
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["lower", "upper"][*self])
    }
}
