//! The fine bins in which draws are counted.

/// How far the value of a sure [`Guess`](super::Guess) may be from the sampler's.
pub(super) const TOLERANCE: f32 = 3e-6;

/// Equal bins over a range that holds 0. The two at the ends also take everything beyond them.
#[derive(Clone, Copy, Debug)]
pub struct FineBins {
    low: f64,
    per_unit: f64,
    /// How many bins there are.
    pub bins: usize,
}

impl FineBins {
    /// Hundredths from −7 to 7: every binning that the paper uses for normals is a coarsening.
    pub const NORMAL: FineBins = FineBins {
        low: -7.0,
        per_unit: 100.0,
        bins: 1400,
    };

    /// The bins that reproduce the values of Leong et al.
    pub(crate) const LEONG: FineBins = FineBins {
        low: -7.0,
        per_unit: 201.0 / 14.0,
        bins: 201,
    };

    /// The top seven bits of a uniform.
    pub const UNIFORM: FineBins = FineBins {
        low: 0.0,
        per_unit: 128.0,
        bins: 128,
    };

    /// The bin that holds `x`.
    #[inline(always)]
    pub fn bin(self, x: f64) -> usize {
        (((x - self.low) * self.per_unit) as u32 as usize).min(self.bins - 1)
    }

    /// As [`FineBins::bin`] in a form that vectorises, but a value on an edge may go to either
    /// side.
    #[inline(always)]
    pub(super) fn nearest_bin(self, x: f64) -> u32 {
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let position = (x - self.low) * self.per_unit - 0.5;
        (position.clamp(0.0, self.bins as f64 - 1.0) + ROUNDER).to_bits() as u32
    }

    /// The lower edge of a bin, before the first is extended to −∞.
    pub(crate) fn edge(self, bin: usize) -> f64 {
        (bin as f64 + self.low * self.per_unit) / self.per_unit
    }

    /// A bin, and whether it surely holds everything within [`TOLERANCE`] of `x`.
    #[inline(always)]
    pub(super) fn guess_bin(self, x: f32) -> (u32, bool) {
        // Adding this rounds to an integer, and leaves that integer in the low bits.
        const ROUNDER: f32 = (3 << 22) as f32;
        let per_unit = self.per_unit as f32;
        let position = x * per_unit - (self.low as f32 * per_unit + 0.5);
        let rounded = position + ROUNDER;
        let bin = rounded.to_bits().wrapping_sub(ROUNDER.to_bits());
        let slack = TOLERANCE * per_unit + f32::EPSILON * self.bins as f32;
        let is_central = (position - (rounded - ROUNDER)).abs() < 0.5 - slack;
        (bin, is_central & (bin < self.bins as u32))
    }
}
