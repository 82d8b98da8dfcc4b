//! How values were rounded on their way here, and how that is inferred.

use std::fmt;

use laws::{AnyLaw, Atoms};

use super::cell::{Cell, decade, power_of_ten, shortest_digits};
use crate::precision::Precision;

/// A double keeps this many decimal digits, so text with more has lost nothing that matters.
const MOST_DIGITS: i32 = 15;
/// Printed values are taken for a narrow binary format if that is this many bits likelier.
const CONVINCING_BITS: f64 = 100.0;

/// A binary floating-point format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Binary {
    name: &'static str,
    epsilon: f64,
    least_normal: f64,
}

impl Binary {
    const fn new(name: &'static str, epsilon: f64, least_normal: f64) -> Binary {
        Binary {
            name,
            epsilon,
            least_normal,
        }
    }

    pub(super) const DOUBLE: Binary = Binary::new("float64", f64::EPSILON, f64::MIN_POSITIVE);
    pub(crate) const SINGLE: Binary =
        Binary::new("float32", f32::EPSILON as f64, f32::MIN_POSITIVE as f64);
    const HALF: Binary = Binary::new("float16", 1.0 / 1024.0, 1.0 / 16384.0);
    /// From the coarsest.
    const NARROW: [Binary; 3] = [
        Binary::new("bfloat16", 1.0 / 128.0, f32::MIN_POSITIVE as f64),
        Binary::HALF,
        Binary::SINGLE,
    ];

    #[inline(always)]
    pub(crate) fn cell(self, x: f64) -> Cell {
        let octave = |x: f64| {
            let power = f64::from_bits(x.to_bits() & f64::INFINITY.to_bits());
            power.max(self.least_normal)
        };
        let spacing = octave(x) * self.epsilon;
        let value = (x / spacing).round_ties_even() * spacing;
        let starts_octave = value.abs() == octave(value) && value.abs() > self.least_normal;
        let shrink = if starts_octave { 0.5 } else { 1.0 };
        Cell::new(value, octave(value) * self.epsilon, shrink)
    }

    /// Whether `x` is a number of this format, or one printed with too few digits to be exact.
    fn explains(self, x: f64) -> bool {
        if x.is_subnormal() {
            return self == Binary::DOUBLE;
        }
        let shortfall = self.cell(x).value.abs() - x.abs();
        shortfall == 0.0 || {
            let last_digit = power_of_ten(decade(x) + 1 - shortest_digits(x));
            // Programs print a tie away from zero or with an even digit, never otherwise.
            let is_odd = (x / last_digit).round() % 2.0 != 0.0;
            let ties = if shortfall > 0.0 && is_odd { -1.0 } else { 1.0 };
            shortfall.abs() <= 0.5 * last_digit + ties * x.abs() * f64::EPSILON
        }
    }
}

/// A way of printing numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Decimal {
    /// As `%f`, with this many digits after the point.
    Places(i32),
    /// As `%e` or `%g`, with this many significant digits.
    Digits(i32),
}

impl Decimal {
    /// The coarsest grid that holds all the finite `values`.
    fn infer(values: &[f64]) -> Option<Decimal> {
        // Significant digits give 0 only after an underflow, so they have a tiny cell for it.
        const DECADE_OF_ZERO: i64 = -45;
        let (mut places, mut digits, mut decades, mut count) = (None, 1, 0, 0);
        for &x in values.iter().filter(|x| x.is_finite()) {
            count += 1;
            if x == 0.0 {
                decades += DECADE_OF_ZERO;
                continue;
            }
            // Printing is slow, and needed only for a value that is off one of the grids so far.
            let both = places.unwrap_or(0).min(digits - 1 - decade(x));
            let scale = power_of_ten(both);
            let is_known =
                places.is_some() && (0..=22).contains(&both) && (x * scale).round() / scale == x;
            let own = if is_known {
                both + 1 + decade(x)
            } else {
                shortest_digits(x)
            };
            if own > MOST_DIGITS {
                return None;
            }
            digits = digits.max(own);
            places = places.max(Some(own - 1 - decade(x)));
            // A power of ten is more often reached from below, and speaks for neither grid.
            decades += i64::from(decade(x.abs().next_down()));
        }
        // Both grids hold every value, so the likelier is the one with the wider cells.
        let places = places.unwrap_or(0);
        let places_by_digits = i64::from(digits - 1) * count - decades;
        Some(if i64::from(places) * count <= places_by_digits {
            Decimal::Places(places)
        } else {
            Decimal::Digits(digits)
        })
    }

