//! The numbers that round to one value, and the decimal arithmetic that finds them.

use std::sync::LazyLock;

const LEAST_DECADE: i32 = -345;

static POWERS_OF_TEN: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let power = |exponent| format!("1e{exponent}").parse().unwrap_or(0.0);
    (LEAST_DECADE..=309).map(power).collect()
});

#[inline(always)]
pub(super) fn power_of_ten(exponent: i32) -> f64 {
    POWERS_OF_TEN[(exponent.clamp(LEAST_DECADE, 309) - LEAST_DECADE) as usize]
}

/// ⌊log₁₀ |x|⌋.
#[inline(always)]
pub(super) fn decade(x: f64) -> i32 {
    let octave = (x.abs().to_bits() >> 52) as i32 - 1023;
    // 78913 / 2¹⁸ is log₁₀ 2, closely enough for every exponent.
    let guess = (octave * 78913) >> 18;
    guess + i32::from(x.abs() >= power_of_ten(guess + 1))
}

/// The significant digits of the shortest decimal that reads back as `x`.
pub(super) fn shortest_digits(x: f64) -> i32 {
    let text = format!("{x:e}");
    let mantissa = text.bytes().take_while(|&byte| byte != b'e');
    mantissa.filter(u8::is_ascii_digit).count() as i32
}

/// The numbers that round to `value`: from `value − below` to `value + above`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell {
    pub(crate) value: f64,
    pub(crate) below: f64,
    pub(crate) above: f64,
}

impl Cell {
    /// A cell of a grid whose spacing is `shrink` times smaller on the side of `value` nearer 0.
    #[inline(always)]
    pub(super) fn new(value: f64, spacing: f64, shrink: f64) -> Cell {
        let (outer, inner) = (0.5 * spacing, 0.5 * spacing * shrink);
        let (below, above) = if value < 0.0 {
            (outer, inner)
        } else {
            (inner, outer)
        };
        Cell {
            value,
            below,
            above,
        }
    }

    #[inline(always)]
    pub(super) fn fixed(x: f64, spacing: f64) -> Cell {
        let nearest = (x / spacing).round_ties_even() * spacing;
        let is_on_grid = (x - nearest).abs() <= 4.0 * f64::EPSILON * x.abs();
        let value = if is_on_grid || !nearest.is_finite() {
            x
        } else {
            nearest
        };
        Cell::new(value, spacing, 1.0)
    }

    #[inline(always)]
    pub(super) fn significant(x: f64, digits: i32) -> Cell {
        let decade = decade(x);
        let starts_decade = x.abs() == power_of_ten(decade);
        let shrink = if starts_decade { 0.1 } else { 1.0 };
        Cell::new(x, power_of_ten(decade + 1 - digits), shrink)
    }

    #[inline(always)]
    pub(super) fn or_wider(self, other: Cell) -> Cell {
        if other.width() > self.width() {
            other
        } else {
            self
        }
    }

    #[inline(always)]
    pub(crate) fn width(self) -> f64 {
        self.below + self.above
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decades_change_exactly_at_powers_of_ten() {
        for exponent in -307..=308 {
            let power = power_of_ten(exponent);
            assert_eq!(decade(power), exponent);
            assert_eq!(decade(-power.next_down()), exponent - 1);
        }
    }
}
