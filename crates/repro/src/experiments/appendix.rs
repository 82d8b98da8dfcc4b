//! The appendix's mean of the chi-square statistic, and its N, against simulation.

use anyhow::Result;
use rayon::prelude::*;
use report::Table;
use samplers::sound::{Law, Sampler};
use statrs::statistics::Statistics;
use stats::{Deviation, Pooling};

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{self, AGREEING_SIGMAS, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "appendix",
    title: "The appendix against simulation",
    files: &["appendix.csv"],
    cpu_seconds: 1,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

/// Equal bins on [−2, 2]; the outer two take the tails.
const BINS: usize = 16;
const RUNS: u64 = 40_000;
/// The standard deviation of the faulty law, where 1 is right.
const FAULTY: f64 = 1.05;
const LEVEL: f64 = 0.05;

/// The outcome of [`RUNS`] tests, each of `draws` normals of standard deviation `sigma`.
struct Simulation {
    sigma: f64,
    draws: u64,
    predicted_mean: f64,
    predicted_power: f64,
    statistic: Estimate,
    variance: Estimate,
    power: Estimate,
    /// Whether most runs are rejected at the level that defines an onset.
    is_detected: bool,
}

/// A sample mean.
#[derive(Clone, Copy)]
struct Estimate {
    mean: f64,
    error: f64,
}

impl Estimate {
    fn of(values: impl Iterator<Item = f64> + Clone) -> Estimate {
        Estimate {
            mean: values.clone().mean(),
            error: values.std_dev() / libm::sqrt(RUNS as f64),
        }
    }

    /// The distance from `expected`, in standard errors.
    fn miss(self, expected: f64) -> f64 {
        (self.mean - expected).abs() / self.error
    }
}

fn law(sigma: f64) -> Result<Vec<f64>> {
    let mut edges: Vec<f64> = (0..=BINS).map(|i| (i as f64 / 4.0 - 2.0) / sigma).collect();
    (edges[0], edges[BINS]) = (f64::NEG_INFINITY, f64::INFINITY);
    Ok(stats::normal_bins(&edges)?)
}

fn simulate(seed: u64, sigma: f64, draws: u64) -> Result<Simulation> {
    const RUNS_PER_STREAM: u64 = 100;
    let (p, normal) = (law(1.0)?, Law::normal(0.0, sigma)?);
    let stream = |stream: u64| {
        let mut sampler = Sampler::new(normal, seed, stream);
        let (mut values, p) = (vec![0f64; draws as usize], &p);
        (0..RUNS_PER_STREAM).map(move |_| {
            sampler.fill(&mut values[..]);
            let mut counts = [0; BINS];
            for x in &values {
                counts[((4.0 * x + 8.0) as u32 as usize).min(BINS - 1)] += 1;
            }
            stats::chi_square(&counts, p, Pooling::None)
        })
    };
    let streams = (0..RUNS / RUNS_PER_STREAM).into_par_iter();
    let tests: Vec<_> = streams.flat_map_iter(stream).collect::<Result<_, _>>()?;
    let statistics = tests.iter().map(|test| test.statistic);
    let statistic = Estimate::of(statistics.clone());
    let deviation = Deviation::new(&p, &law(sigma)?)?;
    Ok(Simulation {
        sigma,
        draws,
        predicted_mean: deviation.expected_chi_square(draws),
        predicted_power: deviation.power(draws as f64, LEVEL)?,
        is_detected: 2 * tests
            .iter()
            .filter(|test| test.p_value.value() < rule::LEVEL)
            .count()
            > tests.len(),
        statistic,
        variance: Estimate::of(statistics.map(|t| (t - statistic.mean) * (t - statistic.mean))),
        power: Estimate::of(
            tests
                .iter()
                .map(|test| f64::from(test.p_value.value() < LEVEL)),
        ),
    })
}

fn run(_: &Lab) -> Result<Findings> {
    let deviation = Deviation::new(&law(1.0)?, &law(FAULTY)?)?;
    let estimate = deviation.one_sigma_draws() as u64;
    let enough = deviation.draws_for_power(LEVEL, 0.9)? as u64;
    let simulations = [
        simulate(1, FAULTY, 16)?,
        simulate(2, FAULTY, estimate / 4)?,
        simulate(3, FAULTY, estimate)?,
        simulate(4, FAULTY, 4 * estimate)?,
        simulate(5, FAULTY, enough)?,
        simulate(6, 1.0, enough)?,
    ];
    let [_, at_quarter, at_estimate, at_fourfold, at_enough, control] = &simulations;

    let mut findings = Findings::default();
    let table = table(&simulations);
    findings.csv("appendix.csv", &table);
    findings.text(format!(
        "Each row is {} tests on {BINS} bins of N sound normals, whose standard deviation is \
         {FAULTY} where 1 is expected; the last row is the control. Power is the share of tests \
         that reject at level {LEVEL}, and its prediction is from the non-central χ² law.",
        report::grouped(RUNS)
    ));
    let header = [
        "Standard deviation",
        "N",
        "Predicted mean of χ²",
        "Mean",
        "Standard error",
        "Predicted power",
        "Power",
    ];
    findings.table(&Table::new(&header, table.rows().to_vec()));
    findings.text(
        "The third row is at the paper's N. It raises the mean by one standard deviation, and yet only \
         about one test in four rejects. The fifth row is at the N for a test at this level. The \
         non-central law is an approximation, which understates low powers; no verdict rests on those.",
    );
    findings.require(
        control.power.miss(LEVEL) < AGREEING_SIGMAS,
        "the control is not rejected at its level",
    );
    findings.require(
        (0.2..0.3).contains(&at_estimate.power.mean),
        "the power at the paper's N is not about a quarter",
    );
    let is_predicted = (at_enough.power.mean - at_enough.predicted_power).abs() < 0.02;
    findings.require(is_predicted, "the simulated power is not the predicted one");

    let misses = simulations
        .iter()
        .map(|run| run.statistic.miss(run.predicted_mean));
    let worst = misses.fold(0.0, f64::max);
    findings.claim(Claim {
        id: "appendix-mean",
        section: "appendix",
        statement: "mean of χ²",
        claim: "The mean of the χ² statistic",
        paper: "(k − 1) + (N − 1) Σ p ε² + Σ ε".into(),
        measured: format!(
            "within {worst:.1} standard errors in {} simulations",
            simulations.len()
        ),
        basis: Basis::Sampled,
        rule: Rule::printed(worst < AGREEING_SIGMAS, false),
    });
    let (variance, df) = (control.variance, BINS - 1);
    findings.claim(Claim {
        id: "appendix-variance",
        section: "appendix",
        statement: "variance of χ²",
        claim: "With k degrees of freedom, χ² has the variance 2k",
        paper: format!("{} for k = {df}", 2 * df),
        measured: format!("{:.1} ± {:.1}", variance.mean, variance.error),
        basis: Basis::Sampled,
        rule: Rule::printed(variance.miss(2.0 * df as f64) < AGREEING_SIGMAS, false),
    });
    let doublings = [(-2.0, at_quarter), (0.0, at_estimate), (2.0, at_fourfold)];
    let onset = doublings
        .into_iter()
        .find(|(_, simulation)| simulation.is_detected);
    let onset = onset.map_or(f64::INFINITY, |(doublings, _)| doublings);
    findings.require(
        !at_quarter.is_detected,
        "the first look detects it, so the onset is unknown",
    );
    findings.claim(Claim {
        id: "appendix-draws",
        section: "appendix",
        statement: "formula for N",
        claim: "The order of the N at which χ² detects a deviation",
        paper: "√(2k) / Σ p ε²".into(),
        measured: format!(
            "most runs are rejected by {} times that N",
            libm::exp2(onset)
        ),
        basis: Basis::Sampled,
        rule: Rule::Detection { paper: 0.0, onset },
    });
    Ok(findings)
}

fn table(simulations: &[Simulation]) -> Table {
    let header = [
        "sigma",
        "n",
        "predicted_mean",
        "mean",
        "standard_error",
        "predicted_power",
        "power",
    ];
    let rows = simulations.iter().map(|run| {
        let Estimate { mean, error } = run.statistic;
        let figures = [
            run.predicted_mean,
            mean,
            error,
            run.predicted_power,
            run.power.mean,
        ];
        let figures = figures.map(|figure| format!("{figure:.3}"));
        [row![run.sigma, run.draws], figures.into()].concat()
    });
    Table::new(&header, rows)
}
