//! Collisions of draws in urns of equal probability.

use rayon::prelude::*;

/// An urn is chosen by at most so many of the top bits of u.
pub(crate) const KEY_BITS: u32 = 40;
/// The binary logarithms of the numbers of urns. The second counts exact ties among doubles.
pub(crate) const URN_BITS: [u32; 2] = [30, KEY_BITS];

/// The key of each draw. Its top 8 bits choose a list, so that each list is searched within the cache.
#[derive(Debug)]
pub(crate) struct Urns {
    lists: Vec<Vec<u32>>,
}

/// How often draws met, for one number of urns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Collisions {
    /// Draws that found their urn occupied.
    pub(crate) draws: u64,
    /// Pairs of draws in the same urn.
    pub(crate) pairs: u64,
}

impl Urns {
    pub(crate) fn new() -> Urns {
        Urns {
            lists: vec![Vec::new(); 256],
        }
    }

    pub(crate) fn extend(&mut self, keys: impl Iterator<Item = u64>) {
        for key in keys {
            self.lists[usize::from((key >> 32) as u8)].push(key as u32);
        }
    }

    pub(crate) fn draws(&self) -> u64 {
        self.lists.iter().map(|list| list.len() as u64).sum()
    }

    /// The collisions for each of [`URN_BITS`].
    pub(crate) fn collisions(&self) -> [Collisions; URN_BITS.len()] {
        let lists_per_task = (1 << 23) / (self.draws() as usize + 1);
        let lists = self.lists.par_iter().with_min_len(lists_per_task);
        let suspects: Vec<Vec<u32>> = lists
            .map_init(Vec::new, |slots, list| suspects(list, slots))
            .collect();
        URN_BITS.map(|bits| {
            let mut total = Collisions::default();
            let same_urn = |a: &u32, b: &u32| (a ^ b) >> (KEY_BITS - bits) == 0;
            for urn in suspects.iter().flat_map(|list| list.chunk_by(same_urn)) {
                let size = urn.len() as u64;
                total.draws += size - 1;
                total.pairs += size * (size - 1) / 2;
            }
            total
        })
    }
}

/// In order, the few keys that share their leading bits with another, which all that collide do.
fn suspects(list: &[u32], slots: &mut Vec<(u32, u32)>) -> Vec<u32> {
    let bits = (list.len().max(2).ilog2() + 5).min(URN_BITS[0] - 8);
    let place = |key: u32| {
        let slot = key >> (32 - bits);
        (slot as usize / 32, 1 << (slot % 32))
    };
    slots.clear();
    slots.resize(1 << (bits - 5), (0, 0));
    for (word, bit) in list.iter().map(|&key| place(key)) {
        let (once, twice) = &mut slots[word];
        *twice |= *once & bit;
        *once |= bit;
    }
    let is_shared = |&key: &u32| slots[place(key).0].1 & place(key).1 != 0;
    let mut shared: Vec<u32> = list.iter().copied().filter(is_shared).collect();
    shared.sort_unstable();
    shared
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::hash::mix;

    #[test]
    fn collisions_are_those_of_a_plain_count() {
        let keys: Vec<u64> = (0..200_000)
            .map(|i| mix(i % 199_000 / 2 * 2 + i % 3) >> 24)
            .collect();
        let mut urns = Urns::new();
        urns.extend(keys.iter().copied());
        for (bits, found) in URN_BITS.into_iter().zip(urns.collisions()) {
            let mut sizes = HashMap::<u64, u64>::new();
            for key in &keys {
                *sizes.entry(key >> (40 - bits)).or_default() += 1;
            }
            assert_eq!(found.draws, (keys.len() - sizes.len()) as u64);
            assert_eq!(found.pairs, sizes.values().map(|n| n * (n - 1) / 2).sum());
        }
    }
}
