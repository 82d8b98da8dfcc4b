//! One block of a stream: its generators, and how they are seeded.

use super::bits::{Sfc64, philox};

/// Values in a row, one from each generator.
pub(super) const ROW: usize = 8;
/// Values in a block.
pub(super) const BLOCK: usize = 8192;

pub(super) type Row<T> = [T; ROW];

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) lanes: Sfc64<Row<u64>>,
    /// Gives the words of every slow path.
    pub(super) patches: Sfc64<u64>,
}

impl Block {
    pub(super) fn new(key: [u64; 2], tag: u64, number: u64) -> Block {
        let mut words = [[0; 4]; 7];
        for (j, four) in (0..).zip(&mut words) {
            *four = philox(key, [number, j, tag, 0]);
        }
        let (rows, rest) = words.as_flattened().as_chunks();
        Block {
            lanes: Sfc64 {
                a: rows[0],
                b: rows[1],
                c: rows[2],
                counter: [1; ROW],
            },
            patches: Sfc64 {
                a: rest[0],
                b: rest[1],
                c: rest[2],
                counter: 1,
            },
        }
    }
}
