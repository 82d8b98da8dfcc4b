//! The public functions against mpmath (`reference.py` prints `reference.txt`), and on bad input.

use stats::*;

const REFERENCE: &str = include_str!("reference.txt");

fn logarithms(tails: Result<Tails, Error>) -> Vec<f64> {
    let tails = tails.unwrap();
    vec![tails.lower.ln(), tails.upper.ln()]
}

/// A deviation from the uniform law on `df + 1` bins.
fn tilted(df: usize) -> Deviation {
    let p = vec![1.0 / (df + 1) as f64; df + 1];
    let mut q = p.clone();
    (q[0], q[1]) = (1.01 * p[0], 0.99 * p[1]);
    Deviation::new(&p, &q).unwrap()
}

fn evaluate(name: &str, arguments: &[f64]) -> Vec<f64> {
    match (name, arguments) {
        ("gamma", &[a, x]) => logarithms(gamma_tails(a, x)),
        ("beta", &[a, b, x]) => logarithms(beta_tails(a, b, x)),
        ("odds", &[a, b, odds]) => logarithms(beta_tails_at_odds(a, b, odds)),
        ("binomial", &[k, n, p]) => logarithms(binomial_tails(k as u64, n as u64, p)),
        ("poisson", &[k, mean]) => logarithms(poisson_tails(k as u64, mean)),
        ("normal", &[x]) => logarithms(normal_tails(x)),
        ("between", &[low, high]) => normal_bins(&[low, high]).unwrap(),
        ("power", &[df, shift, level]) => {
            let deviation = tilted(df as usize);
            let draws = shift / deviation.divergence();
            vec![deviation.power(draws, level).unwrap()]
        }
        _ => panic!("no function {name} of {arguments:?}"),
    }
}

/// Each line of the reference, with our results and mpmath's.
fn cases() -> impl Iterator<Item = (&'static str, Vec<f64>, Vec<f64>)> {
    let numbers = |text: &str| -> Vec<f64> { text.split(' ').flat_map(str::parse).collect() };
    REFERENCE.lines().map(move |line| {
        let (call, results) = line.split_once(" = ").unwrap();
        let (name, arguments) = call.split_once(' ').unwrap();
        (line, evaluate(name, &numbers(arguments)), numbers(results))
    })
}

