//! What a pass says that it excludes is true: each fault, planted at the size named, is caught.
//!
//! `EXCLUDED_RUNS=100` plants each a hundred times.

use audit::{Audit, Law, Report, Verdict};
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use crate::chains::{self, Link};
use crate::rng;

const SETTINGS: [(&str, &[Link], usize); 10] = [
    ("normal", &[], 300),
    ("normal:5,2", &[Link::Single], 20_000),
    ("normal", &[Link::Decimals(0)], 20_000),
    ("normal", &[Link::Decimals(1)], 60_000),
    ("normal:9.5,0.3", &[Link::Digits(2)], 10_000),
    ("normal:100,15", &[Link::Brain], 20_000),
    ("uniform", &[Link::Decimals(2)], 40_000),
    ("uniform", &[], 1 << 19),
    ("exponential", &[Link::Step(0.25, 0.0)], 8_000),
    ("lognormal:0,3", &[Link::Decimals(2), Link::Single], 5_000),
];

/// A fault, as a change to the uniforms that draws are made from.
#[derive(Clone, Copy, Debug)]
enum Fault {
    None,
    Mean(f64),
    Scale(f64),
    Bin {
        bins: f64,
        error: f64,
    },
    /// Values beyond this one, on this side, are drawn again or are clipped.
    Cut {
        at: f64,
        is_upper: bool,
    },
    Correlation(f64),
    Bits(i32),
}

fn numbers(sentence: &str) -> Vec<f64> {
    let number = |word: &str| {
        word.replace(',', "")
            .trim_end_matches(['%', ')'])
            .parse()
            .ok()
    };
    sentence.split(' ').filter_map(number).collect()
}

/// It panics at a sentence that it does not know, so that no new claim goes untested.
fn faults_in(sentence: &str) -> Vec<Fault> {
    let cut = |at, is_upper| Fault::Cut { at, is_upper };
    match (sentence.split(' ').nth(1).unwrap(), &numbers(sentence)[..]) {
        ("mean", &[mean, scale]) => vec![Fault::Mean(mean), Fault::Scale(scale / 100.0)],
        ("error", &[error, bins]) => vec![Fault::Bin {
            bins,
            error: error / 100.0,
        }],
        ("tail", &[low, high, ..]) => vec![cut(low, false), cut(high, true)],
        ("lower", &[low, ..]) => vec![cut(low, false)],
        ("upper", &[high, ..]) => vec![cut(high, true)],
        ("rank", &[r, _]) => vec![Fault::Correlation(r)],
        ("that", &[bits]) => vec![Fault::Bits(bits as i32)],
        _ => panic!("no test plants `{sentence}`"),
    }
}

/// The seed also picks the sign of the fault, its bin or lag, and the way in which it is made.
fn draws(name: &str, count: usize, fault: Fault, seed: u64) -> Vec<f64> {
    let (law, normal, mut rng) = (name.parse::<Law>().unwrap(), Law::default(), rng(seed));
    let mut z = Vec::from_iter((0..count).map(|_| rng.sample::<f64, _>(StandardNormal)));
    let (sign, choice, lag) = (
        [1.0, -1.0][seed as usize % 2],
        rng.random::<f64>(),
        rng.random_range(1..=64),
    );
    let parameters = Vec::from_iter(
        law.to_string()
            .split([':', ','])
            .filter_map(|x| x.parse::<f64>().ok()),
    );
    if let Fault::Correlation(r) = fault {
        let fresh = z.clone();
        for at in lag..count {
            z[at] = match seed % 4 {
                0 | 1 => sign * r * z[at - lag] + (1.0 - r * r).sqrt() * z[at],
                // A share r of the magnitudes is nearly that of an earlier draw.
                _ if rng.random_bool(r) => {
                    (z[at - lag].abs() + 0.02 * fresh[at]).copysign(fresh[at - 1])
                }
                _ => z[at],
            };
        }
    }
    let mut uniform = |z: f64| match fault {
        Fault::Mean(shift) => normal.cdf(z + sign * shift / parameters[1]),
        Fault::Scale(error) => normal.cdf(z * (1.0 + sign * error)),
        Fault::Bin { bins, error } => {
            let (bin, u) = ((choice * bins).floor(), rng.random::<f64>());
            match rng.random_bool((1.0 + sign * error) / bins) {
                true => (bin + u) / bins,
                false => ((bin + 1.0 + u * (bins - 1.0)) / bins).fract(),
            }
        }
        Fault::Cut { at, is_upper } => {
            let (low, high) = if is_upper {
                (0.0, law.cdf(at))
            } else {
                (law.cdf(at), 1.0)
            };
            match sign > 0.0 {
                true => low + (high - low) * normal.cdf(z),
                false => normal.cdf(z).clamp(low, high),
            }
        }
        Fault::Bits(bits) => libm::scalbn(libm::scalbn(normal.cdf(z), bits).floor() + 0.5, -bits),
        Fault::None | Fault::Correlation(_) => normal.cdf(z),
    };
    let quantile = |u: f64| match name.split(':').next().unwrap() {
        "uniform" => u,
        "exponential" => -libm::log1p(-u),
        "normal" => parameters[0] + parameters[1] * normal_quantile(u),
        _ => libm::exp(parameters[0] + parameters[1] * normal_quantile(u)),
    };
    z.into_iter().map(|z| quantile(uniform(z))).collect()
}

