//! Finding out which instruction sets the processor has, and running code compiled for one.
#![allow(unsafe_code)]

use core::fmt;
use core::str::FromStr;
use core::sync::atomic::{AtomicU8, Ordering};

use crate::lanes::{self, Kernel};

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(pub(crate) InstructionSet);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InstructionSet {
    Scalar,
    Neon,
    Avx2,
    Avx512,
}

/// From the narrowest to the widest, in the order of their discriminants.
const SETS: [InstructionSet; 4] = [
    InstructionSet::Scalar,
    InstructionSet::Neon,
    InstructionSet::Avx2,
    InstructionSet::Avx512,
];

/// Index into [`SETS`] of the current choice, or out of range before there is one.
static CURRENT: AtomicU8 = AtomicU8::new(u8::MAX);

#[cfg(all(target_arch = "x86_64", feature = "std"))]
macro_rules! has_x86 {
    ($($feature:tt),+) => { $(std::is_x86_feature_detected!($feature))&&+ };
}

#[cfg(not(all(target_arch = "x86_64", feature = "std")))]
macro_rules! has_x86 {
    ($($feature:tt),+) => { cfg!(all(target_arch = "x86_64", $(target_feature = $feature),+)) };
}

impl InstructionSet {
    fn is_available(self) -> bool {
        match self {
            InstructionSet::Scalar => true,
            InstructionSet::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
            InstructionSet::Avx2 => has_x86!("avx2", "fma", "bmi1", "bmi2", "popcnt"),
            InstructionSet::Avx512 => {
                InstructionSet::Avx2.is_available()
                    && has_x86!("avx512f", "avx512dq", "avx512bw", "avx512vl")
            }
        }
    }
}

impl Isa {
    /// What every processor of the target has.
    pub const SCALAR: Isa = Isa(InstructionSet::Scalar);

    /// The instruction sets of this processor, from the narrowest to the widest.
    pub fn available() -> impl Iterator<Item = Isa> {
        SETS.into_iter().filter(|set| set.is_available()).map(Isa)
    }

    /// The widest available instruction set, unless [`Isa::make_current`] chose another.
    #[inline]
    pub fn current() -> Isa {
        if let Some(&set) = SETS.get(usize::from(CURRENT.load(Ordering::Relaxed))) {
            return Isa(set);
        }
        let widest = Isa::available().last().unwrap_or(Isa::SCALAR);
        widest.make_current();
        widest
    }

    /// Makes this the answer of [`Isa::current`] in the whole process.
    pub fn make_current(self) {
        CURRENT.store(self.0 as u8, Ordering::Relaxed);
    }

    /// `scalar`, `neon`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self.0 {
            InstructionSet::Scalar => "scalar",
            InstructionSet::Neon => "neon",
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Avx512 => "avx512",
        }
    }

    /// Runs `work` compiled for this instruction set.
    ///
    /// Only inlined code is affected, so mark the closure and what it calls `#[inline(always)]`.
    /// Rust never fuses or reorders floating-point operations, so the result is the same for all.
    #[inline]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            // SAFETY: an `Isa` of this set exists only after `InstructionSet::is_available` found
            // every feature that `with_avx2` enables.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { with_avx2(work) },
            // SAFETY: likewise for `with_avx512`.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { with_avx512(work) },
            _ => work(),
        }
    }

    /// Runs `kernel` with the [`Lanes`](crate::Lanes) of this instruction set, and compiled for it.
    #[inline]
    pub fn run_kernel(self, kernel: impl Kernel) {
        match self.0 {
            // SAFETY: as in `run`; and `Avx2::new` needs a subset of the same features.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe {
                with_avx2(
                    #[inline(always)]
                    || kernel.run(lanes::pair::Pair(lanes::x86::Avx2::new())),
                );
            },
            // SAFETY: likewise for `Avx512::new`.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe {
                with_avx512(
                    #[inline(always)]
                    || kernel.run(lanes::x86::Avx512::new()),
                );
            },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            InstructionSet::Neon => {
                kernel.run(lanes::pair::Pair(lanes::pair::Pair(lanes::neon::Neon)))
            }
            _ => with_scalar(kernel),
        }
    }
}

/// A function of its own like the others, so that the caller's variables take none of its registers.
#[inline(never)]
fn with_scalar(kernel: impl Kernel) {
    kernel.run(lanes::scalar::Scalar);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,avx512f,avx512dq,avx512bw,avx512vl")]
fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Isa {
    type Err = UnavailableIsa;

    fn from_str(name: &str) -> Result<Isa, UnavailableIsa> {
        Isa::available()
            .find(|isa| isa.name().eq_ignore_ascii_case(name))
            .ok_or(UnavailableIsa)
    }
}

/// A name that is not one of this processor's instruction sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnavailableIsa;

impl fmt::Display for UnavailableIsa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not an instruction set of this processor, which has:")?;
        Isa::available().try_for_each(|isa| write!(f, " {isa}"))
    }
}

impl core::error::Error for UnavailableIsa {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_parse_only_when_available() {
        for set in SETS {
            assert_eq!(Isa(set).name().parse::<Isa>().is_ok(), set.is_available());
        }
        assert_eq!("mmx".parse::<Isa>(), Err(UnavailableIsa));
    }
}
