//! The first output of RNOR from every state of SHR3, counted into the intervals of Table 2.
//!
//! States are visited one layer at a time, so the layer's width and threshold are constants and no
//! table is gathered from. A word on the fast path is never turned into a float: the output grows
//! with the word's magnitude, so the edges of the intervals are turned into magnitudes instead.
//! The words of a block lie close together, so only one or two edges cut it, and a vector comparison
//! counts those past each. The other 2.75% are set aside, and most are settled without a branch.

use std::hint::select_unpredictable;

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

/// What becomes of the 2³² − 1 non-zero states.
pub(crate) struct FirstOutputCounts {
    /// How many give a value in each of the 128 intervals.
    pub(crate) intervals: Vec<u64>,
    /// How many leave the fast path in each of the 128 layers.
    pub(crate) slow: Vec<u64>,
}

pub(crate) fn count_all(progress: Progress) -> FirstOutputCounts {
    let intervals = Intervals::new();
    let cosets = Cosets::new(1, Shr0::transition, 7).expect("the low bits of T are independent");
    let count_layer = |both: &mut Vec<u64>, layer: u32| {
        let (counts, slow) = both.split_at_mut(128);
        slow[layer as usize] = count_layer(&cosets, &intervals, layer, counts);
        progress(1 << 25);
    };
    let mut counts = enumerate::sweep(&(0..=127), || vec![0; 256], count_layer, enumerate::QUIET);
    counts[intervals.index(first_output::<Shr3>(0))] -= 1;
    FirstOutputCounts {
        slow: counts.split_off(128),
        intervals: counts,
    }
}

/// Adds the 2²⁵ states whose first word chooses `layer`, and says how many leave the fast path.
pub(crate) fn count_layer(
    cosets: &Cosets,
    intervals: &Intervals,
    layer: u32,
    counts: &mut [u64],
) -> u64 {
    let counter = LayerCounter::new(intervals, layer as usize);
    let (mut states, mut magnitudes) = ([[0; Cosets::BATCH]; BLOCK], [[0; Cosets::BATCH]; BLOCK]);
    let (isa, mut slow) = (Isa::current(), 0);
    isa.run(
        #[inline(always)]
        || {
            let mut filled = 0;
            cosets.visit(
                layer,
                #[inline(always)]
                |batch, words| {
                    states[filled] = *batch;
                    for (magnitude, word) in magnitudes[filled].iter_mut().zip(words) {
                        *magnitude = word.cast_signed().unsigned_abs();
                    }
                    filled = (filled + 1) % BLOCK;
                    if filled == 0 {
                        let (states, sizes) =
                            (states.as_flattened_mut(), magnitudes.as_flattened());
                        if counter.count_fast(sizes, counts) > 0 {
                            let kept =
                                isa.retain(states, Some(sizes), counter.threshold..=u32::MAX);
                            counter.count_slow(&states[..kept], counts);
                            slow += kept as u64;
                        }
                    }
                },
            );
        },
    );
    slow
}

/// Batches that are dealt with together. It divides the number in a layer.
const BLOCK: usize = 8;

struct LayerCounter<'a> {
    intervals: &'a Intervals,
    /// The least magnitude that leaves the fast path.
    threshold: u32,
    /// For each interval, the least magnitude that is past it or leaves the fast path.
    ends: [u32; 128],
    /// The base layer has none.
    wedge: Option<Wedge>,
}

impl<'a> LayerCounter<'a> {
    fn new(intervals: &'a Intervals, layer: usize) -> Self {
        let threshold = LAYERS.k[layer];
        let end = |interval: usize| {
            let is_within =
                |size: u32| intervals.index(candidate(f64::from(size), layer)) <= interval;
            let with_bit =
                |last: u32, bit: u32| last | u32::from(is_within(last | 1 << bit)) << bit;
            threshold.min((0..31).rev().fold(0, with_bit) + 1)
        };
        LayerCounter {
            intervals,
            threshold,
            ends: std::array::from_fn(end),
            wedge: (layer > 0).then(|| Wedge::new(layer)),
        }
    }

    /// Counts the magnitudes that take the fast path, and says how many do not.
    #[inline(always)]
    fn count_fast(&self, magnitudes: &[u32], counts: &mut [u64]) -> u32 {
        let widen = |(least, most): (u32, u32), &size: &u32| (least.min(size), most.max(size));
        let (least, most) = magnitudes.iter().fold((u32::MAX, 0), widen);
        let first = self.ends.partition_point(|&end| end <= least);
        let mut left = magnitudes.len() as u32;
        for (count, &end) in counts[first..].iter_mut().zip(&self.ends[first..]) {
            let past = match end > most {
                true => 0,
                false => (magnitudes.iter()).fold(0u32, |past, &size| {
                    past.wrapping_add(u32::from(size >= end))
                }),
            };
            *count += u64::from(left - past);
            left = past;
            if left == 0 || end == self.threshold {
                break;
            }
        }
        left
    }

