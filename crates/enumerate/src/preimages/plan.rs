//! How the memory is shared out.

use super::buckets::Buckets;

/// The counters of one bucket take 2 to this power bytes.
const BUCKET_BITS: u32 = 19;
/// What an entry of a side table takes, with the slack of a hash table that has just grown.
pub(super) const BYTES_PER_CARRY: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct MemoryPlan {
    pub(super) counter_bytes: usize,
    pub(super) bucket_bits: u32,
    pub(super) most_carries: usize,
    pub(super) workers: usize,
    pub(super) buffer_bytes: usize,
}

impl MemoryPlan {
    /// Gives counters a power of two near a half, carries and lists an eighth, and buffers the rest.
    pub(super) fn new(memory: u64, outputs: u64, inputs: u64) -> MemoryPlan {
        let needed = outputs.next_power_of_two().max(64);
        let counter_bytes = needed.min(1 << (memory * 5 / 8).ilog2()) as usize;
        let least = Buckets::least_bytes(counter_bytes.div_ceil(1 << BUCKET_BITS));
        let buffers = (memory * 7 / 8 - counter_bytes as u64)
            .min(counter_bytes as u64)
            .min(4 * inputs) as usize;
        let workers = (buffers / least).clamp(1, rayon::current_num_threads());
        MemoryPlan {
            counter_bytes,
            bucket_bits: BUCKET_BITS,
            most_carries: (memory / 16) as usize / BYTES_PER_CARRY,
            workers,
            buffer_bytes: (buffers / workers).max(least).next_multiple_of(64),
        }
    }
}
