//! Nadler's 4-tuples: streams whose seeds have an exclusive or of 0.
//!
//! A shift register keeps that relation for ever, so the leading bits of the four draws tend to
//! have an even sum. Each tuple here ends in a stream that no earlier tuple has, which makes the
//! parities of sound streams fair and independent.

use std::collections::HashMap;

use super::context::Context;
use super::evidence::{best_of, cost, of_score};
use super::report::{Finding, Test};
use super::result::TestResult;
use super::scan::{Relation, SINGLE_DRAWS, scan};
use super::streams::Seeds;
use super::uniforms::Columns;
use crate::cause::Cause;
use crate::hash::scramble;

/// Random triples tried for each seed. Nearly all seeds of a range find their tuple so.
const ATTEMPTS: u64 = 32;
/// Scattered seeds need a table of pairs, which holds those of so many seeds.
const TABLED_SEEDS: usize = 2048;
/// So many scattered seeds are then searched.
const SEARCHED_SEEDS: usize = 8192;

type Tuple = [usize; 4];

/// For each seed, a tuple of it and three earlier ones, if one is found.
fn tuples(seeds: &[i128]) -> Vec<Tuple> {
    let places: HashMap<i128, usize> = seeds.iter().copied().zip(0..).collect();
    let guess = |last: usize| {
        (0..ATTEMPTS).find_map(|attempt| {
            let luck = scramble(last as u64 * ATTEMPTS + attempt);
            let [a, b] = [luck >> 32, luck & 0xffff_ffff].map(|half| half as usize % last);
            let c = *places.get(&(seeds[a] ^ seeds[b] ^ seeds[last]))?;
            (c < last).then_some([a, b, c, last])
        })
    };
    let mut tuples: Vec<Tuple> = (3..seeds.len()).filter_map(guess).collect();
    if tuples.len() < seeds.len() / 4 {
        let searched = search(&seeds[..seeds.len().min(SEARCHED_SEEDS)]);
        if searched.len() > tuples.len() {
            tuples = searched;
        }
    }
    tuples.iter_mut().for_each(|tuple| tuple.sort_unstable());
    tuples
}

fn search(seeds: &[i128]) -> Vec<Tuple> {
    // A filter that fits in cache spares nearly all look-ups in the table.
    const FILTER_BITS: u32 = 25;
    let key = |a: usize, b: usize| scramble((seeds[a] ^ seeds[b]) as u64);
    let bit = |key: u64| ((key >> (70 - FILTER_BITS)) as usize, 1u64 << (key % 64));
    let mut filter = vec![0u64; 1 << (FILTER_BITS - 6)];
    let mut pairs: HashMap<u64, [u16; 2]> = HashMap::new();
    let mut tuples = Vec::new();
    for last in 0..seeds.len() {
        tuples.extend((0..last).find_map(|c| {
            let (word, mask) = bit(key(c, last));
            (filter[word] & mask != 0).then_some(())?;
            let [a, b] = pairs.get(&key(c, last))?.map(usize::from);
            (seeds[a] ^ seeds[b] == seeds[c] ^ seeds[last]).then_some([a, b, c, last])
        }));
        for first in (0..last).take_while(|_| last < TABLED_SEEDS) {
            let (word, mask) = bit(key(first, last));
            filter[word] |= mask;
            pairs.insert(key(first, last), [first as u16, last as u16]);
        }
    }
    tuples
}

/// The tuples along each loop over seeds, with the other part of the seed held fixed.
fn tuples_by_loop(seeds: &Seeds) -> Option<Vec<Vec<Tuple>>> {
    let repeat = |axis: &[i128], stride: usize, starts: Vec<usize>| {
        let found = tuples(axis);
        let from = |start: usize| {
            found
                .iter()
                .map(move |tuple| tuple.map(|at| start + at * stride))
        };
        starts.into_iter().flat_map(from).collect()
    };
    match seeds {
        Seeds::List(seeds) => Some(vec![tuples(seeds)]),
        Seeds::Grid(outer, inner) => Some(vec![
            repeat(outer, inner.len(), (0..inner.len()).collect()),
            repeat(inner, 1, (0..seeds.count()).step_by(inner.len()).collect()),
        ]),
        _ => None,
    }
}

