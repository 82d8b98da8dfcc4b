//! The control: the sound sampler's normals, on the same grid.

use enumerate::Progress;
use rayon::prelude::*;
use samplers::sound::{Law, Sampler};
use vector::Isa;

use super::grid::FineBins;
use crate::memo::Memo;

pub(super) const SEED: u64 = 1;
const TASK: u64 = 1 << 24;
const BUFFER: usize = 2048;

/// The counts of the first `draws` draws.
///
/// Experiments share one control, so this goes on from the longest count that the process has made.
pub(super) fn counts(draws: u64, progress: Progress) -> Vec<u64> {
    static KNOWN: Memo<u64, Vec<u64>> = Memo::new();
    let nothing = || vec![0; FineBins::NORMAL.bins];
    let (start, before) = match KNOWN.known().range(..=draws).next_back() {
        Some((&start, counts)) => (start, counts.clone()),
        None => (0, nothing()),
    };
    let more = (0..(draws - start).div_ceil(TASK))
        .into_par_iter()
        .map(|task| start + task * TASK)
        .map(|first| {
            count(
                FineBins::NORMAL,
                first,
                TASK.min(draws - first) as usize,
                progress,
            )
        })
        .reduce(nothing, add);
    let counts = add(before, more);
    KNOWN.known().insert(draws, counts.clone());
    counts
}

pub(super) fn add(left: Vec<u64>, right: Vec<u64>) -> Vec<u64> {
    left.iter().zip(right).map(|(a, b)| a + b).collect()
}

/// The counts on `grid` of so many draws, from draw `first` on.
pub(crate) fn count(grid: FineBins, first: u64, draws: usize, progress: Progress) -> Vec<u64> {
    let mut sampler = Sampler::new(Law::STANDARD_NORMAL, SEED, 0);
    sampler.seek(first);
    let (mut values, mut bins) = ([0f64; BUFFER], [0u32; BUFFER]);
    let mut counts = vec![0; grid.bins];
    for done in (0..draws).step_by(BUFFER) {
        sampler.fill(&mut values[..]);
        Isa::current().run(
            #[inline(always)]
            || {
                for (bin, &x) in bins.iter_mut().zip(&values) {
                    *bin = grid.nearest_bin(x);
                }
            },
        );
        for &bin in &bins[..BUFFER.min(draws - done)] {
            counts[bin as usize] += 1;
        }
    }
    progress(draws as u64);
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn going_on_from_an_earlier_count_gives_the_counts_of_one_fill() {
        let mut values = vec![0f64; 50_001];
        Sampler::new(Law::STANDARD_NORMAL, SEED, 0).fill(&mut values[..]);
        for draws in [10_007, 50_001, 3] {
            let mut expected = vec![0; FineBins::NORMAL.bins];
            for &x in &values[..draws] {
                expected[FineBins::NORMAL.bin(x)] += 1;
            }
            assert_eq!(counts(draws as u64, &|_| ()), expected);
        }
    }
}
