//! Fixed hashes, which stand in for random numbers so that every run gives the same report.

/// 2⁶⁴ divided by the golden ratio: the step of SplitMix64.
pub(crate) const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// The finaliser of SplitMix64.
#[inline(always)]
pub(crate) fn mix(mut word: u64) -> u64 {
    word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// SplitMix64's output for a counter.
pub(crate) fn scramble(counter: u64) -> u64 {
    mix(counter.wrapping_add(1).wrapping_mul(GOLDEN_STEP))
}

/// The two halves of a full product, one over the other.
#[inline(always)]
pub(crate) fn fold_product(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    (product >> 64) as u64 ^ product as u64
}
