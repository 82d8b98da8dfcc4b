//! Four scalar seeds whose exclusive or is zero give Matlab streams that start out dependent.

use std::array;

use anyhow::Result;
use models::{Model, Seed, Source};
use prng_cores::{Machine, MatlabSeeding, Mwc8222, Seeding, Shr0, Shr0Cong};
use rand_core::Rng;
use rayon::prelude::*;
use report::Table;
use statrs::function::factorial::binomial;

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{AGREEING_SIGMAS, BEYOND_DOUBT_SIGMAS, HIGH_PROBABILITY, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "matlab-tuples",
    title: "Scalar Matlab seeds are dependent in fours",
    files: &[
        "matlab_tuple_counts.csv",
        "matlab_tuple_signs.csv",
        "matlab_study.csv",
    ],
    cpu_seconds: 12,
    shared_mib: 16,
    thread_mib: 8,
    run,
};

const TRIALS: u32 = 200;
const TUPLES: u32 = 1 << 16;
const DRAWS: usize = 128;

fn run(lab: &Lab) -> Result<Findings> {
    let (matlab, sound) = ("matlab-randn".parse()?, "normal".parse()?);
    let mut findings = Findings::default();
    counts(&mut findings);
    examples(&matlab, &mut findings)?;
    dependence(&matlab, &sound, &mut findings)?;
    study(&matlab, &sound, lab, &mut findings)?;
    Ok(findings)
}

fn open(model: &Model, seed: u32) -> Result<Source> {
    Ok(model.open(&Seed::from(u64::from(seed)), 0)?)
}

fn first_draws<const N: usize>(model: &Model, seed: u32) -> Result<[f64; N]> {
    let mut values = [0.0; N];
    open(model, seed)?.fill(&mut values)?;
    Ok(values)
}

/// How many sets of four among distinct `seeds` have an exclusive or of zero.
fn tuples_among(seeds: &[u32]) -> usize {
    let earlier = |(index, seed): (usize, &u32)| {
        let seed = *seed;
        seeds[..index].iter().map(move |other| seed ^ other)
    };
    let mut differences: Vec<u32> = seeds.iter().enumerate().flat_map(earlier).collect();
    differences.sort_unstable();
    let runs = differences.chunk_by(|a, b| a == b);
    // A set splits into two pairs in three ways.
    runs.map(|run| run.len() * (run.len() - 1) / 2)
        .sum::<usize>()
        / 3
}

fn expected_tuples(seeds: u32) -> f64 {
    binomial(seeds.into(), 4) / f64::from(u32::MAX)
}

fn counts(findings: &mut Findings) {
    let mut table = Table::empty(&["seeds", "expected", "mean", "standard_error"]);
    let mut worst: f64 = 0.0;
    for seeds in [256, 512, 768, 1024] {
        let trial = |trial: u32| {
            let mut words = Mwc8222::new(seeds * TRIALS + trial);
            let mut drawn: Vec<u32> = (0..seeds).map(|_| words.next_u32()).collect();
            drawn.sort_unstable();
            drawn.dedup();
            tuples_among(&drawn)
        };
        let mean = (0..TRIALS).into_par_iter().map(trial).sum::<usize>() as f64 / f64::from(TRIALS);
        let expected = expected_tuples(seeds);
        let error = (expected / f64::from(TRIALS)).sqrt();
        worst = worst.max((mean - expected).abs() / error);
        table.push(row![
            seeds,
            format!("{expected:.3}"),
            format!("{mean:.3}"),
            format!("{error:.3}")
        ]);
    }
    let first = (4..)
        .find(|&seeds| expected_tuples(seeds) >= 1.0)
        .unwrap_or(0);
    findings.csv("matlab_tuple_counts.csv", &table);
    findings.require(
        worst < AGREEING_SIGMAS,
        "the counts of 4-tuples do not fit the formula",
    );
    findings.text(format!(
        "Among n random seeds there should be C(n, 4) / 2^32 sets of four whose exclusive or is zero. \
         The means are over {TRIALS} trials. Consecutive seeds are far worse: 1 to 64 hold {} such sets.",
        report::grouped(tuples_among(&Vec::from_iter(1..=64)) as u64)
    ));
    findings.table(&Table::new(
        &["n", "Expected", "Mean", "Standard error"],
        table.rows().to_vec(),
    ));
    findings.claim(Claim {
        id: "matlab-tuple-count",
        section: "5.2",
        statement: "number of 4-tuples",
        claim: "n random seeds hold C(n, 4) / 2^32 XOR 4-tuples, so about 512 seeds hold one",
        paper: "512".into(),
        measured: format!(
            "{first}; simulated counts are within {worst:.1} standard errors of the formula"
        ),
        basis: Basis::Sampled,
        rule: Rule::Estimate {
            paper: 9.0,
            measured: libm::log2(first.into()),
        },
    });
}

