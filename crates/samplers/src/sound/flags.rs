//! Which values of a run the fast path could not finish.

use vector::Lanes;

use super::block::ROW;

/// A byte for each row of a run, with a bit for each value that needs a patch.
pub(super) struct Flags<const ROWS: usize>([u8; ROWS]);

impl<const ROWS: usize> Flags<ROWS> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        const { assert!(ROWS <= 512 && ROWS.is_multiple_of(8)) };
        Flags([0; ROWS])
    }

    /// Flags the lanes of `mask`, counted from lane `first` of a row.
    #[inline(always)]
    pub(super) fn raise<L: Lanes>(&mut self, row: usize, first: usize, mask: u8) {
        if L::WIDTH == ROW {
            self.0[row] = mask;
        } else if mask != 0 {
            self.0[row] |= mask << first;
        }
    }

    /// Calls `patch` with the place of each flag in the first `rows` rows, in order.
    #[inline(always)]
    pub(super) fn for_each(&mut self, rows: usize, mut patch: impl FnMut(usize)) {
        let words = &mut self.0.as_chunks_mut().0[..rows.div_ceil(8)];
        let mut busy = 0_u64;
        for (i, &word) in words.iter().enumerate() {
            busy |= u64::from(word != [0; 8]) << i;
        }
        // One loop over the bits of all the words, because the end of each loop is mispredicted.
        while busy != 0 {
            let i = busy.trailing_zeros() as usize;
            let word = u64::from_le_bytes(words[i]);
            let rest = word & (word - 1);
            words[i] = rest.to_le_bytes();
            busy &= busy - u64::from(rest == 0);
            patch(64 * i + word.trailing_zeros() as usize);
        }
    }
}
