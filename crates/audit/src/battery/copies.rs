//! A stretch of the stream that comes again.
//!
//! A *window* is a run of values that chance would not give twice. A table of fixed size holds
//! hashes of earlier windows, and each new one is looked up in it. The table cannot hold them all,
//! so each window draws a *ticket* from its own values, and a copy draws the same one:
//!
//! - A long stream uses only the windows with low tickets.
//! - The lower its ticket, the longer a window keeps its place in the table.
//!
//! So a short replay is found if it comes soon, and a long one however late it comes.

mod table;

use std::f64::consts::LN_2;
use std::mem;

use libm::{exp, log};

use crate::case::{Case, Judge, Topic};
use crate::cause::Cause;
use crate::counting::{Batch, ByChunk, Count, DrawBlock, EARLIER, Position, Settings, in_order};
use crate::hash::{GOLDEN_STEP, fold_product};
use crate::lead::{Detail, Lead};
use crate::transform::{BLOCK, CellWidth, Lens, Slack};
use crate::words;
use table::{HASH_BITS, Table, Window};

/// The usual window is as unlikely as so many bits.
const WINDOW_BITS: f64 = 128.0;
/// A ticket is drawn from the last values of a window, as many as carry so many bits.
const TICKET_BITS: f64 = 20.0;
const MOST_TICKET_VALUES: usize = 32;
/// All windows are used up to this many draws, then a quarter, and half as many at each doubling...
const DENSE: u64 = 1 << 20;
/// ...until they have been halved so many times.
const THINNINGS: u32 = 8;

/// A stretch of draws that came again.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Replay {
    /// The index at which it is first seen again, and that after the last draw seen.
    seen: [u64; 2],
    distance: u64,
    /// −ln of the chance of its least likely window.
    surprise: f64,
}

#[derive(Debug, Default)]
pub(crate) struct CopiesTest {
    is_ordered: bool,
    table: Table,
    replay: Option<Replay>,
}

pub(crate) struct CopiesWorker {
    /// The values in a window, or 0 if none are wanted.
    window: usize,
    ticket_values: usize,
    entries: Vec<Window>,
    chunks: ByChunk<Vec<Window>>,
}

/// The number of the stream's values that carry so many `bits`, up to `most`.
fn values_for(bits: f64, lens: &Lens, most: usize) -> usize {
    ((bits * LN_2 / lens.sight.surprise()).abs().ceil() as usize).clamp(1, most)
}

impl Count for CopiesTest {
    type Worker = CopiesWorker;

    fn new(&Settings { is_ordered, .. }: &Settings) -> CopiesTest {
        CopiesTest {
            is_ordered,
            ..CopiesTest::default()
        }
    }

    fn worker(&self, lens: &Lens) -> CopiesWorker {
        CopiesWorker {
            window: values_for(WINDOW_BITS, lens, EARLIER) * usize::from(self.is_ordered),
            ticket_values: values_for(TICKET_BITS, lens, MOST_TICKET_VALUES).next_power_of_two(),
            entries: Vec::new(),
            chunks: Vec::new(),
        }
    }

    #[inline(always)]
    fn count_block(worker: &mut CopiesWorker, block: &DrawBlock) {
        let (window, values) = (worker.window, block.with_earlier);
        // Where the first window of the block ends.
        let first = (block.own_start() + 1).max(window);
        if window == 0 || first > values.len() {
            return;
        }
        let tickets = tickets(
            &values[first - worker.ticket_values..],
            worker.ticket_values,
        );
        let highest = u32::MAX >> halvings(block, window);
        let mut is_used = [0; BLOCK];
        for (is_used, &ticket) in is_used.iter_mut().zip(&tickets[..=values.len() - first]) {
            *is_used = u8::from(ticket <= highest);
        }
        let origin = block.start - block.own_start() as u64;
        for (&flags, base) in is_used.as_chunks().0.iter().zip((0..).step_by(8)) {
            let mut flags = u64::from_le_bytes(flags);
            while flags != 0 {
                let at = base + flags.trailing_zeros() as usize / 8;
                flags &= flags - 1;
                let end = first + at;
                // A run of one value matches itself everywhere, and has a test of its own.
                if values[end - 1] != values[end - 2] {
                    let hash = hash(&values[end - window..end]);
                    (worker.entries).push(Window::new(hash, tickets[at], origin + end as u64));
                }
            }
        }
    }

    fn end_chunk(worker: &mut CopiesWorker, start: u64) {
        let next = Vec::with_capacity(worker.entries.len() * 9 / 8);
        (worker.chunks).push((start, mem::replace(&mut worker.entries, next)));
    }