/// The paper's two examples: seeds `v` and `v ^ α`, where chosen bits of `T(α)` are zero.
fn examples(matlab: &Model, findings: &mut Findings) -> Result<()> {
    let mut words = Mwc8222::new(1);
    let mut share = |zero_bits: u32, agree: &dyn Fn([u32; 2]) -> Result<bool>| -> Result<f64> {
        let mut agreeing = 0;
        for _ in 0..TUPLES {
            let seed = words.next_u32();
            let mut alpha = words.next_u32();
            while Shr0::transition(alpha) & zero_bits != 0 {
                alpha = words.next_u32();
            }
            agreeing += u32::from(agree([seed, seed ^ alpha])?);
        }
        Ok(f64::from(agreeing) / f64::from(TUPLES))
    };
    let is_negative = |seed| first_draws(matlab, seed).map(|[value]| value < 0.0);
    let signs = share(1 << 31, &|[one, other]| {
        Ok(is_negative(one)? == is_negative(other)?)
    })?;
    let layer = |seed| Shr0Cong::output(<MatlabSeeding as Seeding<Shr0Cong>>::state(seed)) % 64;
    let layers = share(127, &|[one, other]| Ok(layer(one) == layer(other)))?;
    findings.claim(Claim {
        id: "matlab-tuple-sign",
        section: "5.2",
statement: "shared signs",
        claim: "If the top bit of T(v xor v') is 0, the first normals of v and v' very likely share their sign",
        paper: "high probability".into(),
        measured: format!("{:.1}% of {TUPLES} pairs", 100.0 * signs),
        basis: Basis::Sampled,
rule: Rule::effect(signs >= HIGH_PROBABILITY, false),
    });
    findings.claim(Claim {
        id: "matlab-tuple-layer",
        section: "5.2",
statement: "shared layers in a 4-tuple",
        claim: "If the low 7 bits of T(v xor v') are 0, the first normals of v and v' share their layer",
        paper: "always".into(),
        measured: format!("{:.1}% of {TUPLES} pairs", 100.0 * layers),
        basis: Basis::Sampled,
rule: Rule::effect(layers == 1.0, false),
    });
    Ok(())
}

/// At each draw, the mean product of the four signs over random tuples.
fn sign_products(model: &Model) -> Result<[f64; DRAWS]> {
    let mut words = Mwc8222::new(2);
    let mut sums = [0.0; DRAWS];
    for _ in 0..TUPLES {
        let [a, b, c] = array::from_fn(|_| words.next_u32());
        let mut products = [1.0; DRAWS];
        for seed in [a, b, c, a ^ b ^ c] {
            let values: [f64; DRAWS] = first_draws(model, seed)?;
            products = array::from_fn(|draw| products[draw] * values[draw].signum());
        }
        sums = array::from_fn(|draw| sums[draw] + products[draw]);
    }
    Ok(sums.map(|sum| sum / f64::from(TUPLES)))
}

fn dependence(matlab: &Model, sound: &Model, findings: &mut Findings) -> Result<()> {
    let (matlab, sound) = rayon::join(|| sign_products(matlab), || sign_products(sound));
    let (matlab, sound) = (matlab?, sound?);
    let error = 1.0 / f64::from(TUPLES).sqrt();
    let cells = |draw: usize| {
        row![
            draw,
            format!("{:.3}", matlab[draw - 1]),
            format!("{:.3}", sound[draw - 1])
        ]
    };
    findings.csv(
        "matlab_tuple_signs.csv",
        &Table::new(&["draw", "matlab", "sound"], (1..=DRAWS).map(cells)),
    );
    findings.text(format!(
        "The product of the four signs at one draw should average 0, with a standard error of \
         {error:.3} over these {} random sets. It fades as slow paths put the streams out of step.",
        report::grouped(TUPLES.into())
    ));
    findings.table(&Table::new(
        &["Draw", "`matlab-randn`", "`normal` (control)"],
        [1, 2, 4, 16, 64, DRAWS].map(cells),
    ));
    findings.require(
        sound
            .iter()
            .all(|mean| mean.abs() < BEYOND_DOUBT_SIGMAS * error),
        "the sound sampler's 4-tuples are dependent",
    );
    let weakest = matlab[..4]
        .iter()
        .fold(1.0, |least, mean| mean.abs().min(least));
    findings.claim(Claim {
        id: "matlab-tuple-dependence",
        section: "5.2",
        statement: "dependent 4-tuples",
        claim: "The first few normals of an XOR 4-tuple of random seeds are not independent",
        paper: "no figure".into(),
        measured: format!(
            "the product of signs averages at least {weakest:.2} at each of draws 1 to 4"
        ),
        basis: Basis::Sampled,
        rule: Rule::effect(weakest > BEYOND_DOUBT_SIGMAS * error, false),
    });
    Ok(())
}

const STUDY_SEEDS: std::ops::Range<u32> = 42..42 + 64;
/// Each pair of those seeds makes a set of four with the next.
const SETS: f64 = 31.0;

/// The last draw of each stretch.
const STRETCHES: [usize; 7] = [1, 16, 256, 1 << 12, 1 << 16, 1 << 20, 1 << 24];

