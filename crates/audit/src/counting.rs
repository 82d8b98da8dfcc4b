//! How a test counts: what it is shown of the draws, and when.
//!
//! Each batch of draws is cut into chunks, which threads take in any order, in two passes. The first
//! maps each draw to a uniform u and shows [`DrawBlock`]s. The second shows [`Run`]s, for whatever needs
//! earlier draws. A test counts in a worker for each thread, and adds its workers up before a look.
//! So that threads change nothing, counts are integers, or are added in the order of their chunks.

use laws::AnyLaw;
use vector::Isa;

use crate::transform::Point;

/// What the user chose.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// The lags to test besides the near ones, in order.
    pub(crate) lags: Vec<usize>,
    /// Whether the order of the draws means something. If not, there is no second pass.
    pub(crate) is_ordered: bool,
}

/// Up to 256 successive draws.
pub(crate) struct DrawBlock<'a> {
    pub(crate) values: &'a [f64],
    /// 1 + u for each, whose mantissa is u in fixed point.
    pub(crate) one_plus_u: &'a [f64],
    /// The index of the first.
    pub(crate) start: u64,
}

impl DrawBlock<'_> {
    /// The top `bits` bits of each u.
    #[inline(always)]
    pub(crate) fn top_bits(&self, bits: u32) -> impl Iterator<Item = u64> {
        let top = move |u: &f64| (u.to_bits() >> (52 - bits)) & ((1 << bits) - 1);
        self.one_plus_u.iter().map(top)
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

    fn worker(&self, law: &AnyLaw) -> Self::Worker;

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

    fn worker(&self, _: &AnyLaw) {}

    fn settle(&mut self, _: Vec<&mut ()>, _: Position) {}

    fn merge(&mut self, _: &T) {}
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

/// Zeroed counts whose length the compiler knows, so that it checks no index.
pub(crate) fn zeroed<const N: usize>() -> Box<[u32; N]> {
    let counts = vec![0; N].into_boxed_slice();
    counts.try_into().expect("the length is N")
}
