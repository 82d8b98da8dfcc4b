//! The second pass: what a draw adds together with earlier ones.

use vector::Isa;

use super::lags::{self, NEAR_LAGS};
use super::{earliest, empty_into, zeroed};
use crate::tally::{PAIR_BITS, RECURRENCES, Repeat, TRIPLE_BITS, Tally, add_products};

/// A repeat is this many draws in a row that agree in the top byte of u.
pub(crate) const ANCHOR: usize = 16;

/// A stretch of the stream to watch out for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    bytes: [u8; ANCHOR],
    index: u64,
}

impl Anchor {
    pub(super) fn new(bytes: &[u8], index: u64) -> Option<Anchor> {
        let bytes = *bytes.first_chunk()?;
        Some(Anchor { bytes, index })
    }

    /// The first later copy of the anchor in `bytes`, which start at the index `origin`.
    #[inline(always)]
    fn find(&self, bytes: &[u8], origin: u64) -> Option<Repeat> {
        let [a, b, c, d, ..] = self.bytes;
        let last = bytes.len().checked_sub(ANCHOR)?;
        let column = |offset: usize| &bytes[offset..=last + offset];
        let starts = (column(0).iter().zip(column(1))).zip(column(2).iter().zip(column(3)));
        // Nearly every chunk is ruled out by this loop, which has no branch and so is vectorised.
        let misses = starts.map(|((w, x), (y, z))| (w ^ a) | (x ^ b) | (y ^ c) | (z ^ d));
        if misses.fold(u8::MAX, u8::min) != 0 {
            return None;
        }
        let first = self.index;
        let mut places = (origin..).zip(bytes.windows(ANCHOR));
        let (again, _) = places.find(|&(index, run)| index > first && run == self.bytes)?;
        Some(Repeat { again, first })
    }
}

/// One thread's counts.
#[derive(Debug)]
pub(super) struct Serial {
    pairs: Box<[u32; 1 << (2 * PAIR_BITS)]>,
    triples: Box<[u32; 1 << (3 * TRIPLE_BITS)]>,
    far_lags: Vec<usize>,
    products: Vec<[i64; 2]>,
    lag_pairs: Vec<[usize; 2]>,
    recurrences: Vec<u32>,
    repeat: Option<Repeat>,
}

impl Serial {
    pub(super) fn new(tally: &Tally) -> Serial {
        Serial {
            pairs: zeroed(),
            triples: zeroed(),
            far_lags: tally.lags().skip(NEAR_LAGS).collect(),
            products: vec![[0; 2]; tally.products.len()],
            lag_pairs: tally.lag_pairs(),
            recurrences: vec![0; tally.recurrences.len()],
            repeat: None,
        }
    }

    /// Counts whatever ends at or after `from` in `bytes`, which start at the index `origin`.
    #[inline(always)]
    pub(super) fn count(
        &mut self,
        isa: Isa,
        bytes: &[u8],
        origin: u64,
        from: usize,
        anchors: &[Anchor],
    ) {
        let tuples = |size: u64| &bytes[from - ((origin + from as u64) % size) as usize..];
        for &pair in tuples(2).as_chunks().0 {
            let cell = &mut self.pairs[usize::from(u16::from_be_bytes(pair))];
            *cell = cell.wrapping_add(1);
        }
        self.count_triples(tuples(3));
        let (near, far) = self.products.split_at_mut(NEAR_LAGS);
        lags::add_near(isa, bytes, from, near);
        for (sums, &lag) in far.chunks_mut(1).zip(&self.far_lags) {
            add_products(sums, &[lags::at_lag(bytes, from, lag)]);
        }
        self.count_recurrences(bytes, from);
        let start = from.saturating_sub(ANCHOR - 1);
        for anchor in anchors {
            let found = anchor.find(&bytes[start..], origin + start as u64);
            self.repeat = earliest(self.repeat, found);
        }
    }

    #[inline(always)]
    fn count_triples(&mut self, bytes: &[u8]) {
        const SPAN: usize = 3 * 256;
        let top = |byte: &u8| u16::from(byte >> (8 - TRIPLE_BITS));
        let mut cells = [0; SPAN];
        for start in (0..bytes.len().saturating_sub(2)).step_by(SPAN) {
            // Finding the cell at every position with vectors is quicker than at each third without.
            let triples = bytes[start..]
                .iter()
                .zip(&bytes[start + 1..])
                .zip(&bytes[start + 2..]);
            let found = triples.len().min(SPAN);
            for (cell, ((a, b), c)) in cells.iter_mut().zip(triples) {
                *cell = (top(a) << TRIPLE_BITS | top(b)) << TRIPLE_BITS | top(c);
            }
            for [cell, ..] in &cells.as_chunks::<3>().0[..found.div_ceil(3)] {
                let count = &mut self.triples[usize::from(*cell) % (1 << (3 * TRIPLE_BITS))];
                *count = count.wrapping_add(1);
            }
        }
    }

    /// Each combination holds a fresh draw, so in a sound stream they are independent and uniform.
    fn count_recurrences(&mut self, bytes: &[u8], from: usize) {
        let tables = self.recurrences.chunks_mut(16 * RECURRENCES.len());
        for (tables, &[short, long]) in tables.zip(&self.lag_pairs) {
            for at in from.max(long)..bytes.len() {
                let (x, y, z) = (bytes[at], bytes[at - short], bytes[at - long]);
                let (sum, difference) = (x.wrapping_add(y), x.wrapping_sub(y));
                let combined: [u8; RECURRENCES.len()] = [
                    sum.wrapping_add(z),
                    sum.wrapping_sub(z),
                    difference.wrapping_add(z),
                    difference.wrapping_sub(z),
                    x ^ y ^ z,
                ];
                for (table, byte) in combined.into_iter().enumerate() {
                    tables[16 * table + usize::from(byte >> 4)] += 1;
                }
            }
        }
    }

    pub(super) fn empty_into(&mut self, tally: &mut Tally) {
        empty_into(&mut tally.pairs, &mut self.pairs[..]);
        empty_into(&mut tally.triples, &mut self.triples[..]);
        empty_into(&mut tally.recurrences, &mut self.recurrences);
        add_products(&mut tally.products, &self.products);
        self.products.fill([0; 2]);
        tally.repeat = earliest(tally.repeat, self.repeat.take());
    }
}
