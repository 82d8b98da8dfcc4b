//! Fast normal, exponential and gamma samplers with none of the historical flaws.
//!
//! Choose a [`Law`], seed a [`Sampler`], and fill slices of `f64` or `f32`. Value number `i` of a
//! seed and stream is the same however it is reached, on every platform and in every release.
//!
//! ```
//! use samplers::sound::{Law, Sampler};
//!
//! let (seed, stream) = (2006, 0);
//! let mut sampler = Sampler::new(Law::gamma(2.5, 1.0)?, seed, stream);
//! let mut values = vec![0.0_f64; 100_000];
//! sampler.fill(&mut values);
//!
//! let mut one = [0.0];
//! sampler.seek(77_777);
//! sampler.fill(&mut one);
//! assert_eq!(one[0], values[77_777]);
//! # Ok::<(), samplers::sound::ParameterError>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | AVX2 and AVX-512, chosen at run time |
//! | `rand` (default) | `StandardNormal` and `Exp1`, which draw one value from any generator |
//! | `rayon` | `Sampler::par_fill` |
//!
//! The stream is not cryptographic. `docs/sampler.md` specifies it and gives the evidence.

mod bits;
mod block;
mod flags;
mod gamma;
mod kernels;
mod law;
#[cfg(feature = "rand")]
mod one_at_a_time;
mod region;
mod sampler;
mod tables;
#[cfg(test)]
mod tests;
mod value;
mod ziggurat;

pub use law::{Law, ParameterError};
#[cfg(feature = "rand")]
pub use one_at_a_time::{Exp1, StandardNormal};
#[cfg(feature = "rand")]
#[doc(no_inline)]
pub use rand::distr::Distribution;
pub use sampler::{Float, Sampler};
