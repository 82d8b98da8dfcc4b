//! The law of the Ziggurat's output when its words are independent but not uniform.
//!
//! Every possible first word is visited. It either gives a value, or has a chance of giving one
//! that follows from the distribution function of the next word. A rejection starts afresh, so the
//! law is the sum of those chances, scaled to 1.

use std::array;

use enumerate::Progress;
use rayon::prelude::*;
use vector::Isa;

use super::grid::FineBins;
use super::shortcut::Shortcut;
use super::ziggurats::RnorShortcut;
use crate::rnor::{LAYERS, TAIL_SCALE, TAIL_START, UNI_STEP, candidate};

/// The distribution function is exact at the ends of so many cells, and linear within them.
const CELLS: usize = 1 << 16;
/// Chances are summed as integer multiples of 1 / `CERTAIN`, so that their order cannot matter.
const CERTAIN: u64 = 1 << 30;
const BLOCK: usize = 256;
/// The sums of the words that enter a tail come after those of the grid's bins.
const LOWER_TAIL: usize = FineBins::NORMAL.bins;
const UPPER_TAIL: usize = LOWER_TAIL + 1;

/// The weight of each bin of [`FineBins::NORMAL`], when each word is `word(i)` for a uniform `i`
/// below `size`, a multiple of 2¹⁶ up to 2³². Reports `2 × size` units of progress.
pub(crate) fn ziggurat_law(
    size: u64,
    word: impl Fn(u32) -> u32 + Sync,
    progress: Progress,
) -> Vec<f64> {
    let uni = Uni::new(sum_blocks(size, CELLS, progress, |first, cells| {
        let words: [u32; BLOCK] = array::from_fn(|i| word(first + i as u32));
        for word in words {
            cells[(word ^ 1 << 31) as usize >> 16] += 1;
        }
    }));
    let sums = sum_blocks(size, UPPER_TAIL + 1, progress, |first, sums| {
        let words: [u32; BLOCK] = array::from_fn(|i| word(first + i as u32));
        for (word, bin) in words.into_iter().zip(sure_bins(&words)) {
            match sums.get_mut(bin as usize) {
                Some(sum) => *sum += CERTAIN,
                None => {
                    let (bin, chance) = outcome(word, &uni);
                    sums[bin] += (chance * CERTAIN as f64) as u64;
                }
            }
        }
    });
    let mut weights = Vec::from_iter(sums[..FineBins::NORMAL.bins].iter().map(|&sum| sum as f64));
    for (size, share) in tail_law(&uni) {
        weights[FineBins::NORMAL.bin(-size)] += share * sums[LOWER_TAIL] as f64;
        weights[FineBins::NORMAL.bin(size)] += share * sums[UPPER_TAIL] as f64;
    }
    weights
}

/// Calls `add(first, sums)` for each block of indices below `size`, and totals the sums.
fn sum_blocks(
    size: u64,
    length: usize,
    progress: Progress,
    add: impl Fn(u32, &mut [u64]) + Sync,
) -> Vec<u64> {
    const TASKS: u64 = 256;
    let task = |task: u64| {
        let mut sums = vec![0; length];
        for first in (task * size / TASKS..(task + 1) * size / TASKS).step_by(BLOCK) {
            add(first as u32, &mut sums);
        }
        progress(size / TASKS);
        sums
    };
    let tasks = (0..TASKS).into_par_iter().map(task);
    tasks.reduce_with(super::control::add).unwrap_or_default()
}

/// The bin of each word that surely gives a value by itself, and `u32::MAX` for the others.
fn sure_bins(words: &[u32; BLOCK]) -> [u32; BLOCK] {
    Isa::current().run(
        #[inline(always)]
        || {
            let mut bins = [0; BLOCK];
            for (slot, &word) in bins.iter_mut().zip(words) {
                let guess = RnorShortcut::glance(word, 0);
                let (bin, is_inside) = FineBins::NORMAL.guess_bin(guess.value);
                *slot = if guess.is_sure & is_inside {
                    bin
                } else {
                    u32::MAX
                };
            }
            bins
        },
    )
}

