//! Marsaglia's pair of 16-bit multiply-with-carry registers, with both of its outputs.

use crate::{Jump, Machine};

/// One register, `x = A (x mod 2¹⁶) + (x >> 16)`, which starts at `X` and emits its new value.
///
/// This is multiplication by `A` modulo [`CarryRegister::MODULUS`]. `A` must be from 1 to 65535.
#[derive(Clone, Copy, Debug, Default)]
pub struct CarryRegister<const A: u32, const X: u32>;

/// The register that gives the high half of [`Mwc`].
pub type RegisterZ = CarryRegister<36969, 362436069>;

/// The register that gives the low half of [`Mwc`].
pub type RegisterW = CarryRegister<18000, 521288629>;

impl<const A: u32, const X: u32> CarryRegister<A, X> {
    /// `2¹⁶ A − 1`. States above it are transient, and its multiples freeze.
    pub const MODULUS: u32 = A * 65536 - 1;
}

impl<const A: u32, const X: u32> Machine for CarryRegister<A, X> {
    type State = u32;
    const START: u32 = X;

    #[inline(always)]
    fn transition(x: u32) -> u32 {
        A.wrapping_mul(x & 0xffff).wrapping_add(x >> 16)
    }

    #[inline(always)]
    fn output(x: u32) -> u32 {
        Self::transition(x)
    }

    fn is_frozen(x: u32) -> bool {
        x.is_multiple_of(Self::MODULUS)
    }
}

impl<const A: u32, const X: u32> Jump for CarryRegister<A, X> {
    fn jump(mut x: u32, mut steps: u64) -> u32 {
        // A transient state shrinks with each step, and is no residue until it has.
        while x > Self::MODULUS && steps != 0 {
            (x, steps) = (Self::transition(x), steps - 1);
        }
        if x >= Self::MODULUS {
            return x;
        }
        let modulus = u64::from(Self::MODULUS);
        let (mut x, mut factor) = (u64::from(x), u64::from(A));
        while steps != 0 {
            if steps & 1 == 1 {
                x = x * factor % modulus;
            }
            factor = factor * factor % modulus;
            steps >>= 1;
        }
        x as u32
    }
}

/// The state of [`Mwc`] and [`Mwc99`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MwcState {
    /// The state of [`RegisterZ`].
    pub z: u32,
    /// The state of [`RegisterW`].
    pub w: u32,
}

/// The generator of the Monty Python article (1998) and of R's Marsaglia-Multicarry, which emits
/// `(z << 16) + (w mod 2¹⁶)`. Verified against both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mwc;

impl Machine for Mwc {
    type State = MwcState;
    const START: MwcState = MwcState {
        z: RegisterZ::START,
        w: RegisterW::START,
    };

    #[inline(always)]
    fn transition(state: MwcState) -> MwcState {
        MwcState {
            z: RegisterZ::transition(state.z),
            w: RegisterW::transition(state.w),
        }
    }

    #[inline(always)]
    fn output(state: MwcState) -> u32 {
        let MwcState { z, w } = Mwc::transition(state);
        z << 16 | w & 0xffff
    }

    fn is_frozen(state: MwcState) -> bool {
        RegisterZ::is_frozen(state.z) || RegisterW::is_frozen(state.w)
    }
}

impl Jump for Mwc {
    fn jump(state: MwcState, steps: u64) -> MwcState {
        MwcState {
            z: RegisterZ::jump(state.z, steps),
            w: RegisterW::jump(state.w, steps),
        }
    }
}

/// The registers of [`Mwc`] with the output of Marsaglia's 1999 posting, `(z << 16) + w`. Verified
/// against the posting's check value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mwc99;

impl Machine for Mwc99 {
    type State = MwcState;
    const START: MwcState = Mwc::START;

    #[inline(always)]
    fn transition(state: MwcState) -> MwcState {
        Mwc::transition(state)
    }

    #[inline(always)]
    fn output(state: MwcState) -> u32 {
        let MwcState { z, w } = Mwc::transition(state);
        (z << 16).wrapping_add(w)
    }

    fn is_frozen(state: MwcState) -> bool {
        Mwc::is_frozen(state)
    }
}

impl Jump for Mwc99 {
    fn jump(state: MwcState, steps: u64) -> MwcState {
        Mwc::jump(state, steps)
    }
}
