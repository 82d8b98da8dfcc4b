//! The paper's method on a generator of your own:
//! `cargo run --release --package zigaudit-enumerate --example own_generator`.
//!
//! The generator is a multiply-with-carry scaled down to 24 bits, so that this takes a moment.

use std::array;

use enumerate::orbits::Orbits;
use enumerate::preimages::Preimages;
use enumerate::{Error, QUIET, Tally, sweep};
use prng_cores::{Machine, StateSpace};

const BITS: u32 = 24;
const MULTIPLIER: u32 = 4065;
const MODULUS: u32 = (MULTIPLIER << 12) - 1;

/// 1. Describe the generator: its transition and its output, as pure functions of the state.
struct SmallMwc;

impl Machine for SmallMwc {
    type State = u32;
    const START: u32 = 1;

    // Inlined, these are compiled into each sweep's vector loop.
    #[inline(always)]
    fn transition(state: u32) -> u32 {
        MULTIPLIER * (state & 0xfff) + (state >> 12)
    }

    /// Adding the old state to the new one looks like mixing, and is SHR3's mistake.
    #[inline(always)]
    fn output(state: u32) -> u32 {
        (state + Self::transition(state)) % (1 << BITS)
    }
}

/// 2. Say which states count. A range would do as well.
struct Recurrent;

impl StateSpace for Recurrent {
    type State = u32;

    fn size(&self) -> u64 {
        u64::from(MODULUS) - 1
    }

    fn state(&self, index: u64) -> u32 {
        index as u32 + 1
    }
}

/// 3. Say what to count: here, two successive throws of a die. Only integers merge exactly.
#[derive(Default)]
struct Throws([[u64; 6]; 6]);

impl Tally for Throws {
    fn merge(&mut self, other: Throws) {
        self.0 = array::from_fn(|a| array::from_fn(|b| self.0[a][b] + other.0[a][b]));
    }
}

/// 4. Sweep.
fn throws() -> Throws {
    let die = |state| ((SmallMwc::output(state) * 6) >> BITS) as usize;
    let visit =
        |throws: &mut Throws, state| throws.0[die(state)][die(SmallMwc::transition(state))] += 1;
    sweep(&Recurrent, Throws::default, visit, QUIET)
}

fn main() -> Result<(), Error> {
    let counts = throws().0;
    let expected = Recurrent.size() as f64 / 36.0;
    let epsilons = counts
        .as_flattened()
        .iter()
        .map(|&count| count as f64 / expected - 1.0);
    let divergence = epsilons
        .map(|epsilon| epsilon * epsilon / 36.0)
        .sum::<f64>();
    println!(
        "pairs of throws: a flaw shows after {:.1e} pairs",
        72f64.sqrt() / divergence
    );

    // The two censuses need nothing but a function.
    let census = Preimages::of(&SmallMwc::output).bits(BITS).census()?;
    println!(
        "{} of the 2^{BITS} outputs never occur",
        census.outputs_with(0)
    );

    let census = Orbits::of(&SmallMwc::transition).bits(BITS).census()?;
    for cycles in &census.cycles {
        println!("{} cycles of length {}", cycles.count, cycles.length);
    }
    println!("{} transient states", (1 << BITS) - census.cyclic_states());
    Ok(())
}

#[test]
fn it_runs_and_counts_each_state_once() {
    main().unwrap();
    assert_eq!(
        throws().0.as_flattened().iter().sum::<u64>(),
        Recurrent.size()
    );
}
