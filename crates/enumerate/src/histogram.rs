//! Counting states into bins: over a whole space, or along one orbit.

use std::array;

use prng_cores::{Jump, StateSpace};
use vector::Isa;

use crate::Progress;
use crate::sweep::in_chunks;

/// Bins are found for this many states at once, in a loop that the compiler can vectorise.
const BATCH: usize = 64;

/// How many states of `space` fall in each of `bins` bins. With the first output of a sampler as
/// `bin_of`, this is that sampler's exact distribution.
///
/// A state for which `bin_of` gives `bins` or more is counted nowhere.
pub fn histogram<S: StateSpace>(
    space: &S,
    bins: usize,
    bin_of: impl Fn(S::State) -> usize + Sync,
    progress: Progress,
) -> Vec<u64> {
    in_chunks(
        space.size(),
        || vec![0; bins],
        |counts, indices| {
            Isa::current().run(
                #[inline(always)]
                || {
                    for start in indices.clone().step_by(BATCH) {
                        let mut found = [0; BATCH];
                        let found = &mut found[..(indices.end - start).min(BATCH as u64) as usize];
                        for (offset, bin) in found.iter_mut().enumerate() {
                            *bin = bin_of(space.state(start + offset as u64));
                        }
                        count(counts, found);
                    }
                },
            );
            progress(indices.end - indices.start);
        },
    )
}

/// How many of the `steps` states from `start` on fall in each of `bins` bins. With the period as
/// `steps`, this is the exact distribution within one orbit.
///
/// A state for which `bin_of` gives `bins` or more is counted nowhere.
pub fn orbit_histogram<M: Jump>(
    start: M::State,
    steps: u64,
    bins: usize,
    bin_of: impl Fn(M::State) -> usize + Sync,
    progress: Progress,
) -> Vec<u64> {
    in_chunks(
        steps,
        || vec![0; bins],
        |counts, indices| {
            // Each lane walks its own stretch, so that no step waits for the one before it.
            let length = indices.end - indices.start;
            let stretch = length / BATCH as u64;
            let mut lanes: [M::State; BATCH] =
                array::from_fn(|lane| M::jump(start, indices.start + lane as u64 * stretch));
            Isa::current().run(
                #[inline(always)]
                || {
                    for _ in 0..stretch {
                        let mut found = [0; BATCH];
                        for (state, bin) in lanes.iter_mut().zip(&mut found) {
                            *bin = bin_of(*state);
                            *state = M::transition(*state);
                        }
                        count(counts, &found);
                    }
                },
            );
            let mut state = lanes[BATCH - 1];
            for _ in 0..length % BATCH as u64 {
                count(counts, &[bin_of(state)]);
                state = M::transition(state);
            }
            progress(length);
        },
    )
}

#[inline(always)]
fn count(counts: &mut [u64], bins: &[usize]) {
    for &bin in bins {
        if let Some(count) = counts.get_mut(bin) {
            *count += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use prng_cores::{Machine, Mwc, Shr3};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::QUIET;

    fn plain(words: impl Iterator<Item = u32>) -> Vec<u64> {
        let mut counts = vec![0; 32];
        words.for_each(|word| counts[word as usize >> 27] += 1);
        counts[..30].to_vec()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 24,
            rng_seed: RngSeed::Fixed(2),
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_space_is_counted_as_by_a_plain_loop(start: u32, length in 0..100_000u32) {
            let space = start..=start.saturating_add(length);
            let counts = histogram(&space, 30, |j| Shr3::output(j) as usize >> 27, QUIET);
            prop_assert_eq!(counts, plain(space.map(Shr3::output)));
        }

        #[test]
        fn an_orbit_is_counted_as_by_stepping(z: u32, w: u32, steps in 0..100_000usize) {
            let start = prng_cores::MwcState { z, w };
            let bin_of = |state| Mwc::output(state) as usize >> 27;
            let counts = orbit_histogram::<Mwc>(start, steps as u64, 30, bin_of, QUIET);
            let states = std::iter::successors(Some(start), |&s| Some(Mwc::transition(s)));
            prop_assert_eq!(counts, plain(states.take(steps).map(Mwc::output)));
        }
    }
}
