//! Periods, and the two orbits of a multiply-with-carry register.

use anyhow::{Result, ensure};
use enumerate::Progress;
use prng_cores::{CarryRegister, Jump, Machine};

use crate::detection::ExactLaw;

/// A multiple of every period of the 1999 shift register. [`period`] verifies it at each use.
pub(crate) const SHR99_ORDER: u64 = 306_706_140;

/// The prime factors of `n`, with repeats.
pub(crate) fn factors(mut n: u64) -> Vec<u64> {
    let (mut found, mut trial) = (Vec::new(), 2);
    while trial * trial <= n {
        if n.is_multiple_of(trial) {
            found.push(trial);
            n /= trial;
        } else {
            trial += 1;
        }
    }
    found.extend((n > 1).then_some(n));
    found
}

/// The exact period of `state`, given any `multiple` of it.
pub(crate) fn period<M: Jump>(state: M::State, multiple: u64) -> Result<u64> {
    let returns = |steps| M::jump(state, steps) == state;
    ensure!(
        returns(multiple),
        "{state:?} does not recur in {multiple} steps"
    );
    Ok(factors(multiple)
        .into_iter()
        .fold(multiple, |steps, prime| {
            if returns(steps / prime) {
                steps / prime
            } else {
                steps
            }
        }))
}

/// The period of independent registers with these periods.
pub(crate) fn joint_period(periods: &[u64]) -> u128 {
    periods.iter().fold(1, |joint, &period| {
        let (mut divisor, mut rest) = (joint, u128::from(period));
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        joint / divisor * u128::from(period)
    })
}

/// One orbit of the register with multiplier `A`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CarryOrbit<const A: u32, const X: u32> {
    pub(crate) name: &'static str,
    pub(crate) start: u32,
    pub(crate) period: u64,
}

impl<const A: u32, const X: u32> CarryOrbit<A, X> {
    pub(crate) const MODULUS: u32 = CarryRegister::<A, X>::MODULUS;

    /// The orbit of the register's published start, and the orbit of its negative.
    pub(crate) fn both(_: CarryRegister<A, X>) -> Result<[Self; 2]> {
        let orbit = |name, start| {
            let period = period::<CarryRegister<A, X>>(start, u64::from(Self::MODULUS) - 1)?;
            anyhow::Ok(CarryOrbit {
                name,
                start,
                period,
            })
        };
        let default = orbit("default", CarryRegister::<A, X>::START)?;
        // A cyclic group has the element −1 in a subgroup only if that subgroup's order is even.
        ensure!(
            default.period % 2 == 1,
            "the orbit of {X} holds its own negative"
        );
        Ok([default, orbit("other", Self::MODULUS - X)?])
    }

    /// The exact law, against a uniform one, of a function of the state with `bins` values.
    pub(crate) fn law(
        &self,
        bins: usize,
        bin_of: impl Fn(u32) -> u32 + Sync,
        progress: Progress,
    ) -> ExactLaw {
        let bin_of = |state| bin_of(state) as usize;
        ExactLaw::against_uniform(enumerate::orbit_histogram::<CarryRegister<A, X>>(
            self.start,
            self.period,
            bins,
            bin_of,
            progress,
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_is_the_number_of_steps_to_the_first_return() {
        type Small = CarryRegister<5, 1>;
        let states =
            std::iter::successors(Some(Small::transition(1)), |&x| Some(Small::transition(x)));
        let steps = 1 + states.take_while(|&x| x != 1).count() as u64;
        assert_eq!(period::<Small>(1, steps * 360).unwrap(), steps);
        assert!(period::<Small>(1, steps + 1).is_err());
        assert_eq!(joint_period(&[4, 6, 5]), 60);
        assert_eq!(factors(u32::MAX.into()), [3, 5, 17, 257, 65537]);
    }
}
