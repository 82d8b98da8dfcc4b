//! The appendix's mean of the chi-square statistic, and its N, against simulation.

use anyhow::Result;
use rayon::prelude::*;
use report::Table;
use samplers::sound::{Law, Sampler};
use statrs::statistics::Statistics;
use stats::{Deviation, Pooling};

use crate::claim::{Claim, Ruling};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;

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
        "Each row is {} tests on {BINS} bins of n sound normals, whose standard deviation is \
         {FAULTY} where 1 is expected; the last row is the control. Power is the share of tests \
         that reject at level {LEVEL}, and its prediction is from the non-central χ² law.",
        report::grouped(RUNS)
    ));
    findings.table(&table);
    let percent = |simulation: &Simulation| format!("{:.0}%", 100.0 * simulation.power.mean);
    findings.text(format!(
        "The paper's N, here {estimate}, raises the mean by one standard deviation, and there only \
         {} of the tests reject. Nine in ten reject at {enough} draws.",
        percent(at_estimate)
    ));
    findings.require(
        control.power.miss(LEVEL) < 4.0,
        "the control is not rejected at its level",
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
        claim: "The mean of the χ² statistic",
        paper: "(k − 1) + (N − 1) Σ p ε² + Σ ε".into(),
        measured: format!(
            "within {worst:.1} standard errors in {} simulations",
            simulations.len()
        ),
        rule: "every simulated mean is within 4 standard errors",
        verdict: Ruling::of(worst < 4.0, false),
    });
    let (variance, bins) = (control.variance, BINS as f64);
    findings.claim(Claim {
        id: "appendix-variance",
        section: "appendix",
        claim: "On k bins of a sound source, the statistic has the variance 2k",
        paper: format!("{} for k = {BINS}", 2 * BINS),
        measured: format!("{:.1} ± {:.1}", variance.mean, variance.error),
        rule: "it is within 4 standard errors of 2k; corrected if of 2(k − 1)",
        verdict: Ruling::of(
            variance.miss(2.0 * bins) < 4.0,
            variance.miss(2.0 * (bins - 1.0)) < 4.0,
        ),
    });
    let is_reached = at_fourfold.power.mean > 0.5;
    findings.claim(Claim {
        id: "appendix-draws",
        section: "appendix",
        claim: "The order of the N at which χ² detects a deviation",
        paper: "√(2k) / Σ p ε²".into(),
        measured: format!(
            "at level {LEVEL}, {} of tests reject at that N, and {} at 4 N",
            percent(at_estimate),
            percent(at_fourfold)
        ),
        rule: "the power passes one half between N/4 and 4 N; corrected if it does so earlier",
        verdict: Ruling::of(is_reached && at_quarter.power.mean < 0.5, is_reached),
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
