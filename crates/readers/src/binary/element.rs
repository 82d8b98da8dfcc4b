//! The types in which binary files store a number.

use std::fmt;

use crate::rounded::Rounded;
use crate::storage::Storage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Little,
    Big,
}

impl Order {
    /// The unsigned number in at most 8 bytes.
    #[inline]
    pub(crate) fn unsigned(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self {
            Order::Little => bytes.iter().rev().fold(0, append),
            Order::Big => bytes.iter().fold(0, append),
        }
    }

    /// The two's complement number in 1 to 8 bytes.
    #[inline]
    pub(crate) fn signed(self, bytes: &[u8]) -> i64 {
        let spare_bits = 64 - 8 * bytes.len();
        (self.unsigned(bytes) << spare_bits) as i64 >> spare_bits
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NumberClass {
    Float,
    Signed,
    Unsigned,
}

/// A float of 2, 4 or 8 bytes, or an integer of 1, 2, 4 or 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Element {
    pub(super) kind: NumberClass,
    pub(super) size: usize,
    pub(super) order: Order,
}

impl Element {
    pub(super) const fn float(size: usize, order: Order) -> Element {
        let kind = NumberClass::Float;
        Element { kind, size, order }
    }

    pub(super) fn storage(self) -> Storage {
        match (self.kind, self.size) {
            (NumberClass::Float, 2) => Storage::Float16,
            (NumberClass::Float, 4) => Storage::Float32,
            (NumberClass::Float, _) => Storage::Float64,
            (NumberClass::Signed | NumberClass::Unsigned, _) => Storage::Decimals(0),
        }
    }

    /// Converts as many values as both slices have room for.
    pub(super) fn decode(self, bytes: &[u8], values: &mut [f64], rounded: &mut Rounded) {
        fn each<const N: usize>(
            bytes: &[u8],
            values: &mut [f64],
            convert: impl Fn([u8; N]) -> f64,
        ) {
            for (value, &bytes) in values.iter_mut().zip(bytes.as_chunks().0) {
                *value = convert(bytes);
            }
        }
        match (self.kind, self.size, self.order) {
            (NumberClass::Float, 8, Order::Little) => each(bytes, values, f64::from_le_bytes),
            (NumberClass::Float, 8, Order::Big) => each(bytes, values, f64::from_be_bytes),
            (NumberClass::Float, 4, Order::Little) => {
                each(bytes, values, |b| f32::from_le_bytes(b).into())
            }
            (NumberClass::Float, 4, Order::Big) => {
                each(bytes, values, |b| f32::from_be_bytes(b).into())
            }
            (kind, size, order) => {
                for (value, bytes) in values.iter_mut().zip(bytes.chunks_exact(size)) {
                    let bits = order.unsigned(bytes);
                    *value = match kind {
                        NumberClass::Float => half(bits as u16),
                        NumberClass::Signed => rounded.convert(order.signed(bytes).into()),
                        NumberClass::Unsigned => rounded.convert(bits.into()),
                    };
                }
            }
        }
    }
}

pub(crate) fn half(bits: u16) -> f64 {
    const SMALLEST: f64 = 1.0 / (1 << 24) as f64;
    let fraction = u64::from(bits & 0x3ff);
    let magnitude = match bits >> 10 & 0x1f {
        0 => fraction as f64 * SMALLEST,
        31 if fraction == 0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => ((0x400 | fraction) << (exponent - 1)) as f64 * SMALLEST,
    };
    if bits >> 15 == 1 {
        -magnitude
    } else {
        magnitude
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = match self.order {
            Order::Little => "",
            Order::Big => "big-endian ",
        };
        let kind = match self.kind {
            NumberClass::Float => "float",
            NumberClass::Signed => "int",
            NumberClass::Unsigned => "uint",
        };
        write!(f, "{order}{kind}{}", 8 * self.size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_are_exact() {
        let bits = [0x0001, 0x03ff, 0x0400, 0x3c00, 0xc100, 0x7bff, 0xfc00];
        let tiny = 0.5f64.powi(24);
        let expected = [1.0, 1023.0, 1024.0].map(|n| n * tiny);
        assert_eq!(bits.map(half)[..3], expected);
        assert_eq!(bits.map(half)[3..], [1.0, -2.5, 65504.0, f64::NEG_INFINITY]);
        assert!(half(0x7e00).is_nan());
    }
}
