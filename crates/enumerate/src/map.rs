//! A map from words to words about which nothing is known, and why a census of one can fail.

use std::ops::{Deref, DerefMut};
use std::{error, fmt};

use vector::Isa;

/// A pure function from words to words, applied to many at once.
///
/// Every `Fn(u32) -> u32` is one. Implement it yourself only for a map that already works on
/// batches, such as one in another language.
pub trait WordMap: Sync {
    /// Replaces each word by its image.
    fn apply(&self, words: &mut [u32]);

    /// Writes the images of `first`, `first + 1` and so on.
    fn tabulate(&self, first: u32, images: &mut [u32]) {
        (|word| word).tabulate(first, images);
        self.apply(images);
    }
}

impl<F: Fn(u32) -> u32 + Sync> WordMap for F {
    fn apply(&self, words: &mut [u32]) {
        Isa::current().run(
            #[inline(always)]
            || words.iter_mut().for_each(|word| *word = self(*word)),
        );
    }

    fn tabulate(&self, first: u32, images: &mut [u32]) {
        Isa::current().run(
            #[inline(always)]
            || {
                let mut word = first;
                for image in images {
                    *image = self(word);
                    word = word.wrapping_add(1);
                }
            },
        );
    }
}

/// A batch of words in which no vector straddles two cache lines.
#[repr(align(64))]
pub(crate) struct Aligned<const N: usize>([u32; N]);

impl<const N: usize> Default for Aligned<N> {
    fn default() -> Self {
        Aligned([0; N])
    }
}

impl<const N: usize> Deref for Aligned<N> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl<const N: usize> DerefMut for Aligned<N> {
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }
}

/// Why a census was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The width of a word must be from 1 to 32 bits.
    Width(u32),
    /// The memory cap, or what the system would give, is too small.
    Memory {
        /// The least number of bytes that would do.
        needed: u64,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Width(bits) => write!(f, "a word has 1 to 32 bits, not {bits}"),
            Error::Memory { needed } => {
                let mebibytes = needed.div_ceil(1 << 20);
                write!(f, "the census needs at least {mebibytes} MiB of memory")
            }
        }
    }
}

impl error::Error for Error {}

/// The largest word of this width.
pub(crate) fn mask_of(bits: u32) -> Result<u32, Error> {
    match bits {
        1..=32 => Ok(u32::MAX >> (32 - bits)),
        _ => Err(Error::Width(bits)),
    }
}

/// Maps of each shape that a census must cope with, on words of any width.
#[cfg(test)]
pub(crate) const SPECIMENS: [fn(u32) -> u32; 12] = [
    |x| x,
    |_| 77,
    |x| x.wrapping_add(1),
    |x| x ^ 1,
    |x| x >> 8,
    |x| x & !0xff,
    |x| x & !0xf | x.wrapping_add(1) & 0xf,
    |x| x.wrapping_mul(69069),
    |x| x.wrapping_mul(x),
    |x| 249 * (x & 0xff) + (x >> 8),
    |x| (x.wrapping_mul(0x9e37_79b9) >> 9 ^ x).wrapping_mul(0x85eb_ca6b) >> 7,
    |x| if x % 3 == 0 { 5 } else { x / 2 },
];
