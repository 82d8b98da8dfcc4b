//! The first draws in urns of equal probability, and those that meet there. Several tests read it.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use crate::counting::{Count, DrawBlock, Position, Settings};
use crate::transform::Lens;

/// Only this many draws are kept, which is enough to show a lack of up to 37 bits.
pub(crate) const KEPT: u64 = 1 << 22;
/// A stream that comes so far gets room for all of them.
const ROOMY: u64 = 1 << 17;
/// An urn is chosen by at most so many of the top bits of u.
const KEY_BITS: u32 = 40;
/// The binary logarithms of the numbers of urns. The second counts exact ties among doubles.
pub(crate) const URN_BITS: [u32; 2] = [30, KEY_BITS];
/// So many of the fullest urns are remembered.
const FULLEST: usize = 32;

/// The draws whose keys have the same top 8 bits, which are few enough to search within the cache.
#[derive(Clone, Debug, Default)]
struct List {
    /// The other 32 bits.
    keys: Vec<u32>,
    indices: Vec<u32>,
}

/// The threads share the lists, since the order within them changes no count.
type Lists = Arc<Mutex<Vec<List>>>;

#[derive(Debug)]
pub(crate) struct Urns {
    lists: Lists,
    /// The number of draws that `collisions` are of.
    searched: u64,
    collisions: [Collisions; URN_BITS.len()],
}

/// How draws met, for one number of urns.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Collisions {
    /// Draws that found their urn occupied.
    pub(crate) draws: u64,
    /// Pairs of draws in the same urn.
    pub(crate) pairs: u64,
    /// The indices in each urn that holds just two draws, by the order of the urns.
    pub(crate) twins: Vec<[u32; 2]>,
    /// The fullest of the other urns, from the fullest.
    pub(crate) crowds: Vec<Crowd>,
}

/// An urn with more than two draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Crowd {
    pub(crate) size: u64,
    pub(crate) u: f64,
    /// The index of its first draw.
    pub(crate) first: u64,
}

impl Urns {
    /// The collisions for each of [`URN_BITS`], unless the stream has more `draws` than are kept.
    pub(crate) fn at(&self, draws: u64) -> Option<&[Collisions; URN_BITS.len()]> {
        (draws == self.searched).then_some(&self.collisions)
    }

    pub(crate) fn draws(&self) -> u64 {
        self.searched
    }
}

impl Collisions {
    /// How full the fullest urns are when none stands out.
    pub(crate) fn usual_crowd(&self) -> u64 {
        self.crowds.get(FULLEST - 1).map_or(0, |crowd| crowd.size)
    }
}

pub(crate) struct UrnsWorker {
    /// Those of the current chunk.
    keys: Vec<u64>,
    lists: Lists,
}

impl Count for Urns {
    type Worker = UrnsWorker;

    fn new(_: &Settings) -> Urns {
        Urns {
            lists: Arc::new(Mutex::new(vec![List::default(); 256])),
            searched: 0,
            collisions: Default::default(),
        }
    }

    fn worker(&self, _: &Lens) -> UrnsWorker {
        let (keys, lists) = (Vec::new(), self.lists.clone());
        UrnsWorker { keys, lists }
    }

    #[inline(always)]
    fn count_block(worker: &mut UrnsWorker, block: &DrawBlock) {
        if block.start < KEPT {
            worker.keys.extend(block.top_bits(KEY_BITS));
        }
    }

    fn end_chunk(worker: &mut UrnsWorker, start: u64) {
        if !worker.keys.is_empty() {
            let mut lists = worker.lists.lock().unwrap_or_else(PoisonError::into_inner);
            if start == ROOMY {
                // Growing step by step would touch twice the memory.
                let room = KEPT as usize / lists.len() * 17 / 16;
                for list in lists.iter_mut() {
                    list.keys.reserve(room);
                    list.indices.reserve(room);
                }
            }
            insert(&mut lists, worker.keys.drain(..), start);
        }
    }

    fn settle(&mut self, _: Vec<&mut UrnsWorker>, position: Position) {
        let mut lists = self.lists.lock().unwrap_or_else(PoisonError::into_inner);
        if (self.searched + 1..=KEPT).contains(&position.draws) {
            (self.searched, self.collisions) = (position.draws, collisions(&lists));
        }
        if position.draws >= KEPT {
            lists.clear();
        }
    }

