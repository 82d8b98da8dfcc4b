//! The states that a sweep visits, and sharing them out.

use std::ops::Range;

use store::Shard;

use crate::error::Error;

/// The widest state of a map from words to words.
pub(crate) const WORD_BITS: u32 = u32::BITS;

/// The states that a sweep visits: the numbers below a power of two, perhaps without 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct States {
    /// The width of a state.
    pub bits: u32,
    /// Whether the state 0 is left out.
    pub skips_zero: bool,
}

impl States {
    /// Every number below 2^`bits`.
    pub fn of_bits(bits: u32) -> States {
        let skips_zero = false;
        States { bits, skips_zero }
    }

    /// Leaves out the state 0, at which a shift register is stuck.
    #[must_use]
    pub fn skip_zero(self, skips_zero: bool) -> States {
        States { skips_zero, ..self }
    }

    /// Comes before [`States::range`], which would overflow.
    pub(crate) fn at_most(self, most: u32) -> Result<States, Error> {
        match self.bits {
            bits if (1..=most).contains(&bits) => Ok(self),
            bits => Err(Error::Bits { bits, most }),
        }
    }

    pub(crate) fn range(self) -> Range<u64> {
        self.skips_zero.into()..1 << self.bits
    }

    pub(crate) fn count(self) -> u64 {
        length(&self.range())
    }
}

pub(crate) fn length(range: &Range<u64>) -> u64 {
    range.end.saturating_sub(range.start)
}

/// One shard's share of `whole`. Shares differ in length by one at most.
pub(crate) fn share(whole: Range<u64>, shard: Shard) -> Range<u64> {
    let cut = |index: u32| {
        let offset = u128::from(length(&whole)) * u128::from(index) / u128::from(shard.count());
        whole.start + offset as u64
    };
    cut(shard.index())..cut(shard.index() + 1)
}

/// Up to `most` numbers from the start of `range`.
pub(crate) fn first(range: &Range<u64>, most: u64) -> Range<u64> {
    range.start..range.start + most.min(length(range))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_tile_the_whole_even_when_there_are_more_shards_than_states() {
        for (whole, count) in [(1..1 << 48, Shard::MAX_COUNT), (1..4, 7), (0..100, 1)] {
            let shards = Shard::new(0, count).unwrap().all();
            let end = shards.fold(whole.start, |start, shard| {
                let part = share(whole.clone(), shard);
                assert_eq!(part.start, start);
                part.end
            });
            assert_eq!(end, whole.end);
        }
    }
}
