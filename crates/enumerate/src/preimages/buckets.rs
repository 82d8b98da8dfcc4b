//! One thread's outputs, sorted by the part of the counters that they belong to.

use vector::prefetch;

/// The most outputs that are sorted at a time.
pub(super) const BATCH: usize = 2048;
/// Words in a cache line.
pub(super) const LINE: usize = 16;
/// Words in a block: an odd number of lines, so that buckets which fill in step, as a
/// congruential map's do, are not all in one set of the cache.
const BLOCK: usize = 65 * LINE;

/// Buckets that take blocks from one buffer as they need them, so that any skew fits.
pub(super) struct Buckets<'a> {
    words: &'a mut [u32],
    bucket_bits: u32,
    /// The largest offset.
    mask: u32,
    /// What is free of each bucket's last block.
    room: Vec<Room>,
    /// Where each bucket's blocks start.
    blocks: Vec<Vec<u32>>,
    used: usize,
}

#[derive(Clone, Copy, Default)]
struct Room {
    next: u32,
    end: u32,
}

impl<'a> Buckets<'a> {
    /// The smallest buffer that is worth having for so many buckets.
    pub(super) fn least_bytes(buckets: usize) -> usize {
        4 * size_of::<u32>() * worst_batch(buckets)
    }

    /// Buckets of 2^`bucket_bits` outputs each, for a window of `width` outputs.
    pub(super) fn new(buffer: &'a mut [u8], bucket_bits: u32, width: u64) -> Self {
        let offsets = width.next_power_of_two();
        let buckets = offsets.div_ceil(1 << bucket_bits) as usize;
        Buckets {
            words: bytemuck::cast_slice_mut(buffer),
            bucket_bits,
            mask: (offsets - 1) as u32,
            room: vec![Room::default(); buckets],
            blocks: vec![Vec::new(); buckets],
            used: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.room.fill(Room::default());
        self.blocks.fill(Vec::new());
        self.used = 0;
    }

    /// Whether any batch would fit.
    pub(super) fn has_room(&self) -> bool {
        self.used + worst_batch(self.room.len()) <= self.words.len()
    }

    /// Stores each output's offset from `low`, the start of the window.
    ///
    /// Offsets are permuted, which changes no census. Many maps give neighbouring inputs the same
    /// bucket, and then each store would wait for the one before it.
    #[inline(always)]
    pub(super) fn sort(&mut self, outputs: &[u32], low: u32) {
        let (words, rooms, bucket_bits) = (&mut *self.words, &mut self.room[..], self.bucket_bits);
        let mask = self.mask;
        for &output in outputs {
            let offset = output.wrapping_sub(low).wrapping_mul(0x9e37_79b9) & mask;
            let bucket = (offset >> bucket_bits) as usize;
            let room = &mut rooms[bucket];
            if room.next == room.end {
                *room = take_block(&mut self.blocks[bucket], &mut self.used, words);
            }
            let next = room.next as usize;
            room.next = room.next.wrapping_add(1);
            words[next] = offset;
            prefetch(words, next.wrapping_add(LINE));
        }
    }

    /// The offsets in one bucket, block by block.
    pub(super) fn contents(&self, bucket: usize) -> impl Iterator<Item = &[u32]> + Clone {
        let room = self.room[bucket];
        self.blocks[bucket].iter().map(move |&start| {
            let full = start + BLOCK as u32;
            let end = if full == room.end { room.next } else { full };
            &self.words[start as usize..end as usize]
        })
    }
}

/// The most words that one batch can claim.
fn worst_batch(buckets: usize) -> usize {
    (buckets.min(BATCH) + BATCH.div_ceil(BLOCK)) * BLOCK
}

#[cold]
fn take_block(blocks: &mut Vec<u32>, used: &mut usize, words: &[u32]) -> Room {
    let next = *used as u32;
    blocks.push(next);
    *used += BLOCK;
    prefetch(words, *used);
    let end = *used as u32;
    Room { next, end }
}
