//! The machines against published outputs, and their jumps against plain stepping.

use prng_cores::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand_core::{Rng, SeedableRng};

fn step<M: Machine>(state: M::State, steps: u64) -> M::State {
    (0..steps).fold(state, |state, _| M::transition(state))
}

/// From the authors' C, compiled: rnorrexp.c, the 1998 and 1999 listings, and RcppZiggurat.
#[test]
fn first_outputs_match_the_original_programs() {
    assert_eq!(Shr3::output(Shr3::START), 2838424670);
    assert_eq!(Cong::output(Cong::START), 3404176455);
    assert_eq!(Mwc::output(Mwc::START), 545736098);
    assert_eq!(Mwc99::output(Mwc99::START), 820856226);
    assert_eq!(Kiss99::output(Kiss99::START), 769445856);
    assert_eq!(KissLeong::output(KissLeong::START), 2738472515);
}

/// Outputs 1,000,256 and 2,000,256, as printed in Marsaglia's posting of January 1999.
#[test]
fn the_check_values_of_1999_hold() {
    let (z, w, j, c) = (12345, 65435, 34221, 12345);
    let kiss = step::<Kiss99>(KissState { z, w, j, c }, 1_000_255);
    assert_eq!(Kiss99::output(kiss), 1372460312);
    assert_eq!(Cong::output(Cong::jump(c, 2_000_255)), 1529210297);
    assert_eq!(Shr99::output(Shr99::jump(j, 2_000_255)), 2642725982);
    let carries = Mwc99::jump(MwcState { z, w }, 2_000_255);
    assert_eq!(Mwc99::output(carries), 904977562);
}

/// A state that Matlab saved after 101,876 words from start-up.
#[test]
fn matlab_reaches_a_saved_state() {
    let (c, j) = (362436069, 521288629);
    let saved = Shr0Cong::jump(Shr0CongState { c, j }, 101_876);
    assert_eq!((saved.c, saved.j), (2753740601, 618774148));
}

#[test]
fn seeding_repairs_nothing() {
    let mut stuck = Stream::<Shr3>::seeded::<XorSeeding>(123456789);
    assert!(Shr3::is_frozen(stuck.state()));
    assert_eq!(stuck.next_u64(), 0);
    assert_eq!(Stream::<Shr3>::seed_from_u64(0), stuck);
    let seeded = Stream::<Mwc>::seed_from_u64(7).state();
    assert_eq!((seeded.z, seeded.w), (7, Mwc::START.w));
    let read = Stream::<Mwc>::from_seed([1, 0, 0, 0, 0, 1, 0, 0]).state();
    assert_eq!(read, MwcState { z: 1, w: 256 });
}

#[test]
fn wide_outputs_put_the_first_word_lowest() {
    let start = Stream::<Kiss99>::new(Kiss99::START);
    let mut words = start.clone();
    let expected = u64::from(words.next_u32()) | u64::from(words.next_u32()) << 32;
    assert_eq!(start.clone().next_u64(), expected);
    let mut bytes = [0; 7];
    start.clone().fill_bytes(&mut bytes);
    assert_eq!(bytes, expected.to_le_bytes()[..7]);
}

/// Any word, and often one that is frozen or transient in a multiply-with-carry register.
fn register() -> impl Strategy<Value = u32> {
    let (z, w) = (RegisterZ::MODULUS, RegisterW::MODULUS);
    let special = vec![0, z, z + 1, w, 2 * w, 3 * w, u32::MAX];
    prop_oneof![any::<u32>(), prop::sample::select(special)]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn jumps_agree_with_stepping(
        [z, w, j, c] in [register(), register(), register(), register()],
        steps in prop_oneof![0..4u64, 0..3000u64],
    ) {
        let state = KissState { z, w, j, c };
        prop_assert_eq!(Kiss99::jump(state, steps), step::<Kiss99>(state, steps));
        prop_assert_eq!(KissLeong::jump(state, steps), step::<KissLeong>(state, steps));
    }

    #[test]
    fn long_jumps_add_up(first in 0..u64::MAX / 2, second in 0..u64::MAX / 2) {
        let halfway = KissLeong::jump(KissLeong::START, first);
        let whole = KissLeong::jump(KissLeong::START, first + second);
        prop_assert_eq!(KissLeong::jump(halfway, second), whole);
    }

    #[test]
    fn frozen_registers_are_those_that_stop(w in register()) {
        let settled = step::<RegisterW>(w, 3);
        prop_assert_eq!(RegisterW::is_frozen(w), RegisterW::transition(settled) == settled);
    }
}
