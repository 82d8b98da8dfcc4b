//! Each generator with the way that its program reads a seed.

use prng_cores::{CarryRegister, Cong, Jump, KissLeong, KissState, Machine, MatlabRand};
use prng_cores::{MatlabSeeding, Mcg16807, Mwc, Mwc8222, MwcState, RSeeding, RcppSeeding, Seeding};
use prng_cores::{Shr0, Shr0Cong, Shr0CongState, Shr3, Shr3Lp64, Stream, XorSeeding};
use samplers::historical::{Binary64, Rnor, Sampler};
use samplers::sound::Law;

use crate::source::{Repeated, Values, sampled};
use crate::words::{Jumping, WordSupply};
use crate::{Register, Seed};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Generator {
    pub(crate) seed_meaning: &'static str,
    pub(crate) example_seed: &'static str,
    pub(crate) start: Start,
    pub(crate) register: Option<Register>,
}

/// What was started and whether a register is frozen, or `None` for an unfit seed.
type Started<T> = Option<(T, bool)>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    /// Gives words for the model's sampler.
    Words(fn(&Seed) -> Started<WordSupply>),
    /// Gives the values themselves, where a program does more than take 32-bit words in order.
    Values(fn(&Seed) -> Started<Box<dyn Values>>),
    /// Sets up a sound sampler, given every parameter of its law.
    Streams(fn(&[f64]) -> Result<Law, String>),
}

impl Generator {
    pub(crate) const fn new(
        seed_meaning: &'static str,
        example_seed: &'static str,
        start: Start,
    ) -> Self {
        Generator {
            seed_meaning,
            example_seed,
            start,
            register: None,
        }
    }

    const fn with_register<M: Machine<State = u32>>(self) -> Self {
        Generator {
            register: Some(Register::of::<M>()),
            ..self
        }
    }
}

fn words<M: Jump + 'static>(state: M::State) -> (WordSupply, bool) {
    (WordSupply::new(Jumping::<M>(state)), M::is_frozen(state))
}

fn seeded<M: Jump + 'static, P: Seeding<M, Seed = u32>>(seed: &Seed) -> Started<WordSupply> {
    seed.read().map(|[seed]| words::<M>(P::state(seed)))
}

const XORED: &str = "s from 0 to 4294967295, as in zigset(s): the register starts at 123456789 xor s, \
                     so 123456789 freezes it";

pub(crate) const fn xored<M: Jump<State = u32> + 'static>() -> Generator {
    Generator::new(XORED, "0", Start::Words(seeded::<M, XorSeeding>)).with_register::<M>()
}

pub(crate) const fn one_register<M: Jump<State = u32> + 'static>(
    example: &'static str,
) -> Generator {
    let start = Start::Words(|seed| seed.read().map(|[state]| words::<M>(state)));
    Generator::new("the register itself, from 0 to 4294967295", example, start).with_register::<M>()
}

pub(crate) const fn two_carries<M: Jump<State = MwcState> + 'static>() -> Generator {
    Generator::new(
        "z:w, the two registers, each from 0 to 4294967295",
        "362436069:521288629",
        Start::Words(|seed| seed.read().map(|[z, w]| words::<M>(MwcState { z, w }))),
    )
}

pub(crate) const fn kiss<M: Jump<State = KissState> + 'static>() -> Generator {
    Generator::new(
        "z:w:j:c, the two multiply-with-carry registers, the shift register and the congruential \
         one, each from 0 to 4294967295",
        "362436069:521288629:123456789:380116160",
        Start::Words(|seed| {
            seed.read()
                .map(|[z, w, j, c]| words::<M>(KissState { z, w, j, c }))
        }),
    )
}

pub(crate) const fn matlab_state<M: Jump<State = Shr0CongState> + 'static>() -> Generator {
    Generator::new(
        "s as in randn('state', s), or a:b as in randn('state', [a b]'), each from 0 to \
         4294967295; s and b set the shift register, a the congruential one",
        "0",
        Start::Words(|seed| {
            let scalar = seed
                .read()
                .map(|[s]| <MatlabSeeding as Seeding<Shr0Cong>>::state(s));
            let pair = || seed.read().map(|[c, j]| Shr0CongState { c, j });
            scalar.or_else(pair).map(words::<M>)
        }),
    )
}

pub(crate) const MATLAB_RAND: Generator = Generator::new(
    "s from 0 to 4294967295, as in rand('state', s)",
    "0",
    Start::Values(|seed| {
        let mut generator = seed.read().map(|[seed]| MatlabRand::new(seed))?;
        Some((
            Box::new(Repeated(move || Some(generator.next_f64()))),
            false,
        ))
    }),
);

