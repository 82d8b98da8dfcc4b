//! Visiting the states of a map `m x + L(x)` in order of the low bits of their outputs.
//!
//! The low `k` bits of the output depend only on the low `k` bits of `x` and of `L(x)`. When those
//! `2k` bits are independent linear functions of `x`, each choice of them leaves a coset of
//! `2^(32 - 2k)` states. So the states whose outputs end in given bits can be listed outright: for
//! each ending of `x`, take the coset whose `L(x)` makes up the difference.

use std::array;

use vector::Isa;

use crate::sweep::in_chunks;
use crate::{Census, Progress, Tally};

/// A map `x ↦ m x + L(x)` modulo 2³², where `L` is linear over GF(2), as a shift register is,
/// with its states split into classes by the low bits of their outputs.
#[derive(Clone, Debug)]
pub struct Cosets {
    width: u32,
    low_bits: u32,
    multiplier: u32,
    /// An ending has a high part of 7 bits, and a low part. For each low part of an ending of `x`, a
    /// state that has it and whose `L(x)` ends in zeros.
    by_state: Vec<CosetPoint>,
    /// For each low part of an ending of `L(x)`, a state that gives it and itself ends in zeros.
    by_image: Vec<CosetPoint>,
    /// For each high part that `m x + L(x)` should have, the states that give it.
    by_sum: Vec<CosetBatch>,
    /// A basis of the states for which both end in zeros. The later a vector, the higher the bits
    /// that it changes.
    kernel: Vec<CosetPoint>,
}

/// A state in the low half and its image under `L` in the high half, so that one XOR adds both.
type CosetPoint = u64;

/// One state for each high part of an ending of `x`, and their images. All low parts are 0.
#[derive(Clone, Debug)]
#[repr(align(64))]
struct CosetBatch {
    states: [u32; Cosets::BATCH],
    images: [u32; Cosets::BATCH],
}

impl Cosets {
    /// The number of states that [`Cosets::visit`] hands over at once.
    pub const BATCH: usize = 128;

    /// Splits the states of `multiplier * x + linear(x)` by the `low_bits` low bits of the output.
    ///
    /// Gives `None` unless `low_bits` is from 7 to 16, and that many low bits of `x` and of
    /// `linear(x)` are independent. `linear` is trusted to be linear: only single bits go into it.
    pub fn new(multiplier: u32, linear: impl Fn(u32) -> u32, low_bits: u32) -> Option<Cosets> {
        Cosets::on_width(32, multiplier, linear, low_bits)
    }

    fn on_width(
        width: u32,
        multiplier: u32,
        linear: impl Fn(u32) -> u32,
        low_bits: u32,
    ) -> Option<Cosets> {
        if !(Self::BATCH.ilog2()..=width / 2).contains(&low_bits) {
            return None;
        }
        let mut basis: Vec<CosetPoint> = (0..width)
            .map(|bit| 1 << bit | u64::from(linear(1 << bit)) << 32)
            .collect();
        for (row, bit) in (0..low_bits).chain(32..32 + low_bits).enumerate() {
            eliminate(&mut basis, row, bit)?;
        }
        // The same for the top bits, as far as they are independent. They then change seldom.
        let mut row = 2 * low_bits as usize;
        for bit in (low_bits..width).rev().flat_map(|bit| [bit, 32 + bit]) {
            row += usize::from(eliminate(&mut basis, row, bit).is_some());
        }
        let k = low_bits as usize;
        let low_part = k - Self::BATCH.ilog2() as usize;
        let (state_low, state_high) = basis[..k].split_at(low_part);
        let (image_low, image_high) = basis[k..2 * k].split_at(low_part);
        let (state_high, image_high) = (span(state_high), span(image_high));
        let giving = |sum: u32| {
            let points: [CosetPoint; Self::BATCH] = array::from_fn(|high| {
                let rest = sum.wrapping_sub(multiplier.wrapping_mul(high as u32));
                state_high[high] ^ image_high[rest as usize % Self::BATCH]
            });
            CosetBatch {
                states: points.map(|point| point as u32),
                images: points.map(|point| (point >> 32) as u32),
            }
        };
        Some(Cosets {
            width,
            low_bits,
            multiplier,
            by_state: span(state_low),
            by_image: span(image_low),
            by_sum: (0..Self::BATCH as u32).map(giving).collect(),
            kernel: basis[2 * k..].iter().rev().copied().collect(),
        })
    }

