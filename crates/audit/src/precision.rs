//! What is known of how the draws were stored, before any of them is seen.

/// The type of number that held the draws, or the digits that they were printed with.
///
/// Draws may have been rounded more coarsely before they were stored. So an audit still infers
/// their rounding from the values, except under a discrete law, whose values lie on a grid anyway.
/// There, a [`Float32`](Precision::Float32) or [`Float16`](Precision::Float16) stands for every
/// atom that rounds to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// IEEE 754 binary64.
    Float64,
    /// IEEE 754 binary32.
    Float32,
    /// IEEE 754 binary16.
    Float16,
    /// So many digits after the point. Integers have 0.
    Decimals(u32),
    /// So many significant digits.
    Digits(u32),
}
