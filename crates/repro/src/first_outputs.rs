//! The first output of RNOR from every state of SHR3, counted into the intervals of Table 2.
//!
//! States are visited one layer at a time, so the layer's width and threshold are constants and no
//! table is gathered from. A word on the fast path is never turned into a float: the output grows
//! with the word's magnitude, so the edges of the intervals are turned into magnitudes instead.
//! The other 2.75% are set aside, and most of those are settled without a branch.

use enumerate::{Cosets, Progress};
use prng_cores::{Machine, Shr0, Shr3, Stream};
use samplers::historical::{Rnor, Sampler, X87};
use vector::Isa;

use crate::rnor::{LAYERS, UNI_STEP, WORD_RANGE, candidate};

/// Interval `i` holds `edges[i] <= |x| < edges[i + 1]`.
pub(crate) struct Intervals {
    /// Zero, the layers' outer edges as the program stores them, and infinity.
    pub(crate) edges: [f64; 129],
    /// The interval in which each cell of width 1/256 starts. No cell holds two edges.
    cells: [u8; 1024],
}

impl Intervals {
    pub(crate) fn new() -> Intervals {
        let edges: [f64; 129] = std::array::from_fn(|i| match i {
            0 => 0.0,
            128 => f64::INFINITY,
            _ => LAYERS.w[i] * WORD_RANGE,
        });
        let first = |cell| edges.partition_point(|&edge| edge <= cell as f64 / 256.0) as u8 - 1;
        let cells = std::array::from_fn(first);
        Intervals { edges, cells }
    }

    #[inline(always)]
    pub(crate) fn index(&self, x: f64) -> usize {
        let first = usize::from(self.cells[((x.abs() * 256.0) as u32).min(1023) as usize]);
        first + usize::from(x.abs() >= self.edges[first + 1])
    }
}

/// The plain way to the first output.
#[inline(always)]
pub(crate) fn first_output<M: Machine>(state: M::State) -> f64 {
    let output = Rnor::<X87>::new().try_sample(&mut Stream::<M>::new(state));
    output.expect("a shift register never uses up the budget")
}

/// The counts of the 128 intervals, over all 2³² − 1 non-zero states.
pub(crate) fn count_all(progress: Progress) -> Vec<u64> {
    let intervals = Intervals::new();
    let cosets = Cosets::new(1, Shr0::transition, 7).expect("the low bits of T are independent");
    let count_layer = |counts: &mut Vec<u64>, layer: u32| {
        count_layer(&cosets, &intervals, layer, counts);
        progress(1 << 25);
    };
    let mut counts = enumerate::sweep(&(0..=127), || vec![0; 128], count_layer, enumerate::QUIET);
    counts[intervals.index(first_output::<Shr3>(0))] -= 1;
    counts
}

/// Adds the 2²⁵ states whose first word chooses `layer`.
pub(crate) fn count_layer(cosets: &Cosets, intervals: &Intervals, layer: u32, counts: &mut [u64]) {
    let mut tally = LayerTally::new(intervals, layer as usize);
    let (mut states, mut magnitudes) = ([[0; Cosets::BATCH]; BLOCK], [[0; Cosets::BATCH]; BLOCK]);
    let isa = Isa::current();
    isa.run(
        #[inline(always)]
        || {
            let mut filled = 0;
            cosets.visit(
                layer,
                #[inline(always)]
                |batch, words| {
                    states[filled] = *batch;
                    magnitudes[filled] = words.map(|word| word.cast_signed().unsigned_abs());
                    filled = (filled + 1) % BLOCK;
                    if filled == 0 {
                        let (states, sizes) =
                            (states.as_flattened_mut(), magnitudes.as_flattened());
                        tally.count_fast(sizes);
                        let slow = isa.retain(states, Some(sizes), tally.threshold..=u32::MAX);
                        tally.count_slow(&states[..slow], counts);
                    }
                },
            );
        },
    );
    tally.add_fast_to(counts);
}

/// Batches that are dealt with together. It divides the number in a layer.
const BLOCK: usize = 16;

/// A cell of magnitudes is `2^CELL_BITS` wide: narrower than any interval, in every layer.
const CELL_BITS: u32 = 21;
const CELLS: usize = 1 << (32 - CELL_BITS);

struct LayerTally<'a> {
    intervals: &'a Intervals,
    layer: usize,
    /// The least magnitude that leaves the fast path.
    threshold: u32,
    /// Where in each cell the interval changes, if it does.
    splits: [u32; CELLS],
    /// How many magnitudes fell in each cell, below its split and from there up. Those that left
    /// the fast path are among them, and `count_slow` takes them out.
    halves: [[u32; 2]; CELLS],
}

impl<'a> LayerTally<'a> {
    fn new(intervals: &'a Intervals, layer: usize) -> Self {
        let mut tally = LayerTally {
            intervals,
            layer,
            threshold: LAYERS.k[layer],
            splits: [u32::MAX; CELLS],
            halves: [[0; 2]; CELLS],
        };
        for cell in 0..CELLS / 2 {
            let start = (cell as u32) << CELL_BITS;
            let same = |magnitude| tally.interval(magnitude) == tally.interval(start);
            let last = (0..CELL_BITS).rev().fold(start, |last, bit| {
                if same(last | 1 << bit) {
                    last | 1 << bit
                } else {
                    last
                }
            });
            tally.splits[cell] = last + 1;
        }
        tally
    }

