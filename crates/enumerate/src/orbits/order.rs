//! The scrambled order of the states.

const FIRST: u32 = 0x9e37_79b9;
const SECOND: u32 = 0x85eb_ca6b;

/// A permutation of the words of one width. In the natural order, a counter would walk for ever
/// before it met an earlier state.
#[derive(Clone, Copy)]
pub(super) struct StateOrder {
    pub(super) mask: u32,
    /// At least half the width, so that `x ^ x >> shift` undoes itself.
    shift: u32,
}

impl StateOrder {
    pub(super) fn new(mask: u32) -> StateOrder {
        let shift = mask.count_ones().div_ceil(2);
        StateOrder { mask, shift }
    }

    pub(super) fn states(self) -> u64 {
        u64::from(self.mask) + 1
    }

    /// Whether the output along a cycle of this length is tallied.
    pub(super) fn is_long(self, length: u64) -> bool {
        length >= (self.states() >> 12).max(1 << 12)
    }

    /// The place of a state in the order, from 0.
    #[inline(always)]
    pub(super) fn rank(self, state: u32) -> u32 {
        self.mix(state, FIRST, SECOND)
    }

    /// The state in a given place.
    #[inline(always)]
    pub(super) fn state(self, rank: u32) -> u32 {
        self.mix(rank, const { inverse(SECOND) }, const { inverse(FIRST) })
    }

    #[inline(always)]
    fn mix(self, word: u32, before: u32, after: u32) -> u32 {
        let word = word.wrapping_mul(before) & self.mask;
        (word ^ word >> self.shift).wrapping_mul(after) & self.mask
    }
}

/// The odd words are a group of order 2³¹ under multiplication.
const fn inverse(odd: u32) -> u32 {
    odd.wrapping_pow((1 << 31) - 1)
}
