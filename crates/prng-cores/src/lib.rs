//! Historical uniform generators as finite state machines, bit for bit, flaws included.
//!
//! Nadler (2006) describes a generator by a state `s`, a transition `F`, an output `g` and a
//! seeding `P`. Here [`Machine`] is `F` and `g`, [`Seeding`] is `P`, and a [`Stream`] holds `s` and
//! has the [`rand_core`] traits. These generators are for study and for repeating old work: none
//! is fit for new simulations.
//!
//! ```
//! use prng_cores::{Machine, Shr3, Stream};
//! use rand_core::Rng;
//!
//! let mut words = Stream::<Shr3>::new(Shr3::START);
//! assert_eq!(words.next_u32(), 2838424670);
//!
//! // The period is 2^32 - 1, and a jump takes logarithmic time.
//! words.jump((1 << 32) - 2);
//! assert_eq!(words.state(), Shr3::START);
//! ```
#![no_std]

mod combined;
mod congruential;
mod lp64;
mod machine;
mod matlab;
mod multiply_with_carry;
mod mwc8222;
mod seedings;
mod shift_register;
mod stream;

pub use combined::{Kiss, Kiss99, KissLeong, KissShr0, KissState, PlusShift};
pub use combined::{Shr0Cong, Shr0CongState};
pub use congruential::Cong;
pub use lp64::Shr3Lp64;
pub use machine::{Jump, Machine, Seeding, StateSpace};
pub use matlab::{MatlabRand, Mcg16807};
pub use multiply_with_carry::{CarryRegister, Mwc, Mwc99, MwcState, RegisterW, RegisterZ};
pub use mwc8222::Mwc8222;
pub use seedings::{MatlabSeeding, RSeeding, RcppSeeding};
pub use shift_register::{Shr0, Shr3, Shr99, XorSeeding, Xorshift};
pub use stream::Stream;
