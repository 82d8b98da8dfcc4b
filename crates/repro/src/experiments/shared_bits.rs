//! Flaw 1: RNOR takes the layer and the value from the same seven bits.

use anyhow::Result;
use prng_cores::Mwc8222;
use rayon::prelude::*;
use report::Table;
use samplers::historical::{Rnor, Sampler as _, X87};
use samplers::sound::{Law, Sampler};
use statrs::distribution::{Continuous, Normal};
use stats::{Deviation, PValue};

use crate::claim::{Claim, Ruling};
use crate::detection::Detection;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::first_outputs::Intervals;
use crate::rnor::{LAYERS, WORD_RANGE};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "shared-bits",
    title: "Flaw 1: the layer and the value share seven bits",
    files: &["shared_bits.csv"],
    cpu_seconds: 3,
    shared_mib: 1,
    thread_mib: 34,
    run,
};

const SEEDS: [u32; 4] = [1, 2, 3, 4];
const LOG2_SIZES: [u32; 5] = [19, 20, 21, 22, 23];
const LEVEL: f64 = 1e-3;

fn run(lab: &Lab) -> Result<Findings> {
    let mut findings = Findings::default();
    let (error, coarse) = fast_path_error()?;
    findings.text(format!(
        "Even with perfect words, a layer has only 2^25 values. That moves the chance of its fast \
         path by at most 2^{error:.1}, for which N is {coarse}."
    ));

    let progress = lab.progress(1.0, 2 * SEEDS.len() as u64);
    let study = |draw: fn(u32, &mut [f32]) -> Result<()>| -> Result<Vec<_>> {
        let each = SEEDS.par_iter().map(|&seed| repeats(seed, draw));
        let runs: Result<Vec<_>> = each.inspect(|_| progress(1)).collect();
        Ok(runs?.concat())
    };
    let (flawed, control) = (study(draw_rnor)?, study(draw_sound)?);
    let header = [
        "model",
        "seed",
        "log2_n",
        "equal_pairs",
        "expected",
        "p_value",
    ];
    let mut table = Table::empty(&header);
    for (model, runs) in [("rnor over mwc8222", &flawed), ("normal", &control)] {
        for run in runs {
            let expected = format!("{:.1}", run.expected);
            table.push(row![
                model,
                run.seed,
                run.log2_n,
                run.pairs,
                expected,
                run.p_value
            ]);
        }
    }
    findings.csv("shared_bits.csv", &table);
    let rejects = |run: &Repeats| run.p_value.value() < LEVEL;
    findings.require(
        !control.iter().any(rejects),
        "the control repeats its values",
    );

    let all_reject = |log2_n: &u32| {
        flawed
            .iter()
            .filter(|run| run.log2_n == *log2_n)
            .all(rejects)
    };
    let seen = LOG2_SIZES
        .into_iter()
        .find(all_reject)
        .map_or(f64::INFINITY, f64::from);
    findings.text(format!(
        "But the same grain makes values repeat. Over a sound generator (MWC8222), RNOR gives more \
         equal pairs than normals rounded to binary32 should, and by 2^{seen} draws each of {} seeds \
         fails at level {LEVEL}. The control, rounded alike, passes.",
        SEEDS.len()
    ));
    findings.claim(Claim {
        id: "shared-bits-error",
        section: "3",
        claim: "Sharing seven bits moves the chance of the fast path slightly",
        paper: "of the order of 2^-25".into(),
        measured: format!("at most 2^{error:.1}"),
        rule: "the largest error is within a factor of 4; corrected if there is any",
        verdict: Ruling::of((error + 25.0).abs() <= 2.0, error.is_finite()),
    });
    findings.claim(Claim {
        id: "shared-bits-draws",
        section: "3",
        claim: "Sharing seven bits takes so long to detect that it is negligible",
        paper: "2^50 draws".into(),
        measured: format!("2^{seen} by repeated values; 2^{:.1} by χ²", coarse.paper),
        rule: Ruling::DRAWS_RULE,
        verdict: Ruling::of_draws(50.0, seen.min(coarse.paper)),
    });
    findings.claim(threshold_factor());
    Ok(findings)
}

