//! Counts in many cells that are hit at random. A byte for each keeps them in the fastest caches.

/// `N` counts, each below 2⁴⁰.
pub(crate) struct Scatter<const N: usize> {
    low: Box<[u8; N]>,
    /// The multiples of 256, which are seldom touched.
    carries: Vec<u32>,
}

impl<const N: usize> Scatter<N> {
    pub(crate) fn new() -> Scatter<N> {
        Scatter {
            low: Box::new([0; N]),
            carries: vec![0; N],
        }
    }

    /// Counts one in each of the `cells`, which are taken modulo `N`.
    #[inline(always)]
    pub(crate) fn add(&mut self, cells: impl Iterator<Item = u16>) {
        let (low, carries) = (&mut *self.low, &mut self.carries[..N]);
        for cell in cells.map(|cell| usize::from(cell) % N) {
            low[cell] = low[cell].wrapping_add(1);
            if low[cell] == 0 {
                carries[cell] += 1;
            }
        }
    }

    /// Adds the counts to the `totals` and clears them.
    pub(crate) fn empty_into(&mut self, totals: &mut [u64]) {
        for ((total, low), carry) in totals.iter_mut().zip(&mut *self.low).zip(&mut self.carries) {
            *total += u64::from(*carry) << 8 | u64::from(*low);
            (*low, *carry) = (0, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_carry_past_a_byte_and_are_emptied() {
        let (mut scatter, mut totals) = (Scatter::<4>::new(), [1; 4]);
        scatter.add((0..1000).map(|i| i % 2 * 5).chain([3; 256]));
        scatter.empty_into(&mut totals);
        scatter.empty_into(&mut totals);
        assert_eq!(totals, [501, 501, 1, 257]);
    }
}
