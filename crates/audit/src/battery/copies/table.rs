//! The hashes of earlier windows, in a table of fixed size.

use rayon::prelude::*;

const SLOT_BITS: u32 = 19;
/// A window keeps its place for so many draws, and twice as long for each leading 0 of its ticket.
const LEASE: u64 = 1 << 16;
/// Two windows are taken to be equal if so many bits of their hashes are. Some choose the slot.
pub(super) const HASH_BITS: u32 = SLOT_BITS + 64 + (64 - END_BITS - ZEROS_BITS);
const END_BITS: u32 = 55;
const ZEROS_BITS: u32 = 5;
/// So many windows ahead, a slot is fetched into the cache.
const AHEAD: usize = 16;

/// 64 bits of a hash; then a few more, the leading zeros of the ticket, and the index after the
/// window's end. It is an array so that a table of zeros costs nothing until it is used.
type Entry = [u64; 2];

/// A window on its way to the table.
#[derive(Clone, Copy)]
pub(super) struct Window {
    slot: u32,
    entry: Entry,
}

impl Window {
    #[inline(always)]
    pub(super) fn new([high, low]: [u64; 2], ticket: u32, end: u64) -> Window {
        let zeros = u64::from((ticket | 1).leading_zeros());
        Window {
            slot: (high >> (64 - SLOT_BITS)) as u32,
            entry: [low, (high << ZEROS_BITS | zeros) << END_BITS | end],
        }
    }
}

fn end(entry: Entry) -> u64 {
    entry[1] % (1 << END_BITS)
}

fn expiry(entry: Entry) -> u64 {
    end(entry) + (LEASE << ((entry[1] >> END_BITS) % (1 << ZEROS_BITS))) * u64::from(end(entry) > 0)
}

#[derive(Debug, Default)]
pub(super) struct Table(Vec<Entry>);

impl Table {
    /// Enters the windows of some `chunks` in their order. For each that meets its equal, it gives
    /// the ends of both, the later first.
    pub(super) fn enter(&mut self, chunks: &[Vec<Window>]) -> Vec<[u64; 2]> {
        if self.0.is_empty() {
            self.0 = vec![[0; 2]; 1 << SLOT_BITS];
        }
        // Slots do not affect each other, so the threads can share them out in any way.
        let size = self.0.len().div_ceil(rayon::current_num_threads().min(8));
        let shares = self.0.par_chunks_mut(size).enumerate();
        let met =
            shares.flat_map_iter(|(nth, slots)| enter_share(slots, (nth * size) as u32, chunks));
        let mut met: Vec<[u64; 2]> = met.collect();
        met.sort_unstable();
        met
    }
}

/// [`Table::enter`] for the `slots` from the `first`.
fn enter_share(slots: &mut [Entry], first: u32, chunks: &[Vec<Window>]) -> Vec<[u64; 2]> {
    let (mut met, mut own) = (Vec::new(), Vec::new());
    for windows in chunks {
        // Without a branch, which would be guessed wrongly half of the time.
        own.resize(windows.len(), (0, [0; 2]));
        let mut count = 0;
        for window in windows {
            let slot = window.slot.wrapping_sub(first) as usize;
            own[count] = (slot, window.entry);
            count += usize::from(slot < slots.len());
        }
        own.truncate(count);
        own.iter()
            .take(AHEAD)
            .for_each(|later| vector::prefetch(slots, later.0));
        for (at, &(slot, entry)) in own.iter().enumerate() {
            if let Some(later) = own.get(at + AHEAD) {
                vector::prefetch(slots, later.0);
            }
            let earlier = slots[slot];
            slots[slot] = [earlier, entry][usize::from(expiry(entry) >= expiry(earlier))];
            if earlier[0] == entry[0]
                && (earlier[1] ^ entry[1]) >> END_BITS == 0
                && end(earlier) > 0
            {
                met.push([end(entry), end(earlier)]);
            }
        }
    }
    met
}