    fn interval(&self, magnitude: u32) -> usize {
        let x = candidate(f64::from(magnitude), self.layer);
        self.intervals.index(x)
    }

    #[inline(always)]
    fn half(&mut self, magnitude: u32) -> &mut u32 {
        let cell = (magnitude >> CELL_BITS) as usize;
        &mut self.halves[cell][usize::from(magnitude >= self.splits[cell])]
    }

    #[inline(always)]
    fn count_fast(&mut self, magnitudes: &[u32]) {
        for eight in magnitudes.as_chunks::<8>().0 {
            for &magnitude in eight {
                let half = self.half(magnitude);
                *half = half.wrapping_add(1);
            }
        }
    }

    #[inline(always)]
    fn count_slow(&mut self, states: &[u32], counts: &mut [u64]) {
        let wedge = (self.layer > 0).then(|| Wedge::new(self.layer));
        for states in states.chunks(64) {
            let mut outputs = [f64::NAN; 64];
            if let Some(wedge) = &wedge {
                for (output, &state) in outputs.iter_mut().zip(states) {
                    *output = wedge.quick_output(state);
                }
            }
            for (&quick, &state) in outputs.iter().zip(states) {
                *self.half(Shr3::output(state).cast_signed().unsigned_abs()) -= 1;
                let x = if quick.is_nan() {
                    first_output::<Shr3>(state)
                } else {
                    quick
                };
                counts[self.intervals.index(x)] += 1;
            }
        }
    }

    fn add_fast_to(&self, counts: &mut [u64]) {
        for (cell, &[below, above]) in self.halves.iter().enumerate() {
            counts[self.interval((cell as u32) << CELL_BITS)] += u64::from(below);
            counts[self.interval(self.splits[cell])] += u64::from(above);
        }
    }
}

/// The wedge test of one layer, with the exponential bounded by a polynomial.
struct Wedge {
    layer: usize,
    /// The square of the layer's outer edge, and the density there.
    edge_squared: f64,
    edge_density: f64,
}

impl Wedge {
    fn new(layer: usize) -> Wedge {
        let edge = candidate(WORD_RANGE, layer);
        Wedge {
            layer,
            edge_squared: edge * edge,
            edge_density: libm::exp(-0.5 * edge * edge),
        }
    }

    /// The first output of a state whose word is in the wedge. It is NaN if the test is too close
    /// to call, or if the retry leaves the fast path too.
    #[inline(always)]
    fn quick_output(&self, first: u32) -> f64 {
        let second = Shr3::transition(first);
        let third = Shr3::transition(second);
        let [word, uniform, retry] = [first, second, third].map(|j| Shr3::output(j).cast_signed());

        let x = candidate(f64::from(word), self.layer);
        let (top, bottom) = (LAYERS.f[self.layer - 1], LAYERS.f[self.layer]);
        let height = bottom + (0.5 + f64::from(uniform) * UNI_STEP) * (top - bottom);
        // For t from 0 to 1, exp(t) exceeds this cubic by less than t^4 / 12.
        let t = 0.5 * (self.edge_squared - x * x);
        let cubic = 1.0 + t * (1.0 + t * (0.5 + t * (1.0 / 6.0)));
        let accepted = height < self.edge_density * (cubic - 1e-12);
        let rejected = height > self.edge_density * (cubic + t * t * t * t * (1.0 / 12.0) + 1e-12);

        let layer = (retry & 127) as usize;
        let retried = candidate(f64::from(retry), layer);
        let fast = retry.unsigned_abs() < LAYERS.k[layer];
        let otherwise = std::hint::select_unpredictable(rejected & fast, retried, f64::NAN);
        std::hint::select_unpredictable(accepted, x, otherwise)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The base with its tail, the top with no fast path, and the widest wedge.
    #[test]
    fn layers_are_counted_as_by_the_plain_sampler_and_a_search() {
        let intervals = Intervals::new();
        let cosets = Cosets::new(1, Shr0::transition, 7).unwrap();
        rayon::scope(|scope| {
            for layer in [0, 1, 127] {
                let (cosets, intervals) = (&cosets, &intervals);
                scope.spawn(move |_| {
                    let (mut fast, mut plain) = ([0; 128], [0; 128]);
                    count_layer(cosets, intervals, layer, &mut fast);
                    cosets.visit(layer, |states, _| {
                        for x in states.map(|state| first_output::<Shr3>(state).abs()) {
                            plain[intervals.edges.partition_point(|&edge| edge <= x) - 1] += 1;
                        }
                    });
                    assert_eq!(fast, plain, "layer {layer}");
                });
            }
        });
    }

    #[test]
    fn the_bound_on_the_exponential_covers_every_wedge() {
        let edges = Intervals::new().edges;
        for pair in edges[..128].windows(2) {
            assert!(0.5 * (pair[1] * pair[1] - pair[0] * pair[0]) < 1.0);
            assert!(pair[1] - pair[0] > 1.0 / 256.0);
        }
    }
}
