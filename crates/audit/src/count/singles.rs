//! The first pass: what each draw adds by itself.

use super::cubic::{BLOCK, Cubics};
use super::{Stray, empty_into, zeroed};
use crate::tally::{BIN_BITS, Extreme, Side, Sums, Tally};
use crate::uniform::Transform;

/// Sums run in this many lanes on every instruction set, so that they round alike.
const LANES: usize = 8;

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
        transform: &Transform,
        cubics: Option<&Cubics>,
        chunk: Chunk,
    ) -> Result<Sums, Stray> {
        let mut keys = chunk.keys.chunks_mut(BLOCK);
        let blocks = (chunk.values.chunks(BLOCK)).zip(chunk.bytes.chunks_mut(BLOCK));
        // Holds 1 + u, whose mantissa is u in fixed point.
        let mut block = [0.0; BLOCK];
        for ((values, bytes), start) in blocks.zip((chunk.start..).step_by(BLOCK)) {
            match cubics {
                Some(cubics) => cubics.fill(transform, values, start, &mut block),
                None => block.fill(f64::NAN),
            }
            let block = &mut block[..values.len()];
            if block.iter().fold(false, |any, u| any | u.is_nan()) {
                self.fill_gaps(transform, values, start, block)?;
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
        Ok(sums(transform, chunk.values))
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

#[inline(always)]
fn sums(transform: &Transform, values: &[f64]) -> Sums {
    let (mean, sd) = transform.law.moments().unwrap_or((0.0, 1.0));
    let per_sd = 1.0 / sd;
    let (mut sums, mut squares) = ([0.0; LANES], [0.0; LANES]);
    let (mut least, mut most) = ([f64::MAX; LANES], [f64::MIN; LANES]);
    let (rows, rest) = values.as_chunks::<LANES>();
    for row in rows {
        for lane in 0..LANES {
            let (x, z) = (row[lane], (row[lane] - mean) * per_sd);
            sums[lane] += z;
            squares[lane] += z * z;
            least[lane] = if x < least[lane] { x } else { least[lane] };
            most[lane] = if x > most[lane] { x } else { most[lane] };
        }
    }
    let standard = rest.iter().map(|x| (x - mean) * per_sd);
    Sums {
        values: standard.clone().chain(sums).sum(),
        squares: standard.map(|z| z * z).chain(squares).sum(),
        range: [
            rest.iter().copied().chain(least).fold(f64::MAX, f64::min),
            rest.iter().copied().chain(most).fold(f64::MIN, f64::max),
        ],
    }
}
