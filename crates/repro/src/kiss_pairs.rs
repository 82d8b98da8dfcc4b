//! The exact law of the low bits of two successive KISS words, over a period too long to walk.
//!
//! Those bits depend on the register w, and on the shift register with CONG. The two parts have
//! coprime periods, so each state of one meets each state of the other once, and the law of the
//! whole is a convolution of two short counts.

use anyhow::Result;
use enumerate::{QUIET, histogram, orbit_histogram};
use prng_cores::{Cong, Kiss99, KissState, Machine, RegisterW, Shr3, Shr99};

use crate::orbit::{CarryOrbit, SHR99_ORDER, joint_period, period};

/// The low three bits are counted.
const VALUES: usize = 8;
const PAIRS: usize = VALUES * VALUES;

/// How often each pair of endings occurs in one period, the first word's ending foremost.
pub(crate) struct EndingPairs([u128; PAIRS]);

impl EndingPairs {
    /// For KISS99, and for the KISS of Leong et al.
    pub(crate) fn count() -> Result<[EndingPairs; 2]> {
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
        Ok([tied, free].map(|rest: Vec<u64>| EndingPairs::convolve(&carries, &rest)))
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

    /// The paper's N for the endings of single words, as a power of two.
    pub(crate) fn log2_draws_for_words(&self) -> f64 {
        log2_draws(&Vec::from_iter(
            self.0.chunks(VALUES).map(|row| row.iter().sum()),
        ))
    }

    /// The same for pairs.
    pub(crate) fn log2_draws_for_pairs(&self) -> f64 {
        log2_draws(&self.0)
    }
}

#[inline(always)]
fn pair<M: Machine>(state: M::State) -> usize {
    let [first, second] = [state, M::transition(state)].map(|s| M::output(s) as usize % VALUES);
    first * VALUES + second
}

/// The errors are below the precision of a float probability, so they are taken in integers.
fn log2_draws(counts: &[u128]) -> f64 {
    let (bins, total) = (counts.len() as u128, counts.iter().sum::<u128>());
    let epsilon = |&count: &u128| (count * bins).abs_diff(total) as f64 / total as f64;
    let squares: f64 = counts.iter().map(epsilon).map(|e| e * e).sum();
    libm::log2(stats::one_sigma_draws(bins as u64, squares / bins as f64))
}

#[cfg(test)]
mod tests {
    use prng_cores::{Jump, KissLeong};

    use super::*;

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