#[test]
fn agrees_with_mpmath() {
    assert!(cases().count() > 200);
    let is_wrong = |(line, ours, theirs): &(&str, Vec<f64>, Vec<f64>)| {
        assert_eq!(ours.len(), theirs.len(), "{line}");
        let is_plain = line.starts_with("between") || line.starts_with("power");
        let floor = if is_plain { 0.0 } else { 1.0 };
        let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-11 * b.abs().max(floor);
        !ours.iter().zip(theirs).all(is_close)
    };
    let wrong: Vec<_> = cases().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn results_are_the_same_bits_everywhere() {
    let results = cases().flat_map(|(_, ours, _)| ours);
    let digest = results.fold(0u64, |sum, x| sum.rotate_left(7).wrapping_add(x.to_bits()));
    assert_eq!(digest, 5_594_071_014_130_048_475);
}

#[test]
fn p_values_print_at_any_size() {
    let p = |p| PValue::new(p).unwrap();
    let printed = [
        1.0, 0.999, 0.5, 0.0432, 0.001, 9.96e-4, 9.4e-4, 9.99e-8, 0.0,
    ];
    assert_eq!(
        printed.map(|x| p(x).to_string()).join(" "),
        "1 1 0.5 0.043 0.001 0.001 9.4e-4 1e-7 0"
    );
    assert_eq!(format!("{:>10.4}", p(1.23456e-9)), "  1.235e-9");
    assert_eq!(PValue::from_ln(-0.0).unwrap().cmp(&PValue::ONE) as i8, 0);
    let tails = binomial_tails(0, 10, 0.5).unwrap();
    assert_eq!(format!("{:.7}", tails.two_sided()), "0.001953125");
}

#[test]
fn chi_square_of_a_small_table() {
    let p = [0.01, 0.09, 0.0, 0.5, 0.4];
    let test = chi_square(&[4, 11, 0, 45, 40], &p, Pooling::Sparse(5.0)).unwrap();
    assert_eq!(test.df, 2);
    assert!((test.statistic - 3.0).abs() < 1e-12);
    assert!((test.p_value.ln() + 1.5).abs() < 1e-12);
    let impossible = chi_square(&[4, 11, 1, 45, 40], &p, Pooling::Sparse(5.0)).unwrap();
    assert_eq!(impossible.p_value, PValue::ZERO);
    let huge = chi_square(&[u64::MAX; 2], &[0.5; 2], Pooling::None).unwrap();
    assert_eq!(huge.p_value, PValue::ONE);
}

#[test]
fn the_expected_statistic_is_the_mean_over_all_samples() {
    let (p, q) = ([0.2, 0.3, 0.5], [0.1, 0.5, 0.4]);
    let mut mean = 0.0;
    for sample in 0..3usize.pow(6) {
        let (mut counts, mut chance) = ([0; 3], 1.0);
        for bin in (0..6).map(|draw| sample / 3usize.pow(draw) % 3) {
            counts[bin] += 1;
            chance *= q[bin];
        }
        mean += chance * chi_square(&counts, &p, Pooling::None).unwrap().statistic;
    }
    let expected = Deviation::new(&p, &q).unwrap().expected_chi_square(6);
    assert!((mean - expected).abs() < 1e-12, "{mean} {expected}");
}

#[test]
fn the_draws_for_a_power_give_that_power() {
    for (df, level, power) in [(1, 0.05, 0.8), (127, 1e-9, 0.99), (65535, 1e-300, 0.5)] {
        let deviation = tilted(df);
        let draws = deviation.draws_for_power(level, power).unwrap();
        assert!((deviation.power(draws, level).unwrap() - power).abs() < 1e-9);
        assert!((deviation.power(0.0, level).unwrap() / level - 1.0).abs() < 1e-9);
    }
    let none = Deviation::new(&[0.5; 2], &[0.5; 2]).unwrap();
    assert_eq!(none.draws_for_power(0.05, 0.8), Ok(f64::INFINITY));
}

#[test]
fn extreme_arguments_give_tails_that_sum_to_one_or_an_error() {
    let (inf, nan) = (f64::INFINITY, f64::NAN);
    let values = [
        nan, -inf, -1.0, 0.0, 5e-324, 1e-9, 0.5, 1.0, 1e9, 3e19, 1e308, inf,
    ];
    let check = |tails: Result<Tails, Error>, arguments: &[f64]| match tails {
        Ok(tails) => {
            let sum = tails.lower.value() + tails.upper.value();
            assert!((sum - 1.0).abs() < 1e-12, "{arguments:?}");
            assert!(!arguments.iter().any(|x| x.is_nan()));
        }
        Err(error) => assert!(
            !arguments.iter().all(|x| (1e-9..=3e19).contains(x)),
            "{error}"
        ),
    };
    for x in values {
        check(normal_tails(x), &[x]);
        for a in values {
            check(gamma_tails(a, x), &[a, x]);
            let bin = normal_between(a, x);
            assert_eq!(bin.is_ok_and(|p| (0.0..=1.0).contains(&p)), a <= x);
            for b in values {
                check(beta_tails(a, b, x), &[a, b, x]);
                check(beta_tails_at_odds(a, b, x), &[a, b, x]);
            }
        }
    }
}

#[test]
fn errors_name_the_cause() {
    let fair = [0.5, 0.5];
    let errors = [
        chi_square(&[1, 2, 3], &fair, Pooling::None).err(),
        chi_square(&[], &[], Pooling::None).err(),
        chi_square(&[0, 0], &fair, Pooling::None).err(),
        chi_square(&[3, 4], &fair, Pooling::Sparse(5.0)).err(),
        chi_square(&[3, 4], &fair, Pooling::Ends(f64::NAN)).err(),
        Deviation::new(&[0.5, 0.5, 0.0], &[0.5, 0.25, 0.25]).err(),
        tilted(3).draws_for_power(0.0, 0.8).err(),
        tilted(3).draws_for_power(0.05, 1.0).err(),
        binomial_tails(3, 2, 0.5).err(),
        poisson_tails(3, -1.0).err(),
        chi_square_tails(0.0, 1.0).err(),
    ];
    let expected = [
        "cannot compare 3 bins with 2 bins",
        "the sum of the probabilities is 0.0, but must be 1",
        "the sum of the counts is 0.0, but must be at least 1",
        "a chi-square test needs two bins after pooling",
        "the least expected count is NaN, but must be finite and not negative",
        "q is 0.25, but must be 0 where p is 0",
        "the level is 0.0, but must be between 0 and 1",
        "the power is 1.0, but must be above the level and at most 1 - 1e-9",
        "the count is 3.0, but must be at most the number of trials",
        "the mean is -1.0, but must be finite and not negative",
        "half the degrees of freedom is 0.0, but must be from 1e-9 to 2^65",
    ];
    assert_eq!(errors.map(|error| error.unwrap().to_string()), expected);
}
