//! Runs of values that two streams share, at any shift.
//!
//! Given one stream, another repeats a run of it with the product of the probabilities of its
//! values. That is the evidence, so a long run of coarse values counts like a short run of fine.

use std::collections::HashMap;
use std::f64::consts::LN_2;

use rayon::prelude::*;

use super::context::Context;
use super::evidence::cost;
use super::report::{Finding, Test};
use super::result::TestResult;
use super::streams::Streams;
use crate::cause::Cause;
use crate::hash::scramble;
use crate::transform::{GRAIN, Lens};

/// So many windows of each stream, its first and last among them, are looked for everywhere.
const ANCHORS: usize = 9;
/// Values from which their mean surprise is estimated.
const SAMPLE: usize = 1024;
const HASH_BASE: u64 = 0x2545_f491_4f6c_dd1d;

/// A stream and a draw.
type Place = (usize, usize);

#[derive(Clone, Copy)]
struct Match {
    evidence: f64,
    length: usize,
    /// Where the run starts, the earlier stream first.
    places: [Place; 2],
}

/// Also gives the streams that copy others.
pub(super) fn test(streams: &Streams, lens: &Lens, context: &Context) -> (TestResult, Vec<usize>) {
    let surprise = |value: f64| lens.surprise(value);
    let (count, length) = (streams.seeds.count(), streams.length);
    let choice = cost(count) + cost(count - 1) - LN_2 + 2.0 * cost(length);
    let bar = context.bar + choice;

    let sample = streams.sample(SAMPLE);
    let typical = sample.iter().copied().map(surprise).sum::<f64>() / sample.len() as f64;
    let fewest = (bar / -libm::log(2.0 * GRAIN)).ceil() as usize;
    if length < fewest {
        let reason = format!("needs {fewest} draws of each stream");
        return (TestResult::skipped(Test::Copies, &reason), Vec::new());
    }
    let window = ((bar / typical) as usize).clamp(1, length);
    let index = Index::new(streams, window);

    // One proven match for each stream is enough, and keeps the work linear.
    let search = |stream: usize| {
        let (mut best, mut resume): (Option<Match>, usize) = (None, 0);
        for (draw, hash) in hashes(streams.stream(stream), window).enumerate() {
            let anchor = index
                .find(hash)
                .filter(|anchor| anchor.0 != stream && draw >= resume);
            let Some(anchor) = anchor else { continue };
            let (start, found) = extend(streams, (stream, draw), anchor, surprise);
            resume = start + found.length;
            if best.is_none_or(|best| found.evidence > best.evidence) {
                best = Some(found);
            }
            if found.evidence >= bar {
                break;
            }
        }
        best
    };
    let mut matches: Vec<Match> = (0..count).into_par_iter().filter_map(search).collect();
    let pair = |found: &Match| found.places.map(|place| place.0);
    matches.sort_by(|a, b| {
        pair(a)
            .cmp(&pair(b))
            .then(b.evidence.total_cmp(&a.evidence))
    });
    matches.dedup_by_key(|found| pair(found));
    let evidence: Vec<f64> = matches
        .iter()
        .map(|found| found.evidence - choice)
        .collect();

    let scope = format!(
        "every pair and shift, for runs of about {} values",
        window + 1
    );
    let result = TestResult::new(Test::Copies, scope, &evidence, context, |index| {
        describe(matches[index], length, context)
    });
    let proven = matches.iter().filter(|found| found.evidence >= bar);
    (result, proven.map(|found| found.places[1].0).collect())
}

/// The first anchor with each hash, behind a filter that spares nearly all look-ups.
struct Index {
    anchors: HashMap<u64, Place>,
    filter: Vec<bool>,
}

impl Index {
    fn new(streams: &Streams, window: usize) -> Index {
        let (count, last) = (streams.seeds.count(), streams.length - window);
        let steps = last.div_ceil(window).clamp(1, ANCHORS - 1);
        let filter = vec![false; (8 * count * (steps + 1)).next_power_of_two().max(1 << 12)];
        let mut index = Index {
            anchors: HashMap::new(),
            filter,
        };
        for stream in 0..count {
            for draw in (0..=steps).map(|step| step * last / steps) {
                for hash in hashes(&streams.stream(stream)[draw..][..window], window) {
                    let slot = index.slot(hash);
                    index.filter[slot] = true;
                    index.anchors.entry(hash).or_insert((stream, draw));
                }
            }
        }
        index
    }

    fn slot(&self, hash: u64) -> usize {
        (hash >> 32) as usize & (self.filter.len() - 1)
    }

    fn find(&self, hash: u64) -> Option<Place> {
        self.filter[self.slot(hash)].then(|| self.anchors.get(&hash).copied())?
    }
}

/// A rolling hash of each window.
fn hashes(values: &[f64], window: usize) -> impl Iterator<Item = u64> {
    // Adding 0 makes one value of the two zeros.
    let word = |draw: usize| scramble((values[draw] + 0.0).to_bits());
    let oldest_weight = HASH_BASE.wrapping_pow(window as u32);
    let roll = move |hash: &mut u64, draw: usize| {
        let oldest = draw.checked_sub(window).map_or(0, word);
        let longer = hash.wrapping_mul(HASH_BASE).wrapping_add(word(draw));
        *hash = longer.wrapping_sub(oldest.wrapping_mul(oldest_weight));
        Some(*hash)
    };
    (0..values.len()).scan(0, roll).skip(window - 1)
}

/// The whole run of equal values through two places, and its start in the first one's stream.
fn extend(
    streams: &Streams,
    here: Place,
    there: Place,
    surprise: impl Fn(f64) -> f64,
) -> (usize, Match) {
    /// The rest of a longer run is credited with nothing, which saves time.
    const WEIGHED: usize = 4096;
    let (before, after) = streams.stream(here.0).split_at(here.1);
    let (other_before, other_after) = streams.stream(there.0).split_at(there.1);
    let backwards = before.iter().rev().zip(other_before.iter().rev());
    let back = backwards.take_while(|(a, b)| a == b).count();
    let length = back
        + after
            .iter()
            .zip(other_after)
            .take_while(|(a, b)| a == b)
            .count();
    let mut places = [here, there].map(|(stream, draw)| (stream, draw - back));
    let start = places[0].1;
    places.sort_unstable();
    let run = &streams.stream(here.0)[start..][..length.min(WEIGHED)];
    let evidence = run.iter().copied().map(surprise).sum();
    (
        start,
        Match {
            evidence,
            length,
            places,
        },
    )
}

fn describe(found: Match, stream_length: usize, context: &Context) -> Finding {
    let [(first, first_start), (second, second_start)] = found.places;
    let pair = context.seeds.phrase(&[first, second]);
    let run = |stream: usize, start: usize| {
        let name = context.seeds.phrase(&[stream]);
        format!("draws {} to {} of {name}", start + 1, start + found.length)
    };
    let message = if found.length == stream_length {
        format!("The draws of {pair} are copies: all {stream_length} are equal, from draw 1.")
    } else {
        format!(
            "The draws of {pair} are copies, shifted by {}: {} equal {}.",
            first_start.abs_diff(second_start),
            run(second, second_start),
            run(first, first_start)
        )
    };
    let finding = Finding::new(message).in_streams(&[first, second], context);
    let cause = match first_start == second_start {
        true => Cause::OneState,
        false => Cause::OneSequence,
    };
    let shift = first_start as i64 - second_start as i64;
    finding.at_draw(second_start).shifted(shift).because(cause)
}
