//! The ways in which compilers have evaluated the same C source.

use core::fmt::Debug;

/// How a build rounds `float` expressions, and how wide its `long` is. Sealed.
pub trait Arithmetic: sealed::Rounding + Copy + Debug + Default + Send + Sync + 'static {}

mod sealed {
    #[allow(unreachable_pub)]
    pub trait Rounding {
        const STORES_BINARY32: bool;
        const ROUNDS_INTERMEDIATES: bool;
        const LONG_HAS_64_BITS: bool = false;
    }
}

/// A 32-bit PC of the time: stored values are binary32, intermediate ones are wider. The paper's
/// Table 2 needs it.
#[derive(Clone, Copy, Debug, Default)]
pub struct X87;

/// SSE arithmetic with a 32-bit `long`: every `float` operation rounds. About a quarter of the
/// outputs differ from those of [`X87`], by one unit in the last place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strict;

/// A port that replaced `float` with `double`, such as RcppZiggurat.
#[derive(Clone, Copy, Debug, Default)]
pub struct Binary64;

/// The unmodified source on 64-bit Linux or macOS: [`Strict`], with a 64-bit `long`.
///
/// [`Rnor`](super::Rnor) and [`Rexp`](super::Rexp) then choose each candidate with `next_u64`, and
/// are broken: candidates are so large that nearly every output comes from the tail.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lp64;

impl sealed::Rounding for X87 {
    const STORES_BINARY32: bool = true;
    const ROUNDS_INTERMEDIATES: bool = false;
}

impl sealed::Rounding for Strict {
    const STORES_BINARY32: bool = true;
    const ROUNDS_INTERMEDIATES: bool = true;
}

impl sealed::Rounding for Binary64 {
    const STORES_BINARY32: bool = false;
    const ROUNDS_INTERMEDIATES: bool = false;
}

impl sealed::Rounding for Lp64 {
    const STORES_BINARY32: bool = true;
    const ROUNDS_INTERMEDIATES: bool = true;
    const LONG_HAS_64_BITS: bool = true;
}

impl Arithmetic for X87 {}
impl Arithmetic for Strict {}
impl Arithmetic for Binary64 {}
impl Arithmetic for Lp64 {}

/// `x` after assignment to a `float` variable.
#[inline(always)]
pub(super) const fn stored<A: Arithmetic>(x: f64) -> f64 {
    if A::STORES_BINARY32 {
        x as f32 as f64
    } else {
        x
    }
}

/// `x` as the result of a `float` operation inside a larger expression.
#[inline(always)]
pub(super) const fn intermediate<A: Arithmetic>(x: f64) -> f64 {
    if A::ROUNDS_INTERMEDIATES {
        x as f32 as f64
    } else {
        x
    }
}
