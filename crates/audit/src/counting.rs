//! How a test counts: what it is shown of the draws, and when.
//!
//! Each batch of draws is cut into chunks, which threads take in any order, in two passes. The first
//! maps each draw to a uniform u and shows [`DrawBlock`]s. The second shows [`Run`]s, for whatever needs
//! earlier draws. A test counts in a worker for each thread, and adds its workers up before a look.
//! So that threads change nothing, counts are integers, or are added in the order of their chunks.

use vector::Isa;

use crate::transform::{BLOCK, Lens, Point};

/// A [`DrawBlock`] comes with so many of the values before it.
pub(crate) const EARLIER: usize = BLOCK;

/// What the user chose.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// The lags to test besides the near ones, in order.
    pub(crate) lags: Vec<usize>,
    /// Whether the order of the draws means something. If not, there is no second pass.
    pub(crate) is_ordered: bool,
}

/// So many running figures stay in registers.
pub(crate) const COLUMNS: usize = 16;
pub(crate) type Columns = [[f64; COLUMNS]; 2];

/// Up to 256 successive draws. Every block but the last of a stream is whole.
pub(crate) struct DrawBlock<'a> {
    pub(crate) lens: &'a Lens,
    pub(crate) values: &'a [f64],
    /// The values, after the [`EARLIER`] ones before them unless this is the first block.
    pub(crate) with_earlier: &'a [f64],
    /// 1 + u for each, whose mantissa is u in fixed point.
    pub(crate) one_plus_u: &'a [f64],
    /// The top 16 bits of each u.
    pub(crate) bins: &'a [u16],
    /// The index of the first.
    pub(crate) start: u64,
}

impl DrawBlock<'_> {
    /// Where the block's own values start in `with_earlier`.
    #[inline(always)]
    pub(crate) fn own_start(&self) -> usize {
        self.with_earlier.len() - self.values.len()
    }

    /// The top `bits` bits of each u.
    #[inline(always)]
    pub(crate) fn top_bits(&self, bits: u32) -> impl Iterator<Item = u64> {
        let top = move |u: &f64| (u.to_bits() >> (52 - bits)) & ((1 << bits) - 1);
        self.one_plus_u.iter().map(top)
    }

    /// Folds the values into two figures for each column, in rows of [`COLUMNS`].
    #[inline(always)]
    pub(crate) fn fold(&self, figures: &mut Columns, step: impl Fn([f64; 2], f64) -> [f64; 2]) {
        let (rows, rest) = self.values.as_chunks::<COLUMNS>();
        let [mut first, mut second] = *figures;
        for row in rows {
            for at in 0..COLUMNS {
                [first[at], second[at]] = step([first[at], second[at]], row[at]);
            }
        }
        *figures = [first, second];
        for (at, &x) in rest.iter().enumerate() {
            [figures[0][at], figures[1][at]] = step([figures[0][at], figures[1][at]], x);
        }
    }
}

/// The top bytes of u for a chunk of draws, after those of the draws before it.
pub(crate) struct Run<'a> {
    pub(crate) bytes: &'a [u8],
    /// Where the chunk starts in `bytes`. A test counts whatever ends here or later.
    pub(crate) from: usize,
    /// The index of the draw of `bytes[0]`.
    pub(crate) origin: u64,
}

impl Run<'_> {
    /// The index of the chunk's first draw.
    pub(crate) fn start(&self) -> u64 {
        self.origin + self.from as u64
    }
}

/// The draws that both passes have just seen.
pub(crate) struct Batch<'a> {
    pub(crate) lens: &'a Lens,
    /// Up to [`EARLIER`] values before them.
    pub(crate) earlier: &'a [f64],
    pub(crate) values: &'a [f64],
    /// The index of the first.
    pub(crate) start: u64,
}

impl Batch<'_> {
    pub(crate) fn value(&self, index: u64) -> f64 {
        match index.checked_sub(self.start) {
            Some(at) => self.values[at as usize],
            None => self.earlier[self.earlier.len() - (self.start - index) as usize],
        }
    }
}

/// How far the stream has come.
#[derive(Clone, Copy)]
pub(crate) struct Position<'a> {
    pub(crate) draws: u64,
    /// The top bytes of the last draws.
    pub(crate) latest: &'a [u8],
}

/// The counts of one test.
///
/// Mark `count_block` and `count_run` `#[inline(always)]`. They then become part of one loop, which
/// is compiled for each instruction set.
pub(crate) trait Count {
    /// One thread's counts since they were last settled, which is at most 2³⁰ draws ago.
    type Worker: Send;

    fn new(settings: &Settings) -> Self;

    fn worker(&self, lens: &Lens) -> Self::Worker;

    #[inline(always)]
    fn count_block(_worker: &mut Self::Worker, _block: &DrawBlock) {}

    /// Sees each draw whose u was worked out from the law, rather than looked up in a table. That
    /// includes all in a tail of less than 2⁻¹⁴.
    fn count_exact(_worker: &mut Self::Worker, _index: u64, _value: f64, _point: Point) {}

    /// Follows the last block of the chunk that began at the index `start`.
    fn end_chunk(_worker: &mut Self::Worker, _start: u64) {}

    /// How many earlier draws a [`Run`] must hold, if the stream has so many.
    fn memory(&self) -> usize {
        0
    }

    /// Sees the top bytes of the first batch, before any run.
    fn begin_runs(&mut self, _opening: &[u8]) {}

    #[inline(always)]
    fn count_run(&self, _worker: &mut Self::Worker, _isa: Isa, _run: &Run) {}

    /// Follows both passes over a batch, on one thread. It is for work that goes by the order of
    /// the chunks.
    fn end_batch(&mut self, _workers: Vec<&mut Self::Worker>, _batch: &Batch) {}

    /// Moves the workers' counts into the totals.
    fn settle(&mut self, workers: Vec<&mut Self::Worker>, position: Position);

    /// Adds the totals of an independent stream, as far as `wire` stores them.
    fn merge(&mut self, other: &Self);
}

/// A test that needs no counts of its own.
pub(crate) trait CountsNothing: Default {}

impl<T: CountsNothing> Count for T {
    type Worker = ();

    fn new(_: &Settings) -> T {
        T::default()
    }

    fn worker(&self, _: &Lens) {}

    fn settle(&mut self, _: Vec<&mut ()>, _: Position) {}

    fn merge(&mut self, _: &T) {}
}

/// What one worker made of each of its chunks, with the index at which the chunk began.
pub(crate) type ByChunk<T> = Vec<(u64, T)>;

/// Takes what all workers made of their chunks, in the order of the stream.
pub(crate) fn in_order<'a, T: 'a>(
    workers: impl IntoIterator<Item = &'a mut ByChunk<T>>,
) -> impl Iterator<Item = T> {
    let mut chunks = Vec::from_iter(workers.into_iter().flat_map(|chunks| chunks.drain(..)));
    chunks.sort_unstable_by_key(|chunk| chunk.0);
    chunks.into_iter().map(|chunk| chunk.1)
}

pub(crate) fn add<T: Copy + Into<u64>>(totals: &mut [u64], counts: &[T]) {
    for (total, &count) in totals.iter_mut().zip(counts) {
        *total += count.into();
    }
}

/// Adds a worker's counts to the totals and clears them.
pub(crate) fn empty_into(totals: &mut [u64], counts: &mut [u32]) {
    add(totals, counts);
    counts.fill(0);
}
