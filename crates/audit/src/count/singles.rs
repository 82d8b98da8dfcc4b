//! The first pass: what each draw adds by itself.

use vector::Isa;

use super::cubic::{BLOCK, Cubics};
use super::{Stray, empty_into, zeroed};
use crate::Law;
use crate::tally::{BIN_BITS, Extreme, Side, Sums, Tally};
use crate::uniform::Transform;

/// One task's draws, and where their bits go.
pub(super) struct Chunk<'a> {
    pub(super) values: &'a [f64],
    /// The index of the first.
    pub(super) start: u64,
    /// Receives the top 8 bits of each u.
    pub(super) bytes: &'a mut [u8],
    /// Receives the top 40 bits of as many as it has room for.
    pub(super) keys: &'a mut [u64],
}

/// One thread's counts.
#[derive(Debug)]
pub(super) struct Singles {
    bins: Box<[u32; 1 << BIN_BITS]>,
    sides: [Side; 2],
}

impl Singles {
    pub(super) fn new() -> Singles {
        Singles {
            bins: zeroed(),
            sides: [Side::new(), Side::new()],
        }
    }

    #[inline(always)]
    pub(super) fn count(
        &mut self,
        isa: Isa,
        transform: &Transform,
        cubics: Option<&Cubics>,
        chunk: Chunk,
    ) -> Result<Sums, Stray> {
        let mut keys = chunk.keys.chunks_mut(BLOCK);
        let mut ahead = chunk.values.chunks(BLOCK).skip(1);
        let blocks = (chunk.values.chunks(BLOCK)).zip(chunk.bytes.chunks_mut(BLOCK));
        // Holds 1 + u, whose mantissa is u in fixed point.
        let mut block = [0.0; BLOCK];
        let mut columns = Columns::new(&transform.law);
        for ((values, bytes), start) in blocks.zip((chunk.start..).step_by(BLOCK)) {
            columns.add(values);
            match cubics {
                Some(cubics) => cubics.fill(isa, transform, values, start, &mut block),
                None => block.fill(f64::NAN),
            }
            let block = &mut block[..values.len()];
            if block.iter().fold(false, |any, u| any | u.is_nan()) {
                self.fill_gaps(transform, values, start, block)?;
            }
            for line in ahead.next().unwrap_or_default().chunks(8) {
                vector::prefetch(line, 0);
            }
            for u in &*block {
                let bin = &mut self.bins[usize::from((u.to_bits() >> (52 - BIN_BITS)) as u16)];
                *bin = bin.wrapping_add(1);
            }
            for (byte, u) in bytes.iter_mut().zip(&*block) {
                *byte = (u.to_bits() >> 44) as u8;
            }
            for (key, u) in keys.next().unwrap_or_default().iter_mut().zip(&*block) {
                *key = u.to_bits() >> 12;
            }
        }
        Ok(columns.total())
    }

    #[inline(never)]
    fn fill_gaps(
        &mut self,
        transform: &Transform,
        values: &[f64],
        start: u64,
        block: &mut [f64],
    ) -> Result<(), Stray> {
        for (at, u) in block.iter_mut().enumerate().filter(|(_, u)| u.is_nan()) {
            let (value, index) = (values[at], start + at as u64);
            let point = (transform.exact(value, index)).ok_or(Stray { index, value })?;
            *u = 1.0 + point.u;
            let tail = point.tail;
            self.sides[usize::from(point.u >= 0.5)].record(Extreme { tail, index, value });
        }
        Ok(())
    }

    pub(super) fn empty_into(&mut self, tally: &mut Tally) {
        empty_into(&mut tally.bins, &mut self.bins[..]);
        for (total, own) in tally.sides.iter_mut().zip(&mut self.sides) {
            total.absorb(&std::mem::replace(own, Side::new()));
        }
    }
}

/// [`Sums`] for each place in a block, so that they round alike on every instruction set.
struct Columns {
    mean: f64,
    per_sd: f64,
    values: [f64; BLOCK],
    squares: [f64; BLOCK],
    least: [f64; BLOCK],
    most: [f64; BLOCK],
}

impl Columns {
    #[inline(always)]
    fn new(law: &Law) -> Columns {
        let (mean, sd) = law.moments().unwrap_or((0.0, 1.0));
        let [least, most] = Sums::EMPTY.range.map(|end| [end; BLOCK]);
        Columns {
            mean,
            per_sd: 1.0 / sd,
            values: [0.0; BLOCK],
            squares: [0.0; BLOCK],
            least,
            most,
        }
    }

    #[inline(always)]
    fn add(&mut self, block: &[f64]) {
        let (mean, per_sd) = (self.mean, self.per_sd);
        for ((sum, squares), x) in self.values.iter_mut().zip(&mut self.squares).zip(block) {
            let z = (x - mean) * per_sd;
            (*sum, *squares) = (*sum + z, *squares + z * z);
        }
        for ((least, most), &x) in self.least.iter_mut().zip(&mut self.most).zip(block) {
            // Unlike `f64::min`, these are one instruction each.
            *least = if x < *least { x } else { *least };
            *most = if x > *most { x } else { *most };
        }
    }

    #[inline(always)]
    fn total(&self) -> Sums {
        Sums {
            values: self.values.iter().sum(),
            squares: self.squares.iter().sum(),
            range: [
                self.least.iter().copied().fold(f64::MAX, f64::min),
                self.most.iter().copied().fold(f64::MIN, f64::max),
            ],
        }
    }
}
