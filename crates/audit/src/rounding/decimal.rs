//! Rounding to decimal digits, as printing does.

use std::fmt;
use std::sync::LazyLock;

use super::binary::Binary;
use super::cell::Cell;

const LEAST_DECADE: i32 = -345;
/// Powers of ten up to this one are doubles.
const EXACT_DECADES: i32 = 22;

static POWERS_OF_TEN: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let power = |exponent| format!("1e{exponent}").parse().unwrap_or(0.0);
    (LEAST_DECADE..=309).map(power).collect()
});

#[inline(always)]
pub(crate) fn power_of_ten(exponent: i32) -> f64 {
    POWERS_OF_TEN[(exponent.clamp(LEAST_DECADE, 309) - LEAST_DECADE) as usize]
}

/// ⌊log₁₀ |x|⌋.
#[inline(always)]
pub(crate) fn decade(x: f64) -> i32 {
    let octave = (x.abs().to_bits() >> 52) as i32 - 1023;
    // 78913 / 2¹⁸ is log₁₀ 2, closely enough for every exponent.
    let guess = (octave * 78913) >> 18;
    guess + i32::from(x.abs() >= power_of_ten(guess + 1))
}

/// The significant digits of the shortest decimal that reads back as `x`.
pub(crate) fn shortest_digits(x: f64) -> i32 {
    let text = format!("{x:e}");
    let mantissa = text.bytes().take_while(|&byte| byte != b'e');
    mantissa.filter(u8::is_ascii_digit).count() as i32
}

/// A limit on the digits after the point, as in `%f`, or on the significant ones, as in `%g`. With
/// both, as after one rounding and then the other, a value keeps the fewer digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimal {
    pub(crate) places: Option<i32>,
    pub(crate) digits: Option<i32>,
    /// Whether a tie goes away from 0, as in Java and Excel, rather than to the even digit.
    pub(crate) ties_away: bool,
}

impl Decimal {
    pub(crate) fn places(places: i32) -> Decimal {
        Decimal {
            places: Some(places),
            digits: None,
            ties_away: false,
        }
    }

    pub(crate) fn digits(digits: i32) -> Decimal {
        Decimal {
            places: None,
            digits: Some(digits),
            ties_away: false,
        }
    }

    pub(crate) fn with_each_tie(self) -> [Decimal; 2] {
        [false, true].map(|ties_away| Decimal { ties_away, ..self })
    }

    /// The power of ten that the last digit stands for, in values of this decade.
    #[inline(always)]
    fn last_place(self, decade: i32) -> i32 {
        let by_places = self.places.map_or(LEAST_DECADE, |places| -places);
        (self.digits).map_or(by_places, |digits| by_places.max(decade + 1 - digits))
    }

    /// The cell of the point that is nearest to `x`, or the double's own if that is wider.
    #[inline(always)]
    pub(crate) fn cell(self, x: f64) -> Cell {
        let decade = decade(x);
        let place = self.last_place(decade);
        let (spacing, scale) = (power_of_ten(place), power_of_ten(-place));
        let is_scale_exact = (-EXACT_DECADES..0).contains(&place);
        let scaled = if is_scale_exact {
            x * scale
        } else {
            x / spacing
        };
        let steps = match self.ties_away {
            true => scaled.round(),
            false => scaled.round_ties_even(),
        };
        let value = if is_scale_exact {
            steps / scale
        } else {
            steps * spacing
        };
        // At a power of ten, the neighbours lie in different decades.
        let [inner, outer] = match steps.abs() {
            steps if steps == power_of_ten(decade + 1 - place) => [decade, decade + 1],
            steps if steps == power_of_ten(decade - place) => [decade - 1, decade],
            _ => [decade; 2],
        }
        .map(|decade| power_of_ten(self.last_place(decade)));
        let double = Binary::DOUBLE.cell(x);
        match value.is_finite() && spacing >= f64::MIN_POSITIVE {
            true => double.or_wider(Cell::new(value, inner, outer)),
            false => double,
        }
    }

    /// Whether `x` is exactly what reading a number of so few digits gives.
    pub(super) fn spells(self, x: f64) -> bool {
        x == 0.0 || decade(x) + 1 - shortest_digits(x) >= self.last_place(decade(x))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places.map(|places| match places {
            0 => "whole numbers".to_owned(),
            1 => "1 decimal".to_owned(),
            2.. => format!("{places} decimals"),
            _ => format!("multiples of 1e{}", -places),
        });
        let digits = self.digits.map(|digits| match digits {
            1 => "1 significant digit".to_owned(),
            _ => format!("{digits} significant digits"),
        });
        f.write_str(&Vec::from_iter(places.into_iter().chain(digits)).join(" and at most "))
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

    #[test]
    fn a_cell_narrows_towards_zero_at_a_power_of_ten() {
        for x in [-1.0, -0.99996, -1.004] {
            let cell = Decimal::digits(3).cell(x);
            assert_eq!((cell.value, cell.below, cell.above), (-1.0, 0.005, 0.0005));
        }
    }

    #[test]
    fn the_nearest_point_is_what_printing_gives() {
        for x in (1..3000).map(|i| libm::sinh(f64::from(i - 1500) / 97.0)) {
            let read = |text: String| text.parse::<f64>().unwrap();
            assert_eq!(Decimal::places(3).cell(x).value, read(format!("{x:.3}")));
            assert_eq!(Decimal::digits(4).cell(x).value, read(format!("{x:.3e}")));
        }
    }
}
