//! The ziggurats as `rand` distributions, over the caller's generator.

use rand::distr::Distribution;
use rand_core::Rng;

use super::ziggurat::Ziggurat;

/// The normal with mean 0 and standard deviation 1, in place of `rand_distr::StandardNormal`.
///
/// Nearly every value takes one `next_u64`. The values are only as sound as the generator.
///
/// ```
/// use rand::{RngExt, SeedableRng};
/// use samplers::sound::StandardNormal; // was: use rand_distr::StandardNormal;
///
/// let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
/// let x: f64 = rng.sample(StandardNormal);
/// assert!(x.abs() < 5.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StandardNormal;

/// The exponential with rate 1, in place of `rand_distr::Exp1`. See [`StandardNormal`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Exp1;

macro_rules! distribution {
    ($name:ident, $ziggurat:expr, $($float:ty),+) => {$(
        impl Distribution<$float> for $name {
            #[inline]
            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> $float {
                draw($ziggurat, rng) as $float
            }
        }
    )+};
}

distribution!(StandardNormal, Ziggurat::Normal, f64, f32);
distribution!(Exp1, Ziggurat::Exponential, f64, f32);

/// [`Ziggurat::draw`] with the slow path out of the caller's loop.
#[inline(always)]
fn draw<R: Rng + ?Sized>(ziggurat: Ziggurat, rng: &mut R) -> f64 {
    let value = ziggurat.fast(rng.next_u64());
    if value.is_nan() {
        left_over(ziggurat, rng)
    } else {
        value
    }
}

#[cold]
fn left_over<R: Rng + ?Sized>(ziggurat: Ziggurat, rng: &mut R) -> f64 {
    ziggurat.left_over(&mut || rng.next_u64())
}
