//! Up to four streams whose uniforms, added or subtracted modulo 1, are not uniform.
//!
//! Linear seeding of a linear generator ties streams so, although each pair may look fine.

use rayon::prelude::*;
use vector::Isa;

use super::context::Context;
use super::evidence::{cost, of_score};
use super::report::{Finding, Test};
use super::result::TestResult;
use super::uniforms::Uniforms;

const MOST_TERMS: usize = 4;
/// All the streams take part if there are at most so many; otherwise the first few do.
const ALL_STREAMS: usize = 64;
const FIRST_STREAMS: usize = 16;
/// Each sum is followed for at least `USUAL_DRAWS`, and further while the work allows.
const WORK: usize = 1 << 28;
const USUAL_DRAWS: usize = 128;
const MOST_DRAWS: usize = 1 << 16;
const FEWEST_DRAWS: usize = 16;
/// The variance of a uniform on 0 to 127.
const VARIANCE: f64 = 16383.0 / 12.0;

/// A stream, and whether it is subtracted.
type Term = (usize, bool);

/// A walk over the sums, in which a stream may appear twice with one sign.
struct Search<'a> {
    bytes: &'a [Vec<u8>],
    terms: Vec<Term>,
    tried: usize,
    /// The largest excursion so far, and its sum.
    best: (u32, Vec<Term>),
}

impl Search<'_> {
    /// Tries every sum that goes on from `self.terms`, whose values are `partial`.
    fn extend(&mut self, partial: &[u8]) {
        let last = self.terms[self.terms.len() - 1];
        let later = (last.0 + 1..self.bytes.len()).flat_map(|s| [(s, false), (s, true)]);
        let mut sum = vec![0; partial.len()];
        for term in [last].into_iter().chain(later) {
            let excursion = Isa::current().run(
                #[inline(always)]
                || add_and_measure(&mut sum, partial, &self.bytes[term.0], term.1),
            );
            self.terms.push(term);
            if self.is_uniform() {
                self.tried += 1;
                if excursion > self.best.0 {
                    self.best = (excursion, self.terms.clone());
                }
            }
            if self.terms.len() < MOST_TERMS {
                self.extend(&sum);
            }
            self.terms.pop();
        }
    }

    /// Whether the sum has two streams or more, and is uniform modulo 256 because one of them
    /// appears an odd number of times.
    fn is_uniform(&self) -> bool {
        let mut runs = self.terms.chunk_by(|a, b| a == b);
        runs.any(|run| run.len() % 2 == 1 && run.len() < self.terms.len())
    }
}

/// Sets `sum`, and gives twice the larger departure of two triangle waves of it from their mean.
///
/// The waves are a quarter turn apart, so a sum that gathers anywhere moves one of them.
#[inline(always)]
fn add_and_measure(sum: &mut [u8], partial: &[u8], term: &[u8], is_subtracted: bool) -> u32 {
    let sign = 0u8.wrapping_sub(is_subtracted.into());
    let wave = |turn: u8| u32::from(turn.min(!turn));
    let (mut cosine, mut sine) = (0u32, 0u32);
    for ((sum, &partial), &term) in sum.iter_mut().zip(partial).zip(term) {
        *sum = partial.wrapping_add(term ^ sign);
        cosine = cosine.wrapping_add(wave(*sum));
        sine = sine.wrapping_add(wave(sum.wrapping_add(64)));
    }
    let mean = 127 * sum.len() as u32;
    (2 * cosine).abs_diff(mean).max((2 * sine).abs_diff(mean))
}

pub(super) fn test(uniforms: &Uniforms, context: &Context) -> TestResult {
    if uniforms.length < FEWEST_DRAWS {
        return TestResult::skipped(
            Test::Sum,
            &format!("needs {FEWEST_DRAWS} draws of each stream"),
        );
    }
    let streams = if uniforms.streams <= ALL_STREAMS {
        uniforms.streams
    } else {
        FIRST_STREAMS
    };
    let about_so_many_sums = streams.pow(4) / 3;
    let draws = (WORK / about_so_many_sums)
        .clamp(USUAL_DRAWS, MOST_DRAWS)
        .min(uniforms.length);
    let bytes: Vec<Vec<u8>> = (0..streams)
        .map(|stream| uniforms.bytes(stream, draws))
        .collect();
    let search_from = |first: usize| {
        let terms = vec![(first, false)];
        let mut search = Search {
            bytes: &bytes,
            terms,
            tried: 0,
            best: (0, Vec::new()),
        };
        search.extend(&bytes[first]);
        search
    };
    let searches: Vec<Search> = (0..streams).into_par_iter().map(search_from).collect();
    let sums: usize = searches.iter().map(|search| search.tried).sum();
    let score =
        |search: &Search| f64::from(search.best.0) / libm::sqrt(4.0 * VARIANCE * draws as f64);
    let judge = |search: &Search| of_score(score(search)) - cost(2 * sums);
    let evidence: Vec<f64> = searches.iter().map(judge).collect();

    let scope = format!("{sums} sums of the first {streams} streams, over {draws} draws");
    let result = TestResult::new(Test::Sum, scope, &evidence, context, |first| {
        let terms = &searches[first].best.1;
        let mut tied: Vec<usize> = terms.iter().map(|term| term.0).collect();
        tied.dedup();
        let message = format!(
            "The draws of {} are tied by a sum: over draws 1 to {draws}, {} modulo 1 is {:.1} \
             standard errors from uniform, where u is a draw's cumulative probability.",
            context.seeds.phrase(&tied),
            formula(terms, context),
            score(&searches[first])
        );
        Finding::new(message)
            .in_streams(&tied, context)
            .at_draw(draws - 1)
    });
    result.keep(1)
}

/// Such as "u(1) - 2 u(2) + u(3)".
fn formula(terms: &[Term], context: &Context) -> String {
    let write = |run: &[Term]| {
        let sign = if run[0].1 { " - " } else { " + " };
        let factor = if run.len() > 1 {
            format!("{} ", run.len())
        } else {
            String::new()
        };
        format!("{sign}{factor}u({})", context.seeds.label(run[0].0))
    };
    terms
        .chunk_by(|a, b| a == b)
        .map(write)
        .collect::<String>()
        .split_off(3)
}
