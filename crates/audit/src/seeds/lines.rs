//! The law down each column, and along each stream.

use laws::AnyLaw;
use rayon::prelude::*;

use super::context::Context;
use super::evidence::{
    best_of, cost, draw_cost, of_clumping, of_evenness, of_exponentials, of_hits, of_score,
};
use super::report::{Finding, Test};
use super::result::TestResult;
use super::uniforms::{ONE, Uniforms};
use crate::words;

/// Bins and tails stay far coarser than a uniform of 23 bits, whose grain they must not see.
const BIN_BITS: [u32; 3] = [4, 8, 12];
const DEEPEST_TAIL: u32 = 16;
const SHALLOWEST_TAIL: u32 = 4;
/// A tail probability of 2^-23, in units of 2^-32. Values further out count as this far.
const LEAST_TAIL: u32 = 1 << 9;

/// Tests each draw across the streams. Also gives each one's evidence.
pub(super) fn columns(uniforms: &Uniforms, context: &Context) -> (TestResult, Vec<f64>) {
    let column = |draw| uniforms.column(draw).collect::<Vec<u32>>();
    let judge = |draw| judge(&column(draw)).0 - draw_cost(draw, uniforms.length);
    let evidence: Vec<f64> = (0..uniforms.length).into_par_iter().map(judge).collect();
    let scope = format!("each of {} draws", uniforms.length);
    let result = TestResult::new(Test::Column, scope, &evidence, context, |draw| {
        let (noun, seen) = (context.seeds.noun(), describe(&column(draw), context.law));
        let message = format!(
            "Draw {} has the wrong law across the {noun}s: {seen}.",
            draw + 1
        );
        Finding::new(message).at_draw(draw)
    });
    (result, evidence)
}

/// Tests each stream by itself.
pub(super) fn rows(uniforms: &Uniforms, context: &Context) -> TestResult {
    let judge = |stream| judge(uniforms.stream(stream)).0 - cost(uniforms.streams);
    let evidence: Vec<f64> = (0..uniforms.streams).into_par_iter().map(judge).collect();
    let scope = format!("each of {} streams", uniforms.streams);
    TestResult::new(Test::Stream, scope, &evidence, context, |stream| {
        let name = context.seeds.phrase(&[stream]);
        let seen = describe(uniforms.stream(stream), context.law);
        Finding::new(format!("The law of {name} is wrong: {seen}.")).in_streams(&[stream], context)
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum LineFault {
    /// The mean of the uniforms.
    Location(f64),
    /// The mean of -ln(twice the tail probability), which should be 1.
    Spread(f64),
    Tail {
        is_upper: bool,
        depth: u32,
        count: u64,
    },
    Clumped {
        bits: u32,
    },
    TooEven {
        bits: u32,
    },
}

/// The strongest of a line's tests, less what picking it costs.
fn judge(line: &[u32]) -> (f64, LineFault) {
    let size = line.len();
    let mean = line.iter().map(|&u| u64::from(u)).sum::<u64>() as f64 / ONE / size as f64;
    let location = of_score((mean - 0.5) * libm::sqrt(12.0 * size as f64));
    let (mut best, mut tests) = ((location, LineFault::Location(mean)), 1);
    let mut offer = |evidence: f64, fault| {
        tests += 1;
        if evidence > best.0 {
            best = (evidence, fault);
        }
    };

    // The product of 32 tail probabilities cannot underflow, and saves 31 logarithms.
    let doubled_tail = |&u: &u32| f64::from(u.min(!u).max(LEAST_TAIL)) * (2.0 / ONE);
    let products = line
        .chunks(32)
        .map(|run| run.iter().map(doubled_tail).product());
    let spread = -products.map(libm::log).sum::<f64>();
    offer(
        of_exponentials(spread, size),
        LineFault::Spread(spread / size as f64),
    );

    for bits in BIN_BITS.into_iter().filter(|bits| 1 << bits <= 4 * size) {
        let counts = histogram(line, bits);
        offer(
            of_clumping(&counts, counts.len()),
            LineFault::Clumped { bits },
        );
        offer(of_evenness(&counts), LineFault::TooEven { bits });
    }

    let deepest = size.ilog2().min(DEEPEST_TAIL);
    if deepest >= SHALLOWEST_TAIL {
        let mut depths = [[0; 33]; 2];
        for &u in line {
            depths[(u >> 31) as usize][u.min(!u).leading_zeros() as usize] += 1;
        }
        for (is_upper, depths) in [false, true].into_iter().zip(depths) {
            for depth in SHALLOWEST_TAIL..=deepest {
                let count = depths[depth as usize..].iter().sum();
                let evidence = of_hits(count, size as u64, tail_probability(depth));
                offer(
                    evidence,
                    LineFault::Tail {
                        is_upper,
                        depth,
                        count,
                    },
                );
            }
        }
    }
    (best.0 - cost(tests), best.1)
}

fn tail_probability(depth: u32) -> f64 {
    1.0 / f64::from(1u32 << depth)
}

fn histogram(line: &[u32], bits: u32) -> Vec<u32> {
    let mut counts = vec![0; 1 << bits];
    line.iter()
        .for_each(|u| counts[(u >> (32 - bits)) as usize] += 1);
    counts
}

/// What was observed against what was expected, in the law's own units.
fn describe(line: &[u32], law: &AnyLaw) -> String {
    let size = line.len() as f64;
    let x = |u: f64| words::value(law, words::quantile(law, u));
    let holds = |count: u64, from: f64, to: f64| {
        let (place, expected) = (words::stretch(law, from, to), size * (to - from));
        format!(
            "{place} holds {}",
            words::against(count, "values", expected)
        )
    };
    let quantile = |share: f64| {
        let mut line = line.to_vec();
        let place = (share * size) as usize;
        x((f64::from(*line.select_nth_unstable(place).1) + 0.5) / ONE)
    };
    match judge(line).1 {
        LineFault::Location(mean) => format!(
            "the values are too {}, with median {} where {} is expected",
            if mean < 0.5 { "low" } else { "high" },
            quantile(0.5),
            x(0.5)
        ),
        LineFault::Spread(mean) => format!(
            "the values lie too {} the centre, with quartiles {} and {} where {} and {} are expected",
            if mean < 1.0 { "near" } else { "far from" },
            quantile(0.25),
            quantile(0.75),
            x(0.25),
            x(0.75)
        ),
        LineFault::Tail {
            is_upper,
            depth,
            count,
        } => {
            let p = tail_probability(depth);
            if is_upper {
                holds(count, 1.0 - p, 1.0)
            } else {
                holds(count, 0.0, p)
            }
        }
        LineFault::Clumped { bits } => {
            let (counts, width) = (histogram(line, bits), tail_probability(bits));
            let expected = size * width;
            let bin = best_of(
                counts
                    .iter()
                    .map(|&count| (f64::from(count) - expected).abs()),
            );
            holds(
                counts[bin].into(),
                bin as f64 * width,
                (bin + 1) as f64 * width,
            )
        }
        LineFault::TooEven { bits } => {
            format!(
                "the values fill {} equally likely bins more evenly than chance would",
                1 << bits
            )
        }
    }
}
