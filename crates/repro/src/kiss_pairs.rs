//! The exact law of the low bits of two successive KISS words, over a period too long to walk.
//!
//! Those bits depend on the register w, and on the shift register with CONG. The two parts have
//! coprime periods, so each state of one meets each state of the other once, and the law of the
//! whole is a convolution of two short counts.

use anyhow::Result;
use enumerate::{QUIET, histogram, orbit_histogram};
use prng_cores::{Cong, Kiss99, KissState, Machine, RegisterW, Shr3, Shr99};

use crate::detection::{Detection, ExactLaw};
use crate::orbit::{CarryOrbit, SHR99_ORDER, joint_period, period};

/// The low three bits are counted.
const VALUES: usize = 8;
const PAIRS: usize = VALUES * VALUES;

/// How often each pair of endings occurs in one period, the first word's ending foremost.
pub(crate) struct EndingPairs([u128; PAIRS]);

impl EndingPairs {
    /// For KISS99, for KISS99 with a seed of CONG that is one higher, and for the KISS of Leong et al.
    pub(crate) fn count() -> Result<[EndingPairs; 3]> {
        let [w, _] = CarryOrbit::both(RegisterW::default())?;
        let carries =
            orbit_histogram::<RegisterW>(w.start, w.period, PAIRS, pair::<RegisterW>, QUIET);

        // This register's period is even, so CONG's low bits are partly tied to its phase.
        let shift = period::<Shr99>(Shr99::START, SHR99_ORDER)?;
        let steps = joint_period(&[shift, VALUES as u64]) as u64;
        let with_cong = |s: KissState| pair::<Shr99>(s.j) * VALUES + s.c as usize % VALUES;
        let tied =
            orbit_histogram::<Kiss99>(Kiss99::START, steps, PAIRS * VALUES, with_cong, QUIET);

        let shifts = histogram(&(1..=u32::MAX), PAIRS, pair::<Shr3>, QUIET);
        let free = shifts.iter().flat_map(|&count| [count; VALUES]).collect();
        let shifted = with_next_cong_seed(&tied);
        Ok([tied, shifted, free].map(|rest: Vec<u64>| EndingPairs::convolve(&carries, &rest)))
    }

    fn convolve(carries: &[u64], rest: &[u64]) -> EndingPairs {
        let mut counts = [0u128; PAIRS];
        for (carry, &these) in carries.iter().enumerate() {
            for (index, &those) in rest.iter().enumerate() {
                let (shift, cong) = (index / VALUES, pair::<Cong>((index % VALUES) as u32));
                let mixed = carry ^ cong;
                let first = (mixed / VALUES + shift / VALUES) % VALUES;
                let second = (mixed + shift) % VALUES;
                counts[first * VALUES + second] += u128::from(these) * u128::from(those);
            }
        }
        EndingPairs(counts)
    }

    /// The N for a test of the endings of single words, as a power of two.
    pub(crate) fn log2_draws_for_words(&self) -> Result<f64> {
        log2_draws(&Vec::from_iter(
            self.0.chunks(VALUES).map(|row| row.iter().sum()),
        ))
    }

    /// The same for pairs.
    pub(crate) fn log2_draws_for_pairs(&self) -> Result<f64> {
        log2_draws(&self.0)
    }
}

/// CONG's endings go round one cycle, so another seed only renames them.
fn with_next_cong_seed(counts: &[u64]) -> Vec<u64> {
    let mut renamed = vec![0; counts.len()];
    let mut registers = [Kiss99::START.c, Kiss99::START.c + 1];
    for _ in 0..VALUES {
        let [old, new] = registers.map(|c| c as usize % VALUES);
        for (to, from) in renamed.chunks_mut(VALUES).zip(counts.chunks(VALUES)) {
            to[new] = from[old];
        }
        registers = registers.map(Cong::transition);
    }
    renamed
}

#[inline(always)]
fn pair<M: Machine>(state: M::State) -> usize {
    let [first, second] = [state, M::transition(state)].map(|s| M::output(s) as usize % VALUES);
    first * VALUES + second
}

/// The errors are below the precision of a float probability, so they are taken in integers.
fn log2_draws(counts: &[u128]) -> Result<f64> {
    let (bins, total) = (counts.len() as u128, counts.iter().sum::<u128>());
    let epsilon = |&count: &u128| (count * bins).abs_diff(total) as f64 / total as f64;
    let squares: f64 = counts.iter().map(epsilon).map(|e| e * e).sum();
    // A test needs a fixed multiple of the paper's N, which any law on as many bins shows.
    let other =
        ExactLaw::against_uniform(Vec::from_iter((0..bins as u64).map(|bin| 100 + bin % 2)));
    let Detection { paper, test } = other.detection()?;
    Ok(libm::log2(stats::one_sigma_draws(bins as u64, squares / bins as f64)) + (test - paper))
}

#[cfg(test)]
mod tests {
    use prng_cores::{Jump, KissLeong};

    use super::*;

    #[test]
    fn renaming_gives_the_counts_of_the_next_seed() {
        let counts = |c: u32| {
            let index = |s: KissState| pair::<Shr99>(s.j) * VALUES + s.c as usize % VALUES;
            let start = KissState { c, ..Kiss99::START };
            orbit_histogram::<Kiss99>(start, 1000, PAIRS * VALUES, index, QUIET)
        };
        let seed = Kiss99::START.c;
        assert_eq!(with_next_cong_seed(&counts(seed)), counts(seed + 1));
    }

    #[test]
    fn the_convolution_of_one_state_is_its_pair_of_words() {
        for steps in 0..100 {
            let state = KissLeong::jump(KissLeong::START, steps);
            let (mut carries, mut rest) = ([0; PAIRS], [0; PAIRS * VALUES]);
            carries[pair::<RegisterW>(state.w)] = 2;
            rest[pair::<Shr3>(state.j) * VALUES + state.c as usize % VALUES] = 3;
            assert_eq!(
                EndingPairs::convolve(&carries, &rest).0[pair::<KissLeong>(state)],
                6
            );
        }
    }
}