    /// The draws are not stored, so each stream has only its own urns.
    fn merge(&mut self, _: &Urns) {}
}

fn insert(lists: &mut [List], keys: impl Iterator<Item = u64>, start: u64) {
    for (key, index) in keys.zip(start as u32..) {
        let list = &mut lists[usize::from((key >> 32) as u8)];
        list.keys.push(key as u32);
        list.indices.push(index);
    }
}

fn collisions(lists: &[List]) -> [Collisions; URN_BITS.len()] {
    let draws: usize = lists.iter().map(|list| list.keys.len()).sum();
    let tasks = lists.par_iter().with_min_len((1 << 23) / (draws + 1));
    let suspects: Vec<Vec<(u32, u32)>> = tasks
        .map_init(Vec::new, |slots, list| suspects(list, slots))
        .collect();
    URN_BITS.map(|bits| {
        let mut total = Collisions::default();
        let same_urn = |a: &(u32, u32), b: &(u32, u32)| (a.0 ^ b.0) >> (KEY_BITS - bits) == 0;
        for (list, top) in suspects.iter().zip(0u64..) {
            for urn in list.chunk_by(same_urn) {
                let size = urn.len() as u64;
                total.draws += size - 1;
                total.pairs += size * (size - 1) / 2;
                match *urn {
                    [_] => {}
                    [(_, a), (_, b)] => total.twins.push([a.min(b), a.max(b)]),
                    _ => total.crowds.push(Crowd {
                        size,
                        u: (top << 32 | u64::from(urn[0].0)) as f64 / (1u64 << KEY_BITS) as f64,
                        first: urn
                            .iter()
                            .map(|draw| draw.1)
                            .fold(u32::MAX, u32::min)
                            .into(),
                    }),
                }
            }
        }
        total
            .crowds
            .sort_by_key(|crowd| std::cmp::Reverse(crowd.size));
        total.crowds.truncate(FULLEST);
        total
    })
}

/// In order, and with their indices, the few keys that share their leading bits with another, which
/// all that collide do.
fn suspects(List { keys, indices }: &List, slots: &mut Vec<(u32, u32)>) -> Vec<(u32, u32)> {
    let bits = (keys.len().max(2).ilog2() + 5).min(URN_BITS[0] - 8);
    let place = |key: u32| {
        let slot = key >> (32 - bits);
        (slot as usize / 32, 1 << (slot % 32))
    };
    slots.clear();
    slots.resize(1 << (bits - 5), (0, 0));
    for (word, bit) in keys.iter().map(|&key| place(key)) {
        let (once, twice) = &mut slots[word];
        *twice |= *once & bit;
        *once |= bit;
    }
    let is_shared = |&(key, _): &(u32, u32)| slots[place(key).0].1 & place(key).1 != 0;
    let draws = keys.iter().copied().zip(indices.iter().copied());
    let mut shared = Vec::from_iter(draws.filter(is_shared));
    shared.sort_unstable();
    shared
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::hash::mix;

    #[test]
    fn collisions_are_those_of_a_plain_count() {
        let keys: Vec<u64> = (0..200_000)
            .map(|i| mix(i % 199_000 / 2 * 2 + i % 3) >> 24)
            .collect();
        let mut lists = vec![List::default(); 256];
        insert(&mut lists, keys.iter().copied(), 0);
        for (bits, found) in URN_BITS.into_iter().zip(collisions(&lists)) {
            let mut urns = BTreeMap::<u64, Vec<u32>>::new();
            for (key, index) in keys.iter().zip(0..) {
                urns.entry(key >> (40 - bits)).or_default().push(index);
            }
            let sizes = || urns.values().map(|urn| urn.len() as u64);
            assert_eq!(found.draws, (keys.len() - urns.len()) as u64);
            assert_eq!(found.pairs, sizes().map(|n| n * (n - 1) / 2).sum());
            assert_eq!(Some(found.crowds[0].size), sizes().max());
            assert!(
                (found.twins.iter()).eq(urns
                    .values()
                    .filter(|urn| urn.len() == 2)
                    .map(|urn| &urn[..]))
            );
        }
    }
}
