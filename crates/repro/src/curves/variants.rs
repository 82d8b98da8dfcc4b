//! Generators with one property changed, for finding out which property causes a failure.

use std::marker::PhantomData;

use prng_cores::{Jump, Machine};

/// Every `N`-th word of `M`. If `N` and the period are coprime, a lap holds the same words as
/// before, but neighbours are no longer successors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EveryNth<M, const N: u64>(PhantomData<M>);

impl<M: Machine, const N: u64> Machine for EveryNth<M, N> {
    type State = M::State;
    const START: M::State = M::START;

    #[inline(always)]
    fn transition(mut state: M::State) -> M::State {
        for _ in 0..N {
            state = M::transition(state);
        }
        state
    }

    #[inline(always)]
    fn output(state: M::State) -> u32 {
        M::output(state)
    }
}

impl<M: Jump, const N: u64> Jump for EveryNth<M, N> {
    fn jump(state: M::State, steps: u64) -> M::State {
        M::jump(state, N * steps)
    }
}

/// A one-to-one map of words, after which related words look unrelated.
pub(crate) trait Scrambler: Copy + Send + Sync + 'static {
    /// What the tables call the Ziggurat over SHR0 with this scrambler.
    const MODEL: &'static str;

    fn scramble(word: u32) -> u32;
}

/// The words of `M` through `S`: the same period, and words as even as before.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scrambled<M, S>(PhantomData<(M, S)>);

impl<M: Machine, S: Scrambler> Machine for Scrambled<M, S> {
    type State = M::State;
    const START: M::State = M::START;

    #[inline(always)]
    fn transition(state: M::State) -> M::State {
        M::transition(state)
    }

    #[inline(always)]
    fn output(state: M::State) -> u32 {
        S::scramble(M::output(state))
    }
}

impl<M: Jump, S: Scrambler> Jump for Scrambled<M, S> {
    fn jump(state: M::State, steps: u64) -> M::State {
        M::jump(state, steps)
    }
}

/// Both steps can be undone, if the multiplier is odd.
#[inline(always)]
fn shift_and_multiply(word: u32, shift: u32, multiplier: u32) -> u32 {
    (word ^ word >> shift).wrapping_mul(multiplier)
}

/// The finaliser of Appleby's MurmurHash3.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Murmur3;

impl Scrambler for Murmur3 {
    const MODEL: &'static str = "rnor over murmur3 of shr0";

    #[inline(always)]
    fn scramble(word: u32) -> u32 {
        let word = shift_and_multiply(word, 16, 0x85eb_ca6b);
        shift_and_multiply(shift_and_multiply(word, 13, 0xc2b2_ae35), 16, 1)
    }
}

/// Four rounds of a Feistel network, each of which changes one half by a hash of the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feistel;

impl Scrambler for Feistel {
    const MODEL: &'static str = "rnor over feistel of shr0";

    #[inline(always)]
    fn scramble(word: u32) -> u32 {
        // The fractions of the square roots of 2, 3, 5 and 7: keys with nothing chosen about them.
        const KEYS: [u32; 4] = [0x6a09_e667, 0xbb67_ae85, 0x3c6e_f372, 0xa54f_f53a];
        let (mut left, mut right) = (word >> 16, word & 0xffff);
        for key in KEYS {
            let keyed = right ^ key;
            (left, right) = (right, left ^ keyed.wrapping_mul(keyed) >> 16);
        }
        left << 16 | right
    }
}

#[cfg(test)]
mod tests {
    use prng_cores::{Mwc, Shr3};

    use super::*;

    #[test]
    fn every_seventh_word_is_that_of_plain_stepping() {
        type Seventh = EveryNth<Mwc, 7>;
        let plain = (0..35).fold(Mwc::START, |state, _| Mwc::transition(state));
        assert_eq!(
            (0..5).fold(Mwc::START, |state, _| Seventh::transition(state)),
            plain
        );
        assert_eq!(Seventh::jump(Mwc::START, 5), plain);
    }

    /// A random map would give about 128 collisions here, and SHR3's output is no better.
    #[test]
    fn the_scramblers_give_no_word_twice() {
        let collisions = |map: fn(u32) -> u32| {
            let mut words =
                Vec::from_iter((0..1u32 << 20).map(|i| map(i.wrapping_mul(0x9e37_79b9))));
            words.sort_unstable();
            words.array_windows().filter(|[a, b]| a == b).count()
        };
        let scramblers = [Murmur3::scramble, Feistel::scramble];
        assert_eq!(scramblers.map(collisions), [0; 2]);
        assert!(collisions(Shr3::output) > 50);
    }
}
