//! Chains of ordinary roundings, as programs and people apply them to draws.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

/// One rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Link {
    Single,
    Half,
    Brain,
    /// A float32, printed with the fewest digits that tell it apart.
    SingleAsText,
    Decimals(usize),
    Digits(usize),
    /// The size of a step, and the offset.
    Step(f64, f64),
    Floor(f64),
}

/// Rounds to a binary format with so many bits after the point, and this least normal exponent.
fn binary(x: f64, bits: i32, least: i32) -> f64 {
    let shift = bits - (libm::frexp(x).1 - 1).max(least);
    libm::scalbn(libm::scalbn(x, shift).round_ties_even(), -shift)
}

impl Link {
    pub(crate) fn apply(self, x: f64) -> f64 {
        let read = |text: String| text.parse().unwrap();
        match self {
            Link::Single => f64::from(x as f32),
            Link::Half => binary(x, 10, -14),
            Link::Brain => binary(x, 7, -126),
            Link::SingleAsText => read((x as f32).to_string()),
            Link::Decimals(places) => read(format!("{x:.places$}")),
            Link::Digits(digits) => read(format!("{x:.*e}", digits - 1)),
            Link::Step(size, offset) => ((x - offset) / size).round() * size + offset,
            Link::Floor(size) => (x / size).floor() * size,
        }
    }

    /// As `--precision` spells it.
    pub(crate) fn spelling(self) -> String {
        match self {
            Link::Single | Link::SingleAsText => "f32".to_owned(),
            Link::Half => "f16".to_owned(),
            Link::Brain => "bf16".to_owned(),
            Link::Decimals(places) => format!("decimals:{places}"),
            Link::Digits(digits) => format!("digits:{digits}"),
            Link::Step(size, offset) => format!("step:{size},{offset}"),
            Link::Floor(size) => format!("floor:{size}"),
        }
    }
}

pub(crate) fn apply(chain: &[Link], x: f64) -> f64 {
    chain.iter().fold(x, |x, link| link.apply(x))
}

/// One or two roundings, for a law whose quartiles are `spread` apart and whose values stay within
/// the range of float16 if it `is_modest`.
pub(crate) fn random(rng: &mut Rng, spread: f64, is_modest: bool) -> Vec<Link> {
    let places = (-spread.log10()).ceil().clamp(0.0, 12.0) as usize;
    let unit = 10f64.powi(-(places as i32));
    let link = |rng: &mut Rng, is_first: bool| match rng.random_range(0..8) {
        0 if is_modest => Link::Half,
        1 if is_modest => Link::Brain,
        2 if is_first && is_modest && spread > 1e-9 => {
            let size = unit * [0.05, 0.25, 0.0254, 1.0 / 256.0, 1.0 / 30.0][rng.random_range(0..5)];
            Link::Step(size, [0.0, 0.0, 0.5, 0.37][rng.random_range(0..4)] * size)
        }
        0..=3 => Link::Single,
        4 | 5 => Link::Decimals(places + rng.random_range(1..8)),
        _ => Link::Digits(rng.random_range(2..16)),
    };
    let first = link(rng, true);
    match rng.random_range(0..4) {
        0 => vec![first],
        _ => vec![first, link(rng, false)],
    }
}
