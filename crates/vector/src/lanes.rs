//! Explicit vectors, for kernels that the compiler cannot vectorise by itself.

/// Writes methods of [`Lanes`] one to a line, adding `self` and the forced inlining without which
/// they would not be compiled for their caller's instruction set.
macro_rules! operations {
    (unsafe $self:ident; $(fn $name:ident $arguments:tt $(-> $result:ty)? $body:block)+) => {
        operations! { $self; $(fn $name $arguments $(-> $result)? {
            // SAFETY: the caller of this macro gives the argument, for all its lines at once.
            unsafe { $body }
        })+ }
    };
    ($self:ident; $(fn $name:ident($($arguments:tt)+) $(-> $result:ty)? $body:block)+) => {
        $(#[inline(always)] fn $name($self, $($arguments)+) $(-> $result)? $body)+
    };
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
pub(crate) mod neon;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
))]
pub(crate) mod pair;
pub(crate) mod scalar;
#[cfg(target_arch = "x86_64")]
pub(crate) mod x86;

/// The most lanes that a vector has. Every [`Lanes::WIDTH`] divides it.
pub const MAX_WIDTH: usize = 8;

/// What the top 11 bits of a word index.
pub type Table = [f64; 2048];

/// Work that is written once for every kind of [`Lanes`], and run by [`Isa::run_kernel`].
///
/// [`Isa::run_kernel`]: crate::Isa::run_kernel
pub trait Kernel {
    /// Does the work. Mark this and what it calls `#[inline(always)]`.
    fn run<L: Lanes>(self, lanes: L);
}

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// The vector operations of one instruction set. A value is proof that the processor has them.
///
/// Every operation works lane by lane, and gives the same bits on every instruction set. A load
/// or a store uses the first [`WIDTH`](Lanes::WIDTH) items of its slice, and panics without them.
pub trait Lanes: Copy + sealed::Sealed {
    /// How many lanes a vector has.
    const WIDTH: usize;
    /// A vector of `u64`.
    type Words: Copy;
    /// A vector of `f64`.
    type Reals: Copy;

    /// The same word in every lane.
    fn splat(self, word: u64) -> Self::Words;
    /// Reads a vector.
    fn load(self, from: &[u64]) -> Self::Words;
    /// Writes a vector.
    fn store(self, words: Self::Words, to: &mut [u64]);
    /// `a + b` modulo 2^64.
    fn wrapping_add(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `a & b`.
    fn and(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `a | b`.
    fn or(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `a ^ b`.
    fn xor(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `a << bits`, for `bits` below 64.
    fn shl(self, a: Self::Words, bits: u32) -> Self::Words;
    /// `a >> bits`, for `bits` below 64.
    fn shr(self, a: Self::Words, bits: u32) -> Self::Words;
    /// The entries that the top 11 bits of the words choose.
    fn lookup(self, table: &Table, words: Self::Words) -> Self::Reals;
    /// The doubles that have these bits.
    fn reinterpret(self, words: Self::Words) -> Self::Reals;

    /// `a + b`.
    fn add(self, a: Self::Reals, b: Self::Reals) -> Self::Reals;
    /// `a * b`.
    fn mul(self, a: Self::Reals, b: Self::Reals) -> Self::Reals;
    /// `if a < b { a } else { b }`.
    fn min(self, a: Self::Reals, b: Self::Reals) -> Self::Reals;
    /// Has bit `i` set unless `a > b` in lane `i`, and so for every NaN.
    fn not_greater(self, a: Self::Reals, b: Self::Reals) -> u8;
    /// Writes a vector.
    fn store_f64(self, reals: Self::Reals, to: &mut [f64]);
    /// Writes a vector, rounded to the nearest `f32`.
    fn store_f32(self, reals: Self::Reals, to: &mut [f32]);

    /// The same double in every lane.
    #[inline(always)]
    fn constant(self, real: f64) -> Self::Reals {
        self.reinterpret(self.splat(real.to_bits()))
    }
}
