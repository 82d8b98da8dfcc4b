//! Each law against `statrs`, at arguments where that neither underflows nor cancels.

use statrs::distribution::{
    Beta, Binomial, ChiSquared, ContinuousCDF, Discrete, DiscreteCDF, Gamma, Normal, Poisson,
    StudentsT,
};
use stats::*;

#[track_caller]
fn assert_close(ours: f64, theirs: f64) {
    assert!((ours / theirs - 1.0).abs() < 1e-9, "{ours} and {theirs}");
}

#[track_caller]
fn assert_continuous(ours: Result<Tails, Error>, theirs: impl ContinuousCDF<f64, f64>, x: f64) {
    let ours = ours.unwrap();
    assert_close(ours.lower.value(), theirs.cdf(x));
    assert_close(ours.upper.value(), theirs.sf(x));
}

/// Our upper tail includes `count`, and theirs does not.
#[track_caller]
fn assert_discrete(ours: Result<Tails, Error>, theirs: impl DiscreteCDF<u64, f64>, count: u64) {
    let ours = ours.unwrap();
    assert_close(ours.lower.value(), theirs.cdf(count));
    assert_close(ours.upper.value(), theirs.sf(count - 1));
}

#[test]
fn gamma_chi_square_and_beta() {
    for a in [0.4, 1.0, 7.0, 127.0, 199.0] {
        for x in [0.3 * a, a, 3.0 * a] {
            assert_continuous(gamma_tails(a, x), Gamma::new(a, 1.0).unwrap(), x);
            assert_continuous(chi_square_tails(a, x), ChiSquared::new(a).unwrap(), x);
            assert_continuous(beta_tails(a, x, 0.4), Beta::new(a, x).unwrap(), 0.4);
        }
    }
}

#[test]
fn student_from_the_odds() {
    for (df, t) in [(1.0, 0.5), (2.5, 3.0), (30.0, 8.0)] {
        let ours = beta_tails_at_odds(0.5, df / 2.0, t * t / df).unwrap();
        let theirs = StudentsT::new(0.0, 1.0, df).unwrap();
        assert_close(ours.upper.value(), 2.0 * theirs.sf(t));
    }
}

#[test]
fn normal() {
    let theirs = Normal::standard();
    for x in [-8.0, -1.5, 0.0, 0.3, 3.0, 32.0] {
        assert_continuous(normal_tails(x), theirs, x);
    }
    for (lower, upper) in [(-1.0, 2.0), (0.5, 1.5), (4.0, 5.0)] {
        let ours = normal_between(lower, upper).unwrap();
        assert_close(ours, theirs.sf(lower) - theirs.sf(upper));
    }
}

#[test]
fn binomial_and_poisson() {
    for count in [1, 12, 30, 75] {
        let (binomial, poisson) = (Binomial::new(0.3, 100), Poisson::new(30.0));
        assert_discrete(binomial_tails(count, 100, 0.3), binomial.unwrap(), count);
        assert_discrete(poisson_tails(count, 30.0), poisson.unwrap(), count);
    }
}

#[test]
fn the_power_is_a_poisson_mixture_of_central_tails() {
    let deviation = Deviation::new(&[0.25; 4], &[0.26, 0.24, 0.25, 0.25]).unwrap();
    let central = |df: u64| ChiSquared::new(df as f64).unwrap();
    let critical = central(3).inverse_cdf(0.99);
    for draws in [1e3, 1e4, 5e4] {
        let weights = Poisson::new(0.5 * draws * deviation.divergence()).unwrap();
        let terms = (0..200).map(|j| weights.pmf(j) * central(3 + 2 * j).sf(critical));
        assert_close(deviation.power(draws, 0.01).unwrap(), terms.sum());
    }
}