/// The bin or the tail that a first word aims at, and its chance.
fn outcome(word: u32, uni: &Uni) -> (usize, f64) {
    let (h, layer) = (word.cast_signed(), word as usize % 128);
    let x = candidate(f64::from(h), layer);
    if h.unsigned_abs() < LAYERS.k[layer] {
        (FineBins::NORMAL.bin(x), 1.0)
    } else if layer == 0 {
        (if h > 0 { UPPER_TAIL } else { LOWER_TAIL }, 1.0)
    } else {
        let (floor, ceiling) = (LAYERS.f[layer], LAYERS.f[layer - 1]);
        let level = (libm::exp(-0.5 * x * x) - floor) / (ceiling - floor);
        (FineBins::NORMAL.bin(x), uni.chance_below(level))
    }
}

/// The law of a tail value's size, in slices too thin to matter that end on the grid's edges.
fn tail_law(uni: &Uni) -> Vec<(f64, f64)> {
    const SLICE: f64 = 1e-4;
    let beyond = |size: f64| uni.chance_below(libm::exp((TAIL_START - size).min(0.0) / TAIL_SCALE));
    let slices = ((TAIL_START / SLICE) as u32..(9.0 / SLICE) as u32).map(|slice| {
        let low = f64::from(slice) * SLICE;
        let middle = low + 0.5 * SLICE;
        let accepted = uni.chance_below(libm::exp(
            -0.5 * (middle - TAIL_START) * (middle - TAIL_START),
        ));
        (middle, (beyond(low) - beyond(low + SLICE)) * accepted)
    });
    let total: f64 = slices.clone().map(|(_, mass)| mass).sum();
    slices.map(|(size, mass)| (size, mass / total)).collect()
}

/// The distribution function of `UNI`, at the ends of the cells.
struct Uni(Vec<f64>);

impl Uni {
    fn new(cells: Vec<u64>) -> Uni {
        let total = cells.iter().sum::<u64>() as f64;
        let below = [0].into_iter().chain(cells).scan(0, |below, count| {
            *below += count;
            Some(*below as f64 / total)
        });
        Uni(below.collect())
    }

    fn chance_below(&self, level: f64) -> f64 {
        let signed_word = (level - 0.5) / UNI_STEP;
        let place = (signed_word / 65536.0 + 32768.0).clamp(0.0, CELLS as f64);
        let cell = (place as usize).min(CELLS - 1);
        self.0[cell] + (place - cell as f64) * (self.0[cell + 1] - self.0[cell])
    }
}

#[cfg(test)]
mod tests {
    use prng_cores::{KissLeong, Machine, Shr3};

    use super::super::binning::Binning;
    use super::super::tests::plain_counts;
    use super::*;

    /// Crowds towards the largest signed words, and takes the base layer one time in four.
    fn skewed(index: u32) -> u32 {
        let mixed = Shr3::output(index.wrapping_mul(0x9e37_79b9));
        let word = mixed
            .cast_signed()
            .max((index << 12).cast_signed())
            .cast_unsigned();
        if index.is_multiple_of(4) {
            word & !127
        } else {
            word ^ index >> 2 & 127
        }
    }

    struct Skewed;

    impl Machine for Skewed {
        type State = <KissLeong as Machine>::State;
        const START: Self::State = KissLeong::START;

        fn transition(state: Self::State) -> Self::State {
            KissLeong::transition(state)
        }

        fn output(state: Self::State) -> u32 {
            skewed(KissLeong::output(state) >> 12)
        }
    }

    #[test]
    fn the_law_predicts_the_sampler_over_skewed_words() {
        let weights = ziggurat_law(1 << 20, skewed, &|_| ());
        let total: f64 = weights.iter().sum();
        let law: Vec<f64> = weights.iter().map(|weight| weight / total).collect();
        let counts = plain_counts::<RnorShortcut, Skewed>(Skewed::START, 1 << 22);
        let fit = stats::chi_square(&counts, &law, stats::Pooling::Sparse(10.0)).unwrap();
        assert!(fit.p_value.value() > 1e-3, "{fit:?}");
        assert!(Binning::Leong.test(&counts).unwrap().statistic > 1e6);
    }
}
