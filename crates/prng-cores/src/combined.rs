//! Generators that combine the outputs of others.

use core::marker::PhantomData;

use crate::{Cong, Jump, Machine, Mwc, Mwc99, MwcState, Shr0, Shr3, Shr99};

/// The state of [`Shr0Cong`], in the order of Matlab's `randn('state')`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shr0CongState {
    /// The state of [`Cong`].
    pub c: u32,
    /// The state of the shift register.
    pub j: u32,
}

/// [`Shr0`] + [`Cong`], under Matlab's `randn` from version 5 to 7.6, against which it is verified.
/// MathWorks calls it `shr3cong`.
///
/// [`Machine::START`] holds Marsaglia's values for the two registers; Matlab has its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shr0Cong;

impl Machine for Shr0Cong {
    type State = Shr0CongState;
    const START: Shr0CongState = Shr0CongState {
        c: Cong::START,
        j: Shr0::START,
    };

    #[inline(always)]
    fn transition(state: Shr0CongState) -> Shr0CongState {
        Shr0CongState {
            c: Cong::transition(state.c),
            j: Shr0::transition(state.j),
        }
    }

    #[inline(always)]
    fn output(state: Shr0CongState) -> u32 {
        Cong::output(state.c).wrapping_add(Shr0::output(state.j))
    }

    fn is_frozen(state: Shr0CongState) -> bool {
        Shr0::is_frozen(state.j)
    }
}

impl Jump for Shr0Cong {
    fn jump(state: Shr0CongState, steps: u64) -> Shr0CongState {
        Shr0CongState {
            c: Cong::jump(state.c, steps),
            j: Shr0::jump(state.j, steps),
        }
    }
}

/// The state of a [`Kiss`] generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KissState {
    /// The first multiply-with-carry register.
    pub z: u32,
    /// The second multiply-with-carry register.
    pub w: u32,
    /// The shift register.
    pub j: u32,
    /// The congruential register.
    pub c: u32,
}

impl KissState {
    #[inline(always)]
    const fn join(MwcState { z, w }: MwcState, j: u32, c: u32) -> KissState {
        KissState { z, w, j, c }
    }

    #[inline(always)]
    fn carries(self) -> MwcState {
        let KissState { z, w, .. } = self;
        MwcState { z, w }
    }
}

/// `(C ^ CONG) + S`, for a multiply-with-carry generator `C` and a shift register `S`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kiss<C, S>(PhantomData<(C, S)>);

/// KISS as Marsaglia posted it in 1999. Verified against his check value.
pub type Kiss99 = Kiss<Mwc99, Shr99>;

/// The KISS of Leong et al. (2005). Verified against RcppZiggurat.
pub type KissLeong = Kiss<Mwc99, Shr3>;

/// The KISS under the paper's Figure 1, as we read it: a reconstruction.
pub type KissShr0 = Kiss<Mwc, Shr0>;

impl<C: Machine<State = MwcState>, S: Machine<State = u32>> Machine for Kiss<C, S> {
    type State = KissState;
    const START: KissState = KissState::join(C::START, S::START, Cong::START);

    #[inline(always)]
    fn transition(state: KissState) -> KissState {
        KissState::join(
            C::transition(state.carries()),
            S::transition(state.j),
            Cong::transition(state.c),
        )
    }

    #[inline(always)]
    fn output(state: KissState) -> u32 {
        (C::output(state.carries()) ^ Cong::output(state.c)).wrapping_add(S::output(state.j))
    }

    fn is_frozen(state: KissState) -> bool {
        C::is_frozen(state.carries()) || S::is_frozen(state.j)
    }
}

impl<C: Jump<State = MwcState>, S: Jump<State = u32>> Jump for Kiss<C, S> {
    fn jump(state: KissState, steps: u64) -> KissState {
        KissState::join(
            C::jump(state.carries(), steps),
            S::jump(state.j, steps),
            Cong::jump(state.c, steps),
        )
    }
}

/// Emits `x + T(x)` for each word `x` of `M`: the flaw of [`Shr3`] without its short period.
///
/// The paper's Figure 1 uses it over [`Shr0Cong`] and [`KissShr0`]. A reconstruction.
#[derive(Clone, Copy, Debug, Default)]
pub struct PlusShift<M>(PhantomData<M>);

impl<M: Machine> Machine for PlusShift<M> {
    type State = M::State;
    const START: M::State = M::START;

    #[inline(always)]
    fn transition(state: M::State) -> M::State {
        M::transition(state)
    }

    #[inline(always)]
    fn output(state: M::State) -> u32 {
        Shr3::output(M::output(state))
    }

    fn is_frozen(state: M::State) -> bool {
        M::is_frozen(state)
    }
}

impl<M: Jump> Jump for PlusShift<M> {
    fn jump(state: M::State, steps: u64) -> M::State {
        M::jump(state, steps)
    }
}
