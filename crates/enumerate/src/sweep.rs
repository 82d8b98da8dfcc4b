//! Visiting every state of a space, on all threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use prng_cores::StateSpace;
use rayon::prelude::*;
use vector::Isa;

/// What a sweep counts. Each thread fills one, and they are merged at the end.
///
/// Merging must be commutative and associative, as adding integers is and adding floats is not.
/// Then neither the number of threads nor their timing can change a result.
pub trait Tally: Send {
    /// Adds what `other` has counted.
    fn merge(&mut self, other: Self);
}

impl Tally for u64 {
    fn merge(&mut self, other: u64) {
        *self += other;
    }
}

impl<T: Tally> Tally for Vec<T> {
    fn merge(&mut self, other: Vec<T>) {
        let mut other = other.into_iter();
        for (mine, theirs) in self.iter_mut().zip(&mut other) {
            mine.merge(theirs);
        }
        self.extend(other);
    }
}

impl<A: Tally, B: Tally> Tally for (A, B) {
    fn merge(&mut self, other: (A, B)) {
        self.0.merge(other.0);
        self.1.merge(other.1);
    }
}

/// Is told, from any thread, how many more states have been visited.
pub type Progress<'a> = &'a (dyn Fn(u64) + Sync);

/// For a sweep that nobody watches.
pub const QUIET: Progress<'static> = &|_| {};

/// Calls `visit` once for each state, on the threads of the current rayon pool.
///
/// `empty` makes one tally for each thread. The loop is compiled for the processor's widest
/// instruction set, which `visit` shares if it is inlined.
pub fn sweep<S: StateSpace, T: Tally>(
    space: &S,
    empty: impl Fn() -> T + Sync,
    visit: impl Fn(&mut T, S::State) + Sync,
    progress: Progress,
) -> T {
    in_chunks(space.size(), empty, |tally, indices| {
        let length = indices.end - indices.start;
        Isa::current().run(
            #[inline(always)]
            || {
                for index in indices {
                    visit(tally, space.state(index));
                }
            },
        );
        progress(length);
    })
}

/// Hands out `0..size` in chunks to whichever thread is free.
pub(crate) fn in_chunks<T: Tally>(
    size: u64,
    empty: impl Fn() -> T + Sync,
    work: impl Fn(&mut T, Range<u64>) + Sync,
) -> T {
    let chunk = (size / 256).clamp(1, 1 << 22);
    let chunks = size.div_ceil(chunk);
    let next = AtomicU64::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&taken| taken < chunks);
    (0..rayon::current_num_threads())
        .into_par_iter()
        .filter_map(|_| {
            let mut tally = None;
            while let Some(taken) = take() {
                let start = taken * chunk;
                let indices = start..start + chunk.min(size - start);
                work(tally.get_or_insert_with(&empty), indices);
            }
            tally
        })
        .reduce_with(|mut all, more| {
            all.merge(more);
            all
        })
        .unwrap_or_else(empty)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_state_is_visited_once_on_any_number_of_threads() {
        for (threads, size) in [(1, 0), (3, 1), (2, 255), (5, 100_003)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            let reported = AtomicU64::new(0);
            let visits = pool.build().unwrap().install(|| {
                sweep(
                    &(7..7 + size),
                    || vec![0u64; size as usize],
                    |visits, state| visits[state as usize - 7] += 1,
                    &|states| _ = reported.fetch_add(states, Ordering::Relaxed),
                )
            });
            assert_eq!(visits, vec![1; size as usize]);
            assert_eq!(reported.into_inner(), size);
        }
    }
}
