//! The values have the law that was asked for, and bad parameters are refused.

use samplers::sound::{Law, ParameterError, Sampler};
use stats::{Pooling, chi_square, gamma_tails, normal_tails};

use crate::{draw, gamma};

const DRAWS: usize = 200_000;

fn assert_uniform(name: &str, probabilities: impl Iterator<Item = f64>) {
    let mut counts = [0; 100];
    probabilities.for_each(|p| counts[(p * 100.0) as usize] += 1);
    let test = chi_square(&counts, &[0.01; 100], Pooling::None).unwrap();
    assert!(test.p_value.value() > 1e-4, "{name}: {test:?}");
}

fn normal_cdf(x: f64) -> f64 {
    normal_tails(x).unwrap().lower.value()
}

fn gamma_cdf(shape: f64, x: f64) -> f64 {
    gamma_tails(shape, x).unwrap().lower.value()
}

fn values(law: Result<Law, ParameterError>) -> impl Iterator<Item = f64> {
    draw(&mut Sampler::new(law.unwrap(), 1, 0), DRAWS).into_iter()
}

#[test]
fn fills_follow_their_laws() {
    assert_uniform(
        "normal",
        values(Law::normal(5.0, 2.0)).map(|x| normal_cdf((x - 5.0) / 2.0)),
    );
    assert_uniform(
        "exponential",
        values(Law::exponential(4.0)).map(|x| (-4.0 * x).exp()),
    );
    for shape in [0.05, 0.5, 0.999, 1.001, 2.5, 1000.0] {
        let cdf = values(Law::gamma(shape, 3.0)).map(|x| gamma_cdf(shape, x / 3.0));
        assert_uniform(&format!("gamma({shape})"), cdf);
    }
    let standardised = values(Law::gamma(1e20, 1.0)).map(|x| (x - 1e20) / 1e10);
    assert_uniform("gamma(1e20)", standardised.map(normal_cdf));
}

#[test]
fn first_values_of_neighbouring_seeds_and_streams_are_independent_normals() {
    let first =
        |seed, stream| draw::<f64>(&mut Sampler::new(Law::STANDARD_NORMAL, seed, stream), 1)[0];
    let difference = |a: f64, b: f64| normal_cdf((a - b) / 2_f64.sqrt());
    let pairs = || (0..100_000).step_by(2);
    assert_uniform(
        "seeds",
        pairs().map(|i| difference(first(i, 0), first(i + 1, 0))),
    );
    assert_uniform(
        "streams",
        pairs().map(|i| difference(first(0, i), first(0, i + 1))),
    );
}

#[test]
fn extreme_shapes_give_the_nearest_floats() {
    let fill = |shape| draw::<f64>(&mut Sampler::new(gamma(shape), 1, 0), 10_000);
    for shape in [5e-324, 1e-300, 1e-20] {
        assert!(fill(shape).iter().all(|x| x.to_bits() == 0), "{shape}");
    }
    for shape in [1e40, f64::MAX] {
        assert!(fill(shape).iter().all(|&x| x == shape), "{shape}");
    }
    // Gamma(0.001) is below 2^-1075 with probability 0.4749.
    let zeros = fill(0.001).iter().filter(|&&x| x == 0.0).count();
    assert!((4550..4950).contains(&zeros), "{zeros}");
}

#[test]
fn bad_parameters_are_refused_by_name() {
    let overflow = "these parameters give values too large for an f64";
    for (law, message) in [
        (
            Law::normal(f64::NAN, 1.0),
            "the mean must be finite, not NaN",
        ),
        (
            Law::normal(0.0, 0.0),
            "the standard deviation must be positive, not 0.0",
        ),
        (
            Law::exponential(-1e300),
            "the rate must be positive, not -1e300",
        ),
        (
            Law::gamma(f64::INFINITY, 1.0),
            "the shape must be finite, not inf",
        ),
        (
            Law::gamma(1.0, -2.0),
            "the scale must be positive, not -2.0",
        ),
        (Law::normal(0.0, 1e308), overflow),
        (Law::exponential(5e-324), overflow),
        (Law::gamma(1e200, 1e200), overflow),
    ] {
        assert_eq!(law.unwrap_err().to_string(), message);
    }
}

#[cfg(feature = "rand")]
mod one_at_a_time {
    use std::convert::Infallible;

    use rand::{RngExt, SeedableRng, TryRng};
    use rand_xoshiro::Xoshiro256PlusPlus;
    use samplers::sound::{Distribution, Exp1, StandardNormal};

    use super::*;

    #[test]
    fn values_follow_their_laws() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
        assert_uniform(
            "normal",
            StandardNormal
                .sample_iter(&mut *rng)
                .take(DRAWS)
                .map(normal_cdf),
        );
        assert_uniform(
            "exponential",
            (0..DRAWS).map(|_| f64::exp(-rng.sample::<f64, _>(Exp1))),
        );
    }

    struct Script(std::vec::IntoIter<u64>);

    impl TryRng for Script {
        type Error = Infallible;

        fn try_next_u64(&mut self) -> Result<u64, Infallible> {
            Ok(self.0.next().expect("the script has ended"))
        }

        fn try_next_u32(&mut self) -> Result<u32, Infallible> {
            unreachable!("a value takes whole words")
        }

        fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
            unreachable!("a value takes whole words")
        }
    }

    #[test]
    fn slot_and_magnitude_use_disjoint_bits() {
        let value = |word: u64| -> f64 { Script(vec![word].into_iter()).sample(StandardNormal) };
        let width = 4.024442003970477;
        for bit in 0..52 {
            let expected = ((1_u64 << bit) as f64 + 0.5) * f64::EPSILON * width;
            assert_eq!(value(1 << bit), expected);
            assert_eq!(value(1 << bit | 1 << 63), -expected);
        }
    }

    #[test]
    fn the_tail_is_not_cut_off_even_in_f32() {
        // The first word has no layer, and the second picks the tail.
        let enter = |times: usize| [1023 << 53, 0].repeat(times);
        let enter_exponential = |times: usize| [u64::MAX, 0].repeat(times);
        let script = [
            enter(1),
            enter_exponential(20),
            vec![0],
            enter_exponential(200),
            vec![0],
        ];
        let x: f32 = Script(script.concat().into_iter()).sample(StandardNormal);
        assert!((53.3..53.4).contains(&x), "{x}");
    }
}