    fn end_batch(&mut self, workers: Vec<&mut CopiesWorker>, batch: &Batch) {
        let window = workers.first().map_or(0, |worker| worker.window as u64);
        let chunks = Vec::from_iter(in_order(
            workers.into_iter().map(|worker| &mut worker.chunks),
        ));
        if self.is_ordered {
            for [end, earlier] in self.table.enter(&chunks) {
                self.record([end - window, end], end - earlier, batch);
            }
        }
    }

    fn settle(&mut self, _: Vec<&mut CopiesWorker>, _: Position) {}

    /// A replay is a fault of one stream, which has been judged by itself.
    fn merge(&mut self, _: &CopiesTest) {}
}

/// How often the number of windows that are used in this block is halved.
#[inline(always)]
fn halvings(block: &DrawBlock, window: usize) -> u32 {
    let by_place = (block.start / DENSE * 4).max(1).ilog2();
    // Long windows overlap so much that fewer of them will do.
    let by_overlap = (window / 8).max(1).ilog2();
    // Among the first doubles, the test of repeats finds even the shortest replay.
    let is_covered = block.lens.transform.cell_width == CellWidth::Points && block.start >= 1 << 16;
    (by_place.max(by_overlap).max(3 * u32::from(is_covered))).min(THINNINGS)
}

/// A hash of each run of `length` values, which is a power of two.
#[inline(always)]
fn tickets(values: &[f64], length: usize) -> [u32; BLOCK + MOST_TICKET_VALUES] {
    let stir = |word: u32| (word ^ word >> 15).wrapping_mul(0x846c_a68b);
    let mut hashes = [0; BLOCK + MOST_TICKET_VALUES];
    for (hash, x) in hashes.iter_mut().zip(values) {
        let (high, low) = ((x.to_bits() >> 32) as u32, x.to_bits() as u32);
        *hash = stir(high.wrapping_mul(0x7feb_352d).wrapping_add(low) ^ GOLDEN_STEP as u32);
    }
    for half in (0..length.ilog2()).map(|doubling| 1 << doubling) {
        let halves = hashes;
        for (hash, later) in hashes.iter_mut().zip(&halves[half..]) {
            *hash = stir(stir(*hash).wrapping_add(*later));
        }
    }
    hashes
}

#[inline(always)]
fn hash(window: &[f64]) -> [u64; 2] {
    const FACTORS: [u64; 2] = [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb];
    let step = |hash: [u64; 2], bits: u64| {
        [0, 1].map(|half| fold_product(hash[half] ^ bits, FACTORS[half]))
    };
    step(
        window
            .iter()
            .map(|x| x.to_bits())
            .fold([GOLDEN_STEP, !GOLDEN_STEP], step),
        0,
    )
}

impl CopiesTest {
    /// Notes that the window `seen` equals the one `distance` before it.
    fn record(&mut self, seen: [u64; 2], distance: u64, batch: &Batch) {
        let mut replay = match self.replay {
            Some(replay) if replay.distance == distance => Replay {
                seen: [replay.seen[0], seen[1]],
                ..replay
            },
            _ => Replay {
                seen,
                distance,
                surprise: 0.0,
            },
        };
        let best = self.replay.map_or(0.0, |replay| replay.surprise);
        // Beyond this, the hashes are the weaker link.
        if best < 0.95 * WINDOW_BITS * LN_2 {
            let values = Vec::from_iter((seen[0]..seen[1]).map(|index| batch.value(index)));
            let runs = values.chunk_by(|a, b| a == b);
            let surprise = runs
                .map(|run| run.len() as f64 * batch.lens.surprise(run[0]))
                .sum();
            replay.surprise = replay.surprise.max(surprise);
        }
        if replay.surprise >= best {
            self.replay = Some(replay);
        }
    }
}

impl Judge for CopiesTest {
    fn topic(&self) -> Topic {
        Topic::Repeats
    }

    fn lead<'a>(&'a self, case: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let (
            Replay {
                seen,
                distance,
                surprise,
            },
            n,
        ) = (self.replay?, case.draws());
        // Any two windows may be equal by chance, and each may meet a wrong hash in the table.
        let ln_p = log(0.5 * n * n * exp(-surprise) + n * exp(-f64::from(HASH_BITS) * LN_2));
        Some(Lead::new(ln_p, move || {
            let [again, first] = [seen[0], seen[0] - distance].map(words::draw);
            let message = format!(
                "draws come again {} later: those from {again} repeat those from {first}, and the \
                 last one seen to repeat is {}",
                words::places(distance),
                words::draw(seen[1] - 1)
            );
            Detail::new(again, 1.0, 0.0, message).because(Cause::Replay { after: distance })
        }))
    }
}