    fn cell(self, x: f64) -> Cell {
        match self {
            Decimal::Places(places) => Cell::fixed(x, power_of_ten(-places)),
            Decimal::Digits(digits) => Cell::significant(x, digits),
        }
    }
}

/// The format that values were computed in, and the way they were printed, if they were.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounding {
    pub(crate) binary: Binary,
    decimal: Option<Decimal>,
    /// Below this, a sampler may have underflowed, flushed to zero or scaled a subnormal.
    pub(crate) underflow: f64,
}

impl Rounding {
    /// The rounding of draws of `law`, of which `values` are a sample.
    pub(crate) fn of(values: &[f64], law: &AnyLaw, stored_as: Option<Precision>) -> Rounding {
        if law.atoms() != Atoms::Only {
            return Rounding::infer(values);
        }
        // The values of a discrete law lie on a grid of their own, and so tell nothing.
        let binary = match stored_as {
            Some(Precision::Float32) => Binary::SINGLE,
            Some(Precision::Float16) => Binary::HALF,
            _ => Binary::DOUBLE,
        };
        Rounding {
            binary,
            decimal: None,
            underflow: 0.0,
        }
    }

    /// The coarsest rounding that explains all the finite `values`.
    pub(super) fn infer(values: &[f64]) -> Rounding {
        let telling = || (values.iter().copied()).filter(|x| x.is_finite() && *x != 0.0);
        let decimal = Decimal::infer(values);
        // The bits by which a value that fits `binary` is likelier than the printing makes it.
        let support = |binary: Binary, x| match decimal {
            Some(decimal) => libm::log2(binary.cell(x).width() / decimal.cell(x).width()).max(0.0),
            None => f64::INFINITY,
        };
        let binary = Binary::NARROW.into_iter().find(|&binary| {
            telling().all(|x| binary.explains(x))
                && telling().map(|x| support(binary, x)).sum::<f64>() > CONVINCING_BITS
        });
        let binary = binary.unwrap_or(Binary::DOUBLE);
        let underflows_early = binary != Binary::DOUBLE
            || (values.contains(&0.0) && telling().all(|x| x.abs() >= 1e-45));
        let widest = if underflows_early {
            Binary::SINGLE
        } else {
            Binary::DOUBLE
        };
        let hides_printing =
            binary != Binary::DOUBLE && telling().all(|x| support(binary, x) > 0.0);
        Rounding {
            binary,
            decimal: decimal.filter(|_| !hides_printing),
            underflow: widest.least_normal * 1048576.0,
        }
    }

    /// The wider of the binary and the decimal cell of `x`.
    pub(crate) fn cell(&self, x: f64) -> Cell {
        let binary = self.binary.cell(x);
        (self.decimal).map_or(binary, |decimal| binary.or_wider(decimal.cell(x)))
    }

