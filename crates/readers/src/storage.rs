//! How precisely an input stores its values.

use std::fmt;

use crate::words::counted;

/// The type of an input's numbers, or the digits that they are printed with.
///
/// For text it describes the first lines. The values may have been rounded more coarsely earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// IEEE 754 binary64.
    Float64,
    /// IEEE 754 binary32.
    Float32,
    /// IEEE 754 binary16.
    Float16,
    /// At most so many digits after the point. Integers have 0.
    Decimals(u32),
    /// At most so many significant digits.
    Digits(u32),
}

impl fmt::Display for Storage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Storage::Float64 => f.write_str("float64"),
            Storage::Float32 => f.write_str("float32"),
            Storage::Float16 => f.write_str("float16"),
            Storage::Decimals(0) => f.write_str("whole numbers"),
            Storage::Decimals(count) => f.write_str(&counted(count.into(), "decimal")),
            Storage::Digits(count) => f.write_str(&counted(count.into(), "significant digit")),
        }
    }
}