/// The largest change that fixing the low bits makes to a layer's chance of the fast path, as a
/// power of two, and the N of χ² on layer and path together.
fn fast_path_error() -> Result<(f64, Detection)> {
    let (mut p, mut q, mut largest) = (Vec::new(), Vec::new(), 0.0_f64);
    for (layer, &k) in (0..).zip(&LAYERS.k).filter(|(_, k)| **k > 0) {
        // The words strictly between −k and k: all of them, and those that end in the layer.
        let k = i64::from(k);
        let free = (2 * k - 1) as f64 / (2.0 * WORD_RANGE);
        let tied = ((k - 1 - layer).div_euclid(128) - (-k - layer).div_euclid(128)) as f64;
        let tied = tied / f64::from(1 << 25);
        largest = largest.max((tied - free).abs());
        p.extend([free, 1.0 - free].map(|chance| chance / 127.0));
        q.extend([tied, 1.0 - tied].map(|chance| chance / 127.0));
    }
    Ok((libm::log2(largest), Detection::of(Deviation::new(&p, &q)?)?))
}

fn threshold_factor() -> Claim {
    let edges = Intervals::new().edges;
    let exponent = libm::log2(f64::from(LAYERS.k[64]) * edges[64] / edges[63]).round();
    Claim {
        id: "threshold-factor",
        section: "3",
        claim: "kn[i] is x[i−1] / x[i] times a power of two",
        paper: "2^-31".into(),
        measured: format!("2^{exponent}"),
        rule: "the table has that factor; corrected if it has the reciprocal",
        verdict: Ruling::of(exponent == -31.0, exponent == 31.0),
    }
}

#[derive(Clone, Debug)]
struct Repeats {
    seed: u32,
    log2_n: u32,
    pairs: u64,
    expected: f64,
    p_value: PValue,
}

fn draw_rnor(seed: u32, values: &mut [f32]) -> Result<()> {
    let mut words = Mwc8222::new(seed);
    for value in values {
        *value = Rnor::<X87>::new().try_sample(&mut words)? as f32;
    }
    Ok(())
}

fn draw_sound(seed: u32, values: &mut [f32]) -> Result<()> {
    Sampler::new(Law::STANDARD_NORMAL, seed.into(), 0).fill(values);
    Ok(())
}

/// Counts the equal pairs in each prefix of one stream.
fn repeats(seed: u32, draw: fn(u32, &mut [f32]) -> Result<()>) -> Result<Vec<Repeats>> {
    let mut values = vec![0.0_f32; 1 << LOG2_SIZES[LOG2_SIZES.len() - 1]];
    draw(seed, &mut values)?;
    let [two, three] = [chance_of_equality(2)?, chance_of_equality(3)?];
    let count = |log2_n: u32| {
        let prefix = &mut values[..1 << log2_n];
        prefix.sort_unstable_by_key(|value| value.to_bits());
        let runs = prefix.chunk_by(|a, b| a == b).map(|run| run.len() as u64);
        let pairs: u64 = runs.map(|length| length * (length - 1) / 2).sum();
        let n = prefix.len() as f64;
        let expected = n * (n - 1.0) / 2.0 * two;
        // Pairs that share a draw are correlated, which adds to the Poisson variance.
        let variance = expected + n * (n - 1.0) * (n - 2.0) * (three - two * two);
        let p_value = stats::normal_tails((pairs as f64 - expected) / variance.sqrt())?.upper;
        Ok(Repeats {
            seed,
            log2_n,
            pairs,
            expected,
            p_value,
        })
    };
    LOG2_SIZES.into_iter().map(count).collect()
}

/// The chance that `draws` standard normals round to one binary32 number.
///
/// In a binade of spacing `u` it is the integral of `u^(draws − 1) φ^draws`, a scaled normal.
fn chance_of_equality(draws: i32) -> Result<f64> {
    let (root, power) = (f64::from(draws).sqrt(), f64::from(draws - 1));
    let peak = Normal::standard().pdf(0.0);
    let binade = |exponent: i32| {
        let (low, spacing) = (libm::ldexp(1.0, exponent), libm::ldexp(1.0, exponent - 23));
        // A difference of two values of the cdf of `statrs` would cancel in the narrow binades.
        let mass = stats::normal_between(low * root, 2.0 * low * root)?;
        Ok(2.0 * libm::pow(spacing * peak, power) * mass / root)
    };
    (-40..4).map(binade).sum()
}
