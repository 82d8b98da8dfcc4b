//! The engine against a plain loop, and each shortcut against its sampler where they could differ.

use prng_cores::{Jump, KissShr0, Machine, Mwc, PlusShift, Shr0, Shr0Cong, Shr3, Stream};
use rand_core::Rng;
use rayon::ThreadPoolBuilder;
use vector::Isa;

use super::cursor::Cursor;
use super::grid::{FineBins, TOLERANCE};
use super::lanes::SplitState;
use super::shortcut::{MontyPython, RUniform, Shortcut};
use super::walk::DrawCounter;
use super::ziggurats::{MatlabShortcut, RnorOn201Bins, RnorShortcut};
use crate::rnor::LAYERS;

pub(super) fn plain_counts<S: Shortcut, M: Machine>(origin: M::State, draws: u64) -> Vec<u64> {
    let mut words = Stream::<M>::new(origin);
    let mut counts = vec![0; S::GRID.bins];
    for _ in 0..draws {
        counts[S::GRID.bin(S::draw(&mut words).unwrap())] += 1;
    }
    counts
}

fn check_stream<S: Shortcut, M: Jump<State: SplitState>>() {
    let mut walk = DrawCounter::<S, M>::new(M::START);
    // Short stretches are nearly all seam, and many of their lanes never fall into step.
    for isa in Isa::available() {
        for length in [1, 2, 3, 7, 20, 200] {
            walk.round(isa, 2, length).unwrap();
            assert_eq!(walk.counts(), plain_counts::<S, M>(M::START, walk.draws()));
        }
    }
    let draws = walk.draws() + 300_007;
    walk.advance_to(draws).unwrap();
    assert_eq!(walk.counts(), plain_counts::<S, M>(M::START, draws));
}

#[test]
fn every_instruction_set_gives_the_counts_of_a_plain_loop() {
    check_stream::<RnorShortcut, Shr3>();
    check_stream::<RnorShortcut, PlusShift<Shr0Cong>>();
    check_stream::<RnorShortcut, PlusShift<KissShr0>>();
    check_stream::<RnorOn201Bins, Shr3>();
    check_stream::<MatlabShortcut, Shr0Cong>();
    check_stream::<MontyPython, Mwc>();
    check_stream::<RUniform<false>, Mwc>();
    check_stream::<RUniform<true>, Mwc>();
}

#[test]
fn the_number_of_threads_does_not_matter() {
    let expected = plain_counts::<RnorShortcut, Shr3>(7, 10_000_019);
    for threads in [1, 3] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let mut walk = DrawCounter::<RnorShortcut, Shr3>::new(7);
        for draws in [0, 1, 262_145, 10_000_019, 5] {
            let pool = pool.as_ref().unwrap();
            pool.install(|| walk.advance_to(draws)).unwrap();
        }
        assert_eq!(walk.counts(), expected);
    }
}

/// Emits its state for ever.
struct Stuck;

impl Machine for Stuck {
    type State = u32;
    const START: u32 = 0x7fff_ff85;

    fn transition(word: u32) -> u32 {
        word
    }

    fn output(word: u32) -> u32 {
        word
    }
}

impl Jump for Stuck {
    fn jump(word: u32, _steps: u64) -> u32 {
        word
    }
}

#[test]
fn a_generator_that_is_always_rejected_is_an_error() {
    let result = DrawCounter::<RnorShortcut, Stuck>::new(Stuck::START).advance_to(1 << 40);
    assert!(result.is_err());
}

/// How many words the sampler takes when these two come first, and what it gives.
fn outcome<S: Shortcut>(first: u32, second: u32) -> (u64, f64) {
    let mut words = Cursor::<Shr0> {
        pending: &[first, second],
        state: Shr0::START,
        position: 0,
    };
    let x = S::draw(&mut words).unwrap();
    (words.position, x)
}

fn check_guess<S: Shortcut>(first: u32, second: u32) {
    let guess = S::guess(first, second);
    if !guess.is_sure {
        return;
    }
    let (words, x) = outcome::<S>(first, second);
    if guess.is_rejected {
        assert!(words > 2, "{first} {second}");
    } else {
        assert_eq!(words, 1 + u64::from(guess.takes_two), "{first} {second}");
        let error = (x - f64::from(guess.value)).abs();
        assert!(error < f64::from(TOLERANCE), "{first} {second}");
    }
}

/// Checks the guess on both sides of each place where, as `second` rises, its answer changes.
fn check_borders<S: Shortcut>(first: u32, low: u32, high: u32) {
    let answer = |second| {
        let guess = S::guess(first, second);
        (guess.is_sure, guess.is_rejected, guess.value.to_bits())
    };
    if high.wrapping_sub(low) == 1 || answer(low) == answer(high) {
        check_guess::<S>(first, low);
        check_guess::<S>(first, high);
    } else {
        let middle = low.wrapping_add(high.wrapping_sub(low) / 2);
        check_borders::<S>(first, low, middle);
        check_borders::<S>(first, middle, high);
    }
}

#[test]
fn a_sure_guess_is_right_up_to_its_borders() {
    let mut words = Stream::<KissShr0>::new(KissShr0::START);
    for _ in 0..300_000 {
        let first = words.next_u32();
        check_borders::<RnorShortcut>(first, 1 << 31, (1 << 31) - 1);
        check_borders::<MatlabShortcut>(first, 1 << 31, (1 << 31) - 1);
    }
    for _ in 0..10_000 {
        check_borders::<MontyPython>(words.next_u32(), 0, u32::MAX);
    }
    for (layer, &k) in (0..).zip(&LAYERS.k) {
        for size in [
            0,
            k.saturating_sub(128),
            k,
            k + 128,
            k + (1 << 19),
            (1 << 31) - 1,
            1 << 31,
        ] {
            for word in [size, size.wrapping_neg()] {
                check_borders::<RnorShortcut>(word & !127 | layer, 1 << 31, (1 << 31) - 1);
                check_borders::<MatlabShortcut>(word & !127 | layer, 1 << 31, (1 << 31) - 1);
            }
        }
    }
}

#[test]
fn a_sure_bin_holds_all_that_is_within_the_tolerance() {
    for grid in [FineBins::NORMAL, FineBins::UNIFORM] {
        let mut sure = 0;
        for edge in 0..=grid.bins {
            for step in -100..=100 {
                let x = (grid.edge(edge) + f64::from(step) * 1e-7) as f32;
                if let (bin, true) = grid.guess_bin(x) {
                    sure += 1;
                    assert_eq!(grid.nearest_bin(x.into()), bin);
                    for error in [-TOLERANCE, TOLERANCE] {
                        assert_eq!(grid.bin(f64::from(x) + f64::from(error)), bin as usize);
                    }
                }
            }
        }
        assert!(sure > 50 * grid.bins);
    }
}
