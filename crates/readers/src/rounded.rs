//! Counting the integers that a double cannot hold.

use crate::words::counted;

/// From here on, doubles skip some integers.
pub(crate) const EXACT_BELOW: f64 = (1u64 << 53) as f64;

/// The integers that were rounded on their way to a double.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rounded(u64);

impl Rounded {
    #[inline]
    pub(crate) fn convert(&mut self, integer: i128) -> f64 {
        if let Ok(small) = i32::try_from(integer) {
            return small.into();
        }
        let value = integer as f64;
        self.0 += u64::from(value as i128 != integer);
        value
    }

    /// Takes note of a `value` that was written as `text`.
    #[inline]
    pub(crate) fn note(&mut self, text: &[u8], value: f64) {
        if value.abs() >= EXACT_BELOW {
            let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+"));
            let digits = digits.unwrap_or(text);
            let is_same = || digits.ends_with(format!("{:.0}", value.abs()).as_bytes());
            self.0 += u64::from(digits.iter().all(u8::is_ascii_digit) && !is_same());
        }
    }

    pub(crate) fn warning(self) -> Option<String> {
        let integers = counted(self.0, "integer");
        (self.0 > 0).then(|| format!("rounded {integers} beyond 2^53 to the nearest double"))
    }
}
