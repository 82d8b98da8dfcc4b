//! Audits of sound samplers over mixed laws, sizes and precisions, to count false alarms.

use audit::{Audit, Verdict};
use rand::{RngExt, SeedableRng};
use rand_distr::{Beta, ChiSquared, Exp, Gamma, LogNormal, Normal, StudentT};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use rayon::prelude::*;

pub(crate) const ALPHAS: [f64; 2] = [0.05, 0.01];

type Sampler = fn(&mut Rng) -> f64;

/// The last four are computed in single precision, or from a uniform of 23 or 32 bits.
const SAMPLERS: [(&str, Sampler); 16] = [
    ("normal", |r| r.sample(Normal::new(0.0, 1.0).unwrap())),
    ("normal:100,15", |r| {
        r.sample(Normal::new(100.0, 15.0).unwrap())
    }),
    ("exponential:3", |r| r.sample(Exp::new(3.0).unwrap())),
    ("gamma:0.01", |r| r.sample(Gamma::new(0.01, 1.0).unwrap())),
    ("gamma:2.5,4", |r| r.sample(Gamma::new(2.5, 4.0).unwrap())),
    ("uniform:-1,3", |r| r.random_range(-1.0..3.0)),
    ("lognormal:1,2", |r| {
        r.sample(LogNormal::new(1.0, 2.0).unwrap())
    }),
    ("chi-square:1", |r| r.sample(ChiSquared::new(1.0).unwrap())),
    ("t:1", |r| r.sample(StudentT::new(1.0).unwrap())),
    ("t:7", |r| r.sample(StudentT::new(7.0).unwrap())),
    ("beta:2,5", |r| r.sample(Beta::new(2.0, 5.0).unwrap())),
    ("beta:0.2,0.1", |r| r.sample(Beta::new(0.2, 0.1).unwrap())),
    ("uniform", |r| r.random::<f32>().into()),
    ("uniform", |r| f64::from(r.random::<u32>()) / 4294967296.0),
    ("exponential", |r| {
        -libm::log1p(-f64::from(r.random::<u32>() >> 9) / 8388608.0)
    }),
    ("normal", |r| {
        let radius = (-2.0 * libm::logf(1.0 - r.random::<f32>())).sqrt();
        (radius * libm::cosf(std::f32::consts::TAU * r.random::<f32>())).into()
    }),
];

type Rounding = fn(f64) -> f64;

pub(crate) const PRECISIONS: [(&str, Rounding); 8] = [
    ("as computed", |x| x),
    ("float32", |x| f64::from(x as f32)),
    ("%.2f", |x| (x * 100.0).round() / 100.0),
    ("%.1f", |x| (x * 10.0).round() / 10.0),
    ("%.6f", |x| (x * 1e6).round() / 1e6),
    ("%.3g", |x| format!("{x:.2e}").parse().unwrap()),
    ("%.6g", |x| format!("{x:.5e}").parse().unwrap()),
    ("float32 as text", |x| {
        (x as f32).to_string().parse().unwrap()
    }),
];

/// Whether trial number `trial` fails at `alpha`. Its size is from 2⁸ to 2^`log2_most`.
fn fails(trial: usize, precision: Rounding, log2_most: f64, alpha: f64) -> bool {
    let mut rng = Rng::seed_from_u64(trial as u64);
    let (law, sampler) = SAMPLERS[trial % SAMPLERS.len()];
    let draws = libm::exp2(rng.random_range(8.0..log2_most)) as u64;
    let audit = Audit::new(law.parse().unwrap()).alpha(alpha).unwrap();
    let report = audit.run(draws, || precision(sampler(&mut rng))).unwrap();
    report.verdict == Verdict::Fail
}

/// For each precision, how many of `runs` audits fail at each of [`ALPHAS`].
pub(crate) fn false_alarms(runs: usize, log2_most: f64) -> Vec<[usize; 2]> {
    let count = |(row, &(_, precision)): (usize, &(&str, Rounding))| {
        let fails = |trial, alpha| fails(trial, precision, log2_most, alpha);
        let trials = (row * runs..(row + 1) * runs).into_par_iter();
        let failed: Vec<usize> = trials.filter(|&trial| fails(trial, ALPHAS[0])).collect();
        // What passes at the greater alpha passes at the lesser.
        let again = failed.iter().filter(|&&trial| fails(trial, ALPHAS[1]));
        [failed.len(), again.count()]
    };
    PRECISIONS.iter().enumerate().map(count).collect()
}
