//! The outputs along one long cycle.

use vector::Isa;

use super::census::{LongCycle, OrbitCensus};
use super::order::StateOrder;
use super::task::OrbitTask;
use crate::WordMap;
use crate::sweep::in_chunks;

/// Stretches that advance together.
const LANES: usize = 512;
/// How many of the top bits, and of the low bits, are tallied.
const FIELD_BITS: u32 = 7;

/// A piece of a cycle.
#[derive(Clone, Copy)]
pub(super) struct CycleStretch {
    pub(super) steps: u32,
    pub(super) start: u32,
}

/// Adds to `census` the cycle that these stretches make up.
pub(super) fn tally(
    task: OrbitTask,
    least_state: u32,
    mut stretches: Vec<CycleStretch>,
    census: &mut OrbitCensus,
) {
    let order = task.order;
    let width = *census.output_bits.get_or_insert_with(|| match task.output {
        Some(output) => width_of(output, order),
        None => order.mask.count_ones(),
    });
    let field = width.min(FIELD_BITS);
    let mask = (1 << field) - 1;
    // One counter for both fields halves the increments, which are most of the cost.
    let cell_of = move |output: u32| (output >> (width - field) & mask) << field | output & mask;

    // Lanes of like length finish together, and the last lane always finishes first.
    stretches.sort_unstable_by_key(|stretch| std::cmp::Reverse(stretch.steps));
    let batches: Vec<&[CycleStretch]> = stretches.chunks(LANES).collect();
    let empty = || vec![0u64; 1 << (2 * field)];
    let cells = in_chunks(batches.len() as u64, empty, |cells, chosen| {
        for batch in &batches[chosen.start as usize..chosen.end as usize] {
            let mut states: Vec<u32> = batch.iter().map(|stretch| stretch.start).collect();
            let mut outputs = Vec::new();
            for step in 0..batch[0].steps {
                while batch[states.len() - 1].steps == step {
                    states.pop();
                }
                outputs.clone_from(&states);
                if let Some(output) = task.output {
                    output.apply(&mut outputs);
                }
                cell_of.apply(&mut outputs);
                outputs.iter().for_each(|&cell| cells[cell as usize] += 1);
                task.next.apply(&mut states);
                if order.mask != u32::MAX {
                    (move |state| state & order.mask).apply(&mut states);
                }
            }
            (task.progress)(batch.iter().map(|stretch| u64::from(stretch.steps)).sum());
        }
    });

    let rows = || cells.chunks(1 << field);
    census.long_cycles.push(LongCycle {
        length: cells.iter().sum(),
        least_state,
        top_bits: rows().map(|row| row.iter().sum()).collect(),
        low_bits: (0..1 << field)
            .map(|low| rows().map(|row| row[low]).sum())
            .collect(),
    });
}

/// The number of bits in the largest output, and at least 1.
fn width_of(output: &dyn WordMap, order: StateOrder) -> u32 {
    let mut batch = vec![0; order.states().min(4096) as usize];
    let mut seen = 1u32;
    for first in (0..=order.mask).step_by(batch.len()) {
        output.tabulate(first, &mut batch);
        seen |= Isa::current().run(
            #[inline(always)]
            || batch.iter().fold(0, |seen, output| seen | output),
        );
        if seen.leading_zeros() == 0 {
            break;
        }
    }
    seen.ilog2() + 1
}