    /// Calls `batch(states, outputs)` until it has seen each state whose output ends in the bits
    /// of `ending`. Call it inside [`Isa::run`] to have it vectorised.
    ///
    /// The order is unspecified. With few `low_bits`, successive batches tend to share the top bits
    /// of `x` and of `L(x)`, so that for a multiplier of 1 their outputs lie close together.
    #[inline(always)]
    pub fn visit(
        &self,
        ending: u32,
        mut batch: impl FnMut(&[u32; Self::BATCH], &[u32; Self::BATCH]),
    ) {
        let word = u32::MAX >> (32 - self.width);
        let low_part = self.by_state.len().ilog2();
        for (low, start) in (0..).zip(&self.by_state) {
            let rest = ending.wrapping_sub(self.multiplier.wrapping_mul(low));
            let highs = &self.by_sum[(rest >> low_part) as usize % Self::BATCH];
            let mut offset = start ^ self.by_image[rest as usize & (self.by_image.len() - 1)];
            // A Gray code runs through the coset by adding one basis vector at a time.
            for step in 1..=1u32 << self.kernel.len() {
                let (mut states, mut outputs) = ([0; Self::BATCH], [0; Self::BATCH]);
                for lane in 0..Self::BATCH {
                    states[lane] = highs.states[lane] ^ offset as u32;
                    let image = highs.images[lane] ^ (offset >> 32) as u32;
                    let product = self.multiplier.wrapping_mul(states[lane]);
                    outputs[lane] = product.wrapping_add(image) & word;
                }
                batch(&states, &outputs);
                offset ^= self
                    .kernel
                    .get(step.trailing_zeros() as usize)
                    .unwrap_or(&0);
            }
        }
    }

    /// The preimage census of the map, leaving out state 0 if `skip_zero` is set.
    ///
    /// Each thread counts one class at a time in `2^(32 - low_bits)` bytes. That is many times
    /// faster than a general census if those bytes fit in the cache, as they do from 14 bits up.
    pub fn census(&self, skip_zero: bool, progress: Progress) -> Census {
        let class_size = 1 << (self.width - self.low_bits);
        let count = |census: &mut Census, endings: std::ops::Range<u64>| {
            let mut counters = vec![0; class_size];
            for ending in endings {
                let skip_zero = skip_zero && ending == 0;
                let class = Isa::current().run(
                    #[inline(always)]
                    || self.count_class(ending as u32, &mut counters),
                );
                // A counter that wrapped round has lost states from the total.
                let exact = class.states() == class_size as u64 && !skip_zero;
                census.merge(match exact {
                    true => class,
                    false => self.count_class_plainly(ending as u32, skip_zero),
                });
                progress(class_size as u64);
            }
        };
        in_chunks(1 << self.low_bits, Census::default, count)
    }

    #[inline(always)]
    fn count_class(&self, ending: u32, counters: &mut [u8]) -> Census {
        counters.fill(0);
        let shift = self.low_bits;
        self.visit(
            ending,
            #[inline(always)]
            |_, outputs| {
                let places = outputs.map(|output| output >> shift);
                for eight in places.as_chunks::<8>().0 {
                    for &place in eight {
                        let counter = &mut counters[place as usize];
                        *counter = counter.wrapping_add(1);
                    }
                }
            },
        );
        Census::of_counters(counters)
    }