/// Tuples by the parities of their two leading bits.
#[derive(Clone)]
struct Parities([u32; 4]);

impl Parities {
    /// What is counted, and the second parity class that counts as even for it.
    const KINDS: [(&str, usize); 2] = [("above the median", 1), ("between the quartiles", 3)];

    fn even(&self, class: usize) -> f64 {
        f64::from(self.0[0] + self.0[class])
    }

    fn total(&self) -> f64 {
        self.0.iter().sum::<u32>().into()
    }
}

impl Relation for Parities {
    fn clear(&mut self) {
        self.0 = [0; 4];
    }

    fn absorb(&mut self, other: &Parities) {
        super::scan::add_counts(&mut self.0, &other.0);
    }

    fn judge(&self) -> (f64, [f64; 4]) {
        let score = |(_, class)| (2.0 * self.even(class) - self.total()) / libm::sqrt(self.total());
        let [sign, size] = Parities::KINDS.map(score);
        (
            of_score(sign).max(of_score(size)) - cost(2),
            [sign, size, 0.0, 0.0],
        )
    }

    fn describe(&self) -> String {
        let (place, class) = Parities::KINDS[best_of(self.judge().1.map(f64::abs))];
        let (even, total) = (self.even(class), self.total());
        format!(
            "an even number of the four lie {place} in {even} of {total} cases, where half should"
        )
    }
}

pub(super) fn test(columns: &Columns, context: &Context) -> TestResult {
    let Some(mut loops) = tuples_by_loop(context.seeds) else {
        return TestResult::skipped(Test::Xor, "the seeds are not known");
    };
    loops.retain(|tuples| !tuples.is_empty());
    if loops.is_empty() {
        return TestResult::skipped(Test::Xor, "found no four seeds whose exclusive or is 0");
    }
    let choice = cost(loops.len());
    let bar = context.bar + choice;
    let scan_of = |tuples: &Vec<Tuple>| {
        scan(
            Parities([0; 4]),
            [SINGLE_DRAWS, columns.length],
            bar,
            |draw, parities| {
                let column = columns.draw(draw);
                for &[a, b, c, d] in tuples {
                    parities.0
                        [usize::from((column[a] ^ column[b] ^ column[c] ^ column[d]) >> 6)] += 1;
                }
            },
        )
    };
    let scans: Vec<_> = loops.iter().map(scan_of).collect();
    let evidence: Vec<f64> = scans.iter().map(|scan| scan.evidence - choice).collect();

    let scope = format!("{} 4-tuples", loops.iter().map(Vec::len).sum::<usize>());
    let result = TestResult::new(Test::Xor, scope, &evidence, context, |index| {
        let (scan, example) = (&scans[index], &loops[index][0]);
        let message = format!(
            "Four seeds whose exclusive or is 0 are dependent, such as {}: {}.",
            context.seeds.phrase(example),
            scan.describe(bar)
        );
        Finding::new(message)
            .in_streams(example, context)
            .at_draw(scan.draw())
            .because(Cause::UnscrambledSeed)
    });
    result.keep(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_are_found_in_a_range_and_among_scattered_seeds() {
        let scattered: Vec<i128> = (0..400).map(|i| (scramble(i) >> 42).into()).collect();
        for (seeds, fewest) in [((-20..1000).collect(), 950), (scattered, 100)] {
            let found = tuples(&seeds);
            assert!(found.len() > fewest, "{}", found.len());
            assert!(found.is_sorted_by(|a, b| a[3] < b[3]));
            for tuple in found {
                assert!(tuple.is_sorted_by(|a, b| a < b));
                assert_eq!(tuple.iter().fold(0, |sum, &at| sum ^ seeds[at]), 0);
            }
        }
    }
}
