//! Dependence between any two streams, at equal positions.

use rayon::prelude::*;
use vector::Isa;

use super::context::Context;
use super::evidence::{cost, of_score};
use super::grid::PairGrid;
use super::report::{Finding, Test};
use super::result::TestResult;
use super::scan::Relation;
use super::uniforms::Uniforms;

/// Up to so many streams each pair gets a grid; beyond, only its two plain correlations.
const GRIDDED_STREAMS: usize = 256;
/// Limits on pairs times draws, each a few seconds' work.
const GRID_WORK: usize = 1 << 30;
const CORRELATION_WORK: usize = 1 << 32;
/// Even equal streams give too little evidence in fewer draws, with a grid and without.
const FEWEST_DRAWS: [usize; 2] = [32, 64];
/// The variances of the scores of a uniform byte.
const VARIANCES: [f64; 2] = [65535.0 / 3.0, 16383.0 / 3.0];

/// The strongest evidence that a stream depends on an earlier one.
#[derive(Clone, Copy)]
struct Partner {
    evidence: f64,
    stream: usize,
    draws: usize,
}

impl Partner {
    const NONE: Partner = Partner {
        evidence: 0.0,
        stream: 0,
        draws: 0,
    };

    fn offer(&mut self, evidence: f64, stream: usize, draws: usize) {
        if evidence > self.evidence {
            *self = Partner {
                evidence,
                stream,
                draws,
            };
        }
    }
}

pub(super) fn test(uniforms: &Uniforms, context: &Context) -> TestResult {
    let streams = uniforms.streams;
    let pairs = streams.saturating_mul(streams - 1) / 2;
    let is_gridded = streams <= GRIDDED_STREAMS;
    let (work, fewest) = match is_gridded {
        true => (GRID_WORK, FEWEST_DRAWS[0]),
        false => (CORRELATION_WORK, FEWEST_DRAWS[1]),
    };
    let draws = uniforms.length.min(work / pairs);
    if work / pairs < fewest {
        return TestResult::skipped(Test::Pair, "too many streams");
    } else if draws < fewest {
        return TestResult::skipped(Test::Pair, &format!("needs {fewest} draws of each stream"));
    }
    let powers = (3..).map(|power| 1 << (2 * power));
    let looks: Vec<usize> = powers
        .take_while(|&look| look < draws)
        .chain([draws])
        .collect();
    let bytes: Vec<Vec<u8>> = (0..streams)
        .map(|stream| uniforms.bytes(stream, draws))
        .collect();
    let search = if is_gridded {
        by_grids
    } else {
        by_correlations
    };
    let partners = search(&bytes, &looks);
    let choice = cost(pairs * looks.len());
    let evidence: Vec<f64> = partners
        .iter()
        .map(|partner| partner.evidence - choice)
        .collect();

    let scope = format!("all {pairs} pairs, over {draws} draws");
    TestResult::new(Test::Pair, scope, &evidence, context, |second| {
        let Partner {
            stream: first,
            draws,
            ..
        } = partners[second];
        let mut grid = PairGrid::EMPTY;
        grid.count(&bytes[first][..draws], &bytes[second]);
        let (name, seen) = (context.seeds.phrase(&[first, second]), grid.describe());
        let message =
            format!("The draws of {name} are dependent: over draws 1 to {draws}, {seen}.");
        Finding::new(message)
            .in_streams(&[first, second], context)
            .at_draw(draws - 1)
    })
}

/// The stretches between one look and the next.
fn stretches(looks: &[usize]) -> impl Iterator<Item = std::ops::Range<usize>> {
    [0].iter()
        .chain(looks)
        .zip(looks)
        .map(|(&start, &end)| start..end)
}

fn by_grids(bytes: &[Vec<u8>], looks: &[usize]) -> Vec<Partner> {
    let partner = |second: usize| {
        let mut best = Partner::NONE;
        for first in 0..second {
            let mut grid = PairGrid::EMPTY;
            for stretch in stretches(looks) {
                grid.count(
                    &bytes[first][stretch.clone()],
                    &bytes[second][stretch.clone()],
                );
                best.offer(grid.judge().0, first, stretch.end);
            }
        }
        best
    };
    (0..bytes.len()).into_par_iter().map(partner).collect()
}

/// Given one stream, its sum of products with another is a weighted sum of uniforms, and a
/// uniform's moment generating function is below that of the normal with its variance.
fn by_correlations(bytes: &[Vec<u8>], looks: &[usize]) -> Vec<Partner> {
    let value = |&byte: &u8| 2 * i16::from(byte) - 255;
    let score = |bytes: &Vec<u8>| -> [Vec<i16>; 2] {
        let magnitudes = bytes.iter().map(|byte| value(byte).abs() - 128);
        [bytes.iter().map(value).collect(), magnitudes.collect()]
    };
    let scores: Vec<[Vec<i16>; 2]> = bytes.iter().map(score).collect();
    let partner = |second: usize| {
        let mut best = Partner::NONE;
        for (kind, variance) in VARIANCES.into_iter().enumerate() {
            let own = &scores[second][kind];
            let scale = |&look: &usize| 1.0 / libm::sqrt(variance * dot(&own[..look], own) as f64);
            let scales: Vec<f64> = looks.iter().map(scale).collect();
            Isa::current().run(
                #[inline(always)]
                || {
                    for (first, other) in scores[..second].iter().enumerate() {
                        let mut sum = 0;
                        for (stretch, scale) in stretches(looks).zip(&scales) {
                            sum += dot(&own[stretch.clone()], &other[kind][stretch.clone()]);
                            let evidence = of_score(sum as f64 * scale) - std::f64::consts::LN_2;
                            best.offer(evidence, first, stretch.end);
                        }
                    }
                },
            );
        }
        best
    };
    (0..bytes.len()).into_par_iter().map(partner).collect()
}

#[inline(always)]
fn dot(first: &[i16], second: &[i16]) -> i64 {
    // So many products of scores cannot overflow 32 bits.
    const RUN: usize = 1 << 15;
    let mut sum = 0;
    for (first, second) in first.chunks(RUN).zip(second.chunks(RUN)) {
        let products = first
            .iter()
            .zip(second)
            .map(|(&a, &b)| i32::from(a) * i32::from(b));
        sum += i64::from(products.fold(0, i32::wrapping_add));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_as_far_from_itself_as_its_length_allows() {
        let stream: Vec<u8> = (0..=255).cycle().take(1 << 17).collect();
        let partner = by_correlations(&[stream.clone(), stream], &[256, 1 << 17])[1];
        assert_eq!((partner.stream, partner.draws), (0, 1 << 17));
        assert!((partner.evidence + cost(4) - 65536.0).abs() < 1e-6);
    }
}
