//! The paper's model of a generator (its section 2), as traits.

use core::fmt::Debug;
use core::ops::{Range, RangeInclusive};

/// A transition `F` and an output `g`, both pure functions of the state.
///
/// The output is taken before the transition: a machine in state `s` emits `g(s)` and moves to
/// `F(s)`. So where the original C updates a register and then returns it, `g` equals `F`.
pub trait Machine {
    /// The registers.
    type State: Copy + Eq + Debug + Send + Sync;

    /// The state in which the published program starts.
    const START: Self::State;

    /// `F`: the next state.
    fn transition(state: Self::State) -> Self::State;

    /// `g`: the word that this state emits.
    fn output(state: Self::State) -> u32;

    /// Whether a register is, or soon will be, stuck at one value for ever.
    fn is_frozen(_state: Self::State) -> bool {
        false
    }
}

/// A machine that can take any number of steps in logarithmic time.
pub trait Jump: Machine {
    /// The state after `steps` transitions.
    fn jump(state: Self::State, steps: u64) -> Self::State;
}

/// `P`: how a program turns its user's seed into a state. One machine can have several.
///
/// A seeding repairs nothing that the original did not: a bad seed gives the bad state.
pub trait Seeding<M: Machine> {
    /// What the user supplies.
    type Seed;

    /// The first state, whose output is the first word.
    fn state(seed: Self::Seed) -> M::State;
}

/// A numbered set of states for a sweep to visit.
///
/// Ranges are state spaces, and say plainly whether a stuck state is included: `1..=u32::MAX`
/// leaves out a shift register's zero.
pub trait StateSpace: Sync {
    /// One of the states.
    type State;

    /// How many states there are.
    fn size(&self) -> u64;

    /// State number `index`, for `index` below [`StateSpace::size`].
    fn state(&self, index: u64) -> Self::State;
}

impl StateSpace for RangeInclusive<u32> {
    type State = u32;

    fn size(&self) -> u64 {
        (u64::from(*self.end()) + 1).saturating_sub(u64::from(*self.start()))
    }

    #[inline(always)]
    fn state(&self, index: u64) -> u32 {
        self.start().wrapping_add(index as u32)
    }
}

impl StateSpace for Range<u64> {
    type State = u64;

    fn size(&self) -> u64 {
        self.end.saturating_sub(self.start)
    }

    #[inline(always)]
    fn state(&self, index: u64) -> u64 {
        self.start.wrapping_add(index)
    }
}
