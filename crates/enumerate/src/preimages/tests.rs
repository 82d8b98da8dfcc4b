use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::map::SPECIMENS;

fn brute_force(map: fn(u32) -> u32, bits: u32, skip_zero: bool) -> Census {
    let mut sources = vec![0u64; 1 << bits];
    for x in u32::from(skip_zero)..1 << bits {
        sources[map(x) as usize % (1 << bits)] += 1;
    }
    sources.into_iter().map(|count| (count, 1)).collect()
}

#[test]
fn every_shape_of_map_is_counted_as_by_brute_force() {
    for (index, map) in SPECIMENS.into_iter().enumerate() {
        for bits in [1, 5, 20] {
            let census = Preimages::of(&map).bits(bits).memory(LEAST_MEMORY).census();
            assert_eq!(census, Ok(brute_force(map, bits, false)), "{index} {bits}");
        }
    }
}

#[test]
fn the_highest_outputs_of_a_full_word_are_reached() {
    let census = Preimages::of(&|x: u32| !(x >> 1)).outputs((1 << 32) - 100..u64::MAX);
    assert_eq!(census.census(), Ok(Census::from_iter([(2, 100)])));
}

#[test]
fn too_little_memory_and_odd_widths_are_refused() {
    let census = Preimages::of(&SPECIMENS[0]);
    let needed = LEAST_MEMORY;
    assert_eq!(
        census.clone().memory(needed - 1).census(),
        Err(Error::Memory { needed })
    );
    assert_eq!(census.clone().bits(0).census(), Err(Error::Width(0)));
    assert_eq!(census.bits(33).census(), Err(Error::Width(33)));
}

#[test]
fn a_plan_keeps_to_its_memory() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(40).build();
    pool.unwrap().install(|| {
        for memory in [LEAST_MEMORY, 100_000_000, AMPLE_MEMORY] {
            let plan = MemoryPlan::new(memory, 1 << 32, 1 << 32);
            let carries = plan.most_carries * plan::BYTES_PER_CARRY;
            let total = plan.counter_bytes + plan.workers * plan.buffer_bytes + carries;
            assert!(
                (memory * 2 / 3..memory).contains(&(total as u64)),
                "{plan:?}"
            );
        }
    });
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(6),
        ..ProptestConfig::default()
    })]

    /// The plans are tiny, so that a short word has many passes, rounds, buckets and carries.
    #[test]
    fn no_plan_and_no_split_changes_the_census(
        map in prop::sample::select(&SPECIMENS[..]),
        skip_zero: bool,
        cut in 0..=1u64 << 17,
        counter_bits in 13..18u32,
        bucket_bits in 11..16u32,
        most_carries in 1..600usize,
        workers in 1..4usize,
    ) {
        let counter_bytes = 1usize << counter_bits;
        let buffer_bytes = Buckets::least_bytes(counter_bytes.div_ceil(1 << bucket_bits)) / 2;
        let plan = MemoryPlan { counter_bytes, bucket_bits, most_carries, workers, buffer_bytes };
        let mut space = Workspace::new(&plan).unwrap();
        let reported = AtomicU64::new(0);
        let progress = |outputs| _ = reported.fetch_add(outputs, Ordering::Relaxed);
        let sweep = Preimages::of(&map).bits(17).skip_zero(skip_zero).progress(&progress);
        let mut census = sweep.in_passes(cut..1 << 17, &mut space);
        census.merge(sweep.in_passes(0..cut, &mut space));
        prop_assert_eq!(census, brute_force(map, 17, skip_zero));
        prop_assert_eq!(reported.into_inner(), 1 << 17);
    }
}
