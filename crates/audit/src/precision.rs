//! How draws were recorded, as far as that is known before any of them is seen.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::words;

const MOST_DECIMALS: u32 = 300;
const MOST_DIGITS: u32 = 17;
const SPELLINGS: &str = "f64, f32, f16, bf16, decimals:D, digits:D, step:S[,OFFSET] or floor:S";

/// The type of number that held the draws, or the grid that they were rounded to.
///
/// [`Audit::precision`](crate::Audit::precision) declares it, and
/// [`Audit::stored_as`](crate::Audit::stored_as) only says what held the draws last. It is parsed
/// and printed as `--precision` spells it.
///
/// ```
/// use audit::{Precision, Step};
///
/// assert_eq!("decimals:2".parse(), Ok(Precision::Decimals(2)));
/// assert_eq!("floor:1/256".parse(), Ok(Precision::Floor(Step::new(1.0 / 256.0, 0.0)?)));
/// # Ok::<(), audit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// IEEE 754 binary64: `f64`.
    Float64,
    /// IEEE 754 binary32: `f32`.
    Float32,
    /// IEEE 754 binary16: `f16`.
    Float16,
    /// So many digits after the point, up to 300: `decimals:D`. Integers have 0.
    Decimals(u32),
    /// So many significant digits, from 1 to 17: `digits:D`.
    Digits(u32),
    /// The top half of a binary32: `bf16`.
    BFloat16,
    /// Rounded to the nearest point of a grid: `step:S[,OFFSET]`.
    Step(Step),
    /// Cut down to a point of a grid: `floor:S[,OFFSET]`.
    Floor(Step),
}

/// An evenly spaced grid: an offset, plus any whole number of steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub(crate) size: f64,
    pub(crate) offset: f64,
}

// Neither field is ever NaN.
impl Eq for Step {}

impl Step {
    /// The grid whose points are `size` apart, with one at `offset`.
    ///
    /// # Errors
    ///
    /// [`Error::Precision`] unless `size` is from 1e-300 to 1e300, and `offset` is finite.
    pub fn new(size: f64, offset: f64) -> Result<Step, Error> {
        let is_valid = (1e-300..=1e300).contains(&size) && offset.is_finite();
        is_valid.then_some(Step { size, offset }).ok_or_else(|| {
            Error::Precision("a step must be from 1e-300 to 1e300, and its offset finite".into())
        })
    }
}

impl Precision {
    pub(crate) fn checked(self) -> Result<Precision, Error> {
        let limit = match self {
            Precision::Decimals(count) if count > MOST_DECIMALS => {
                format!("decimals must be from 0 to {MOST_DECIMALS}, not {count}")
            }
            Precision::Digits(count) if !(1..=MOST_DIGITS).contains(&count) => {
                format!("digits must be from 1 to {MOST_DIGITS}, not {count}")
            }
            _ => return Ok(self),
        };
        Err(Error::Precision(limit))
    }
}

impl FromStr for Precision {
    type Err = Error;

    fn from_str(text: &str) -> Result<Precision, Error> {
        let unknown = || Error::Precision(format!("`{text}` is no precision: give {SPELLINGS}"));
        let (name, rest) = text.split_once(':').unwrap_or((text, ""));
        let count = || rest.trim().parse().map_err(|_| unknown());
        let step = || {
            let (size, offset) = rest.split_once(',').unwrap_or((rest, "0"));
            let (size, offset) = fraction(size).zip(fraction(offset)).ok_or_else(unknown)?;
            Step::new(size, offset)
        };
        match (&*name.trim().to_lowercase(), text.contains(':')) {
            ("f64" | "float64", false) => Precision::Float64,
            ("f32" | "float32", false) => Precision::Float32,
            ("f16" | "float16", false) => Precision::Float16,
            ("bf16" | "bfloat16", false) => Precision::BFloat16,
            ("decimals", _) => Precision::Decimals(count()?),
            ("digits", _) => Precision::Digits(count()?),
            ("step", _) => Precision::Step(step()?),
            ("floor", _) => Precision::Floor(step()?),
            _ => return Err(unknown()),
        }
        .checked()
    }
}

/// A number, or one over another.
fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?)
}

impl fmt::Display for Precision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, step) = match self {
            Precision::Float64 => return f.write_str("f64"),
            Precision::Float32 => return f.write_str("f32"),
            Precision::Float16 => return f.write_str("f16"),
            Precision::BFloat16 => return f.write_str("bf16"),
            Precision::Decimals(count) => return write!(f, "decimals:{count}"),
            Precision::Digits(count) => return write!(f, "digits:{count}"),
            Precision::Step(step) => ("step", step),
            Precision::Floor(step) => ("floor", step),
        };
        write!(f, "{name}:{}", words::step(step.size))?;
        match step.offset {
            0.0 => Ok(()),
            offset => write!(f, ",{}", words::exact(offset)),
        }
    }
}

/// How an audit came by the precision that it used, from the surest way to the least sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// The caller stated it.
    Declared,
    /// The input stores its values so, and they show no coarser rounding.
    Read,
    /// It was worked out from the values.
    Inferred,
}

impl Basis {
    /// Reports of version 1 do not say, and always inferred it.
    pub(crate) fn of_old_report() -> Basis {
        Basis::Inferred
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Basis::Declared => "declared",
            Basis::Read => "read",
            Basis::Inferred => "inferred",
        })
    }
}

/// All that the caller said of the precision.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Told {
    pub(crate) declared: Option<Precision>,
    pub(crate) stored_as: Option<Precision>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_prints_as_it_is_read() {
        let all = "f64 f32 f16 bf16 decimals:0 digits:17 step:5 step:0.1,0.05 floor:1/256";
        for text in all.split(' ') {
            assert_eq!(text.parse::<Precision>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn nonsense_is_refused() {
        let all = " f8 f32: f32:1 decimals decimals:-1 decimals:301 digits:0 digits:18 step:0 \
                   step:-1 step:nan step:1/0 step:1,inf step:1,2,3 floor:";
        for text in all.split(' ') {
            assert!(text.parse::<Precision>().is_err(), "{text}");
        }
    }
}