pub(crate) const MATLAB_4: Generator = Generator::new(
    "s from 0 to 4294967295, as in rand('seed', s) or randn('seed', s)",
    "0",
    Start::Words(|seed| {
        let [seed] = seed.read()?;
        Some((
            WordSupply::new(Stream::<Mcg16807>::seeded::<MatlabSeeding>(seed)),
            false,
        ))
    }),
);

pub(crate) const R_MULTICARRY: Generator = Generator::new(
    "s from -2147483647 to 2147483647, as in set.seed(s, kind = \"Marsaglia-Multicarry\")",
    "1",
    Start::Words(|seed| {
        // The least integer is R's NA.
        let [seed] = seed.read().filter(|&[seed]| seed != i32::MIN)?;
        Some(words::<Mwc>(RSeeding::state(seed)))
    }),
);

pub(crate) const DOORNIK: Generator = Generator::new(
    "s from 0 to 4294967295, the one seed word of Doornik's program",
    "0",
    Start::Words(|seed| {
        seed.read()
            .map(|[seed]| (WordSupply::new(Mwc8222::new(seed)), false))
    }),
);

const RCPP: &str = "s from 0 to 4294967295, as in zsetseedMT(s) or zsetseedLZLLV(s): the shift \
                    register starts at 123456789 xor s, except that 123456789 acts as 0";

pub(crate) const RCPP_SHR3: Generator =
    Generator::new(RCPP, "0", Start::Words(seeded::<Shr3, RcppSeeding>)).with_register::<Shr3>();

pub(crate) const RCPP_KISS: Generator =
    Generator::new(RCPP, "0", Start::Words(seeded::<KissLeong, RcppSeeding>));

/// KISS, but for the word after a rejection, which comes from its shift register alone.
pub(crate) const LEONG: Generator = Generator::new(
    RCPP,
    "0",
    Start::Values(|seed| {
        let [seed] = seed.read()?;
        let mut kiss = Stream::<KissLeong>::seeded::<RcppSeeding>(seed);
        let shr3 = |kiss: &mut Stream<KissLeong>| {
            let state = kiss.state();
            *kiss = Stream::new(KissState {
                j: Shr3::transition(state.j),
                ..state
            });
            Shr3::output(state.j)
        };
        let draw = move || {
            Rnor::<Binary64>::new()
                .try_sample_retrying_with(&mut kiss, shr3)
                .ok()
        };
        Some((Box::new(Repeated(draw)), false))
    }),
);

pub(crate) const fn lp64<S: Sampler + Default + Send + 'static>() -> Generator {
    Generator::new(
        "s from 0 to 2^64 - 1, as in zigset(s): the 64-bit register starts at 123456789 xor s",
        "0",
        Start::Values(|seed| {
            let j = seed
                .read()
                .map(|[seed]: [u64; 1]| seed ^ u64::from(Shr3::START))?;
            Some((sampled(S::default(), Shr3Lp64::new(j)), j == 0))
        }),
    )
}

/// The register `M`, emitting another function `G` of its state.
pub(crate) struct Observed<M, G>(M, G);

pub(crate) trait Observation {
    fn word(state: u32) -> u32;
}

impl<M: Machine<State = u32>, G: Observation> Machine for Observed<M, G> {
    type State = u32;
    const START: u32 = M::START;

    #[inline(always)]
    fn transition(state: u32) -> u32 {
        M::transition(state)
    }

    #[inline(always)]
    fn output(state: u32) -> u32 {
        G::word(state)
    }

    fn is_frozen(state: u32) -> bool {
        M::is_frozen(state)
    }
}

impl<M: Jump<State = u32>, G: Observation> Jump for Observed<M, G> {
    fn jump(state: u32, steps: u64) -> u32 {
        M::jump(state, steps)
    }
}

/// A multiply-with-carry register with its halves swapped, so that the 16 bits which [`Mwc`] takes
/// from it are the top of the word.
pub(crate) type Swapped<Register> = Observed<Register, Register>;

impl<const A: u32, const X: u32> Observation for CarryRegister<A, X> {
    #[inline(always)]
    fn word(state: u32) -> u32 {
        Self::output(state).rotate_left(16)
    }
}

/// `T(j) − R₀ j`, which is `y₂ − R(y₁)` for consecutive words of [`Shr0Cong`].
pub(crate) struct PairDifference;

impl Observation for PairDifference {
    #[inline(always)]
    fn word(j: u32) -> u32 {
        Shr0::transition(j).wrapping_sub(Cong::MULTIPLIER.wrapping_mul(j))
    }
}
