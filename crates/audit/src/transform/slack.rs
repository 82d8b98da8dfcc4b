//! How wrong a sampler may be and still be called coarse rather than faulty.

use super::cell::Cell;
use super::rounding::Binary;
use super::uniform::{CellWidth, GRAIN, Transform, probability};
use crate::law::LawFacts;

/// The rounding errors that are forgiven in a sampler that computes in float32.
const SINGLE_ROUNDING_ERRORS: f64 = 6.0;
/// Doubles that carry this many bits did not come from a uniform of 23 or 24.
const FINE_BITS: f64 = 26.0;

/// How far the probability of a stretch may be off in a sampler that is only coarse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Slack {
    /// In any one stretch: a step of a 23-bit uniform, or a few rounding errors.
    pub(crate) anywhere: f64,
    /// In all bins at once.
    pub(crate) everywhere: f64,
    /// By how many doubles each draw may be off: the law's own `rounding_errors`.
    pub(crate) doubles: u32,
}

impl Slack {
    /// What coarseness excuses in a stream. `bits` is what the resolution test found a draw to
    /// carry, which is infinite if it found no lack, and `None` until it has had its last look.
    pub(crate) fn of(transform: &Transform, bits: Option<f64>) -> Slack {
        let (law, rounding) = (&transform.law, &transform.rounding);
        let (low, high) = transform.interior();
        let is_atom = |x: f64| law.has_atoms() && probability(law, Binary::DOUBLE.cell(x)) > GRAIN;
        let body = (1..16).map(|i| law.quantile(f64::from(i) / 16.0));
        let body: Vec<f64> = body
            .filter(|&x| low < x && x < high && !is_atom(x))
            .collect();
        let widest = |cell: &dyn Fn(f64) -> Cell| {
            let cells = body.iter().map(|&x| probability(law, cell(x)));
            cells.fold(0.0, f64::max)
        };
        let mut anywhere = GRAIN;
        if rounding.binary == Binary::SINGLE {
            anywhere = GRAIN.max(SINGLE_ROUNDING_ERRORS * widest(&|x| Binary::SINGLE.cell(x)));
        }
        // A grid that moved every bin would have shown as collisions, unless rounding hid it.
        let is_fine = bits.is_some_and(|bits| match transform.cell_width {
            CellWidth::Points => bits >= FINE_BITS,
            _ => bits.is_infinite() && widest(&|x| rounding.cell(x)) <= GRAIN / 3.0,
        });
        let everywhere = if is_fine { GRAIN / 4.0 } else { anywhere };
        let doubles = law.rounding_errors();
        let arithmetic = match doubles {
            0 => 0.0,
            _ => f64::from(doubles) * widest(&|x| Binary::DOUBLE.cell(x)),
        };
        Slack {
            anywhere: anywhere.max(arithmetic),
            everywhere: everywhere.max(arithmetic),
            doubles,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transform::rounding::Rounding;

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
            let transform = Transform::new(Default::default(), Rounding::infer(&[value]), 1);
            let slack = Slack::of(&transform, bits);
            assert_eq!(slack.everywhere >= GRAIN, is_excused, "{value} {bits:?}");
            assert!(slack.anywhere >= GRAIN);
        }
    }
}
