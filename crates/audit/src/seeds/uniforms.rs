//! The streams as uniforms, which is how every test but that for copies sees them.

use rayon::prelude::*;

use crate::hash::scramble;

pub(super) const ONE: f64 = (1u64 << 32) as f64;

/// Fractions of [`ONE`], one stream after another.
pub(super) struct Uniforms {
    pub(super) streams: usize,
    pub(super) length: usize,
    values: Vec<u32>,
}

impl Uniforms {
    pub(super) fn new(length: usize, values: Vec<u32>) -> Uniforms {
        Uniforms {
            streams: values.len() / length,
            length,
            values,
        }
    }

    pub(super) fn stream(&self, stream: usize) -> &[u32] {
        &self.values[stream * self.length..][..self.length]
    }

    /// One draw of every stream.
    pub(super) fn column(&self, draw: usize) -> impl Iterator<Item = u32> {
        self.values[draw..].iter().step_by(self.length).copied()
    }

    /// The top bytes of the first `draws` draws of a stream.
    pub(super) fn bytes(&self, stream: usize, draws: usize) -> Vec<u8> {
        self.stream(stream)[..draws]
            .iter()
            .copied()
            .map(top_byte)
            .collect()
    }

    pub(super) fn columns(&self) -> Columns {
        let mut bytes = vec![0; self.values.len()];
        let columns = bytes.par_chunks_mut(self.streams).enumerate();
        columns.for_each(|(draw, column)| {
            let pairs = column.iter_mut().zip(self.column(draw));
            pairs.for_each(|(byte, value)| *byte = top_byte(value));
        });
        Columns {
            streams: self.streams,
            length: self.length,
            bytes,
        }
    }

    /// Replaces a stream that has already failed with noise, so that its fault is named once.
    pub(super) fn blank(&mut self, stream: usize) {
        for index in stream * self.length..(stream + 1) * self.length {
            self.values[index] = scramble(index as u64) as u32;
        }
    }

    /// Replaces a column that has already failed with its ranks, which keep only its dependence.
    pub(super) fn rank_column(&mut self, draw: usize) {
        let mut column: Vec<u32> = self.column(draw).collect();
        rank(&mut column, draw);
        let places = self.values[draw..].iter_mut().step_by(self.length);
        places.zip(column).for_each(|(place, value)| *place = value);
    }

    /// Does the same for a stream.
    pub(super) fn rank_stream(&mut self, stream: usize) {
        rank(
            &mut self.values[stream * self.length..][..self.length],
            stream,
        );
    }

    /// Does the same for all values together.
    pub(super) fn rank_all(&mut self) {
        rank(&mut self.values, 0);
    }

    /// Gives the values a fresh sample of uniforms, in their own order. If they are independent and
    /// all have one law, whichever it is, the result is as good as a sample of the audit's law.
    pub(super) fn forget_law(&mut self) {
        let mut fresh =
            Vec::from_iter((0..self.values.len() as u64).map(|at| scramble(!at) as u32));
        fresh.par_sort_unstable();
        for (index, value) in order(&self.values, 0).into_iter().zip(fresh) {
            self.values[index as usize] = value;
        }
    }
}

/// The top byte of every uniform, one draw after another.
pub(super) struct Columns {
    pub(super) streams: usize,
    pub(super) length: usize,
    bytes: Vec<u8>,
}

impl Columns {
    pub(super) fn draw(&self, draw: usize) -> &[u8] {
        &self.bytes[draw * self.streams..][..self.streams]
    }
}

fn top_byte(value: u32) -> u8 {
    (value >> 24) as u8
}

fn luck(index: u32, salt: usize) -> u64 {
    scramble((salt as u64) << 32 | u64::from(index))
}

/// The indices of the values, from the least. Ties are broken at random.
fn order(values: &[u32], salt: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..values.len() as u32).collect();
    order.par_sort_unstable_by(|&a, &b| {
        let by_value = values[a as usize].cmp(&values[b as usize]);
        by_value.then_with(|| luck(a, salt).cmp(&luck(b, salt)))
    });
    order
}

/// Spreads values evenly in their own order.
fn rank(values: &mut [u32], salt: usize) {
    for (rank, index) in order(values, salt).into_iter().enumerate() {
        let within = luck(index, salt) >> 32;
        values[index as usize] = (((rank as u64) << 32 | within) / values.len() as u64) as u32;
    }
}