/// By Newton's method on the logarithm of the tail, which is far quicker than bisection.
fn normal_quantile(u: f64) -> f64 {
    let tail = u.min(1.0 - u);
    let mut z = (-2.0 * libm::log(2.0 * tail)).sqrt();
    for _ in 0..6 {
        let beyond = 0.5 * libm::erfc(z / 2f64.sqrt());
        z += libm::log(beyond / tail)
            * beyond
            * std::f64::consts::TAU.sqrt()
            * libm::exp(0.5 * z * z);
    }
    z.copysign(u - 0.5)
}

fn run((law, chain, count): (&str, &[Link], usize), fault: Fault, seed: u64) -> Report {
    let mut audit = Audit::new(law.parse().unwrap());
    let values = draws(law, count, fault, seed).into_iter();
    audit.feed(&Vec::from_iter(values.map(|x| chains::apply(chain, x))));
    audit.finish().unwrap()
}

#[test]
fn each_excluded_fault_is_caught_99_times_in_100() {
    let runs = std::env::var("EXCLUDED_RUNS").map_or(4, |runs| runs.parse().unwrap());
    let (mut planted, mut missed) = (0, Vec::new());
    for setting in SETTINGS {
        let sound = run(setting, Fault::None, 1000);
        assert!(
            sound.verdict != Verdict::Fail && !sound.excluded.is_empty(),
            "{sound}"
        );
        for fault in sound
            .excluded
            .iter()
            .flat_map(|sentence| faults_in(sentence))
        {
            let needed = if matches!(fault, Fault::Bits(_)) {
                Verdict::Coarse
            } else {
                Verdict::Fail
            };
            let is_missed = |&seed: &u64| run(setting, fault, seed).verdict < needed;
            let misses = (0..runs).into_par_iter().filter(is_missed).count() as u64;
            assert!(
                misses <= 1 + runs / 25,
                "{misses} of {runs}: {fault:?} in {setting:?}"
            );
            missed.extend((0..misses).map(|_| (setting, fault)));
            planted += runs;
        }
    }
    println!("{} of {planted} were missed: {missed:?}", missed.len());
    assert!(missed.len() as u64 <= planted / 100 + 1, "{missed:?}");
}

#[test]
fn nothing_is_claimed_of_what_the_rounding_hides() {
    let claims = |setting| run(setting, Fault::None, 1).excluded.join("; ");
    let cents = claims(("uniform", &[Link::Decimals(2)], 1 << 17));
    assert!(
        cents.contains("between 0.006") && !cents.contains("4,096"),
        "{cents}"
    );
    assert!(!claims(("normal:0,0.2", &[Link::Decimals(0)], 5000)).contains(['m', 'b']));
}