    #[inline(always)]
    fn count_slow(&self, states: &[u32], counts: &mut [u64]) {
        for states in states.chunks(WEDGES) {
            let outputs = match &self.wedge {
                Some(wedge) => wedge.quick_outputs(states),
                None => [f32::NAN; WEDGES],
            };
            for (&quick, &state) in outputs.iter().zip(states) {
                let x = match quick.is_nan() {
                    true => first_output::<Shr3>(state),
                    false => quick.into(),
                };
                counts[self.intervals.index(x)] += 1;
            }
        }
    }
}

/// So many states in a wedge are settled together.
const WEDGES: usize = 32;

/// The wedge test of one layer, with the exponential bounded by a polynomial.
struct Wedge {
    /// What a word is multiplied by.
    unit: f64,
    /// The density at the layer's bottom, and how much more it is at the top.
    bottom: f64,
    height: f64,
    /// The square of the layer's outer edge, and the density there.
    edge_squared: f64,
    edge_density: f64,
}

impl Wedge {
    fn new(layer: usize) -> Wedge {
        let edge = candidate(WORD_RANGE, layer);
        Wedge {
            unit: LAYERS.w[layer],
            bottom: LAYERS.f[layer],
            height: LAYERS.f[layer - 1] - LAYERS.f[layer],
            edge_squared: edge * edge,
            edge_density: libm::exp(-0.5 * edge * edge),
        }
    }

    /// The first outputs of states whose words are in the wedge. One is NaN if the test is too close
    /// to call, or if the retry leaves the fast path too.
    ///
    /// The look-ups have a loop of their own, or the compiler would vectorise nothing.
    #[inline(always)]
    fn quick_outputs(&self, states: &[u32]) -> [f32; WEDGES] {
        let (mut words, mut uniforms, mut retries) = ([0; WEDGES], [0; WEDGES], [0; WEDGES]);
        let mut firsts = [0; WEDGES];
        firsts[..states.len()].copy_from_slice(states);
        for i in 0..WEDGES {
            let second = Shr3::transition(firsts[i]);
            words[i] = Shr3::output(firsts[i]).cast_signed();
            uniforms[i] = Shr3::output(second).cast_signed();
            retries[i] = Shr3::output(Shr3::transition(second)).cast_signed();
        }
        let (mut units, mut thresholds) = ([0.0; WEDGES], [0; WEDGES]);
        for i in 0..WEDGES {
            let layer = (retries[i] & 127) as usize;
            (units[i], thresholds[i]) = (LAYERS.w[layer], LAYERS.k[layer]);
        }
        let mut outputs = [0.0; WEDGES];
        for i in 0..WEDGES {
            let kept = (f64::from(words[i]) * self.unit) as f32;
            let x = f64::from(kept);
            let height = self.bottom + (0.5 + f64::from(uniforms[i]) * UNI_STEP) * self.height;
            // For t from 0 to 1, exp(t) exceeds this cubic by less than t^4 / 12.
            let t = 0.5 * (self.edge_squared - x * x);
            let cubic = 1.0 + t * (1.0 + t * (0.5 + t * (1.0 / 6.0)));
            let is_accepted = height < self.edge_density * (cubic - 1e-12);
            let most = cubic + t * t * t * t * (1.0 / 12.0) + 1e-12;
            let is_rejected = height > self.edge_density * most;

            let retried = (f64::from(retries[i]) * units[i]) as f32;
            let is_fast = retries[i].unsigned_abs() < thresholds[i];
            let otherwise = select_unpredictable(is_rejected & is_fast, retried, f32::NAN);
            outputs[i] = select_unpredictable(is_accepted, kept, otherwise);
        }
        outputs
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
                    let mut slow = count_layer(cosets, intervals, layer, &mut fast);
                    cosets.visit(layer, |states, words| {
                        let sizes = words.iter().map(|word| word.cast_signed().unsigned_abs());
                        slow -= sizes
                            .filter(|&size| size >= LAYERS.k[layer as usize])
                            .count() as u64;
                        for x in states.map(|state| first_output::<Shr3>(state).abs()) {
                            plain[intervals.edges.partition_point(|&edge| edge <= x) - 1] += 1;
                        }
                    });
                    assert_eq!((fast, slow), (plain, 0), "layer {layer}");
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