    fn count_class_plainly(&self, ending: u32, skip_zero: bool) -> Census {
        let mut counters = vec![0u32; 1 << (self.width - self.low_bits)];
        self.visit(ending, |states, outputs| {
            for (&state, &output) in states.iter().zip(outputs) {
                counters[(output >> self.low_bits) as usize] += u32::from(state != 0 || !skip_zero);
            }
        });
        let rows = counters.into_iter().map(|sources| (sources.into(), 1));
        rows.collect()
    }
}

/// A step of Gauss-Jordan elimination, which leaves `bit` set in the vector at `row` alone. It gives
/// `None` if no vector from there on has that bit.
fn eliminate(basis: &mut [CosetPoint], row: usize, bit: u32) -> Option<()> {
    let found = basis[row..]
        .iter()
        .position(|point| point >> bit & 1 == 1)?;
    basis.swap(row, row + found);
    let pivot = basis[row];
    for (other, point) in basis.iter_mut().enumerate() {
        if other != row && *point >> bit & 1 == 1 {
            *point ^= pivot;
        }
    }
    Some(())
}

/// Every sum of these vectors. Bit `i` of an entry's index says whether it includes vector `i`.
fn span(basis: &[CosetPoint]) -> Vec<CosetPoint> {
    let mut sums = vec![0];
    for vector in basis {
        let with_it: Vec<CosetPoint> = sums.iter().map(|sum| sum ^ vector).collect();
        sums.extend(with_it);
    }
    sums
}

#[cfg(test)]
mod tests {
    use prng_cores::{Machine, Shr0, Shr3};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::QUIET;

    const WIDTH: u32 = 18;
    const WORD: u32 = (1 << WIDTH) - 1;

    fn brute_force(map: impl Fn(u32) -> u32, skip_zero: bool) -> Census {
        let mut counters = vec![0; 1 << WIDTH];
        for x in u32::from(skip_zero)..=WORD {
            counters[(map(x) & WORD) as usize] += 1;
        }
        counters.into_iter().map(|sources| (sources, 1)).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 24,
            rng_seed: RngSeed::Fixed(3),
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_census_agrees_with_brute_force(
            images in prop::array::uniform18(0..=WORD),
            multiplier: u32,
            low_bits in 7..=9u32,
            skip_zero: bool,
        ) {
            let linear = |x: u32| (0..18).fold(0, |y, bit| y ^ (images[bit] * (x >> bit & 1)));
            let cosets = Cosets::on_width(WIDTH, multiplier, linear, low_bits);
            prop_assume!(cosets.is_some());
            let map = |x| multiplier.wrapping_mul(x).wrapping_add(linear(x));
            prop_assert_eq!(cosets.unwrap().census(skip_zero, QUIET), brute_force(map, skip_zero));
        }
    }

    #[test]
    fn counters_that_overflow_are_counted_again() {
        let census = Cosets::on_width(WIDTH, 0, |x| x >> 9, 8)
            .unwrap()
            .census(true, QUIET);
        assert_eq!(census.outputs_with(512), 511);
        assert_eq!(census, brute_force(|x| x >> 9, true));
    }

    #[test]
    fn dependent_bits_are_refused() {
        assert!(Cosets::new(1, |x| x ^ (x << 3), 7).is_none());
        assert!(Cosets::new(1, Shr0::transition, 16).is_none());
    }

    #[test]
    fn a_class_of_shr3_holds_its_share_of_distinct_states() {
        let mut seen = Vec::new();
        let cosets = Cosets::new(1, Shr0::transition, 15).unwrap();
        cosets.visit(12345, |states, outputs| {
            assert_eq!(&states.map(Shr3::output), outputs);
            assert!(outputs.iter().all(|output| output & 0x7fff == 12345));
            seen.extend_from_slice(states);
        });
        seen.sort_unstable();
        seen.dedup();
        assert_eq!(seen.len(), 1 << 17);
    }
}
