//! What compilers do not vectorise by themselves: filtering words, and fetching ahead.
#![allow(unsafe_code)]

use core::ops::RangeInclusive;

use crate::Isa;
#[cfg(target_arch = "x86_64")]
use crate::isa::InstructionSet;

impl Isa {
    /// Moves the values whose key is in `wanted` to the front, in order, and gives their number.
    ///
    /// Without `keys`, each value is its own key. What follows the kept values is unspecified.
    ///
    /// # Panics
    /// If there are fewer keys than values.
    pub fn retain(
        self,
        values: &mut [u32],
        keys: Option<&[u32]>,
        wanted: RangeInclusive<u32>,
    ) -> usize {
        let keys = keys.map(|keys| &keys[..values.len()]);
        let low = *wanted.start();
        let Some(span) = wanted.end().checked_sub(low) else {
            return 0;
        };
        let (seen, mut kept) = match self.0 {
            // SAFETY: an `Isa` of this set proves the features, and `keys` is as long as `values`.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { x86::retain_avx512(values, keys, low, span) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { x86::retain_avx2(values, keys, low, span) },
            _ => (0, 0),
        };
        for index in seen..values.len() {
            let value = values[index];
            let key = keys.map_or(value, |keys| keys[index]);
            values[kept] = value;
            kept += usize::from(key.wrapping_sub(low) <= span);
        }
        kept
    }
}

/// Asks for the cache line of `slice[index]`. It is only a hint, so any index will do.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let _address = slice.as_ptr().wrapping_add(index);
    // SAFETY: every x86-64 has SSE, and a prefetch neither faults nor changes memory.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
    // SAFETY: a prefetch neither faults nor changes memory.
    #[cfg(target_arch = "aarch64")]
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) _address, options(nostack, readonly, preserves_flags));
    }
}

/// Each function filters the whole vectors of `values`, and gives how many values it saw and kept.
/// Its caller must have checked the processor's features, and that `keys` is as long as `values`.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use core::arch::x86_64::*;

    #[target_feature(enable = "avx512f,popcnt")]
    pub(super) unsafe fn retain_avx512(
        values: &mut [u32],
        keys: Option<&[u32]>,
        low: u32,
        span: u32,
    ) -> (usize, usize) {
        let (whole, values) = (values.len() / 16 * 16, values.as_mut_ptr());
        let keys = keys.map_or(values.cast_const(), <[u32]>::as_ptr);
        let (low, span) = (
            _mm512_set1_epi32(low as i32),
            _mm512_set1_epi32(span as i32),
        );
        let mut kept = 0;
        for index in (0..whole).step_by(16) {
            // SAFETY: `kept <= index` and `index + 16 <= whole`, which is within both slices.
            unsafe {
                let key = _mm512_loadu_si512(keys.add(index).cast());
                let value = _mm512_loadu_si512(values.add(index).cast());
                let mask = _mm512_cmple_epu32_mask(_mm512_sub_epi32(key, low), span);
                let packed = _mm512_mask_compress_epi32(value, mask, value);
                _mm512_storeu_si512(values.add(kept).cast(), packed);
                kept += mask.count_ones() as usize;
            }
        }
        (whole, kept)
    }

    /// For each mask of eight lanes, the numbers of its set bits, one in a byte.
    const SET_BITS: [u64; 256] = {
        let mut table = [0; 256];
        let mut mask = 1usize;
        while mask < 256 {
            table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
            mask += 1;
        }
        table
    };

    #[target_feature(enable = "avx2,popcnt")]
    pub(super) unsafe fn retain_avx2(
        values: &mut [u32],
        keys: Option<&[u32]>,
        low: u32,
        span: u32,
    ) -> (usize, usize) {
        let (whole, values) = (values.len() / 8 * 8, values.as_mut_ptr());
        let keys = keys.map_or(values.cast_const(), <[u32]>::as_ptr);
        let (low, span) = (
            _mm256_set1_epi32(low as i32),
            _mm256_set1_epi32(span as i32),
        );
        let mut kept = 0;
        for index in (0..whole).step_by(8) {
            // SAFETY: `kept <= index` and `index + 8 <= whole`, which is within both slices.
            unsafe {
                let offset = _mm256_sub_epi32(_mm256_loadu_si256(keys.add(index).cast()), low);
                let inside = _mm256_cmpeq_epi32(_mm256_min_epu32(offset, span), offset);
                let mask = _mm256_movemask_ps(_mm256_castsi256_ps(inside)) as u8;
                let lanes = _mm_cvtsi64_si128(SET_BITS[usize::from(mask)] as i64);
                let value = _mm256_loadu_si256(values.add(index).cast());
                let packed = _mm256_permutevar8x32_epi32(value, _mm256_cvtepu8_epi32(lanes));
                _mm256_storeu_si256(values.add(kept).cast(), packed);
                kept += mask.count_ones() as usize;
            }
        }
        (whole, kept)
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use super::*;

    #[test]
    fn every_back_end_filters_as_an_iterator_does() {
        let scramble = |i: u32| (i * i).wrapping_mul(0x9e37_79b9);
        for isa in Isa::available() {
            for length in [0, 7, 16, 4099] {
                let keys: Vec<u32> = (0..length).map(scramble).collect();
                for wanted in [0..=u32::MAX, 0..=0, 1 << 30..=3 << 30] {
                    let kept = (0..length).filter(|&i| wanted.contains(&scramble(i)));
                    let mut values: Vec<u32> = (0..length).collect();
                    let count = isa.retain(&mut values, Some(&keys), wanted.clone());
                    assert!(values[..count].iter().copied().eq(kept.clone()), "{isa}");
                    values.copy_from_slice(&keys);
                    let count = isa.retain(&mut values, None, wanted.clone());
                    assert!(values[..count].iter().copied().eq(kept.map(scramble)));
                }
            }
        }
    }
}
