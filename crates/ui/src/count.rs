//! Counts and sizes as people write them.

use std::time::Duration;

use anyhow::{Context, Result};

/// Reads a count written as `1000000`, `1_000_000`, `1e6`, `2.5e9` or `2^20`, exactly.
pub fn parse_count(text: &str) -> Result<u64> {
    exact_count(&text.trim().replace('_', "")).with_context(|| {
        format!("`{text}` is not a whole number from 0 to 2^64 - 1, such as 1000000, 1e6 or 2^20")
    })
}

fn exact_count(text: &str) -> Option<u64> {
    if let Some((base, exponent)) = text.split_once('^') {
        return base
            .parse::<u64>()
            .ok()?
            .checked_pow(exponent.parse().ok()?);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    scaled(mantissa, 10u64.checked_pow(exponent.parse().ok()?)?)
        .and_then(|(whole, is_exact)| is_exact.then_some(whole))
}

/// The whole part of a decimal number times `factor`, and whether nothing was cut off.
fn scaled(decimal: &str, factor: u64) -> Option<(u64, bool)> {
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let digits: u128 = format!("{whole}{fraction}").parse().ok()?;
    let product = digits.checked_mul(factor.into())?;
    let divisor = 10u128.checked_pow(fraction.len().try_into().ok()?)?;
    let quotient = (product / divisor).try_into().ok()?;
    Some((quotient, product.is_multiple_of(divisor)))
}

/// Reads a size in bytes written as `512M`, `1.5G`, `64KiB` or `4096`. The units are binary.
pub(crate) fn parse_memory(text: &str) -> Result<u64> {
    let upper = text.trim().to_ascii_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let shift = match unit {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    shift
        .and_then(|shift| scaled(number.trim(), 1 << shift))
        .map(|(bytes, _)| bytes)
        .with_context(|| format!("`{text}` is not a size, such as 512M or 2G"))
}

/// Reads a time limit in seconds, such as `30` or `0.5`.
pub fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (1e-3..=1e9).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .context("give a number of seconds from 0.001 to 1e9")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_exact() {
        for (text, count) in [
            ("0", 0),
            ("1_000", 1000),
            ("2e10", 20_000_000_000),
            ("2.5E3", 2500),
            ("1e+06", 1_000_000),
            ("2^63", 1 << 63),
            ("18446744073709551615", u64::MAX),
            ("9.007199254740993e15", (1 << 53) + 1),
        ] {
            assert_eq!(parse_count(text).unwrap(), count, "{text}");
        }
        for text in [
            "", "-1", "1.5", "2^64", "1e20", "1e-3", "ten", "2^", "1.23e1", ".",
        ] {
            assert!(parse_count(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_are_binary() {
        assert_eq!(parse_memory("1.5g").unwrap(), 3 << 29);
        assert_eq!(parse_memory("64 KiB").unwrap(), 65536);
        assert_eq!(parse_memory("4096").unwrap(), 4096);
        for text in ["", "M", "-1M", "5X", "99999999999T", "1é"] {
            assert!(parse_memory(text).is_err(), "{text}");
        }
    }
}