/// The standard scores of one stretch of draws.
#[derive(Clone, Copy)]
struct StretchScores {
    /// Of the second and fourth moments of the sum across seeds. A draw gives one term, so they have
    /// little power in a short stretch.
    moments: [f64; 2],
    /// Of the square of a sum at each draw: that of the products of signs over sets of four
    /// neighbouring seeds whose exclusive or is 0. Each set has two seeds that no earlier one has, so
    /// the products of sound streams are independent.
    tuples: f64,
}

fn scores_across_seeds(model: &Model, progress: &dyn Fn(u64)) -> Result<Vec<StretchScores>> {
    let mut sources: Vec<_> = STUDY_SEEDS
        .map(|seed| open(model, seed))
        .collect::<Result<_>>()?;
    let mut values = [[0.0; 2048]; 2];
    let (mut drawn, mut scores) = (0, Vec::new());
    for end in STRETCHES {
        let draws = (end - drawn) as f64;
        let (mut second, mut fourth, mut signs) = (0.0, 0.0, 0.0);
        while drawn < end {
            let mut sums = vec![0.0; values[0].len().min(end - drawn)];
            // Whether the last pair of seeds, an even one and the next, had opposite signs.
            let mut opposite = vec![false; sums.len()];
            let mut products = vec![0i32; sums.len()];
            for (nth, pair) in sources.chunks_mut(2).enumerate() {
                for (source, values) in pair.iter_mut().zip(&mut values) {
                    source.fill(&mut values[..sums.len()])?;
                }
                for draw in 0..sums.len() {
                    let (even, odd) = (values[0][draw], values[1][draw]);
                    sums[draw] = sums[draw] + even + odd;
                    let before = std::mem::replace(&mut opposite[draw], even * odd < 0.0);
                    let product = if before == opposite[draw] { 1 } else { -1 };
                    products[draw] += i32::from(nth > 0) * product;
                }
            }
            signs += products
                .iter()
                .map(|&sum| f64::from(sum * sum) - SETS)
                .sum::<f64>();
            // Hermite polynomials, which have mean 0 and are uncorrelated.
            for square in sums.iter().map(|sum| sum * sum / sources.len() as f64) {
                second += square - 1.0;
                fourth += square * (square - 6.0) + 3.0;
            }
            drawn += sums.len();
            progress(sums.len() as u64);
        }
        scores.push(StretchScores {
            moments: [
                second / (2.0 * draws).sqrt(),
                fourth / (24.0 * draws).sqrt(),
            ],
            tuples: signs / (2.0 * SETS * (SETS - 1.0) * draws).sqrt(),
        });
    }
    Ok(scores)
}

fn study(matlab: &Model, sound: &Model, lab: &Lab, findings: &mut Findings) -> Result<()> {
    let progress = lab.progress(0.6, 2 << 24);
    let scores = |model| scores_across_seeds(model, &progress);
    let (matlab, sound) = rayon::join(|| scores(matlab), || scores(sound));
    let (matlab, sound) = (matlab?, sound?);
    let cells = |index: usize| {
        let first = index
            .checked_sub(1)
            .map_or(1, |before| STRETCHES[before] + 1);
        let (matlab, sound) = (matlab[index], sound[index]);
        let scores = [matlab.moments, sound.moments, [matlab.tuples, sound.tuples]].concat();
        [
            row![first, STRETCHES[index]],
            scores.iter().map(|z| format!("{z:.1}")).collect(),
        ]
        .concat()
    };
    let header = [
        "first_draw",
        "last_draw",
        "matlab_z2",
        "matlab_z4",
        "sound_z2",
        "sound_z4",
        "matlab_z_tuples",
        "sound_z_tuples",
    ];
    let table = Table::new(&header, (0..STRETCHES.len()).map(cells));
    findings.csv("matlab_study.csv", &table);
    findings.text(
        "A study of 10^9 draws on the 64 seeds from 42 to 105 shows how long the harm lasts. At each draw, \
         the same product is summed over 31 sets of four neighbouring seeds. These are the standard scores of \
         that sum's square, over stretches of draws. The CSV file also has the moments of the sum across \
         seeds, which have no power in the short stretches.",
    );
    let shown = table
        .rows()
        .iter()
        .map(|row| [0, 1, 6, 7].map(|column| row[column].clone()));
    findings.table(&Table::new(
        &[
            "From draw",
            "To draw",
            "`matlab-randn`",
            "`normal` (control)",
        ],
        shown,
    ));
    let mut control = sound
        .iter()
        .flat_map(|scores| scores.moments.into_iter().chain([scores.tuples]));
    findings.require(
        control.all(|z| z.abs() < BEYOND_DOUBT_SIGMAS),
        "the sound sampler's consecutive seeds are dependent",
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_are_counted_once_each() {
        // In a space over GF(2), any three points lie in one plane.
        assert_eq!(tuples_among(&Vec::from_iter(64..128)), 64 * 63 * 62 / 24);
        assert_eq!(tuples_among(&[1, 2, 4, 8, 16]), 0);
        assert_eq!(tuples_among(&[1, 2, 4, 7, 16]), 1);
    }
}
