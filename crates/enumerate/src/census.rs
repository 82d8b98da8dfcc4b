//! How many outputs of a map have no source, one source, two, and so on.

use std::collections::BTreeMap;

use crate::Tally;

/// For each number of sources, the number of outputs that have exactly so many.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Census(BTreeMap<u64, u64>);

impl Census {
    /// Records `outputs` more outputs with `sources` sources each.
    pub fn add(&mut self, sources: u64, outputs: u64) {
        if outputs != 0 {
            *self.0.entry(sources).or_default() += outputs;
        }
    }

    /// How many outputs have exactly this many sources.
    pub fn outputs_with(&self, sources: u64) -> u64 {
        self.0.get(&sources).copied().unwrap_or(0)
    }

    /// Each `(sources, outputs)` that occurs, from the fewest sources up.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = (u64, u64)> {
        self.0.iter().map(|(&sources, &outputs)| (sources, outputs))
    }

    /// The number of states counted.
    pub fn states(&self) -> u64 {
        self.rows()
            .map(|(sources, outputs)| sources * outputs)
            .sum()
    }

    /// The census of one counter for each output.
    #[inline(always)]
    pub(crate) fn of_counters(counters: &[u8]) -> Census {
        // Counters are small, so a vector pass for each value beats a scalar pass for all. The
        // passes are over a block that fits the first cache.
        const MOST_PASSES: u8 = 24;
        let mut outputs = [0u64; 256];
        for block in counters.chunks(64 * LANES) {
            let (rows, mut singly) = block.as_chunks::<LANES>();
            match block.iter().fold(0, |most, &sources| sources.max(most)) {
                most @ ..MOST_PASSES => {
                    let mut sums = [0; LANES];
                    outputs[0] += (rows.len() * LANES) as u64;
                    for cap in 1..=most {
                        let reaching = count_reaching(rows, cap, &mut sums);
                        outputs[usize::from(cap - 1)] -= reaching;
                        outputs[usize::from(cap)] += reaching;
                    }
                }
                _ => singly = block,
            }
            for &sources in singly {
                outputs[usize::from(sources)] += 1;
            }
        }
        (0..).zip(outputs).collect()
    }
}

const LANES: usize = 256;

/// Counts the counters of `cap` or more, in fewer than 256 rows.
///
/// Each adds one more to a sum capped at `cap` than to one capped at `cap - 1`, and such sums need
/// no comparison. `sums` holds them by column, modulo 256: the old ones before, the new ones after.
#[inline(always)]
fn count_reaching(rows: &[[u8; LANES]], cap: u8, sums: &mut [u8; LANES]) -> u64 {
    let mut new = [0u8; LANES];
    for row in rows {
        for (sum, &counter) in new.iter_mut().zip(row) {
            *sum = sum.wrapping_add(counter.min(cap));
        }
    }
    let old = std::mem::replace(sums, new);
    let gains = new
        .iter()
        .zip(&old)
        .map(|(new, old)| new.wrapping_sub(*old));
    gains.map(u16::from).fold(0, u16::wrapping_add).into()
}

impl FromIterator<(u64, u64)> for Census {
    fn from_iter<I: IntoIterator<Item = (u64, u64)>>(rows: I) -> Census {
        let mut census = Census::default();
        for (sources, outputs) in rows {
            census.add(sources, outputs);
        }
        census
    }
}

impl Tally for Census {
    fn merge(&mut self, other: Census) {
        for (sources, outputs) in other.rows() {
            self.add(sources, outputs);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counters_are_tallied_whatever_their_size_and_number() {
        for (length, modulus) in [(0, 1), (63, 5), (20_000, 1), (20_001, 13), (9_000, 256)] {
            let counters: Vec<u8> = (0..length).map(|i: u32| (i * i % modulus) as u8).collect();
            let plain: Census = counters.iter().map(|&c| (u64::from(c), 1)).collect();
            assert_eq!(Census::of_counters(&counters), plain);
        }
    }
}