    /// Sets the ends of the [`Rounding::cell`] of each value, less `origin`.
    ///
    /// Each form has a loop of its own, so that the compiler can vectorise it.
    #[inline(always)]
    pub(crate) fn ends(&self, values: &[f64], origin: f64, bottoms: &mut [f64], tops: &mut [f64]) {
        let (binary, places) = (self.binary, bottoms.iter_mut().zip(tops).zip(values));
        let ends = |cell: Cell| {
            (
                cell.value - origin - cell.below,
                cell.value - origin + cell.above,
            )
        };
        match self.decimal {
            None => {
                for ((bottom, top), &x) in places {
                    (*bottom, *top) = ends(binary.cell(x));
                }
            }
            Some(Decimal::Places(decimals)) => {
                let spacing = power_of_ten(-decimals);
                for ((bottom, top), &x) in places {
                    (*bottom, *top) = ends(binary.cell(x).or_wider(Cell::fixed(x, spacing)));
                }
            }
            Some(Decimal::Digits(digits)) => {
                for ((bottom, top), &x) in places {
                    (*bottom, *top) = ends(binary.cell(x).or_wider(Cell::significant(x, digits)));
                }
            }
        }
    }

    pub(crate) fn is_printed(&self) -> bool {
        self.decimal.is_some()
    }
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(decimal) = self.decimal else {
            return f.write_str(self.binary.name);
        };
        if self.binary != Binary::DOUBLE {
            write!(f, "{} printed to ", self.binary.name)?;
        }
        match decimal {
            Decimal::Places(0) => f.write_str("whole numbers"),
            Decimal::Places(1) => f.write_str("1 decimal"),
            Decimal::Places(places @ 2..) => write!(f, "{places} decimals"),
            Decimal::Places(places) => write!(f, "multiples of 1e{}", -places),
            Decimal::Digits(1) => f.write_str("1 significant digit"),
            Decimal::Digits(digits) => write!(f, "{digits} significant digits"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inferred(print: impl Fn(f64) -> String) -> Rounding {
        let read = |i| print(3.0 * libm::sin(f64::from(i))).parse().unwrap();
        Rounding::infer(&(0..500).map(read).collect::<Vec<f64>>())
    }

    #[test]
    fn each_form_is_told_from_the_others() {
        let half = |x| Binary::HALF.cell(x).value;
        for (rounding, name) in [
            (inferred(|x| format!("{x}")), "float64"),
            (inferred(|x| format!("{x:.2}")), "2 decimals"),
            (inferred(|x| format!("{:.1}", x.abs() / 3.0)), "1 decimal"),
            (inferred(|x| format!("{:.1}", 7.0 + x)), "1 decimal"),
            // Each of these is within half a digit of a float16.
            (
                inferred(|x| format!("{:.1}", 190.0 + 20.0 * x)),
                "1 decimal",
            ),
            (inferred(|x| format!("{}", (200.0 + x) as f32)), "float32"),
            (inferred(|x| format!("{x:.0}")), "whole numbers"),
            (inferred(|x| format!("{x:.0}00")), "multiples of 1e2"),
            (inferred(|x| format!("{x:.5e}")), "6 significant digits"),
            (inferred(|x| format!("{x:.14e}")), "15 significant digits"),
            (inferred(|x| format!("{:.18e}", x as f32)), "float32"),
            (inferred(|x| format!("{}", x as f32)), "float32"),
            (inferred(|x| format!("{}", half(x))), "float16"),
            (
                inferred(|x| format!("{:.8}", x as f32)),
                "float32 printed to 8 decimals",
            ),
        ] {
            assert_eq!(rounding.to_string(), name);
        }
    }

    #[test]
    fn subnormal_doubles_are_not_taken_for_a_narrow_format() {
        let rounding = inferred(|x| format!("{:e}", x * 1e-320));
        assert_eq!(rounding.binary, Binary::DOUBLE);
    }

    #[test]
    fn cells_narrow_towards_zero_at_a_power() {
        let cell = inferred(|x| format!("{x:.2e}")).cell(-1.0);
        assert_eq!((cell.below, cell.above), (0.005, 0.0005));
        let cell = Binary::SINGLE.cell(2.0);
        assert_eq!(cell.below, f64::from(2.0 - 2f32.next_down()) / 2.0);
        assert_eq!(cell.above, f64::from(2f32.next_up() - 2.0) / 2.0);
    }
}
