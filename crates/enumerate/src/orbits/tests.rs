use std::sync::atomic::{AtomicU64, Ordering};

use super::*;
use crate::map::SPECIMENS;

/// Every cycle as a list of its states, by following each state with a mark for each.
fn brute_force(next: &dyn Fn(u32) -> u32, bits: u32) -> Vec<Vec<u32>> {
    let mut seen = vec![false; 1 << bits];
    let mut cycles = Vec::new();
    for mut state in 0..1 << bits {
        let mut path = Vec::new();
        while !std::mem::replace(&mut seen[state as usize], true) {
            path.push(state);
            state = next(state) % (1 << bits);
        }
        if let Some(entry) = path.iter().position(|&earlier| earlier == state) {
            cycles.push(path.split_off(entry));
        }
    }
    cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
    cycles.sort_by_key(|cycle| (Reverse(cycle.len()), cycle[0]));
    cycles
}

fn twelve_bits(state: u32) -> u32 {
    state.wrapping_mul(0x2545_f491) >> 20
}

fn assert_matches_brute_force(next: &(impl Fn(u32) -> u32 + Sync), bits: u32) {
    let orbits = Orbits::of(next).bits(bits).output(&twelve_bits);
    let census = orbits.census().unwrap();
    let cycles = brute_force(next, bits);

    let groups: Vec<_> = cycles.chunk_by(|a, b| a.len() == b.len()).collect();
    assert_eq!(census.cycles.len(), groups.len());
    for (found, group) in census.cycles.iter().zip(groups) {
        assert_eq!(
            (found.length, found.count),
            (group[0].len() as u64, group.len() as u64)
        );
        assert_eq!(
            found.least_states.len(),
            group.len().min(Cycles::MOST_NAMED)
        );
        assert!(found.least_states.is_sorted_by(|a, b| a < b));
        let is_least = |state: &u32| group.binary_search_by_key(state, |cycle| cycle[0]).is_ok();
        assert!(found.least_states.iter().all(is_least));
    }

    let long = cycles
        .iter()
        .filter(|cycle| cycle.len() >= 4096)
        .map(|cycle| {
            let (mut top_bits, mut low_bits) = (vec![0; 128], vec![0; 128]);
            for &state in cycle {
                top_bits[twelve_bits(state) as usize >> 5] += 1;
                low_bits[twelve_bits(state) as usize % 128] += 1;
            }
            let (length, least_state) = (cycle.len() as u64, cycle[0]);
            LongCycle {
                length,
                least_state,
                top_bits,
                low_bits,
            }
        });
    assert_eq!(census.long_cycles, long.collect::<Vec<_>>());

    for spacing_bits in [0, 4, WIDEST_SPACING_BITS] {
        let other = Orbits {
            spacing_bits,
            ..orbits.clone()
        };
        assert_eq!(other.census().unwrap(), census, "{spacing_bits}");
    }
}

#[test]
fn every_shape_of_map_has_the_cycles_that_brute_force_finds() {
    for next in SPECIMENS {
        for bits in [1, 7, 16] {
            assert_matches_brute_force(&next, bits);
        }
    }
}

#[test]
fn seeded_random_maps_and_permutations_have_them_too() {
    for seed in (1..40u32).step_by(2) {
        let key = seed.wrapping_mul(0x2545_f491);
        let scramble = |x: u32| (x ^ x >> 6).wrapping_mul(key).wrapping_add(seed);
        assert_matches_brute_force(&scramble, 13);
        assert_matches_brute_force(&|x| scramble(scramble(x)) >> 11, 13);
    }
}

#[test]
fn the_order_is_a_permutation_at_every_width() {
    for bits in 1..=32 {
        let order = StateOrder::new(mask_of(bits).unwrap());
        for state in (0..=order.mask)
            .rev()
            .step_by(1 + order.mask as usize / 999)
        {
            assert_eq!(order.state(order.rank(state)), state);
        }
    }
}

#[test]
fn a_census_resumes_under_another_cap_and_reports_all_its_work() {
    let reported = AtomicU64::new(0);
    let progress = |work| _ = reported.fetch_add(work, Ordering::Relaxed);
    let orbits = Orbits::of(&SPECIMENS[9]).bits(18).progress(&progress);
    let work = orbits.work_left(&OrbitCensus::default()).unwrap();
    let whole = orbits.census().unwrap();
    assert_eq!(reported.load(Ordering::Relaxed), work);

    let Err(Error::Memory { needed }) = orbits.clone().memory(0).census() else {
        panic!("no memory is not enough");
    };
    let mut census = OrbitCensus::default();
    orbits.clone().memory(needed).advance(&mut census).unwrap();
    while orbits.work_left(&census).unwrap() > 0 {
        orbits.advance(&mut census).unwrap();
    }
    assert_eq!(census, whole);
}
