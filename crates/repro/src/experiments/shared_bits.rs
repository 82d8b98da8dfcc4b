//! Flaw 1: RNOR takes the layer and the value from the same seven bits.

use anyhow::Result;
use prng_cores::Mwc8222;
use rayon::prelude::*;
use report::Table;
use samplers::historical::{Rnor, X87};
use samplers::sound::{Law, Sampler};
use statrs::distribution::{Continuous, Normal};
use stats::{Deviation, PValue};

use crate::claim::{Basis, Claim};
use crate::detection::Detection;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::first_outputs::Intervals;
use crate::rnor::{LAYER_WORDS, LAYERS, WORD_RANGE, candidate, fast_words};
use crate::rule::{PASSING, Rule};
use crate::tap::Tap;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "shared-bits",
    title: "Flaw 1: the layer and the value share seven bits",
    files: &["shared_bits.csv"],
    cpu_seconds: 4,
    shared_mib: 1,
    thread_mib: 34,
    run,
};

const SEEDS: [u32; 4] = [1, 2, 3, 4];
const LOG2_SIZES: [u32; 5] = [19, 20, 21, 22, 23];

fn run(lab: &Lab) -> Result<Findings> {
    let mut findings = Findings::default();
    let (error, coarse) = fast_path_error()?;
    findings.text(format!(
        "Even with perfect words, a layer has only 2^25 values. That moves the chance of its fast \
         path by at most 2^{error:.1}, for which the paper's N is {coarse}."
    ));

    let progress = lab.progress(1.0, 3 * SEEDS.len() as u64);
    let study = |draw: fn(u32, &mut [f32]) -> Result<()>| -> Result<Vec<_>> {
        let each = SEEDS.par_iter().map(|&seed| repeats(seed, draw));
        let runs: Result<Vec<_>> = each.inspect(|_| progress(1)).collect();
        Ok(runs?.concat())
    };
    let (shared, apart) = (study(draw_rnor::<true>)?, study(draw_rnor::<false>)?);
    let control = study(draw_sound)?;
    let header = [
        "model",
        "seed",
        "log2_n",
        "equal_pairs",
        "expected",
        "p_value",
    ];
    let mut table = Table::empty(&header);
    for (model, runs) in [
        ("rnor over mwc8222", &shared),
        ("normal", &control),
        ("rnor with disjoint bits over mwc8222", &apart),
    ] {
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
    findings.require(
        control.iter().all(|run| run.p_value.value() > PASSING),
        "the control repeats its values",
    );

    let last = LOG2_SIZES[LOG2_SIZES.len() - 1];
    let excess = |runs: &[Repeats]| {
        let runs = || runs.iter().filter(|run| run.log2_n == last);
        let expected: f64 = runs().map(|run| run.expected).sum();
        100.0 * (runs().map(|run| run.pairs).sum::<u64>() as f64 / expected - 1.0)
    };
    let [shared, apart, control] = [&shared, &apart, &control].map(|runs| excess(runs));
    findings.require(
        (shared - apart).abs() < 0.25 * shared,
        "sharing the bits changes how often values repeat",
    );
    findings.text(format!(
        "A value of 25 bits also repeats too often, which shows far sooner. But the sharing is not to \
         blame. In 2^{last} draws over MWC8222 from each of {} seeds, the count of equal pairs is off by \
         {shared:+.2}% from that of normals rounded to binary32. If the fast path takes its value only \
         from the other 25 bits, it is off by {apart:+.2}%. The control is off by {control:+.2}%.",
        SEEDS.len()
    ));
    findings.claim(Claim {
        id: "shared-bits-error",
        section: "3",
        statement: "error from shared bits",
        claim: "Sharing seven bits moves the chance of the fast path slightly",
        paper: "of the order of 2^-25".into(),
        measured: format!("at most 2^{error:.1}"),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: -25.0,
            measured: error,
        },
    });
    findings.claim(Claim {
        id: "shared-bits-draws",
        section: "3",
        statement: "detection of shared bits",
        claim: "The paper's N for the change in the chance of the fast path",
        paper: "2^50 draws".into(),
        measured: coarse.to_string(),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: 50.0,
            measured: coarse.paper,
        },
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
        let tied = fast_words(layer) as f64 / LAYER_WORDS as f64;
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
        statement: "formula for kn",
        claim: "The threshold kn[i] of a layer's fast path is x[i−1] / x[i] times a power of two",
        paper: "2^-31".into(),
        measured: format!("2^{exponent}"),
        basis: Basis::Exact,
        rule: Rule::printed(exponent == -31.0, exponent == 31.0),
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

/// Unless `SHARED`, the fast path leaves the bits of the layer out of its value.
fn draw_rnor<const SHARED: bool>(seed: u32, values: &mut [f32]) -> Result<()> {
    let mut words = Tap::new(Mwc8222::new(seed));
    for value in values {
        *value = match words.draw(Rnor::<X87>::new())? {
            (_, &[word]) if !SHARED => {
                candidate((word & !127).cast_signed().into(), word as usize % 128)
            }
            (drawn, _) => drawn,
        } as f32;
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
