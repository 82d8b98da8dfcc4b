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

    /// Counts one in the `cell` of each of the `items`, which is taken modulo `N`.
    #[inline(always)]
    pub(crate) fn add<T>(&mut self, items: &[T], cell: impl Fn(&T) -> u16) {
        let (low, carries) = (&mut *self.low, &mut self.carries[..N]);
        let mut count = |item: &T| {
            let cell = usize::from(cell(item)) % N;
            low[cell] = low[cell].wrapping_add(1);
            if low[cell] == 0 {
                carry(&mut carries[cell]);
            }
        };
        // The compiler does not unroll a loop that branches.
        let (eights, rest) = items.as_chunks::<8>();
        for eight in eights {
            eight.iter().for_each(&mut count);
        }
        rest.iter().for_each(count);
    }

    /// Adds the counts to the `totals` and clears them.
    pub(crate) fn empty_into(&mut self, totals: &mut [u64]) {
        for ((total, low), carry) in totals.iter_mut().zip(&mut *self.low).zip(&mut self.carries) {
            *total += u64::from(*carry) << 8 | u64::from(*low);
            (*low, *carry) = (0, 0);
        }
    }
}

#[cold]
fn carry(carries: &mut u32) {
    *carries += 1;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_carry_past_a_byte_and_are_emptied() {
        let (mut scatter, mut totals) = (Scatter::<4>::new(), [1; 4]);
        let cells = Vec::from_iter((0..1001).map(|i| i % 2 * 5).chain([3; 256]));
        scatter.add(&cells, |&cell| cell);
        scatter.empty_into(&mut totals);
        scatter.empty_into(&mut totals);
        assert_eq!(totals, [502, 501, 1, 257]);
    }
}
